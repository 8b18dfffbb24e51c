"""The satisfactions of a plan, worked out from the user's own numbers and not the solver's."""

from dataclasses import dataclass

import numpy as np

from xlfuzzy.fuzzy.membership import linear
from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.model import Model


@dataclass(frozen=True, eq=False)
class Ends:
    """Where each objective's satisfaction is 1 and 0, as gains: `best` is never the lower."""

    best: Floats
    worst: Floats


def overrun(model: Model, plan: Floats) -> Floats:
    """How far each constraint is past its limit; negative where there is room."""
    low, high = model.limits()
    usage = model.matrix.dot(plan)
    return np.maximum(low - usage, usage - high)


def row_degrees(model: Model, plan: Floats) -> Floats:
    """The satisfaction of each soft row."""
    return linear(overrun(model, plan)[model.soft] / model.tolerance[model.soft])


def degrees(model: Model, ends: Ends, plan: Floats) -> Floats:
    """The satisfaction of each objective and then of each soft row."""
    span = ends.best - ends.worst
    shortfall = ends.best - model.sign * (model.objectives @ plan)
    used = np.divide(shortfall, span, out=np.zeros_like(span), where=span > 0)
    return np.concatenate([linear(used), row_degrees(model, plan)])


def weights(model: Model) -> Floats:
    """The weights in the order of `degrees`, adding up to 1. Equal when none is given."""
    given = model.given_weights
    raw = np.ones_like(given) if np.isnan(given).all() else np.nan_to_num(given)
    shares: Floats = raw / raw.sum()
    return shares
