"""Vasant's fuzzy bands (2004), for two objectives.

The second objective's band starts at its goal and ends at its tolerance. In each round:

    the first is optimised with the second capped at each end of its band    the first's band
    the second is taken to its worst with the first capped at those values   the second's next

The plan is the first's optimum with the second at `level` on the s-curve across the band that
entered the last round. Soft constraints are held at `level` throughout.
"""

from dataclasses import replace

import numpy as np

from xlfuzzy.compromise import phrases
from xlfuzzy.compromise.feasible_set import FeasibleSet
from xlfuzzy.compromise.floors import conflicting_floors
from xlfuzzy.compromise.method import Method, Uses, unsuited
from xlfuzzy.compromise.no_plan import NoPlanError
from xlfuzzy.compromise.satisfaction import EndPoints
from xlfuzzy.compromise.search import Search, Task
from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.details import Band
from xlfuzzy.model.model import Model
from xlfuzzy.model.rounding import rounded
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.words import quote
from xlfuzzy.reductions.reduced import Reduced
from xlfuzzy.reductions.table import reduce


def prepare(model: Model, settings: Settings) -> Reduced:
    """The usual reduction, with s-curves for the two goals. Refuses any other model."""
    reduced, other = reduce(model, settings), "sweep" if model.sense else "max-min"
    if len(model.sense) != 2:
        problem = f"needs two objectives, and this model has {len(model.sense)}; use {other}"
    elif len(reduced.goals) > 2 or reduced.goals_with_helpers.any():
        problem = (
            "needs one linear goal for each objective; set coefficients to a ranking such as "
            "centroid"
        )
    elif np.isnan(model.goal[1]) or not model.goal_tolerance[1]:
        problem = (
            f"starts from a goal and a tolerance for {quote(model.objective_names[1])}; type both"
        )
    else:
        return replace(reduced.without_soft_goals(), s_curve_goals=True)
    raise unsuited("bands", problem)


def find(task: Task) -> Search:
    """Run the rounds. With no plan, name the floors that are the cause."""
    reduced, program = task.reduced, task.feasible.program
    try:
        with program.temporary_changes():
            return _find(task)
    except NoPlanError as stop:
        if stop.status == "infeasible":
            shapes, met = reduced.shapes(task.settings)[2:], task.feasible.row_met
            stop.why = conflicting_floors(task, met, reduced.places[2:], shapes) or stop.why
        raise


def _find(task: Task) -> Search:
    """Narrow or widen the two bands round by round, and then find the plan."""
    feasible, reduced, settings, source = (
        task.feasible,
        task.reduced,
        task.settings,
        task.reduced.source,
    )
    level = min(max(settings.level, settings.alpha_min), settings.alpha_max)
    least = np.maximum(reduced.floors(settings)[2:], level)
    feasible.program.columns.require(feasible.row_met, 1 - reduced.shapes(settings)[2:].used(least))
    share = 1 / (4 * settings.iterations + 3)

    goal = source.sign[1] * (source.goal[1] - reduced.goals.constant[1])
    band = np.array([goal, goal - source.goal_tolerance[1]])
    band[0] = _within_reach(task, band, share)
    rounds = []
    for number in range(1, settings.iterations + 1):
        entered = band
        first = np.array([_capped(feasible, 0, 1, end, share) for end in entered])
        band = np.array([_capped(feasible, 1, -1, end, share) for end in first])
        values = np.sort([reduced.values(pair) for pair in np.column_stack([first, band])], axis=0)
        for name, (low, high) in zip(source.objective_names, map(rounded, values.T), strict=True):
            rounds.append(Band(round=number, objective=name, low=low, high=high))
    task.details["bands"] = tuple(rounds)

    best, worst = np.array([first[1], entered[0]]), np.array([first[0], entered[1]])
    flat = best - worst <= 1e-9 * np.maximum(np.abs(best), np.abs(worst))
    search = _plan_at(
        replace(task, pricing=None), EndPoints(np.where(flat, worst, best), worst), level
    )
    if reduced.goals.gains[1] @ search.solution < goal - source.goal_tolerance[1] * (1 + 1e-9):
        task.notes.append(
            f"The band of {quote(source.objective_names[1])} has widened past the tolerance that "
            "was typed, and the plan lies beyond it. Raise level, or lower iterations."
        )
    return search


def _plan_at(task: Task, ends: EndPoints, level: float) -> Search:
    """The first objective's optimum, with the second held at `level`."""
    feasible = task.feasible

    def held_at_level(task: Task) -> Search:
        search = Search(task, ends)
        feasible.program.columns.hold(search.met[1:2], 1 - search.shapes[1:2].used(level))
        return search

    try:
        with feasible.program.temporary_changes():
            search = held_at_level(task)
            search.solution = feasible.optimum(0)
            search.improve_hidden_gains()
            return search
    except NoPlanError as stop:
        if stop.status == "infeasible":
            free = held_at_level(replace(task, reduced=task.reduced.without_floors()))
            stop.why = conflicting_floors(task, free.met, task.reduced.places, free.shapes)
        raise


def score(search: Search) -> float:
    return search.first_value()


def _within_reach(task: Task, band: Floats, share: float) -> float:
    """The goal of the second objective, or its best value if that falls short."""
    name = quote(task.reduced.goal_name(1))
    try:
        best = float(task.feasible.gains[1] @ task.feasible.optimum(1, share))
    except NoPlanError as stop:
        if stop.status != "unbounded":
            raise
        return float(band[0])
    if best < band[1]:
        raise NoPlanError("infeasible", why=f"No plan is within the band of {name}; widen it.")
    if best < band[0]:
        task.notes.append(
            f"No plan meets the goal of {name}, so its band starts at its best value."
        )
    return min(best, float(band[0]))


def _capped(feasible: FeasibleSet, goal: int, direction: float, cap: float, share: float) -> float:
    """One goal's best with the other no worse than `cap`, or its worst with it no better."""
    other = feasible.gain_rows[[1 - goal]]
    with feasible.program.temporary_changes():
        if direction > 0:
            feasible.program.rows.hold(other, cap)
        else:
            feasible.program.rows.upper[other] = cap + 1e-12 * abs(cap)
        try:
            return float(feasible.gains[goal] @ feasible.optimum(goal, share, direction))
        except NoPlanError as stop:
            if stop.status == "unbounded" and direction < 0:
                name = quote(feasible.reduced.goal_name(goal))
                stop.why = f"{name} can get worse without limit, so it has no band. Use sweep."
            raise


def verdict(search: Search) -> str:
    first, second = (phrases.objective_value(search, place) for place in (0, 1))
    return f"puts {first}, with {second}, within its band."


METHOD = Method(
    suits="Two objectives, of which the second must stay within a band.",
    prepare=prepare,
    find=find,
    score=score,
    scores="the first objective",
    verdict=verdict,
    uses=Uses.USUAL & ~(Uses.GOALS | Uses.BOUNDS | Uses.CONFIDENCE) | Uses.ALPHA_MAX,
    settings=("level", "iterations"),
)
