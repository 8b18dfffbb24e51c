"""How far each limit can move, either way, before a basis stops being feasible."""

from typing import Any

import numpy as np

from xlfuzzy.lp.sensitivity.estimates import NOISE, Sides
from xlfuzzy.lp.solvers.highs_arrays import floats
from xlfuzzy.model.arrays import Floats, Ints

_BATCH, _SAMPLE = 64, 8
# In numbers that are calculated or copied.
_MOST_WORK = 2e8


class RatioTest:
    """For the basis that HiGHS has now. A row's value is measured from its moving limit."""

    def __init__(self, sides: Sides, highs: Any) -> None:
        self._sides, self._highs, width = sides, highs, len(sides.problem.cost)
        basic = highs.getBasicVariables()[1]
        is_row = basic < 0
        places = np.where(is_row, width - 1 - basic, basic)
        # HiGHS gives each row a slack that is its value negated.
        self._above = np.where(is_row, sides.below[places], sides.above[places])
        self._below = np.where(is_row, sides.above[places], sides.below[places])
        self._slack = np.full(len(basic), -1)
        self._slack[-1 - basic[is_row]] = np.flatnonzero(is_row)
        moves = sides.moves
        self._binds = np.bincount(moves.rows, self._slack[moves.columns] < 0, moves.shape[0]) > 0

    def of(self, groups: Ints) -> Floats:
        """The distances for these groups, and for all that do not bind. Elsewhere 0."""
        moves = self._sides.moves
        distance = np.where(self._binds[:, None], 0.0, [np.inf, np.inf])
        # Moving a row that does not bind changes only its own slack.
        own = moves.take_entries(~self._binds[moves.rows])
        for side, room in enumerate((self._above, self._below)):
            np.minimum.at(distance[:, side], own.rows, room[self._slack[own.columns]] / own.values)
        binding = groups[self._binds[groups]]
        for start in range(0, len(binding), _BATCH):
            batch = binding[start : start + _BATCH]
            distance[batch] = self._distances(np.array([self._step(each) for each in batch]))
        return distance

    def of_all(self, order: Ints) -> Floats:
        """In a vast model, only the first in this order. HiGHS must hold the problem itself."""
        sides, order = self._sides, order[self._binds[order]]
        height, width = sides.problem.matrix.shape
        most = int(_MOST_WORK / height)
        single = order[np.diff(sides.starts)[order] == 1]
        if len(single) > _BATCH:
            # HiGHS ranges every column too, but it copies no long vector out for each row.
            sample = single[:: len(single) // _SAMPLE]
            filled = np.mean([np.count_nonzero(self._step(each)) for each in sample])
            if width * (filled + 20) < min(len(single) * (height + 300), _MOST_WORK):
                sure, ranged = self._ranged_by_highs(single)
                distance = self.of(order[~np.isin(order, sure)][:most])
                distance[sure] = ranged
                return distance
        return self.of(order[:most])

    def _ranged_by_highs(self, groups: Ints) -> tuple[Ints, Floats]:
        """The groups whose ranges it can be trusted for, and those ranges."""
        sides, ranging = self._sides, self._highs.getRanging()[1]
        if not ranging.valid:
            return groups[:0], np.zeros((0, 2))
        problem, rows = sides.problem, sides.moves.columns[sides.starts[groups]]
        lower, upper = problem.row_lower[rows], problem.row_upper[rows]
        limit, ends = np.where(np.isinf(lower), upper, lower), []
        sure = (lower == upper) | (np.isinf(lower) != np.isinf(upper))
        touches = np.append((sides.above == 0) | (sides.below == 0), False)
        for sign, end in ((1, ranging.row_bound_up), (-1, ranging.row_bound_dn)):
            distance = sign * (floats(end.value_)[rows] - limit)
            # It takes rounding error for room, so see what stops each move.
            is_tied = touches[np.array(end.ou_var_)[rows]]
            is_none = distance < np.where(is_tied, 1e-7, 0.0)
            sure &= is_none | (~is_tied & (distance > 1e-6 * np.abs(limit)))
            ends.append(np.where(is_none, 0.0, distance))
        return groups[sure], np.column_stack(ends)[sure]

    def _step(self, group: int) -> Any:
        """How the basic values change as a group is raised."""
        rows, amounts = self._sides.rows_of(group)
        if len(rows) == 1:
            return self._highs.getBasisInverseCol(rows[0])[1]
        move = np.zeros(len(self._slack))
        move[rows] = amounts
        return self._highs.getBasisSolve(move)[1]

    def _distances(self, steps: Floats) -> Floats:
        moving = np.flatnonzero(np.abs(steps) > NOISE)
        owner, place = np.divmod(moving, steps.shape[1])
        rates, distance = steps.ravel()[moving], np.full((len(steps), 2), np.inf)
        firsts = np.flatnonzero(np.diff(owner, prepend=-1))
        for side, rising in enumerate((rates > 0, rates < 0)) if len(moving) else ():
            ratios = np.where(rising, self._above[place], self._below[place]) / np.abs(rates)
            distance[owner[firsts], side] = np.minimum.reduceat(ratios, firsts)
        return distance
