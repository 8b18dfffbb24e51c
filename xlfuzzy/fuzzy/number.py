"""Fuzzy numbers. In arrays, each is its four corners (a, b, c, d) along the last axis."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Corners = NDArray[np.float64]

_ORDER = {
    2: "[lowest, highest]",
    3: "(lowest, most likely, highest)",
    4: "(lowest, start of the core, end of the core, highest)",
}
_PLACES = {1: (0, 0, 0, 0), 2: (0, 0, 1, 1), 3: (0, 1, 1, 2), 4: (0, 1, 2, 3)}


@dataclass(frozen=True, init=False, repr=False)
class FuzzyNumber:
    """An interval, a triangle or a trapezoid, from two, three or four corners in rising order.

    >>> cost = FuzzyNumber(8, 10, 11)
    >>> cost.corners, cost.cut(0.5), cost.membership(9.5)
    ((8.0, 10.0, 10.0, 11.0), (9.0, 10.5), 0.75)
    """

    corners: tuple[float, float, float, float]

    def __init__(self, *corners: float) -> None:
        if len(corners) not in _PLACES:
            raise ValueError(f"a fuzzy number has 2, 3 or 4 parts, not {len(corners)}.")
        if not all(abs(corner) < 1e20 for corner in corners):
            raise ValueError("each part of a fuzzy number must be a number within ±1e20.")
        if list(corners) != sorted(corners):
            raise ValueError(
                f"{_written(corners)} is out of order; write it as {_ORDER[len(corners)]}."
            )
        object.__setattr__(self, "corners", tuple(float(corners[i]) for i in _PLACES[len(corners)]))

    def __iter__(self) -> Iterator[float]:
        """The fewest corners that describe it."""
        a, b, c, d = self.corners
        if (a, c) == (b, d):
            return iter((a,) if a == d else (a, d))
        return iter((a, b, d) if b == c else self.corners)

    def __repr__(self) -> str:
        return f"FuzzyNumber({', '.join(map(repr, self))})"

    def __str__(self) -> str:
        return _written(self)

    def cut(self, alpha: float) -> tuple[float, float]:
        """The lowest and highest value whose membership is at least `alpha`."""
        if not 0 <= alpha <= 1:
            raise ValueError(f"α cannot be {alpha:g}; give a number from 0 to 1.")
        a, b, c, d = self.corners
        return a + alpha * (b - a), d - alpha * (d - c)

    def membership(self, x: float) -> float:
        """How possible the value x is, from 0 to 1."""
        a, b, c, d = self.corners
        if math.isnan(x) or not a <= x <= d:
            return 0.0
        return (x - a) / (b - a) if x < b else (d - x) / (d - c) if x > c else 1.0


def _written(corners: Iterable[float]) -> str:
    parts = [f"{corner:.12g}" for corner in corners]
    return {1: "{}", 2: "[{}]"}.get(len(parts), "({})").format(", ".join(parts))


def has_spread(corners: Corners) -> NDArray[np.bool_]:
    """Which numbers are fuzzy, and not plain."""
    return corners[..., 0] < corners[..., 3]


def most_likely(corners: Corners) -> Corners:
    """The middle of the core."""
    return (corners[..., 1] + corners[..., 2]) / 2


def narrow(corners: Corners, alpha: float) -> Corners:
    """The numbers with each support cut down to the α-cut.

    At 1, a triangle is exactly its peak.
    """
    a, b, c, d = np.moveaxis(corners, -1, 0)
    if alpha == 0:
        return corners
    return np.stack([b - (1 - alpha) * (b - a), b, c, c + (1 - alpha) * (d - c)], axis=-1)


def expected_interval(corners: Corners) -> tuple[Corners, Corners]:
    """The mean of the cuts' low ends, and of their high ends."""
    return (corners[..., 0] + corners[..., 1]) / 2, (corners[..., 2] + corners[..., 3]) / 2


def reciprocal(corners: Corners) -> Corners:
    return 1 / corners[..., ::-1]
