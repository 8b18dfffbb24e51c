"""A confidence that cannot be reached: how much can, what is in the way, and what cures it."""

import re

import numpy as np
import pytest
from scipy import stats

from xlfuzzy import Model, solve


def depot(count, capacity, **more):
    """Equal shops that need 100 ± 10, from one depot. No plan comes near the last limit."""
    matrix = np.vstack([np.eye(count), np.ones(count), np.eye(count)[0]])
    names = [*(f"Shop {at}" for at in range(count)), "Depot", "Ramp"]
    limits, relation = ["100 ± 10"] * count + [capacity, 500], [">="] * count + ["<="] * 2
    return Model([[1] * count], "min", matrix, relation, limits, constraint_names=names, **more)


def highest(count, capacity):
    """Equal shops get equal amounts."""
    return stats.triang(0.5, 90, 20).cdf(capacity / count) ** count


@pytest.mark.parametrize(("count", "capacity"), [(3, 318), (3, 300), (3, 200), (60, 6520)])
def test_the_highest_confidence_and_the_rows_in_the_way(count, capacity):
    result = solve(depot(count, capacity), confidence=0.95)
    assert result.status == "infeasible"
    assert result.confidence.reached == pytest.approx(highest(count, capacity), abs=0.012)
    names = {each.name for each in result.conflict}
    assert "Depot" in names
    assert "Ramp" not in names
    assert len(names) > count / 2
    assert '"Depot"' in result.message.partition(". ")[0]


@pytest.mark.parametrize("kind", ["continuous", "integer"])
def test_both_cures_work_when_they_are_followed(kind):
    result = solve(depot(3, 318, type=kind), confidence=0.95)
    lower = float(re.search(r"confidence set to ([\d.]+)% gives a plan", result.message)[1]) / 100
    assert highest(3, 318) - 0.02 < lower <= highest(3, 318)
    assert solve(depot(3, 318, type=kind), confidence=lower).has_plan
    more = next(each.limit_change for each in result.conflict if each.name == "Depot")
    assert f'raise the limit of "Depot" by {more:g}' in result.message
    assert highest(3, 318 + more) >= 0.95 > highest(3, 318 + 0.7 * more)
    assert solve(depot(3, 318 + more, type=kind), confidence=0.95).has_plan


def test_a_goal_in_the_way_is_named():
    result = solve(depot(3, 400, goal=318), confidence=0.95)
    goal = next(each for each in result.conflict if each.kind == "goal")
    assert highest(3, 318 + goal.limit_change) == pytest.approx(0.95, abs=0.003)
    assert "Depot" not in result.message


def test_a_bound_in_the_way_is_named():
    result = solve(Model([1], "min", [[1]], ">=", "100 ± 10", max=105), confidence=0.95)
    assert 'within the bounds of "x1"' in result.message
    assert result.confidence.reached == pytest.approx(0.875, abs=0.005)


def test_plain_rows_in_conflict_are_not_put_down_to_the_confidence():
    model = Model([1, 1], "min", [[1, 0], [0, 1], [0, 1]], [">=", ">=", "<="], ["100 ± 10", 5, 3])
    result = solve(model, confidence=0.95)
    assert [each.name for each in result.conflict] == ["c2", "c3"]
    assert result.confidence is None
