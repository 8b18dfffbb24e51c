"""A plan with a confidence holds as often as asked, and costs little more than the best such plan.

The draws, formulas and yardsticks are those of `benchmarks.confidence`, and none is xlfuzzy's.
"""

import numpy as np
import pytest

from benchmarks.confidence.families import family
from benchmarks.confidence.judging import best_known, cost_above, plan_of
from benchmarks.confidence.problem import total
from benchmarks.confidence.solved import solved


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("demands-uneven", 0.5),
        ("demands-300", 0.95),
        ("factor", 0.8),
        ("factor-noise", 0.95),
        ("transport", 0.99),
        ("stock", 0.95),
        ("blend", 0.8),
        ("knapsack", 0.95),
        ("set-ups", 0.95),
        ("soft-demands", 0.95),
    ],
)
def test_the_plan_holds_and_is_near_the_best(name, wanted):
    problem = family(name, 0, wanted)
    result = solved(problem)
    plan, satisfactions = plan_of(result)
    held = problem.share_held(plan, satisfactions)
    assert held >= wanted - 0.01
    assert result.confidence.reached == pytest.approx(held, abs=0.01)
    above = cost_above(problem, best_known(problem, [plan]), plan, satisfactions)
    assert above <= (0.02 if np.any(problem.whole) else 0.01)


@pytest.mark.parametrize("name", ["mix", "set-ups"])
def test_a_model_always_gives_the_same_plan(name):
    first, second = (solved(family(name, 0)) for _ in range(2))
    assert first.has_plan
    assert (first.variables, first.confidence) == (second.variables, second.confidence)


def test_a_cautious_portfolio_spreads_its_risk():
    problem = family("bertsimas-sim", 0)
    plan, _ = plan_of(solved(problem))
    assert np.count_nonzero(plan > 0.001) > 40
    assert cost_above(problem, best_known(problem, []), plan) <= 0.01

    # The first stock is the safest and the last has the best mean.
    safest, boldest = np.eye(150)[[0, -1]]
    downsides = map(problem.worst_mean, (safest, boldest, (safest + boldest) / 2))
    assert problem.worst_mean(plan) > max(downsides) + 0.02
    means = problem.objectives[0].means
    assert total(means, plan, {}) > total(means, (safest + boldest) / 2, {})
