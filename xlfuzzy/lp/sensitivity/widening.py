"""Extends a range from where one basis ends to where the slope really changes."""

from typing import Any

import numpy as np

from xlfuzzy.lp.sensitivity.estimates import SIDES, Sides
from xlfuzzy.lp.solvers.highs_arrays import OPTIMAL, UNBOUNDED, bare_highs
from xlfuzzy.model.arrays import Bools


def widen(sides: Sides, short: Bools, basis: Any) -> None:
    """Another basis may carry a slope further: maximise the move with the maximum on its line."""
    problem, (slope, reach, _) = sides.problem, sides.found
    highs, (height, column) = bare_highs(problem), problem.matrix.shape
    highs.setBasis(basis)
    costs = np.flatnonzero(problem.cost).astype(np.int32)
    highs.changeColsCost(len(costs), costs, np.zeros(len(costs)))
    highs.addRow(sides.maximum, np.inf, len(costs), costs, problem.cost[costs])
    for group, side in np.argwhere(short).tolist():
        rows, amounts = sides.rows_of(group)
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
