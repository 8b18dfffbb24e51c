"""The stress test: keep the plan, draw the vague numbers, and count what breaks.

A membership is not a probability. This reads it as one, with the membership as the density.
"""

import numpy as np

from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.model import Model
from xlfuzzy.model.rounding import rounded
from xlfuzzy.model.stress import PERCENTILES, Stress, StressedConstraint, StressedObjective
from xlfuzzy.model.trials import drawn_values

_SEED = 0


def stress_test(model: Model, plan: Floats, trials: int) -> Stress | None:
    """How a plan fares in these trials. None if there is nothing to draw.

    The same model and plan always give the same figures.
    """
    if not trials or not model.can_be_drawn:
        return None
    random, (floor, ceiling) = np.random.default_rng(_SEED), model.sides()
    rounding = 1e-7 * (model.matrix.size(plan) + np.abs(model.rhs)) + 1e-9
    # A plain row was checked with the plan, and cannot break.
    rows = np.flatnonzero(model.fuzzy_row | model.vague_tolerance)
    is_exact = (floor & ceiling & (model.tolerance == 0))[rows]
    breaks, overruns, values = np.zeros(len(model.rhs)), np.zeros(len(model.rhs)), []
    all_hold = others_hold = 0
    for chunk in model.trials(plan, random, trials):
        over = chunk.left_sides[:, rows] - chunk.limits[:, rows]
        over = np.where(floor[rows] & ceiling[rows], np.abs(over), over * (2 * ceiling[rows] - 1))
        over -= drawn_values(model.fuzzy_tolerance[rows], random, len(over))
        broken = over > rounding[rows]
        breaks[rows] += broken.sum(axis=0)
        overruns[rows] += (over * broken).sum(axis=0)
        all_hold += int((~broken.any(axis=1)).sum())
        others_hold += int((~broken[:, ~is_exact].any(axis=1)).sum())
        values.append(chunk.objectives)

    missed = rows[is_exact & (breaks[rows] > 0)]
    means = rounded(overruns / np.maximum(breaks, 1))
    return Stress(
        trials=trials,
        holds=all_hold / trials,
        constraints=tuple(
            StressedConstraint(name=name, holds=(trials - count) / trials, mean_overrun=mean)
            for name, count, mean in zip(
                model.constraint_names, breaks.tolist(), means, strict=True
            )
        ),
        objectives=tuple(map(_objective, model.objective_names, np.concatenate(values).T)),
        equalities=tuple(model.constraint_names[row] for row in missed),
        others_hold=others_hold / trials,
    )


def _objective(name: str, values: Floats) -> StressedObjective:
    """An objective's percentiles. Each sorted value stands mid-way in its share of the trials."""
    shares = 100 * (np.arange(len(values)) + 0.5) / len(values)
    found = dict(
        zip(PERCENTILES, rounded(np.interp(PERCENTILES, shares, np.sort(values))), strict=True)
    )
    return StressedObjective(
        name=name, p5=found[5], p50=found[50], p95=found[95], percentiles=tuple(found.values())
    )
