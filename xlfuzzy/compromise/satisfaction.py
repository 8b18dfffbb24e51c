"""How much of each tolerance a plan uses, from the user's own numbers and not the solver's."""

from dataclasses import dataclass

import numpy as np

from xlfuzzy.lp.typed_precision import allowed_miss, binding_margin
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse
from xlfuzzy.reductions.reduced import Reduced

_LAST_DIGITS = 1e-15


@dataclass(frozen=True, eq=False)
class EndPoints:
    """Where each goal's satisfaction is 1 and 0, as gains: `best` is never the lower."""

    best: Floats
    worst: Floats

    def used(self, gains: Floats) -> Floats:
        """The share of the way from best to worst at which each gain lies."""
        return _share(self.best - gains, self.best - self.worst)


def rows_used(reduced: Reduced, solution: Floats) -> Floats:
    """The share of its tolerance that each soft constraint uses; negative where there is room."""
    rows, usage = reduced.rows, reduced.rows.matrix.dot(solution)
    past = np.array([rows.low - usage, usage - rows.high])
    # The last digit of a sum of millions would be a visible share of a tiny tolerance.
    past[(past > 0) & (past <= _LAST_DIGITS * rows.matrix.size(solution))] = 0.0
    shares = np.maximum(_share(past[0], rows.below), _share(past[1], rows.above))
    return _largest(rows.owner, shares, len(reduced.soft))[reduced.soft]


def tolerances_used(reduced: Reduced, ends: EndPoints, solution: Floats) -> Floats:
    """The share of its tolerance that each objective, and then each soft constraint, uses.

    The worst corner counts.
    """
    goals = _largest(
        reduced.goals.owner, ends.used(reduced.goals.gains @ solution), reduced.objective_count
    )
    return np.concatenate([goals, rows_used(reduced, solution)])


def allowed_row_misses(reduced: Reduced, solution: Floats) -> Floats:
    """How far past its limit each row may be in the typed digits. inf without whole numbers."""
    whole = reduced.columns.integer
    if not whole.any():
        return np.full(len(reduced.rows.owner), np.inf)
    rows = reduced.rows.loosest()
    return allowed_miss(rows.matrix, rows.low, rows.high, whole, solution)


def allowed_goal_misses(reduced: Reduced, solution: Floats) -> Floats:
    """The same for each goal. A computed goal has no typed digits to be held to."""
    goals, whole = reduced.goals, reduced.columns.integer
    allowed = np.full(len(goals), np.inf)
    if whole.any() and goals.typed.any():
        gains = Sparse.from_dense(goals.gains)
        misses = allowed_miss(gains, goals.target - goals.tolerance, allowed, whole, solution)
        allowed[goals.typed] = misses[goals.typed]
    return allowed


def missed(reduced: Reduced, ends: EndPoints, solution: Floats) -> Bools:
    """Which objectives, and then soft constraints, are missed in the digits that were typed."""
    goals, rows = reduced.goals, reduced.rows
    short = ends.best - goals.gains @ solution > allowed_goal_misses(reduced, solution)
    over = rows.overrun(solution) > allowed_row_misses(reduced, solution)
    return np.append(
        np.bincount(goals.owner, short, reduced.objective_count) > 0,
        (np.bincount(rows.owner, over, len(reduced.soft)) > 0)[reduced.soft],
    )


def at_limit(reduced: Reduced, solution: Floats) -> Bools:
    """Which constraints are at their limit or past it."""
    rows = reduced.rows
    margin = binding_margin(rows.matrix, rows.low, rows.high, reduced.columns.integer, solution)
    return np.bincount(rows.owner, rows.overrun(solution) >= -margin, len(reduced.soft)) > 0


def _share(amount: Floats, tolerance: Floats) -> Floats:
    return np.divide(amount, tolerance, out=np.full_like(amount, -np.inf), where=tolerance > 0)


def _largest(owner: Ints, shares: Floats, count: int) -> Floats:
    largest = np.full(count, -np.inf)
    np.maximum.at(largest, owner, shares)
    return largest
