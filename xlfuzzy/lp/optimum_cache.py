"""Reuses earlier optima to answer the next problem, or to make it smaller.

An earlier optimum may answer it outright: a plan that is optimal over a larger feasible set is
optimal over a smaller one that contains it. Or the next problem may hold an earlier objective at
its optimum and only break its ties. By complementary slackness, every column with a non-zero
reduced cost and every row with a non-zero dual then stays at its bound. Fixing them there restricts
the problem to the optimal face, which leaves the solver very little to search.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlfuzzy.lp.presolve.implied_bounds import max_terms, min_terms
from xlfuzzy.lp.solvers.problem import Problem, padded
from xlfuzzy.lp.solvers.status import Outcome
from xlfuzzy.model.arrays import Bools, Floats

# The solves that come again are the first ones, for the end points, and the last few.
_KEEP_FIRST, _KEEP_LAST = 12, 4
# How close to an optimum a bound must be to count as holding it.
_HOLD_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class _Optimum:
    """A solved problem and its optimum. `after` has the earlier optima whose ties it breaks."""

    problem: Problem
    outcome: Outcome
    values: Floats
    after: tuple["_Optimum", ...]

    @cached_property
    def nonzero_duals(self) -> tuple[Bools, Bools]:
        """Masks of the columns and of the rows whose reduced cost or dual is more than noise."""
        assert self.outcome.vertex is not None
        columns, rows = (np.abs(each) for each in self.outcome.vertex.duals())
        matrix = self.problem.matrix
        size = np.bincount(matrix.columns, np.abs(matrix.values) * rows[matrix.rows], len(columns))
        return columns > 1e-7 + 1e-9 * size, rows > 1e-7 + 1e-12 * rows.max(initial=0.0)


class OptimumCache:
    """The first few and the last few optima of one program."""

    def __init__(self) -> None:
        self._kept: list[_Optimum] = []
        self._latest: _Optimum | None = None
        self._held: tuple[_Optimum, ...] = ()

    def lookup(self, problem: Problem) -> Outcome | None:
        """An earlier optimum that is optimal for this problem too, if there is one."""
        for old in self._kept:
            values = _reused_plan(problem, old)
            if values is not None:
                self._latest = old
                return replace(old.outcome, values=values)
        return None

    def restrict_to_face(self, problem: Problem) -> Problem:
        """The problem on the optimal faces of the earlier objectives that it holds.

        It has the same maximum. If it holds none, the problem itself is returned.
        """
        self._held, face = (), problem
        for old in (*self._latest.after, self._latest) if self._latest else ():
            if not (
                old.outcome.vertex
                and _holds_optimum(problem, old)
                and _is_restriction_of(problem, old)
            ):
                break
            self._held, face = (*self._held, old), _on_face(face, old)
        return face

    def add(self, problem: Problem, outcome: Outcome, *, on_face: bool) -> None:
        """Keep a proved optimum. `on_face` says that it solves what `restrict_to_face` gave."""
        if outcome.status == "optimal" and outcome.values is not None and not outcome.unproved_rows:
            self._latest = _Optimum(problem, outcome, outcome.values, self._held * on_face)
            self._kept.append(self._latest)
            del self._kept[_KEEP_FIRST:-_KEEP_LAST]


def _is_restriction_of(problem: Problem, old: _Optimum) -> bool:
    """Whether the problem allows no plan that the old one did not. New rows only shut more out."""
    old_problem, (height, width) = old.problem, old.problem.matrix.shape
    return bool(
        np.all(problem.row_lower[:height] >= old_problem.row_lower)
        and np.all(problem.row_upper[:height] <= old_problem.row_upper)
        and np.all(problem.lower[:width] >= old_problem.lower)
        and np.all(problem.upper[:width] <= old_problem.upper)
    )


def _reused_plan(problem: Problem, old: _Optimum) -> Floats | None:
    """The old plan, extended to any new columns, if it is optimal for this problem too."""
    old_problem, (height, width) = old.problem, old.problem.matrix.shape
    if (old.values < problem.lower[:width]).any() or (old.values > problem.upper[:width]).any():
        return None
    same_objective = (
        np.array_equal(problem.cost[:width], old_problem.cost) and not problem.cost[width:].any()
    )
    if not (same_objective and _is_restriction_of(problem, old)):
        return None
    lower, upper = problem.lower[width:], problem.upper[width:]
    added = np.minimum(np.maximum(lower, 0.0), upper)
    if np.any(added < lower) or np.any(problem.integer[width:] & (added != np.round(added))):
        return None
    values, changed = np.append(old.values, added), np.ones(len(problem.row_lower), dtype=bool)
    changed[:height] = problem.row_lower[:height] > old_problem.row_lower
    changed[:height] |= problem.row_upper[:height] < old_problem.row_upper
    return (
        None if changed.any() and problem.row_violations(values)[changed].max() > 1e-14 else values
    )


def _holds_optimum(problem: Problem, old: _Optimum) -> bool:
    """Whether the problem, if feasible, has an optimum among the plans that reach the old one."""
    return bool(old.problem.cost.any()) and (
        _is_held_by_row(problem, old) or _is_held_by_bounds(problem, old)
    )


def _is_held_by_row(problem: Problem, old: _Optimum) -> bool:
    """Whether a row that is a multiple of the old objective has its lower bound at the maximum."""
    old_problem, matrix = old.problem, problem.matrix
    columns = np.flatnonzero(old_problem.cost)
    cost, at = old_problem.cost[columns], old.values[columns]
    for row in np.flatnonzero(
        problem.row_lower[: len(old_problem.row_lower)] > old_problem.row_lower
    ):
        span = slice(*np.searchsorted(matrix.rows, [row, row + 1]))
        if np.array_equal(matrix.columns[span], columns):
            terms = matrix.values[span]
            ratios = terms / cost
            reached = problem.row_lower[row] >= terms @ at - _HOLD_TOLERANCE * np.abs(
                terms
            ) @ np.abs(at)
            if reached and ratios[0] > 0 and np.all(ratios == ratios[0]):
                return True
    return False


def _is_held_by_bounds(problem: Problem, old: _Optimum) -> bool:
    """Whether each column of the old objective is held at its optimal value.

    A column also counts if it can be put there at no cost, as α can.
    """
    width = len(old.values)
    if np.array_equal(problem.cost[:width], old.problem.cost):
        return False
    cost, at = (padded(each, len(problem.cost)) for each in (old.problem.cost, old.values))
    slack = _HOLD_TOLERANCE * np.abs(at)
    loose = np.where(cost > 0, problem.lower < at - slack, problem.upper > at + slack) & (cost != 0)
    if np.any(loose & ((problem.cost != 0) | (at < problem.lower) | (at > problem.upper))):
        return False
    touched = np.zeros(len(problem.row_lower), dtype=bool)
    touched[problem.matrix.rows[loose[problem.matrix.columns]]] = True
    matrix = problem.matrix.take_rows(touched)
    lower, upper = np.where(loose, at, problem.lower), np.where(loose, at, problem.upper)
    least, most = (
        np.bincount(matrix.rows, terms(matrix, lower, upper), matrix.shape[0])
        for terms in (min_terms, max_terms)
    )
    noise = _HOLD_TOLERANCE * matrix.size(at * loose)
    return bool(
        np.all(least >= problem.row_lower[touched] - noise)
        and np.all(most <= problem.row_upper[touched] + noise)
    )


def _on_face(problem: Problem, old: _Optimum) -> Problem:
    """The problem with each column and row that had a non-zero dual fixed at its bound."""
    old_problem, (columns, rows) = old.problem, old.nonzero_duals
    activity = old_problem.matrix.dot(old.values)
    nearest = np.where(
        activity - old_problem.row_lower < old_problem.row_upper - activity,
        old_problem.row_lower,
        old_problem.row_upper,
    )
    lower, upper = _fixed(problem.lower, problem.upper, columns, old.values)
    rows = rows & np.isfinite(nearest)
    row_lower, row_upper = _fixed(problem.row_lower, problem.row_upper, rows, nearest)
    return replace(problem, lower=lower, upper=upper, row_lower=row_lower, row_upper=row_upper)


def _fixed(lower: Floats, upper: Floats, chosen: Bools, at: Floats) -> tuple[Floats, Floats]:
    """Copies of the bounds, with the `chosen` ones fixed at `at`."""
    places = np.flatnonzero(chosen & (lower < upper)[: len(chosen)])
    lower, upper = lower.copy(), upper.copy()
    lower[places] = upper[places] = np.clip(at[places], lower[places], upper[places])
    return lower, upper
