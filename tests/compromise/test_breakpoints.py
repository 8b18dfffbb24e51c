"""The bends of a sweep, against SciPy at the bends and between them."""

import itertools

import numpy as np
import pytest
from scipy.optimize import linprog

from xlfuzzy import Model, solve
from xlfuzzy.compromise import breakpoints
from xlfuzzy.model.settings import Settings
from xlfuzzy.solving import SolveJob


@pytest.mark.parametrize("seed", range(40))
def test_the_line_is_straight_between_bends_and_the_limits_named_change(seed):
    random, sign, money = np.random.default_rng(seed), (1, -1)[seed % 2], 1e6 ** (seed % 3 == 0)
    gains, matrix = random.uniform(1, 9, 6), random.uniform(-1, 6, (7, 6))
    sides, limits = np.array([1] * 5 + [-1] * 2), random.uniform(20, 40, 7)
    tolerances = random.uniform(0, 60, 7) * [1, 1, 1, 1, 0, 0.3, 0.3]
    floors = np.array([0.4 * (seed % 4 == 0), 0, 0, 0, 0, 0, 0])
    model = Model(
        sign * gains * money,
        "max" if sign > 0 else "min",
        matrix,
        np.where(sides > 0, "<=", ">="),
        limits,
        tolerance=tolerances,
        floor=floors,
        max=6,
        objective_constant=5,
    )

    def at(level):
        room = sides * limits + (1 - np.maximum(level, floors)) * tolerances
        return linprog(-gains, sides[:, None] * matrix, room + 1e-11, bounds=(0, 6))

    points = solve(model, method="sweep", levels=2, level=0).breakpoints
    if at(0).status:
        assert points == ()
        return
    levels = np.array([point.alpha for point in points])
    values = np.array([sign * (point.objectives[0] - 5) / money for point in points])
    assert levels[0] == 0
    assert levels[-1] == 1 or at(levels[-1] + 1e-5).status == 2
    assert values == pytest.approx([-at(level).fun for level in levels], abs=1e-6)
    middles = [at((low + high) / 2) for low, high in itertools.pairwise(levels)]
    assert [-each.fun for each in middles] == pytest.approx(
        (values[1:] + values[:-1]) / 2, abs=1e-6
    )
    assert (np.diff(np.diff(values) / np.diff(levels)) < -1e-7).all()
    rows = [{f"c{i + 1}" for i in np.flatnonzero(each.slack < 1e-8)} for each in middles]
    held = [{f"x{i + 1}": x for i, x in enumerate(each.x) if x in (0, 6)} for each in middles]
    for place, point in enumerate(points[1:-1]):
        assert set(point.starts_binding) == rows[place + 1] - rows[place]
        assert set(point.stops_binding) == rows[place] - rows[place + 1]
        assert point.reaches_bound.items() == held[place + 1].items() - held[place].items()
        assert point.leaves_bound.items() == held[place].items() - held[place + 1].items()


# x ≤ 10 + 9·(1 − h) and x ≤ 12 + 3·(1 − h) cross at h = 2/3.
TWO = {"objectives": [1], "sense": "max", "matrix": [[1], [1]], "relation": "<=", "rhs": [10, 12]}
TWO |= {"tolerance": [9, 3]}


def test_a_bend_between_levels_by_hand(other_solver):
    for solver in ("highs", other_solver):
        points = solve(Model(**TWO), method="sweep", solver=solver).breakpoints
        found = [figure for point in points for figure in (point.alpha, *point.objectives)]
        assert found == pytest.approx([0, 15, 2 / 3, 13, 1, 10])
        assert (points[1].starts_binding, points[1].stops_binding) == (("c1",), ("c2",))


@pytest.mark.parametrize(
    "change", [{"type": "integer"}, {"shape": "s-curve"}, {"objectives": [[1], [2]]}]
)
def test_a_sweep_that_is_no_such_line_has_none(change):
    result = solve(Model(**TWO | change), method="sweep")
    assert (len(result.sweep), result.breakpoints, result.warnings) == (11, (), ())


def test_too_many_bends_are_said_to_be(monkeypatch):
    monkeypatch.setattr(breakpoints, "MOST_BENDS", 0)
    result = solve(Model(**TWO), method="sweep")
    assert (result.status, result.breakpoints) == ("optimal", ())
    assert "exact only at the levels" in result.warnings[0]


def test_a_formula_does_not_pay_for_them():
    solving = SolveJob(Model(**TWO), Settings(method="sweep"))
    assert solving.result(with_prices=False).breakpoints == ()
