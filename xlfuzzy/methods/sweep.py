"""Verdegay's parametric method (1982), with Vasant's s-curve (2004).

At each level α:   every soft constraint has μ ≥ α
                   optimise the objective, or the max-min of several
"""

from dataclasses import replace

import numpy as np

from xlfuzzy.compromise import phrases
from xlfuzzy.compromise.breakpoints import MOST_BENDS, breakpoints, is_piecewise_linear
from xlfuzzy.compromise.end_points import end_points
from xlfuzzy.compromise.level import raise_level
from xlfuzzy.compromise.method import OWN_OBJECTIVE, Method, Uses
from xlfuzzy.compromise.no_plan import NoPlanError, as_floor
from xlfuzzy.compromise.procedure import explain_floors
from xlfuzzy.compromise.satisfaction import EndPoints
from xlfuzzy.compromise.search import TIME_SHARE, Search, Task
from xlfuzzy.lp.solvers.problem import SolverError
from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.changes import Change
from xlfuzzy.model.details import SweepPoint
from xlfuzzy.model.rounding import percent, rounded


def find(task: Task) -> Search:
    """Find the plan at `level`, the table of all levels, and its breakpoints."""
    settings, program = task.settings, task.feasible.program
    has_s_curve = "s-curve" in task.reduced.shapes(settings).names[task.reduced.objective_count :]
    span = (0.001, 0.999) if has_s_curve else (0.0, 1.0)
    first, last = np.clip(span, settings.alpha_min, settings.alpha_max).tolist()
    levels = list(dict.fromkeys(rounded(np.linspace(first, last, settings.levels))))
    level = min(max(settings.level, first), last)
    if abs(level - settings.level) > 0.0011:
        task.notes.append(
            f"The levels run from {first:g} to {last:g}, so the plan is at {level:g}."
        )

    ends, points = end_points(task), list[SweepPoint]()
    # Under a time limit the plan comes before the table.
    search, stop = _plan_at(task, ends, level)
    for vagueness in settings.vagueness if has_s_curve else settings.vagueness[:1]:
        quiet = replace(
            task, settings=replace(settings, vagueness=(vagueness,)), notes=[], pricing=None
        )
        known = {level: search.solution} if search and vagueness == settings.vagueness[0] else {}
        with program.temporary_changes():
            curve = _curve(Search(quiet, ends), levels, known)
        points += [replace(point, vagueness=vagueness if has_s_curve else None) for point in curve]
    task.details["sweep"] = tuple(points)
    if task.with_breakpoints and points[0].objectives:
        _add_breakpoints(task, ends, points, last)
    if search:
        return search
    possible = [point.alpha for point in points[: len(levels)] if point.objectives]
    if stop.status == "infeasible" and possible:
        stop.why = f"No plan holds every soft limit at level {level:g}."
        stop.cure = Change("level", amount=as_floor(max(possible)))
    else:
        explain_floors(task, ends, stop)
    raise stop


def score(search: Search) -> float:
    if len(search.reduced.goals) == 1:
        return search.first_value()
    return float(search.satisfactions[: search.reduced.objective_count].min())


def has_goal_demand(search: Search) -> bool:
    """Whether a goal, a tolerance, a floor or `bounds` sets a least value for the one objective."""
    goals = search.reduced.goals
    is_typed = goals.typed[0] or goals.tolerance[0] or search.floors[0]
    return bool(is_typed or search.settings.bounds == "zero")


def _plan_at(task: Task, ends: EndPoints, level: float) -> tuple[Search | None, NoPlanError]:
    """The search at one level. If it has no plan, None and the reason."""
    try:
        with task.feasible.program.temporary_changes():
            search = Search(task, ends)
            _solve_level(search, level, 0.3, settle_ties=True)
            return search, NoPlanError("infeasible")
    except NoPlanError as stop:
        if stop.status == "unbounded":
            raise
        return None, stop


def _curve(search: Search, levels: list[float], known: dict[float, Floats]) -> list[SweepPoint]:
    """A point for each level. `known` has the solutions that need not be sought again."""
    source, program, points = search.reduced.source, search.feasible.program, list[SweepPoint]()
    # Most of a large plan is 0, and a copy is far quicker than a new table.
    zeros = dict.fromkeys(source.variables, 0.0)
    for place, level in enumerate(levels):
        # A higher level only tightens the limits.
        if points and points[-1].status == "infeasible":
            points.append(SweepPoint(alpha=level, status="infeasible"))
            continue
        proved, program.proved = program.proved, True
        try:
            if level in known:
                search.solution, program.proved = known[level], proved
            else:
                with program.temporary_changes():
                    _solve_level(search, level, 1 / (len(levels) - place), settle_ties=False)
        except NoPlanError as stop:
            points.append(SweepPoint(alpha=level, status=stop.status))
        else:
            in_use = np.flatnonzero(search.plan)
            names = map(source.variables.__getitem__, in_use.tolist())
            point = SweepPoint(
                alpha=level,
                status=search.status,
                objectives=tuple(
                    rounded(source.objectives @ search.plan + source.objective_constant)
                ),
                variables=zeros | dict(zip(names, rounded(search.plan[in_use]), strict=True)),
            )
            points.append(point)
        program.proved &= proved
    return points


def _add_breakpoints(task: Task, ends: EndPoints, points: list[SweepPoint], last: float) -> None:
    """Add the exact bends to the details, or a note on why not. The plan stands either way."""
    program, found, proved = task.feasible.program, None, task.feasible.program.proved
    with program.temporary_changes():
        search = Search(replace(task, pricing=None), ends)
        if not is_piecewise_linear(search):
            return
        # A bend changes a variable or two, so the table shows where there are far too many.
        in_use = [np.array(list(p.variables.values())) != 0 for p in points if p.objectives]
        reason = f"it has more than {MOST_BENDS} bends"
        try:
            if np.count_nonzero(np.diff(in_use, axis=0)) <= 2 * MOST_BENDS:
                found = breakpoints(search, points[0].alpha, last)
        except (NoPlanError, SolverError):
            reason = "its bends could not be found in time"
    program.proved = proved
    if found:
        task.details["breakpoints"] = found
    else:
        task.notes.append(f"The sweep is exact only at the levels in its table, as {reason}.")


def _solve_level(search: Search, level: float, share: float, settle_ties: bool) -> None:
    """Optimise with each soft constraint held at this level."""
    feasible, count = search.feasible, search.reduced.objective_count
    is_row = np.arange(len(search.met)) >= count
    feasible.program.columns.require(search.met[is_row], 1 - search.shapes[is_row].used(level))
    if len(search.reduced.goals) == 1:
        if not settle_ties:
            search.solution = feasible.optimum(0, share * TIME_SHARE)
            return
        with feasible.program.temporary_changes():
            if not has_goal_demand(search):
                # A computed worst value moves with the limits, so it must not bound their prices.
                feasible.program.columns.lower[search.met[0]] = -np.inf
                feasible.program.rows.held[feasible.gain_rows] = -np.inf
            search.solution = feasible.optimum(0, share * TIME_SHARE)
            search.prices = search.task.pricing(feasible) if search.task.pricing else None
        feasible.hold([0], search.solution)
    else:
        raise_level(search, np.where(is_row, 0.0, 1.0), 1.0)
    search.raise_mean(floor=search.satisfactions[:count].min() * ~is_row)
    search.improve_hidden_gains()


def verdict(search: Search) -> str:
    limits = search.row_satisfactions()[1]
    least = percent(float(limits.min(initial=1)))
    held = f", with every soft limit at least {least} satisfied" if len(limits) else ""
    if len(search.reduced.goals) == 1:
        return f"puts {phrases.objective_value(search)}{held}."
    return f"satisfies every goal to at least {percent(score(search))}{held}."


METHOD = Method(
    suits="You want to see what each level of satisfaction allows.",
    find=find,
    score=score,
    scores=OWN_OBJECTIVE,
    verdict=verdict,
    objectives="some",
    uses=Uses.USUAL | Uses.ALPHA_MAX,
    settings=("level", "levels"),
    is_worth_comparing=lambda reduced: bool(reduced.soft.any()),
)
