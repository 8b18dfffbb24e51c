"""The procedure that most methods take: end points, the method's own search, then free gains."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from xlfuzzy.compromise.end_points import end_points
from xlfuzzy.compromise.floors import conflicting_floors
from xlfuzzy.compromise.level import raise_level
from xlfuzzy.compromise.no_plan import NoPlanError, as_floor, floor_too_high
from xlfuzzy.compromise.satisfaction import EndPoints
from xlfuzzy.compromise.search import Search, Task
from xlfuzzy.model.changes import Change


def compromise(run: Callable[[Search], None], task: Task) -> Search:
    """Find the end points, `run` the method's search, and improve what satisfactions hide."""
    ends = end_points(task)
    try:
        with task.feasible.program.temporary_changes():
            search = Search(task, ends)
            run(search)
            search.improve_hidden_gains()
    except NoPlanError as stop:
        explain_floors(task, ends, stop)
        raise
    # Here α is 1 whatever the limits, and it is the objective that they move.
    if is_lone_objective(search):
        feasible, goals = task.feasible, task.reduced.goals
        with feasible.program.temporary_changes():
            feasible.program.columns.require(feasible.row_met, 1.0)
            search.price_instead(feasible, goals.gains[goals.is_core].mean(axis=0))
    return search


def is_lone_objective(search: Search) -> bool:
    """Whether one objective is at its optimum, with nothing to trade it off against."""
    is_flat = search.reduced.objective_count == 1 and not search.graded[0]
    return is_flat and bool(search.satisfactions.min() == 1)


def explain_floors(task: Task, ends: EndPoints, stop: NoPlanError) -> None:
    """Set the reason in `stop`, if it is a typed floor or alpha_min."""
    if stop.status != "infeasible":
        return
    floor, free = task.settings.alpha_min, replace(task, reduced=task.reduced.without_floors())
    with task.feasible.program.temporary_changes():
        search = Search(free, ends)
        stop.why = conflicting_floors(task, search.met, task.reduced.places, search.shapes)
    if not stop.why and floor > 0 and (alpha := _best_alpha(free, ends)) is not None:
        stop.why = floor_too_high(floor, alpha, task.feasible.is_proved)
        if task.reduced.source.floor.any() or task.reduced.source.goal_floor.any():
            stop.why += " The floors may hold it lower still."
        stop.cure = Change("alpha_min", amount=as_floor(alpha))


def _best_alpha(task: Task, ends: EndPoints) -> float | None:
    """The highest α with no floor, if there is a plan at all."""
    settings = replace(task.settings, alpha_min=0.0, alpha_max=1.0)
    with task.feasible.program.temporary_changes():
        search = Search(replace(task, settings=settings, pricing=None), ends)
        try:
            raise_level(search, np.ones(len(search.met)), 1.0)
        except NoPlanError:
            return None
        return search.capped_alpha
