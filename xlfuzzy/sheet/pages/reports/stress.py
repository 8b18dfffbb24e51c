"""How safe a plan is: the stress test as sentences, a table and charts."""

from xlfuzzy.model.result import Result
from xlfuzzy.model.rounding import show, show_share
from xlfuzzy.model.stress import PERCENTILES, Stress, StressedConstraint, StressedObjective
from xlfuzzy.model.words import listing, short
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.page_builder import PageBuilder, PageColumn
from xlfuzzy.sheet.pages.reports import charts

AS_PROBABILITIES = "This reads each spread as a probability."
_MOST_ROWS = 25


def broken_constraints(stress: Stress) -> list[StressedConstraint]:
    """The constraints that break in some trial, most often first, except the exact equalities."""
    exact = set(stress.equalities)
    rows = [row for row in stress.constraints if row.holds < 1 and row.name not in exact]
    return sorted(rows, key=lambda row: row.holds)


def varying_objectives(stress: Stress) -> list[StressedObjective]:
    """The objectives whose values differ between trials."""
    return [goal for goal in stress.objectives if charts.varies(goal.percentiles)]


def all_limits_label(stress: Stress) -> str:
    """The label for all limits together, which leaves out the exact equalities."""
    return "All other limits" if stress.equalities else "All limits"


def describe_stress(stress: Stress, with_tolerances: bool) -> str:
    """The stress test in a few sentences."""
    rows, sentences = broken_constraints(stress), []
    if stress.equalities:
        first = next(row for row in stress.constraints if row.name == stress.equalities[0])
        sentences.append(
            f"No plan can meet {listing(map(short, stress.equalities), 'or', 3)} exactly when the "
            f"numbers vary; this one misses {'it' if len(stress.equalities) == 1 else 'the first'} "
            f"by {show(first.mean_overrun)} on average. Give it a tolerance to test it."
        )
    if len(stress.equalities) < len(stress.constraints):
        share = show_share(stress.others_hold) + " of" if rows else "all"
        within = " within tolerance" * with_tolerances
        sentences.append(
            f"{all_limits_label(stress)} hold{within} in {share} {stress.trials:,} trials."
        )
    if rows:
        worst = (f"{short(row.name)} (in {show_share(1 - row.holds)})" for row in rows[:3])
        sentences.append(f"What breaks{' most' * (len(rows) > 1)}: {listing(worst)}.")
    sentences += (
        f"In 9 trials of 10, {short(goal.name)} is between {show(goal.p5)} and {show(goal.p95)}."
        for goal in varying_objectives(stress)[:3]
    )
    return " ".join([*sentences, AS_PROBABILITIES])


def section(sheet: PageBuilder, result: Result, baseline: Result | None) -> None:
    """Add the stress test's tables and charts, with those of the crisp plan if it differs."""
    if (stress := result.stress) is None:
        return
    is_other = baseline is not None and baseline.variables != result.variables
    crisp = baseline.stress if baseline and is_other else None
    start = sheet.row
    if stress.holds < 1 or (crisp and crisp.holds < 1):
        _limits(sheet, stress, crisp)
    _objectives(sheet, stress, crisp)
    if sheet.row == start:
        return
    held = " Fuzzy variables keep their most likely amounts." * bool(result.fuzzy_variables)
    sheet.paragraph(
        f"The plan stays fixed while the vague numbers are drawn at random {stress.trials:,} "
        f"times. {AS_PROBABILITIES} A limit holds if it is within its tolerance.{held}",
        theme.NOTE,
    )


def _limits(sheet: PageBuilder, stress: Stress, crisp: Stress | None) -> None:
    """Add the table and the chart of how often each limit holds."""
    worst, by_name = broken_constraints(stress), {row.name: row for row in stress.constraints}
    of_crisp = {row.name: row.holds for row in crisp.constraints} if crisp else {}
    names = [row.name for row in worst + (broken_constraints(crisp) if crisp else [])]
    rows = [by_name[name] for name in dict.fromkeys([*names, *stress.equalities])]
    note = f"{len(rows) - _MOST_ROWS:,} more break less often." if rows[_MOST_ROWS:] else ""
    rows, total = rows[:_MOST_ROWS], all_limits_label(stress)
    start = int(len(stress.equalities) == len(stress.constraints) > 0)
    columns = [
        PageColumn("Limit", [total, *(row.name for row in rows)][start:]),
        PageColumn("Holds in", [stress.others_hold, *(row.holds for row in rows)][start:], "bar"),
        PageColumn(
            "Mean miss if broken", [None, *(row.mean_overrun or None for row in rows)][start:]
        ),
    ]
    if crisp:
        shares = [crisp.others_hold, *(of_crisp[row.name] for row in rows)]
        columns.append(PageColumn("Crisp plan holds in", shares[start:], "bar"))
    sheet.table("Stress test: will the limits hold?", columns, note)

    bars = [(row.name, row.holds) for row in worst[: charts.MOST_BARS]] if worst[1:] else []
    bars.append((total, stress.others_hold))
    bars += [(f"{total}, crisp plan", crisp.others_hold)] if crisp else []
    charts.bars(sheet, "Share of trials in which each holds", bars)


def _objectives(sheet: PageBuilder, stress: Stress, crisp: Stress | None) -> None:
    """Add the table and the charts of the objectives' percentiles."""
    of_crisp = {goal.name: goal for goal in crisp.objectives} if crisp else {}
    goals = varying_objectives(stress)
    rows = [(goal.name, goal) for goal in goals]
    rows += [(f"{goal.name}, crisp plan", of_crisp[goal.name]) for goal in goals if crisp]
    columns = [
        PageColumn("Objective", [name for name, _ in rows]),
        PageColumn("5th percentile", [goal.p5 for _, goal in rows]),
        PageColumn("50th percentile", [goal.p50 for _, goal in rows]),
        PageColumn("95th percentile", [goal.p95 for _, goal in rows]),
    ]
    sheet.table("Stress test: what could the objectives be?", columns)
    scale = PageColumn("Trials at or below", [each / 100 for each in PERCENTILES], "share")
    for goal in goals[: charts.MOST_CHARTS]:
        lines = {"This plan": goal.percentiles}
        lines |= {"Crisp plan": of_crisp[goal.name].percentiles} if crisp else {}
        charts.curves(sheet, f"{short(goal.name)} over the trials", scale, lines, sideways=True)
