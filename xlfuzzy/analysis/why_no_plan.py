"""Says why a model has no plan, and what gives it one."""

from dataclasses import replace

import numpy as np

from xlfuzzy.analysis.conflict import find_conflict
from xlfuzzy.analysis.cures import Cures, find_cures
from xlfuzzy.analysis.resolving import NoPlan, Resolver
from xlfuzzy.analysis.unreached import highest_confidence, obstacles, reachable_confidence
from xlfuzzy.compromise.chance_set import UnreachedError
from xlfuzzy.compromise.method import Uses
from xlfuzzy.compromise.no_plan import NoPlanError
from xlfuzzy.compromise.search import Task
from xlfuzzy.lp.solvers.problem import SolverError
from xlfuzzy.methods.table import METHODS
from xlfuzzy.model.changes import Change
from xlfuzzy.model.confidence import Confidence
from xlfuzzy.model.details import Conflicting
from xlfuzzy.model.model import Model
from xlfuzzy.model.rounding import show_share
from xlfuzzy.model.words import listing, quote
from xlfuzzy.reductions.reduced import Reduced

_MOST_ALTERNATIVES, _MOST_JOINT = 5, 12


def explain(task: Task, stop: NoPlanError, resolver: Resolver | None = None) -> str:
    """The message for a solve that ended with no plan. It has cures if there is a `resolver`.

    A conflict is also put in the task's details.
    """
    if stop.status == "unbounded":
        return stop.why or _unbounded(task, stop)
    if stop.status != "infeasible":
        return stop.why or "No plan was found within the time limit; raise time_limit."
    if isinstance(stop, UnreachedError) and not stop.why:
        return _unreached(task, stop, resolver)
    reduced = stop.reduced or task.reduced
    try:
        conflict = None if stop.why else find_conflict(reduced, task.feasible.program)
    except (NoPlanError, SolverError):
        return "No plan meets all the constraints and goals, and the cause could not be found."
    if conflict:
        text = f"No plan meets {_conflict(task, reduced, conflict, stop.condition)}"
    else:
        text = stop.why or _too_demanding(task)
    if isinstance(stop, UnreachedError):
        text += f" {_highest(task, stop, resolver)}"
    if resolver is None:
        return text
    return f"{text} {_cure_sentence(resolver.model, _cures(task, stop, resolver, conflict))}"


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


def _unreached(task: Task, stop: UnreachedError, resolver: Resolver | None) -> str:
    """The message for a confidence that was not reached. The search proves nothing."""
    wanted = show_share(task.settings.confidence or 0)
    rows = _conflict(task, task.reduced, obstacles(task, stop), f" in {wanted} of trials")
    text = f"No plan was found that meets {rows} {_highest(task, stop, resolver)}"
    if resolver is None or not (cures := _cures(task, stop, resolver, None)).changes:
        return text
    return f"{text} {_cure_sentence(resolver.model, cures, f'a plan at {wanted}')}"


def _highest(task: Task, stop: UnreachedError, resolver: Resolver | None) -> str:
    """The sentence on the highest confidence, which is also put in the task's details."""
    reached = highest_confidence(task, stop)
    task.details["confidence"] = Confidence(wanted=task.settings.confidence or 0, reached=reached)
    text = f"The highest confidence that was reached is {show_share(reached)}"
    if lower := resolver and reachable_confidence(resolver, stop, reached):
        return f"{text}, so confidence set to {show_share(lower)} gives a plan."
    return f"{text}."


def _cures(task: Task, stop: NoPlanError, resolver: Resolver, conflict: list[int] | None) -> Cures:
    """The cures, whose figures are also put in the conflict of the task's details."""
    cures = find_cures(resolver, NoPlan(task, stop), conflict)
    if listed := task.details.get("conflict"):
        task.details["conflict"] = tuple(_with_cure(resolver.model, row, cures) for row in listed)
    return cures


def _unbounded(task: Task, stop: NoPlanError) -> str:
    goal, variables = stop.goal or 0, task.reduced.source.variables
    names = listing(quote(variables[index]) for index in stop.unbounded_variables)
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


def _too_demanding(task: Task) -> str:
    """The reason for no plan where all the rows can hold."""
    if task.settings.method in ("sweep", "bands"):
        return "No plan holds every goal and soft limit at the level asked for."
    if task.settings.bounds == "zero":
        return "No plan keeps every objective at 0 or more, as bounds zero asks."
    return "No plan keeps every objective within its tolerance at once."


def _conflict(task: Task, reduced: Reduced, items: list[int], condition: str) -> str:
    """The end of the sentence that names a conflict, which is also put in the task's details."""
    listed, method = (_identity(reduced, item) for item in items), task.settings.method
    task.details["conflict"] = tuple(Conflicting(name=name, kind=kind) for name, kind in listed)
    source, names = reduced.source, listing((_name(reduced, item) for item in items), most=12)
    text = f"{names}{' together' if len(items) > 1 else ''}{condition}"
    rows = [item for item in items if item < len(source.rhs)]
    matrix = reduced.rows.matrix.take_rows(np.isin(reduced.rows.owner, rows))
    gains = reduced.goals.gains[np.isin(reduced.goals.owner + len(source.rhs), items)]
    involved = reduced.variables_behind(np.append(matrix.columns, np.nonzero(gains)[1]))
    if source.integer[involved].any():
        text += " in whole numbers"
    bounded = (source.min != 0) | (np.isfinite(source.max) & (np.array(source.type) != "binary"))
    if bounded[involved].any():
        variables = (quote(source.variables[each]) for each in involved if bounded[each])
        text += f" within the bounds of {listing(variables, most=4)}"
    if Uses.TOLERANCES not in METHODS[method].uses:
        text += f", as the method {method} uses no tolerance" if source.tolerance.any() else ""
    elif reduced.soft[rows].any() or (gains.size and source.goal_tolerance.any()):
        text += ", even with all tolerances used"
    return f"{text}."


def _cure_sentence(model: Model, cures: Cures, aim: str = "a plan") -> str:
    if not cures.changes:
        return "No edit that gives a plan was found."
    edits = [_edit(model, change) for change in cures.changes]
    if not cures.is_joint:
        text = listing(edits[:_MOST_ALTERNATIVES], "or")
    elif len(edits) <= _MOST_JOINT:
        text = listing(edits, most=_MOST_JOINT)
    else:
        first = listing(edits[:3])
        return f"It takes several edits at once. One way has {len(edits):,}, among them to {first}."
    if cures.unbounded:
        then = explain(*cures.unbounded)
        return f"To end that, {text}. Even then, {then.replace('There is', 'there is', 1)}"
    if not cures.is_checked:
        return f"Try to {text}. There was no time to check that by solving again."
    return f"For {aim}, {text}."


def _edit(model: Model, change: Change) -> str:
    """An edit as an instruction."""
    kind, item, amount = change
    figure, verb = f"{abs(amount):.12g}", "raise" if amount > 0 else "lower"
    if kind == "bounds":
        return "set bounds to range"
    if kind in ("alpha_min", "level"):
        return f"lower {kind} to {figure}"
    if kind == "maximum":
        return f"raise the maximum of {quote(model.variables[item])} by {figure}"
    name = quote((model.constraint_names + model.objective_names)[item])
    is_goal = item >= len(model.rhs)
    if kind == "floor":
        return f"lower the floor of {name} to {figure}"
    if kind == "tolerance":
        return f"add {figure} to the {'goal ' * is_goal}tolerance of {name}"
    return f"{verb} the {'goal' if is_goal else 'limit'} of {name} by {figure}"


def _with_cure(model: Model, row: Conflicting, cures: Cures) -> Conflicting:
    """A row of a conflict, with the figure that gives a plan by itself, if there is one."""
    names, row = model.constraint_names + model.objective_names, replace(row, highest_floor=None)
    is_enough = not (cures.is_joint and cures.changes[1:]) and not cures.unbounded
    is_enough &= cures.is_checked
    for kind, item, amount in cures.changes if is_enough else ():
        if kind == "maximum" and row.name == f"the maximum of {model.variables[item]}":
            return replace(row, limit_change=amount)
        if kind not in ("floor", "limit", "tolerance") or names[item] != row.name:
            continue
        if kind == row.kind == "floor":
            return replace(row, highest_floor=amount)
        if row.kind == ("goal" if item >= len(model.rhs) else "constraint"):
            if kind == "limit":
                return replace(row, limit_change=amount)
            return replace(row, extra_tolerance=cures.precise.get(item, amount))
    return row


def _identity(reduced: Reduced, item: int) -> tuple[str, str]:
    """An item's name, and whether it is a constraint or a goal."""
    names = (*reduced.source.constraint_names, *reduced.source.objective_names)
    return names[item], "constraint" if item < len(reduced.soft) else "goal"


def _name(reduced: Reduced, item: int) -> str:
    name, kind = _identity(reduced, item)
    return f"the goal of {quote(name)}" if kind == "goal" else quote(name)
