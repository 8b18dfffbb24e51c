"""The bounds of a program's columns, or of its rows."""

import numpy as np
from numpy.typing import ArrayLike

from xlfuzzy.model.arrays import Floats, Ints


class Bounds:
    """The lower and upper bounds of a program's columns, or of its rows.

    `held` has further lower bounds, which earlier solves reached and which may be relaxed a little.
    """

    def __init__(self) -> None:
        self.lower: Floats = np.zeros(0)
        self.upper: Floats = np.zeros(0)
        self.held: Floats = np.zeros(0)

    def __len__(self) -> int:
        return len(self.lower)

    def add(self, count: int, lower: ArrayLike, upper: ArrayLike) -> Ints:
        """Append bounds, and return their indices."""
        self.lower = np.append(self.lower, np.broadcast_to(lower, count))
        self.upper = np.append(self.upper, np.broadcast_to(upper, count))
        self.held = np.append(self.held, np.full(count, -np.inf))
        return np.arange(len(self) - count, len(self))

    def require(self, which: Ints, floor: ArrayLike) -> None:
        """Raise lower bounds to `floor`, exactly."""
        self.lower[which] = np.maximum(self.lower[which], floor)

    def hold(self, which: Ints, reached: ArrayLike) -> None:
        """Raise lower bounds to what an earlier solve reached, allowing for its rounding error."""
        self.held[which] = np.maximum(self.held[which], reached)

    def scaled(self, factor: Floats, relaxation: float) -> tuple[Floats, Floats]:
        """The scaled lower and upper bounds, with held values lowered by a relative amount."""
        upper = self.upper * factor
        held = np.minimum(self.held * factor, upper)
        finite = np.isfinite(held)
        held[finite] -= relaxation * np.maximum(np.abs(held[finite]), 1.0)
        return np.maximum(self.lower * factor, held), upper
