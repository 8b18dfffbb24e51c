"""The three tables of every results sheet: the plan, the goals and the limits."""

from collections.abc import Callable

import numpy as np

from xlfuzzy.model.confidence import Confidence
from xlfuzzy.model.model import Model
from xlfuzzy.model.result import ConstraintResult, Result
from xlfuzzy.model.rounding import show_share
from xlfuzzy.model.stress import Stress
from xlfuzzy.sheet.page import OutputValue
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.page_builder import PageBuilder, PageColumn
from xlfuzzy.sheet.pages.reports import crisp_plan, findings
from xlfuzzy.sheet.pages.theme import HOW_TO_UNFOLD

_MOST_SHORT_ROWS = 20


TableSection = Callable[[PageBuilder, Model, Result, Result | None], None]
"""Adds one of the tables, given the model, its result and the crisp result."""


def by_length(model: Model) -> tuple[list[TableSection], list[TableSection]]:
    """The short tables, and the long ones, which go further down so as not to hide the rest."""
    lengths = {_plan: len(model.variables), _goals: len(model.sense), _limits: len(model.rhs)}
    return (
        [table for table, length in lengths.items() if length <= _MOST_SHORT_ROWS],
        [table for table, length in lengths.items() if length > _MOST_SHORT_ROWS],
    )


def _plan(sheet: PageBuilder, model: Model, result: Result, crisp: Result | None) -> None:
    """Add the table of the plan. In a long one, the variables that are 0 come last, folded away."""
    before, triangles = crisp.variables if crisp else {}, result.fuzzy_variables
    zeros = {
        name
        for name, amount in result.variables.items()
        if len(model.variables) > _MOST_SHORT_ROWS
        and not (amount or before.get(name) or any(triangles.get(name, ())))
    }
    names = sorted(model.variables, key=zeros.__contains__)
    plan = [result.variables[name] for name in names]
    columns = [PageColumn("Variable", names), PageColumn("Amount", plan)]
    if triangles:
        low, _, high = zip(*(triangles.get(name, (None,) * 3) for name in names), strict=True)
        columns[1:] = [
            PageColumn("Lowest", low),
            PageColumn("Most likely", plan),
            PageColumn("Highest", high),
        ]
    if crisp and crisp.variables != result.variables:
        changes = [_difference(result.variables[name], before[name]) for name in names]
        columns += [
            PageColumn("Crisp plan", [before[n] for n in names]),
            PageColumn("Change", changes),
        ]
    note = (
        f"The {len(zeros):,} variables that are 0 come last. {HOW_TO_UNFOLD}"
        if len(zeros) > 1
        else ""
    )
    (area, *_) = sheet.table("The plan", columns, note)
    if note:
        sheet.page.folded.append(sheet.page.area(area.bottom - len(zeros) + 1, 1, len(zeros)))


def _goals(sheet: PageBuilder, model: Model, result: Result, crisp: Result | None) -> None:
    """Add the table of the objectives. One that is simply optimised has no best and worst value."""
    goals = result.objectives
    columns = [
        PageColumn("Objective", [goal.name for goal in goals]),
        PageColumn("Satisfaction", [goal.satisfaction for goal in goals], "bar"),
        PageColumn("Value", [goal.value for goal in goals]),
        PageColumn("Sense", model.sense),
    ]
    if any(goal.best != goal.worst for goal in goals):
        columns.append(PageColumn("Fully met at", [goal.best for goal in goals]))
        columns.append(PageColumn("Not met at", [goal.worst for goal in goals]))
    if result.confidence:
        columns += _judged_values(model, result.stress, result.confidence)
    elif crisp and crisp.variables != result.variables:
        columns.append(PageColumn("Crisp plan", [goal.value for goal in crisp.objectives]))
        columns.append(PageColumn("Gain", crisp_plan.gains(model, result, crisp)))
    note = "Values use the most likely numbers." if model.fuzzy_objectives else ""
    if note and (asked := result.confidence):
        how = {"mean": "its mean", "cautious": f"the mean of its {asked.worst_trials}"}
        if asked.judged_by in how:
            note += f" But a vague objective is judged by {how[asked.judged_by]}."
    sheet.table("Goals", columns, note)


def _judged_values(model: Model, stress: Stress | None, asked: Confidence) -> list[PageColumn]:
    """The columns of what vague objectives are judged by under a confidence."""
    if not (stress and model.fuzzy_objectives):
        return []
    columns = [PageColumn("Mean", [goal.mean for goal in stress.objectives])]
    if asked.judged_by == "cautious":
        worst = [goal.cautious_mean for goal in stress.objectives]
        columns.append(PageColumn(f"Mean of the {asked.worst_trials}", worst))
    return columns


def _limits(sheet: PageBuilder, model: Model, result: Result, _: Result | None) -> None:
    """Add the table of the constraints."""
    limits = result.constraints
    bounds: list[OutputValue] = [
        theme.show_fuzzy(corners) if corners[0] < corners[3] else corners[0]
        for corners in findings.stated_limits(model, result).tolist()
    ]
    margins = {limit.name for limit in findings.with_margins(model, result)}
    tolerances = list(map(_tolerance, model.fuzzy_tolerance.tolist(), limits))
    columns = [
        PageColumn("Constraint", model.constraint_names),
        PageColumn("Satisfaction", [limit.satisfaction for limit in limits], "bar"),
        PageColumn("Value", [limit.value for limit in limits]),
        PageColumn("Relation", model.relation),
        PageColumn("Limit", bounds),
        PageColumn("Tolerance", tolerances),
        PageColumn("State", [_state(limit, limit.name in margins) for limit in limits]),
    ]
    note = "Values use the most likely numbers." * bool(model.fuzzy_row.any())
    if note and (asked := result.confidence):
        note += f" The satisfactions hold together in {show_share(asked.reached)} of trials."
        note += " A safety margin is room that the confidence needs." * bool(margins)
    if note and not result.fuzzy_variables:
        columns.append(PageColumn("Room at worst", _room_at_worst(model, result)))
        note += " Room at worst is what is left of the limit if every vague number goes badly."
    sheet.table("Limits", columns, note)


def _room_at_worst(model: Model, result: Result) -> list[OutputValue]:
    """The slack of each vague row when all its numbers are at their worst; None for other rows.

    It shows why a vague row can be at its limit when its most likely value is not.
    """
    uses = model.fuzzy_matrix.times(np.array(list(result.variables.values())))
    limits, (floor, ceiling) = model.fuzzy_rhs, model.sides()
    room = np.minimum(
        np.where(floor, uses[:, 0] - limits[:, 3], np.inf),
        np.where(ceiling, limits[:, 0] - uses[:, 3], np.inf),
    )
    room[np.abs(room) <= 1e-7 * np.abs(uses).max(axis=1)] = 0.0
    return [x if vague else None for x, vague in zip(room.tolist(), model.fuzzy_row, strict=True)]


def _tolerance(corners: list[float], limit: ConstraintResult) -> OutputValue:
    """What the column Tolerance shows for a constraint."""
    if not corners[3]:
        return "its spread" if limit.soft else "hard"
    if not limit.soft:
        return "not used"
    return theme.show_fuzzy(corners) if corners[0] < corners[3] else corners[0]


def _difference(new: float, old: float) -> float:
    """`new` less `old`, or 0 where that is only rounding noise."""
    return new - old if abs(new - old) > 1e-7 * max(abs(new), abs(old)) else 0.0


def _state(limit: ConstraintResult, has_margin: bool) -> str:
    if limit.satisfaction < 1:
        return "not fully met"
    if has_margin:
        return "safety margin"
    return "at the limit" if limit.binding else "room left"
