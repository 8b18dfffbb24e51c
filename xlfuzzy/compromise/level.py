"""Raises a common level under the satisfactions:  maximise λ  with  slope·λ ≤ every μ."""

import numpy as np

from xlfuzzy.compromise.no_plan import NoPlanError
from xlfuzzy.compromise.search import TIME_SHARE, Search
from xlfuzzy.model.arrays import Floats

_CLOSE_ENOUGH = 1e-9


def level_of(search: Search, slopes: Floats) -> float:
    """The level λ that the latest plan reaches."""
    counted = slopes > 0
    return float((search.satisfactions[counted] / slopes[counted]).min())


def raise_level(search: Search, slopes: Floats, cap: float) -> None:
    """Find the plan with the highest λ, up to `cap`. One solve does, unless shapes differ."""
    counted = search.graded & (slopes > 0)
    shapes = search.shapes[counted]
    if not shapes.curved.any():
        search.maximise((search.feasible.level_under(search.met, cap, slopes), 1.0))
    elif len(set(shapes.names)) == 1 and np.all(slopes[counted] == 1):
        # One shape for all keeps their order, so the least met is the least satisfied.
        shape = shapes[:1]
        top = float(1 - shape.used(cap)[0])
        search.maximise((search.feasible.level_under(search.met, top, slopes), 1.0))
        used = np.clip(search.used[counted].max() + np.array([-1e-6, 1e-6]), 0, 1)
        # Where every goal is surpassed, both are 0.
        steepness = float(-np.diff(shape.degree(used))[0] / (np.diff(used)[0] or 1.0))
        if search.prices and steepness > 0:
            search.prices = search.prices._replace(slope=search.prices.slope * steepness)
        else:
            search.prices = None
    else:
        _bisect(search, slopes, cap)


def _bisect(search: Search, slopes: Floats, cap: float) -> None:
    """Find the highest λ by bisection.

    Each level is a linear program, and is reached if the worst shortfall from what it needs is 0.
    """
    feasible, program = search.feasible, search.feasible.program
    margin = program.add_columns(1, -1.0, 0.0)
    needs = program.add_rows(-np.inf, np.inf, (search.met, 1.0), (margin, -1.0))
    low, high, best, level = 0.0, cap, None, cap
    while high - low > _CLOSE_ENOUGH or best is None:
        try:
            with program.temporary_changes():
                program.rows.require(needs, 1 - search.shapes.used(level * slopes))
                search.solution = feasible.maximise(margin, 1.0, TIME_SHARE / 10)
        except NoPlanError:
            if best is None:
                raise
            program.proved = False
            break
        found = level_of(search, slopes)
        if best is None or found > best[0]:
            best = found, search.solution
        is_reached = feasible.value > -program.precision / 10
        low, high = max(low, found, level if is_reached else 0), high if is_reached else level
        level = (low + high) / 2
    search.solution = best[1]
