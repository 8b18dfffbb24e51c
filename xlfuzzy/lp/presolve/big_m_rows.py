"""Finds big-M rows, in which a whole number switches a limit on and off, and restates them.

rest·x ≤ limit + Σ |M|·(steps of each switch away from the end that is tightest)
"""

from dataclasses import dataclass, replace

import numpy as np

from xlfuzzy.lp.presolve.implied_bounds import ceilings, implied_bounds, most_terms
from xlfuzzy.lp.solvers.problem import Problem
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse

_BIG = 100.0


@dataclass(frozen=True, eq=False)
class Switches:
    """Each big-M row of `problem`, as a ceiling.

    Attributes
    ----------
    rows, sign
        Its place in the problem, and −1 if it is a floor there.
    big, rest
        The entries of its switches, and all its others.
    limit, size
        What `rest` may come to with every switch at its tightest, and how large it usually is.
    """

    problem: Problem
    rows: Ints
    sign: Floats
    big: Sparse
    rest: Sparse
    limit: Floats
    size: Floats

    @property
    def m(self) -> Floats:
        """Each row's largest M."""
        largest = np.zeros(len(self.rows))
        np.maximum.at(largest, self.big.rows, np.abs(self.big.values))
        return largest

    def needed(self, within: Problem) -> Floats:
        """The M that is enough for every plan of `within`, going by its implied bounds."""
        lower, upper = implied_bounds(within)
        most = np.zeros(len(self.rows))
        np.add.at(most, self.rest.rows, most_terms(self.rest, lower, upper))
        return self.enough_for(most)

    def enough_for(self, most: Floats) -> Floats:
        margin = 1e-6 * (np.abs(most) + self.size)
        return np.minimum(self.m, np.maximum(most - self.limit + margin, self.size))

    def capped(self, caps: Floats, hidden: Bools, lower: Floats, upper: Floats) -> Problem:
        """The problem within these bounds, with no M above its row's cap.

        A `hidden` row loses its switches, and keeps the loosest limit that they still allow.
        """
        big, old = self.big, self.problem
        cut = np.clip(big.values, -caps[big.rows], caps[big.rows])
        tight = np.where(big.values > 0, old.upper[big.columns], old.lower[big.columns])
        loose = np.where(big.values > 0, lower[big.columns], upper[big.columns])
        moved = cut * (tight - np.where(hidden[big.rows], loose, 0.0))
        limit = self.sign * (self.limit + np.bincount(big.rows, moved, len(self.rows)))
        row_lower, row_upper = old.row_lower.copy(), old.row_upper.copy()
        row_lower[self.rows[self.sign < 0]] = limit[self.sign < 0]
        row_upper[self.rows[self.sign > 0]] = limit[self.sign > 0]

        others = old.matrix.take_entries(~np.isin(old.matrix.rows, self.rows))
        rows = np.append(self.rest.rows, big.rows)
        values = np.append(self.rest.values, np.where(hidden[big.rows], 0.0, cut))
        columns = np.append(self.rest.columns, big.columns)
        matrix = others.plus(self.rows[rows], columns, self.sign[rows] * values)
        return replace(
            old, lower=lower, upper=upper, matrix=matrix, row_lower=row_lower, row_upper=row_upper
        )

    def overruns(self, x: Floats) -> Floats:
        """How far a plan breaks each row as it was typed, relative to the row's other terms."""
        big, old = self.big, self.problem
        tight = np.where(big.values > 0, old.upper[big.columns], old.lower[big.columns])
        eased = np.bincount(big.rows, big.values * (tight - x[big.columns]), len(self.rows))
        return (self.rest.dot(x) - self.limit - eased) / np.maximum(self.rest.size(x), self.size)


def find_switches(problem: Problem, sizes: Floats) -> Switches | None:
    """`sizes` has each column's typical value. An M dwarfs both the limit and the other terms."""
    matrix, limit, origin, sign = ceilings(problem)
    rows, columns, count = matrix.rows, matrix.columns, len(limit)
    terms, smallest = np.abs(matrix.values) * sizes[columns], np.full(count, np.inf)
    np.minimum.at(smallest, rows, terms)
    tight = np.where(matrix.values > 0, problem.upper[columns], problem.lower[columns])
    is_big = problem.integer[columns] & np.isfinite(tight)
    is_big &= np.abs(matrix.values) > _BIG * smallest[rows]

    moved = np.bincount(rows[is_big], (matrix.values * np.where(is_big, tight, 0))[is_big], count)
    limit = np.where(np.abs(limit - moved) > 1e-15 * np.abs(moved), limit - moved, 0.0)
    size, least = np.abs(limit), np.full(count, np.inf)
    np.maximum.at(size, rows[~is_big], terms[~is_big])
    np.minimum.at(least, rows[is_big], np.abs(matrix.values[is_big]))
    chosen = np.isfinite(least) & (least > _BIG * size) & (np.bincount(origin)[origin] == 1)
    if not chosen.any():
        return None
    big, rest = (matrix.take_entries(each).take_rows(chosen) for each in (is_big, ~is_big))
    return Switches(problem, origin[chosen], sign[chosen], big, rest, limit[chosen], size[chosen])
