"""lai-hwang, cut, fuzzy tolerances and objective_coefficients, against SciPy."""

import numpy as np
import pytest
from scipy.optimize import LinearConstraint

from tests.support.trapezoids import Fuzzy, highest, numbers, plan_of
from xlfuzzy import InputError, Model, solve


def cut(corners, alpha):
    a, b, c, d = np.moveaxis(corners, -1, 0)
    return np.stack([a + alpha * (b - a), b, c, d - alpha * (d - c)], axis=-1)


@pytest.mark.parametrize("seed", range(30))
def test_lai_hwang_is_the_max_min_of_a_peak_and_two_spreads(seed):
    data = Fuzzy(seed)
    result = solve(data.model(), coefficients="lai-hwang", level=0.3)
    a, b = (cut(each, 0.3) @ [1, 2, 2, 1] / 6 for each in (data.a, data.b))
    if data.best(np.zeros(3), a, b) is None:
        assert result.status == "infeasible"
        return
    low, peak, high = data.c[:, 0], data.c[:, 1:3].mean(-1), data.c[:, 3]
    rows = [LinearConstraint(np.c_[data.sides[:, None] * a, np.zeros(3)], ub=data.sides * b)]
    for goal in (peak, low - peak, high - peak):
        best, worst = (data.sign * goal @ data.best(way * goal, a, b) for way in (1, -1))
        line = np.append(data.sign * goal, worst - best) / data.money
        rows.append(LinearConstraint(line, worst / data.money - 1e-9))
    alpha = highest(np.eye(4)[3], rows, [data.top] * 3 + [1], [data.whole] * 3 + [0])[3]
    assert result.alpha == pytest.approx(alpha, abs=1e-6)
    shown = {"most likely": peak, "spread below": peak - low, "spread above": high - peak}
    for corner in result.corners:
        constant = data.constant * (corner.corner == "most likely")
        assert corner.value == pytest.approx(shown[corner.corner] @ plan_of(result) + constant)


def test_under_lai_hwang_a_typed_goal_is_for_the_most_likely_value():
    # The peak 2x is met to (2x − 10) / 10, and the spread below, x, to 1 − x / 10.
    model = Model(["(1, 2, 2)"], "max", [[1]], "<=", 10, goal=20, goal_tolerance=10)
    assert solve(model, coefficients="lai-hwang").variables["x1"] == pytest.approx(20 / 3)


def test_a_spread_with_no_end_is_not_blamed_on_the_cost():
    result = solve(Model(["(1, 2, 4)"], "min", [[1]], ">=", 10), coefficients="lai-hwang")
    assert (result.status, "widest spread below" in result.message) == ("unbounded", True)


@pytest.mark.parametrize("seed", range(20))
def test_a_sweep_with_fuzzy_tolerances_and_two_rankings(seed):
    data, tolerances = Fuzzy(seed), np.sort(np.random.default_rng(seed).uniform(0, 9, (3, 4)))
    settings = {"coefficients": "adamo", "objective_coefficients": "yager", "level": 0.25}
    model = data.model(tolerance=numbers(tolerances))
    result = solve(model, method="sweep", levels=3, cut=0.4, **settings)
    a, b, t = (cut(cut(each, 0.4), 0.25)[..., 3] for each in (data.a, data.b, tolerances))
    for point in result.sweep:
        plan = data.best(cut(data.c, 0.4).mean(-1), a, b + (1 - point.alpha) * data.sides * t)
        assert list(point.variables.values()) == pytest.approx(
            [] if plan is None else plan, abs=1e-6
        )
    assert len(result.sweep) == 3 or result.status == "infeasible"


@pytest.mark.parametrize("method", ["max-min", "jimenez", "cuts"])
@pytest.mark.parametrize("seed", range(4))
def test_a_cut_is_as_if_the_narrower_numbers_were_typed(seed, method):
    data = Fuzzy(seed)
    result = solve(data.model(), method=method, cut=0.6, levels=3)
    data.c, data.a, data.b = (cut(each, 0.6) for each in (data.c, data.a, data.b))
    twin = solve(data.model(), method=method, levels=3)
    assert (result.score, *plan_of(result)) == pytest.approx((twin.score, *plan_of(twin)), abs=1e-6)


@pytest.mark.parametrize(("rule", "amount"), [("auto", 11), ("most-likely", 10), ("yager", 10.75)])
def test_a_fuzzy_tolerance_is_ranked_as_the_rows_are(rule, amount, solved):
    ranges = {"objectives": [[1]], "sense": "max", "matrix": [[1]], "relation": "<=", "rhs": 10}
    result = solved(ranges | {"tolerance": "(0, 0, 3)"}, method="sweep", level=0, coefficients=rule)
    assert result.variables["x1"] == pytest.approx(amount)


def test_a_tolerance_with_a_negative_part_is_refused():
    with pytest.raises(InputError, match=r"tolerance\[0\]: no part"):
        Model([1], "max", [[1]], "<=", 10, tolerance="1 ± 2")
