"""What a continuous search has found so far, how it takes its next step, and when it stops."""

import math

import numpy as np

from xlfuzzy.chance.candidates import Candidate
from xlfuzzy.chance.risks import Risks
from xlfuzzy.chance.rounds import Round
from xlfuzzy.model.arrays import Floats

LAST_STEP = 0.04
_FIRST_STEP, _SHRINK = 0.4, 0.7
# Rows that overlap are settled from the first of these steps, and independent ones from the second.
_FINE_STEP, _FAIR_STEP = 0.05, 0.2
_USUAL_ROUNDS, _MOST_ROUNDS = 12, 40
# A relative gain that is not worth another round: with few rows, and with many.
_SMALL_GAIN, _MANY_ROWS = (2e-5, 1e-4), 100


class Progress:
    """The state of one search for the highest `cost`·values.

    Attributes
    ----------
    best, safest
        The best plan that holds; and while none does, the one that holds most often.
    step
        How finely the next round follows each row's curve, in the logarithm of its odds.
    aim, caution
        The hazard that it allows, and the factor on the margin of each cautious objective.
    """

    def __init__(self, risks: Risks, cost: Floats, best: Candidate | None) -> None:
        self.best, self.safest = best, best
        self.step, self.aim = _FIRST_STEP, risks.budget
        self.caution: Floats = np.ones(risks.objectives.count)
        self._budget, self._cost = risks.budget, cost
        self._small = _SMALL_GAIN[risks.limits.count > _MANY_ROWS]
        self._rounds, self._idle, self._value = 0, 0, math.nan
        self._is_borne_out, self._is_settled, self._is_hurried = False, False, False
        self._was_late = False
        self._risky: list[Candidate] = []
        self._recent: list[Candidate] = []

    @property
    def tempting(self) -> Candidate | None:
        """The safest plan that is clearly better than the best, if the rounds never settled."""
        if self.best is None or self._is_borne_out:
            return None
        size = float(np.abs(self._cost) @ np.abs(self.best.values))
        least = self._cost @ self.best.values + 20 * self._small * size
        better = (each for each in self._risky if self._cost @ each.values > least)
        return next(better, None)

    def needs_any_plan(self, *, has_time: bool) -> bool:
        """Whether some plan should have held by now, and none has. It says so only once."""
        is_late = not has_time or self._rounds >= _USUAL_ROUNDS or len(self._recent) > 5
        needs = self.best is None and is_late and not self._was_late
        self._was_late |= needs
        return needs

    def is_far_off(self, best: Candidate) -> bool:
        """Whether the last round promised over 1% more than this plan gives."""
        size = float(np.abs(self._cost) @ np.abs(best.values))
        return bool(self._recent) and bool(self._value > self._cost @ best.values + 0.01 * size)

    def recent_mean(self) -> Floats | None:
        """The mean of the latest plans, if several in a row were far riskier than reckoned."""
        if len(self._recent) < 3:
            return None
        mean: Floats = np.mean([each.values for each in self._recent], axis=0)
        return mean

    def is_done(self, *, has_time: bool) -> bool:
        """Whether to stop. Without a plan in hand it goes on, but in a hurry."""
        self._is_hurried = not has_time or self._rounds >= _USUAL_ROUNDS
        if self.best is None:
            return self._is_settled or self._rounds >= _MOST_ROUNDS
        return self._is_settled or not has_time or self._rounds >= 2 * _USUAL_ROUNDS

    def after_safer(self, found: Candidate) -> None:
        """Take in a round that sought the least hazard, because the aim was out of its reach."""
        least = self.safest.centre.hazard if self.safest else math.inf
        self.keep(found)
        self._rounds += 1
        is_idle = found.centre.hazard > 0.995 * least
        self._idle, self._value = (self._idle + 1) * is_idle, math.nan
        self._is_settled = self.best is None and self._idle >= 3 and self.step < _FINE_STEP
        self.step = max(self.step * _SHRINK ** (2 if is_idle else 0.5), LAST_STEP / 4)
        self.aim, self.caution = self._budget, np.ones(len(self.caution))

    def after_failure(self) -> None:
        """Take another step, after a round that the solver failed on."""
        self.step *= _SHRINK

    def after_better(self, found: Candidate, tried: Round, shortfalls: Floats) -> None:
        """Take in a round's plan. `shortfalls` are its true cautious margins over the round's."""
        value, overlaps = tried.value, tried.overlaps
        misses = np.append(found.centre.hazard / max(tried.hazard, 0.01 * self.aim), shortfalls)
        before = -math.inf if self.best is None else float(self._cost @ self.best.values)
        self.keep(found)
        self._rounds += 1
        self._recent = [*self._recent[-5:], found] if misses.max() > 1.1 else []
        change, self._value = abs(value - self._value), value
        if self.best is not None:
            reached = float(self._cost @ self.best.values)
            small = self._small * float(np.abs(self._cost) @ np.abs(self.best.values))
            is_fine = self.step <= (_FINE_STEP if overlaps else _FAIR_STEP)
            self._idle = (self._idle + 1) * (is_fine and reached <= before + small)
            is_still = change <= (small if is_fine else 1e-4 * small)
            self._is_borne_out = is_still and value <= reached + small
            self._is_settled = self._is_borne_out or self._idle >= 4
        # Where the rounds keep overshooting, aim short by as much, and by more if it takes long.
        if self.step <= _FAIR_STEP or self._is_hurried:
            power = 2.5 if self._is_hurried and not self.best else 1.0
            factors = np.clip(misses, 1.0, 2.0) ** power
            self.aim, self.caution = self._budget / float(factors[0]), factors[1:]
        late = max(self._rounds - _USUAL_ROUNDS, 0)
        self.step = max(self.step * _SHRINK, LAST_STEP * 0.9**late)

    def keep(self, found: Candidate) -> None:
        """Take in a plan, which may be the best or the safest so far."""
        if self.safest is None or found.centre.hazard < self.safest.centre.hazard:
            self.safest = found
        gain = math.inf if self.best is None else self._cost @ (found.values - self.best.values)
        if found.is_safe and gain > 0:
            self.best = found
        if not found.is_safe:
            self._risky = sorted([*self._risky, found], key=lambda each: each.centre.hazard)[:8]
