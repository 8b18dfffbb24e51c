"""Finds the shadow prices at a degenerate optimum, where the basis holds for no distance at all.

There the slope is the maximum over the tangent cone: the program that keeps only the active
bounds, with the limit moved by 1. Every basis that is optimal in the cone is optimal for the plan.
Many limits are therefore moved at once, which often gives a basis that holds for each of them
alone, or a proof that many of the moves are infeasible.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from xlfuzzy.lp.sensitivity.estimates import NOISE, SIDES, PriceEstimates
from xlfuzzy.lp.sensitivity.ratio_test import RatioTest
from xlfuzzy.lp.solvers.highs_arrays import INFEASIBLE, OPTIMAL, load_highs
from xlfuzzy.lp.solvers.status import Deadline
from xlfuzzy.model.arrays import Bools, Floats, Ints

# This many of the highest slopes are solved singly, ahead of the batches.
_TOP_SLOPES = 5
# With fewer sides than this, it is quicker to find the infeasible ones one by one.
_FEWEST_TO_SCREEN = 8


class TangentCone:
    """Solves the tangent cone for the slopes that are not yet exact, within an iteration budget.

    It takes over `highs`, which holds the optimal basis, and changes its bounds.
    """

    def __init__(
        self, estimates: PriceEstimates, highs: Any, iterations: float, deadline: Deadline
    ) -> None:
        self._estimates, self._highs, self._iterations_left, self._deadline = (
            estimates,
            highs,
            iterations,
            deadline,
        )
        (height, width), size = estimates.problem.matrix.shape, estimates.problem.size
        upper = np.where(estimates.above > 0, np.inf, 0.0)
        lower = np.where(estimates.below > 0, -np.inf, 0.0)
        self._cone = cone = replace(
            estimates.problem,
            cost=np.zeros(width),
            lower=lower[:width],
            upper=upper[:width],
            row_lower=lower[width:],
            row_upper=upper[width:],
        )
        highs.changeColsBounds(width, np.arange(width, dtype=np.int32), cone.lower, cone.upper)
        self._move = np.full(height, np.nan)
        self._start_work, self._test_work = 28 + 7e4 / size, (12 * height + 3500) / size
        self._tried = np.zeros_like(estimates.found.exact)
        # Screening that runs out of iterations shows nothing, and would do so again.
        self._can_screen = True
        # Uneven moves do not cancel out.
        self._amounts = 1 + (np.arange(len(self._tried)) * (5**0.5 - 1) / 2) % 1

    def resolve(self) -> None:
        """Make slopes exact, batch by batch, until all are or the budget is spent.

        The sides that may gain come first. Batches shrink while they resolve little.
        """
        estimates, (slope, _, exact) = self._estimates, self._estimates.found
        # Moves of one kind tend to share a basis: loosening, tightening, raising or lowering.
        kinds = np.where(
            estimates.loosens, 2, np.where(estimates.loosens[:, ::-1], 3, [0, 1])
        ).ravel()
        for least in (0.0, -np.inf):
            size, was_alone = slope.size, True
            while self._iterations_left > self._start_work and self._deadline.seconds_left:
                order = estimates.by_slope()
                is_open = (~exact & ~self._tried & (slope > least)).ravel()[order]
                if not is_open.any():
                    break
                waiting, known, budget = order[is_open], exact.sum(), self._iterations_left
                is_top = is_open[:_TOP_SLOPES].any() and not was_alone
                batch = waiting[kinds[waiting] == kinds[waiting[0]]][: 1 if is_top else size]
                self._solve(batch)
                was_alone = len(batch) == 1
                if is_top:
                    continue
                if (exact.sum() - known) * 2 * self._start_work < budget - self._iterations_left:
                    size = max(len(batch) // 4, 1)
                elif exact.ravel()[batch].mean() > 0.5:
                    size = min(2 * size, slope.size)

    def _solve(self, batch: Ints) -> None:
        """Move a batch of sides at once, and record what the basis or the dual ray proves."""
        estimates, highs, (slope, _, exact) = self._estimates, self._highs, self._estimates.found
        chosen = np.zeros_like(exact)
        chosen.ravel()[batch] = True
        self._move_by((chosen @ SIDES) * self._amounts)
        status = self._run(highs, 1.0 if len(batch) == 1 else 0.5)
        self._tried |= chosen & (len(batch) == 1)
        if status == OPTIMAL:
            before = estimates.rates
            estimates.record_duals(highs)
            rates = estimates.rates
            # A side can have become exact only if its dual has changed, and to the lowest yet.
            likely = ~np.isclose(rates, before, NOISE, 0) & np.isclose(rates, slope, 1e-7, NOISE)
            groups = np.flatnonzero((~exact & (chosen | likely)).any(axis=1))
            estimates.record_ranges(RatioTest(estimates, highs).distances(groups))
            self._iterations_left -= self._test_work * len(groups)
        elif status == INFEASIBLE:
            # HiGHS factors the basis again to confirm that.
            self._iterations_left -= self._start_work
            estimates.mark_infeasible(
                chosen if len(batch) == 1 else self._screen_infeasible(chosen)
            )
            _, is_found, ray = highs.getDualRay()
            if is_found:
                # The proof holds for every move that goes the same way along it.
                along = estimates.moves.dot(ray) * np.sign(ray @ self._move)
                estimates.mark_infeasible(along[:, None] * SIDES > 1e-6 * np.abs(ray).max())

    def _move_by(self, amounts: Floats) -> None:
        """Set the cone's row bounds for a move of each group by its amount."""
        moves, cone = self._estimates.moves, self._cone
        move = np.bincount(moves.columns, moves.values * amounts[moves.rows], len(self._move))
        rows = np.flatnonzero(move != self._move).astype(np.int32)
        limits = ((each + move)[rows] for each in (cone.row_lower, cone.row_upper))
        self._highs.changeRowsBounds(len(rows), rows, *limits)
        self._move = move.astype(np.float64)

    def _screen_infeasible(self, chosen: Bools) -> Bools:
        """Which of the chosen moves are infeasible alone, as far as one solve can show.

        It maximises the sum of the moves, each up to 1. One that could be made alone reaches 1.
        """
        infeasible = np.zeros_like(chosen)
        if chosen.sum() < _FEWEST_TO_SCREEN or not self._can_screen:
            return infeasible
        signs, highs = chosen @ SIDES, load_highs(self._cone)
        moves = self._estimates.moves.take_rows(signs != 0)
        count, entries = moves.shape[0], -moves.values * signs[signs != 0][moves.rows]
        places = moves.starts()[:-1].astype(np.int32), moves.columns.astype(np.int32)
        ones = np.ones(count)
        highs.addCols(count, -ones, 0 * ones, ones, len(entries), *places, entries)
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)
        highs.setOptionValue("dual_feasibility_tolerance", NOISE)
        self._can_screen = self._run(highs, 0.3) == OPTIMAL
        if self._can_screen:
            infeasible[chosen] = np.array(highs.getSolution().col_value[-count:]) < 0.99
        return infeasible

    def _run(self, highs: Any, share: float) -> Any:
        """Run HiGHS on a share of the iterations left, charge for them, and return its status."""
        highs.setOptionValue("simplex_iteration_limit", max(int(share * self._iterations_left), 1))
        highs.setOptionValue("time_limit", highs.getRunTime() + self._deadline.seconds_left)
        highs.run()
        self._iterations_left -= self._start_work + max(highs.getInfo().simplex_iteration_count, 0)
        return highs.getModelStatus()
