"""Why there is no plan, and what more room would buy."""

import itertools

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.support.models import SHOP
from xlfuzzy import Model, solve


def is_possible(matrix, limits):
    return linprog([0] * matrix.shape[1], matrix, limits + 1e-9).status == 0


@pytest.mark.parametrize("seed", range(40))
def test_a_conflict_is_a_smallest_one_and_its_cure_is_the_least(seed):
    random = np.random.default_rng(seed)
    matrix, limits = random.integers(-4, 6, (8, 3)) * 1.0, random.integers(-12, 10, 8) * 1.0
    tolerance = random.integers(0, 2, 8) * 1.0
    result = solve(Model([1, 1, 1], "min", matrix, "<=", limits, tolerance=tolerance))
    limits += tolerance
    assert (result.status == "infeasible") != is_possible(matrix, limits)
    if result.has_plan:
        return
    rows = [int(each.name[1:]) - 1 for each in result.conflict]
    assert not is_possible(matrix[rows], limits[rows])
    for fewer in map(list, itertools.combinations(range(8), len(rows) - 1)):
        assert not fewer or is_possible(matrix[fewer], limits[fewer])
    for row, each in zip(rows, result.conflict, strict=True):
        stretched = linprog([0, 0, 0, 1], np.column_stack([matrix, -np.eye(8)[row]]), limits)
        assert each.extra_tolerance == pytest.approx(stretched.fun)


def test_a_conflict_is_told_in_the_users_words(solved):
    # Chairs at 16 need 16 of wood, and there are 10 with a tolerance of 4.
    result = solved(SHOP | {"relation": ["<=", ">="], "rhs": [10, 16]})
    assert result.message.startswith('No plan meets "Wood" and "Seats" together')
    assert 'add 2 to the tolerance of "Wood" or add 2 to the tolerance of "Seats"' in result.message


def test_the_variables_that_run_away_are_named(solved):
    result = solved(SHOP | {"matrix": [[1, 0], [1, 0]], "goal": [None], "goal_tolerance": [None]})
    assert (result.status, 'nothing limits "Tables"' in result.message) == ("unbounded", True)


def test_what_a_unit_more_buys(solved):
    # α = (2·wood + seats − 14) / 18, where the goal and the wood are equally met.
    assert solved(SHOP).prices == pytest.approx({"Wood": 2 / 18, "Seats": 1 / 18}, rel=1e-3)


def test_two_limits_that_bind_at_once_buy_nothing_alone():
    assert solve(Model([1], "max", [[1], [2]], "<=", [3, 6])).prices == {}
