"""The stress test: keep the plan, draw the vague numbers, and count what breaks.

A membership is not a probability. This reads it as one, with the membership as the density.
"""

from typing import Any

import numpy as np

from xlfuzzy.analysis.risky_data import VarianceParts
from xlfuzzy.fuzzy.ranking import rank
from xlfuzzy.lp.solvers.status import Deadline
from xlfuzzy.model.algebra import Algebra, Expressions
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse
from xlfuzzy.model.model import Model
from xlfuzzy.model.rounding import rounded
from xlfuzzy.model.stress import (
    PERCENTILES,
    Stress,
    StressedConstraint,
    StressedGoal,
    StressedObjective,
)
from xlfuzzy.model.trials import drawn_values

_SEED = 0
# Fewer trials would tell too little, however late it is.
_FEWEST = 1000


def stress_test(
    model: Model,
    plan: Floats,
    trials: int,
    *,
    tolerance_used: Floats | None = None,
    confidence: float | None = None,
    deadline: Deadline | None = None,
) -> Stress | None:
    """How a plan fares in these trials. None if there is nothing to draw.

    `tolerance_used` is the share of each tolerance that counts as planned, by default all of it.
    The same model and plan always give the same figures, unless a `deadline` ends the trials early.
    """
    if not trials or not model.can_be_drawn:
        return None
    random, algebra, (floor, ceiling) = np.random.default_rng(_SEED), model.algebra, model.sides()
    is_vague = _has_data(algebra.left_sides) | _has_data(algebra.limits)
    is_equality, is_soft = floor & ceiling & is_vague, model.tolerance > 0
    is_drawn = is_vague | model.vague_tolerance
    rows, plain = np.flatnonzero(is_drawn), np.flatnonzero(is_soft & ~is_drawn)
    aims = np.flatnonzero(_has_data(algebra.objectives) & ~np.isnan(model.goal))
    is_hard = model.goal_tolerance == 0
    limits = _Breaches(_rounding(model, model.matrix, model.rhs, plan))
    goals = _Breaches(_rounding(model, Sparse.from_dense(model.objectives), model.goal, plan))

    # A plain row was checked with the plan, so it is within its tolerance. But if it uses any
    # of that, it is broken as stated in every trial.
    over = _overruns(
        (model.matrix.dot(plan) - model.rhs)[None, plain], floor[plain], ceiling[plain]
    )
    is_bent = limits.are_broken(plain, over).any()
    used = np.ones(len(floor)) if tolerance_used is None else tolerance_used
    held, values, done = np.zeros(5, dtype=np.int64), [], 0
    for chunk in model.trials(plan, random, trials):
        gaps = chunk.left_sides[:, rows] - chunk.limits[:, rows]
        tolerances = drawn_values(model.fuzzy_tolerance[rows], random, len(gaps))
        overruns = _overruns(gaps, floor[rows], ceiling[rows])
        broken, past, unplanned = limits.count(rows, overruns, tolerances, used[rows])
        shortfalls = (model.goal - chunk.objectives)[:, aims] * model.sign[aims]
        missed = goals.count(aims, shortfalls, model.goal_tolerance[aims])[0]
        goals_hold = ~missed[:, is_hard[aims]].any(axis=1)
        others_hold = goals_hold & ~broken[:, (is_soft | ~is_equality)[rows]].any(axis=1)
        held += np.count_nonzero(
            [
                goals_hold & ~broken.any(axis=1),
                goals_hold & ~past.any(axis=1) & ~is_bent,
                others_hold,
                others_hold & ~past[:, ~is_equality[rows]].any(axis=1) & ~is_bent,
                goals_hold & ~unplanned.any(axis=1),
            ],
            axis=1,
        )
        values.append(chunk.objectives)
        done += len(gaps)
        if deadline and done >= _FEWEST and not deadline.seconds_left:
            break
    limits.count(plain, over, np.inf, times=done)

    parts = VarianceParts(model, plan, used)
    # An exact equality breaks under every plan, and so is no risk of this one.
    breaches = np.append(limits.breaks[2] * (is_soft | ~is_equality), goals.breaks[2] * is_hard)
    objectives = _objectives(model, plan, np.concatenate(values), confidence, parts)
    names, shares = model.constraint_names, (held / done).tolist()
    unmet, of_goals = is_equality & (limits.breaks[1] > 0), goals.figures(done)
    return Stress(
        trials=done,
        holds=shares[0],
        holds_as_stated=shares[1],
        holds_as_planned=shares[4],
        constraints=tuple(
            StressedConstraint(name=name, **figures)
            for name, figures in zip(names, limits.figures(done), strict=True)
        ),
        goals=tuple(
            StressedGoal(name=model.objective_names[at], hard=bool(is_hard[at]), **of_goals[at])
            for at in aims
        ),
        objectives=objectives,
        equalities=tuple(names[row] for row in np.flatnonzero(unmet & ~is_soft)),
        others_hold=shares[2],
        soft_equalities=tuple(names[row] for row in np.flatnonzero(unmet & is_soft)),
        others_hold_as_stated=shares[3],
        risky_data=parts.of_limits(breaches),
    )


class _Breaches:
    """Counts how often some limits are broken, and by how much.

    It does so in three senses: with their tolerances, as stated, and as planned.
    """

    def __init__(self, rounding: Floats) -> None:
        self._rounding = rounding
        self.breaks = np.zeros((3, len(rounding)), dtype=np.int64)
        self._overruns = np.zeros((2, len(rounding)))

    def are_broken(self, places: Ints, overruns: Floats) -> Bools:
        """Which of these trials × places overruns are more than rounding."""
        return overruns > self._rounding[places]

    def count(
        self,
        places: Ints,
        overruns: Floats,
        tolerances: Floats | float,
        used: Floats | float = 1.0,
        times: int = 1,
    ) -> list[Bools]:
        """Count trials × places overruns. Returns where they break a limit, in each sense."""
        found = []
        for sense, over in enumerate((overruns - tolerances, overruns)):
            found.append(broken := self.are_broken(places, over))
            self._overruns[sense, places] += times * np.where(broken, over, 0.0).sum(axis=0)
        found.append(self.are_broken(places, overruns - used * tolerances))
        self.breaks[:, places] += times * np.array([each.sum(axis=0) for each in found])
        return found

    def figures(self, trials: int) -> list[dict[str, Any]]:
        """The shares and mean overruns of each limit, as `StressedConstraint` names them."""
        keys = (
            "holds",
            "holds_as_stated",
            "holds_as_planned",
            "mean_overrun",
            "mean_overrun_as_stated",
        )
        shares = ((trials - self.breaks) / trials).tolist()
        means = map(rounded, self._overruns / np.maximum(self.breaks[:2], 1))
        return [dict(zip(keys, each, strict=True)) for each in zip(*shares, *means, strict=True)]


def _has_data(expressions: Expressions) -> Bools:
    """Which expressions have a vague term."""
    return np.bincount(expressions.terms.rows, minlength=len(expressions.constant)) > 0


def _overruns(gaps: Floats, floor: Bools, ceiling: Bools) -> Floats:
    """How far left sides are on the wrong side of their limits, given left side − limit."""
    return np.where(floor & ceiling, np.abs(gaps), gaps * (2 * ceiling - 1))


def _rounding(model: Model, matrix: Sparse, limits: Floats, plan: Floats) -> Floats:
    """The overrun of each row that may be only the solver's error.

    A whole number is exact, so a big M that it switches must not hide the spread beside it.
    """
    whole = matrix.size(plan * model.integer) + np.abs(limits)
    return 2e-7 * matrix.size(plan * ~model.integer) + 1e-12 * whole + 1e-9


def _objectives(
    model: Model, plan: Floats, values: Floats, confidence: float | None, parts: VarianceParts
) -> tuple[StressedObjective, ...]:
    """The figures of each objective, given its values as trials × objectives."""
    # Each sorted value stands mid-way in its share of the trials.
    shares = 100 * (np.arange(len(values)) + 0.5) / len(values)
    tail = max(round((1 - (confidence or 0)) * len(values)), 1)
    means, objectives = rounded(_means(model.algebra, plan, values)), []
    for at, ordered in enumerate(np.sort(values.T)):
        found = rounded(np.interp(PERCENTILES, shares, ordered))
        worst = ordered[:tail] if model.sense[at] == "max" else ordered[-tail:]
        objectives.append(
            StressedObjective(
                name=model.objective_names[at],
                mean=means[at],
                p5=found[PERCENTILES.index(5)],
                p50=found[PERCENTILES.index(50)],
                p95=found[PERCENTILES.index(95)],
                percentiles=tuple(found),
                cautious_mean=confidence and rounded(worst.mean(keepdims=True))[0],
                risky_data=parts.of_objective(at),
            )
        )
    return tuple(objectives)


def _means(algebra: Algebra, plan: Floats, values: Floats) -> Floats:
    """Each objective's exact mean, or that of its trials if it has a product of data."""
    objectives, terms, count = algebra.objectives, algebra.objectives.terms, values.shape[1]
    atoms = np.append(rank(algebra.corners, "centroid"), np.full(len(algebra.products), np.nan))
    vague = np.bincount(terms.rows, terms.weights(plan) * atoms[terms.atoms], count)
    exact = objectives.constant + objectives.plain.dot(plan) + vague
    return np.where(np.isnan(exact), values.mean(axis=0), exact)
