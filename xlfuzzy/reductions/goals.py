"""The crisp goals that a reduction makes of a model's objectives."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlfuzzy.model.arrays import Bools, Floats, Ints
from xlfuzzy.model.model import Model

LIKELY, BELOW, ABOVE = "most likely", "spread below", "spread above"


class Goal(NamedTuple):
    """One crisp goal: the objective that it comes from, which corner of it, its coefficients.

    `offset` is what it takes of the spread of that objective's constant.
    """

    owner: int
    corner: str
    coefficients: Floats
    offset: float = 0.0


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
        """Which have a target that the user typed."""
        return ~np.isnan(self.target)

    @property
    def hard(self) -> Bools:
        """Which have a typed target and no tolerance."""
        hard: Bools = self.typed & (self.tolerance == 0)
        return hard


def goals_of(model: Model, objectives: Floats, offsets: Floats | float = 0.0) -> Goals:
    """One goal for each objective, with these coefficients, and `offsets` added to its constant."""
    pairs = zip(objectives, np.broadcast_to(offsets, len(objectives)), strict=True)
    return gather(model, [Goal(owner, LIKELY, *pair) for owner, pair in enumerate(pairs)])


def gather(model: Model, goals: Sequence[Goal]) -> Goals:
    """Goals as arrays. All have as many coefficients, and each objective needs one in its core.

    A typed target and the likely constant belong to an objective's values, and not to its spreads.
    """
    owner = np.array([each.owner for each in goals], dtype=np.int64)
    corners = tuple(each.corner for each in goals)
    rows = np.array([each.coefficients for each in goals] or np.zeros((0, len(model.variables))))
    is_value = np.array([corner not in (BELOW, ABOVE) for corner in corners], dtype=bool)
    sign = model.sign[owner] * [-1 if corner == BELOW else 1 for corner in corners]
    constant = is_value * model.objective_constant[owner] + [each.offset for each in goals]
    return Goals(
        sign[:, None] * rows,
        np.where(is_value, sign * (model.goal[owner] - constant), np.nan),
        is_value * model.goal_tolerance[owner],
        owner,
        corners,
        sign,
        constant,
    )
