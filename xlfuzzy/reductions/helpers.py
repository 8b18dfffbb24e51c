"""Helper variables and rows: those that a reduction adds, and that the user never sees."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse
from xlfuzzy.model.model import Model


@dataclass(frozen=True, eq=False)
class Columns:
    """The bounds of some variables, and which are whole numbers."""

    min: Floats
    max: Floats
    integer: Bools


class Helpers:
    """Collects the helpers of one reduction. Their columns follow the model's own variables.

    A helper row defines helper variables, as size ≥ x and size ≥ −x do. It is hard, and belongs to
    no constraint. It must leave every plan possible, since no conflict could name it: what limits
    the plan goes in `Rows`.

    Attributes
    ----------
    columns
        The model's variables and then the helpers.
    matrix, low, high
        The helper rows:  low ≤ matrix·solution ≤ high.
    """

    def __init__(self, model: Model) -> None:
        self.columns = Columns(model.min, model.max, model.integer)
        self.matrix = Sparse.zeros((0, self.width))
        self.low: Floats = np.zeros(0)
        self.high: Floats = np.zeros(0)
        self._values: list[tuple[int, Callable[[Floats], Floats]]] = []

    def __bool__(self) -> bool:
        """Whether there are any."""
        return bool(self._values)

    @property
    def width(self) -> int:
        """The number of columns so far."""
        return len(self.columns.min)

    def add_variables(
        self,
        count: int,
        values: Callable[[Floats], Floats],
        lower: ArrayLike = 0.0,
        upper: ArrayLike = np.inf,
        integer: bool = False,
    ) -> Ints:
        """Add helper variables, and return their columns.

        Given the values of all earlier columns, `values` returns those of these that suit the rows
        and goals best. Every plan is judged with them, as a solver may leave a helper slack.
        """
        old = self.columns
        self.columns = Columns(
            np.append(old.min, np.broadcast_to(lower, count)),
            np.append(old.max, np.broadcast_to(upper, count)),
            np.append(old.integer, np.full(count, integer)),
        )
        self.matrix = self.matrix.widened(self.width)
        self._values.append((len(old.min), values))
        return np.arange(len(old.min), self.width)

    def add_rows(self, matrix: Sparse, low: ArrayLike = -np.inf, high: ArrayLike = np.inf) -> None:
        """Add the helper rows  low ≤ matrix·solution ≤ high."""
        self.matrix = Sparse.stack([self.matrix, matrix])
        self.low = np.append(self.low, np.broadcast_to(low, matrix.shape[0]))
        self.high = np.append(self.high, np.broadcast_to(high, matrix.shape[0]))

    def extend(self, plan: Floats) -> Floats:
        """A plan with the value of each helper after it. Those that it already has are kept."""
        for first, values in self._values:
            if first >= len(plan):
                plan = np.append(plan, values(plan))
        return plan
