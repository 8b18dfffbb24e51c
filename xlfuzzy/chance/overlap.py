"""How rows that share data overlap in their failures.

A draw that fails is put down to the row that it breaks most, counted in that row's own odds. Rows
that it breaks about as much share it. A row's weight is its part of the blame for each failure.
"""

from typing import NamedTuple

import numpy as np

from xlfuzzy.chance.draws import Singles
from xlfuzzy.model.arrays import Floats, Ints

# A row's own failures count for as much as what is usual in its cluster, once it has this many.
_ENOUGH = 6.0


class Overlap(NamedTuple):
    """What a unit of each row's own hazard adds to the joint one, and that weight's elasticity."""

    weight: Floats
    elasticity: Floats


def estimate_overlap(
    table: Singles, listed: Singles, own: Floats, clusters: Ints, sharpness: float
) -> Overlap:
    """The overlap of rows with these `own` hazards, from their deviations as rows × draws.

    Only deviations above `listed` are looked at. The higher `sharpness` is, the less is shared.
    """
    count, size = table.shape[1], len(own)
    rows, draws = np.nonzero(table > listed)
    order = np.lexsort((-table[rows, draws], rows))
    rows, draws = rows[order], draws[order]
    ranks = np.arange(len(rows)) - np.searchsorted(rows, rows) + 0.5
    excess = np.log(own[rows] / -np.log1p(-ranks / count))
    worst = np.full(count, -np.inf)
    np.maximum.at(worst, draws, excess)
    shares = np.exp(sharpness * (excess - worst[draws]))
    shares *= (worst[draws] > 0) / np.bincount(draws, shares, count)[draws]
    blamed = np.bincount(rows, shares, size).astype(np.float64)
    disputed = np.bincount(rows, shares * (1 - shares), size)

    failures = -np.expm1(-own) * count
    usual = _usual_weights(blamed, failures, np.log(own), clusters, sharpness)
    weight = (blamed + _ENOUGH) / (failures + _ENOUGH / usual)
    shared = np.bincount(clusters, disputed) / (np.bincount(clusters, blamed) + 1)
    return Overlap(weight, sharpness * (disputed + _ENOUGH * shared[clusters]) / (blamed + _ENOUGH))


def _usual_weights(
    blamed: Floats, failures: Floats, logs: Floats, clusters: Ints, steepest: float
) -> Floats:
    """The weights of a Poisson regression on the log of the hazard, in each cluster.

    With hundreds of rows, most have too few failures for a weight of their own.
    """

    def sums(values: Floats) -> Floats:
        return np.bincount(clusters, values)[clusters].astype(np.float64)

    total = sums(blamed) + 1
    centred = logs - (sums(blamed * logs) + sums(logs) / sums(0 * logs + 1)) / total
    centred, slope = np.clip(centred, -30, 30), np.zeros(len(logs))
    for _ in range(12):
        trend = np.exp(np.clip(slope * centred, -15, 15))
        level = total / (sums(failures * trend) + 1)
        fitted = failures * trend * level
        mean = sums(fitted * centred) / total
        spread = sums(fitted * (centred - mean) ** 2) + 1 / steepest**2
        step = (sums((blamed - fitted) * centred) - slope / steepest**2) / spread
        slope = np.clip(slope + np.clip(step, -0.5 - slope / 2, 0.5 + slope), 0, steepest)
    return np.minimum(trend * level, 1.0)
