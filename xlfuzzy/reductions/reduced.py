"""A model with its fuzzy numbers turned into crisp goals and rows."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlfuzzy.fuzzy.membership import Shapes
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.variants import changed

LIKELY, BELOW, ABOVE = "most likely", "spread below", "spread above"


@dataclass(frozen=True, eq=False)
class Rows:
    """Each is fully met from `low` to `high`, and not at all further than `below` or `above`.

    `owner` is the user's constraint that a row comes from. One constraint may give several.
    """

    matrix: Sparse
    low: Floats
    high: Floats
    below: Floats
    above: Floats
    owner: Ints

    def loosest(self) -> "Rows":
        """Hard rows, with all tolerances used."""
        none = np.zeros_like(self.low)
        return Rows(
            self.matrix, self.low - self.below, self.high + self.above, none, none, self.owner
        )

    def overrun(self, plan: Floats, share: Floats | float = 0.0) -> Floats:
        """How far each row is past its limit and this share of its tolerance."""
        usage = self.matrix.dot(plan)
        return np.maximum(
            self.low - share * self.below - usage, usage - self.high - share * self.above
        )


@dataclass(frozen=True, eq=False)
class Goals:
    """Gains to maximise: a minimised objective has its sign turned, and its constant set aside.

    `owner` is the user's objective that a goal comes from, and `corner` which of its corners.
    `target` is the typed goal as a gain, or NaN. In the user's terms a goal's value is
    sign·gain + constant.
    """

    gains: Floats
    target: Floats
    tolerance: Floats
    owner: Ints
    corner: tuple[str, ...]
    sign: Floats
    constant: Floats

    def __len__(self) -> int:
        return len(self.owner)

    @property
    def is_spread(self) -> Bools:
        """Which are the width of one side of an objective, and not a value of it."""
        return np.array([corner in (BELOW, ABOVE) for corner in self.corner], dtype=bool)

    @property
    def is_core(self) -> Bools:
        """Which are an objective's most likely value, or an end of its core."""
        return np.array([c == LIKELY or c.endswith("core") for c in self.corner], dtype=bool)

    @property
    def typed(self) -> Bools:
        return ~np.isnan(self.target)

    @property
    def hard(self) -> Bools:
        hard: Bools = self.typed & (self.tolerance == 0)
        return hard


@dataclass(frozen=True, eq=False)
class Reduced:
    """The satisfactions are those of the user's objectives and then of the soft constraints."""

    source: Model
    goals: Goals
    rows: Rows
    s_curve_goals: bool = False

    @cached_property
    def soft(self) -> Bools:
        """Which of the user's constraints are soft."""
        room = self.rows.below + self.rows.above
        soft: Bools = np.bincount(self.rows.owner, room, len(self.source.rhs)) > 0
        return soft

    @property
    def objective_count(self) -> int:
        return len(self.source.sense)

    def shapes(self, settings: Settings) -> Shapes:
        own = np.array(
            [*self.source.goal_shape, *np.array(self.source.shape, dtype=str)[self.soft]], dtype=str
        )
        names = np.where(own == "", settings.shape, own)
        if self.s_curve_goals:
            names = np.where(np.arange(len(names)) < self.objective_count, "s-curve", names)
        return Shapes(names, settings.vagueness[0], settings.steepness)

    def floors(self, settings: Settings) -> Floats:
        """The least that each satisfaction may be."""
        typed = np.append(self.source.goal_floor, self.source.floor[self.soft])
        return np.maximum(typed, settings.alpha_min)

    @property
    def places(self) -> Ints:
        """Where each satisfaction's row stands among the objectives and all the constraints."""
        return np.flatnonzero(np.append(np.ones(self.objective_count), self.soft))

    def goal_name(self, goal: int) -> str:
        return self.source.objective_names[int(self.goals.owner[goal])]

    def values(self, gains: Floats) -> Floats:
        """Gains, one for each goal, in the user's terms."""
        return self.goals.sign * gains + self.goals.constant

    def without_floors(self) -> "Reduced":
        source = self.source
        return replace(
            self, source=changed(source, floor=0 * source.floor, goal_floor=0 * source.goal_floor)
        )

    def without_soft_goals(self) -> "Reduced":
        target = np.where(self.goals.hard, self.goals.target, np.nan)
        return replace(
            self, goals=replace(self.goals, target=target, tolerance=0 * self.goals.tolerance)
        )

    def without_tolerances(self) -> "Reduced":
        none = np.zeros_like(self.rows.low)
        return replace(self.without_soft_goals(), rows=replace(self.rows, below=none, above=none))
