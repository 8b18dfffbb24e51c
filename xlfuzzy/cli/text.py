"""Results as text for a person."""

import unicodedata
from collections import Counter
from collections.abc import Sequence

from xlfuzzy.model.cautions import is_doubtful, is_unproved
from xlfuzzy.model.errors import Fault
from xlfuzzy.model.result import Result, distinct_faults
from xlfuzzy.model.rounding import show_share
from xlfuzzy.model.words import listing, short
from xlfuzzy.sheet.pages.reports.crisp_plan import comparison_note, safety_cost
from xlfuzzy.sheet.pages.reports.findings import (
    NOT_COMPARABLE,
    comparison_warnings,
    headline,
    least_satisfied,
)
from xlfuzzy.sheet.pages.reports.levels import describe_breakpoint
from xlfuzzy.sheet.pages.reports.risk import what_to_find_out
from xlfuzzy.sheet.pages.reports.sensitivity import best_limits_to_change
from xlfuzzy.sheet.pages.reports.stress import comparison_notes, describe_stress
from xlfuzzy.sheet.pages.theme import show, show_degree, show_fuzzy

_MOST_ROWS = 25
_MOST_COLUMNS = 6
_MOST_NOTES = 100


def describe(result: Result, brief: bool) -> str:
    """One result as text. With `brief`, one that has a plan takes a line, besides any doubts."""
    line = f"{title(result.file, result.model)}: {result.status}"
    if result.alpha is not None:
        line += f", α = {show_degree(result.alpha)} ({result.method})"
        if figure := headline(result):
            line += f"; {short(figure[0])} = {show(figure[1])}"
        if asked := result.confidence:
            line += f"; holds in {show_share(asked.reached)} ({asked.as_asked} asked)"
    saved = f"Saved {result.output}" if result.output else ""
    if brief and result.has_plan:
        verdict = [f"  {result.message}"] if is_doubtful(result) else []
        return "\n".join([f"{line}. {saved}".strip(), *verdict, *notes((), result.warnings)])
    lines = [line, f"  {result.message}"]
    if result.variables:
        lines += _plan_details(result)
    if not brief:
        lines += [*_sweep(result), *_cuts(result), *(f"  {each}" for each in result.interpretation)]
    lines += notes(result.errors, result.warnings)
    return "\n".join([*lines, saved] if saved else lines)


def side_by_side(results: Sequence[Result]) -> str:
    """One model's results by each method."""
    first = results[0]
    if first.method is None:
        return describe(first, brief=False)
    plans = [result for result in results if result.has_plan]
    has_confidence = any(result.confidence for result in plans)
    goals = [name for result in plans[:1] for name in _objectives(result, has_confidence)]
    names = [name for result in plans[:1] for name in result.variables][:_MOST_COLUMNS]
    tests = [result.stress for result in plans if result.stress]
    shares = {}
    if has_confidence:
        reached = (result.confidence for result in plans)
        shares["Reached"] = [show_share(each.reached) if each else "not used" for each in reached]
    if any(test.tests_limits for test in tests):
        shares["Holds"] = [show_share(test.others_hold) for test in tests]
    if any(test.needs_tolerances for test in tests):
        shares["As stated"] = [show_share(test.others_hold_as_stated) for test in tests]
    rows = [
        (
            f"{result.method}{' (not proved)' * is_unproved(result)}",
            show_degree(result.alpha or 0),
            show_degree(result.mean_satisfaction or 0),
            *(column[place] for column in shares.values()),
            *map(show, _objectives(result, has_confidence).values()),
            *(show(result.variables[name]) for name in names),
        )
        for place, result in enumerate(plans)
    ]
    lines = [f"{title(first.file, first.model)}: {len(results)} methods"]
    lines += [
        *_table(("Method", "Least", "Mean", *shares, *goals, *names), rows),
        "",
    ]
    lines += [f"  {each.method}: {each.message}" for each in results]
    lines.append(f"  {NOT_COMPARABLE}")
    if note := comparison_note(results):
        lines.append(f"  {note}")
    if "Holds" in shares:
        within = " within tolerance" * ("As stated" in shares)
        meaning = f"Holds is the share of trials in which the limits hold{within}."
        lines.append(f"  {meaning} {' '.join(comparison_notes(tests))}")
    lines += notes(distinct_faults(results), comparison_warnings(results))
    return "\n".join([*lines, f"Saved {first.output}"] if first.output else lines)


def _objectives(result: Result, as_means: bool) -> dict[str, float]:
    """The objectives' values by their headings. With `as_means`, a vague one has its mean."""
    means = {goal.name: goal.mean for goal in result.stress.objectives} if result.stress else {}
    return dict(
        (f"{goal.name}, mean", means[goal.name])
        if as_means and means and goal.fuzzy_value
        else (goal.name, goal.value)
        for goal in result.objectives
    )


def title(file: str | None, model: str | None) -> str:
    return f"{file} [{model}]" if model else str(file)


def notes(faults: Sequence[Fault], warnings: Sequence[str]) -> list[str]:
    """A line for each fault and warning, up to a limit."""
    lines = [
        f"  Error: {fault.cell}: {fault.message}" if fault.cell else f"  Error: {fault.message}"
        for fault in faults
    ]
    lines += [f"  Warning: {warning}" for warning in warnings]
    if (more := len(lines) - _MOST_NOTES) > 0:
        lines[_MOST_NOTES:] = [f"  and {more:,} more; --json lists them all."]
    return lines


def tally(statuses: Counter[str]) -> str:
    """A line that counts the models by status."""
    return f"{statuses.total()} models: {listing(f'{n} {s}' for s, n in statuses.most_common())}."


def _plan_details(result: Result) -> list[str]:
    """The plan, goals and limits as aligned columns, and the advice on them."""
    plan, limits = list(result.variables.items()), list(result.constraints)
    # Where all cannot be shown, show what matters most.
    if len(plan) > _MOST_ROWS:
        plan.sort(key=lambda item: item[1] == 0)
    if len(limits) > _MOST_ROWS:
        limits.sort(key=lambda limit: limit.satisfaction)
    triangles = {name: show_fuzzy(each) for name, each in result.fuzzy_variables.items()}
    lines = _table(("Plan", "Amount"), [(name, triangles.get(name, show(x))) for name, x in plan])
    for heading, items in (("Goals", result.objectives), ("Limits", limits)):
        rows = [(item.name, show(item.value), show_degree(item.satisfaction)) for item in items]
        lines += _table((heading, "Value", "Satisfaction"), rows)
    if names := least_satisfied(result):
        lines += ["", f"  Least satisfied: {listing(names)}."]
    if advice := best_limits_to_change(result):
        lines += ["", f"  {advice}"]
    if result.stress:
        lines += ["", f"  {describe_stress(result.stress, result.confidence)}"]
    if cost := safety_cost(result):
        lines += ["", f"  What safety costs: {cost[0].lower()}{cost[1:]}"]
    if data := what_to_find_out(result.stress):
        lines += ["", f"  What to find out first: {data[0].lower()}{data[1:]}"]
    if result.ahp:
        weights = zip(result.ahp.criteria, map(show_degree, result.ahp.weights), strict=True)
        lines += _table(("Criteria", "Weight"), list(weights))
    bands = [(b.objective, str(b.round), show(b.low), show(b.high)) for b in result.bands]
    return [*lines, *_table(("Bands", "Round", "From", "To"), bands), ""]


def _sweep(result: Result) -> list[str]:
    """The objectives at each level of a sweep, and its breakpoints."""
    several = len({point.vagueness for point in result.sweep}) > 1
    rows = [
        (
            show_degree(point.alpha) + (f" at vagueness {point.vagueness:g}" if several else ""),
            "  ".join(map(show, point.objectives)) or point.status,
        )
        for point in result.sweep
    ]
    bends = [
        f"  Above {point.alpha:.4f}, {describe_breakpoint(point)}."
        for point in result.breakpoints[1:-1]
    ]
    return [*_table(("Level", "Objectives"), rows)[1:], *bends[:_MOST_ROWS], ""] if rows else []


def _cuts(result: Result) -> list[str]:
    """The range of the optimum at each level of the cuts method."""
    rows = [
        (
            show_degree(cut.alpha),
            cut.low_status if cut.low is None else show(cut.low),
            cut.high_status if cut.high is None else show(cut.high),
        )
        for cut in result.cuts
    ]
    return [*_table(("Level", "Lowest", "Highest"), rows)[1:], ""] if rows else []


def _table(headings: tuple[str, ...], rows: Sequence[tuple[str, ...]]) -> list[str]:
    """A blank line and then aligned columns, cut to `_MOST_ROWS`. Nothing if there are no rows."""
    if not rows:
        return []
    shown = [headings, *rows[:_MOST_ROWS]]
    widths = [max(map(_display_width, column)) for column in zip(*shown, strict=True)]
    lines = [""]
    for name, *numbers in shown:
        cells = (number.rjust(width + 2) for number, width in zip(numbers, widths[1:], strict=True))
        lines.append(f"  {name}{' ' * (widths[0] - _display_width(name))}{''.join(cells)}")
    if len(rows) > _MOST_ROWS:
        lines.append(f"  and {len(rows) - _MOST_ROWS:,} more")
    return lines


def _display_width(text: str) -> int:
    """The terminal columns that text takes: two for an East Asian character, none for a mark."""
    visible = (each for each in text if unicodedata.category(each) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(each) in "WF" else 1 for each in visible)
