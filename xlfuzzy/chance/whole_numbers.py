"""Finds the best plan that holds, where some variables are whole numbers.

The relaxed search shows where to start. Then each round in whole numbers proposes their values, and
the continuous search finds the best plan that holds with those, if there is one.
"""

import math

import numpy as np

from xlfuzzy.chance.candidates import Candidate
from xlfuzzy.chance.descent import Descent, Found
from xlfuzzy.chance.rounds import Round
from xlfuzzy.lp.program import Program
from xlfuzzy.lp.solvers.problem import SolverError
from xlfuzzy.lp.solvers.status import Deadline, Outcome
from xlfuzzy.model.arrays import Floats

# A whole number can move a row far along its curve. Many rows get every other bend.
_STEPS, _MANY = np.array([0.15, 0.3, 0.5, 0.75, 1, 1.4, 1.8, 2.4, 3.2, 4.5, 7, 12]), 100
# A round stops this close to its bound: with a few whole numbers, and with many.
_GAPS = 1e-3, 5e-3
# The rounds start by allowing a little too much, lest their own error rule out the best plan.
_OPTIMISM = 1.06
_MOST_ROUNDS, _MOST_ROUNDS_WITH_A_PLAN = 16, 8
# Under a time limit a round takes this share of what is left, as its plan may not hold.
_SHARE = 0.4


class WholeNumberSearch:
    """One search. `fineness` divides the gap, within which a plan is good enough."""

    def __init__(
        self, descent: Descent, program: Program, cost: Floats, patience: Deadline, fineness: float
    ) -> None:
        self._descent, self._program, self._cost = descent, program, cost
        self._patience, self._whole = patience, np.flatnonzero(program.integer)
        self._is_large = len(self._whole) > _MANY
        self._gap = _GAPS[self._is_large] / fineness
        self._best: Candidate | None = None
        self._safest: Candidate | None = None
        self._priced: Program | None = None

    def run(self, start: Candidate | None, best: Candidate | None) -> Found:
        """As `Descent.search`."""
        program, half = self._program, Deadline(self._patience.seconds_left / 2)
        relaxed = self._descent.search(program.copy(relaxed=True), self._cost, start, best, half)
        if relaxed.last is None:
            return relaxed
        self._best = best
        try:
            if not best and (self._is_large or math.isfinite(program.deadline.seconds_left)):
                self._find_any(relaxed.last)
            outcome = self._rounds(relaxed.last)
        except SolverError:
            if self._best is None:
                raise
        if self._best:
            return Found.of(self._best, self._priced)
        return Found(outcome, None, self._safest, None if relaxed.best else relaxed.priced)

    def _rounds(self, latest: Candidate) -> Outcome:
        """Propose and try whole numbers. Returns why there is no plan, should there be none."""
        risks, cost, seen, repeats = self._descent.risks, self._cost, set[bytes](), 0
        aim, bound = risks.budget * _OPTIMISM, float(cost @ latest.values)
        if self._is_large:
            # So many leave a plan close to any hazard, and the relaxed bound is the looser one.
            aim, bound = risks.budget * 0.97, bound - 1.5 * self._gap * abs(bound)
        for number in range(_MOST_ROUNDS):
            is_late = number >= _MOST_ROUNDS_WITH_A_PLAN or not self._patience.seconds_left
            if self._is_enough(bound) or (self._best and is_late):
                break
            tried, is_short = self._proposal(latest, aim, 1 + 0.01 * repeats**2)
            if (values := tried.outcome.values) is None:
                return tried.outcome
            if not is_short and self._is_enough(float(cost @ values[: len(cost)])):
                break
            if (key := values[self._whole].tobytes()) in seen:
                if is_short or (self._best and key == self._best.values[self._whole].tobytes()):
                    break
                # The rounds take this plan for better than it is, so shut it out by its hazard.
                aim = min(aim, tried.hazard) * (1 - min(0.02 * 2**repeats, 0.5))
                repeats += 1
                continue
            seen.add(key)
            latest = self._tried(values)
            if self._is_large and latest.is_safe and not is_short and aim > 0.9 * risks.budget:
                bound = (
                    min(bound, tried.value) if tried.hazard < 1.2 * latest.centre.hazard else bound
                )
            if not (is_short or latest.is_safe) and latest.centre.hazard > risks.budget:
                is_hurried = not self._best and (len(seen) > 3 or not self._patience.seconds_left)
                aim = min(aim * (0.85 if is_hurried else 1.0), 0.99 * latest.centre.hazard)
        return Outcome("infeasible")

    def _proposal(self, latest: Candidate, aim: float, caution: float) -> tuple[Round, bool]:
        """A round in whole numbers, and whether it sought the least hazard."""
        risks, rounds = self._descent.risks, self._descent.rounds
        steps = _STEPS[:: 2 if risks.limits.count > _MANY else 1]
        rough, centre = self._program.copy(gap=self._gap), latest.centred(risks.budget)
        rough.start = self._best.values if self._best else None
        cautions = np.full(risks.objectives.count, caution)
        tried = rounds.solve(rough, self._cost, centre, steps, aim, cautions, _SHARE)
        if tried.outcome.status != "infeasible" or self._best:
            return tried, False
        centre = self._safest.centre if self._safest else centre
        return rounds.solve(rough, None, centre, steps, aim, cautions, _SHARE), True

    def _tried(self, values: Floats) -> Candidate:
        """The best plan with these whole numbers that holds, or else the safest."""
        fixed, cost = self._program.copy(), self._cost
        fixed.fix(self._whole, values)
        proposed = self._descent.candidates.measured(fixed, cost, values)
        known = proposed if proposed.is_safe else None
        found = self._descent.search(fixed, cost, proposed, known, self._patience)
        latest = found.last or proposed
        if found.best and (not self._best or cost @ latest.values > cost @ self._best.values):
            self._best, self._priced = found.best, found.priced
        if not self._safest or latest.centre.hazard < self._safest.centre.hazard:
            self._safest = latest
        return latest

    def _find_any(self, relaxed: Candidate) -> None:
        """Find a first plan quickly: the relaxed one rounded, or a simple one."""
        cost, descent, program, found = self._cost, self._descent, self._program, []
        aim, caution = 0.9 * descent.risks.budget, np.ones(descent.risks.objectives.count)
        for rounded in (np.floor(relaxed.values + 1e-6), np.ceil(relaxed.values - 1e-6)):
            fixed = program.copy()
            fixed.fix(self._whole, rounded)
            tried = descent.rounds.solve(fixed, cost, relaxed.centre, _STEPS[::3], aim, caution)
            if tried.outcome.values is not None:
                found.append(descent.candidates.measured(program, cost, tried.outcome.values))

        def rough() -> Program:
            return program.copy(gap=self._gap, seconds=program.deadline.seconds_left / 5)

        found += descent.simple_plans(program, cost, relaxed, rough)
        safe = (each for each in found if each.is_safe)
        self._best = max(safe, key=lambda each: float(cost @ each.values), default=None)

    def _is_enough(self, bound: float) -> bool:
        least = bound - self._gap * abs(bound) - 1e-9
        return self._best is not None and bool(self._cost @ self._best.values >= least)
