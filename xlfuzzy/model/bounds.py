"""The minimum and maximum of each variable, made to agree with its type."""

from typing import Any

import numpy as np

from xlfuzzy.model.arguments import HUGE, ArgumentChecker
from xlfuzzy.model.arrays import Floats


def read_bounds(
    check: ArgumentChecker, types: tuple[str, ...], low: Any, high: Any
) -> tuple[Floats, Floats]:
    """Each variable's minimum and maximum, with defaults, and whole where its type is."""
    lower, upper = check.numbers("min", low, len(types)), check.numbers("max", high, len(types))
    no_min = np.isnan(lower)
    lower = np.where(no_min, 0.0, np.where(lower <= -HUGE, -np.inf, lower))
    upper = np.where(np.isnan(upper) | (upper >= HUGE), np.inf, upper)
    check.refuse("min", lower >= HUGE, "no value can reach this minimum; lower it.")
    check.refuse("max", upper <= -HUGE, "no value can stay under this maximum; raise it.")
    crossed = (lower > upper) & (upper > -HUGE)
    check.refuse("max", crossed & ~no_min, "the maximum is below the minimum; change one.")
    message = "the maximum is below 0, the default minimum; give a minimum, or -inf for none."
    check.refuse("max", crossed & no_min, message)

    message = "a fuzzy variable cannot be negative; give a minimum of 0 or more."
    check.refuse("min", (np.array(types) == "fuzzy") & (lower < 0), message)

    binary, whole = np.array(types) == "binary", np.isin(types, ("integer", "binary"))
    lower = np.where(whole, np.ceil(lower - 1e-9), lower) + 0.0
    upper = np.where(whole, np.floor(upper + 1e-9), upper)
    lower = np.where(binary, np.maximum(lower, 0), lower)
    upper = np.where(binary, np.minimum(upper, 1), upper)
    message = "no value of this type lies between the minimum and the maximum; widen them."
    check.refuse("type", whole & ~crossed & (lower > upper), message)
    return lower, upper
