"""Finds the best plan that holds, where every variable is continuous or fixed.

Each round solves a linear program that is exact at the last plan, and measures the new plan's true
hazard. The steps shrink until the two agree. Only a plan that was measured to hold is kept.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlfuzzy.chance.curves import Centre
from xlfuzzy.chance.joint import JointRisk
from xlfuzzy.chance.progress import Candidate, Progress
from xlfuzzy.chance.risks import Risks
from xlfuzzy.chance.rounds import Rounds, Spending
from xlfuzzy.chance.tails import odds_of
from xlfuzzy.lp.program import Program
from xlfuzzy.lp.solvers.status import GRACE_SECONDS, Deadline, Outcome
from xlfuzzy.model.arrays import Floats, Ints

BENDS = np.array([1.0, 4.0, 16.0])
"""Where each row's curve bends on each side of its centre, in steps."""
_MOST_RAYS, _HALVINGS = 8, 7
# The first round that seeks the least hazard may have to take any row a long way.
_FAR_STEPS = np.array([1.2, 2.2, 3.4, 4.8, 6.4, 8.5, 11.0, 14.0])
# A plan may pass its budget by this share, and no row is made safer than this share of an even one.
_EXCESS, _LEAST = 2e-3, 1e-3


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
    overlaps: bool


class Descent:
    """The continuous search on copies of one program. `columns` are those of a point."""

    def __init__(self, risks: Risks, program: Program, columns: Ints) -> None:
        self.risks, self._columns, self._rounds = risks, columns, Rounds(risks, program, columns)
        self._margins, self._cautious = np.split(risks.margins, [risks.limits.count])
        self._least = _LEAST * risks.budget / max(risks.limits.count, 1)
        # A whole unit is too much to pay for the error of a simulation.
        error = risks.limits.sampling_error(risks.budget) * program.is_mixed
        self._most = risks.budget + max(
            _EXCESS * risks.budget, min(1.5 * error, 0.05 * risks.budget)
        )
        used = [rows.exact.weights.columns for rows in (risks.limits, risks.objectives)]
        self._weighted = columns[np.setdiff1d(np.concatenate(used), [len(columns)])]

    def search(
        self,
        program: Program,
        cost: Floats,
        start: Candidate | None,
        best: Candidate | None,
        patience: Deadline,
    ) -> Found:
        """Improve on `best`, if there is one. It stops at any plan that holds after `patience`."""
        if start is None:
            outcome = self._first_plan(program, cost)
            if outcome.values is None:
                return Found(outcome)
            start = self._evenly_shared(outcome.values)
        progress, latest, priced, rays = Progress(self.risks, cost, best), start, None, 0
        while not progress.is_done(has_time=bool(patience.seconds_left)):
            centre, steps = self.centred(latest, progress.aim), progress.step * BENDS
            tried = self.round(program, cost, centre, steps, progress.aim, progress.caution)
            if tried.outcome.ray is not None and rays < _MOST_RAYS:
                latest, rays = (
                    self._along(latest, tried.program.direction(tried.outcome.ray)),
                    rays + 1,
                )
                continue
            is_short = tried.outcome.status == "infeasible" and progress.best is None
            if is_short:
                centre, steps = self._towards_safety(progress, latest, centre, tried.overlaps)
                tried = self.round(program, None, centre, steps, progress.aim, progress.caution)
            if (values := tried.outcome.values) is None:
                if progress.best is None or tried.outcome.ray is not None:
                    return Found(tried.outcome, last=progress.safest)
                break
            latest, priced = self.measured(program, cost, values), tried.program
            if is_short:
                progress.after_safer(latest)
            else:
                overshoot = latest.centre.hazard / max(tried.hazard, 0.01 * progress.aim)
                shortfalls = self._shortfalls(values, progress.caution)
                value = float(cost @ values[: len(cost)])
                progress.after_better(
                    latest, value, np.append(overshoot, shortfalls), tried.overlaps
                )
        if progress.best is None:
            return Found(Outcome("infeasible"), None, progress.safest or latest, priced)
        best = progress.best
        if progress.tempting and patience.seconds_left:
            best = self._between(program, cost, best, progress.tempting)
        return Found(Outcome("optimal", best.values), best, latest, priced)

    def centred(self, candidate: Candidate, aim: float) -> Centre:
        """A candidate's plan, with its margins moved so that the hazard is about `aim`."""
        joint, level, hazard = candidate.centre
        if abs(hazard - aim) <= 0.003 * aim or not joint.tails.is_vague.any():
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
        trial, spending = program.copy(), Spending(0.0, self._margins[:0], np.zeros(0), False)
        if self.risks.limits.count:
            spending = self._rounds.add_limits(trial, centre, steps, is_open=cost is None)
        if self.risks.objectives.count:
            self._rounds.add_objectives(trial, centre.joint.point, caution)
        columns, amounts = spending.columns, spending.amounts / self.risks.budget
        if cost is None:
            outcome = trial.maximise(columns, -amounts, share)
        else:
            if len(columns):
                trial.add_sum(columns, amounts, (aim - spending.start) / self.risks.budget)
            outcome = trial.maximise(np.arange(len(cost)), cost, share)
        if outcome.values is None:
            return Round(trial, outcome, math.inf, spending.overlaps)
        self._rounds.note_use(outcome.values)
        hazard = spending.start + float(spending.amounts @ outcome.values[columns])
        return Round(trial, outcome, hazard, spending.overlaps)

    def measured(self, program: Program, cost: Floats, values: Floats) -> Candidate:
        """The candidate for a round's solution. Each margin takes the room that its row has."""
        values, risks = values[: len(cost)].copy(), self.risks
        point = np.append(values[self._columns], 1.0)
        joint = JointRisk(risks.limits, point, self._least)
        room, noise = risks.room.dot(point), program.precision * risks.room.size(point)
        level = joint.at_margins(room + noise)
        hazard = joint.hazard(level)
        # Beyond a hazard that does not matter, a row keeps its room and is not binding.
        if (is_spare := level.odds < math.log(self._least)).any():
            odds = np.where(is_spare, math.log(self._least), level.odds)
            level = joint.tails.at_odds(odds, level)
        needed = np.minimum(room, joint.margins(level))
        values[self._margins] = np.where(is_spare, needed, room)
        is_safe = hazard <= self._most and bool(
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

    def _towards_safety(
        self, progress: Progress, latest: Candidate, aimed: Centre, overlaps: bool
    ) -> tuple[Centre, Floats]:
        """The centre and the steps of a round that seeks the least hazard."""
        if progress.safest is None:
            return aimed, np.append(progress.step, _FAR_STEPS)
        # A long step says little of rows that overlap, so one that went wrong is taken back.
        is_wrong = overlaps and latest.centre.hazard > 1.1 * progress.safest.centre.hazard
        return (progress.safest if is_wrong else latest).centre, progress.step * BENDS

    def _between(
        self, program: Program, cost: Floats, safe: Candidate, risky: Candidate
    ) -> Candidate:
        """The last plan that holds on the way from one that does to a better one that does not."""
        for _ in range(_HALVINGS):
            middle = self.measured(program, cost, (safe.values + risky.values) / 2)
            safe, risky = (middle, risky) if middle.is_safe else (safe, middle)
        return safe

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
        """How many times its cuts each cautious objective's margin truly is."""
        true = self.risks.objective_margins(np.append(values[self._columns], 1.0))
        cut = values[self._cautious] / caution
        return np.minimum(np.divide(true, cut, out=np.ones_like(true), where=cut > 0), 1.5)
