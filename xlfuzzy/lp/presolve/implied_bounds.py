"""The bounds that a problem's rows put on its columns, and the sizes that they suggest."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlfuzzy.lp.solvers.problem import Problem
from xlfuzzy.model.arrays import Floats, Ints, Sparse

_PASSES = 30


class LessEqualRows(NamedTuple):
    """A problem's rows as matrix·x ≤ limit, with one row for each finite bound.

    `origin` is the row that each came from, and `sign` is −1 where that was a lower bound.
    """

    matrix: Sparse
    limit: Floats
    origin: Ints
    sign: Floats


def less_equal_rows(problem: Problem) -> LessEqualRows:
    """The problem's rows, all written as ≤ rows."""
    upper, lower = np.isfinite(problem.row_upper), np.isfinite(problem.row_lower)
    sign = np.repeat([1.0, -1.0], [upper.sum(), lower.sum()])
    both = Sparse.stack([problem.matrix.take_rows(upper), problem.matrix.take_rows(lower)])
    return LessEqualRows(
        Sparse(both.shape, both.rows, both.columns, both.values * sign[both.rows]),
        np.append(problem.row_upper[upper], -problem.row_lower[lower]),
        np.append(np.flatnonzero(upper), np.flatnonzero(lower)),
        sign,
    )


def min_terms(matrix: Sparse, lower: Floats, upper: Floats) -> Floats:
    """The least that each entry can add to its row."""
    return matrix.values * np.where(matrix.values > 0, lower[matrix.columns], upper[matrix.columns])


def max_terms(matrix: Sparse, lower: Floats, upper: Floats) -> Floats:
    """The most that each entry can add to its row."""
    return min_terms(matrix, upper, lower)


def implied_bounds(problem: Problem) -> tuple[Floats, Floats]:
    """Lower and upper bounds that every feasible plan keeps, found by bound propagation.

    Rounding only ever widens them.
    """
    (matrix, limit, *_), lower, upper = less_equal_rows(problem), problem.lower, problem.upper
    rows, count, positive = matrix.rows, len(limit), matrix.values > 0
    for _ in range(_PASSES):
        least = min_terms(matrix, lower, upper)
        infinite = np.isinf(least)
        least[infinite] = 0.0
        known = np.bincount(rows, infinite, count)[rows] == infinite
        size = np.abs(limit) + np.bincount(rows, np.abs(least), count)
        room = (limit - np.bincount(rows, least, count) + 1e-12 * size)[rows] + least
        bound, new_lower, new_upper = room / matrix.values, lower.copy(), upper.copy()
        np.minimum.at(new_upper, matrix.columns[known & positive], bound[known & positive])
        np.maximum.at(new_lower, matrix.columns[known & ~positive], bound[known & ~positive])
        converged = np.allclose(new_lower, lower, 0.01, 0) and np.allclose(
            new_upper, upper, 0.01, 0
        )
        if np.any(new_lower > new_upper):
            break
        lower, upper = new_lower, new_upper
        if converged:
            break
    return lower, upper


def without_dominated_values(problem: Problem) -> Problem:
    """The problem with an upper bound on each column that gains nothing in the objective.

    The bound is where that column alone meets every row that it helps. That shuts out some plans,
    but for each there is one as good that is left.
    """
    matrix, limit, *_ = less_equal_rows(problem)
    most = max_terms(matrix, problem.lower, problem.upper)
    others = np.bincount(matrix.rows, most, len(limit))
    helps = (matrix.values < 0) & np.isfinite(most)
    needs = (others - limit)[matrix.rows[helps]] - most[helps]
    enough = np.where(np.isfinite(problem.lower) & (problem.cost <= 0), problem.lower, np.inf)
    np.maximum.at(enough, matrix.columns[helps], needs / -matrix.values[helps])
    enough = np.where(problem.integer, np.ceil(enough), enough)
    return replace(problem, upper=np.minimum(problem.upper, enough))


def typical_sizes(problem: Problem) -> Floats:
    """An estimate of each column's magnitude, from the limits of the rows that it is in.

    No coefficient of an integer counts, as one may be a big M. Too low is safer than too high.
    """
    matrix, limit, *_ = less_equal_rows(problem)
    rows, columns, weight = matrix.rows, matrix.columns, np.abs(matrix.values)
    bounds = np.abs([problem.lower, problem.upper])
    bound = np.where(bounds > 0, bounds, np.inf).min(axis=0)
    sizes = np.where(problem.integer & (problem.upper - problem.lower <= 1), 1.0, np.nan)
    # In x + M·y ≤ M + 5 the limit that shows the size of x is 5.
    indicator_terms = np.where(sizes[columns] == 1, np.maximum(matrix.values, 0), 0.0)
    row_size = np.minimum(
        np.abs(limit), np.abs(limit - np.bincount(rows, indicator_terms, len(limit)))
    )
    for _ in range(_PASSES):
        informative = (row_size[rows] > 0) & np.isnan(sizes[columns])
        if not informative.any():
            break
        guesses = _lower_medians(
            columns[informative], (row_size[rows] / weight)[informative], len(sizes)
        )
        sizes = np.where(np.isnan(sizes), np.minimum(guesses, bound), sizes)
        # A row with a limit of 0 passes on the size of the columns that are known.
        passed = ~problem.integer[columns] & ~np.isnan(sizes[columns])
        terms = _lower_medians(rows[passed], (weight * sizes[columns])[passed], len(limit))
        row_size = np.where(row_size > 0, row_size, np.nan_to_num(terms))
    sizes = np.where(np.isnan(sizes), np.where(np.isfinite(bound), bound, 1.0), sizes)
    return np.where(problem.integer, np.maximum(sizes, 1.0), sizes)


def _lower_medians(groups: Ints, values: Floats, count: int) -> Floats:
    """The lower median of the values in each group, and NaN for an empty group."""
    ordered, members = values[np.lexsort((values, groups))], np.bincount(groups, minlength=count)
    medians, filled = np.full(count, np.nan), members > 0
    medians[filled] = ordered[(np.cumsum(members) - members + (members - 1) // 2)[filled]]
    return medians
