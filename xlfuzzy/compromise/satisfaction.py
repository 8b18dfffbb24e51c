"""How much of each tolerance a plan uses, from the user's own numbers and not the solver's."""

from dataclasses import dataclass

import numpy as np

from xlfuzzy.model.arrays import Floats, Ints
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


def _share(amount: Floats, tolerance: Floats) -> Floats:
    return np.divide(amount, tolerance, out=np.full_like(amount, -np.inf), where=tolerance > 0)


def _largest(owner: Ints, shares: Floats, count: int) -> Floats:
    largest = np.full(count, -np.inf)
    np.maximum.at(largest, owner, shares)
    return largest
