"""Corrects the margins of rows that have a product of data, whose tails are only a guide.

Each margin of the guide is mapped to the simulated one that is passed as often.
"""

import numpy as np

from xlfuzzy.chance.deviations import Deviations
from xlfuzzy.chance.tails import Tails, hazard_of
from xlfuzzy.model.arrays import Floats

# The odds at which the two are matched, as far out as this many draws lie beyond them.
_ODDS, _FEWEST_BEYOND = (4.0, 2.0, 0.8, 0.0, -0.8, -1.6, -2.4, -3.2, -4.0, -5.0, -6.0, -7.5), 30


class Calibration:
    """The map at one point, in straight pieces. It reaches out to the hazard `least`."""

    def __init__(self, rows: Deviations, tails: Tails, point: Floats, least: float) -> None:
        self._chosen = chosen = rows.is_curved & tails.is_vague
        if not chosen.any():
            return
        table = rows.simulated(point)
        count, level = table.shape[1], tails.at_odds(np.full(rows.count, _ODDS[0]))
        levels = [level]
        for odds in (each for each in _ODDS[1:] if count * np.exp(each) >= _FEWEST_BEYOND):
            levels.append(level := tails.towards(level, np.full(rows.count, odds)))
        guide = np.array([each.margin[chosen] for each in levels]).T
        holds = np.exp(-hazard_of(np.array([each.odds[chosen] for each in levels]).T))
        ranks = np.column_stack([holds * (count - 1), np.full(len(holds), count - 1)]).astype(int)
        places = np.flatnonzero(chosen[rows.is_simulated])
        true = np.array([np.sort(table[at])[rank] for at, rank in zip(places, ranks, strict=True)])
        far = tails.at_odds(np.full(rows.count, min(np.log(least), -10.0)), level).margin[chosen]
        # Beyond the draws the guide's shape goes on, and covers the highest of them.
        slope = (true[:, -2] - true[:, -5]) / (guide[:, -1] - guide[:, -4])
        end = np.maximum(true[:, -1], true[:, -2] + slope * (far - guide[:, -1]))
        self._guide = np.column_stack([guide, far])
        self._true = np.column_stack([true[:, :-1], end]) + 1e-6 * self._guide

    def true(self, margins: Floats) -> Floats:
        """The true margins for these of the guide."""
        return self._mapped(margins, inverse=False)

    def guide(self, margins: Floats) -> Floats:
        """The margins of the guide for these true ones."""
        return self._mapped(margins, inverse=True)

    def _mapped(self, margins: Floats, *, inverse: bool) -> Floats:
        if not self._chosen.any():
            return margins
        xs, ys = (self._true, self._guide) if inverse else (self._guide, self._true)
        given, each, found = margins[self._chosen], np.arange(len(xs)), margins.copy()
        piece = (xs[:, 1:-1] < given[:, None]).sum(axis=1)
        (x0, x1), (y0, y1) = ((ends[each, piece], ends[each, piece + 1]) for ends in (xs, ys))
        found[self._chosen] = y0 + (given - x0) * (y1 - y0) / np.maximum(x1 - x0, 1e-100)
        return found
