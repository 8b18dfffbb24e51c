"""Tells of a plan that does nothing only because the numbers are vague.

Doing nothing often meets every limit, so such a plan would pass for a perfect one.
"""

from dataclasses import replace

import numpy as np

from xlfuzzy.methods.table import METHODS
from xlfuzzy.model.cautions import DOES_NOTHING
from xlfuzzy.model.model import Model
from xlfuzzy.model.result import Result
from xlfuzzy.model.rounding import show
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.words import named, quote
from xlfuzzy.reductions.reduced import Reduced


def is_empty(model: Model, result: Result) -> bool:
    """Whether there is a plan, and each amount is as near to 0 as its bounds allow."""
    if not result.has_plan:
        return False
    plan, least = np.array(list(result.variables.values())), np.clip(0.0, model.min, model.max)
    is_spread = any(low != high for low, _, high in result.fuzzy_variables.values())
    return bool(np.allclose(plan, least, rtol=1e-9, atol=1e-9)) and not is_spread


def without_spreads(settings: Settings) -> Settings:
    """The nearest settings that take each fuzzy number at its most likely value.

    They keep the method where they can, so that a tolerance's work is not put down to a spread.
    """
    if METHODS[settings.method].reads_coefficients:
        return replace(
            settings, coefficients="most-likely", objective_coefficients="auto", confidence=None
        )
    return replace(settings, method="crisp")


def with_empty_verdict(
    result: Result, likely: Result, reduced: Reduced, settings: Settings
) -> Result:
    """An empty plan's result, with a verdict and a warning if the spreads are the cause.

    They are if `likely`, the result without them, does better on some objective.
    """
    if not (gain := _gain(reduced.source, result, likely)):
        return result
    beyond = " beyond the least that its bounds allow" * any(result.variables.values())
    cause = "because of the spreads"
    if result.status == "feasible":
        cause = f"perhaps {cause}, and is not proved best"
    cure = "method to crisp"
    if METHODS[settings.method].reads_coefficients:
        both = " and objective_coefficients" * (settings.objective_coefficients != "auto")
        cure = f"coefficients{both} to most-likely"
    if reduced.confidence:
        cure += ", and clear confidence"
    sentences = ["The plan is empty.", *_obstacles(reduced, likely)]
    if likely.has_plan:
        sentences.append(
            "Check that the spreads are no wider than they need be. To plan for the most likely "
            f"numbers, and see how often that holds, set {cure}."
        )
    return replace(
        result,
        message=f"The {DOES_NOTHING}{beyond}, {cause}: with the most likely numbers, {gain}.",
        warnings=(" ".join(sentences), *result.warnings),
    )


def _gain(model: Model, result: Result, likely: Result) -> str:
    """What the plan for the most likely numbers does better, or "" if nothing."""
    if not likely.has_plan:
        return "the objective could improve without end" * (likely.status == "unbounded")
    for sign, ours, theirs in zip(model.sign, result.objectives, likely.objectives, strict=True):
        if sign * (theirs.value - ours.value) > 1e-9 * (1 + abs(ours.value)):
            return f"{quote(ours.name)} would be {show(theirs.value)} and not {show(ours.value)}"
    return ""


def _obstacles(reduced: Reduced, likely: Result) -> list[str]:
    """A sentence on the limits that rule out the plan for the most likely numbers, if any do."""
    if not likely.has_plan:
        return ["Only the spreads hold it back, so a limit may be missing."]
    solution, rows = reduced.solution(np.array(list(likely.variables.values()))), reduced.rows
    is_broken = rows.overrun(solution, 1.0) > 1e-7 * rows.matrix.size(solution)
    names = reduced.source.constraint_names
    return named(
        "Once the spreads count, the plan for the most likely numbers breaks {}.",
        names,
        np.bincount(rows.owner[is_broken], minlength=len(names)),
    )
