"""The layers, and the examples in docstrings."""

import ast
import collections
import doctest
import graphlib
import importlib

import pytest

from tests.support.books import ROOT
from xlfuzzy.methods.table import METHODS
from xlfuzzy.model.settings import RULES

PACKAGE = ROOT / "xlfuzzy"
MODEL = {"model", "fuzzy"}
SOLVING = {"solving", "comparing", "methods", *MODEL}
MAY_USE = {
    "fuzzy": set(),
    "model": {"fuzzy"},
    "lp": {*MODEL, "pulp", "highspy"},
    "chance": {*MODEL, "lp"},
    "reductions": {*MODEL, "chance"},
    "compromise": {*MODEL, "lp", "chance", "reductions"},
    "methods": {*MODEL, "lp", "reductions", "compromise"},
    "analysis": {*MODEL, "lp", "chance", "reductions", "compromise", "methods"},
    "solving": {*MODEL, "lp", "reductions", "compromise", "methods", "analysis"},
    "comparing": {*MODEL, "reductions", "compromise", "methods", "analysis", "solving"},
    "grid": set(),
    "calc": {*MODEL, "grid", "openpyxl", "formualizer"},
    "sheet": {*SOLVING, "grid", "calc"},
    "batch": {*MODEL, "grid", "calc", "sheet", "openpyxl", "lxml"},
    "excel": {*SOLVING, "grid", "calc", "sheet", "xlwings", "pyopenvba"},
    "cli": {*MODEL, "sheet", "batch", "excel"},
}
GUARDED = set(MAY_USE).union(*MAY_USE.values())
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
    if path.parent != PACKAGE or not path.name.startswith("_")
}


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in MODULES else node.module for name in names)


def layer_of(module):
    return module.removeprefix("xlfuzzy.").partition(".")[0]


def test_every_layer_is_listed():
    assert set(map(layer_of, MODULES)) == set(MAY_USE)


@pytest.mark.parametrize("layer", MAY_USE)
def test_imports_point_one_way(layer):
    for path in (path for module, path in MODULES.items() if layer_of(module) == layer):
        used = set(map(layer_of, imports_of(path)))
        assert (used & GUARDED) - {layer} <= MAY_USE[layer], path


def assert_no_cycle(unit):
    """`unit` gives the group that a module belongs to."""
    needs = collections.defaultdict(set)
    for module, path in MODULES.items():
        used = {unit(name) for name in imports_of(path) if name in MODULES}
        needs[unit(module)] |= used - {unit(module)}
    assert set(graphlib.TopologicalSorter(needs).static_order()) >= set(needs)


@pytest.mark.parametrize("depth", range(2, max(name.count(".") for name in MODULES) + 2))
def test_no_files_or_folders_import_each_other(depth):
    assert_no_cycle(lambda module: ".".join(module.split(".")[:depth]))


def test_no_folder_and_its_subfolders_import_each_other():
    assert_no_cycle(lambda module: MODULES[module].parent)


def test_every_import_of_ours_is_absolute_and_so_is_checked():
    nodes = (n for path in MODULES.values() for n in ast.walk(ast.parse(path.read_text("utf-8"))))
    assert [node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.level] == []


def test_no_two_classes_share_a_name():
    trees = (ast.parse(path.read_text("utf-8")) for path in MODULES.values())
    names = collections.Counter(
        node.name for tree in trees for node in tree.body if isinstance(node, ast.ClassDef)
    )
    assert [name for name, count in names.items() if count > 1] == []


def test_each_method_is_one_file_and_one_row():
    files = {path.stem for path in (PACKAGE / "methods").glob("*.py")} - {"__init__", "table"}
    assert files == {name.replace("-", "_") for name in METHODS}
    assert RULES["method"].choices == ("auto", *METHODS)


@pytest.mark.parametrize(
    "module",
    [
        "xlfuzzy",
        "xlfuzzy.model.model",
        "xlfuzzy.solving",
        "xlfuzzy.comparing",
        "xlfuzzy.fuzzy.number",
    ],
)
def test_docstring_examples(module):
    failed, tried = doctest.testmod(importlib.import_module(module))
    assert (failed, tried > 0) == (0, True)
