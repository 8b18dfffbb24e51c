"""Seeded made-up models with trapezoids throughout, against the textbook programs in SciPy."""

import itertools

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import linprog

from xlfuzzy import FuzzyNumber, InputError, Model, solve

SEEDS = range(25)
TOP = 20


def trapezoids(random, low, high, shape, spread=1.0):
    steps = random.integers(0, 3, (*shape, 3)) * spread / 2
    starts = random.integers(low, high, (*shape, 1))
    return np.concatenate([starts, starts + steps.cumsum(axis=-1)], axis=-1)


def numbers(corners):
    return FuzzyNumber(*corners) if corners.ndim == 1 else [numbers(each) for each in corners]


def made_up(seed, spread=1.0):
    random = np.random.default_rng(seed)
    c, a = trapezoids(random, 1, 9, (3,), spread), trapezoids(random, 1, 6, (3, 3), spread)
    b = trapezoids(random, 30, 50, (3,), 4 * spread) * np.array([[1], [1], [0.1]])
    sense = ["max", "min"][seed % 2]
    model = Model([numbers(c)], sense, numbers(a), ["<=", "<=", ">="], numbers(b), max=TOP)
    return model, c * (1 if sense == "max" else -1), a, b


def highest(gain, rows, limits, bounds=(0, TOP)):
    found = linprog(-np.asarray(gain), rows, limits, bounds=bounds)
    assert found.status == 0
    return -found.fun


def centroid(corners):
    def mu(x):
        return np.interp(x, corners + np.array([-1e-9, 0, 0, 1e-9]), [0, 1, 1, 0])

    if corners[0] == corners[3]:
        return corners[0]
    ends = corners[0], corners[3]
    return quad(lambda x: x * mu(x), *ends, points=corners)[0] / quad(mu, *ends, points=corners)[0]


def average(corners, optimism=0.3, exponent=2):
    """Campos and González's integral over the α-cuts."""
    a, b, c, d = corners

    def cut(alpha):
        return optimism * (d - alpha * (d - c)) + (1 - optimism) * (a + alpha * (b - a))

    return quad(lambda alpha: exponent * alpha ** (exponent - 1) * cut(alpha), 0, 1)[0]


RANKINGS = {
    "most-likely": lambda n: (n[1] + n[2]) / 2,
    "centroid": centroid,
    "yager": np.mean,
    "adamo": lambda n: n[3] - 0.7 * (n[3] - n[2]),
    "average": average,
}
SIGNS = np.array([1, 1, -1])


def plan_of(result):
    return np.array(list(result.variables.values()))


@pytest.mark.parametrize("ranking", RANKINGS)
@pytest.mark.parametrize("seed", range(0, 16, 2))
def test_a_ranking_gives_the_optimum_of_the_ranked_program(seed, ranking):
    model, *fuzzy = made_up(seed)
    c, a, b = (np.apply_along_axis(RANKINGS[ranking], -1, each) for each in fuzzy)
    result = solve(model, coefficients=ranking, level=0.7, optimism=0.3, exponent=2)
    assert c @ plan_of(result) == pytest.approx(highest(c, SIGNS[:, None] * a, SIGNS * b))


@pytest.mark.parametrize("seed", SEEDS)
def test_expected_is_jimenezs_program(seed):
    (model, c, a, b), h = made_up(seed), [0.2, 0.5, 0.9][seed % 3]
    (a1, a2), (b1, b2) = ((each[..., :2].mean(-1), each[..., 2:].mean(-1)) for each in (a, b))
    rows = [*((1 - h) * a1 + h * a2)[:2], -((1 - h) * a2 + h * a1)[2]]
    limits = [*(h * b1 + (1 - h) * b2)[:2], -(h * b2 + (1 - h) * b1)[2]]
    plan = plan_of(solve(model, coefficients="expected", level=h))
    assert c.mean(-1) @ plan == pytest.approx(highest(c.mean(-1), rows, limits))


@pytest.mark.parametrize("seed", SEEDS)
def test_three_point_is_the_max_min_of_the_corners(seed):
    model, c, a, b = made_up(seed)
    rows = np.concatenate([SIGNS[:, None] * a[..., corner] for corner in range(4)])
    limits = np.concatenate([SIGNS * b[:, corner] for corner in range(4)])
    ends = [(highest(gain, rows, limits), -highest(-gain, rows, limits)) for gain in c.T]
    goals = [[*-gain, best - worst] for gain, (best, worst) in zip(c.T, ends, strict=True)]
    table = [*([*row, 0] for row in rows), *goals]
    alpha = highest(
        [0, 0, 0, 1], table, [*limits, *(-worst for _, worst in ends)], [(0, TOP)] * 3 + [(0, 1)]
    )
    result = solve(model, coefficients="three-point", bounds="range")
    assert result.alpha == pytest.approx(alpha)
    assert result.objectives[0].fuzzy_value == pytest.approx(np.abs(c.T @ plan_of(result)))


@pytest.mark.parametrize("rule", ["auto", "three-point", "expected", *RANKINGS])
@pytest.mark.parametrize("seed", range(6))
def test_zero_spreads_give_the_crisp_optimum(seed, rule):
    model, c, a, b = made_up(seed, spread=0)
    result = solve(model, coefficients=rule, method="max-min")
    expected = highest(c[:, 0], SIGNS[:, None] * a[..., 0], SIGNS * b[:, 0])
    assert (result.alpha, abs(result.objectives[0].value)) == pytest.approx((1, abs(expected)))


@pytest.mark.parametrize("cost", [3, "3 ± 0.01", "(2.9, 2.95, 3, 3.2)"])
@pytest.mark.parametrize("top", [1000, None])
def test_one_fuzzy_objective_is_werners_method_whatever_the_idle_bounds(cost, top):
    result = solve(Model([cost, 4], "min", [[1, 1]], ">=", 100, tolerance=20, max=top))
    assert (result.alpha, *plan_of(result)) == pytest.approx((0.5, 90, 0))
    assert result.warnings == ()


def test_a_fuzzy_number_on_a_variable_of_either_sign_is_refused():
    with pytest.raises(InputError, match="positive or negative"):
        solve(Model([1], "max", [["(1, 2, 3)"]], "<=", 6, min=-5))


def test_a_fuzzy_equality_suggests_expected():
    model = Model([1], "max", [["(1, 2, 3)"]], "=", 6)
    assert (solve(model).status, "expected" in solve(model).warnings[0]) == ("infeasible", True)
    # At h/2 = 1/4 the coefficient lies between 1.75 and 2.25.
    assert solve(model, coefficients="expected").variables["x1"] == pytest.approx(6 / 1.75)


@pytest.mark.parametrize("seed", range(60))
def test_yu_li_against_enumeration(seed):
    random, sign = np.random.default_rng(seed), [1, -1][seed % 2]
    c, a = trapezoids(random, 2, 20, (5,)), trapezoids(random, 1, 7, (2, 5))
    b, sides = trapezoids(random, 6, 14, (2,), 3), [1, -1 if seed % 3 == 0 else sign]
    floor, penalties = [0, 0.5][seed % 5 == 0], random.uniform(0.2, 3, 2)
    scores = {}
    for x in map(np.array, itertools.product([0, 1], repeat=5)):
        score = sign * c[:, 2 if sign > 0 else 1] @ x
        for row, limit, side in zip(a, b, sides, strict=True):
            core, edge = (1, 0) if side > 0 else (2, 3)
            over = side * (row[:, core] @ x - limit[3 - core])
            rooms = np.abs([limit[3 - edge] - limit[3 - core], (row[:, core] - row[:, edge]) @ x])
            for place in np.argsort(penalties):
                moved = np.clip(over, 0, rooms[place] * (1 - floor))
                score, over = score - penalties[place] * moved, over - moved
            score = score if over < 1e-9 else -np.inf
        scores[tuple(x)] = score
    relation = [{1: "<=", -1: ">="}[side] for side in sides]
    model = Model(
        [numbers(c)], "max" if sign > 0 else "min", numbers(a), relation, numbers(b), type="binary"
    )
    costs = dict(zip(("rhs_penalty", "coefficient_penalty"), penalties, strict=True))
    result, best = solve(model, method="yu-li", alpha_min=floor, **costs), max(scores.values())
    if best == -np.inf:
        assert result.status == "infeasible"
        return
    assert [sign * result.score, scores[tuple(plan_of(result))]] == pytest.approx([best] * 2)
    for each in result.numbers:
        assert FuzzyNumber(*each.number).membership(each.value) == pytest.approx(
            each.membership, abs=1e-6
        )
    assert result.alpha == pytest.approx(min(each.membership for each in result.numbers))
