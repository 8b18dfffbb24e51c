"""Satisfaction degrees: how well a value meets a goal or a soft limit."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

SHAPES = ("linear", "s-curve", "exponential", "hyperbolic")

# Vasant's C, with his B at 1.
_C = 0.001001001
# Rounding noise must not show a fully met goal as 0.9999999999.
_NOISE = 1e-10
# Nor may it decide on which side of a jump a plan lies.
_EDGE = 1e-7


@dataclass(frozen=True, eq=False)
class Shapes:
    """A shape for each of several satisfactions μ, in terms of u, the share of the tolerance used.

        linear        1 − u
        s-curve       1 / (1 + C·e^(v·u))                    v is `vagueness`
        exponential   (e^(−s·u) − e^(−s)) / (1 − e^(−s))     s is `steepness`
        hyperbolic    ½ + ½·tanh(6·(½ − u))

    Each is 1 below u = 0 and 0 above u = 1.
    """

    names: NDArray[np.str_]
    vagueness: float = 13.81
    steepness: float = 1.0

    def __getitem__(self, which: slice | ArrayLike) -> "Shapes":
        return replace(self, names=self.names[which])  # type: ignore[index]

    @property
    def curved(self) -> NDArray[np.bool_]:
        curved: NDArray[np.bool_] = self.names != "linear"
        return curved

    def degree(self, used: ArrayLike) -> Floats:
        """The satisfaction μ at each share u of a tolerance used."""
        raw = np.asarray(used, dtype=np.float64)
        u, s = np.clip(raw, 0, 1), self.steepness
        degree = 1 - u
        if self.curved.any():
            degree = self._choose(
                degree,
                1 / (1 + _C * np.exp(self.vagueness * u)),
                np.expm1(s * (1 - u)) / np.expm1(s) if s else degree,
                0.5 + 0.5 * np.tanh(6 * (0.5 - u)),
            )
        full, none = (raw < -_EDGE) | (degree > 1 - _NOISE), (raw > 1 + _EDGE) | (degree < _NOISE)
        return np.where(full, 1.0, np.where(none, 0.0, degree))

    def used(self, degree: ArrayLike) -> Floats:
        """The most of each tolerance that can be used at this satisfaction, from 0 to 1."""
        mu, s = np.clip(np.asarray(degree, dtype=np.float64), 0, 1), self.steepness
        with np.errstate(divide="ignore"):
            used = self._choose(
                1 - mu,
                np.log((1 / mu - 1) / _C) / self.vagueness,
                1 - np.log1p(mu * np.expm1(s)) / s if s else 1 - mu,
                0.5 - np.arctanh(2 * mu - 1) / 6,
            )
        return np.clip(used, 0.0, 1.0)

    def _choose(self, *by_shape: Floats) -> Floats:
        return np.select([self.names == name for name in SHAPES], by_shape)


def mean_satisfaction(corners: Floats, best: float, worst: float) -> float:
    """The mean of a linear satisfaction over a fuzzy number, weighted by its membership.

    Satisfaction rises from `worst` to `best`, and is 1 throughout if they are equal.
    """
    if best == worst:
        return 1.0
    shares = (corners - worst) / (best - worst)
    knots = np.unique(np.clip([*shares, 0.0, 1.0], shares[0], shares[3]))
    if knots[-1] - knots[0] < 1e-9:
        return float(np.clip(shares.mean(), 0, 1))
    # Between knots the product is quadratic, so Gauss's two points give its exact integral.
    widths = np.diff(knots)[:, None]
    points = knots[:-1, None] + widths * (0.5 + np.array([-0.5, 0.5]) / np.sqrt(3))
    weights = widths * np.interp(points, shares, [0.0, 1.0, 1.0, 0.0])
    return float((weights * np.clip(points, 0, 1)).sum() / weights.sum())
