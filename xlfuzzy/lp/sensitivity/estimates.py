"""The shadow prices found so far on each side of each limit, refined by one basis at a time.

The maximum is a concave, piecewise linear function of a limit. Every optimal basis has a dual
value that bounds its slope from above. That is the slope itself if the basis stays feasible for
some distance, which the ratio test finds.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from xlfuzzy.lp.solvers.highs_arrays import floats
from xlfuzzy.lp.solvers.problem import Problem
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse

SIDES = np.array([1.0, -1.0])
NOISE = 1e-9


class ShadowPrices(NamedTuple):
    """Shadow prices and their ranges, by group of rows and then by side: raised, and lowered.

    Attributes
    ----------
    slope
        What the maximum gains for each unit of the move. −inf where no plan would be left.
    reach
        How far the move can go at that slope, at least.
    exact
        Where False, the true slope may be lower, and `reach` is 0.
    """

    slope: Floats
    reach: Floats
    exact: Bools


class PriceEstimates:
    """The working state of the analysis: `found` has the best estimate of each shadow price.

    Columns and then rows are treated alike, as values that lie between two bounds.

    Attributes
    ----------
    moves, unit
        How far each group moves each row, with 1 for the furthest, and how many such moves make
        one of the caller's.
    rates
        The slopes that the latest basis gives.
    above, below
        The slack from each value to its upper bound, and to its lower bound.
    """

    def __init__(self, problem: Problem, moves: Sparse, x: Floats) -> None:
        self.problem, self.maximum, self.starts = problem, float(problem.cost @ x), moves.starts()
        self.unit: Floats = np.where(np.diff(self.starts) > 0, 0.0, 1.0)
        np.maximum.at(self.unit, moves.rows, moves.values)
        self.moves = replace(moves, values=moves.values / self.unit[moves.rows])
        at, size = np.append(x, problem.matrix.dot(x)), np.append(abs(x), problem.matrix.size(x))
        noise = NOISE * np.maximum(size, 1.0)
        self.above, self.below = (
            np.where(room > noise, room, 0.0)
            for room in (
                np.append(problem.upper, problem.row_upper) - at,
                at - np.append(problem.lower, problem.row_lower),
            )
        )
        shape = moves.shape[0], len(SIDES)
        self.found = ShadowPrices(np.full(shape, np.inf), np.zeros(shape), np.zeros(shape, bool))
        self.rates: Floats = np.zeros(shape)
        limited = np.isfinite([problem.row_lower, problem.row_upper])[:, moves.columns]
        self.loosens: Bools = np.column_stack(
            [np.bincount(moves.rows, each, shape[0]) == 0 for each in limited]
        )

    def rows_of(self, group: int) -> tuple[Ints, Floats]:
        """The rows of a group, and how far it moves each."""
        span = slice(self.starts[group], self.starts[group + 1])
        return self.moves.columns[span], self.moves.values[span]

    def by_slope(self) -> Ints:
        """Every side's index in the flattened arrays, from the highest slope down."""
        return np.argsort(-self.found.slope * self.unit[:, None], axis=None, kind="stable")

    def record_duals(self, highs: Any) -> None:
        """Lower the slopes that are not yet exact to the duals of the optimal basis in `highs`."""
        slope, reach, exact = self.found
        duals = -floats(highs.getSolution().row_dual)
        rates = self.moves.dot(duals)
        rates[np.abs(rates) <= max(NOISE, 1e-13 * np.abs(duals).max())] = 0.0
        rates = rates[:, None] * SIDES
        # Loosening a limit never does harm, so where a dual promises nothing, that is final.
        rates[self.loosens & (rates < 0)] = 0.0
        np.minimum(slope, rates, out=slope, where=~exact)
        idle = self.loosens & (slope == 0)
        exact[idle], reach[idle] = True, np.inf
        self.rates = rates

    def record_ranges(self, distance: Floats) -> None:
        """Record how far the latest basis holds on each side. Any distance makes a slope exact."""
        slope, reach, exact = self.found
        holds = (distance > 0) & np.isfinite(slope)
        slope[holds & ~exact] = self.rates[holds & ~exact]
        reach[holds], exact[holds] = np.maximum(reach, distance)[holds], True

    def mark_infeasible(self, chosen: Bools) -> None:
        """Record that these moves leave no feasible plan."""
        slope, _, exact = self.found
        slope[chosen & ~exact], exact[chosen] = -np.inf, True
