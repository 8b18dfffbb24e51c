"""What the optima found so far say about the next problem.

One may answer it outright: a plan that was best among more plans is best among fewer. Or the next
problem may hold an optimum and only break its ties. By complementary slackness, all that had a
price then stays at its bound, and fixing it there leaves the solver very little to search.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlfuzzy.lp.presolve.implied_bounds import least_terms, most_terms
from xlfuzzy.lp.solvers.problem import Problem, padded
from xlfuzzy.lp.solvers.status import Outcome
from xlfuzzy.model.arrays import Bools, Floats

# The solves that come again are the first ones, for the end points, and the last few.
_FIRST, _LAST = 12, 4
# How close to an optimum a floor must be to count as holding it.
_HELD = 1e-9


@dataclass(frozen=True, eq=False)
class _Optimum:
    """`after` has the earlier optima whose ties this one breaks."""

    problem: Problem
    outcome: Outcome
    values: Floats
    after: tuple["_Optimum", ...]

    @cached_property
    def priced(self) -> tuple[Bools, Bools]:
        """The columns, and the rows, whose dual value is more than noise."""
        assert self.outcome.vertex is not None
        columns, rows = (np.abs(each) for each in self.outcome.vertex.duals())
        matrix = self.problem.matrix
        size = np.bincount(matrix.columns, np.abs(matrix.values) * rows[matrix.rows], len(columns))
        return columns > 1e-7 + 1e-9 * size, rows > 1e-7 + 1e-12 * rows.max(initial=0.0)


class History:
    def __init__(self) -> None:
        self._kept: list[_Optimum] = []
        self._latest: _Optimum | None = None
        self._held: tuple[_Optimum, ...] = ()

    def answer(self, problem: Problem) -> Outcome | None:
        """An earlier optimum that is this problem's too."""
        for old in self._kept:
            values = _plan_for(problem, old)
            if values is not None:
                self._latest = old
                return replace(old.outcome, values=values)
        return None

    def narrowed(self, problem: Problem) -> Problem:
        """The same maximum, with everything fixed that the held optima leave no choice in."""
        self._held, face = (), problem
        for old in (*self._latest.after, self._latest) if self._latest else ():
            if not (old.outcome.vertex and _holds(problem, old) and _is_within(problem, old)):
                break
            self._held, face = (*self._held, old), _on_face(face, old)
        return face

    def add(self, problem: Problem, outcome: Outcome, *, narrowed: bool) -> None:
        if outcome.status == "optimal" and outcome.values is not None and not outcome.doubts:
            self._latest = _Optimum(problem, outcome, outcome.values, self._held * narrowed)
            self._kept.append(self._latest)
            del self._kept[_FIRST:-_LAST]


def _is_within(problem: Problem, old: _Optimum) -> bool:
    """Whether it allows no plan that the old problem did not. New rows only shut more out."""
    was, (height, width) = old.problem, old.problem.matrix.shape
    return bool(
        np.all(problem.row_lower[:height] >= was.row_lower)
        and np.all(problem.row_upper[:height] <= was.row_upper)
        and np.all(problem.lower[:width] >= was.lower)
        and np.all(problem.upper[:width] <= was.upper)
    )


def _plan_for(problem: Problem, old: _Optimum) -> Floats | None:
    was, (height, width) = old.problem, old.problem.matrix.shape
    if (old.values < problem.lower[:width]).any() or (old.values > problem.upper[:width]).any():
        return None
    same_aim = np.array_equal(problem.cost[:width], was.cost) and not problem.cost[width:].any()
    if not (same_aim and _is_within(problem, old)):
        return None
    lower, upper = problem.lower[width:], problem.upper[width:]
    added = np.minimum(np.maximum(lower, 0.0), upper)
    if np.any(added < lower) or np.any(problem.integer[width:] & (added != np.round(added))):
        return None
    values, changed = np.append(old.values, added), np.ones(len(problem.row_lower), dtype=bool)
    changed[:height] = problem.row_lower[:height] > was.row_lower
    changed[:height] |= problem.row_upper[:height] < was.row_upper
    return None if changed.any() and problem.breaches(values)[changed].max() > 1e-14 else values


def _holds(problem: Problem, old: _Optimum) -> bool:
    """Whether it has a best plan among those that reach the old maximum, if it has any."""
    return bool(old.problem.cost.any()) and (_has_floor(problem, old) or _has_bounds(problem, old))


def _has_floor(problem: Problem, old: _Optimum) -> bool:
    """A row that is the old objective, in other units, has its floor at the maximum."""
    was, matrix = old.problem, problem.matrix
    columns = np.flatnonzero(was.cost)
    cost, at = was.cost[columns], old.values[columns]
    for row in np.flatnonzero(problem.row_lower[: len(was.row_lower)] > was.row_lower):
        span = slice(*np.searchsorted(matrix.rows, [row, row + 1]))
        if np.array_equal(matrix.columns[span], columns):
            terms = matrix.values[span]
            ratios = terms / cost
            reached = problem.row_lower[row] >= terms @ at - _HELD * np.abs(terms) @ np.abs(at)
            if reached and ratios[0] > 0 and np.all(ratios == ratios[0]):
                return True
    return False


def _has_bounds(problem: Problem, old: _Optimum) -> bool:
    """Each column that counted is held at its value, or can be put there at no cost, as α can."""
    width = len(old.values)
    if np.array_equal(problem.cost[:width], old.problem.cost):
        return False
    cost, at = (padded(each, len(problem.cost)) for each in (old.problem.cost, old.values))
    slack = _HELD * np.abs(at)
    loose = np.where(cost > 0, problem.lower < at - slack, problem.upper > at + slack) & (cost != 0)
    if np.any(loose & ((problem.cost != 0) | (at < problem.lower) | (at > problem.upper))):
        return False
    touched = np.zeros(len(problem.row_lower), dtype=bool)
    touched[problem.matrix.rows[loose[problem.matrix.columns]]] = True
    matrix = problem.matrix.take_rows(touched)
    lower, upper = np.where(loose, at, problem.lower), np.where(loose, at, problem.upper)
    least, most = (
        np.bincount(matrix.rows, terms(matrix, lower, upper), matrix.shape[0])
        for terms in (least_terms, most_terms)
    )
    noise = _HELD * matrix.size(at * loose)
    return bool(
        np.all(least >= problem.row_lower[touched] - noise)
        and np.all(most <= problem.row_upper[touched] + noise)
    )


def _on_face(problem: Problem, old: _Optimum) -> Problem:
    was, (columns, rows) = old.problem, old.priced
    usage = was.matrix.dot(old.values)
    nearest = np.where(usage - was.row_lower < was.row_upper - usage, was.row_lower, was.row_upper)
    lower, upper = _fixed(problem.lower, problem.upper, columns, old.values)
    rows = rows & np.isfinite(nearest)
    row_lower, row_upper = _fixed(problem.row_lower, problem.row_upper, rows, nearest)
    return replace(problem, lower=lower, upper=upper, row_lower=row_lower, row_upper=row_upper)


def _fixed(lower: Floats, upper: Floats, chosen: Bools, at: Floats) -> tuple[Floats, Floats]:
    places = np.flatnonzero(chosen & (lower < upper)[: len(chosen)])
    lower, upper = lower.copy(), upper.copy()
    lower[places] = upper[places] = np.clip(at[places], lower[places], upper[places])
    return lower, upper
