"""A plan against the crisp plan: what tolerances gain, and what safety costs."""

from collections.abc import Sequence

import numpy as np

from xlfuzzy.model.confidence import CrispPlan, SafetyCost
from xlfuzzy.model.model import Model
from xlfuzzy.model.result import Result
from xlfuzzy.model.rounding import show, show_share
from xlfuzzy.model.safety_cost import gains_over
from xlfuzzy.model.stress import Stress
from xlfuzzy.model.words import ANY_PLAN, listing, short
from xlfuzzy.sheet.pages.page_builder import PageBuilder, PageColumn
from xlfuzzy.sheet.pages.reports.stress import describe_shares


def gains(model: Model, result: Result, baseline: Result) -> list[float]:
    """How much better each objective is than in the crisp plan; negative where it is worse."""
    ours, theirs = (np.array([z.value for z in each.objectives]) for each in (result, baseline))
    found: list[float] = gains_over(model, ours, theirs).tolist()
    return found


def against_crisp(model: Model, result: Result, baseline: Result) -> str:
    """Sentences comparing the plan with `baseline`, the crisp plan."""
    if not baseline.has_plan:
        return _no_crisp_plan(baseline.status)
    if baseline.variables == result.variables and not result.fuzzy_variables:
        return "It is the same as the plan for the most likely numbers with no tolerance used."
    parts = []
    for crisp, gain in zip(baseline.objectives, gains(model, result, baseline), strict=True):
        share = f" ({abs(gain / crisp.value):.1%})" if crisp.value else ""
        change = f"{show(abs(gain))}{share} {'better' if gain > 0 else 'worse'}"
        parts.append(f"{short(crisp.name)} is {change if gain else 'the same'}")
    text = f"{listing(parts, most=6)}."
    ours, theirs = result.stress, baseline.stress
    if ours and theirs and describe_shares(ours) != describe_shares(theirs):
        text += f" The crisp plan holds {describe_shares(theirs)}."
    return text + ("" if baseline.status == "optimal" else " The crisp plan is not proved best.")


def _no_crisp_plan(status: str) -> str:
    """Why there is no crisp plan to compare with, given the status of its solve."""
    if status == "infeasible":
        return "There is no crisp plan: none meets every limit in full at the most likely numbers."
    reason = "time ran out" if status == "timeout" else "the crisp model has no best plan"
    return f"Not known: {reason}."


def safety_cost(result: Result) -> str:
    """Sentences on what a confidence costs against the crisp plan, or "" if that is not known."""
    if not ((asked := result.confidence) and (crisp := asked.crisp)):
        return ""
    if crisp.status not in ("optimal", "feasible"):
        return _no_crisp_plan(crisp.status)
    vague = {goal.name for goal in result.objectives if goal.fuzzy_value}
    basis = " on average" if result.stress else " with the most likely numbers"
    costs = [each for each in crisp.costs if each.name != ANY_PLAN]
    changes = listing((_change(each, basis * (each.name in vague)) for each in costs), most=6)
    sentences = [f"Against the crisp plan, {changes}."] * bool(costs)
    if tails := [_change(c, "") for c in crisp.cautious_costs if c.name in vague and c.cost]:
        sentences.append(f"In the mean of the {asked.worst_trials}, {listing(tails, most=3)}.")
    sentences += _how_crisp_holds(crisp, result.stress)
    if any(each.cost for each in costs):
        if any(row.tolerance_used for row in result.constraints):
            sentences.append(
                "This plan counts on tolerances and the crisp plan does not, so safety alone may "
                "cost more."
            )
        if costs[1:]:
            sentences.append("The two plans may also balance the goals differently.")
    sentences += ["The crisp plan is not proved best."] * (crisp.status != "optimal")
    return " ".join(sentences)


def _change(cost: SafetyCost, basis: str) -> str:
    """Such as: Cost is 170.6 (13.0%) worse on average, at 1,481.6 against 1,311."""
    if not cost.cost:
        return f"{short(cost.name)} is the same{basis}"
    share = "" if cost.share is None else f" ({abs(cost.share):.1%})".replace("(0.0", "(under 0.1")
    return (
        f"{short(cost.name)} is {show(abs(cost.cost))}{share} "
        f"{'worse' if cost.cost > 0 else 'better'}{basis}, at {show(cost.value)} against "
        f"{show(cost.crisp_value)}"
    )


def _how_crisp_holds(crisp: CrispPlan, ours: Stress | None) -> list[str]:
    """The sentence on how often each plan holds, in both senses if tolerances matter."""
    if ours is None or crisp.holds is None or crisp.holds_as_stated is None:
        return []
    shares = crisp.holds, ours.holds, crisp.holds_as_stated, ours.holds_as_stated
    if min(shares) == 1:
        return []
    theirs, this, theirs_stated, this_stated = map(show_share, shares)
    text = f"the crisp plan holds in {theirs} of trials and this one in {this}"
    if shares[:2] == shares[2:]:
        return [f"{text.capitalize()}."]
    return [f"Within tolerance, {text}; as stated, in {theirs_stated} and {this_stated}."]


def cost_table(sheet: PageBuilder, result: Result) -> None:
    """Add the table of each objective under this plan and the crisp plan, if they differ."""
    crisp = result.confidence and result.confidence.crisp
    if not (crisp and any(each.cost for each in crisp.costs)):
        return
    columns = [
        PageColumn("Objective", [each.name for each in crisp.costs]),
        PageColumn("This plan", [each.value for each in crisp.costs]),
        PageColumn("Crisp plan", [each.crisp_value for each in crisp.costs]),
        PageColumn("Worse by", [each.cost for each in crisp.costs]),
        PageColumn("As a share", [each.share for each in crisp.costs], "share"),
    ]
    note = "The crisp plan is the best for the most likely numbers, with no tolerance used."
    if any(goal.fuzzy_value for goal in result.objectives):
        note += " Values are means." if result.stress else " Values use the most likely numbers."
    note += " A negative figure is a gain." * any(each.cost < 0 for each in crisp.costs)
    sheet.table("Against the crisp plan", columns, note)


def comparison_note(results: Sequence[Result]) -> str:
    """Sentences on how a confidence bears on the methods compared, or "" if none has one."""
    asked = [each.confidence for each in results if each.confidence]
    if not asked:
        return ""
    note = (
        f"The methods that cannot plan for {asked[0].as_asked} confidence are left out, but for "
        "crisp, which shows what it costs."
    )
    if not asked[1:]:
        note = (
            f"Only {results[0].method} is shown with {asked[0].as_asked} confidence, as the other "
            "methods would give the same answer, or cannot take a confidence. The crisp plan does "
            "not use it."
        )
    return f"{note} To compare every method, clear the setting confidence."
