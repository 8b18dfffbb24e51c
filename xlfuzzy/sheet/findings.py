"""What a result means, in sentences that the report and the console share."""

import numpy as np

from xlfuzzy.model.model import Model
from xlfuzzy.model.result import Result
from xlfuzzy.model.words import listing
from xlfuzzy.sheet.look import show

_SAME = 1e-6


def weakest(result: Result) -> list[str]:
    """The goals and limits whose satisfaction is α. None if all are fully met."""
    if result.alpha is None or result.alpha >= 1:
        return []
    level = result.alpha + _SAME
    return [each.name for each in result.objectives if each.satisfaction <= level] + [
        each.name
        for each in result.constraints
        if each.satisfaction <= level and each.satisfaction < 1
    ]


def fully_used(model: Model, result: Result) -> list[bool]:
    """Which constraints are at their limit or past it."""
    usage = np.array([constraint.value for constraint in result.constraints])
    low, high = model.limits()
    size = model.matrix.size(np.array(list(result.variables.values())))
    tight: list[bool] = (np.maximum(low - usage, usage - high) >= -1e-7 * size).tolist()
    return tight


def holding_down(model: Model, result: Result) -> str:
    names = weakest(result)
    if not names:
        return "Nothing: α is as high as it can be."
    hard = [
        name
        for name, tight, soft in zip(
            model.constraint_names, fully_used(model, result), model.soft, strict=True
        )
        if tight and not soft
    ]
    text = f"{listing(names)} {'is' if len(names) == 1 else 'are'} the least satisfied."
    return text + (f" Hard limits with no room left: {listing(hard)}." if hard else "")


def gains(model: Model, result: Result, baseline: Result) -> list[float]:
    """How much better each objective is than in the crisp plan; negative where it is worse."""
    found = []
    for sign, fuzzy, crisp in zip(model.sign, result.objectives, baseline.objectives, strict=True):
        gain = float(sign) * (fuzzy.value - crisp.value)
        found.append(gain if abs(gain) > 1e-7 * max(abs(fuzzy.value), abs(crisp.value)) else 0.0)
    return found


def against_crisp(model: Model, result: Result, baseline: Result | None) -> str:
    if baseline is None:
        return "None: this plan uses no tolerance, so it is a crisp plan."
    if baseline.status == "infeasible":
        return "There is no crisp plan: only the tolerances make a plan possible."
    if not baseline.has_plan:
        reason = (
            "time ran out" if baseline.status == "timeout" else "the crisp model has no best plan"
        )
        return f"Not known: {reason}."
    parts = []
    for crisp, gain in zip(baseline.objectives, gains(model, result, baseline), strict=True):
        share = f" ({abs(gain / crisp.value):.1%})" if crisp.value else ""
        change = f"{show(abs(gain))}{share} {'better' if gain > 0 else 'worse'}"
        parts.append(f"{crisp.name} is {change if gain else 'the same'}")
    caveat = "" if baseline.status == "optimal" else " The crisp plan is not proved best."
    return f"{listing(parts, most=6)}.{caveat}"
