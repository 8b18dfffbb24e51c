"""The advice on what to loosen is followed, and the objective's prices are checked by SciPy."""

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.support.following import METHODS, Planner, promises
from xlfuzzy import Model, solve
from xlfuzzy.analysis import loosening, objective_prices
from xlfuzzy.model.variants import with_fields
from xlfuzzy.sheet.pages.reports.sensitivity import best_limits_to_change

ONE = Model([1], "max", [[1]], "<=", 100, tolerance=10)
AS_SHARE = with_fields(ONE, tolerance_is_share=np.array([True]))


@pytest.mark.parametrize("method", [name for name in METHODS if name not in ("bands", "yu-li")])
def test_advice_comes_true(method):
    kept = []
    for user in (Planner(seed, method) for seed in range(4)):
        result = user.solve()
        kept += promises(user, result, best_limits_to_change(result) or "")
    assert (all(kept), len(kept) > 0) == (True, True)


def test_a_computed_goal_moves_with_the_limit():
    # The goal runs from the limit to the limit plus 10, so the plan is always halfway.
    result = solve(ONE)
    assert result.objective_prices == {"c1": 1}
    assert best_limits_to_change(result) == (
        "Raise the limit of c1 by 10, to 110. Solved again, z1 rises by 10 to 115 and α stays at "
        "0.5."
    )


def test_a_typed_goal_stays_and_so_alpha_is_promised():
    # α = (limit − 90) / 20
    result = solve(Model([1], "max", [[1]], "<=", 100, tolerance=10, goal=110, goal_tolerance=10))
    assert "each unit improves α by 0.05, for at least 10 units" in best_limits_to_change(result)


def test_a_tolerance_that_is_a_share_moves_with_the_limit():
    # The plan is 105% of the limit.
    assert solve(AS_SHARE).objective_prices == pytest.approx({"c1": 1.05})
    assert "z1 rises by 10.5 to 115.5" in best_limits_to_change(solve(AS_SHARE))
    assert "improves z1 by 1.05." in best_limits_to_change(solve(AS_SHARE, method="sweep"))


def test_a_fuzzy_limit_is_given_in_full():
    advice = best_limits_to_change(solve(Model([1], "max", [[1]], "<=", "100 ± 10%")))
    assert "to (99, 110, 121). Solved again, z1 rises by 10.5" in advice


def test_a_vast_model_gets_no_figure(monkeypatch):
    monkeypatch.setattr(loosening, "_SMALL_SIZE", 0)
    monkeypatch.setattr(objective_prices, "_MOST_ROWS", 0)
    result = solve(ONE)
    assert result.objective_prices == {}
    assert "no gain can be promised" in best_limits_to_change(result)


def test_a_large_model_promises_only_what_is_held(monkeypatch):
    monkeypatch.setattr(loosening, "_SMALL_SIZE", 0)
    advice = best_limits_to_change(solve(ONE))
    assert "as satisfied as it is now, each unit improves z1 by 1." in advice
    assert "α may not rise" in advice


@pytest.mark.parametrize("tolerance", [0, 10])
def test_less_of_a_total_is_not_advised(tolerance):
    model = Model([2, 3], "min", [[1, 1], [1, 0]], ["=", "<="], [100, 40], tolerance=[tolerance, 0])
    assert [each.name for each in solve(model).advice] == ["c2"]


def test_a_sweep_can_tighten_a_limit_past_its_computed_worst():
    (row,) = solve(ONE, method="sweep", level=1).sensitivity
    assert (row.gain_if_lowered, row.allowable_decrease) == pytest.approx((-1, 100))


def test_whole_numbers_are_held_beside_a_big_m():
    rows, types = [[1, 0], [1, -1e9]], ["continuous", "binary"]
    result = solve(Model([7, -10], "max", rows, "<=", [5, 0], type=types, tolerance=[1, 0]))
    assert result.objective_prices == pytest.approx({"c1": 7})


@pytest.mark.parametrize("method", ["max-min", "weighted", "torabi-hassini"])
@pytest.mark.parametrize("seed", range(3))
def test_objective_prices_hold_the_satisfactions(seed, method):
    random, room = np.random.default_rng(seed), np.array([8, 0, 5])
    c, a, b = random.uniform(1, 9, 4), random.uniform(1, 6, (3, 4)), random.uniform(40, 90, 3)
    result = solve(Model(c, "max", a, "<=", b, tolerance=room), method=method)
    held = b + room * [1 - row.satisfaction for row in result.constraints]
    best = [-linprog(-c, a, held + move).fun for move in 1e-3 * np.eye(4, 3)]
    gains = {f"c{row + 1}": (best[row] - best[3]) / 1e-3 for row in range(3)}
    expected = {name: gain for name, gain in gains.items() if gain > 1e-5}
    assert result.objective_prices == pytest.approx(expected, abs=1e-4)
