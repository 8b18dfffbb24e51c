"""Finds the best plan that holds, where every variable is continuous or fixed.

Each round solves a linear program that is exact at the last plan, and measures the new plan's true
hazard. The steps shrink until the two agree. Only a plan that was measured to hold is kept.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from xlfuzzy.chance.joint import JointRisk
from xlfuzzy.chance.risks import Risks
from xlfuzzy.chance.rounds import Centre, Rounds, Spending
from xlfuzzy.chance.tails import hazard_of, odds_of
from xlfuzzy.lp.program import Program
from xlfuzzy.lp.solvers.status import GRACE_SECONDS, Deadline, Outcome
from xlfuzzy.model.arrays import Floats, Ints

FIRST_STEP, LAST_STEP = 0.4, 0.04
_SHRINK, _BENDS = 0.7, np.array([1.0, 4.0, 16.0])
# Overlapping rows are settled at the first of these steps, and independent ones at the second.
_FINE_STEP, _FAIR_STEP = 0.05, 0.2
_USUAL_ROUNDS, _MOST_ROUNDS, _MOST_UNBOUNDED = 12, 40, 8
# A plan may pass its budget by this share, and no row is made safer than this share of an even one.
_EXCESS, _LEAST = 2e-3, 1e-3


@dataclass(frozen=True, eq=False)
class Candidate:
    """The values of a program's columns, with the margins and the hazard that they truly have."""

    values: Floats
    centre: Centre
    is_safe: bool


class Found(NamedTuple):
    """How a search ended. If no plan holds, `last` is the safest. `priced` has the prices."""

    outcome: Outcome
    best: Candidate | None = None
    last: Candidate | None = None
    priced: Program | None = None


class Round(NamedTuple):
    """One round's program, its outcome, and the hazard that it reckons its plan to have."""

    program: Program
    outcome: Outcome
    hazard: float
    weight: Floats


class Descent:
    """The continuous search on copies of one program. `columns` are those of a point."""

    def __init__(self, risks: Risks, program: Program, columns: Ints) -> None:
        self.risks, self._columns, self._rounds = risks, columns, Rounds(risks, program, columns)
        self._margins, self._cautious = np.split(risks.margins, [risks.limits.count])
        self._least = _LEAST * risks.budget / max(risks.limits.count, 1)
        used = [rows.exact.weights.columns for rows in (risks.limits, risks.objectives)]
        self._weighted = columns[np.setdiff1d(np.concatenate(used), [len(columns)])]

    def search(
        self,
        program: Program,
        cost: Floats,
        start: Candidate | None,
        best: Candidate | None,
        patience: Deadline,
        step: float = FIRST_STEP,
    ) -> Found:
        """Improve on `best`, if there is one. It stops at any plan that holds after `patience`."""
        if start is None:
            outcome = self._first_plan(program, cost)
            if outcome.values is None:
                return Found(outcome)
            start = self._evenly_shared(outcome.values)
        budget, latest, safest, priced = self.risks.budget, start, None, None
        aim, caution = budget, np.ones(len(self._cautious))
        unbounded, stalls, value = 0, 0, math.nan
        for number in range(_MOST_ROUNDS):
            centre = self.centred(latest, aim)
            tried = self.round(program, cost, centre, step * _BENDS, aim, caution)
            outcome, is_short = tried.outcome, tried.outcome.status == "infeasible"
            if outcome.ray is not None:
                if (unbounded := unbounded + 1) > _MOST_UNBOUNDED:
                    return Found(outcome)
                latest = self._along(latest, tried.program.direction(outcome.ray))
                continue
            if is_short and best is None:
                centre = centre if latest is start else latest.centre
                tried = self.round(program, None, centre, step * _BENDS, aim, caution)
                outcome = tried.outcome
            if outcome.values is None:
                if best is None:
                    return Found(outcome, last=safest)
                break
            before, gain = centre.level, float(cost @ outcome.values[: len(cost)]) - value
            latest = self.measured(program, cost, outcome.values, tried.program.precision)
            hazard, value = latest.centre.hazard, float(cost @ outcome.values[: len(cost)])
            if latest.is_safe and (best is None or cost @ latest.values > cost @ best.values):
                best = latest
            if is_short:
                is_better = safest is None or hazard < 0.99 * safest.centre.hazard
                if safest is None or hazard < safest.centre.hazard:
                    safest, priced = latest, tried.program
                stalls, value = 0 if is_better else stalls + 1, math.nan
                if best is None and stalls >= 3:
                    break
                step = step if is_better else max(step * _SHRINK**2, LAST_STEP)
                aim, caution = budget, np.ones(len(self._cautious))
                continue

            priced = tried.program
            if best is not None:
                size = float(np.abs(cost) @ np.abs(best.values))
                shortfall, is_loose = value - cost @ best.values, abs(gain) <= 1e-9 * size
                moves = np.abs(hazard_of(latest.centre.level.odds) - hazard_of(before.odds))
                is_still = tried.weight @ moves < 0.1 * budget and hazard > 0.99 * budget
                is_fine = step <= (_FINE_STEP if tried.weight.min(initial=1) < 0.8 else _FAIR_STEP)
                is_reached = shortfall <= 1e-5 * size
                if is_reached and (is_loose or (is_fine and is_still) or number >= _USUAL_ROUNDS):
                    break
                if not patience.seconds_left or number >= 2 * _USUAL_ROUNDS:
                    break
            # Where the rounds keep overshooting, aim short by as much.
            if step <= _FAIR_STEP or not patience.seconds_left:
                power = 1.2 if best or (number < _USUAL_ROUNDS and patience.seconds_left) else 2.5
                aim = budget / min(max(hazard / max(tried.hazard, 0.01 * aim), 1.0) ** power, 4.0)
                caution = self._shortfalls(outcome.values, caution) ** power
            step = max(step * _SHRINK, LAST_STEP * _SHRINK ** max(number - _USUAL_ROUNDS, 0))
        if best is None:
            return Found(Outcome("infeasible"), None, safest or latest, priced)
        return Found(Outcome("optimal", best.values), best, latest, priced)

    def centred(self, candidate: Candidate, aim: float) -> Centre:
        """A candidate's plan, with its margins moved so that the hazard is about `aim`."""
        joint, level, hazard = candidate.centre
        if abs(hazard - aim) <= 0.02 * aim or not joint.tails.is_vague.any():
            return candidate.centre
        return Centre(joint, *joint.scaled_to(level, aim))

    def round(
        self,
        program: Program,
        cost: Floats | None,
        centre: Centre,
        steps: Floats,
        aim: float,
        caution: Floats,
        share: float = 1.0,
    ) -> Round:
        """Solve one round. With no `cost` it seeks the least hazard, and heeds no `aim`."""
        trial, none = program.copy(), np.zeros(0, dtype=np.int64)
        spending = Spending(0.0, none, np.zeros(0), none, np.zeros(0))
        if self.risks.limits.count:
            spending = self._rounds.add_limits(trial, centre, steps, 0.8 / steps[0])
        if self.risks.objectives.count:
            self._rounds.add_objectives(trial, centre.joint.point, caution)
        columns, amounts = spending.columns, spending.amounts / self.risks.budget
        if cost is None:
            trial.columns.upper[spending.open_ends] = np.inf
            outcome = trial.maximise(columns, -amounts, share)
        else:
            if len(columns):
                trial.add_sum(columns, amounts, (aim - spending.start) / self.risks.budget)
            outcome = trial.maximise(np.arange(len(cost)), cost, share)
        if outcome.values is None:
            return Round(trial, outcome, math.inf, spending.weight)
        self._rounds.note_use(outcome.values)
        hazard = spending.start + float(spending.amounts @ outcome.values[columns])
        return Round(trial, outcome, hazard, spending.weight)

    def measured(
        self, program: Program, cost: Floats, values: Floats, precision: float
    ) -> Candidate:
        """The candidate for a round's solution. Each margin takes the room that its row has."""
        values, risks = values[: len(cost)].copy(), self.risks
        point = np.append(values[self._columns], 1.0)
        joint = JointRisk(risks.limits, point, self._least)
        room, noise = risks.room.dot(point), precision * risks.room.size(point)
        level = joint.at_margins(room + noise)
        hazard = joint.hazard(level)
        # Beyond a hazard that does not matter, a row keeps its room and is not binding.
        if (is_spare := level.odds < math.log(self._least)).any():
            odds = np.where(is_spare, math.log(self._least), level.odds)
            level = joint.tails.at_odds(odds, level)
        needed = np.minimum(room, level.margin * joint.stretch)
        values[self._margins] = np.where(is_spare, needed, room)
        is_safe = hazard <= risks.budget * (1 + _EXCESS) and bool(
            np.all(joint.tails.is_vague | (room >= -100 * noise - 1e-9))
        )
        candidate = Candidate(values, Centre(joint, level, hazard), is_safe)
        if not (len(self._cautious) and is_safe):
            return candidate
        values[self._cautious] = risks.objective_margins(point)
        fixed = program.copy()
        fixed.fix(np.flatnonzero(program.integer), values)
        return self.completed(fixed, cost, candidate) or replace(candidate, is_safe=False)

    def completed(
        self, program: Program, cost: Floats, known: Candidate, gap: float = 0.0
    ) -> Candidate | None:
        """The best plan that keeps a safe one's margins and weights, and so is as safe."""
        trial = program.copy(gap=gap, seconds=max(program.deadline.seconds_left, GRACE_SECONDS))
        trial.fix(np.append(self._weighted, self.risks.margins), known.values)
        values = trial.maximise(np.arange(len(cost)), cost).values
        return None if values is None else replace(known, values=values)

    def _first_plan(self, program: Program, cost: Floats) -> Outcome:
        """The best plan at the means, or else any that meets the plain rows."""
        trial = program.copy()
        with trial.temporary_changes():
            trial.columns.require(self._margins, 0.0)
            outcome = trial.maximise(np.arange(len(cost)), cost)
        return outcome if outcome.values is not None else trial.maximise(self._margins, 0.0)

    def _evenly_shared(self, values: Floats) -> Candidate:
        """A start at these values, with the same hazard in each row."""
        joint = JointRisk(self.risks.limits, np.append(values[self._columns], 1.0), self._least)
        level = joint.tails.at_odds(odds_of(np.full(len(self._margins), self._least / _LEAST)))
        return Candidate(values, Centre(joint, level, joint.hazard(level)), False)

    def _along(self, start: Candidate, ray: Floats) -> Candidate:
        """A start far out along a ray, where the next cuts will close it if it is risky."""
        values, step = start.values.copy(), ray[self._columns]
        scale = 100 * max(float(np.abs(values[self._columns]).max()), 1.0)
        values[self._columns] += step * scale / max(float(np.abs(step).max()), 1e-300)
        return self._evenly_shared(values)

    def _shortfalls(self, values: Floats, caution: Floats) -> Floats:
        """How many times its cuts each cautious objective's margin truly is, and at least 1."""
        true = self.risks.objective_margins(np.append(values[self._columns], 1.0))
        cut = values[self._cautious] / caution
        return np.clip(np.divide(true, cut, out=np.ones_like(true), where=cut > 0), 1.0, 1.5)
