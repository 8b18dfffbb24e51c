"""Maximises any sum of a program's columns, among the plans that hold."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlfuzzy.chance.candidates import Candidate
from xlfuzzy.chance.descent import BENDS, Descent, Found
from xlfuzzy.chance.progress import LAST_STEP
from xlfuzzy.chance.risks import Risks
from xlfuzzy.chance.whole_numbers import WholeNumberSearch
from xlfuzzy.lp.program import Program
from xlfuzzy.lp.solvers.problem import SolverError, padded
from xlfuzzy.lp.solvers.status import Deadline
from xlfuzzy.model.arrays import Floats, Ints

_KEPT, _TRIED = 30, 3


class _Solved(NamedTuple):
    """An earlier search that found a plan, with the bounds of the program's columns and rows."""

    cost: Floats
    bounds: tuple[Floats, ...]
    best: Candidate
    priced: Program | None
    is_finished: bool


class ChanceSearch:
    """The searches on one program, each of which builds on the plans of those before.

    A method holds what one solve reached while it makes the next. The plan that reached it is then
    the only one known to hold, so each search starts from the best earlier plan that still fits.
    """

    def __init__(self, risks: Risks, program: Program, columns: Ints, fineness: float) -> None:
        self._program, self._fineness = program, fineness
        self._descent, self._solved = Descent(risks, program, columns), list[_Solved]()

    def maximise(self, cost: Floats, share: float) -> Found:
        """The best plan found. `share` is the part of the time left that a plain solve gets."""
        program, descent = self._program, self._descent
        patience = Deadline(program.deadline.seconds_left * min(2 * share, 0.7))
        best, earlier = self._best_known(cost)
        start = best or self._latest()
        if best and earlier and self._is_answered(cost, best, earlier):
            found = Found.of(best, earlier.priced)
        elif best and cost @ best.values >= self._upper_bound(cost) - 1e-12:
            found = Found.of(best)
        elif program.is_mixed:
            found = WholeNumberSearch(descent, program, cost, patience, self._fineness).run(
                start, best
            )
        elif best and (settled := self._unless_improvable(cost, best)):
            found = settled
        else:
            found = descent.search(program, cost, start, best, patience)
        program.proved &= bool(patience.seconds_left) and not found.is_far_off
        if found.best:
            is_finished = bool(patience.seconds_left)
            self._solved.append(
                _Solved(cost, self._bounds(), found.best, found.priced, is_finished)
            )
            del self._solved[:-_KEPT]
        return found

    def _latest(self) -> Candidate | None:
        if not self._solved:
            return None
        last = self._solved[-1].best
        return replace(last, values=padded(last.values, len(self._program.columns)))

    def _best_known(self, cost: Floats) -> tuple[Candidate | None, _Solved | None]:
        """The best of a few earlier plans that fit the program as it is now, and its search."""
        recent = self._solved[::-1]
        alike = [each for each in recent if np.array_equal(padded(each.cost, len(cost)), cost)]
        best, source, seen = None, None, set[int]()
        for earlier in alike[:1] + recent:
            if id(earlier.best.centre) in seen or len(seen) == _TRIED:
                continue
            seen.add(id(earlier.best.centre))
            found = self._descent.candidates.completed(self._program, cost, earlier.best)
            if found and (best is None or cost @ found.values > cost @ best.values):
                best, source = found, earlier
        return best, source

    def _is_answered(self, cost: Floats, best: Candidate, earlier: _Solved) -> bool:
        """Whether the earlier search had this objective and no less freedom, and did no better."""
        if not (earlier.is_finished and np.array_equal(padded(earlier.cost, len(cost)), cost)):
            return False
        pairs = zip(self._bounds(), earlier.bounds, strict=True)
        size = np.abs(cost) @ np.abs(best.values)
        is_matched = cost @ best.values >= earlier.cost @ earlier.best.values - 1e-9 * size
        return is_matched and all(np.all(now[: len(old)] >= old) for now, old in pairs)

    def _unless_improvable(self, cost: Floats, best: Candidate) -> Found | None:
        """This plan, if one fine round sees no gain near it."""
        descent, hazard = self._descent, best.centre.hazard
        aim = max(descent.risks.budget, hazard)
        steps, caution = (
            LAST_STEP * BENDS,
            np.ones(descent.risks.objectives.count),
        )
        try:
            tried = descent.rounds.solve(
                self._program, cost, best.centred(aim), steps, aim, caution
            )
        except SolverError:
            return None
        if (values := tried.outcome.values) is not None:
            gain = cost @ (values[: len(cost)] - best.values)
            if gain > 2e-5 * np.abs(cost) @ np.abs(best.values) + 1e-12:
                return None
        elif tried.outcome.status == "unbounded":
            return None
        priced = None if values is None else tried.program
        return Found.of(best, priced)

    def _upper_bound(self, cost: Floats) -> float:
        """The most that the bounds of the columns allow."""
        columns, used = self._program.columns, cost != 0
        return float(cost[used] @ np.where(cost > 0, columns.upper, columns.lower)[used])

    def _bounds(self) -> tuple[Floats, ...]:
        """All the program's bounds, with signs such that higher is tighter."""
        sides = self._program.columns, self._program.rows
        return tuple(b for each in sides for b in (np.maximum(each.lower, each.held), -each.upper))
