"""Typed weights, floors and priorities, and the checks on them."""

from typing import Any

import numpy as np

from xlfuzzy.model.arguments import ArgumentChecker
from xlfuzzy.model.arrays import Bools, Floats


def read_weights(check: ArgumentChecker, field: str, given: Any, count: int) -> Floats:
    """Checked weights, with NaN for a blank."""
    weights = check.finite(field, given, count)
    check.refuse(field, weights < 0, "a weight cannot be negative; give 0 or more.")
    return weights


def read_floors(check: ArgumentChecker, field: str, given: Any, count: int) -> Floats:
    """Checked floors under the satisfactions, with 0 for a blank."""
    floors = check.numbers(field, given, count)
    message = "a floor is a satisfaction; give a number from 0 to 1, such as 0.8 or 80%."
    check.refuse(field, (floors < 0) | (floors > 1), message)
    return np.nan_to_num(floors)


def read_priorities(check: ArgumentChecker, field: str, given: Any, count: int) -> Floats:
    """Checked priorities. A blank comes last, and so is infinite."""
    priorities = check.finite(field, given, count)
    message = "a priority is a place in an order; give 1 for the first, 2 for the next, and so on."
    check.refuse(field, (priorities < 1) | (priorities > np.floor(priorities)), message)
    return np.where(np.isnan(priorities), np.inf, priorities)


def check_complete(
    check: ArgumentChecker, goal_weight: Floats, weight: Floats, soft: Bools
) -> None:
    """Refuse a range of weights that is filled in for only some of what it covers."""
    for field, weights, counted, noun in (
        ("goal_weight", goal_weight, True, "objective"),
        ("weight", weight, soft, "soft constraint"),
    ):
        if not np.isnan(weights).all():
            message = f"this weight is missing; give one to every {noun}, or to none."
            check.refuse(field, counted & np.isnan(weights), message)


def check_not_all_zero(
    check: ArgumentChecker, goal_weight: Floats, weight: Floats, soft: Bools
) -> None:
    """Refuse typed weights that are all 0."""
    given = np.concatenate([goal_weight, weight[soft]])
    if np.nansum(np.abs(given)) == 0 and not np.isnan(given).all():
        place = ("weight", np.argmax(soft)) if np.isnan(goal_weight).all() else ("goal_weight", 0)
        check.fault(place[0], "all the weights are 0; raise one, or clear them all.", int(place[1]))
