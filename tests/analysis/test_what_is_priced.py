"""Prices under the methods whose score no limit moves, against solving again by SciPy."""

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.support.trapezoids import Fuzzy
from xlfuzzy import Model, solve

STEP = 1e-4


def made_up(seed):
    random = np.random.default_rng(seed)
    return random.uniform(1, 9, 4), random.uniform(1, 6, (3, 4)), random.uniform(40, 90, 3)


def slopes(best, count=3):
    return [(best(STEP * np.eye(count)[row]) - best(0)) / STEP for row in range(count)]


def raised(result):
    return [row.gain_if_raised for row in result.sensitivity]


@pytest.mark.parametrize("seed", range(8))
def test_a_sweep_prices_the_objective_at_its_level(seed):
    c, a, b = made_up(seed)
    result = solve(Model(c, "max", a, "<=", b, tolerance=[8, 0, 5]), method="sweep", level=0.25)
    expected = slopes(lambda move: -linprog(-c, a, b + 0.75 * np.array([8, 0, 5]) + move).fun)
    assert raised(result) == pytest.approx(expected, abs=1e-5)
    assert list(result.prices.values()) == pytest.approx([x for x in expected if x > 1e-6])


@pytest.mark.parametrize("goal", [None, 1])
@pytest.mark.parametrize("method", ["max-min", "weighted"])
@pytest.mark.parametrize("seed", range(4))
def test_with_nothing_to_trade_off_the_objective_is_priced(seed, method, goal):
    c, a, b = made_up(seed)
    vague = [[f"{x} ± 10%" for x in row] for row in a]
    result = solve(Model(c, "max", vague, "<=", b, goal=goal), method=method)
    expected = slopes(lambda move: -linprog(-c, 1.1 * a, b + move).fun)
    assert raised(result) == pytest.approx(expected, abs=1e-5)
    assert (result.alpha, result.prices) == (1, {})
    assert "in the objective's own units" in result.sensitivity_note


@pytest.mark.parametrize("seed", [1, 2, 4, 7, 8])
def test_jimenez_prices_the_expected_value_at_the_chosen_degree(seed):
    data = Fuzzy(seed)
    result = solve(data.model(), method="jimenez", alpha_min=0.5, alpha_max=0.5)
    c, a, b = (each.mean(axis=-1) for each in (data.c, data.a, data.b))
    expected = slopes(lambda move: data.sign * c @ data.best(c, a, b + move))
    assert raised(result) == pytest.approx(expected, abs=1e-4)
    assert (result.prices, "expected value" in result.sensitivity_note) == ({}, True)


def test_the_first_priority_that_falls_short_is_priced():
    # The first goal takes 4 of the 10, and each further unit is a tenth of the second's span.
    goals = {"goal": [4, 12], "goal_tolerance": [4, 10], "goal_priority": [1, 2]}
    result = solve(Model(np.eye(2), "max", [[1, 1]], "<=", 10, **goals))
    (row,) = result.sensitivity
    assert (row.gain_if_raised, row.allowable_increase) == pytest.approx((0.1, 6))
    assert (result.prices, "not met in full" in result.sensitivity_note) == ({}, True)
    short = solve(Model(np.eye(2), "max", [[1, 1]], "<=", 3, **goals | {"goal": [4, 10]}))
    assert short.prices == pytest.approx({"c1": 0.25})


def test_under_yu_li_a_row_binds_at_its_core():
    limits = ["(22, 25, 27)", "(22, 26, 27)"]
    model = Model([9], "max", [[25], [25]], "<=", limits, type="binary")
    assert [row.binding for row in solve(model, method="yu-li").constraints] == [True, False]
