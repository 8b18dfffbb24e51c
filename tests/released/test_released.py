"""What a release made or offered keeps working. The files here are never rebuilt.

answers.json records what a release answered, to show that a later one agrees. That those answers
are right is tested elsewhere, against papers and independent solvers. Where one was wrong,
`CORRECTIONS` has the right value.
"""

import dataclasses
import functools
import importlib
import inspect
import json
import operator
import shutil
import typing
from pathlib import Path

import pytest

import xlfuzzy
from tests.support.books import load, rows_of
from xlfuzzy.excel.buttons.commands import COMMANDS
from xlfuzzy.model.settings import RULES
from xlfuzzy.sheet.formulas.table import FUNCTIONS
from xlfuzzy.sheet.names import INPUTS, LINKED, PAIRWISE, RESULTS
from xlfuzzy.sheet.pages.examples import EXAMPLES

HERE = Path(__file__).parent
# The papers' and the hand-worked figures, as in the other tests.
ALPHAS = {"concrete_plant": 0.851764, "congress_hotels": 0.481014, "imported": 0.5}
MODEL = xlfuzzy.Model([1], "max", [[1]], "<=", 1)

# By workbook and place in its answer. Derive each value without xlfuzzy, and list the change in
# docs/upgrading.md.
CORRECTIONS = {
    "0.2/production_stock": {
        # Each sale saves storage until October, and the forecast is ± 5%:
        # 5% · (1.2·(4·900 + 3·700 + 2·400 + 200) + 0.9·(4·100 + 3·250 + 2·700 + 1200)) = 570.75.
        ("objectives", 0, "fuzzy_value"): [101886.789184 + 570.75 * side for side in (-1, 0, 0, 1)],
    },
}


def read(path):
    return json.loads(path.read_text("utf-8"))


def corrected_answer(path):
    answer = read(path.with_name("answers.json"))[path.stem]
    for (*keys, last), value in CORRECTIONS.get(f"{path.parent.name}/{path.stem}", {}).items():
        part = functools.reduce(operator.getitem, keys, answer)
        assert part[last] != value, "this correction changes nothing"
        part[last] = value
    return answer


def each_workbook(pattern):
    paths = sorted(HERE.glob(pattern))
    return pytest.mark.parametrize("path", paths, ids=lambda p: f"{p.parent.name}/{p.stem}")


def each_release_with(key):
    names = {path.parent.name: read(path) for path in sorted(HERE.glob("*/names.json"))}
    found = {release: each[key] for release, each in names.items() if key in each}
    return pytest.mark.parametrize("released", found.values(), ids=found)


def assert_whole(path, copy):
    before, after = load(path), load(copy)
    assert (after.sheetnames, set(after.defined_names)) == (
        before.sheetnames,
        set(before.defined_names),
    )
    for title in set(before.sheetnames) - {"Fuzzy Results"}:
        assert list(map(len, rows_of(copy, title))) == list(map(len, rows_of(path, title)))


def assert_agrees(found, released, where="result"):
    """Keys that were added since do not count."""
    if isinstance(released, dict):
        for key, value in released.items():
            assert_agrees(found[key], value, f"{where}.{key}")
    elif isinstance(released, list):
        for place, pair in enumerate(zip(found, released, strict=True)):
            assert_agrees(*pair, f"{where}[{place}]")
    elif isinstance(released, float):
        assert found == pytest.approx(released, rel=1e-6, abs=1e-6), where
    else:
        assert found == released, where


@each_workbook("0.1/*.xlsx")
def test_a_solved_workbook_solves_again_whole(path, tmp_path):
    copy = shutil.copy(path, tmp_path)
    (result,) = xlfuzzy.solve_file(copy, in_place=True, method="max-min")
    assert result.alpha == pytest.approx(ALPHAS[path.stem], abs=1e-6)
    assert_whole(path, copy)


@each_workbook("0.[2-9]/*.xlsx")
def test_a_solved_workbook_gives_its_released_answer(path, tmp_path):
    copy = shutil.copy(path, tmp_path)
    (result,) = xlfuzzy.solve_file(copy, in_place=True)
    assert_agrees(result.to_dict(), corrected_answer(path))
    assert_whole(path, copy)


@pytest.mark.parametrize("path", sorted(HERE.glob("*/names.json")), ids=lambda p: p.parent.name)
def test_public_names_are_all_still_there(path):
    released = read(path)
    for name, parameters in released["python"].items():
        assert set(parameters) <= set(inspect.signature(getattr(xlfuzzy, name)).parameters)
    assert set(released["ranges"]) <= {*INPUTS, *RESULTS}
    for key, choices in released["settings"].items():
        assert set(choices) <= set(RULES[key].choices)
    for name, parameters in released["formulas"].items():
        assert list(FUNCTIONS[name].parameters)[: len(parameters)] == parameters
    line = xlfuzzy.solve(MODEL).to_dict()
    assert set(released["json"]) <= {*line, *line["objectives"][0], *line["constraints"][0]}


@each_release_with("attributes")
def test_attributes_of_the_public_classes(released):
    instances = xlfuzzy.FuzzyNumber(1), xlfuzzy.InputError(""), MODEL, xlfuzzy.solve(MODEL)
    offered = {type(each).__name__: set(dir(each)) for each in instances}
    for name, attributes in released.items():
        assert set(attributes) <= offered[name]


@each_release_with("numbered_ranges")
def test_numbered_ranges(released):
    assert [key for key in released if not (LINKED.fullmatch(key) or PAIRWISE.fullmatch(key))] == []


@each_release_with("json_paths")
def test_nested_json_keys(released):
    def paths(hint, prefix):
        if dataclasses.is_dataclass(hint):
            for key, inner in typing.get_type_hints(hint).items():
                yield prefix + key
                yield from paths(inner, f"{prefix}{key}.")
        for inner in typing.get_args(hint):
            yield from paths(inner, prefix)

    assert set(released) <= set(paths(xlfuzzy.Result, ""))


@each_release_with("check_json")
def test_json_keys_of_check(released, cli, concrete):
    assert set(released) <= set(cli("check", concrete, "--json").lines[0])


@each_release_with("commands")
def test_commands_and_flags(released, cli):
    for command, flags in released.items():
        run = cli(*command.split(), "--help")
        assert run.status == 0
        assert set(flags) <= set(run.out.replace(",", " ").split()), command


@each_release_with("examples")
def test_examples(released):
    assert set(released) <= set(EXAMPLES)


@each_release_with("buttons")
def test_buttons(released):
    assert set(released) <= set(COMMANDS)


@each_release_with("addin_calls")
def test_what_an_installed_addin_calls_by_name(released):
    for module, names in released.items():
        assert all(callable(getattr(importlib.import_module(module), name)) for name in names)
