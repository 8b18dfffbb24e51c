"""The three tables of every results sheet: the plan, the goals and the limits."""

from collections.abc import Callable

import numpy as np

from xlfuzzy.model.model import Model
from xlfuzzy.model.result import ConstraintResult, Result
from xlfuzzy.sheet.page import Value
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.flow import Column, Flow
from xlfuzzy.sheet.pages.reports import findings
from xlfuzzy.sheet.pages.theme import UNFOLD

_SHORT = 20


TableSection = Callable[[Flow, Model, Result, Result | None], None]


def by_length(model: Model) -> tuple[list[TableSection], list[TableSection]]:
    """The short tables, and the long ones, which would push all else out of sight."""
    lengths = {_plan: len(model.variables), _goals: len(model.sense), _limits: len(model.rhs)}
    return (
        [table for table, length in lengths.items() if length <= _SHORT],
        [table for table, length in lengths.items() if length > _SHORT],
    )


def _plan(sheet: Flow, model: Model, result: Result, crisp: Result | None) -> None:
    """In a long plan, the variables that are 0 come last, and are folded away."""
    before, triangles = crisp.variables if crisp else {}, result.fuzzy_variables
    idle = {
        name
        for name, amount in result.variables.items()
        if len(model.variables) > _SHORT
        and not (amount or before.get(name) or any(triangles.get(name, ())))
    }
    names = sorted(model.variables, key=idle.__contains__)
    plan = [result.variables[name] for name in names]
    columns = [Column("Variable", names), Column("Amount", plan)]
    if triangles:
        low, _, high = zip(*(triangles.get(name, (None,) * 3) for name in names), strict=True)
        columns[1:] = [Column("Lowest", low), Column("Most likely", plan), Column("Highest", high)]
    if crisp and crisp.variables != result.variables:
        changes = [_difference(result.variables[name], before[name]) for name in names]
        columns += [Column("Crisp plan", [before[n] for n in names]), Column("Change", changes)]
    note = f"The {len(idle):,} variables that are 0 come last. {UNFOLD}" if len(idle) > 1 else ""
    (area, *_) = sheet.table("The plan", columns, note)
    if note:
        sheet.page.folded.append(sheet.page.area(area.bottom - len(idle) + 1, 1, len(idle)))


def _goals(sheet: Flow, model: Model, result: Result, crisp: Result | None) -> None:
    """An objective that is simply optimised has no scale to be satisfied on."""
    goals = result.objectives
    columns = [
        Column("Objective", [goal.name for goal in goals]),
        Column("Satisfaction", [goal.satisfaction for goal in goals], "bar"),
        Column("Value", [goal.value for goal in goals]),
        Column("Sense", model.sense),
    ]
    if any(goal.best != goal.worst for goal in goals):
        columns.append(Column("Fully met at", [goal.best for goal in goals]))
        columns.append(Column("Not met at", [goal.worst for goal in goals]))
    if crisp and crisp.variables != result.variables:
        columns.append(Column("Crisp plan", [goal.value for goal in crisp.objectives]))
        columns.append(Column("Gain", findings.gains(model, result, crisp)))
    note = "Values use the most likely numbers." if model.fuzzy_objectives else ""
    sheet.table("Goals", columns, note)


def _limits(sheet: Flow, model: Model, result: Result, _: Result | None) -> None:
    limits = result.constraints
    bounds: list[Value] = [
        theme.show_fuzzy(corners) if corners[0] < corners[3] else corners[0]
        for corners in findings.stated_limits(model, result).tolist()
    ]
    tolerances = list(map(_tolerance, model.fuzzy_tolerance.tolist(), limits))
    columns = [
        Column("Constraint", model.constraint_names),
        Column("Satisfaction", [limit.satisfaction for limit in limits], "bar"),
        Column("Value", [limit.value for limit in limits]),
        Column("Relation", model.relation),
        Column("Limit", bounds),
        Column("Tolerance", tolerances),
        Column("State", [_state(limit) for limit in limits]),
    ]
    note = "Values use the most likely numbers." * bool(model.fuzzy_row.any())
    if note and not result.fuzzy_variables:
        columns.append(Column("Room at worst", _room_at_worst(model, result)))
        note += " Room at worst is what is left of the limit if every vague number goes badly."
    sheet.table("Limits", columns, note)


def _room_at_worst(model: Model, result: Result) -> list[Value]:
    """It shows why a vague row can be at its limit when its most likely value is not."""
    uses = model.fuzzy_matrix.times(np.array(list(result.variables.values())))
    limits, (floor, ceiling) = model.fuzzy_rhs, model.sides()
    room = np.minimum(
        np.where(floor, uses[:, 0] - limits[:, 3], np.inf),
        np.where(ceiling, limits[:, 0] - uses[:, 3], np.inf),
    )
    room[np.abs(room) <= 1e-7 * np.abs(uses).max(axis=1)] = 0.0
    return [x if vague else None for x, vague in zip(room.tolist(), model.fuzzy_row, strict=True)]


def _tolerance(corners: list[float], limit: ConstraintResult) -> Value:
    if not corners[3]:
        return "its spread" if limit.soft else "hard"
    if not limit.soft:
        return "not used"
    return theme.show_fuzzy(corners) if corners[0] < corners[3] else corners[0]


def _difference(new: float, old: float) -> float:
    return new - old if abs(new - old) > 1e-7 * max(abs(new), abs(old)) else 0.0


def _state(limit: ConstraintResult) -> str:
    if limit.satisfaction < 1:
        return "not fully met"
    return "at the limit" if limit.binding else "room left"
