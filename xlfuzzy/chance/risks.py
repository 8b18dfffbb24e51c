"""The chance constraint of a reduced model, and its cautious objectives."""

import math
from dataclasses import dataclass

import numpy as np

from xlfuzzy.chance.deviations import Deviations
from xlfuzzy.chance.tails import odds_of
from xlfuzzy.model.arrays import Floats, Ints, Sparse


@dataclass(frozen=True, eq=False)
class Risks:
    """Each vague row is stated at its mean, plus a margin that is a helper variable.

        P(every row's deviation from its mean ≤ its margin) ≥ confidence

    A cautious objective is its mean less a margin, which is the mean of its worst deviations.

    Attributes
    ----------
    limits, owner
        The deviations of each side of a vague constraint, and of each hard goal. Their owners
        number the constraints and then the objectives.
    room
        Times a point, the largest margin that each of those rows has room for.
    objectives
        The deviations of the cautious objectives, for the worse.
    margins
        The columns of the margins: those of `limits`, and then those of `objectives`.
    """

    confidence: float
    limits: Deviations
    owner: Ints
    room: Sparse
    objectives: Deviations
    margins: Ints

    @property
    def budget(self) -> float:
        """The hazard that the rows may have between them."""
        return -math.log(self.confidence)

    def objective_margins(self, point: Floats) -> Floats:
        if not self.objectives.count:
            return np.zeros(0)
        return self.objectives.tail_mean(point, 1 - self.confidence)

    def even_odds(self) -> Floats:
        """The odds of each row, if the rows are independent and share the budget equally."""
        return odds_of(np.full(self.limits.count, self.budget / max(self.limits.count, 1)))

    def even_margins(self, plan: Floats) -> Floats:
        """The margins of a plan that meets its limits in full, if they share the risk equally."""
        point = np.append(plan, np.ones(self.limits.width - len(plan)))
        return np.append(
            self.limits.tails(point).at_odds(self.even_odds()).margin, self.objective_margins(point)
        )
