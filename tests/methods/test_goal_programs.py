"""Floors, priorities and models with no objective, against SciPy and enumeration."""

import itertools

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.support.oracle import Oracle, random_model
from tests.support.trapezoids import plan_of
from xlfuzzy import InputError, Model, compare, solve
from xlfuzzy.model.settings import Settings
from xlfuzzy.solving import SolveJob

ABOUT = {"matrix": [[80, 40], [1, 0], [0, 1]], "relation": "=", "rhs": [630, 6, 4]}
ABOUT |= {"tolerance": [10, 2, 2]}


class Goals(Oracle):
    """A seeded model with every goal typed, so that its end points need no solving."""

    def __init__(self, seed, objectives=True):
        model = random_model(seed, whole=seed % 3 == 0)
        self.random = np.random.default_rng(seed + 1000)
        k = len(model["sense"]) * objectives
        middle = model["objectives"] @ (model["max"] / 2)
        model |= {"goal": middle + np.where(np.array(model["sense"]) == "max", 8, -8)}
        model |= {"goal_tolerance": 0 * middle + 60, "weight": 0 * model["rhs"] + 1}
        model["tolerance"][0] = 6
        for key in ("objectives", "sense", "goal", "goal_tolerance", "goal_weight"):
            model[key] = model[key][:k]
        super().__init__(model)
        self.count = len(self.weights)

    def spread_out(self, key, values):
        rows = np.full(len(self.model["rhs"]), np.nan)
        rows[self.soft] = values[self.k :]
        return {f"goal_{key}": values[: self.k], key: rows}

    def in_turn(self, sums, floors):
        """The greatest value of each weighted sum of μ in turn. None is α."""
        if self.points is not None:
            ends = self.goal, self.goal - 60
            left = [self.degrees(x, *ends) for x in self.within(self.region(0))]
            left, found = [mu for mu in left if (mu >= floors - 1e-9).all()], []
            for weights in sums if left else ():
                values = [mu.min() if weights is None else weights @ mu for mu in left]
                found.append(max(values))
                left = [mu for mu, v in zip(left, values, strict=True) if v > found[-1] - 1e-9]
            return found or None
        unit, blank, found = np.eye(self.count), np.zeros(self.n), []
        place = dict(zip(self.soft, unit[self.k :], strict=True))
        rows = [([*a, *t * place.get(i, 0 * unit[0]), 0], b + t) for a, b, t, i in self.sides]
        rows += [([*-self.gains[i], *60 * unit[i], 0], 60 - self.goal[i]) for i in range(self.k)]
        rows += [([*blank, *-each, 1], 0) for each in unit]
        bounds = [*self.bounds, *((floor, 1) for floor in floors), (0, 1)]
        for weights in sums:
            cost = -np.array(
                [*blank, *0 * unit[0], 1] if weights is None else [*blank, *weights, 0]
            )
            solved = linprog(
                cost, *zip(*rows, strict=True), bounds=bounds, options={"presolve": False}
            )
            if solved.status:
                return None
            found.append(-solved.fun)
            rows.append((cost, solved.fun + 1e-9))
        return found


@pytest.mark.parametrize("seed", range(60))
def test_priorities_are_maximised_in_turn(seed):
    goals = Goals(seed, objectives=seed % 4 > 0)
    order = np.append(2, goals.random.choice([1, 2, 5, np.nan], goals.count - 1))
    result = solve(Model(**goals.model, **goals.spread_out("priority", order)))
    ranks = np.nan_to_num(order, nan=9)
    sums = [goals.weights * (ranks == rank) for rank in np.unique(ranks)]
    expected = goals.in_turn([each / each.sum() for each in sums], np.zeros(goals.count))
    assert (result.method, result.has_plan) == ("priorities", expected is not None)
    assert [each.satisfaction for each in result.priorities] == pytest.approx(
        expected or [], abs=1e-6
    )


@pytest.mark.parametrize("seed", range(90))
def test_floors_are_met_or_named(seed):
    goals = Goals(seed, objectives=seed % 4 > 0)
    floors = goals.random.choice([0, 0.5, 0.85, 1], goals.count)
    method, weights = [("max-min", None), ("weighted", goals.weights)][seed % 2]
    result = solve(Model(**goals.model, **goals.spread_out("floor", floors)), method=method)
    expected = goals.in_turn([weights], floors)
    assert result.score == pytest.approx(expected and expected[0], abs=1e-6)
    if expected:
        assert (goals.degrees(plan_of(result), goals.goal, goals.goal - 60) > floors - 1e-7).all()
    if expected or not goals.in_turn([None], 0 * floors):
        assert all(each.kind != "floor" for each in result.conflict)
        return
    names = np.array([*(f"z{i + 1}" for i in range(goals.k)), *(f"c{i + 1}" for i in goals.soft)])
    blamed = np.isin(names, [each.name for each in result.conflict])
    assert goals.in_turn([None], floors * blamed) is None
    for each in result.conflict:
        others = names != each.name
        assert (each.kind, f'"{each.name}"' in result.message) == ("floor", True)
        assert goals.in_turn([None], floors * blamed * others)
        highest = goals.in_turn([1.0 * ~others], floors * others)
        assert each.highest_floor == pytest.approx(highest and highest[0], abs=1.1e-4)


@pytest.mark.parametrize(
    ("method", "shape"),
    [
        *itertools.product(["augmented", "weighted-max-min", "sweep"], ["linear", "hyperbolic"]),
        *[("torabi-hassini", "exponential"), ("bands", "linear"), ("yu-li", "linear")],
    ],
)
def test_each_method_heeds_a_floor_and_names_one_that_is_too_high(method, shape):
    def solved(least):
        objectives = {"objectives": [100], "sense": "max"}
        if method == "bands":
            objectives = {"objectives": [[100], [1]], "sense": ["max", "min"], "goal": [None, 0]}
            objectives |= {"goal_tolerance": [None, 400]}
        rows = {"matrix": [[1], [1]], "relation": ["<=", ">="], "rhs": [10, least]}
        model = Model(**objectives, **rows, tolerance=[10, None], floor=[0.9, None])
        return solve(model, method=method, shape=shape, level=0.1)

    assert solved(0).constraints[0].satisfaction >= 0.9 - 1e-9
    halfway = {"exponential": 0.3775}.get(shape, 0.5)
    assert [(each.name, each.highest_floor) for each in solved(15).conflict] == [("c1", halfway)]


def test_the_crisp_plan_to_compare_with_has_no_floors():
    model = {"objectives": [[1, 0], [0, 1]], "sense": "max", "matrix": [[1, 1]], "relation": "<="}
    model |= {"rhs": 10, "goal": 5, "goal_tolerance": 5, "goal_floor": 0.9}
    solving = SolveJob(Model(**model), Settings())
    assert (solving.result().alpha, solving.baseline().variables) == (1, {"x1": 5, "x2": 5})


def test_about_goals_need_no_objective():
    # Each is 0.04 of its tolerance off: 5.92 and 3.92 give 630.4.
    result = solve(Model(**ABOUT))
    assert (result.alpha, *plan_of(result)) == pytest.approx((0.96, 5.92, 3.92))
    assert (result.objectives, result.warnings) == ((), ())
    assert [each.method for each in compare(Model(**ABOUT))][-1] == "torabi-hassini"


@pytest.mark.parametrize(
    ("change", "settings", "said"),
    [
        ({"tolerance": None}, {}, "needs an objective, or a constraint with a tolerance"),
        ({}, {"method": "sweep"}, "needs an objective.*use max-min"),
        ({}, {"method": "crisp"}, "needs an objective"),
        ({}, {"method": "priorities"}, "needs a priority.*use weighted"),
        ({"tolerance": None, "rhs": "4 ± 1"}, {"coefficients": "yager"}, "must be soft"),
        ({"floor": [80, 0, 0]}, {}, r"floor\[0\].*from 0 to 1"),
        ({"priority": [1, 0, 1.5]}, {}, r"priority\[1\].*\npriority\[2\]"),
    ],
)
def test_refusals(change, settings, said):
    with pytest.raises(InputError, match=said):
        solve(Model(**ABOUT | change), **settings)


@pytest.mark.parametrize("blank", [{}, {"objectives": [[None, None]], "sense": [None]}])
def test_a_workbook_may_leave_out_its_objective_or_leave_it_blank(blank, solved):
    assert solved(ABOUT | {"relation": ["="] * 3} | blank).alpha == pytest.approx(0.96)


def test_a_sense_with_no_objective_is_taken_for_a_slip(solved):
    result = solved(ABOUT | {"relation": ["="] * 3, "sense": "max"})
    assert "fz_objectives is missing" in result.errors[0].message
