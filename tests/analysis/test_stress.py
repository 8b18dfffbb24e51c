"""The stress test, against closed forms and SciPy's distributions."""

import tracemalloc

import numpy as np
import pytest
from scipy import stats

from tests.support.models import SHOP
from xlfuzzy import Model, compare, solve
from xlfuzzy.analysis.stress import stress_test
from xlfuzzy.fuzzy.expression import DataExpression
from xlfuzzy.fuzzy.sampling import draw
from xlfuzzy.model.forms import LinearForm
from xlfuzzy.model.linked import LinkedForms
from xlfuzzy.model.settings import Settings
from xlfuzzy.solving import SolveJob


def stress(model, *plan, trials=1000):
    return stress_test(model, np.array(plan, dtype=float), trials)


@pytest.mark.parametrize("stratified", [True, False])
@pytest.mark.parametrize(
    "corners", [(1, 2, 2, 5), (-3, -1, 2, 2.5), (4, 4, 9, 9), (0, 0, 0, 1), (1e9, 2e9, 2e9, 2e9)]
)
def test_the_membership_is_the_density(corners, stratified):
    a, b, c, d = corners
    law = stats.trapezoid((b - a) / (d - a), (c - a) / (d - a), a, d - a)
    random = np.random.default_rng(1)
    values = draw(np.array([corners] * 2, dtype=float), random, 20_000, stratified=stratified)
    assert stats.kstest(values[:, 0], law.cdf).statistic < (1e-4 if stratified else 0.015)
    assert abs(np.corrcoef(values.T)[0, 1]) < 0.03


@pytest.mark.parametrize(
    ("relation", "amount", "tolerance", "holds", "overrun"),
    [
        ("<=", 105, None, 0.125, (5 + 5 / 24) / 0.875),
        (">=", 105, None, 0.875, 5 / 3),
        ("<=", 105, 10, 0.875, 5 / 3),
        ("=", 100, 5, 0.75, 5 / 3),
        ("<=", 90, None, 1, 0),
    ],
)
def test_a_triangular_limit(relation, amount, tolerance, holds, overrun):
    model = Model(
        [1], "max", [[1], [1]], [relation, "<="], ["100 ± 10", 200], tolerance=[tolerance, 0]
    )
    found = stress(model, amount)
    assert [found.holds, *(row.holds for row in found.constraints)] == [holds, holds, 1]
    assert found.constraints[0].mean_overrun == pytest.approx(overrun, abs=0.02)


def test_rows_break_independently_and_sums_are_convolved():
    # Two uniform numbers add up to a triangle, which is under 0.5 with a chance of 1/8.
    matrix = [["[0, 1]", "[-1, 0]"], [1, 0]]
    model = Model(["[0, 1]", "[-1, 0]"], "min", matrix, "<=", [0.5, "[0, 4]"], objective_constant=7)
    found = stress(model, 1, -1, trials=50_000)
    shares = [found.holds, *(row.holds for row in found.constraints)]
    assert shares == pytest.approx([3 / 32, 1 / 8, 3 / 4], abs=0.004)
    (value,) = found.objectives
    assert (value.p5, value.p50, value.p95) == pytest.approx(
        (7 + 0.1**0.5, 8, 9 - 0.1**0.5), abs=0.01
    )


def test_a_fuzzy_tolerance_is_drawn_too():
    assert stress(Model([1], "max", [[1]], "<=", 10, tolerance="[0, 4]"), 11).holds == 0.75


def test_an_exact_equality_is_told_apart():
    model = Model([1], "max", [[1], [1]], ["=", "<="], ["[8, 12]", "[9, 13]"])
    found = stress(model, 10)
    assert (found.holds, found.equalities, found.others_hold) == (0, ("c1",), 0.75)
    assert found.constraints[0].mean_overrun == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(
    ("relation", "amount", "holds", "as_stated", "miss"),
    [("<=", 105, 0.875, 0.125, (5 + 5 / 24) / 0.875), (">=", 100, 1, 0.5, 10 / 3)],
)
def test_the_share_as_stated_allows_no_tolerance(relation, amount, holds, as_stated, miss):
    found = stress(Model([1], "max", [[1]], relation, "100 ± 10", tolerance=10), amount)
    (row,) = found.constraints
    assert (found.holds, found.holds_as_stated) == (holds, as_stated)
    assert (row.holds, row.holds_as_stated) == (holds, as_stated)
    assert row.mean_overrun_as_stated == pytest.approx(miss, abs=0.02)


@pytest.mark.parametrize(("amount", "as_stated", "miss"), [(10 + 1e-9, 1, 0), (11, 0, 1)])
def test_a_plain_limit_that_is_bent_never_holds_as_stated(amount, as_stated, miss):
    found = stress(Model(["[1, 2]"], "max", [[1]], "<=", 10, tolerance=2), amount)
    assert (found.holds, found.holds_as_stated) == (1, as_stated)
    assert found.constraints[0].mean_overrun_as_stated == miss


def test_a_soft_equality_keeps_its_tolerance_among_the_others():
    model = Model([1], "max", [[1], [1]], ["=", "<="], ["[8, 12]", "[9, 13]"], tolerance=1)
    found = stress(model, 10, trials=20_000)
    assert (found.holds_as_stated, found.equalities, found.soft_equalities) == (0, (), ("c1",))
    assert (found.holds, found.others_hold_as_stated) == pytest.approx((0.5, 0.375), abs=0.01)


@pytest.mark.parametrize(("sense", "goal"), [("max", 97), ("min", 107)])
@pytest.mark.parametrize(("tolerance", "overall", "own"), [(None, 0.875, 0.875), (3, 1, 0.98)])
def test_only_a_hard_goal_counts_as_a_limit(sense, goal, tolerance, overall, own):
    # The objective is 102 ± 10, and is 5 the wrong way in 5²/200 of trials, and 8 in 2²/200.
    typed = {"goal": goal, "goal_tolerance": tolerance, "objective_constant": 2}
    found = stress(Model(["10 ± 1"], sense, max=10, **typed), 10)
    (aim,) = found.goals
    assert (found.holds, found.holds_as_stated, found.others_hold) == (overall,) * 3
    assert (aim.hard, aim.holds, aim.holds_as_stated) == (not tolerance, own, 0.875)


def test_a_big_m_does_not_hide_a_spread():
    limit = f"({1e9 + 90}, {1e9 + 100}, {1e9 + 110})"
    model = Model([1, 0], "max", [[1, 1e9]], "<=", limit, type=["continuous", "binary"])
    assert stress(model, 105, 1).holds == 0.125


@pytest.mark.parametrize("seed", range(4))
def test_every_share_agrees_with_numpys_own_draws(seed):
    random, count = np.random.default_rng(seed), 40_000
    plan, likely = random.uniform(1, 9, 3), random.uniform(1, 9, (5, 3))
    # Two objectives with goals, of which the first is hard, and then three constraints.
    sign, room = np.array([-1, 1, 1, -1, 1]), np.array([0, 4, 3, 5, 0])
    limits = likely @ plan * (1 + sign * random.uniform(0, 0.15, 5))
    low, high = 0.8 * likely, 1.3 * likely
    model = Model(
        *(likely[:2], ["max", "min"], likely[2:], ["<=", ">=", "<="], limits[2:]),
        **{"goal": limits[:2], "goal_tolerance": room[:2], "tolerance": room[2:]},
        **{"objectives_low": low[:2], "objectives_high": high[:2]},
        **{"matrix_low": low[2:], "matrix_high": high[2:]},
    )
    found = stress(model, *plan, trials=count)
    over = sign * (random.triangular(low, likely, high, (count, 5, 3)) @ plan - limits)
    for key, held in (("holds", over <= room), ("holds_as_stated", over <= 0)):
        shares = [getattr(each, key) for each in (*found.goals, *found.constraints, found)]
        together = held[:, [0, 2, 3, 4]].all(axis=1).mean()
        assert shares == pytest.approx([*held.mean(axis=0), together], abs=0.012)


def test_many_numbers_in_bounded_memory():
    # Each row adds 60 uniform numbers, so it is all but normal, with a variance of 5.
    ones = np.ones((3000, 60))
    spread = {"matrix_low": 0 * ones, "matrix_core_end": ones}
    model = Model(ones[0], "max", 0 * ones, "<=", 30 + 5**0.5, **spread)
    tracemalloc.start()
    found = stress(model, *ones[0], trials=400)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert np.mean([row.holds for row in found.constraints]) == pytest.approx(0.8413, abs=0.002)
    assert peak < 400 * ones.nbytes / 6


def test_one_datum_moves_all_that_it_feeds_together():
    rate, twice = DataExpression(0.0, {0: 1.0}), DataExpression(0.0, {0: 2.0})
    use, limit = [LinearForm(0.0, {0: rate})], [LinearForm(twice, {})]
    forms = LinkedForms(1, {"rate": (1, 1, 3, 3)}, use, use, limit)
    together = Model(sense="max", relation="<=", rhs=[None], _linked=forms)
    model = Model(["[1, 3]"], "max", [["[1, 3]"]], "<=", "[2, 6]")
    assert stress(model, 2).holds == pytest.approx(0.5, abs=0.03)
    assert stress(together, 2).holds == 1


def test_a_row_whose_only_vague_number_is_its_left_constant_is_drawn():
    # x + set-up ≤ 10, with a set-up time from 1 to 5.
    use = [LinearForm(DataExpression(0.0, {0: 1.0}), {0: 1.0})]
    forms = LinkedForms(1, {"set-up": (1, 1, 5, 5)}, use, use, [LinearForm(0.0, {})])
    model = Model(sense="max", relation="<=", rhs=[10], tolerance=1, _linked=forms)
    found = stress(model, 8)
    assert (found.holds, found.holds_as_stated) == (0.5, 0.25)


def test_where_it_applies(solved):
    vague = Model([1], "max", [[1]], "<=", "(90, 100, 110)")
    assert solve(vague).to_dict()["stress"]["holds"] == 0.125
    assert solve(vague) == solve(vague)
    assert (solve(vague, trials=0).stress, solved(SHOP).stress) == (None, None)
    assert SolveJob(vague, Settings()).result(with_prices=False).stress is None
    # The plan trusts the cut, and the test does not: 102.5 holds in 0.75² / 2 of the trials.
    assert solve(vague, cut=0.5).stress.holds == pytest.approx(0.28125, abs=0.001)


def test_a_comparison_shows_what_caution_buys():
    results = compare(Model([1], "max", [[1]], "<=", "(90, 100, 110)"), coefficients="three-point")
    found = {each.method: (each.objectives[0].value, each.stress.holds) for each in results}
    assert (found["max-min"], found["crisp"]) == ((90, 1), (100, 0.5))


@pytest.mark.parametrize("trials", [1, 1000])
def test_a_model_with_bounds_and_no_constraints(trials):
    stress = solve(Model(["(0, 1, 2)"], "max", max=10), trials=trials).stress
    assert (stress.holds, stress.constraints) == (1, ())
    assert stress.objectives[0].p50 == pytest.approx(10, abs=10 / trials**0.5)
