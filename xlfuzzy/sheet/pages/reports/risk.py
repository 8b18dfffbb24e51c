"""What safety costs, and which data carry the risk, as sentences and tables."""

import itertools
from collections.abc import Sequence

from xlfuzzy.model.confidence import CrispPlan, SafetyCost
from xlfuzzy.model.result import Result
from xlfuzzy.model.rounding import show, show_fuzzy, show_share
from xlfuzzy.model.stress import RiskyDatum, Stress
from xlfuzzy.model.words import ANY_PLAN, listing, short
from xlfuzzy.sheet.pages.page_builder import PageBuilder, PageColumn
from xlfuzzy.sheet.pages.reports.findings import no_crisp_plan
from xlfuzzy.sheet.pages.reports.stress import varying_objectives

_MOST_NAMED, _MOST_OBJECTIVES, _MOST_PER_OBJECTIVE = 5, 3, 5


def safety_cost(result: Result) -> str:
    """Sentences on what a confidence costs against the crisp plan, or "" if that is not known."""
    if not ((asked := result.confidence) and (crisp := asked.crisp)):
        return ""
    if crisp.status not in ("optimal", "feasible"):
        return no_crisp_plan(crisp.status)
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


def what_to_find_out(stress: Stress | None) -> str:
    """Sentences naming the data that carry most of the risk, or "" if there is none."""
    if stress is None:
        return ""
    risks = [("risk to the limits", stress.risky_data)]
    risks += [(f"variance of {short(z.name)}", z.risky_data) for z in varying_objectives(stress)]
    return " ".join([_sources(risk, data) for risk, data in risks if data][:2])


def _sources(risk: str, data: Sequence[RiskyDatum]) -> str:
    """A sentence on the fewest data that carry over half of a risk, or else on the largest."""
    totals = list(itertools.accumulate(each.share for each in data[:_MOST_NAMED]))
    count = next((count for count, total in enumerate(totals, 1) if total > 0.5), None)
    # Data that carry as much as the last one named are no less worth finding out.
    count = count and sum(each.share > 0.8 * data[count - 1].share for each in data[:_MOST_NAMED])
    names = listing(map(_with_share, data[: count or 3]))
    if count:
        return (
            f"{'All' if totals[count - 1] > 0.99999 else 'Most'} of the {risk} comes from {names}."
        )
    return f"The {risk} is spread over many numbers. The largest shares are {names}."


def _with_share(datum: RiskyDatum) -> str:
    """Such as: Demand, Shop A (Plan!D2, 41%). A name that has its cell does not get it twice."""
    share, cell = show_share(datum.share), datum.cell or ""
    address = cell.rpartition("!")[2]
    if datum.name in (cell, address):
        return f"{cell} ({share})"
    name = short(datum.name.removesuffix(f" ({address})"), 60)
    return f"{name} ({cell}, {share})" if cell else f"{name} ({share})"


def data_table(sheet: PageBuilder, stress: Stress | None) -> None:
    """Add the table of the data with the largest shares of each risk."""
    if stress is None:
        return
    goals = varying_objectives(stress)[:_MOST_OBJECTIVES]
    rows = [("the limits", datum) for datum in stress.risky_data]
    most = _MOST_PER_OBJECTIVE if rows or goals[1:] else None
    rows += [(goal.name, datum) for goal in goals for datum in goal.risky_data[:most]]
    columns = [
        PageColumn("Vague number", [datum.name for _, datum in rows]),
        PageColumn("Share of the risk", [datum.share for _, datum in rows], "bar"),
        PageColumn("Risk to", [risk for risk, _ in rows], "words"),
        PageColumn("Cell", [datum.cell for _, datum in rows], "words"),
        PageColumn("Value", [show_fuzzy(datum.number) for _, datum in rows], "words"),
    ]
    notes = [
        "A number's share of the risk to the limits is its part in each limit's variance, weighted "
        "by how often that limit breaks."
    ] * bool(stress.risky_data)
    notes += ["For an objective, the share is the number's part in its variance."] * bool(goals)
    notes.append("Find out those at the top first, narrow their spreads, and solve again.")
    sheet.table("Which numbers carry the risk", columns, " ".join(notes))
