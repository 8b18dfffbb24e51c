"""Models under `confidence` whose answers follow by hand, or from SciPy's distributions."""

import itertools

import numpy as np
import pytest
from scipy import optimize, stats

from xlfuzzy import FuzzyNumber, InputError, Model, solve

DEMANDS, COSTS = np.array([100.0, 80.0, 50.0]), np.array([5.0, 6.0, 8.0])
LAWS = stats.triang(0.5, 0.9 * DEMANDS, 0.2 * DEMANDS)


def shops(**more):
    return Model([COSTS], "min", np.eye(3), ">=", [f"{each} ± 10%" for each in DEMANDS], **more)


def least_cost(confidence):
    found = optimize.minimize(
        lambda x: COSTS @ x,
        1.08 * DEMANDS,
        constraints={"type": "ineq", "fun": lambda x: LAWS.logcdf(x).sum() - np.log(confidence)},
    )
    return found.fun


def plan_of(result):
    return np.array(list(result.variables.values()))


@pytest.mark.parametrize("confidence", [0.5, 0.9, 0.999])
def test_the_risk_goes_where_safety_costs_most(confidence):
    result = solve(shops(), confidence=confidence)
    assert result.status == "feasible"
    assert not result.warnings
    assert LAWS.cdf(plan_of(result)).prod() == pytest.approx(confidence, abs=1e-3)
    assert result.objectives[0].value == pytest.approx(least_cost(confidence), rel=2e-4)


@pytest.mark.parametrize(
    "method",
    [
        "max-min",
        "augmented",
        "weighted",
        "weighted-max-min",
        "torabi-hassini",
        "priorities",
        "sweep",
    ],
)
def test_each_method_holds_at_the_satisfactions_that_it_reports(method):
    model = shops(tolerance=[6, 6, 0], goal=1400, goal_tolerance=150, priority=[1, 2, None])
    result = solve(model, confidence=0.9, method=method, levels=2)
    bent = np.array([(1 - each.satisfaction) * 6 for each in result.constraints])
    assert LAWS.cdf(plan_of(result) + bent).prod() == pytest.approx(0.9, abs=2e-3)


def test_computed_end_points_are_taken_among_the_plans_that_hold():
    result = solve(shops(tolerance=4), confidence=0.9)
    goal, firm = result.objectives[0], least_cost(0.9)
    assert (goal.best, goal.worst) == pytest.approx((firm - 4 * COSTS.sum(), firm), rel=2e-4)
    assert result.alpha == pytest.approx(0.5, abs=2e-3)


def test_a_tolerance_that_gains_nothing_is_not_used():
    model = Model([1], "min", [[1], [1]], [">=", "<="], ["100 ± 10", 500], tolerance=[0, 50])
    assert solve(model, confidence=0.9).alpha == 1


def test_each_level_of_a_sweep_has_the_confidence():
    result = solve(shops(tolerance=4), confidence=0.9, method="sweep", levels=3)
    expected = least_cost(0.9) - 4 * COSTS.sum() * np.array([1, 0.5, 0])
    assert [point.objectives[0] for point in result.sweep] == pytest.approx(expected, rel=2e-4)
    assert {point.status for point in result.sweep} == {"feasible"}


def test_a_limit_is_priced_with_the_confidence_held():
    result = solve(shops(), confidence=0.9)
    assert [each.gain_if_lowered for each in result.sensitivity] == pytest.approx(COSTS)


def test_whole_numbers_agree_with_enumeration():
    plans = np.array(list(itertools.product(range(100, 111), range(80, 89), range(50, 56))))
    best = (plans @ COSTS)[LAWS.cdf(plans).prod(axis=1) >= 0.9].min()
    assert solve(shops(type="integer"), confidence=0.9).objectives[0].value == best


def test_a_whole_number_that_just_reaches_the_confidence_is_taken():
    model = Model([1], "min", [[1]], ">=", "[0, 10]", type="integer")
    assert solve(model, confidence=0.9).variables == {"x1": 9}


def test_a_plain_limit_still_holds_to_the_cent():
    prices, hours = [5_000_000.01, 5_000_000.00, 4_000_000.00], ["3 ± 1", "3 ± 1", "3 ± 1"]
    model = Model([10, 9, 5], "max", [prices, hours], "<=", [10_000_000, 7.5], type="binary")
    assert plan_of(solve(model, confidence=0.9)).tolist() == [1, 0, 1]


def test_a_hard_goal_counts_as_a_limit():
    """Only the first pays more on average. At 87.5% its unit gives 4, and the plain one 4.5."""
    model = Model(["5 ± 2", 4.5], "max", [[1, 1]], "<=", 100, goal=430)
    assert plan_of(solve(model, confidence=0.875)) == pytest.approx([40, 60], abs=0.05)


def test_an_objective_is_judged_by_its_mean():
    result = solve(Model(["(1, 5, 6)", 4.5], "max", [[1, 1]], "<=", 100), confidence=0.9)
    assert (result.status, plan_of(result).tolist()) == ("optimal", [0, 100])


def test_a_cautious_objective_is_the_mean_of_its_worst_draws():
    """The lowest fifth of [0, 10] has the mean 1."""
    model = Model(["[0, 10]"], "max", [[1]], "<=", 100)
    result = solve(model, confidence=0.8, objective_coefficients="cautious")
    assert result.objectives[0].best == pytest.approx(100, rel=1e-3)


def test_a_vague_tolerance_is_a_risk():
    """At the level 0.5, x ≤ 100 + t/2, and t is at least 12 in 90% of draws."""
    model = Model([1], "max", [[1]], "<=", 100, tolerance="[10, 30]")
    result = solve(model, confidence=0.9, method="sweep", levels=2)
    assert result.variables["x1"] == pytest.approx(106, abs=0.02)


def test_a_soft_equality_holds_on_both_sides():
    """A triangle of ± 10 is within 10·(1 − √0.1) of its peak 9 times in 10."""
    result = solve(Model(None, None, [[1]], "=", "100 ± 10", tolerance=20), confidence=0.9)
    assert result.alpha == pytest.approx(1 - (1 - 0.1**0.5) / 2, abs=2e-3)


def test_a_median_below_the_mean_is_reached():
    result = solve(Model([1], "min", [[1]], ">=", "(0, 1, 100)", max=31), confidence=0.5)
    assert result.variables["x1"] == pytest.approx(100 - (50 * 99) ** 0.5, abs=0.02)


def test_only_the_risk_may_bound_the_plan():
    result = solve(Model([1], "max", [["0 ± 1"]], "<=", 10), confidence=0.9)
    assert result.variables["x1"] == pytest.approx(10 / (1 - 0.2**0.5), rel=1e-3)
    seldom = FuzzyNumber(-1, -0.5, -0.5, 0.1)
    assert solve(Model([1], "max", [[seldom]], "<=", 10), confidence=0.9).status == "unbounded"


def test_the_plan_is_empty_where_any_amount_is_too_risky():
    row = [FuzzyNumber(-1, 0.5, 0.5, 1), FuzzyNumber(-2, -1, -1, 1)]
    result = solve(Model([1, 1], "max", [row, [1, 1]], "<=", [0, 100]), confidence=0.95)
    assert plan_of(result).tolist() == [0, 0]


def test_a_plan_holds_where_thousands_of_vague_coefficients_are_unused():
    jobs, machines = 20, 160
    hours = np.random.default_rng(0).uniform(5, 20, jobs)
    loads, limit = np.kron(np.eye(machines), hours), 0.8 * hours.sum() / machines
    matrix = np.vstack([loads, np.tile(np.eye(jobs), machines)])
    spread = np.vstack([0.3 * loads, np.zeros((jobs, jobs * machines))])
    model = Model(
        [np.tile(hours, machines)],
        "max",
        matrix,
        "<=",
        [limit] * machines + [1] * jobs,
        matrix_low=matrix - spread,
        matrix_high=matrix + spread,
    )
    result = solve(model, confidence=0.9, trials=0)
    plan = plan_of(result).reshape(machines, jobs) * hours
    draws = np.random.default_rng(1).triangular(0.7, 1, 1.3, (3000, machines, jobs))
    assert ((draws * plan).sum(axis=2) <= limit).all(axis=1).mean() > 0.88
    assert plan.sum() > machines * limit / 1.3
    assert any("a better plan may exist" in each for each in result.warnings)


def test_an_exact_equality_with_vague_numbers_is_refused_by_name():
    model = Model([1], "min", [[1]], "=", "100 ± 10", constraint_names=["Orders"])
    with pytest.raises(InputError, match=r'"Orders" exactly.*give it a tolerance'):
        solve(model, confidence=0.9)


@pytest.mark.parametrize("method", ["yu-li", "jimenez", "cuts", "bands"])
def test_a_method_that_cannot_take_a_confidence_says_so(method):
    two = method == "bands"
    model = Model([[1]] * (1 + two), "min", [[1]], ">=", "100 ± 10")
    with pytest.raises(InputError, match="cannot take confidence"):
        solve(model, confidence=0.9, method=method)
