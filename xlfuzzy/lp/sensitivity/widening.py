"""Extends a shadow price's range from where one basis ends to where the slope really changes."""

from typing import Any

import numpy as np

from xlfuzzy.lp.sensitivity.estimates import SIDES, PriceEstimates
from xlfuzzy.lp.solvers.highs_arrays import OPTIMAL, UNBOUNDED, load_highs
from xlfuzzy.model.arrays import Bools


def widen(estimates: PriceEstimates, chosen: Bools, basis: Any) -> None:
    """Extend the ranges of the `chosen` sides, since another basis may carry a slope further.

    For each side it maximises the move, subject to the objective keeping to that slope.
    """
    problem, (slope, reach, _) = estimates.problem, estimates.found
    highs, (height, column) = load_highs(problem), problem.matrix.shape
    highs.setBasis(basis)
    costs = np.flatnonzero(problem.cost).astype(np.int32)
    highs.changeColsCost(len(costs), costs, np.zeros(len(costs)))
    highs.addRow(estimates.maximum, np.inf, len(costs), costs, problem.cost[costs])
    for group, side in np.argwhere(chosen).tolist():
        rows, amounts = estimates.rows_of(group)
        entries = -np.append(SIDES[side] * amounts, slope[group, side])
        highs.addCol(-1.0, 0.0, np.inf, len(entries), np.append(rows, height), entries)
        highs.run()
        if highs.getModelStatus() == UNBOUNDED:
            reach[group, side] = np.inf
        elif highs.getModelStatus() == OPTIMAL:
            furthest = -highs.getObjectiveValue()
            # The solver's tolerance alone lets any move go a little further.
            if furthest > reach[group, side] * (1 + 1e-6) + 1e-6:
                reach[group, side] = furthest
        highs.changeColBounds(column, 0.0, 0.0)
        column += 1
