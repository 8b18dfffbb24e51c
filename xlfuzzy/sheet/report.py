"""The results sheet."""

import itertools
from dataclasses import replace

from xlfuzzy.model.model import Model
from xlfuzzy.model.result import Result
from xlfuzzy.sheet import findings, look
from xlfuzzy.sheet.flow import Columns, Flow
from xlfuzzy.sheet.page import BarChart, Page, Style

_MOST_BARS = 15
_VERDICT_COLOURS = {"optimal": (look.GREEN, "E8F3EA"), "feasible": (look.AMBER, "FFF4D6")}


def report(title: str, model: Model | None, result: Result, baseline: Result | None) -> Page:
    """Lay out one model's result. The first screen says all that a manager needs."""
    sheet = Flow(title)
    sheet.heading(f"Fuzzy results: {result.model}" if result.model else "Fuzzy results")
    colour, fill = _VERDICT_COLOURS.get(result.status, (look.RED, "FBE9E7"))
    sheet.paragraph(result.message, Style(size=13, bold=True, colour=colour, fill=fill), pad=14)
    sheet.row += 1
    if result.alpha is not None:
        big = Style(size=20, bold=True, colour=look.NAVY, align="left", number_format="0.000")
        sheet.fact("Overall satisfaction α", result.alpha, replace(big, rule=look.LINE))
    if model and result.has_plan:
        sheet.fact("What holds α down", findings.holding_down(model, result))
        sheet.fact("Gain over the crisp plan", findings.against_crisp(model, result, baseline))
    sheet.fact("Status", result.status)
    if result.method:
        score = "" if result.score is None else f", with a score of {look.show(result.score)}"
        sheet.fact("Method", result.method + score)
    sheet.lines("To mend", [str(fault) for fault in result.errors], look.RED)
    sheet.lines("Warnings", result.warnings, look.AMBER)
    if model and result.has_plan:
        _tables(sheet, model, result, baseline if baseline and baseline.has_plan else None)
    return sheet.page


def notice(title: str) -> Page:
    """For a results sheet whose model is gone, so that its numbers do not pass for new."""
    sheet = Flow(title)
    sheet.heading("Fuzzy results")
    sheet.paragraph("No model reports to this sheet any more. You can delete it.", Style())
    return sheet.page


def _tables(sheet: Flow, model: Model, result: Result, crisp: Result | None) -> None:
    goals = result.objectives
    columns: Columns = {
        "Objective": [goal.name for goal in goals],
        "Satisfaction": [goal.satisfaction for goal in goals],
        "Value": [goal.value for goal in goals],
        "Sense": model.sense,
        "Fully met at": [goal.best for goal in goals],
        "Not met at": [goal.worst for goal in goals],
    }
    if crisp:
        columns["Crisp plan"] = [goal.value for goal in crisp.objectives]
        columns["Gain"] = findings.gains(model, result, crisp)
    goal_table = _weighted(columns, [goal.weight for goal in goals])

    plan = list(result.variables.values())
    columns = {"Variable": model.variables, "Amount": plan}
    if crisp:
        columns["Crisp plan"] = before = list(crisp.variables.values())
        columns["Change"] = [_difference(new, old) for new, old in zip(plan, before, strict=True)]
    plan_table = columns

    limits = result.constraints
    columns = {
        "Constraint": [limit.name for limit in limits],
        "Satisfaction": [limit.satisfaction for limit in limits],
        "Value": [limit.value for limit in limits],
        "Relation": model.relation,
        "Limit": model.rhs.tolist(),
        "Tolerance": [tolerance or "hard" for tolerance in model.tolerance.tolist()],
        "State": _states(model, result),
    }
    limit_table = _weighted(columns, [limit.weight for limit in limits])

    # In a large model the longest table goes last, or it would push all else out of sight.
    tables = [("The plan", plan_table), ("Goals", goal_table), ("Limits", limit_table)]
    if len(plan) > _MOST_BARS:
        tables.append(tables.pop(0))
        if len(limits) > len(plan):
            tables.append(tables.pop(1))
    for name, table in tables:
        sheet.table(name, table)
    _chart(sheet, model, result)


def _weighted(columns: Columns, weights: list[float | None]) -> Columns:
    return columns | {"Weight": weights} if any(w is not None for w in weights) else columns


def _difference(new: float, old: float) -> float:
    return new - old if abs(new - old) > 1e-7 * max(abs(new), abs(old)) else 0.0


def _states(model: Model, result: Result) -> list[str]:
    return [
        "past the limit" if limit.satisfaction < 1 else "at the limit" if tight else "room left"
        for limit, tight in zip(result.constraints, findings.fully_used(model, result), strict=True)
    ]


def _chart(sheet: Flow, model: Model, result: Result) -> None:
    """The least satisfied goals and soft limits, drawn beside the summary."""
    soft = itertools.compress(result.constraints, model.soft)
    bars = [(goal.name, goal.satisfaction) for goal in result.objectives]
    bars += [(limit.name, limit.satisfaction) for limit in soft]
    bars.sort(key=lambda bar: round(bar[1], 6))
    title = "Satisfaction, lowest first"
    if len(bars) > _MOST_BARS:
        title = f"The {_MOST_BARS} lowest satisfactions of {len(bars):,}"
    names, degrees = zip(*bars[:_MOST_BARS], strict=True)

    page = sheet.page
    left = max(page.widths) + 2
    page.widths |= {left - 1: 3, left: 18, left + 1: 18, left + 2: 18}
    shown = sheet.table("Figures of the chart", {"Goal or limit": names, "Degree": degrees})
    place = page.area(4, left, height=max(8, len(names) + 4), width=3)
    page.charts.append(
        BarChart(title, shown["Goal or limit"], shown["Degree"], place, look.PALE_BLUE)
    )
