"""Fuzzy numbers as probability densities: their tails and exponential tilts.

Tilting a density by t multiplies it by exp(t·value). That is how a number is distributed, given
that a long sum which it is part of comes out high.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlfuzzy.fuzzy.expression import Floats
from xlfuzzy.fuzzy.number import Corners

_ORDER = 5


class Tilted(NamedTuple):
    """The first four cumulants of tilted numbers, and how far each is from its own density.

    `rate` is the Kullback-Leibler divergence, which is Cramér's rate function at `mean`.
    """

    mean: Floats
    variance: Floats
    third: Floats
    fourth: Floats
    rate: Floats


class Depths(NamedTuple):
    """How far below its highest value each number lies, as a share of its width.

    The density rises from 0 to `start`, is flat up to `end`, and falls to nothing at 1.
    """

    start: Floats
    end: Floats

    @classmethod
    def of(cls, corners: Corners) -> "Depths":
        a, b, c, d = corners.T
        width = np.where(d > a, d - a, 1.0)
        return cls((d - c) / width, (d - b) / width)

    def turned(self, which: NDArray[np.bool_]) -> "Depths":
        """The same, but measured up from the lowest value for the chosen numbers."""
        start, end = self
        return Depths(np.where(which, 1 - end, start), np.where(which, 1 - start, end))

    def mean(self) -> Floats:
        start, end = self
        return (1 + end + end**2 - start**2) / (3 * (1 + end - start))

    def below(self, depth: Floats) -> Floats:
        """The chance of a depth less than this."""
        start, end = self
        rise, fall = np.minimum(depth, start), np.clip(depth - end, 0, 1 - end)
        area = rise**2 / np.maximum(2 * start, 1e-300) + (np.clip(depth, start, end) - start)
        area += fall - fall**2 / np.maximum(2 * (1 - end), 1e-300)
        share: Floats = 2 * area / (1 + end - start)
        return share

    def fourier(self, angle: Floats) -> NDArray[np.complex128]:
        """The mean of exp(−i·angle·depth). The density's slope is two flat pieces."""
        start, end = self
        angle = np.maximum(angle, 1e-7)
        rise, fall = (
            np.exp(-0.5j * angle * (low + high)) * np.sinc(angle * (high - low) / (2 * np.pi))
            for low, high in ((0.0, start), (end, 1.0))
        )
        return np.asarray(2 * (rise - fall) / (1j * angle * (1 + end - start)), np.complex128)

    def tilted(self, tilt: Floats) -> Tilted:
        """The depths under the density times exp(−tilt·depth), for tilts of 0 or more."""
        start, end = self
        lengths = np.array([start, end - start, 1 - end])
        powers = _power_integrals(lengths * tilt)
        # The integral of vᵏ·density·exp over each piece, with v from 0 to 1 along it.
        pieces = np.stack([powers[1:, 0], powers[:-1, 1], powers[:-1, 2] - powers[1:, 2]], axis=1)
        offsets = np.array([0 * start, start, end])
        factor = lengths * np.exp(-offsets * tilt)
        for piece in pieces:
            piece *= factor
            factor = factor * lengths
        # The binomial theorem, by repeated synthetic division, moves each piece to its offset.
        for first in range(1, _ORDER):
            pieces[first:] += offsets * pieces[first - 1 : -1]
        total, *raw = pieces.sum(axis=1)
        mean, second, third, fourth = (each / total for each in raw)
        square = mean * mean
        variance = second - square
        central = fourth - 4 * mean * third + 6 * square * second - 3 * square * square
        return Tilted(
            mean,
            variance,
            third - mean * (3 * second - 2 * square),
            central - 3 * variance * variance,
            np.maximum(-tilt * mean - np.log(2 * total / (1 + end - start)), 0.0),
        )


def _power_integrals(z: Floats) -> Floats:
    """∫ vᵏ·exp(−z·v) dv from 0 to 1, for k up to 5, along a new first axis.

    The recurrence is stable upwards for a large z, and downwards for a small one.
    """
    large, small = np.maximum(z, 0.5), np.minimum(z, 0.5)
    decay, series = np.exp(-z), np.ones_like(z)
    for step in range(_ORDER + 11, _ORDER + 1, -1):
        series = 1 + series * small / step
    down, up = [decay * series / (_ORDER + 1)], [(1 - decay) / large]
    for k in range(_ORDER):
        down.append((small * down[-1] + decay) / (_ORDER - k))
        up.append(((k + 1) * up[-1] - decay) / large)
    return np.where(z < 0.5, down[::-1], up)
