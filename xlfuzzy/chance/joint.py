"""The chance that any row passes its margin, at one plan.

Rows that share no datum with another are independent, so their hazards add up. The others are
counted in a simulation, whose first draws say how much their failures overlap. Only the later
draws are counted, since margins that were fitted to some draws look too good in them.
"""

import numpy as np

from xlfuzzy.chance.calibration import Calibration
from xlfuzzy.chance.deviations import Deviations
from xlfuzzy.chance.draws import Singles
from xlfuzzy.chance.overlap import Overlap, estimate_overlap
from xlfuzzy.chance.tails import Level, hazard_of, odds_of
from xlfuzzy.model.arrays import Floats, Ints

# The overlap is estimated from at most a third of the draws, and from about this many failures.
_MOST_FAILURES = 150_000


class JointRisk:
    """The hazard of all rows together, for any margins, at one point.

    `least` is a hazard that is too small to be worth lowering.
    """

    def __init__(self, rows: Deviations, point: Floats, least: float) -> None:
        self.point, self.tails, self.least, self._rows = point, rows.tails(point), least, rows
        self._calibration = Calibration(rows, self.tails, point, least)

    def margins(self, level: Level) -> Floats:
        """The true margins at a level of the tails."""
        return self._calibration.true(level.margin)

    def at_margins(self, margins: Floats) -> Level:
        """The level of the tails at these true margins."""
        return self.tails.at_margin(self._calibration.guide(margins))

    def clusters(self) -> Ints:
        """A number for each row. Rows have the same if one shared datum moves them most."""
        exposures, count = self._rows.linear, self._rows.count
        spreads = exposures.at(self.point) * np.ptp(self._rows.corners, axis=1)
        shared = np.flatnonzero(
            (np.bincount(exposures.atoms)[exposures.atoms] > 1) & (spreads != 0)
        )
        shared = shared[np.argsort(np.abs(spreads[shared]), kind="stable")]
        keys = -1 - np.arange(count)
        keys[exposures.rows[shared]] = 2 * exposures.atoms[shared] + (spreads[shared] > 0)
        return np.unique(keys, return_inverse=True)[1]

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
        """The overlap at a level. The weights turn the rows' own hazards into the joint one."""
        weight, elasticity = np.ones(self._rows.count), np.zeros(self._rows.count)
        chosen = self._rows.is_simulated
        if self.tails.is_vague[chosen].any():
            own = np.maximum(hazard_of(level.odds), 1e-3 * self.least)[chosen]
            odds = np.maximum(level.odds, -30.0) + 3 / sharpness
            wider = self.tails.towards(self.tails.towards(level, odds), odds)
            table, listed = (
                self._rows.simulated(self.point),
                -np.expm1(-hazard_of(odds[chosen])).sum(),
            )
            first = table[:, : int(min(table.shape[1] // 3, _MOST_FAILURES / listed))]
            found, elasticity[chosen] = estimate_overlap(
                first, self._thresholds(wider), own, self.clusters()[chosen], sharpness
            )
            weight[chosen] = found * max(self._counted(level), own.max()) / (found @ own)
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

    def _thresholds(self, level: Level) -> Singles:
        """The true margins of the simulated rows, as a column."""
        margins = np.where(self.tails.is_vague, self.margins(level), np.inf)
        return margins[self._rows.is_simulated, None].astype(np.float32)
