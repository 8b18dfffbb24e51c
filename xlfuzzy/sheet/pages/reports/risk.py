"""Which data carry a plan's risk, as sentences and a table."""

import itertools
from collections.abc import Sequence

from xlfuzzy.model.rounding import show_share
from xlfuzzy.model.stress import RiskyDatum, Stress
from xlfuzzy.model.words import listing, short
from xlfuzzy.sheet.pages.page_builder import PageBuilder, PageColumn
from xlfuzzy.sheet.pages.reports.stress import varying_objectives

_MOST_NAMED, _MOST_OBJECTIVES, _MOST_PER_OBJECTIVE = 5, 3, 5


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
        PageColumn("Lowest", [datum.number[0] for _, datum in rows]),
        PageColumn("Highest", [datum.number[3] for _, datum in rows]),
    ]
    notes = [
        "A number's share of the risk to the limits is its part in each limit's variance, weighted "
        "by how often that limit breaks."
    ] * bool(stress.risky_data)
    notes += ["For an objective, the share is the number's part in its variance."] * bool(goals)
    notes.append("Find out those at the top first, narrow their spreads, and solve again.")
    sheet.table("Which numbers carry the risk", columns, " ".join(notes))
