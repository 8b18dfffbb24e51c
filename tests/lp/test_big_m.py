"""Made-up models with big-M rows, against an enumeration that never sees an M."""

import itertools

import numpy as np
import pytest
from scipy.optimize import linprog

from xlfuzzy import Model, solve
from xlfuzzy.lp import big_m

BIG = [1e3, 1e6, 1e9, 1e12]


def fixed_charge(seed, kind):
    """Costs to minimise, and rows matrix·x <= limits. Each amount has a switch with a charge."""
    random, n = np.random.default_rng(seed), 4
    scale = random.choice([0.01, 1, 1e3]) if seed else 1
    costs, charges = random.uniform(1, 9, n) / scale, random.uniform(20, 300, n)
    matrix, limits = random.uniform(0.2, 3, (2, n)), random.uniform(20, 90, 2) * scale
    # Only the costs keep a demand from being overshot without end.
    sign = 1 if kind == "capacity" else -1
    return -sign * costs, charges, sign * matrix, sign * limits


def with_switches(costs, charges, matrix, limits, big, **more):
    n = len(costs)
    rows = np.block([[matrix, 0 * matrix], [np.eye(n), -big * np.eye(n)]])
    types = ["continuous"] * n + ["binary"] * n
    return Model([*costs, *charges], "min", rows, "<=", [*limits, *[0] * n], type=types, **more)


def over_choices(count, solve_for):
    return min(solve_for(np.array(on)) for on in itertools.product((0, 1), repeat=count))


def cheapest(costs, charges, matrix, limits, big):
    def cost(on):
        found = linprog(costs, matrix, limits, bounds=[(0, big * each) for each in on])
        return found.fun + charges @ on if found.status == 0 else np.inf

    return over_choices(len(costs), cost)


@pytest.mark.parametrize("big", BIG)
@pytest.mark.parametrize("kind", ["capacity", "demand"])
@pytest.mark.parametrize("seed", range(6))
def test_fixed_charges(seed, kind, big):
    data = fixed_charge(seed, kind)
    result, expected = solve(with_switches(*data, big)), cheapest(*data, big)
    if expected == np.inf:
        assert (result.status, result.warnings) == ("infeasible", ())
    else:
        assert (result.status, result.score) == ("optimal", pytest.approx(expected, abs=1e-6))


@pytest.mark.parametrize("big", BIG[1:])
@pytest.mark.parametrize("kind", ["capacity", "demand"])
@pytest.mark.parametrize("seed", range(4))
def test_end_points_and_alpha(seed, kind, big):
    costs, charges, matrix, limits = data = fixed_charge(seed, kind)
    room = 0.2 * np.abs(limits)
    best, worst = (cheapest(costs, charges, matrix, each, big) for each in (limits + room, limits))

    def lost(on):
        rows = np.block([[matrix, room[:, None]], [costs, worst - best]])
        bounds = [*((0, big * each) for each in on), (0, 1)]
        found = linprog(
            [0, 0, 0, 0, -1], rows, [*limits + room, worst - charges @ on], bounds=bounds
        )
        return found.fun if found.status == 0 else 0

    result = solve(with_switches(*data, big, tolerance=[*room, 0, 0, 0, 0]))
    goal = result.objectives[0]
    assert (result.status, [goal.best, goal.worst]) == ("optimal", pytest.approx([best, worst]))
    assert result.alpha == pytest.approx(-over_choices(4, lost), abs=1e-6)


def one_machine(times, big):
    """Either job of a pair goes first."""
    n, pairs = len(times), list(itertools.combinations(range(len(times)), 2))
    rows, limits = np.zeros((2 * len(pairs), n + len(pairs))), []
    for place, (i, j) in enumerate(pairs):
        rows[2 * place, [i, j, n + place]] = 1, -1, big
        rows[2 * place + 1, [i, j, n + place]] = -1, 1, -big
        limits += [big - times[i], -times[j]]
    return rows, limits, ["continuous"] * n + ["binary"] * len(pairs)


@pytest.mark.parametrize("big", BIG)
@pytest.mark.parametrize("weights", [[4, 1, 3, 2], [4, 1, 3, 0]])
def test_either_or_rows(weights, big):
    # A job with no weight can start at any time, so no cost limits it.
    times = np.array([3, 5.5, 2, 4])
    rows, limits, types = one_machine(times, big)
    result = solve(Model([*weights, *[0] * 6], "min", rows, "<=", limits, type=types))
    orders = map(list, itertools.permutations(range(4)))
    least = min((np.cumsum(times[o]) - times[o]) @ np.array(weights)[o] for o in orders)
    assert (result.status, result.score) == ("optimal", pytest.approx(least))


@pytest.mark.parametrize("big", BIG)
def test_an_m_that_is_really_reached(big):
    model = Model([1, -100], "max", [[1, -big]], "<=", 0, type=["continuous", "binary"])
    assert list(solve(model).variables.values()) == [big, 1]


@pytest.mark.parametrize("big", BIG)
def test_whole_amounts_and_whole_lots(big):
    # 50 units cost 200 + 500 from the first depot, and 300 + 100 from the second.
    rows = [[1, 1, 0, 0], [1, 0, -big, 0], [0, 1, 0, -big]]
    model = Model([4, 6, 500, 100], "min", rows, [">=", "<=", "<="], [50, 0, 0], type="integer")
    assert list(solve(model).variables.values()) == [0, 50, 0, 1]


def test_another_solver(other_solver):
    data = fixed_charge(1, "demand")
    result = solve(with_switches(*data, 1e12), solver=other_solver)
    assert (result.status, result.score) == ("optimal", pytest.approx(cheapest(*data, 1e12)))


def test_what_is_not_proved_is_not_optimal_and_names_its_rows(monkeypatch):
    # Two amounts feed a third, which must reach 50. None has a cost or a maximum.
    rows = [[1, 1, -1, 0, 0], [0, 0, 1, 0, 0], [1, 0, 0, -1e12, 0], [0, 1, 0, 0, -1e12]]
    types, signs = ["continuous"] * 3 + ["binary"] * 2, ["=", ">=", "<=", "<="]
    model = Model([0, 0, 0, 5, 3], "min", rows, signs, [0, 50, 0, 0], type=types)
    assert (solve(model).status, solve(model).score) == ("optimal", 3)
    monkeypatch.setattr(big_m, "_MOST_BRANCHES", 1)
    result = solve(model)
    assert (result.status, '"c3" and "c4"' in result.warnings[0]) == ("feasible", True)


def test_large_weights_that_switch_nothing_are_left_alone():
    # Of projects that cost 6, 5 and 4 million, the last two fit in 9 million, with 10 to spare.
    model = Model(
        [7e5, 5e5, 4e5, 1],
        "max",
        [[6e6, 5e6, 4e6, 1]],
        "<=",
        9e6 + 10,
        type=["binary"] * 3 + ["continuous"],
        max=[None, None, None, 20],
    )
    assert list(solve(model).variables.values()) == [0, 1, 1, 10]
