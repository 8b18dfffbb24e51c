"""Adds to a result all that is said of its plan's risk."""

import math
from dataclasses import replace

import numpy as np

from xlfuzzy.analysis.stress import stress_test
from xlfuzzy.analysis.verdicts import confident_verdict, how_to_hold
from xlfuzzy.lp.solvers.status import GRACE_SECONDS, Deadline
from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.cautions import with_cautions
from xlfuzzy.model.model import Model
from xlfuzzy.model.result import Result
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.stress import Stress

# The trials that measure a confidence: the fewest, the usual number and the most.
_FEWEST, _USUAL, _MOST = 5_000, 20_000, 100_000
# A high confidence gets enough trials for this many to fail.
_FAILURES = 200
# A large model gets as many trials as take this many values in all.
_WORK = 2e8


def with_stress_test(
    result: Result, model: Model, settings: Settings, deadline: Deadline | None = None
) -> Result:
    """The result with the stress test of its plan, against the numbers as typed, before any cut.

    A result that has a `confidence` gets the share that it reached, even if `trials` is 0. The
    many trials that a confidence takes end early if the `deadline` passes.
    """
    asked = result.confidence
    if not result.has_plan or result.stress or (asked and not math.isnan(asked.reached)):
        return result
    return with_verdict(result, model, settings, stress_of_plan(result, model, settings, deadline))


def stress_of_plan(
    result: Result, model: Model, settings: Settings, deadline: Deadline | None = None
) -> Stress | None:
    """The stress test of a result's plan. Under a confidence, every plan gets the same trials."""
    plan, wanted = np.array(list(result.variables.values())), settings.confidence
    if wanted is None or not (settings.trials or result.confidence):
        return stress_test(model, plan, settings.trials)
    used = np.array([each.tolerance_used for each in result.constraints])
    return stress_test(
        model,
        plan,
        max(settings.trials, trials_for(model, wanted)),
        tolerance_used=used if result.confidence else None,
        confidence=wanted,
        deadline=_with_grace(deadline or Deadline(settings.time_limit)),
    )


def with_verdict(
    result: Result, model: Model, settings: Settings, stress: Stress | None, *, advise: bool = True
) -> Result:
    """The result with this stress test, and with a message that tells of it.

    With `advise`, the message of a plan that often fails says how to ask for one that holds.
    """
    if stress is None:
        return result
    if asked := result.confidence:
        how = settings.objective_coefficients
        confidence = replace(
            asked,
            reached=stress.holds_as_planned,
            trials=stress.trials,
            judged_by="mean" if how == "auto" else how,
        )
        message = confident_verdict(model, result, confidence, stress)
        result = replace(result, confidence=confidence, message=message)
        return with_cautions(result, stress if settings.trials else None)
    result = with_cautions(result, stress)
    advice = how_to_hold(model, result, settings, stress) if advise else ""
    return replace(result, message=f"{result.message} {advice}") if advice else result


def share_that_holds(
    model: Model,
    plan: Floats,
    tolerance_used: Floats,
    wanted: float,
    deadline: Deadline | None = None,
) -> float:
    """The share of fresh draws in which all rows and hard goals hold together.

    Each row may use the given share of its tolerance. `wanted` decides the number of draws.
    """
    trials = trials_for(model, wanted)
    stress = stress_test(
        model, plan, trials, tolerance_used=tolerance_used, deadline=_with_grace(deadline)
    )
    return stress.holds_as_planned if stress else 1.0


def trials_for(model: Model, wanted: float) -> int:
    """How many trials it takes to measure a confidence, in whole thousands."""
    algebra = model.algebra
    sides = (algebra.objectives, algebra.left_sides, algebra.limits)
    work = sum(len(side.terms) + len(side.constant) for side in sides)
    needed = min(max(_FAILURES / (1 - wanted), _USUAL), _MOST)
    return 1000 * round(max(min(needed, _WORK / work), _FEWEST) / 1000)


def _with_grace(deadline: Deadline | None) -> Deadline | None:
    """The deadline, or a moment from now if the search has used up the time."""
    return deadline and Deadline(max(deadline.seconds_left, GRACE_SECONDS))
