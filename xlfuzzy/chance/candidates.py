"""Plans with the hazard that they truly have. Only one that was measured to hold is ever kept."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from xlfuzzy.chance.curves import Centre
from xlfuzzy.chance.joint import JointRisk
from xlfuzzy.chance.risks import Risks
from xlfuzzy.lp.program import Program
from xlfuzzy.lp.solvers.problem import SolverError
from xlfuzzy.lp.solvers.status import GRACE_SECONDS
from xlfuzzy.model.arrays import Floats, Ints

# A plan may pass its budget by this share, and no row is made safer than this share of an even one.
_EXCESS, _LEAST = 2e-3, 1e-3
_HALVINGS = 7


@dataclass(frozen=True, eq=False)
class Candidate:
    """The values of a program's columns, with the margins and the hazard that they truly have."""

    values: Floats
    centre: Centre
    is_safe: bool

    def centred(self, aim: float) -> Centre:
        """Its plan, with the margins moved so that the hazard is about `aim`."""
        joint, level, hazard = self.centre
        if abs(hazard - aim) <= 0.003 * aim or not joint.tails.is_vague.any():
            return self.centre
        return Centre(joint, *joint.scaled_to(level, aim))


class Candidates:
    """Makes the candidates of one program and its copies. `columns` are those of a point.

    `weighted` are the columns that some datum multiplies.
    """

    def __init__(self, risks: Risks, program: Program, columns: Ints) -> None:
        self._risks, self._columns, budget = risks, columns, risks.budget
        self._margins, self._cautious = np.split(risks.margins, [risks.limits.count])
        self._least = _LEAST * budget / max(risks.limits.count, 1)
        # A whole unit is too much to pay for the error of a simulation.
        error = risks.limits.sampling_error(budget) * program.is_mixed
        self._most = budget + max(_EXCESS * budget, min(1.5 * error, 0.05 * budget))
        used = [rows.exact.weights.columns for rows in (risks.limits, risks.objectives)]
        self.weighted = columns[np.setdiff1d(np.concatenate(used), [len(columns)])]

    def measured(self, program: Program, cost: Floats, values: Floats) -> Candidate:
        """The candidate for a round's solution. Each margin takes the room that its row has."""
        values, risks = values[: len(cost)].copy(), self._risks
        point = self._point(values)
        joint = JointRisk(risks.limits, point, self._least)
        room, noise = risks.room.dot(point), program.precision * risks.room.size(point)
        level = joint.at_margins(room + noise)
        hazard = joint.hazard(level)
        # Beyond a hazard that does not matter, a row keeps its room and is not binding.
        if (is_spare := level.odds < math.log(self._least)).any():
            odds = np.where(is_spare, math.log(self._least), level.odds)
            level = joint.tails.at_odds(odds, level)
        values[self._margins] = np.where(is_spare, np.minimum(room, joint.margins(level)), room)
        is_broken = ~joint.tails.is_vague & (room < -100 * noise - 1e-9)
        hazard = math.log(1e6) if is_broken.any() else hazard
        candidate = Candidate(values, Centre(joint, level, hazard), hazard <= self._most)
        if not (len(self._cautious) and candidate.is_safe):
            return candidate
        values[self._cautious] = risks.objective_margins(point)
        return self.completed(program, cost, candidate) or replace(candidate, is_safe=False)

    def completed(self, program: Program, cost: Floats, known: Candidate) -> Candidate | None:
        """The best plan with a safe one's margins, weights and whole numbers. It is as safe."""
        trial = program.copy(seconds=max(program.deadline.seconds_left, GRACE_SECONDS))
        whole = np.flatnonzero(program.integer[: len(known.values)])
        trial.fix(np.concatenate([self.weighted, self._risks.margins, whole]), known.values)
        with suppress(SolverError):
            if (values := trial.maximise(np.arange(len(cost)), cost).values) is not None:
                return replace(known, values=values)
        return None

    def between(
        self, program: Program, cost: Floats, safe: Candidate, risky: Candidate
    ) -> Candidate:
        """The last plan that holds on the way from one that does to a better one that does not."""
        for _ in range(_HALVINGS):
            middle = self.measured(program, cost, (safe.values + risky.values) / 2)
            safe, risky = (middle, risky) if middle.is_safe else (safe, middle)
        return safe

    def start_at(self, values: Floats) -> Candidate:
        """A start at these values, with the same hazard in each row."""
        joint = JointRisk(self._risks.limits, self._point(values), self._least)
        level = joint.tails.at_odds(self._risks.even_odds())
        return Candidate(values, Centre(joint, level, joint.hazard(level)), False)

    def start_along(self, start: Candidate, ray: Floats) -> Candidate:
        """A start far out along a ray, where the next cuts will close it if it is risky."""
        values, step = start.values.copy(), ray[self._columns]
        scale = 100 * max(float(np.abs(values[self._columns]).max()), 1.0)
        values[self._columns] += step * scale / max(float(np.abs(step).max()), 1e-300)
        return self.start_at(values)

    def shortfalls(self, values: Floats, caution: Floats) -> Floats:
        """How many times its cuts each cautious objective's margin truly is."""
        true, cut = (
            self._risks.objective_margins(self._point(values)),
            values[self._cautious] / caution,
        )
        return np.minimum(np.divide(true, cut, out=np.ones_like(true), where=cut > 0), 1.5)

    def _point(self, values: Floats) -> Floats:
        return np.append(values[self._columns], 1.0)
