"""Checks on typed weights."""

import numpy as np

from xlfuzzy.model.arguments import Arguments
from xlfuzzy.model.arrays import Bools, Floats


def check_complete(check: Arguments, goal_weight: Floats, weight: Floats, soft: Bools) -> None:
    """A range of weights is filled in for all that it covers, or for none."""
    for field, weights, counted, noun in (
        ("goal_weight", goal_weight, True, "objective"),
        ("weight", weight, soft, "soft constraint"),
    ):
        if not np.isnan(weights).all():
            message = f"this weight is missing; give one to every {noun}, or to none."
            check.refuse(field, counted & np.isnan(weights), message)


def check_not_all_zero(check: Arguments, goal_weight: Floats, weight: Floats, soft: Bools) -> None:
    given = np.concatenate([goal_weight, weight[soft]])
    if np.nansum(np.abs(given)) == 0 and not np.isnan(given).all():
        place = ("weight", np.argmax(soft)) if np.isnan(goal_weight).all() else ("goal_weight", 0)
        check.fault(place[0], "all the weights are 0; raise one, or clear them all.", int(place[1]))
