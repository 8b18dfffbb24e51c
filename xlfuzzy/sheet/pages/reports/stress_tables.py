"""The stress test's tables and charts."""

from xlfuzzy.model.confidence import Confidence
from xlfuzzy.model.result import Result
from xlfuzzy.model.stress import PERCENTILES, Stress, StressedConstraint
from xlfuzzy.model.words import short
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.page_builder import PageBuilder, PageColumn
from xlfuzzy.sheet.pages.reports import charts
from xlfuzzy.sheet.pages.reports.stress import (
    AS_PROBABILITIES,
    AS_STATED,
    all_limits_label,
    broken_rows,
    goal_rows,
    varying_objectives,
)

_AS_PLANNED = "As planned, a limit may use only as much tolerance as its satisfaction stands for."
_MOST_ROWS = 25


def section(sheet: PageBuilder, result: Result, baseline: Result | None) -> None:
    """Add the stress test's tables and charts, with those of the crisp plan if it differs."""
    if (stress := result.stress) is None:
        return
    is_other = baseline is not None and baseline.variables != result.variables
    crisp = baseline.stress if baseline and is_other else None
    start = sheet.row
    if stress.goals or stress.holds_as_stated < 1 or (crisp and crisp.holds_as_stated < 1):
        _limits(sheet, stress, crisp)
        _limits_chart(sheet, stress, crisp)
    _objectives(sheet, stress, crisp, result.confidence)
    if sheet.row == start:
        return
    held = " Fuzzy variables keep their most likely amounts." * bool(result.fuzzy_variables)
    sheet.paragraph(
        f"The plan stays fixed while the vague numbers are drawn at random {stress.trials:,} "
        f"times. {AS_PROBABILITIES}{held}",
        theme.NOTE,
    )


def _rows_by_name(stress: Stress) -> dict[str, StressedConstraint]:
    """Every constraint and goal, by its name in the table."""
    rows = [*stress.constraints, *goal_rows(stress, True), *goal_rows(stress, False)]
    return {row.name: row for row in rows}


def _total(stress: Stress, name: str) -> StressedConstraint:
    """All limits together, as a row of the table."""
    return StressedConstraint(
        name=name,
        holds=stress.others_hold,
        mean_overrun=0.0,
        holds_as_stated=stress.others_hold_as_stated,
        mean_overrun_as_stated=0.0,
        holds_as_planned=stress.others_hold if stress.equalities else stress.holds_as_planned,
    )


def _limits(sheet: PageBuilder, stress: Stress, crisp: Stress | None) -> None:
    """Add the table of how often each limit and goal holds."""
    worst, total = broken_rows(stress), all_limits_label(stress)
    aims = goal_rows(stress, hard=False)
    names = [row.name for row in worst + (broken_rows(crisp) if crisp else [])]
    names = list(dict.fromkeys([*names, *stress.equalities]))
    goals = [row.name for row in goal_rows(stress, hard=True) + aims]
    shown = dict.fromkeys(names[:_MOST_ROWS] + goals)

    def rows_of(test: Stress) -> list[StressedConstraint]:
        by_name = _rows_by_name(test)
        return [_total(test, total)] * stress.tests_limits + [by_name[name] for name in shown]

    rows, crisp_rows = rows_of(stress), rows_of(crisp) if crisp else []
    has_both = any(row.holds_as_stated < row.holds for row in rows + crisp_rows)
    stated, within = (" as stated", " within tolerance") if has_both else (" in", "")
    columns = [
        PageColumn("Limit", [row.name for row in rows]),
        PageColumn(f"Holds{stated}", [row.holds_as_stated for row in rows], "chance"),
        PageColumn("Mean miss if broken", [row.mean_overrun_as_stated or None for row in rows]),
    ]
    if is_planned := any(row.holds_as_planned < row.holds for row in rows) and has_both:
        planned = [row.holds_as_planned for row in rows]
        columns.insert(1, PageColumn("Holds as planned", planned, "chance"))
    if has_both:
        columns.append(PageColumn(f"Holds{within}", [row.holds for row in rows], "chance"))
    if has_both and any(misses := [row.mean_overrun or None for row in rows]):
        columns.append(PageColumn("Mean miss past tolerance", misses))
    if crisp:
        shares = [row.holds_as_stated for row in crisp_rows]
        columns.append(PageColumn(f"Crisp plan holds{stated}", shares, "chance"))
    if crisp and has_both:
        columns.append(PageColumn(f"Crisp plan{within}", [r.holds for r in crisp_rows], "chance"))
    notes = [_AS_PLANNED] * is_planned + [AS_STATED] * has_both
    if left_out := sum(name not in shown for name in names):
        notes.append(f"{left_out:,} more are not listed.")
    if stress.tests_limits:
        notes += [f"{total} leaves out a goal that has a tolerance."] * bool(aims)
        notes += [f"{total} allows a vague equality its tolerance."] * bool(stress.soft_equalities)
    sheet.table("Stress test: will the limits hold?", columns, " ".join(notes))


def _limits_chart(sheet: PageBuilder, stress: Stress, crisp: Stress | None) -> None:
    """Add a chart of the limits that break most, and of all together, unless none is in doubt."""
    bars = [(r.name, r.holds_as_planned) for r in broken_rows(stress) if r.holds_as_planned < 1]
    bars, total = bars[: charts.MOST_BARS] if bars[1:] else [], all_limits_label(stress)
    title = "Share of trials in which each holds"
    tests = [(stress, total), (crisp, f"{total}, crisp plan")]
    if stress.holds_as_planned < stress.holds:
        # The crisp plan has no such shares to set beside these.
        tests, title = [], f"{title} as planned"
        bars.append((total, stress.holds_as_planned))
    for test, label in tests:
        if test:
            bars.append((label, test.others_hold))
        if test and test.needs_tolerances:
            bars.append((f"{label}, as stated", test.others_hold_as_stated))
            title = "Share of trials in which each holds within tolerance, or as stated"
    if any(0 < share < 1 for _, share in bars):
        charts.bars(sheet, title, bars)


def _objectives(
    sheet: PageBuilder, stress: Stress, crisp: Stress | None, confidence: Confidence | None
) -> None:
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
        PageColumn("Mean", [goal.mean for _, goal in rows]),
    ]
    if confidence and confidence.judged_by == "cautious":
        worst = [goal.cautious_mean for _, goal in rows]
        columns.append(PageColumn(f"Mean of the {confidence.worst_trials}", worst))
    sheet.table("Stress test: what could the objectives be?", columns)
    scale = PageColumn("Trials at or below", [each / 100 for each in PERCENTILES], "share")
    for goal in goals[: charts.MOST_CHARTS]:
        lines = {"This plan": goal.percentiles}
        lines |= {"Crisp plan": of_crisp[goal.name].percentiles} if crisp else {}
        charts.curves(sheet, f"{short(goal.name)} over the trials", scale, lines, sideways=True)
