"""Every cure for a model with no plan is applied, as printed and as the JSON gives it."""

import numpy as np
import pytest

from tests.support.books import rows_of
from tests.support.following import METHODS, Planner, json_cures, printed_cures
from xlfuzzy import Model, solve
from xlfuzzy.analysis import cures

# x1 ≤ 10 and x1 ≥ 14 leave a gap of 4.
GAP = {
    "objectives": [[0, 1]],
    "sense": ["max"],
    "matrix": [[1, 0], [1, 0]],
    "relation": ["<=", ">="],
    "rhs": [10, 14],
    "max": [None, 1],
}


def figures(result):
    return [(row.extra_tolerance, row.limit_change) for row in result.conflict]


@pytest.mark.parametrize("method", METHODS)
def test_every_cure_gives_a_plan(method):
    user = Planner(1, method, conflicting=True)
    result = user.solve()
    assert (result.status, "For a plan, " in result.message) == ("infeasible", True)
    for edits in [*printed_cures(result.message), *json_cures(result)]:
        assert user.after(*edits).solve().has_plan, edits


@pytest.mark.parametrize(
    ("typed", "settings", "usable"),
    [
        ({}, {}, 1),
        ({}, {"alpha_min": 0.5}, 0.5),
        ({}, {"method": "sweep"}, 0.5),
        ({}, {"method": "yu-li", "alpha_min": 0.75}, 0.25),
        ({"floor": 0.8}, {}, 0.2),
        # ½ + ½·tanh(6·(½ − u)) = 0.9
        ({}, {"alpha_min": 0.9, "shape": "hyperbolic"}, 0.5 - np.arctanh(0.8) / 6),
    ],
)
def test_only_a_share_of_a_tolerance_may_be_used(typed, settings, usable):
    result = solve(Model(**GAP | typed), **settings)
    assert figures(result) == [(pytest.approx(4 / usable), None)] * 2


@pytest.mark.parametrize(
    ("typed", "settings"),
    [({"tolerance": [4, 0]}, {"method": "crisp"}), ({}, {"alpha_min": 1}), ({"floor": 1}, {})],
)
def test_where_no_tolerance_can_be_used_the_limit_is_moved(typed, settings):
    result = solve(Model(**GAP | typed), **settings)
    assert figures(result) == [(None, 4), (None, -4)]
    assert 'raise the limit of "c1" by 4 or lower the limit of "c2" by 4.' in result.message


def test_a_tolerance_that_would_need_a_weight_is_not_offered():
    result = solve(Model(**GAP, tolerance=[1, 0], weight=[1, None], goal_weight=1))
    assert figures(result) == [(3, None), (None, -3)]


def test_an_exact_total_of_whole_numbers_gets_every_digit():
    model = Model([1], "max", [[100000]], "=", 123456.7, type="integer")
    assert 'lower the limit of "c1" by 23456.7.' in solve(model, method="crisp").message


def test_a_cure_that_leaves_no_best_plan_is_not_promised():
    result = solve(Model(**GAP | {"max": None}))
    assert figures(result) == [(None, None)] * 2
    assert ("For a plan" in result.message, 'nothing limits "x2"' in result.message) == (
        False,
        True,
    )


def test_a_level_is_rounded_down():
    # The gap of 4 takes a third of 12, which leaves the level 0.66666…
    model = Model(**GAP, tolerance=[12, 0])
    assert "lower level to 0.6666." in solve(model, method="sweep", levels=4, level=0.9).message


def test_wider_tolerances_are_not_advised_where_the_goal_would_move_with_them():
    result = solve(Model([1], "max", [[1]], "<=", 100, tolerance=10), alpha_min=0.8)
    assert result.message.endswith("exists is 0.5. For a plan, lower alpha_min to 0.5.")


def test_a_figure_that_there_was_no_time_to_check_says_so(monkeypatch):
    monkeypatch.setattr(cures, "_SECONDS", 0)
    message = solve(Model(**GAP)).message
    assert ("no time to check" in message, "For a plan" in message) == (True, False)


def test_the_sheet_shows_a_figure_that_is_enough(solved):
    ranges = GAP | {"rhs": [10, 14.00004]}
    assert ["c1", "constraint", 4.001] in map(list, rows_of(solved(ranges).output))
    moved = solved(ranges, method="crisp")
    assert ["c2", "constraint", "down 4.001"] in map(list, rows_of(moved.output))
