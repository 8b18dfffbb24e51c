"""Made-up bills in millions: a cent counts. Expected values are enumerated in whole cents."""

import itertools

import numpy as np
import pytest

from xlfuzzy import Model, solve
from xlfuzzy.lp import near_misses
from xlfuzzy.lp.solvers.problem import SolverError

BILLS = [5234567.89, 3765432.10, 6420864.19, 2791357.02]
FIRST_TWO = 8999999.99


@pytest.fixture(params=["highs", "other"])
def solver(request, other_solver):
    return other_solver if request.param == "other" else "highs"


def bills(seed):
    """Amounts in cents, the most of each, every plan, a total near that of one plan, and gains."""
    random, top = np.random.default_rng(seed), 10 ** (8 + seed // 3 % 3)
    count, most = (4, 4) if seed % 3 == 2 else (8, 1)
    cents = random.integers(top // 10, top, count)
    if seed % 3 == 1:
        # Round amounts give many plans that miss by a cent or two.
        cents = random.integers(1, 6, count) * (top // 10) + random.integers(-2, 3, count)
    plans = np.array(list(itertools.product(range(most + 1), repeat=count)))
    total = int(plans[random.integers(1, len(plans))] @ cents + random.integers(-1, 2))
    return cents, most, plans, total, cents * 40 // top + random.integers(1, 4, count)


def meets(sums, relation, total, spare=0):
    return ((sums <= total) | (relation == ">=")) & ((sums + spare >= total) | (relation == "<="))


def check(result, plans, allowed, gains, sense):
    if not allowed.any():
        assert result.status == "infeasible"
        return
    assert result.status == "optimal"
    plan = np.array(list(result.variables.values())[: plans.shape[1]])
    assert (plans[allowed] == plan).all(axis=1).any()
    assert plan @ gains == getattr(np, sense)(plans[allowed] @ gains)


@pytest.mark.parametrize("relation", ["=", "<=", ">="])
@pytest.mark.parametrize("unit", [100, 1e8], ids=["cents", "millions"])
def test_whole_numbers_alone(relation, unit, solver):
    for seed in range(6 if unit == 100 else 2):
        cents, most, plans, total, gains = bills(seed)
        sense = "min" if relation == ">=" else "max"
        model = Model(
            gains, sense, [cents / unit], relation, total / unit, type="integer", max=most
        )
        allowed = meets(plans @ cents, relation, total)
        check(solve(model, solver=solver), plans, allowed, gains, sense)


def test_the_best_of_many_plans_within_cents_of_each_other():
    cents = np.array([4, 4, 2, 1, 4, 2, 3, 2, 4]) * 10**10 + [1, -1, 1, -1, -2, 2, 1, 2, 2]
    plans, total = np.array(list(itertools.product((0, 1), repeat=9))), 17 * 10**10 + 1
    gains = np.random.default_rng(0).integers(1, 50, 9)
    result = solve(Model(gains, "max", [cents / 100], "=", total / 100, type="binary"))
    check(result, plans, plans @ cents == total, gains, "max")


@pytest.mark.parametrize("seed", range(9))
def test_as_much_as_fits(seed):
    cents, most, plans, total, _ = bills(seed)
    model = Model(cents / 100, "max", [cents / 100], "<=", total / 100, type="integer", max=most)
    check(solve(model), plans, plans @ cents <= total, cents, "max")


@pytest.mark.parametrize("spare", [3, 123456789])
@pytest.mark.parametrize("through_a_subtotal", [False, True])
def test_whole_numbers_and_an_amount(spare, through_a_subtotal, solver):
    for seed in range(4):
        cents, most, plans, total, gains = bills(seed)
        count, total = len(cents), total + spare * (seed % 2)
        rows, limits = [[*cents / 100, 1, 0]], [total / 100]
        if through_a_subtotal:
            rows, limits = [[*cents / 100, 0, -1], [*0 * cents, 1, 1]], [0, total / 100]
        types, tops = ["integer"] * count + ["continuous"] * 2, [*[most] * count, spare / 100, None]
        model = Model([*gains, 0, 0], "max", rows, "=", limits, type=types, max=tops)
        result = solve(model, solver=solver)
        check(result, plans, meets(plans @ cents, "=", total, spare), gains, "max")
        if result.has_plan:
            assert result.constraints[-1].value == pytest.approx(total / 100, abs=1e-4, rel=0)


@pytest.mark.parametrize("seed", range(6))
def test_a_hard_goal(seed):
    cents, most, plans, total, gains = bills(seed)
    goals = {"goal": [None, total / 100], "type": "integer", "max": most}
    model = Model([gains, cents / 100], ["min", "max"], [1 + 0 * cents], "<=", 99, **goals)
    check(solve(model), plans, plans @ cents >= total, gains, "min")


@pytest.mark.parametrize("share", [1e-3, 0.9])
def test_a_soft_limit_is_met_in_full_only_by_an_exact_plan(share):
    for seed in range(6):
        cents, most, plans, total, gains = bills(seed)
        soft = {"tolerance": share * total / 100, "goal": 1, "goal_tolerance": 1, "max": most}
        result = solve(Model(gains, "max", [cents / 100], "=", total / 100, type="integer", **soft))
        is_exact = np.array(list(result.variables.values())) @ cents == total
        assert is_exact == (plans @ cents == total).any()
        assert (result.constraints[0].satisfaction == 1) == is_exact
        assert ("in full" in result.message or "100%" in result.message) == is_exact


@pytest.mark.parametrize("settings", [{}, {"shape": "exponential", "steepness": -30}])
def test_a_soft_goal_that_is_a_cent_short_is_not_met_in_full(settings):
    goal = {"goal": FIRST_TWO + 0.01, "goal_tolerance": 2e8, "type": "binary"}
    result = solve(Model(BILLS[:2], "max", [[1, 1]], "<=", 2, **goal), **settings)
    assert result.alpha < 1
    assert "at least 99%" in result.message


def test_a_floor_of_one_is_exact():
    model = Model([1] * 4, "max", [BILLS], "=", FIRST_TWO + 0.01, tolerance=1e5, type="binary")
    assert solve(model, alpha_min=1).status == "infeasible"


def test_the_conflict_is_named_with_the_cent_that_ends_it():
    result = solve(Model([1] * 4, "max", [BILLS], "=", FIRST_TWO + 0.01, type="binary"))
    (conflict,) = result.conflict
    assert (conflict.name, conflict.extra_tolerance) == ("c1", pytest.approx(0.01, rel=1e-3))


@pytest.mark.parametrize(("limit", "is_binding"), [(FIRST_TWO, True), (FIRST_TWO + 0.01, False)])
@pytest.mark.parametrize("method", ["auto", "yu-li", "fully-fuzzy"])
def test_a_cent_to_spare_is_room(limit, is_binding, method):
    types = ["binary"] * 4 + ["fuzzy" if method == "fully-fuzzy" else "binary"]
    model = Model([3, 3, 1, 1, -1], "max", [[*BILLS, 0]], "<=", limit, type=types)
    result = solve(model, method=method)
    assert (result.objectives[0].value, result.constraints[0].binding) == (6, is_binding)


@pytest.mark.parametrize(
    ("row", "limit"),
    [
        ([0.1, 0.2], 0.3),
        ([1 / 3, 2 / 3], 1),
        ([0.333333333333333, 0.666666666666666], 1),
        ([0.3333333333, 0.6666666666], 1),
        ([1e10 / 3, 2e10 / 3], 1e10),
        ([1000000.1 - 1000000, 0.2], 1000000.4 - 1000000.1),
        ([BILLS[0] * 1.175, BILLS[1] * 1.175], FIRST_TWO * 1.175),
        ([523456789012.34, 376543210987.65], 899999999999.99),
    ],
)
def test_rounding_error_in_the_data_is_no_miss(row, limit, solver):
    result = solve(Model([1, 1], "min", [row], "=", limit, type="binary"), solver=solver)
    assert (result.status, result.score, result.constraints[0].binding) == ("optimal", 2, True)


def test_an_ordinary_model_is_not_solved_again(monkeypatch):
    monkeypatch.delattr(near_misses.NearMisses, "_magnified")
    result = solve(Model([3, 2, 4, 1], "max", [BILLS], "<=", 1e7, tolerance=1e6, type="binary"))
    assert result.status == "optimal"


def test_what_cannot_be_settled_is_said(monkeypatch):
    def fail(*arguments):
        raise SolverError

    monkeypatch.setattr(near_misses, "solve_verified", fail)
    result = solve(Model([1] * 4, "max", [BILLS], "=", FIRST_TWO + 0.01, type="binary"))
    assert (result.status, result.variables) == ("error", {})
    assert "could not be settled" in result.errors[0].message


@pytest.mark.parametrize("as_goal", [False, True])
def test_the_audit_refuses_a_cent_by_itself(as_goal, monkeypatch):
    monkeypatch.setattr(near_misses.NearMisses, "solve", lambda self, usual: usual())
    goal, limit = (FIRST_TWO + 0.01, 0) if as_goal else (None, FIRST_TWO + 0.01)
    result = solve(Model(BILLS[:2], "max", [BILLS[:2]], ">=", limit, goal=goal, type="binary"))
    assert result.status == "error"
    assert "plan breaks" in result.errors[0].message
