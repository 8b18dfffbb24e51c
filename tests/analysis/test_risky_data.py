"""The data that carry a plan's risk, against hand calculation, and by finding them out."""

import numpy as np
import pytest

from tests.support.books import load
from tests.support.linked_books import bakery
from xlfuzzy import Model, solve, solve_file
from xlfuzzy.analysis.stress import stress_test
from xlfuzzy.fuzzy.expression import DataExpression, power, times
from xlfuzzy.model.forms import LinearForm
from xlfuzzy.model.linked import LinkedForms

A, B, C = (DataExpression(0.0, {datum: 1.0}) for datum in range(3))
DATA = {"a": (9, 10, 10, 11), "b": (1, 2, 2, 3), "c": (1, 4, 4, 7)}


def stress(model, *plan, **options):
    return stress_test(model, np.array(plan, dtype=float), 20_000, **options)


def shares(data):
    return {datum.name: datum.share for datum in data}


def test_a_share_is_the_part_in_each_row_weighted_by_how_often_it_breaks():
    # A triangle ± h has the variance h²/6, and a uniform number ± h has h²/3. So c1, which breaks
    # in half of the trials, is shared 4·1/6 : 1/3 : 9/6. c2 breaks in an eighth, and c3 never.
    matrix = [["3 ± 1", "[1, 3]"], [1, 0], ["1 ± 0.9", 0]]
    model = Model([1, 1], "max", matrix, "<=", ["8 ± 3", "3 ± 2", 100])
    expected = {
        "Limit of c1": 0.8 * 9 / 15,
        "x1 in c1": 0.8 * 4 / 15,
        "Limit of c2": 0.2,
        "x2 in c1": 0.8 * 2 / 15,
    }
    found = shares(stress(model, 2, 1).risky_data)
    assert (list(found), found) == (list(expected), pytest.approx(expected, abs=0.01))


def test_an_objective_has_its_exact_mean_and_the_parts_of_its_variance():
    # (0, 0, 3) has the mean 1 and the variance 1/2. (0, 1, 2, 3) has 3/2 and 5/12.
    model = Model(["(0, 0, 3)", "(0, 1, 2, 3)", "5 ± 4"], "max", [[1, 1, 1]], "<=", 9)
    found = stress(model, 1, 2, 0)
    (goal,) = found.objectives
    assert (goal.mean, found.risky_data) == (pytest.approx(4), ())
    assert shares(goal.risky_data) == pytest.approx({"x2 in z1": 10 / 13, "x1 in z1": 3 / 13}, 1e-5)


def test_the_cautious_mean_is_that_of_the_worst_trials():
    # The worst fifth of [0, 10] is centred on 1, or on 9.
    model = Model([["[0, 10]"]] * 2, ["max", "min"], [[1]], "<=", 1)
    found = stress(model, 1, confidence=0.8).objectives
    assert [goal.cautious_mean for goal in found] == pytest.approx([1, 9], abs=0.01)


def test_a_datum_counts_through_products_and_not_where_it_cancels():
    # a·b² has the slopes 4 and 40 at the means, and the mean 10·(4 + 1/6). c is on both sides.
    form = LinearForm(0.0, {0: times(A, power(B, 2.0))})
    left, limit = LinearForm(C, form.coefficients), LinearForm(DataExpression(40.0, {2: 1.0}), {})
    linked = LinkedForms(1, DATA, [form], [left], [limit])
    found = stress(Model(sense="max", relation="<=", rhs=[None], _linked=linked), 1)
    expected = pytest.approx({"b": 100 / 101, "a": 1 / 101}, abs=1e-5)
    assert shares(found.risky_data) == shares(found.objectives[0].risky_data) == expected
    assert found.objectives[0].mean == pytest.approx(10 * (4 + 1 / 6), rel=1e-3)


def test_a_hard_goal_and_a_vague_tolerance_count_but_an_exact_equality_does_not():
    matrix, rhs = [[1], ["1 ± 0.5"]], [10, 12]
    model = Model(["1 ± 0.1"], "max", matrix, ["<=", "="], rhs, tolerance=["2 ± 1", 0], goal=12)
    expected = {"x1 in z1": 0.5, "Tolerance of c1": 0.5}
    assert shares(stress(model, 12).risky_data) == pytest.approx(expected, abs=0.01)


def test_a_plan_that_always_holds_has_no_risk_to_its_limits():
    assert stress(Model([1], "max", [[1]], "<=", "100 ± 10"), 89).risky_data == ()


def test_a_linked_datum_has_its_label_and_cell(tmp_path):
    # At 8 loaves and 4 buns the oven's variance is shared 16² : 4², and the margin's 72² : 28².
    names = {"data_1": "B6:C6", "data_2": "B3:C3"}
    path = bakery(tmp_path / "b.xlsx", names=names, data_1_spread=0.1, data_2_spread=0.1)
    (result,) = solve_file(path, write=False, method="crisp")
    found = result.to_dict()["stress"]
    assert [(each["name"], each["cell"], each["share"]) for each in found["risky_data"]] == [
        ("Oven hours, Loaves", "Plan!B6", pytest.approx(16 / 17, abs=1e-5)),
        ("Oven hours, Buns", "Plan!C6", pytest.approx(1 / 17, abs=1e-5)),
    ]
    first = found["objectives"][0]["risky_data"][0]
    assert (first["name"], first["share"]) == ("Price, Loaves", pytest.approx(324 / 373, abs=1e-5))


def test_a_typed_number_has_the_cell_that_it_is_typed_in(solved):
    ranges = {
        "objectives": [[1, "2 ± 0.5"]],
        "sense": "max",
        "matrix": [[1, 0], [0, "1 ± 0.25"]],
        "relation": ["<=", "<="],
        "rhs": ["10 ± 3", 4],
    }
    result = solved(ranges, method="crisp")
    data = [*result.stress.risky_data, *result.stress.objectives[0].risky_data]
    book = load(result.output)
    held = {d.name: book[d.cell.split("!")[0]][d.cell.split("!")[1]].value for d in data}
    assert held == {"Limit of c1": "10 ± 3", "x2 in c2": "1 ± 0.25", "x2 in z1": "2 ± 0.5"}


def test_finding_out_the_top_datum_saves_the_most():
    costs, limits = [1, 3, 2], ["100 ± 30", "100 ± 20", "100 ± 5"]

    def solved(exact=None):
        rhs = [100 if f"Limit of c{row}" == exact else x for row, x in enumerate(limits, 1)]
        return solve(Model(costs, "min", np.eye(3), ">=", rhs), confidence=0.9)

    # A margin costs in proportion to 30, 60 and 10.
    names = [datum.name for datum in solved().stress.risky_data]
    assert names == ["Limit of c2", "Limit of c1", "Limit of c3"]
    after = [solved(name).objectives[0].value for name in names]
    assert after[0] + 10 < after[1] < after[2] - 10
