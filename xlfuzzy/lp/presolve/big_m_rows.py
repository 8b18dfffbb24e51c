"""Finds big-M rows, and restates them with a smaller M.

In such a row an integer variable, the indicator, switches a limit on and off:

rest·x ≤ limit + Σ |M|·(distance of each indicator from its tightest value)
"""

from dataclasses import dataclass, replace

import numpy as np

from xlfuzzy.lp.presolve.implied_bounds import implied_bounds, less_equal_rows, max_terms
from xlfuzzy.lp.solvers.problem import Problem
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse

_BIG_RATIO = 100.0


@dataclass(frozen=True, eq=False)
class BigMRows:
    """The big-M rows of `problem`, each written as a ≤ row.

    Attributes
    ----------
    rows, sign
        Each row's index in the problem, and −1 if it is a ≥ row there.
    indicators, rest
        The matrix entries of its indicator variables, and all its others.
    limit, size
        What `rest` may come to with every indicator at its tightest, and its typical size.
    """

    problem: Problem
    rows: Ints
    sign: Floats
    indicators: Sparse
    rest: Sparse
    limit: Floats
    size: Floats

    @property
    def m(self) -> Floats:
        """Each row's largest M."""
        largest = np.zeros(len(self.rows))
        np.maximum.at(largest, self.indicators.rows, np.abs(self.indicators.values))
        return largest

    def sufficient_m(self, within: Problem) -> Floats:
        """Each row's M that is enough for every plan of `within`, going by its implied bounds."""
        lower, upper = implied_bounds(within)
        most = np.zeros(len(self.rows))
        np.add.at(most, self.rest.rows, max_terms(self.rest, lower, upper))
        return self.m_for_activity(most)

    def m_for_activity(self, most: Floats) -> Floats:
        """Each row's M that is enough if `rest`·x never exceeds `most`."""
        margin = 1e-6 * (np.abs(most) + self.size)
        return np.minimum(self.m, np.maximum(most - self.limit + margin, self.size))

    def capped(self, caps: Floats, relaxed_rows: Bools, lower: Floats, upper: Floats) -> Problem:
        """The problem within these bounds, with no M above its row's cap.

        The `relaxed_rows` lose their indicators, and keep the loosest limit that those allow.
        """
        indicators, old = self.indicators, self.problem
        capped_m = np.clip(indicators.values, -caps[indicators.rows], caps[indicators.rows])
        tight = np.where(
            indicators.values > 0, old.upper[indicators.columns], old.lower[indicators.columns]
        )
        loose = np.where(
            indicators.values > 0, lower[indicators.columns], upper[indicators.columns]
        )
        shift = capped_m * (tight - np.where(relaxed_rows[indicators.rows], loose, 0.0))
        limit = self.sign * (self.limit + np.bincount(indicators.rows, shift, len(self.rows)))
        row_lower, row_upper = old.row_lower.copy(), old.row_upper.copy()
        row_lower[self.rows[self.sign < 0]] = limit[self.sign < 0]
        row_upper[self.rows[self.sign > 0]] = limit[self.sign > 0]

        others = old.matrix.take_entries(~np.isin(old.matrix.rows, self.rows))
        rows = np.append(self.rest.rows, indicators.rows)
        values = np.append(self.rest.values, np.where(relaxed_rows[indicators.rows], 0.0, capped_m))
        columns = np.append(self.rest.columns, indicators.columns)
        matrix = others.plus(self.rows[rows], columns, self.sign[rows] * values)
        return replace(
            old, lower=lower, upper=upper, matrix=matrix, row_lower=row_lower, row_upper=row_upper
        )

    def violations(self, x: Floats) -> Floats:
        """How far a plan violates each original row, relative to the row's other terms."""
        indicators, old = self.indicators, self.problem
        tight = np.where(
            indicators.values > 0, old.upper[indicators.columns], old.lower[indicators.columns]
        )
        eased = np.bincount(
            indicators.rows, indicators.values * (tight - x[indicators.columns]), len(self.rows)
        )
        return (self.rest.dot(x) - self.limit - eased) / np.maximum(self.rest.size(x), self.size)


def find_big_m_rows(problem: Problem, sizes: Floats) -> BigMRows | None:
    """The problem's big-M rows, or None if it has none.

    An M dwarfs both its row's limit and the other terms. `sizes` has each column's typical value.
    """
    matrix, limit, origin, sign = less_equal_rows(problem)
    rows, columns, count = matrix.rows, matrix.columns, len(limit)
    terms, smallest = np.abs(matrix.values) * sizes[columns], np.full(count, np.inf)
    np.minimum.at(smallest, rows, terms)
    tight = np.where(matrix.values > 0, problem.upper[columns], problem.lower[columns])
    is_indicator = problem.integer[columns] & np.isfinite(tight)
    is_indicator &= np.abs(matrix.values) > _BIG_RATIO * smallest[rows]

    shift = np.bincount(
        rows[is_indicator], (matrix.values * np.where(is_indicator, tight, 0))[is_indicator], count
    )
    limit = np.where(np.abs(limit - shift) > 1e-15 * np.abs(shift), limit - shift, 0.0)
    size, least = np.abs(limit), np.full(count, np.inf)
    np.maximum.at(size, rows[~is_indicator], terms[~is_indicator])
    np.minimum.at(least, rows[is_indicator], np.abs(matrix.values[is_indicator]))
    chosen = np.isfinite(least) & (least > _BIG_RATIO * size) & (np.bincount(origin)[origin] == 1)
    if not chosen.any():
        return None
    indicators, rest = (
        matrix.take_entries(each).take_rows(chosen) for each in (is_indicator, ~is_indicator)
    )
    return BigMRows(
        problem, origin[chosen], sign[chosen], indicators, rest, limit[chosen], size[chosen]
    )
