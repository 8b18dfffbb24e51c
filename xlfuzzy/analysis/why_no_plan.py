"""Says why a model has no plan."""

import math
from dataclasses import replace

import numpy as np

from xlfuzzy.analysis.conflict import Conflict, find_conflict
from xlfuzzy.compromise.method import Uses
from xlfuzzy.compromise.no_plan import NoPlanError
from xlfuzzy.compromise.search import Task
from xlfuzzy.lp.solvers.problem import SolverError
from xlfuzzy.methods.table import METHODS
from xlfuzzy.model.details import Conflicting
from xlfuzzy.model.words import listing, quote
from xlfuzzy.reductions.reduced import Reduced


def explain(task: Task, stop: NoPlanError) -> str:
    """The message for a solve that ended with no plan."""
    if stop.why:
        return stop.why
    if stop.status == "unbounded":
        goal = stop.goal or 0
        names = listing(
            quote(task.reduced.source.variables[index]) for index in stop.unbounded_variables
        )
        if task.reduced.goals.is_spread[goal]:
            return (
                f"Lai and Hwang's method seeks the widest {task.reduced.goals.corner[goal]} of "
                f"{quote(task.reduced.goal_name(goal))}, which has no end, because nothing limits "
                f"{names}. Add a maximum, or set objective_coefficients to three-point."
            )
        return (
            f"There is no best plan: {quote(task.reduced.goal_name(goal))} improves "
            f"without end, because nothing limits {names}. Add a constraint or a bound."
        )
    if stop.status == "infeasible":
        return _infeasible(replace(task, reduced=stop.reduced or task.reduced), stop.condition)
    return "No plan was found within the time limit; raise time_limit."


def big_m_warnings(task: Task) -> tuple[str, ...]:
    """A warning that names the constraints whose huge coefficients left the answer unproved."""
    feasible, names = task.feasible, task.reduced.source.constraint_names
    owners = feasible.row_owner[np.isin(feasible.rows, list(feasible.program.unproved_rows))]
    if not len(owners):
        return ()
    return (
        f"This answer is not proved, because a whole number in "
        f"{listing(quote(names[row]) for row in np.unique(owners))} has a coefficient far larger "
        "than the amounts beside it, and nothing limits those amounts. Replace that big M by the "
        "most that they could really be, or give the variables a maximum.",
    )


def _infeasible(task: Task, condition: str) -> str:
    """The message for an infeasible model. A conflict is also put in the task's details."""
    reduced, settings = task.reduced, task.settings
    try:
        conflict = find_conflict(reduced, task.feasible.program)
    except (NoPlanError, SolverError):
        return "No plan meets all the constraints and goals. Relax one or widen a tolerance."
    if conflict is not None:
        task.details["conflict"] = tuple(
            Conflicting(name=name, kind=kind, extra_tolerance=conflict.alone.get(item))
            for item in conflict.items
            for name, kind in [_identity(reduced, item)]
        )
        return _conflict(task, conflict, condition)
    if settings.method in ("sweep", "bands"):
        return "No plan holds every goal and soft limit at the level asked for; lower it."
    if settings.bounds == "zero":
        return "No plan keeps every objective at 0 or more, as bounds zero asks. Use bounds range."
    return "No plan keeps every objective within its tolerance at once. Widen a goal's tolerance."


def _conflict(task: Task, conflict: Conflict, condition: str) -> str:
    """The message that names a conflict, and the least extra tolerance that ends it."""
    reduced, source = task.reduced, task.reduced.source
    names = listing((_name(reduced, item) for item in conflict.items), most=12)
    text = f"No plan meets {names}{' together' if len(conflict.items) > 1 else ''}{condition}"
    rows = [item for item in conflict.items if item < len(source.rhs)]
    matrix = reduced.rows.matrix.take_rows(np.isin(reduced.rows.owner, rows))
    gains = reduced.goals.gains[np.isin(reduced.goals.owner + len(source.rhs), conflict.items)]
    involved = reduced.variables_behind(np.append(matrix.columns, np.nonzero(gains)[1]))
    if source.integer[involved].any():
        text += " in whole numbers"
    bounded = (source.min != 0) | (np.isfinite(source.max) & (np.array(source.type) != "binary"))
    if bounded[involved].any():
        variables = (quote(source.variables[each]) for each in involved if bounded[each])
        text += f" within the bounds of {listing(variables, most=4)}"
    method = task.settings.method
    if Uses.TOLERANCES not in METHODS[method].uses:
        text += f", as the method {method} uses no tolerance" if source.tolerance.any() else ""
    elif reduced.soft[rows].any() or (gains.size and source.goal_tolerance.any()):
        text += ", even with all tolerances used"

    mends = conflict.alone or conflict.together
    parts = [
        f"{_rounded_up(amount)} more on {_name(reduced, item)}" for item, amount in mends.items()
    ]
    if not parts:
        return f"{text}. Relax one or widen a tolerance."
    extra = listing(parts, "or" if conflict.alone else "and", most=5)
    room = "tolerance" if Uses.TOLERANCES in METHODS[method].uses or method == "crisp" else "room"
    return f"{text}. The least extra {room} that gives a plan is {extra}."


def _identity(reduced: Reduced, item: int) -> tuple[str, str]:
    """An item's name, and whether it is a constraint or a goal."""
    names = (*reduced.source.constraint_names, *reduced.source.objective_names)
    return names[item], "constraint" if item < len(reduced.soft) else "goal"


def _name(reduced: Reduced, item: int) -> str:
    name, kind = _identity(reduced, item)
    return f"the goal of {quote(name)}" if kind == "goal" else quote(name)


def _rounded_up(amount: float) -> str:
    """An amount to four digits, rounded up so that adding the figure works."""
    unit = 10.0 ** (math.floor(math.log10(amount)) - 3)
    return f"{math.ceil(amount / unit - 1e-6) * unit:.10g}"
