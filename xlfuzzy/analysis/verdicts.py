"""What a verdict says of confidence: how much a plan has, or how to ask for some."""

from xlfuzzy.methods.table import METHODS
from xlfuzzy.model.cautions import SAFE
from xlfuzzy.model.confidence import Confidence
from xlfuzzy.model.model import Model
from xlfuzzy.model.result import Result
from xlfuzzy.model.rounding import percent, show, show_share
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.stress import Stress
from xlfuzzy.model.words import ANY_PLAN, listing, quote

_BEST = "The best plan"
_FOUND = f"{_BEST} found"


def confident_verdict(model: Model, result: Result, confidence: Confidence, stress: Stress) -> str:
    """The message of a plan that was asked to hold: what holds, and then what it achieves."""
    return (
        f"{_promise(model, result, confidence, stress)} {_achievement(result, confidence, stress)}"
    )


def _promise(model: Model, result: Result, confidence: Confidence, stress: Stress) -> str:
    """The sentence on what holds with the confidence, or on how far the plan falls short of it."""
    least = min((row.satisfaction for row in result.constraints), default=1)
    has_goals = any(goal.hard for goal in stress.goals)
    if least == 1:
        claim = f"all limits{' and hard goals' * has_goals} hold"
    else:
        claim = f"every limit is satisfied to at least {percent(least)}"
        claim = claim if least >= 0.01 else "every limit is within its tolerance"
        claim += " and every hard goal is met" * has_goals
    measured = f"{show_share(confidence.reached)} of {stress.trials:,} fresh trials"
    if confidence.falls_short:
        return (
            f"The plan falls short of the {confidence.as_asked} confidence that you asked for: "
            f"{claim} in only {measured}."
        )
    if not (has_goals or model.fuzzy_row.any() or model.vague_tolerance.any()):
        return f"No limit is vague, so {claim} for certain."
    return f"With {confidence.as_asked} confidence, {claim} (measured: {measured})."


def _achievement(result: Result, confidence: Confidence, stress: Stress) -> str:
    """The method's verdict, or where that would only repeat α, one on the objectives."""
    if not result.message.startswith(_BEST):
        return result.message
    is_proved, goals = result.status == "optimal", result.objectives
    opening = _BEST if is_proved else f"{_FOUND}, though not proved best,"
    is_alone = len(goals) == 1 and not any(row.soft for row in result.constraints)
    is_met = is_alone and goals[0].satisfaction == 1
    if not is_met and result.method not in ("max-min", "augmented", "sweep"):
        return opening + result.message.removeprefix(_FOUND).removeprefix(_BEST)
    if all(goal.name == ANY_PLAN for goal in goals):
        return f"It is the best plan{'' if is_proved else ' found, though not proved best'}."
    least = min(goal.satisfaction for goal in goals)
    if goals[1:]:
        how = "in full" if least == 1 else f"to at least {percent(least)}"
        return f"{opening} satisfies every goal {how}."
    goal, tested = goals[0], stress.objectives[0]
    value = show(tested.mean) + " on average" * (tested.p5 < tested.p95)
    if confidence.judged_by == "cautious" and tested.p5 < tested.p95:
        value += f", and at {show(tested.cautious_mean or 0)} over its {confidence.worst_trials}"
    is_traded = least < 1 and result.method != "sweep"
    met = f", which satisfies that goal to {percent(least)}" * is_traded
    return f"{opening} puts {quote(goal.name)} at {value}{met}."


def how_to_hold(model: Model, result: Result, settings: Settings, stress: Stress) -> str:
    """The sentence on how to ask for a plan that holds, or "" if that would not help this plan.

    A confidence leaves tolerances to be used, and so cannot stop a plain limit from being bent.
    Nor does it leave a spread as room, and a model with no objective needs some.
    """
    if not (model.sense or model.tolerance.any()):
        return ""
    steps, how = [], ""
    if stress.holds >= SAFE:
        if not (model.sense and _vague_limits_break(model, stress)):
            return ""
        how = " as stated"
        steps.append(f"clear the tolerances{' of the <= and >= limits' * ('=' in model.relation)}")
    if stress.equalities:
        names = listing(map(quote, stress.equalities), most=3)
        steps.append(f"give {names} a tolerance or the relation <= or >=")
    if model.fuzzy_variable.any():
        steps.append("make the fuzzy variables continuous")
    changes = [f"confidence to {SAFE:.0%}"] * (settings.confidence is None)
    changes += ["method to auto"] * (not METHODS[result.method or ""].takes_confidence)
    if not changes:
        return ""
    steps.append(f"set {listing(changes)}")
    return f"To ask for a plan that holds{how}, {', and '.join(steps)}."


def _vague_limits_break(model: Model, stress: Stress) -> bool:
    """Whether the vague inequalities are often broken as stated, whatever the plain ones do."""
    rows = zip(stress.constraints, model.fuzzy_row.tolist(), model.relation, strict=True)
    breaks = sum(1 - row.holds_as_stated for row, vague, kind in rows if vague and kind != "=")
    return stress.others_hold_as_stated < SAFE and breaks > 1 - SAFE
