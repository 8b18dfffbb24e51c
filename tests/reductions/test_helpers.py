"""A reduction may add helper variables and rows, which every method heeds and nothing shows.

The one here plans for the worst case of intervals on variables of either sign, with a helper
size ≥ |x|. SciPy gets the same model with no helper, as a row for each corner of the intervals.
"""

import itertools
import json

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.support.books import named, rows_of
from xlfuzzy import InputError, Model, compare, solve, solve_file
from xlfuzzy.methods.table import METHODS
from xlfuzzy.model.arrays import Sparse
from xlfuzzy.model.settings import RULES
from xlfuzzy.reductions.goals import goals_of
from xlfuzzy.reductions.reduction import Reduction
from xlfuzzy.reductions.rows import rows_of as crisp_rows
from xlfuzzy.reductions.table import REDUCTIONS


def centres_and_radii(block, helpers):
    """Dense rows whose later columns are new helpers, one for the size of each variable."""
    low, high = (block.with_values(block.corners[:, end]).to_dense() for end in (0, 3))
    count, between = low.shape[1], helpers.width - low.shape[1]
    helpers.add_variables(count, lambda earlier: np.abs(earlier[:count]))
    one, gap = np.eye(count), np.zeros((count, between))
    helpers.add_rows(Sparse.from_dense(np.block([[one, gap, one], [-one, gap, one]])), low=0.0)
    return (low + high) / 2, np.zeros((len(low), between)), (high - low) / 2


def worst_rows(model, settings, helpers):
    lower, upper = model.sides()
    centres, gap, radii = centres_and_radii(model.fuzzy_matrix, helpers)
    matrix = np.hstack([centres, gap, radii * np.where(upper, 1, -1)[:, None]])
    return crisp_rows(model, Sparse.from_dense(matrix), model.rhs, lower, upper)


def worst_goals(model, settings, helpers):
    centres, gap, radii = centres_and_radii(model.fuzzy_objectives, helpers)
    return goals_of(model, np.hstack([centres, gap, -radii * model.sign[:, None]]))


@pytest.fixture(autouse=True)
def _in_place_of_auto(monkeypatch):
    words = {"row_words": "holds at its worst.", "goal_words": "counts at its worst."}
    monkeypatch.setitem(REDUCTIONS, "auto", Reduction(rows=worst_rows, goals=worst_goals, **words))


def intervals(centres, radii):
    return [
        [f"[{c - r}, {c + r}]" for c, r in zip(*row, strict=True)]
        for row in zip(centres, radii, strict=True)
    ]


class Made:
    """A seeded model: max c·x, A·x <= b, −5 <= x <= 5, with a soft goal and soft limits."""

    def __init__(self, seed):
        random = np.random.default_rng(seed)
        self.centres = random.choice([-4, -3, -2, 2, 3, 4], (4, 3))
        self.radii = random.integers(1, 4, (4, 3)) / 4
        self.limits, self.tolerances = random.integers(3, 9, 3), random.integers(1, 5, 3)
        strict, loose = (self.optimum(level) for level in (1, 0))
        self.goal, self.goal_tolerance = loose + 1, loose + 1.5 - strict

    def corners(self, row):
        signs = np.array(list(itertools.product((-1, 1), repeat=3)))
        return self.centres[row] + signs * self.radii[row]

    def solved(self, cost, level, *goal_rows):
        """In the columns x, the worst gain, and α."""
        rows = [([*-corner, 1, 0], 0) for corner in self.corners(0)] + [*goal_rows]
        for row, (limit, room) in enumerate(zip(self.limits, self.tolerances, strict=True), 1):
            rows += [([*corner, 0, room], limit + room) for corner in self.corners(row)]
        bounds = [*[(-5, 5)] * 3, (None, None), level]
        return -linprog(cost, *zip(*rows, strict=True), bounds=bounds).fun

    def optimum(self, level):
        return self.solved([0, 0, 0, -1, 0], (level, level))

    def alpha(self):
        goal = [0, 0, 0, -1, self.goal_tolerance], self.goal_tolerance - self.goal
        return self.solved([0, 0, 0, 0, -1], (0, 1), goal)

    def worst_gain(self, plan):
        return (self.corners(0) @ list(plan.values())).min()

    def degrees(self, plan):
        most = np.array([(self.corners(row) @ list(plan.values())).max() for row in (1, 2, 3)])
        return np.clip(1 - (most - self.limits) / self.tolerances, 0, 1)

    def ranges(self):
        objective, *matrix = intervals(self.centres, self.radii)
        return {
            "objectives": [objective],
            "sense": ["max"],
            "matrix": matrix,
            "relation": ["<="] * 3,
            "rhs": self.limits.tolist(),
            "tolerance": self.tolerances.tolist(),
            "goal": [self.goal],
            "goal_tolerance": [self.goal_tolerance],
            "min": [-5] * 3,
            "max": [5] * 3,
        }


def test_the_table_has_each_value_of_the_settings():
    assert RULES["objective_coefficients"].choices == (*REDUCTIONS, "cautious")
    assert RULES["coefficients"].choices == tuple(REDUCTIONS)


@pytest.mark.parametrize("seed", range(8))
def test_max_min_reaches_scipys_alpha(seed):
    made = Made(seed)
    result = solve(Model(**made.ranges()))
    assert (result.status, result.alpha) == ("optimal", pytest.approx(made.alpha(), abs=1e-7))
    assert 'A constraint with fuzzy numbers ("c1", "c2" and "c3") holds at its worst.' in " ".join(
        result.interpretation
    )


@pytest.mark.parametrize("seed", range(4))
def test_a_sweep_and_its_bends_reach_scipys_optima(seed):
    made = Made(seed)
    ranges = made.ranges() | {"goal": None, "goal_tolerance": None}
    result = solve(Model(**ranges), method="sweep", levels=5)
    assert [made.worst_gain(point.variables) for point in result.sweep] == pytest.approx(
        [made.optimum(level) for level in (0, 0.25, 0.5, 0.75, 1)]
    )
    bends = [point.alpha for point in result.breakpoints]
    for start, end in itertools.pairwise(bends):
        chord = (made.optimum(start) + made.optimum(end)) / 2
        assert made.optimum((start + end) / 2) == pytest.approx(chord)
    at_bounds = {name for p in result.breakpoints for name in p.reaches_bound | p.leaves_bound}
    assert (bends[0], bends[-1], at_bounds - {"x1", "x2", "x3"}) == (0, 1, set())


@pytest.mark.parametrize("shape", ["linear", "s-curve"])
@pytest.mark.parametrize("method", [name for name, m in METHODS.items() if m.reads_coefficients])
def test_each_method_shows_only_the_users_variables_and_rows(method, shape):
    made = Made(1)
    ranges = made.ranges() | {"priority": [1, 2, 2], "shape": "linear"}
    if method == "bands":
        second = {"goal": [None, 0], "goal_tolerance": [None, 20], "sense": "max"}
        ranges |= second | {"objectives": [made.centres[0].tolist(), [1, 1, -1]]}
    result = solve(Model(**ranges), method=method, shape=shape)
    assert list(result.variables) == ["x1", "x2", "x3"]
    assert [each.name for each in result.constraints] == ["c1", "c2", "c3"]
    assert {each.name for each in result.sensitivity} | set(result.prices) <= {"c1", "c2", "c3"}
    assert [each.satisfaction for each in result.constraints] == pytest.approx(
        made.degrees(result.variables)
    )


def test_a_goal_with_helpers_takes_its_worst_value_from_the_payoff_table():
    """With x + y = 4, the worst of [1, 3]·x is 0 where y is best, and 4 at its own best."""
    model = Model([["[1, 3]", 0], [0, 1]], "max", [[1, 1]], "=", 4)
    result = solve(model, bounds="range")
    assert [(each.worst, each.best) for each in result.objectives] == [(0, 4), (0, 4)]
    assert [text.partition(",")[0] for text in result.warnings] == [
        '"z1" is not linear as it was read'
    ]


def test_bands_refuses_a_goal_with_helpers():
    goal = {"goal": [None, 3], "goal_tolerance": [None, 2]}
    with pytest.raises(InputError, match="set coefficients to a ranking"):
        solve(Model([["[1, 3]", 0], [0, 1]], "max", [[1, 1]], "=", 4, **goal), method="bands")


def test_compare_judges_the_crisp_plan_with_its_helpers():
    made = Made(2)
    crisp = compare(Model(**made.ranges()))[-1]
    assert (crisp.method, made.degrees(crisp.variables).min() < 1) == ("crisp", True)
    assert [each.satisfaction for each in crisp.constraints] == pytest.approx(
        made.degrees(crisp.variables)
    )


def test_a_helper_that_the_solver_leaves_slack_makes_no_row_look_binding():
    """x = 2 uses at most 3·2 of 100, whatever size the solver gives to |x|."""
    model = Model([1], "max", [["[1, 3]"], [1]], "<=", [100, 2], min=-9)
    result = solve(model)
    assert result.variables == {"x1": 2}
    assert [each.binding for each in result.constraints] == [False, True]


def test_a_price_is_that_of_the_users_row():
    """At its worst the row is 3·x ≤ 12, so each unit of the limit gives a third of x."""
    result = solve(Model([1], "max", [["[1, 3]"]], "<=", 12, min=-9))
    assert [(row.name, row.gain_if_raised) for row in result.sensitivity] == [
        ("c1", pytest.approx(1 / 3))
    ]


def test_a_conflict_names_the_users_rows_and_variables():
    """With x ≥ 4, the worst of [−1, 1]·x is 4, which is 1 too many. Only |x| is in that row."""
    result = solve(Model([1, 1], "max", [["[-1, 1]", 0], [0, 1]], "<=", [3, 1], min=[4, -1]))
    assert [(each.name, each.extra_tolerance) for each in result.conflict] == [("c1", 1)]
    assert result.message.startswith('No plan meets "c1" within the bounds of "x1".')


def test_an_unbounded_model_names_the_users_variables():
    result = solve(Model(["[1, 2]", 1], "max", [[0, "[1, 3]"]], "<=", 3, min=-1))
    assert (result.status, 'nothing limits "x1".' in result.message) == ("unbounded", True)


@pytest.mark.parametrize("is_fuzzy", [True, False])
def test_no_cell_shows_a_helper(is_fuzzy, book):
    """With plain coefficients, the report's crisp plan would otherwise share the program."""
    made = Made(3)
    made.radii *= is_fuzzy
    path = book(made.ranges() | {"solution": [None] * 3})
    (result,) = solve_file(path, in_place=True)
    assert result.alpha == pytest.approx(made.alpha(), abs=1e-7)
    assert named(path, "fz_solution") == list(result.variables.values())
    shown = json.dumps([rows_of(path), result.to_dict()])
    assert ("x3" in shown, "c3" in shown, "x4" in shown, "c4" in shown) == (
        True,
        True,
        False,
        False,
    )
