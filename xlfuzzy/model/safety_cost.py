"""What a plan that holds with some confidence costs against the crisp plan."""

from dataclasses import replace

import numpy as np

from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.confidence import CrispPlan, SafetyCost
from xlfuzzy.model.model import Model
from xlfuzzy.model.result import Result
from xlfuzzy.model.rounding import rounded


def with_safety_cost(result: Result, baseline: Result | None, model: Model) -> Result:
    """A result that has a confidence, with the figures of `baseline`, the crisp plan, in that."""
    if not (result.confidence and result.has_plan and baseline):
        return result
    crisp = CrispPlan(status=baseline.status)
    if baseline.has_plan:
        crisp = replace(crisp, costs=_costs(model, _values(result), _values(baseline)))
    if test := baseline.stress:
        crisp = replace(crisp, holds=test.holds, holds_as_stated=test.holds_as_stated)
    if test and result.stress and result.confidence.judged_by == "cautious":
        ours, theirs = (
            np.array([goal.cautious_mean for goal in each.objectives])
            for each in (result.stress, test)
        )
        crisp = replace(crisp, cautious_costs=_costs(model, ours, theirs))
    return replace(result, confidence=replace(result.confidence, crisp=crisp))


def _values(result: Result) -> Floats:
    """Each objective's mean, or with no stress test its value at the most likely numbers."""
    if result.stress:
        return np.array([goal.mean for goal in result.stress.objectives])
    return np.array([goal.value for goal in result.objectives])


def gains_over(model: Model, ours: Floats, theirs: Floats) -> Floats:
    """How much better each objective is at `ours`. A difference that is only rounding is 0."""
    gains = model.sign * (ours - theirs)
    return np.where(np.abs(gains) > 1e-7 * np.maximum(np.abs(ours), np.abs(theirs)), gains, 0.0)


def _costs(model: Model, ours: Floats, theirs: Floats) -> tuple[SafetyCost, ...]:
    costs = gains_over(model, theirs, ours)
    figures = zip(
        model.objective_names, ours.tolist(), theirs.tolist(), rounded(costs), strict=True
    )
    return tuple(
        SafetyCost(
            name=name,
            value=value,
            crisp_value=crisp,
            cost=cost,
            share=cost / abs(crisp) if abs(crisp) > 1e-9 * abs(value) else None,
        )
        for name, value, crisp, cost in figures
    )
