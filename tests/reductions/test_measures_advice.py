"""Under possibility, necessity and credibility, cures, prices and advice are followed, and hold."""

import numpy as np
import pytest

from tests.support.following import Planner, json_cures, printed_cures, promises
from tests.support.vague_rows import linked_model
from xlfuzzy import Model, solve
from xlfuzzy.sheet.pages.reports.sensitivity import best_limits_to_change

SETTINGS = [
    {"coefficients": "necessity", "level": 0.8},
    {"coefficients": "necessity", "level": 1, "budget": 1.5},
    {"coefficients": "possibility", "level": 0.6},
    {"coefficients": "credibility", "level": 0.7},
]
METHODS = ["sweep", "weighted", "max-min", "priorities"]


def planner(seed, method, settings, conflicting=False):
    """One with vague coefficients in two rows, of which some multiply an amount of either sign."""
    user = Planner(seed, method, conflicting)
    user.settings |= settings
    for row in (0, 3):
        user.numbers["matrix"][row] = [f"{each} ± 8%" for each in user.numbers["matrix"][row]]
    user.numbers["min"] = [0, 0, 0, -user.numbers["max"][3] // 10]
    return user


@pytest.mark.parametrize(("method", "settings"), list(zip(METHODS, SETTINGS, strict=True)))
def test_advice_comes_true(method, settings):
    kept = []
    for user in (planner(seed, method, settings) for seed in range(2)):
        result = user.solve()
        kept += promises(user, result, best_limits_to_change(result) or "")
    assert (all(kept), len(kept) > 0) == (True, True)


@pytest.mark.parametrize(("method", "settings"), list(zip(METHODS, SETTINGS, strict=True)))
def test_every_cure_gives_a_plan(method, settings):
    user = planner(1, method, settings, conflicting=True)
    result = user.solve()
    assert (result.status, "For a plan, " in result.message) == ("infeasible", True)
    for edits in [*printed_cures(result.message), *json_cures(result)]:
        assert user.after(*edits).solve().has_plan, edits


def test_a_lower_level_is_among_the_cures():
    # 100 − 20·h ≥ 85 up to h = 0.75, and at 1 the gap is 5.
    model = Model([1], "max", [[1], [1]], ["<=", ">="], ["100 ± 20", 85])
    result = solve(model, coefficients="necessity", level=1)
    assert "For a plan, lower level to 0.75, add 5 to the tolerance" in result.message
    assert [row.name for row in result.conflict] == ["c1", "c2"]


def test_a_limit_that_a_datum_feeds_is_cured_by_its_worst_gap():
    # (1 + d)·x ≤ 20·(1 − d) and x ≥ 12 leave a gap of 15.6 − 14 at d = 0.3.
    rows = [lambda d: [d + 1, 0], lambda d: [1, 0]]
    limits = [lambda d: [0, d * -20 + 20], lambda d: [0, 12]]
    given = {"sense": "max", "relation": ["<=", ">="], "floor": 1}
    model = linked_model([(0, 0, 0, 0.3)], rows[1:], rows, limits, **given)
    first, _ = solve(model, coefficients="necessity", level=1).conflict
    # If its spread grows with it, only 70% of a rise counts.
    assert 1.6 / 0.7 <= first.limit_change <= 1.02 * 1.6 / 0.7


@pytest.mark.parametrize("settings", SETTINGS)
def test_a_price_is_what_moving_the_limit_gives(settings):
    matrix = [["2 ± 1", "3 ± 1", "-1 ± 0.5"], ["4 ± 1", "1 ± 0.5", "2 ± 1"]]

    def solved(limits):
        model = Model([5, 4, -1], "max", matrix, "<=", limits, min=[0, 0, -20], max=50)
        return solve(model, **settings)

    limits = np.array([30.0, 20.0])
    result = solved(limits)
    for row, name in enumerate(("c1", "c2")):
        gain = (
            solved(limits + 0.1 * np.eye(2)[row]).objectives[0].value - result.objectives[0].value
        )
        assert result.objective_prices.get(name, 0) == pytest.approx(gain / 0.1, abs=1e-6)
    assert result.objective_prices


@pytest.mark.parametrize(
    ("more", "settings", "amount", "is_warned"),
    [
        ({}, {"coefficients": "necessity"}, 0, True),
        ({}, {"coefficients": "credibility", "level": 0.9}, 0, True),
        ({}, {"coefficients": "necessity", "level": 0}, 5, False),
        ({}, {"coefficients": "possibility"}, 10 / 1.5, False),
        # 2.5·x + y ≤ 11 and 1.5·x + y ≥ 9
        ({"tolerance": 1, "goal": 1}, {"coefficients": "necessity"}, 1, False),
    ],
)
def test_an_equality_is_a_limit_on_both_sides(more, settings, amount, is_warned):
    result = solve(Model([1, 0], "max", [["2 ± 1", 1]], "=", 10, **more), **settings)
    assert result.variables["x1"] == pytest.approx(amount)
    assert any("fuzzy equality" in each for each in result.warnings) == is_warned
