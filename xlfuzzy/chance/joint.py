"""The chance that any row passes its margin, at one plan.

Rows that share no datum with another are independent, so their hazards add up. The others are
counted in a simulation, whose first draws say how much their failures overlap. Only the later
draws are counted, since margins that were fitted to some draws look too good in them.
"""

from typing import NamedTuple

import numpy as np

from xlfuzzy.chance.deviations import Deviations
from xlfuzzy.chance.tails import Level, hazard_of, odds_of
from xlfuzzy.model.arrays import Floats

# The overlap is estimated from at most a third of the draws, and from about this many failures.
_MOST_FAILURES = 150_000
# For a normal tail, the mean of the highest 0.5% is passed with these odds.
_STRETCH_SHARE, _STRETCH_ODDS = 0.005, -6.26


class Overlap(NamedTuple):
    """What a unit of each row's own hazard adds to the joint one, and that weight's elasticity."""

    weight: Floats
    elasticity: Floats


class JointRisk:
    """The hazard of all rows together, for any margins, at one point.

    `stretch` is a row's true margin for each unit of the one in its `tails`. It is 1 unless the
    row has a product of data. `least` is a hazard too small to be worth lowering.
    """

    def __init__(self, rows: Deviations, point: Floats, least: float) -> None:
        self.point, self.tails, self.least = point, rows.tails(point), least
        self.stretch, self._rows = np.ones(rows.count), rows
        if rows.is_curved.any():
            curved = rows.is_curved & self.tails.is_vague
            found, highest = np.zeros((2, rows.count))
            found[rows.is_curved] = rows.simulated_tail_mean(point, _STRETCH_SHARE)
            highest[rows.is_simulated] = rows.simulated(point).max(axis=1)
            near = self.tails.at_odds(np.full(rows.count, _STRETCH_ODDS))
            far = self.tails.at_odds(np.full(rows.count, np.log(least)), near)
            ratios = found[curved] / near.margin[curved], highest[curved] / far.margin[curved]
            self.stretch[curved] = np.maximum(np.maximum(*ratios), 1e-6)

    def at_margins(self, margins: Floats) -> Level:
        return self.tails.at_margin(margins / self.stretch)

    def hazard(self, level: Level) -> float:
        """The joint hazard at the margins of a level."""
        own = hazard_of(self.tails.exact_odds(level, ~self._rows.is_simulated))
        return float(own[~self._rows.is_simulated].sum()) + self._counted(level)

    def scaled_to(self, level: Level, hazard: float) -> tuple[Level, float]:
        """The level with each row's hazard in the same proportion, but about this one in all.

        Also its joint hazard.
        """
        own, found = hazard_of(level.odds), self.hazard(level)
        for attempt in range(4):
            if attempt and abs(found - hazard) < 0.01 * hazard:
                break
            own = np.maximum(own, self.least) * hazard / max(found, 1e-3 * hazard)
            own = np.clip(own, self.least, 3 * hazard)
            level = self.tails.at_odds(odds_of(own), level)
            found = self.hazard(level)
        return level, found

    def overlap(self, level: Level, sharpness: float) -> Overlap:
        """How the rows share the failures. A draw is put down to the row that it breaks most.

        Rows that it breaks about as much share it, and less so the higher `sharpness` is.
        """
        weight, elasticity = np.ones(self._rows.count), np.zeros(self._rows.count)
        chosen = self._rows.is_simulated
        own = np.maximum(hazard_of(level.odds), 1e-300)[chosen]
        if not (level.odds[chosen] > -np.inf).any():
            return Overlap(weight, elasticity)
        odds = np.maximum(level.odds, -30.0) + 3 / sharpness
        wider = self.tails.towards(self.tails.towards(level, odds), odds)
        table, listed = self._rows.simulated(self.point), -np.expm1(-hazard_of(odds[chosen])).sum()
        count = int(min(table.shape[1] // 3, _MOST_FAILURES / listed))
        rows, draws = np.nonzero(table[:, :count] > self._thresholds(wider))
        order = np.lexsort((-table[rows, draws], rows))
        rows, draws = rows[order], draws[order]
        ranks = np.arange(len(rows)) - np.searchsorted(rows, rows) + 0.5
        excess = np.log(own[rows] / -np.log1p(-ranks / count))
        worst = np.full(count, -np.inf)
        np.maximum.at(worst, draws, excess)
        shares = np.exp(sharpness * (excess - worst[draws]))
        shares *= (worst[draws] > 0) / np.bincount(draws, shares, count)[draws]
        blamed, expected = np.bincount(rows, shares, len(own)), -np.expm1(-own) * count
        # A row with few failures of its own is taken to be like the others.
        usual = (blamed.sum() + 1) / (expected.sum() + 1)
        found = (blamed + 2 * usual) / (expected + 2)
        weight[chosen] = found * max(self._counted(level), own.max()) / (found @ own)
        disputed = np.bincount(rows, shares * (1 - shares), len(own))
        usually = disputed.sum() / (blamed.sum() + 1)
        elasticity[chosen] = sharpness * (disputed + usual * usually) / (blamed + usual)
        return Overlap(weight, elasticity)

    def _counted(self, level: Level) -> float:
        """The joint hazard of the simulated rows."""
        chosen = self._rows.is_simulated
        if not chosen.any():
            return 0.0
        table, thresholds = self._rows.simulated(self.point), self._thresholds(level)
        later = table[:, table.shape[1] // 3 :]
        holds = np.ones(later.shape[1], dtype=bool)
        for start in range(0, len(table), 50):
            holds &= (later[start : start + 50] <= thresholds[start : start + 50]).all(axis=0)
        if holds.sum() >= 20:
            return float(-np.log(holds.mean()))
        # Where next to no draw holds, the rows' own hazards still show which way is better.
        return float(np.log(len(holds) / 20) + hazard_of(level.odds[chosen]).mean())

    def _thresholds(self, level: Level) -> np.ndarray:
        """The true margins of the simulated rows, as a column."""
        margins = np.where(self.tails.is_vague, level.margin * self.stretch, np.inf)
        return margins[self._rows.is_simulated, None].astype(np.float32)
