"""A vague constant counts as the coefficient of a variable that is fixed at 1."""

import itertools

import numpy as np
import openpyxl
import pytest
from scipy.optimize import linprog

from tests.support.books import define, place, rows_of
from xlfuzzy import FuzzyNumber, InputError, Model, solve, solve_file
from xlfuzzy.fuzzy.expression import DataExpression
from xlfuzzy.fuzzy.ranking import RANKINGS
from xlfuzzy.model.forms import LinearForm
from xlfuzzy.model.linked import LinkedForms

WIDTH = 3


class SeededModel:
    """Two objectives and three rows, as corners. The last column is the constant.

    The spreads are lopsided, and a constant may have either sign.
    """

    def __init__(self, seed, triangles=False, scale=1.0):
        self.random, self.triangles = np.random.default_rng(seed), triangles
        uniform = self.random.uniform
        self.sense, self.relation = (
            ["max", "min"][:: 1 if seed % 2 else -1],
            ["<=", "<=", ">="],
        )
        share = 0.5 * (seed % 3 > 0)
        self.gains = self._vague(np.c_[uniform(4, 9, (2, WIDTH)), uniform(-20, 40, 2)], share)
        self.matrix = self._vague(np.c_[uniform(2, 6, (3, WIDTH)), uniform(-9, 9, 3)], share)
        self.limits = self._vague(np.array([[60.0], [70.0], [25.0]]), 0.5, last=0.5)[:, 0]
        self.gains[:, -1] *= scale
        self.matrix[:, -1] *= scale
        self.limits *= scale

    def _vague(self, likely, share, last=0.85):
        is_vague = self.random.random(likely.shape) < [*[share] * (likely.shape[1] - 1), last]
        steps = self.random.uniform(0, 0.15, (*likely.shape, 4)) * [0, 1, not self.triangles, 2]
        spread = np.cumsum(steps, axis=-1) - steps[..., 1:2]
        return likely[..., None] + (is_vague * np.abs(likely))[..., None] * spread

    def linked(self, count, **typed):
        data = {}

        def number(corners):
            if corners[0] == corners[3]:
                return float(corners[0])
            data[f"datum {len(data)}"] = tuple(corners)
            return DataExpression(0.0, {len(data) - 1: 1.0})

        def form(row):
            return LinearForm(number(row[-1]), dict(enumerate(map(number, row[:-1]))))

        sides = [list(map(form, each)) for each in (self.gains[:count], self.matrix)]
        forms = LinkedForms(WIDTH, data, *sides, [form([limit]) for limit in self.limits])
        rhs = self.limits[:, 0].tolist()
        return Model(None, self.sense[:count], None, self.relation, rhs, _linked=forms, **typed)

    def typed(self, count, type="continuous", **typed):
        gains, matrix, (limits,) = (
            [[FuzzyNumber(*corners) for corners in row] for row in block]
            for block in (self.gains[:count], self.matrix, [self.limits])
        )
        last = {"type": "binary" if type == "binary" else "continuous", "min": 1, "max": 1}
        others = {"type": type, "min": 0, "max": None}
        columns = {key: [others[key]] * WIDTH + [last[key]] for key in last}
        return Model(gains, self.sense[:count], matrix, self.relation, limits, **columns | typed)


def figures(result):
    """The numbers of a result that do not depend on how the model was stated."""
    found = [result.alpha, result.score, *list(result.variables.values())[:WIDTH]]
    for each in result.objectives:
        found += [each.value, each.best, each.worst, each.satisfaction, *(each.fuzzy_value or ())]
    found += [x for each in result.constraints for x in (each.value, each.satisfaction, each.soft)]
    found += [x for each in result.corners for x in (each.value, each.best, each.worst)]
    found += [x for each in (*result.cuts, *result.bands) for x in (each.low, each.high)]
    for each in result.sweep:
        found += [*(each.objectives or ()), *(each.fuzzy_value or ()), each.score]
    found += [x for each in result.numbers for x in (each.value, each.membership, *each.number)]
    return np.array(found, dtype=float)


def assert_as_typed(seeded, count, typed, settings):
    ours, theirs = (
        solve(make(count, **typed), trials=0, levels=3, **settings)
        for make in (seeded.linked, seeded.typed)
    )
    assert (ours.status, ours.method) == (theirs.status, theirs.method)
    assert figures(ours) == pytest.approx(figures(theirs), rel=1e-5, abs=1e-5, nan_ok=True)
    assert [each.corner for each in ours.corners] == [each.corner for each in theirs.corners]
    return ours.has_plan


def cases(seeded):
    """The number of objectives, further arguments and settings of each solve of a seeded model."""
    soft, up = {"tolerance": [6, None, 3]}, seeded.sense[0] == "max"
    goals = {"goal": [170, 40][:: 1 if up else -1], "goal_tolerance": [150, 150]}
    goal = {key: each[0] for key, each in goals.items()}
    for rule in ("auto", "three-point", "expected", "lai-hwang", *RANKINGS):
        settings = {"coefficients": rule, "level": 0.8, "optimism": 0.3}
        yield from ((1, soft, settings), (2, soft | goals, settings))
    for method in ("augmented", "weighted", "weighted-max-min", "torabi-hassini", "sweep", "crisp"):
        yield 2, soft | {"goal_weight": [2, 1]}, {"method": method}
    yield 2, soft | goals | {"goal_priority": [2, 1]}, {}
    yield 2, soft | goals, {"method": "bands", "coefficients": "centroid"}
    yield 2, soft | {"goal": [None, 140 if up else 50]}, {"coefficients": "three-point"}
    yield 1, soft | goal, {"cut": 0.4, "objective_coefficients": "adamo"}
    yield 1, soft, {"bounds": "zero" if up else "range"}
    yield 1, soft, {"method": "sweep", "coefficients": "yager"}
    yield 1, {"type": "integer"}, {"method": "cuts", "cut": 0.2}
    yield from ((1, typed, {"method": "jimenez"}) for typed in ({}, goal))


@pytest.mark.parametrize("seed", range(2))
def test_each_reduction_and_method(seed):
    seeded = SeededModel(seed)
    assert np.mean([assert_as_typed(seeded, *case) for case in cases(seeded)]) > 0.8


def test_fully_fuzzy():
    models = [SeededModel(seed, triangles=True) for seed in range(6)]
    assert sum(assert_as_typed(each, 1, {"type": "fuzzy"}, {}) for each in models) > 3


def test_yu_li():
    settings, moved = {"method": "yu-li", "rhs_penalty": 3, "coefficient_penalty": 0.2}, 0
    for seed in range(12):
        seeded = SeededModel(seed, scale=0.15)
        seeded.matrix[:, -1] *= 2
        assert_as_typed(seeded, 1, {"type": "binary", "tolerance": [None, 0.5, None]}, settings)
        numbers = solve(seeded.linked(1, type="binary"), trials=0, **settings).numbers
        moved += any(each.variable == "the constant" and each.membership < 1 for each in numbers)
    assert moved


@pytest.mark.parametrize("seed", range(2))
def test_three_point_and_cuts_against_scipy(seed):
    seeded, turn = SeededModel(seed), np.array([1, 1, -1])
    sign = 1 if seeded.sense[0] == "max" else -1

    def optimum(gains, matrix, limits):
        turns = np.resize(turn, len(limits))
        bounds = [(0, None)] * WIDTH + [(1, 1)]
        return (
            -sign
            * linprog(-sign * gains, turns[:, None] * matrix, turns * limits, bounds=bounds).fun
        )

    gains, model = seeded.gains[0], seeded.linked(1)
    every_corner = np.vstack(np.moveaxis(seeded.matrix, 2, 0)), seeded.limits.T.ravel()
    result = solve(model, coefficients="three-point", objective_coefficients="yager")
    assert result.objectives[0].best == pytest.approx(optimum(gains.mean(axis=1), *every_corner))

    optima = [
        optimum(
            gains[:, end], seeded.matrix[range(3), :, ends[:3]], seeded.limits[range(3), ends[3:]]
        )
        for end, *ends in itertools.product((0, 3), repeat=7)
    ]
    widest = solve(model, method="cuts", levels=2).cuts[0]
    assert (widest.low, widest.high) == pytest.approx((min(optima), max(optima)))


@pytest.fixture
def solved(tmp_path):
    """Solves one row of formulas on the variables x and y, and the data p and q, each ± 20%."""

    def run(objective, left, relation, limit, p, q=1, typed=(), **settings):
        workbook = openpyxl.Workbook()
        (plan := workbook.active).title = "Plan"
        plan.append([0, 0, p, q])
        names = {"x": "$A$1", "y": "$B$1", "p": "$C$1", "q": "$D$1"}
        for name, area in (names | {"fz_cells": "$A$1:$B$1", "fz_data_1": "$C$1:$D$1"}).items():
            define(workbook, name, f"Plan!{area}")
        ranges = {"objective_cells": objective, "sense": "max", "data_1_spread": 0.2}
        ranges |= {"constraint_cells": left, "relation": relation, "rhs": limit}
        place(workbook.create_sheet("Model"), ranges | {"max": [None, 10]} | dict(typed))
        workbook.save(tmp_path / "plan.xlsx")
        (result,) = solve_file(tmp_path / "plan.xlsx", **settings)
        return result

    return run


def amount(result):
    return next(iter(result.variables.values()))


def test_a_fixed_cost_widens_the_optimum(solved):
    result = solved("=p*x-q", "=x", "<=", 100, p=10, q=3000, method="cuts")
    assert (result.cuts[0].low, result.cuts[0].high) == pytest.approx((800 - 3600, 1200 - 2400))
    assert result.objectives[0].fuzzy_value == pytest.approx((-2800, -2000, -2000, -1200))


@pytest.mark.parametrize(
    ("objective", "rule", "most"),
    [("=10*x-p", "auto", 500), ("=10*x-p", "three-point", 400), ("=10*q*x-p", "auto", 200)],
)
def test_the_highest_hard_goal_that_has_a_plan(solved, objective, rule, most):
    reached, missed = (
        solved(objective, "=x", "<=", 100, p=500, typed={"goal": goal}, objective_coefficients=rule)
        for goal in (most, most + 1)
    )
    assert (reached.has_plan, missed.has_plan) == (True, False)
    is_risk = any("so it may be missed" in each for each in reached.interpretation)
    assert (is_risk, reached.stress.holds) == ((True, 0.5) if most == 500 else (False, 1))


def test_a_set_up_time_is_high_with_the_time_for_each(solved):
    result = solved("=x", "=p*x+q", "<=", 1000, p=2, q=400)
    assert amount(result) == pytest.approx((1000 - 480) / 2.4)
    row = next(row for row in rows_of(result.output) if row[3:4] == ["<="])
    assert row[2:] == [pytest.approx(2 * 520 / 2.4 + 400), "<=", 1000, "hard", "at the limit", 0]


def test_vague_demand_leaves_a_plain_limit_hard(solved):
    result = solved("=-x", "=20+x-p", ">=", 0, p=100)
    assert (amount(result), result.constraints[0].soft) == (pytest.approx(100), False)
    assert result.stress.holds == 1


def test_vague_demand_as_the_limit_is_room_to_bend(solved):
    result = solved("=-x", "=20+x", ">=", "=p", p=100)
    assert (amount(result), result.constraints[0].soft) == (pytest.approx(70), True)


@pytest.mark.parametrize(
    ("objective", "left", "relation", "limit", "safe"),
    [
        ("=x", "=x", "<=", "=q*y+p", 0.8 * 10 + 80),
        ("=-x", "=x-p", ">=", "=p/5", 1.2 * 120),
        ("=x", "=x+p", "<=", "=p+50", 50),
    ],
    ids=["a coefficient and a constant in the limit", "a datum on both sides", "one that cancels"],
)
def test_a_limit_that_is_subtracted_holds_for_all_data(
    solved, objective, left, relation, limit, safe
):
    result = solved(objective, left, relation, limit, p=100)
    assert (amount(result), result.stress.holds) == (pytest.approx(safe), 1)
    is_explained = any("left side less the limit" in each for each in result.interpretation)
    assert is_explained == (safe != 50)


def test_a_datum_on_both_sides_has_its_true_range(solved):
    widest = solved("=x", "=x+p", "<=", "=3*p", p=100, method="cuts").cuts[0]
    assert (widest.low, widest.high) == pytest.approx((160, 240))


def test_yu_li_shows_a_netted_constant_as_such(solved):
    result = solved("=x", "=x+p", "<=", "=3*p", p=100, method="yu-li", coefficient_penalty=0.5)
    ((entry, number, value),) = [(n.variable, n.number, n.value) for n in result.numbers]
    assert (entry, number) == ("the constant less the limit", (-240, -200, -200, -160))
    assert (value, amount(result)) == pytest.approx((-240, 240))


def test_shared_data_can_make_a_plan_less_cautious_or_more(solved):
    """The manual's two examples."""
    less = solved("=x", "=(1+p)*x", "<=", "=1000*(1-p)", p=0.25)
    assert amount(less) == pytest.approx(700 / 1.2)
    assert amount(less) > 700 / 1.3
    assert less.stress.holds < 0.9
    more = solved("=x", "=p*x-p*y", "<=", 120, p=10)
    assert amount(more) == pytest.approx((120 + 80) / 12)
    assert amount(more) < 120 / 12 + 10


def test_an_objective_of_a_vague_constant_alone_is_noticed(solved):
    warnings = " ".join(solved("=p", "=x", "<=", 5, p=100).warnings)
    assert "depends on no variable" in warnings


def test_fully_fuzzy_refuses_a_constant_that_is_no_triangle():
    seeded = SeededModel(0)
    with pytest.raises(InputError, match="triangles only") as caught:
        solve(seeded.linked(1, type="fuzzy"))
    rows = np.flatnonzero(np.diff(seeded.matrix[:, -1])[:, 1]).tolist()
    assert [each.index for each in caught.value.faults if each.field == "matrix"] == [
        (row,) for row in rows
    ]
    assert rows
