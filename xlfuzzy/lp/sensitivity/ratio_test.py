"""The ratio test: how far each limit can move, either way, before a basis becomes infeasible."""

from typing import Any

import numpy as np

from xlfuzzy.lp.sensitivity.estimates import NOISE, PriceEstimates
from xlfuzzy.lp.solvers.highs_arrays import floats
from xlfuzzy.model.arrays import Floats, Ints

_BATCH, _SAMPLE = 64, 8
# Work is counted in numbers that are calculated or copied.
_MOST_WORK = 2e8


class RatioTest:
    """The ratio test for the basis that HiGHS holds now.

    A row's value is measured from its moving limit.
    """

    def __init__(self, estimates: PriceEstimates, highs: Any) -> None:
        self._estimates, self._highs, width = estimates, highs, len(estimates.problem.cost)
        basic = highs.getBasicVariables()[1]
        is_row = basic < 0
        places = np.where(is_row, width - 1 - basic, basic)
        # HiGHS gives each row a slack that is its value negated.
        self._above = np.where(is_row, estimates.below[places], estimates.above[places])
        self._below = np.where(is_row, estimates.above[places], estimates.below[places])
        self._slack = np.full(len(basic), -1)
        self._slack[-1 - basic[is_row]] = np.flatnonzero(is_row)
        moves = estimates.moves
        self._binds = np.bincount(moves.rows, self._slack[moves.columns] < 0, moves.shape[0]) > 0

    def distances(self, groups: Ints) -> Floats:
        """How far each group can be raised and lowered.

        It is found for these groups and for all that are not binding, and is 0 for the rest.
        """
        moves = self._estimates.moves
        distance = np.where(self._binds[:, None], 0.0, [np.inf, np.inf])
        # Moving a row that does not bind changes only its own slack.
        own = moves.take_entries(~self._binds[moves.rows])
        for side, room in enumerate((self._above, self._below)):
            np.minimum.at(distance[:, side], own.rows, room[self._slack[own.columns]] / own.values)
        binding = groups[self._binds[groups]]
        for start in range(0, len(binding), _BATCH):
            batch = binding[start : start + _BATCH]
            distance[batch] = self._minimum_ratios(
                np.array([self._direction(each) for each in batch])
            )
        return distance

    def all_distances(self, order: Ints) -> Floats:
        """Like `distances` for every group, or in a vast model for the first in this order.

        HiGHS must hold the problem itself, and not its tangent cone.
        """
        estimates, order = self._estimates, order[self._binds[order]]
        height, width = estimates.problem.matrix.shape
        most = int(_MOST_WORK / height)
        single = order[np.diff(estimates.starts)[order] == 1]
        if len(single) > _BATCH:
            # HiGHS ranges every column too, but it copies no long vector out for each row.
            sample = single[:: len(single) // _SAMPLE]
            filled = np.mean([np.count_nonzero(self._direction(each)) for each in sample])
            if width * (filled + 20) < min(len(single) * (height + 300), _MOST_WORK):
                trusted, ranged = self._ranged_by_highs(single)
                distance = self.distances(order[~np.isin(order, trusted)][:most])
                distance[trusted] = ranged
                return distance
        return self.distances(order[:most])

    def _ranged_by_highs(self, groups: Ints) -> tuple[Ints, Floats]:
        """The groups for which HiGHS's own ranging can be trusted, and their distances."""
        estimates, ranging = self._estimates, self._highs.getRanging()[1]
        if not ranging.valid:
            return groups[:0], np.zeros((0, 2))
        problem, rows = estimates.problem, estimates.moves.columns[estimates.starts[groups]]
        lower, upper = problem.row_lower[rows], problem.row_upper[rows]
        limit, ends = np.where(np.isinf(lower), upper, lower), []
        trusted = (lower == upper) | (np.isinf(lower) != np.isinf(upper))
        touches = np.append((estimates.above == 0) | (estimates.below == 0), False)
        for sign, end in ((1, ranging.row_bound_up), (-1, ranging.row_bound_dn)):
            distance = sign * (floats(end.value_)[rows] - limit)
            # HiGHS mistakes rounding error for slack, so see what stops each move.
            is_degenerate = touches[np.array(end.ou_var_)[rows]]
            is_zero = distance < np.where(is_degenerate, 1e-7, 0.0)
            trusted &= is_zero | (~is_degenerate & (distance > 1e-6 * np.abs(limit)))
            ends.append(np.where(is_zero, 0.0, distance))
        return groups[trusted], np.column_stack(ends)[trusted]

    def _direction(self, group: int) -> Any:
        """How the basic values change as a group is raised."""
        rows, amounts = self._estimates.rows_of(group)
        if len(rows) == 1:
            return self._highs.getBasisInverseCol(rows[0])[1]
        move = np.zeros(len(self._slack))
        move[rows] = amounts
        return self._highs.getBasisSolve(move)[1]

    def _minimum_ratios(self, directions: Floats) -> Floats:
        """For each direction, how far it can go each way before a basic value meets a bound."""
        moving = np.flatnonzero(np.abs(directions) > NOISE)
        owner, place = np.divmod(moving, directions.shape[1])
        rates, distance = directions.ravel()[moving], np.full((len(directions), 2), np.inf)
        firsts = np.flatnonzero(np.diff(owner, prepend=-1))
        for side, rising in enumerate((rates > 0, rates < 0)) if len(moving) else ():
            ratios = np.where(rising, self._above[place], self._below[place]) / np.abs(rates)
            distance[owner[firsts], side] = np.minimum.reduceat(ratios, firsts)
        return distance
