"""Settles the sides on which the optimal basis holds for no distance at all.

At such a degenerate optimum, the slope is the maximum in the tangent cone: the program that keeps
only the bounds which the plan touches, with the limit moved by 1. Every basis that is optimal
there is optimal for the plan. So many limits are moved at once, which often gives a basis that
holds for each of them alone, or a proof that many leave no plan.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from xlfuzzy.lp.sensitivity.estimates import NOISE, SIDES, Sides
from xlfuzzy.lp.sensitivity.ratio_test import RatioTest
from xlfuzzy.lp.solvers.highs_arrays import INFEASIBLE, OPTIMAL, bare_highs
from xlfuzzy.lp.solvers.status import Clock
from xlfuzzy.model.arrays import Bools, Floats, Ints

# So many of the highest slopes do not wait for the rest.
_LEADERS = 5
# With fewer sides than this, it is quicker to find those that leave no plan one by one.
_WORTH_SIFTING = 8


class Cone:
    """Takes over `highs`, which holds the optimal basis. Work is counted in simplex steps."""

    def __init__(self, sides: Sides, highs: Any, steps: float, clock: Clock) -> None:
        self._sides, self._highs, self._left, self._clock = sides, highs, steps, clock
        (height, width), size = sides.problem.matrix.shape, sides.problem.size
        upper = np.where(sides.above > 0, np.inf, 0.0)
        lower = np.where(sides.below > 0, -np.inf, 0.0)
        self._cone = cone = replace(
            sides.problem,
            cost=np.zeros(width),
            lower=lower[:width],
            upper=upper[:width],
            row_lower=lower[width:],
            row_upper=upper[width:],
        )
        highs.changeColsBounds(width, np.arange(width, dtype=np.int32), cone.lower, cone.upper)
        self._move = np.full(height, np.nan)
        self._start_work, self._test_work = 28 + 7e4 / size, (12 * height + 3500) / size
        self._tried = np.zeros_like(sides.found.exact)
        # Sifting that runs out of steps tells nothing, and would do so again.
        self._can_sift = True
        # Uneven moves do not cancel out.
        self._amounts = 1 + (np.arange(len(self._tried)) * (5**0.5 - 1) / 2) % 1

    def settle(self) -> None:
        """The sides that may gain come first. Batches shrink while they settle little."""
        sides, (slope, _, exact) = self._sides, self._sides.found
        # Moves of one kind tend to share a basis: loosening, tightening, raising or lowering.
        kinds = np.where(sides.loosens, 2, np.where(sides.loosens[:, ::-1], 3, [0, 1])).ravel()
        for least in (0.0, -np.inf):
            size, was_alone = slope.size, True
            while self._left > self._start_work and self._clock.left:
                order = sides.by_worth()
                is_open = (~exact & ~self._tried & (slope > least)).ravel()[order]
                if not is_open.any():
                    break
                waiting, known, left = order[is_open], exact.sum(), self._left
                is_leader = is_open[:_LEADERS].any() and not was_alone
                batch = waiting[kinds[waiting] == kinds[waiting[0]]][: 1 if is_leader else size]
                self._solve(batch)
                was_alone = len(batch) == 1
                if is_leader:
                    continue
                if (exact.sum() - known) * 2 * self._start_work < left - self._left:
                    size = max(len(batch) // 4, 1)
                elif exact.ravel()[batch].mean() > 0.5:
                    size = min(2 * size, slope.size)

    def _solve(self, batch: Ints) -> None:
        sides, highs, (slope, _, exact) = self._sides, self._highs, self._sides.found
        chosen = np.zeros_like(exact)
        chosen.ravel()[batch] = True
        self._move_by((chosen @ SIDES) * self._amounts)
        status = self._run(highs, 1.0 if len(batch) == 1 else 0.5)
        self._tried |= chosen & (len(batch) == 1)
        if status == OPTIMAL:
            before = sides.rates
            sides.bound(highs)
            rates = sides.rates
            # A side can have come free only if its dual has changed, and to the lowest yet.
            likely = ~np.isclose(rates, before, NOISE, 0) & np.isclose(rates, slope, 1e-7, NOISE)
            groups = np.flatnonzero((~exact & (chosen | likely)).any(axis=1))
            sides.settle(RatioTest(sides, highs).of(groups))
            self._left -= self._test_work * len(groups)
        elif status == INFEASIBLE:
            # HiGHS factors the basis again to confirm that.
            self._left -= self._start_work
            sides.shut(chosen if len(batch) == 1 else self._sifted(chosen))
            _, is_found, ray = highs.getDualRay()
            if is_found:
                # The proof holds for every move that goes the same way along it.
                along = sides.moves.dot(ray) * np.sign(ray @ self._move)
                sides.shut(along[:, None] * SIDES > 1e-6 * np.abs(ray).max())

    def _move_by(self, amounts: Floats) -> None:
        moves, cone = self._sides.moves, self._cone
        move = np.bincount(moves.columns, moves.values * amounts[moves.rows], len(self._move))
        rows = np.flatnonzero(move != self._move).astype(np.int32)
        limits = ((each + move)[rows] for each in (cone.row_lower, cone.row_upper))
        self._highs.changeRowsBounds(len(rows), rows, *limits)
        self._move = move.astype(np.float64)

    def _sifted(self, chosen: Bools) -> Bools:
        """Maximise the sum of the moves, each up to 1. One that could be made alone reaches 1."""
        shut = np.zeros_like(chosen)
        if chosen.sum() < _WORTH_SIFTING or not self._can_sift:
            return shut
        signs, highs = chosen @ SIDES, bare_highs(self._cone)
        moves = self._sides.moves.take_rows(signs != 0)
        count, entries = moves.shape[0], -moves.values * signs[signs != 0][moves.rows]
        places = moves.starts()[:-1].astype(np.int32), moves.columns.astype(np.int32)
        ones = np.ones(count)
        highs.addCols(count, -ones, 0 * ones, ones, len(entries), *places, entries)
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)
        highs.setOptionValue("dual_feasibility_tolerance", NOISE)
        self._can_sift = self._run(highs, 0.3) == OPTIMAL
        if self._can_sift:
            shut[chosen] = np.array(highs.getSolution().col_value[-count:]) < 0.99
        return shut

    def _run(self, highs: Any, share: float) -> Any:
        highs.setOptionValue("simplex_iteration_limit", max(int(share * self._left), 1))
        highs.setOptionValue("time_limit", highs.getRunTime() + self._clock.left)
        highs.run()
        self._left -= self._start_work + max(highs.getInfo().simplex_iteration_count, 0)
        return highs.getModelStatus()
