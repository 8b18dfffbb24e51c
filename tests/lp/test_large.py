"""From a thousand rows up, far-off solves go to interior point, and near ones to simplex."""

import numpy as np
import pytest
import scipy.sparse
from scipy.optimize import linprog

from xlfuzzy import Model, solve

ROWS, COLUMNS = 1000, 1500


@pytest.fixture(scope="module")
def data():
    random = np.random.default_rng(0)
    places = random.permutation(4 * COLUMNS) % ROWS, np.repeat(np.arange(COLUMNS), 4)
    matrix = scipy.sparse.csr_array((random.uniform(1, 10, 4 * COLUMNS), places), (ROWS, COLUMNS))
    limits = random.uniform(50, 150, ROWS)
    return (
        random.uniform(1, 10, (2, COLUMNS)),
        matrix,
        limits,
        limits * random.uniform(0, 0.3, ROWS),
    )


def highest(gains, matrix, limits):
    return -linprog(-gains, matrix, limits, method="highs-ipm").fun


def test_a_long_sweep_does_not_drift(data):
    gains, matrix, limits, tolerance = data
    model = Model(gains[0], "max", matrix, "<=", limits, tolerance=tolerance)
    points = solve(model, method="sweep", levels=101).sweep
    assert {point.status for point in points} == {"optimal"}
    for point in points[::25]:
        expected = highest(gains[0], matrix, limits + (1 - point.alpha) * tolerance)
        assert point.objectives[0] == pytest.approx(expected, rel=1e-8)


def test_each_objectives_best(data):
    gains, matrix, limits, _ = data
    found = [goal.best for goal in solve(Model(gains, "max", matrix, "<=", limits)).objectives]
    assert found == pytest.approx([highest(each, matrix, limits) for each in gains], rel=1e-8)


@pytest.mark.parametrize(
    ("relation", "lowest", "status"), [("<=", 100, "infeasible"), (">=", 0, "unbounded")]
)
def test_no_plan(relation, lowest, status, data):
    gains, matrix, limits, _ = data
    model = Model(gains[0], "max", matrix, relation, limits, min=lowest)
    assert solve(model).status == status
