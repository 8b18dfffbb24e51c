"""What a release made or offered keeps working. The files here are never rebuilt."""

import inspect
import json
import shutil
from pathlib import Path

import pytest

import xlfuzzy
from tests.support.books import load, rows_of
from xlfuzzy.model.settings import RULES
from xlfuzzy.sheet.formulas.table import FUNCTIONS
from xlfuzzy.sheet.names import INPUTS, RESULTS

HERE = Path(__file__).parent
# The papers' and the hand-worked figures, as in the other tests.
ALPHAS = {"concrete_plant": 0.851764, "congress_hotels": 0.481014, "imported": 0.5}


@pytest.mark.parametrize(
    "path", sorted(HERE.glob("*/*.xlsx")), ids=lambda p: f"{p.parent.name}/{p.stem}"
)
def test_a_solved_workbook_solves_again_whole(path, tmp_path):
    copy = shutil.copy(path, tmp_path)
    (result,) = xlfuzzy.solve_file(copy, in_place=True, method="max-min")
    assert result.alpha == pytest.approx(ALPHAS[path.stem], abs=1e-6)
    before, after = load(path), load(copy)
    assert (after.sheetnames, set(after.defined_names)) == (
        before.sheetnames,
        set(before.defined_names),
    )
    for title in set(before.sheetnames) - {"Fuzzy Results"}:
        assert list(map(len, rows_of(copy, title))) == list(map(len, rows_of(path, title)))


@pytest.mark.parametrize("path", sorted(HERE.glob("*/names.json")), ids=lambda p: p.parent.name)
def test_public_names_are_all_still_there(path):
    released = json.loads(path.read_text("utf-8"))
    for name, parameters in released["python"].items():
        assert set(parameters) <= set(inspect.signature(getattr(xlfuzzy, name)).parameters)
    assert set(released["ranges"]) <= {*INPUTS, *RESULTS}
    for key, choices in released["settings"].items():
        assert set(choices) <= set(RULES[key].choices)
    for name, parameters in released["formulas"].items():
        assert list(FUNCTIONS[name].parameters)[: len(parameters)] == parameters
    line = xlfuzzy.solve(xlfuzzy.Model([1], "max", [[1]], "<=", 1)).to_dict()
    assert set(released["json"]) <= {*line, *line["objectives"][0], *line["constraints"][0]}
