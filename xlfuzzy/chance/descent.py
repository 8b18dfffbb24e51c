"""Finds the best plan that holds, where every variable is continuous or fixed.

Each round solves a linear program that is exact at the last plan, and measures the new plan's true
hazard. The steps shrink until the two agree. Where a round has no plan, it seeks the least hazard.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from xlfuzzy.chance.candidates import Candidate, Candidates
from xlfuzzy.chance.curves import Centre
from xlfuzzy.chance.progress import Progress
from xlfuzzy.chance.risks import Risks
from xlfuzzy.chance.rounds import Round, Rounds
from xlfuzzy.lp.program import Program
from xlfuzzy.lp.solvers.problem import SolverError
from xlfuzzy.lp.solvers.status import Deadline, Outcome
from xlfuzzy.model.arrays import Floats, Ints

BENDS = np.array([1.0, 4.0, 16.0])
"""Where each row's curve bends on each side of its centre, in steps."""
# The first round that seeks the least hazard may have to take any row a long way.
_FAR_STEPS = np.array([1.2, 2.2, 3.4, 4.8, 6.4, 8.5, 11.0, 14.0])
_MOST_RAYS, _MOST_FAILURES, _SIMPLE_PLANS = 8, 3, 5
# An amount that has shrunk to this share of what it was is on its way to 0.
_VANISHING = 1e-5


class Found(NamedTuple):
    """How a search ended. If no plan holds, `last` is the safest. `priced` has the prices."""

    outcome: Outcome
    best: Candidate | None = None
    last: Candidate | None = None
    priced: Program | None = None
    is_far_off: bool = False
    """Whether the rounds never came near what they promised."""

    @classmethod
    def of(cls, best: Candidate, priced: Program | None = None) -> "Found":
        return cls(Outcome("optimal", best.values), best, best, priced)


class Descent:
    """The continuous search on copies of one program. `columns` are those of a point."""

    def __init__(self, risks: Risks, program: Program, columns: Ints) -> None:
        self.risks, self.rounds = risks, Rounds(risks, program, columns)
        self.candidates = Candidates(risks, program, columns)

    def search(
        self,
        program: Program,
        cost: Floats,
        start: Candidate | None,
        best: Candidate | None,
        patience: Deadline,
    ) -> Found:
        """Improve on `best`, if there is one. It stops at any plan that holds after `patience`."""
        candidates, progress = self.candidates, Progress(self.risks, cost, best)
        if start is None:
            outcome = self._first_plan(program, cost)
            if outcome.values is None:
                return Found(outcome)
            start = candidates.start_at(outcome.values)
        latest, priced, rays, failures, early = start, None, 0, 0, 0.7 * patience.seconds_left
        working, largest = program.copy(), np.abs(start.values[candidates.weighted])
        while not progress.is_done(has_time=bool(patience.seconds_left)):
            try:
                tried, is_short = self._next_round(working, cost, progress, latest)
            except SolverError:
                if (failures := failures + 1) < _MOST_FAILURES:
                    progress.after_failure()
                    continue
                if progress.best is None:
                    raise
                break
            outcome = tried.outcome
            if outcome.ray is not None and (rays := rays + 1) <= _MOST_RAYS:
                latest = candidates.start_along(latest, tried.program.direction(outcome.ray))
                continue
            if outcome.values is None:
                if progress.best is None or outcome.ray is not None:
                    return Found(outcome, last=progress.safest)
                break
            latest, priced = candidates.measured(program, cost, outcome.values), tried.program
            if is_short:
                progress.after_safer(latest)
            else:
                progress.after_better(
                    latest, tried, candidates.shortfalls(outcome.values, progress.caution)
                )
            if not latest.is_safe:
                # A row such as yield·x ≥ 0 is as risky for a tiny x as for any, and safe only at 0.
                amounts = np.abs(latest.values[candidates.weighted])
                largest = np.maximum(largest, amounts)
                is_vanishing = (amounts > 0) & (amounts < _VANISHING * largest)
                working.fix(candidates.weighted[is_vanishing], np.zeros(len(cost)))
                if not is_short:
                    latest = self._steadied(program, cost, progress, latest)
                    if progress.needs_any_plan(has_time=patience.seconds_left >= early):
                        for found in self.simple_plans(program, cost, latest, program.copy):
                            progress.keep(found)
        if (best := progress.best) is None:
            return Found(Outcome("infeasible"), None, progress.safest or latest, priced)
        if progress.tempting:
            best = candidates.between(program, cost, best, progress.tempting)
        return Found.of(best, priced)._replace(is_far_off=progress.is_far_off(best))

    def simple_plans(
        self, program: Program, cost: Floats, near: Candidate, rough: Callable[[], Program]
    ) -> Iterator[Candidate]:
        """A few plans from linear margins, for where the rounds are slow to find any that holds.

        Each is solved in a program from `rough`.
        """
        budget, (joint, shared, _) = self.risks.budget, near.centred(self.risks.budget)
        odds, aim = (
            np.where(joint.tails.is_vague, shared.odds, self.risks.even_odds()),
            0.9 * budget,
        )
        for number in range(_SIMPLE_PLANS):
            centre = Centre(joint, *joint.scaled_to(joint.tails.at_odds(odds), aim))
            values = self.rounds.solve_linear(rough(), cost, centre, worst=number == 0).values
            if values is not None:
                yield (found := self.candidates.measured(program, cost, values))
                joint, _, hazard = found.centre
                # Whole numbers overshoot their margins, which can then be less.
                aim *= np.clip(0.97 * budget / max(hazard, 1e-9), 0.3, 5.0) if number else 1.0

    def _next_round(
        self, program: Program, cost: Floats, progress: Progress, latest: Candidate
    ) -> tuple[Round, bool]:
        """The next round, and whether it sought the least hazard as its aim was out of reach."""
        centre, steps, safest = latest.centred(progress.aim), progress.step * BENDS, progress.safest
        tried = self.rounds.solve(program, cost, centre, steps, progress.aim, progress.caution)
        if tried.outcome.status != "infeasible" or progress.best:
            return tried, False
        if safest is None:
            steps = np.append(progress.step, _FAR_STEPS)
        elif tried.overlaps and latest.centre.hazard > 1.1 * safest.centre.hazard:
            # A long step says little of rows that overlap, so one that went wrong is taken back.
            centre = safest.centre
        else:
            centre = latest.centre
        return self.rounds.solve(program, None, centre, steps, 0.0, progress.caution), True

    def _steadied(
        self, program: Program, cost: Floats, progress: Progress, latest: Candidate
    ) -> Candidate:
        """The plan to go on from, after one that does not hold.

        Rounds can hop among many plans that are as good, each where the cuts are still thin. The
        mean of those is as good, and safer.
        """
        if (mean := progress.recent_mean()) is None:
            return latest
        progress.keep(found := self.candidates.measured(program, cost, mean))
        return found if found.centre.hazard < latest.centre.hazard else latest

    def _first_plan(self, program: Program, cost: Floats) -> Outcome:
        """The best plan at the means, or else any that meets the plain rows."""
        trial, margins = program.copy(), self.risks.margins
        with trial.temporary_changes():
            trial.columns.require(margins, 0.0)
            outcome = trial.maximise(np.arange(len(cost)), cost)
        return outcome if outcome.values is not None else trial.maximise(margins, 0.0)
