"""How safe a plan is: the stress test as sentences, a table and charts."""

from collections.abc import Sequence
from dataclasses import replace

from xlfuzzy.model.confidence import Confidence
from xlfuzzy.model.result import Result
from xlfuzzy.model.rounding import show, show_share
from xlfuzzy.model.stress import PERCENTILES, Stress, StressedConstraint, StressedObjective
from xlfuzzy.model.words import listing, short
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.page_builder import PageBuilder, PageColumn
from xlfuzzy.sheet.pages.reports import charts

AS_PROBABILITIES = "This reads each spread as a probability."
AS_STATED = "As stated means with no tolerance allowed."
AS_PLANNED = "As planned, each limit may use only as much tolerance as its satisfaction stands for."
_MOST_ROWS = 25


def varying_objectives(stress: Stress) -> list[StressedObjective]:
    """The objectives whose values differ between trials."""
    return [goal for goal in stress.objectives if charts.varies(goal.percentiles)]


def all_limits_label(stress: Stress) -> str:
    """The label for all limits together, which leaves out the exact equalities."""
    return "All other limits" if stress.equalities else "All limits"


def describe_stress(stress: Stress, confidence: Confidence | None = None) -> str:
    """The stress test in a few sentences."""
    sentences = []
    if stress.equalities:
        first = next(row for row in stress.constraints if row.name == stress.equalities[0])
        sentences.append(
            f"No plan can meet {listing(map(short, stress.equalities), 'or', 3)} exactly when the "
            f"numbers vary; this one misses {'it' if len(stress.equalities) == 1 else 'the first'} "
            f"by {show(first.mean_overrun)} on average. Give it a tolerance to test it."
        )
    if stress.tests_limits and confidence:
        sentences += _with_confidence(stress, confidence)
    elif stress.tests_limits:
        sentences += [
            _all_limits_hold(stress),
            *soft_equalities_note(stress),
            *_what_breaks(stress),
        ]
    for goal in [goal for goal in stress.goals if not goal.hard][:3]:
        met = f"{short(goal.name)} meets its goal in {show_share(goal.holds_as_stated)} of trials"
        within = f", and is within its tolerance in {show_share(goal.holds)}"
        sentences.append(f"{met}{within * (goal.holds_as_stated < goal.holds)}.")
    sentences += (
        f"In 9 trials of 10, {short(goal.name)} is between {show(goal.p5)} and {show(goal.p95)}."
        for goal in varying_objectives(stress)[:3]
    )
    return " ".join([*sentences, AS_PROBABILITIES])


def describe_shares(stress: Stress) -> str:
    """How often all limits hold, to follow "hold". It has both shares if they differ."""
    stated = f"in {show_share(stress.others_hold_as_stated)} of the trials"
    if not stress.needs_tolerances:
        return stated
    return f"as stated {stated}, and within tolerance in {show_share(stress.others_hold)}"


def comparison_notes(tests: Sequence[Stress]) -> list[str]:
    """Sentences on how to read the shares of several plans."""
    notes = [AS_PROBABILITIES, *[AS_STATED] * any(test.needs_tolerances for test in tests)]
    if exact := max((test.equalities for test in tests), key=len):
        notes.append(f"The shares leave out {listing(exact)}, which no draw meets exactly.")
    return notes + soft_equalities_note(max(tests, key=lambda test: len(test.soft_equalities)))


def soft_equalities_note(stress: Stress) -> list[str]:
    """The sentence on the vague = rows that have a tolerance, if there are any."""
    names = listing(map(short, stress.soft_equalities), "or", 3)
    whose = "their tolerances are" if stress.soft_equalities[1:] else "its tolerance is"
    return [f"No draw meets {names} exactly, so {whose} always allowed."] if names else []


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


def _all_limits_hold(stress: Stress) -> str:
    """The sentences on all limits and hard goals together."""
    what = all_limits_label(stress) + " and hard goals" * any(goal.hard for goal in stress.goals)
    share = "all" if stress.others_hold == 1 else f"{show_share(stress.others_hold)} of"
    if not stress.needs_tolerances:
        return f"{what} hold in {share} {stress.trials:,} trials."
    return (
        f"{what} hold within tolerance in {share} {stress.trials:,} trials. As stated, with no "
        f"tolerance allowed, they hold in {show_share(stress.others_hold_as_stated)}."
    )


def _with_confidence(stress: Stress, confidence: Confidence) -> list[str]:
    """Sentences on how often the limits hold as planned, and on those that break most."""
    what = "All limits" + " and hard goals" * any(goal.hard for goal in stress.goals)
    share = "all" if confidence.reached == 1 else f"{show_share(confidence.reached)} of"
    trials, stated = f"in {share} {stress.trials:,} trials", stress.others_hold_as_stated
    sentences = [f"{what} hold {trials}."]
    if not stated == confidence.reached == stress.holds:
        sentences = [
            f"{what} hold as planned {trials}, each as satisfied as is shown. They hold within "
            f"their whole tolerances in {show_share(stress.holds)}, and as stated in "
            f"{show_share(stated)}.",
            *soft_equalities_note(stress),
        ]
    if round(confidence.reached, 3) < confidence.wanted and not confidence.falls_short:
        sentences.append(
            f"The aim was {confidence.as_asked}, and fresh trials show a little more or less."
        )
    rows = sorted(_broken(stress), key=lambda row: row.holds_as_planned)
    if worst := [row for row in rows if row.holds_as_planned < 1]:
        names = (f"{short(r.name)} (in {_small_share(1 - r.holds_as_planned)})" for r in worst[:3])
        sentences.append(f"What breaks{' most' * (len(worst) > 1)}: {listing(names)}.")
    return sentences


def _small_share(share: float) -> str:
    """A share that keeps two digits, as many rows may split a small risk among them."""
    return show_share(share) if share >= 0.01 else f"{100 * share:.2g}%"


def _what_breaks(stress: Stress) -> list[str]:
    """Sentences on the limits that break most: past any tolerance, and then only as stated."""
    rows, sentences = _broken(stress), []
    if worst := [row for row in rows if row.holds < 1]:
        names = listing(f"{short(row.name)} (in {show_share(1 - row.holds)})" for row in worst[:3])
        even = ", even with tolerances" * stress.needs_tolerances
        sentences.append(f"What breaks{' most' * (len(worst) > 1)}{even}: {names}.")
    bent = [row for row in rows if 0 < row.holds_as_stated < row.holds]
    bent = [row for row in bent if row.name not in stress.soft_equalities]
    if bent := sorted(bent, key=lambda row: row.holds_as_stated):
        names = listing(
            f"{short(row.name)} (in {show_share(1 - row.holds_as_stated)})" for row in bent[:3]
        )
        sentences.append(f"Past the stated limit in some trials: {names}.")
    return sentences


def _broken(stress: Stress) -> list[StressedConstraint]:
    """The constraints and hard goals that break as stated, worst first, but no exact equality."""
    exact = set(stress.equalities)
    rows = [row for row in stress.constraints if row.name not in exact]
    rows += _goal_rows(stress, hard=True)
    rows = [row for row in rows if row.holds_as_stated < 1]
    return sorted(rows, key=lambda row: (row.holds_as_planned, row.holds_as_stated))


def _goal_rows(stress: Stress, hard: bool) -> list[StressedConstraint]:
    """The hard goals, or the others, named as they are listed among the limits."""
    kind = "Hard goal" if hard else "Goal"
    return [replace(g, name=f"{kind} for {g.name}") for g in stress.goals if g.hard == hard]


def _rows_by_name(stress: Stress) -> dict[str, StressedConstraint]:
    """Every constraint and goal, by its name in the table."""
    rows = [*stress.constraints, *_goal_rows(stress, True), *_goal_rows(stress, False)]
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
    worst, total = _broken(stress), all_limits_label(stress)
    aims = _goal_rows(stress, hard=False)
    names = [row.name for row in worst + (_broken(crisp) if crisp else [])]
    names = list(dict.fromkeys([*names, *stress.equalities]))
    goals = [row.name for row in _goal_rows(stress, hard=True) + aims]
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
    notes = [AS_PLANNED] * is_planned + [AS_STATED] * has_both
    if left_out := sum(name not in shown for name in names):
        notes.append(f"{left_out:,} more are not listed.")
    if stress.tests_limits:
        notes += [f"{total} leaves out a goal that has a tolerance."] * bool(aims)
        notes += [f"{total} allows a vague equality its tolerance."] * bool(stress.soft_equalities)
    sheet.table("Stress test: will the limits hold?", columns, " ".join(notes))


def _limits_chart(sheet: PageBuilder, stress: Stress, crisp: Stress | None) -> None:
    """Add a chart of the limits that break most, and of all together, unless none is in doubt."""
    bars = [(r.name, r.holds_as_planned) for r in _broken(stress) if r.holds_as_planned < 1]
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
