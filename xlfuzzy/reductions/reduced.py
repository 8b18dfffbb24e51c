"""A model with its fuzzy numbers turned into crisp goals and rows."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from xlfuzzy.chance.risks import Risks
from xlfuzzy.fuzzy.membership import Shapes
from xlfuzzy.model.arrays import Bools, Floats, Ints
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.variants import with_fields
from xlfuzzy.reductions.goals import Goals
from xlfuzzy.reductions.helpers import Columns, Helpers
from xlfuzzy.reductions.rows import Rows


@dataclass(frozen=True, eq=False)
class Reduced:
    """What a reduction makes of a `source` model: crisp goals and rows, and their helpers.

    A plan has a value for each of the user's variables. A solution goes on with one for each
    helper, and is what goals and rows are multiplied by. Satisfactions are listed for the user's
    objectives and then for the soft constraints. With `risks`, the rows alone do not say which
    plans are allowed, and only a `ChanceSet` can search them.
    """

    source: Model
    goals: Goals
    rows: Rows
    helpers: Helpers
    s_curve_goals: bool = False
    confidence: float | None = None
    risks: Risks | None = None

    @classmethod
    def of(cls, source: Model, goals: Goals, rows: Rows, helpers: Helpers | None = None) -> Self:
        """Put the parts together. Goals and rows get zeros in the columns of later helpers."""
        helpers = Helpers(source) if helpers is None else helpers
        gains = np.pad(goals.gains, ((0, 0), (0, helpers.width - goals.gains.shape[1])))
        rows = replace(rows, matrix=rows.matrix.widened(helpers.width))
        return cls(source, replace(goals, gains=gains), rows, helpers)

    def plan(self, solution: Floats) -> Floats:
        """The way back: the user's part of a solution."""
        return solution[: len(self.source.variables)]

    def solution(self, plan: Floats) -> Floats:
        """A plan with the values that it gives the helpers."""
        return self.helpers.extend(plan)

    def variables_behind(self, columns: Ints) -> Ints:
        """The user's variables among these columns, and those that define the helpers in them."""
        count, matrix = len(self.source.variables), self.helpers.matrix
        found = np.unique(columns)
        while True:
            rows = matrix.rows[np.isin(matrix.columns, found[found >= count])]
            more = np.union1d(found, matrix.columns[np.isin(matrix.rows, rows)])
            if len(more) == len(found):
                return found[found < count]
            found = more

    @property
    def columns(self) -> Columns:
        """The bounds and types of the user's variables, and then of the helpers."""
        return self.helpers.columns

    @property
    def goals_with_helpers(self) -> Bools:
        """Which goals use a helper. The solver cannot find their worst: it would slacken that."""
        uses: Bools = np.any(self.goals.gains[:, len(self.source.variables) :], axis=1)
        return uses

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
        """The shape of each satisfaction."""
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
        """The name of the objective that a goal comes from."""
        return self.source.objective_names[int(self.goals.owner[goal])]

    def values(self, gains: Floats) -> Floats:
        """Gains, one for each goal, as the user's own values."""
        return self.goals.sign * gains + self.goals.constant

    def without_floors(self) -> "Reduced":
        """A copy with no typed floor under any satisfaction."""
        source = self.source
        return replace(
            self,
            source=with_fields(source, floor=0 * source.floor, goal_floor=0 * source.goal_floor),
        )

    def without_soft_goals(self) -> "Reduced":
        """A copy that forgets each typed goal that has a tolerance."""
        target = np.where(self.goals.hard, self.goals.target, np.nan)
        return replace(
            self, goals=replace(self.goals, target=target, tolerance=0 * self.goals.tolerance)
        )

    def without_tolerances(self) -> "Reduced":
        """A copy with every row hard at its limit, and no soft goal."""
        none = np.zeros_like(self.rows.low)
        return replace(self.without_soft_goals(), rows=replace(self.rows, below=none, above=none))
