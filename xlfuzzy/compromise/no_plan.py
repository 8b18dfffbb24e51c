"""How a solve ends when it has no plan."""

import math
from typing import Literal

from xlfuzzy.model.arrays import Ints
from xlfuzzy.model.changes import Change
from xlfuzzy.reductions.reduced import Reduced


class NoPlanError(Exception):
    """A solve ended without a plan.

    `unbounded_variables` numbers those that nothing limits. `why` is there if the cause is known.
    A method that solves another reduction than its task's sets `reduced` to it, and `condition` to
    the words that tell it apart. `cure` is a setting that should give a plan, if one is known.
    """

    def __init__(
        self,
        status: Literal["infeasible", "unbounded", "timeout"],
        unbounded_variables: Ints | None = None,
        why: str | None = None,
    ) -> None:
        super().__init__(status)
        self.status, self.why = status, why
        self.unbounded_variables = (
            [] if unbounded_variables is None else unbounded_variables.tolist()
        )
        self.goal: int | None = None
        self.reduced: Reduced | None = None
        self.condition = ""
        self.cure: Change | None = None


def as_floor(degree: float) -> float:
    """A satisfaction rounded down, so that typing the figure as the new floor works."""
    return math.floor(degree * 1e4 + 1e-6) / 1e4


def floor_too_high(floor: float, alpha: float, proved: bool) -> str:
    """The message for an alpha_min above the best α."""
    return (
        f"No plan reaches alpha_min = {floor:g}: the best α {'that exists' if proved else 'found'} "
        f"is {as_floor(alpha):g}."
    )
