"""Restates rows as in long addition, so that no whole number has a large coefficient.

A solver counts 0.9999999 as 1, which beside a coefficient of millions hides more than a cent. So
each coefficient is split into its leading digits and a remainder, a = U·h + r, and so is the limit,
b = U·H + R. With a new whole number z, the carry,

    a·x = b    becomes    h·x − z = H    and    U·z + r·x = R.

The first row has only small whole numbers, so it holds exactly. The second is split again until
its coefficients are small too. U is a power of two, so the rows allow exactly the same plans.
"""

import numpy as np

from xlfuzzy.lp.presolve.implied_bounds import implied_bounds, max_terms, min_terms
from xlfuzzy.lp.solvers.problem import Problem, padded
from xlfuzzy.model.arrays import Floats, Sparse

_BASE = 1024.0


def with_carries(problem: Problem) -> Problem:
    """The problem with no coefficient of a whole number above 1, except in rows of digits.

    The carries are further columns, and the rows of digits are further rows.
    """
    if np.abs(problem.cost[problem.integer]).max(initial=0.0) > _BASE:
        problem = _with_objective_as_row(problem)
    count = len(problem.row_lower)
    while True:
        matrix, largest = problem.matrix, np.zeros(len(problem.row_lower))
        entries = problem.integer[matrix.columns] & (matrix.rows < count)
        np.maximum.at(largest, matrix.rows[entries], np.abs(matrix.values[entries]))
        largest[np.isinf(problem.row_lower) & np.isinf(problem.row_upper)] = 0.0
        if not np.any(largest > 1):
            return problem
        problem = _split(problem, largest)


def _with_objective_as_row(problem: Problem) -> Problem:
    """The problem as: maximise a new column t, with cost·x − t ≥ 0."""
    row = Sparse.from_dense(np.append(problem.cost, -1.0)[None])
    return Problem(
        np.append(np.zeros_like(problem.cost), 1.0),
        np.append(problem.lower, -np.inf),
        np.append(problem.upper, np.inf),
        np.append(problem.integer, False),
        Sparse.stack([problem.matrix, row]),
        np.append(problem.row_lower, 0.0),
        np.append(problem.row_upper, np.inf),
    )


def _split(problem: Problem, largest: Floats) -> Problem:
    """Take the leading digits out of each row whose `largest` coefficient is above 1."""
    matrix, chosen, (height, width) = problem.matrix, largest > 1, problem.matrix.shape
    unit = np.maximum(np.exp2(np.ceil(np.log2(np.maximum(largest, 1)))) / _BASE, 1.0)
    is_split = chosen[matrix.rows] & problem.integer[matrix.columns]
    digits = np.where(is_split, np.round(matrix.values / unit[matrix.rows]), 0.0)
    rest = Sparse.from_entries(
        matrix.shape, matrix.rows, matrix.columns, matrix.values - digits * unit[matrix.rows]
    )
    limit = np.where(np.isfinite(problem.row_upper), problem.row_upper, problem.row_lower)
    leading = np.where(chosen, np.round(limit / unit), 0.0)
    lower, upper = problem.row_lower - leading * unit, problem.row_upper - leading * unit

    # A row with one limit may have room to spare. Its carry stops where the row is sure to hold.
    bounds = implied_bounds(problem)
    least, most = (
        np.bincount(rest.rows, terms(rest, *bounds), height) for terms in (min_terms, max_terms)
    )
    has_lower, has_upper = np.isfinite(lower), np.isfinite(upper)
    low, high = np.where(has_lower, lower, upper)[chosen], np.where(has_upper, upper, lower)[chosen]
    smallest = np.floor((low - most[chosen]) / unit[chosen]) - 1
    greatest = np.ceil((high - least[chosen]) / unit[chosen]) + 1

    rows = np.flatnonzero(chosen)
    added, digit_rows = np.arange(len(rows)), height + np.cumsum(chosen) - 1
    return Problem(
        padded(problem.cost, width + len(rows)),
        np.append(problem.lower, smallest),
        np.append(problem.upper, greatest),
        np.append(problem.integer, np.ones(len(rows), dtype=bool)),
        Sparse.from_entries(
            (height + len(rows), width + len(rows)),
            np.concatenate([rest.rows, rows, digit_rows[matrix.rows], height + added]),
            np.concatenate([rest.columns, width + added, matrix.columns, width + added]),
            np.concatenate([rest.values, unit[rows], digits, -np.ones(len(rows))]),
        ),
        np.append(lower, np.where(has_lower, leading, -np.inf)[chosen]),
        np.append(upper, np.where(has_upper, leading, np.inf)[chosen]),
    )
