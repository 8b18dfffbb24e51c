"""The yardsticks for `confidence` agree wherever two of them can solve the same problem."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from benchmarks.confidence import exact, families, search


@pytest.mark.parametrize(
    ("make", "other"),
    [
        (partial(families.demands, size=5, uneven=True), exact.vague_limits),
        (partial(families.factor, size=3), search.sampled),
        (partial(families.factor_and_noise, size=4), search.sampled),
        (partial(families.large_mix, size=10), search.sampled),
    ],
)
def test_two_ways_to_the_best_plan(make, other):
    problem = make(np.random.default_rng(0))
    own, others = problem.yardstick(problem, []), other(problem, [])
    assert problem.costs @ own == pytest.approx(problem.costs @ others, rel=0.002)
    assert problem.share_held(own) == pytest.approx(0.95, abs=0.003)


def test_enumeration_agrees_with_the_program_in_whole_numbers():
    problem = replace(families.staffing(np.random.default_rng(0), 3, 2), upper=45)
    own, others = problem.yardstick(problem, []), exact.enumeration(problem, [])
    assert problem.costs @ own == problem.costs @ others
