"""The steps that the methods share in their search for a compromise."""

import numpy as np
from numpy.typing import ArrayLike

from xlfuzzy.methods.degrees import Ends, degrees, weights
from xlfuzzy.methods.space import NoPlanError, Space
from xlfuzzy.model.arrays import Floats, Ints, Sparse
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.words import quote

# Under a time limit each phase leaves some time for the next.
_SHARE = 0.7


class Search:
    """Gives each objective a satisfaction column too, and keeps the latest plan.

        gain·x − (best − worst)·μ ≥ worst,    alpha_min ≤ every μ ≤ 1

    An objective whose best equals its worst is held there, with μ = 1.

    Attributes
    ----------
    mu
        The satisfaction columns: the objectives', then the soft rows'.
    """

    def __init__(self, space: Space, model: Model, ends: Ends, settings: Settings) -> None:
        self.space, self.model, self.ends, self.settings = space, model, ends, settings
        self.plan: Floats = np.zeros(0)
        program, span = space.program, ends.best - ends.worst
        sloped = span > 0
        goals = program.add_columns(len(span), np.where(sloped, 0.0, 1.0), 1.0)
        program.add_rows(
            ends.worst[sloped],
            np.inf,
            (goals[sloped], -span[sloped]),
            matrix=Sparse.from_dense(space.gains[sloped]),
        )
        held = ~sloped & np.isnan(model.goal)
        program.rows.hold(space.gain_rows[held], ends.worst[held])
        self.mu = np.concatenate([goals, space.row_satisfaction[: model.soft.sum()]])
        program.columns.require(self.mu, settings.alpha_min)

    @property
    def weights(self) -> Floats:
        return weights(self.model)

    @property
    def reached(self) -> Floats:
        """The satisfactions of the latest plan, in the order of `mu`."""
        return degrees(self.model, self.ends, self.plan)

    @property
    def capped_alpha(self) -> float:
        return min(float(self.reached.min()), self.settings.alpha_max)

    def add_alpha(self) -> Ints:
        """Add the column α, with α ≤ every μ and α ≤ alpha_max."""
        return self.space.level_under(self.mu, self.settings.alpha_max)

    def maximise(self, *terms: tuple[Ints, ArrayLike]) -> None:
        """Find the plan that maximises the sum of these (columns, coefficients)."""
        columns = np.concatenate([term[0] for term in terms])
        gains = np.concatenate([np.broadcast_to(gain, len(term)) for term, gain in terms])
        self.plan = self.space.maximise(columns, gains, _SHARE)

    def raise_mean(self, floor: ArrayLike) -> None:
        """The second phase: maximise the mean μ, letting none fall below `floor`."""
        self.space.program.columns.hold(self.mu, floor)
        if self.reached.min() < 1:
            try:
                self.maximise((self.mu, 1.0))
            except NoPlanError:
                self.space.program.proved = False

    def take_free_gains(self, notes: list[str]) -> None:
        """Push each fully met typed goal further, in order, at no cost to anything else."""
        count = len(self.model.sense)
        met = np.flatnonzero((self.reached[:count] > 1 - 1e-6) & ~np.isnan(self.model.goal))
        self.space.program.columns.hold(self.mu, self.reached)
        self.space.hold(np.arange(count), self.plan)
        for objective in met.tolist():
            try:
                self.plan = self.space.optimum(objective, _SHARE)
                self.space.hold([objective], self.plan)
            except NoPlanError as stop:
                if stop.status != "unbounded":
                    self.space.program.proved = False
                    return
                notes.append(
                    f"{quote(self.model.objective_names[objective])} meets its goal and could "
                    "improve without limit at no cost; a constraint may be missing."
                )
