"""The bounds that a problem's rows put on its columns, and the sizes that they suggest."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlfuzzy.lp.solvers.problem import Problem
from xlfuzzy.model.arrays import Floats, Ints, Sparse

_PASSES = 30


class Ceilings(NamedTuple):
    """Every finite limit as matrix·x ≤ limit. `origin` and `sign` lead back to its row."""

    matrix: Sparse
    limit: Floats
    origin: Ints
    sign: Floats


def ceilings(problem: Problem) -> Ceilings:
    upper, lower = np.isfinite(problem.row_upper), np.isfinite(problem.row_lower)
    sign = np.repeat([1.0, -1.0], [upper.sum(), lower.sum()])
    both = Sparse.stack([problem.matrix.take_rows(upper), problem.matrix.take_rows(lower)])
    return Ceilings(
        Sparse(both.shape, both.rows, both.columns, both.values * sign[both.rows]),
        np.append(problem.row_upper[upper], -problem.row_lower[lower]),
        np.append(np.flatnonzero(upper), np.flatnonzero(lower)),
        sign,
    )


def least_terms(matrix: Sparse, lower: Floats, upper: Floats) -> Floats:
    """The least that each entry can add to its row."""
    return matrix.values * np.where(matrix.values > 0, lower[matrix.columns], upper[matrix.columns])


def most_terms(matrix: Sparse, lower: Floats, upper: Floats) -> Floats:
    return least_terms(matrix, upper, lower)


def implied_bounds(problem: Problem) -> tuple[Floats, Floats]:
    """Lower and upper bounds that every plan keeps. Rounding only ever widens them."""
    (matrix, limit, *_), lower, upper = ceilings(problem), problem.lower, problem.upper
    rows, count, rising = matrix.rows, len(limit), matrix.values > 0
    for _ in range(_PASSES):
        least = least_terms(matrix, lower, upper)
        endless = np.isinf(least)
        least[endless] = 0.0
        known = np.bincount(rows, endless, count)[rows] == endless
        size = np.abs(limit) + np.bincount(rows, np.abs(least), count)
        room = (limit - np.bincount(rows, least, count) + 1e-12 * size)[rows] + least
        bound, new_lower, new_upper = room / matrix.values, lower.copy(), upper.copy()
        np.minimum.at(new_upper, matrix.columns[known & rising], bound[known & rising])
        np.maximum.at(new_lower, matrix.columns[known & ~rising], bound[known & ~rising])
        settled = np.allclose(new_lower, lower, 0.01, 0) and np.allclose(new_upper, upper, 0.01, 0)
        if np.any(new_lower > new_upper):
            break
        lower, upper = new_lower, new_upper
        if settled:
            break
    return lower, upper


def without_excess(problem: Problem) -> Problem:
    """With each column that gains nothing capped where it alone meets every row that it helps.

    That shuts out some plans, but for each there is one as good that is left.
    """
    matrix, limit, *_ = ceilings(problem)
    most = most_terms(matrix, problem.lower, problem.upper)
    others = np.bincount(matrix.rows, most, len(limit))
    helps = (matrix.values < 0) & np.isfinite(most)
    needs = (others - limit)[matrix.rows[helps]] - most[helps]
    enough = np.where(np.isfinite(problem.lower) & (problem.cost <= 0), problem.lower, np.inf)
    np.maximum.at(enough, matrix.columns[helps], needs / -matrix.values[helps])
    enough = np.where(problem.integer, np.ceil(enough), enough)
    return replace(problem, upper=np.minimum(problem.upper, enough))


def typical_sizes(problem: Problem) -> Floats:
    """Roughly how large each column's value is, going by the limits that it stands under.

    No coefficient of a whole number counts, as one may be a big M. Too low is safer than too high.
    """
    matrix, limit, *_ = ceilings(problem)
    rows, columns, weight = matrix.rows, matrix.columns, np.abs(matrix.values)
    bounds = np.abs([problem.lower, problem.upper])
    bound = np.where(bounds > 0, bounds, np.inf).min(axis=0)
    sizes = np.where(problem.integer & (problem.upper - problem.lower <= 1), 1.0, np.nan)
    # In x + M·y ≤ M + 5 the limit that tells is 5.
    switched = np.where(sizes[columns] == 1, np.maximum(matrix.values, 0), 0.0)
    row_size = np.minimum(np.abs(limit), np.abs(limit - np.bincount(rows, switched, len(limit))))
    for _ in range(_PASSES):
        telling = (row_size[rows] > 0) & np.isnan(sizes[columns])
        if not telling.any():
            break
        guesses = _lower_medians(columns[telling], (row_size[rows] / weight)[telling], len(sizes))
        sizes = np.where(np.isnan(sizes), np.minimum(guesses, bound), sizes)
        # A row with a limit of 0 passes on the size of the columns that are known.
        passed = ~problem.integer[columns] & ~np.isnan(sizes[columns])
        terms = _lower_medians(rows[passed], (weight * sizes[columns])[passed], len(limit))
        row_size = np.where(row_size > 0, row_size, np.nan_to_num(terms))
    sizes = np.where(np.isnan(sizes), np.where(np.isfinite(bound), bound, 1.0), sizes)
    return np.where(problem.integer, np.maximum(sizes, 1.0), sizes)


def _lower_medians(groups: Ints, values: Floats, count: int) -> Floats:
    ordered, members = values[np.lexsort((values, groups))], np.bincount(groups, minlength=count)
    medians, filled = np.full(count, np.nan), members > 0
    medians[filled] = ordered[(np.cumsum(members) - members + (members - 1) // 2)[filled]]
    return medians
