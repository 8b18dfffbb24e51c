"""The chance that a weighted sum of independent data comes out more than a margin above its mean.

It is exact for one datum. For more it is the saddlepoint approximation of Lugannani and Rice
(1980), with the second term of Daniels (1987). That is within about 5% of the chance, however small
the chance is.

A chance p is given as its odds, log(p / (1 − p)). Its hazard is −log(1 − p), and the hazards of
independent rows add up.
"""

import math
from typing import NamedTuple

import numpy as np

from xlfuzzy.fuzzy.tilting import Depths, Tilted
from xlfuzzy.model.arrays import Bools, Floats, Ints

# Positions run from one end of a row's range to the other. The formula is 0/0 at the mean.
_FARTHEST, _NEAREST = 25.0, 0.02
_MOST_STEPS = 40
# The exact series is for chances over 0.4%, in rows of so many data, and for so many data in all.
_EXACT_ODDS, _FEW_DATA, _MOST_EXACT, _WAVES = 5.5, 30, 600, 200
_erfc = np.vectorize(math.erfc, otypes=[np.float64])


def hazard_of(odds: Floats) -> Floats:
    return np.logaddexp(0.0, odds)


def odds_of(hazard: Floats) -> Floats:
    odds: Floats = hazard + np.log(-np.expm1(-hazard))
    return odds


class Level(NamedTuple):
    """A margin for each row, with the odds of passing it.

    Attributes
    ----------
    position
        The inverse hyperbolic sine of the tilt, in standard deviations. Searches move along it.
    margin_slope, odds_slope
        The derivatives of the margin and the odds by the position.
    scenario, rates
        For each term: its datum's likeliest deviation, given that the row is at its margin, and
        Cramér's rate function there.
    """

    position: Floats
    margin: Floats
    odds: Floats
    margin_slope: Floats
    odds_slope: Floats
    scenario: Floats
    rates: Floats


class Tails:
    """The distribution of each row's deviation from its mean, Σ weight·(datum − its mean).

    `rows`, `corners` and `weights` have an entry for each term. A row that is not `is_vague` has
    no term with any weight, and its margins are 0.
    """

    def __init__(self, count: int, rows: Ints, corners: Floats, weights: Floats) -> None:
        self._count, self._terms, self._used = count, len(rows), np.flatnonzero(weights)
        corners, weights = corners[self._used], weights[self._used]
        self._rows, self._depths = rows[self._used], Depths.of(corners).turned(weights < 0)
        self._reach = np.sign(weights) * (corners[:, 3] - corners[:, 0])
        widths = weights * self._reach
        variance = self._sums(widths**2 * self._depths.tilted(0 * widths).variance)
        self.is_vague = variance > 0
        self.deviation = np.sqrt(variance)
        self._widths = widths / self.deviation[self._rows]
        self._top = self._sums(self._widths * self._depths.mean()) + ~self.is_vague
        self._bottom = self._top - self._sums(self._widths) - 2.0 * ~self.is_vague

    def at(self, position: Floats) -> Level:
        """The level at each row's position."""
        is_low, tilt = position < 0, np.maximum(np.abs(np.sinh(position)), _NEAREST)
        depths, widths = self._depths.turned(is_low[self._rows]), self._widths
        terms = depths.tilted(tilt[self._rows] * widths)
        shifts = depths.mean() - terms.mean
        parts = Tilted(
            widths * shifts,
            widths**2 * terms.variance,
            -(widths**3) * terms.third,
            widths**4 * terms.fourth,
            terms.rate,
        )
        sums = Tilted(*map(self._sums, parts))
        margin, variance = sums.mean, sums.variance + ~self.is_vague
        chance, density = _saddlepoint(sums._replace(variance=variance), tilt)
        # The formula is at its worst where one datum leads, but that one's own error is known.
        lead = 2 * parts.variance / variance[self._rows] - 1
        if len(leaders := np.flatnonzero(lead > 0)):
            rows = self._rows[leaders]
            alone = _saddlepoint(Tilted(*(each[leaders] for each in parts)), tilt[rows])[0]
            chance[rows] *= (depths.below(terms.mean)[leaders] / alone) ** (lead[leaders] ** 2)
        # Next to the mean, go on in a straight line from the nearest tilt that was evaluated.
        back = (tilt - np.abs(np.sinh(position))) * variance
        chance = np.clip(chance + density * back, 1e-300, 0.99)
        sign, pace = 1.0 - 2.0 * is_low, variance * np.cosh(position)
        scenario, rates = np.zeros((2, self._terms))
        scenario[self._used] = sign[self._rows] * self._reach * shifts
        rates[self._used] = terms.rate
        return Level(
            position,
            sign * (margin - back) * self.deviation,
            np.where(self.is_vague, sign * np.log(chance / (1 - chance)), -np.inf),
            pace * self.deviation,
            -np.maximum(pace * density / (chance * (1 - chance)), 1e-3),
            scenario,
            rates,
        )

    def towards(self, level: Level, odds: Floats) -> Level:
        """The level one Newton step on from this one, towards these odds."""
        gap = np.where(self.is_vague, level.odds, odds) - odds
        step = np.clip(-gap / level.odds_slope, -1.5, np.maximum(1.5, level.position))
        step = np.minimum(step, 0.5 + np.sqrt(np.abs(gap) + 1))
        return self.at(np.clip(level.position + step, -_FARTHEST, _FARTHEST))

    def at_odds(self, odds: Floats, near: Level | None = None) -> Level:
        """The level at which each row has these odds."""
        guess = -np.sign(odds) * np.arcsinh(np.sqrt(1.5 * np.abs(odds)))
        level = near or self.at(guess)
        for _ in range(_MOST_STEPS):
            gaps = np.where(self.is_vague, level.odds, odds) - odds
            if np.all((np.abs(gaps) < 1e-3) | (level.position * np.sign(gaps) >= _FARTHEST)):
                break
            level = self.towards(level, odds)
        return level

    def at_margin(self, margin: Floats) -> Level:
        """The level at these margins. One that is outside a row's range counts as at its end."""
        deviation = np.where(self.is_vague, self.deviation, 1.0)
        wanted, inside = self._logit(margin / deviation, 1e-9)
        level = self.at(np.arcsinh(inside))
        for _ in range(_MOST_STEPS):
            found, inside = self._logit(level.margin / deviation, 1e-13)
            gap = (wanted - found) * self.is_vague
            pace = 1 / (inside - self._bottom) + 1 / (self._top - inside)
            step = gap / np.maximum(pace * level.margin_slope / deviation, 1e-9)
            if np.abs(step).max(initial=0.0) < 1e-4:
                break
            position = level.position + np.clip(step, -3, np.maximum(1.0, 4 * level.position))
            level = self.at(np.clip(position, -_FARTHEST, _FARTHEST))
        return level

    def exact_odds(self, level: Level, chosen: Bools) -> Floats:
        """The odds of a level. For chosen rows with much risk and few data, they are made exact.

        A sum's density is a Fourier series on its range, and its coefficients are products.
        """
        counts, odds = np.bincount(self._rows, minlength=self._count), level.odds.copy()
        chosen = chosen & (np.abs(odds) < _EXACT_ODDS) & (counts > 1) & (counts <= _FEW_DATA)
        terms = np.flatnonzero(chosen[self._rows])
        if not 0 < len(terms) <= _MOST_EXACT:
            return odds
        span, angles = self._top - self._bottom, 2 * np.pi * np.arange(1, _WAVES + 1)
        rows, depths = self._rows[terms], Depths(*(each[terms, None] for each in self._depths))
        waves = depths.fourier(np.outer(self._widths[terms] / span[rows], angles))
        waves = np.multiply.reduceat(waves, np.flatnonzero(np.diff(rows, prepend=-1)))
        depth = (self._top[chosen] - level.margin[chosen] / self.deviation[chosen]) / span[chosen]
        series = waves * np.expm1(1j * np.outer(depth, angles)) / (1j * angles)
        chance = np.clip(depth + 2 * series.real.sum(axis=1), 1e-9, 1 - 1e-9)
        odds[chosen] = np.log(chance / (1 - chance))
        return odds

    def tail_mean(self, share: float) -> Floats:
        """The mean of the highest `share` of each row's deviations, by Gauss-Laguerre's rule."""
        mean, level = np.zeros(self._count), None
        for node, weight in zip(*np.polynomial.laguerre.laggauss(5), strict=True):
            chance = share * math.exp(-node)
            level = self.at_odds(np.full(self._count, math.log(chance / (1 - chance))), level)
            mean += weight * level.margin
        return mean

    def _logit(self, margin: Floats, edge: float) -> tuple[Floats, Floats]:
        """Where margins lie in their ranges, from −∞ to ∞; and the margins, kept inside those."""
        gap = edge * (self._top - self._bottom)
        inside = np.clip(margin, self._bottom + gap, self._top - gap)
        return np.log((inside - self._bottom) / (self._top - inside)), inside

    def _sums(self, terms: Floats) -> Floats:
        return np.bincount(self._rows, terms, self._count).astype(np.float64)


def _saddlepoint(sums: Tilted, tilt: Floats) -> tuple[Floats, Floats]:
    """The chance that sums pass their tilted means, and their density there."""
    root = np.sqrt(sums.variance)
    skew, kurtosis = sums.third / root**3, sums.fourth / root**4
    w, u = np.clip(np.sqrt(2 * sums.rate), 1e-3, 35.0), tilt * root
    normal = np.exp(-(w**2) / 2) / math.sqrt(2 * math.pi)
    second = (kurtosis / 8 - 5 * skew**2 / 24) / u - skew / (2 * u**2) - 1 / u**3 + 1 / w**3
    return _erfc(w / math.sqrt(2)) / 2 + normal * (1 / u - 1 / w + second), normal / root
