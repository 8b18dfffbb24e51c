"""Says why a model has no plan."""

import math
from dataclasses import replace

import numpy as np

from xlfuzzy.methods.degrees import Ends
from xlfuzzy.methods.search import Search
from xlfuzzy.methods.space import NoPlanError, Space
from xlfuzzy.model.arrays import Bools
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.words import listing, quote

TIMEOUT = "No plan was found within the time limit; raise time_limit."


def unbounded(model: Model, stop: NoPlanError) -> str:
    name = quote(model.objective_names[stop.objective or 0])
    runaway = listing(quote(model.variables[index]) for index in stop.runaway)
    return (
        f"There is no best plan: {name} improves without end, because nothing limits {runaway}. "
        "Add a constraint or a bound."
    )


def best_alpha(space: Space, model: Model, ends: Ends, settings: Settings) -> float | None:
    """The highest α with no floor, if there is a plan at all."""
    with space.program.trial():
        search = Search(space, model, ends, replace(settings, alpha_min=0.0, alpha_max=1.0))
        try:
            search.maximise((search.add_alpha(), 1.0))
        except NoPlanError:
            return None
        return search.capped_alpha


def floor_too_high(floor: float, alpha: float, proved: bool) -> str:
    # Rounded down, so that typing the figure as the new floor works.
    reachable = math.floor(alpha * 1e4 + 1e-6) / 1e4
    return (
        f"No plan reaches alpha_min = {floor:g}: the best α {'that exists' if proved else 'found'} "
        f"is {reachable:g}. Lower alpha_min, or widen the tolerances."
    )


def infeasible(space: Space, model: Model, settings: Settings) -> str:
    """Add the demands one kind at a time, and blame the first that leaves no plan."""
    if settings.method == "crisp" and space.model.soft.any():
        even, mend = " with no tolerance used", "Choose a method other than crisp"
    elif model.soft.any():
        even, mend = ", even with all tolerances used", "Relax a limit or widen a tolerance"
    else:
        even, mend = "", "Relax a limit or give it a tolerance"
    typed = ~np.isnan(model.goal)
    try:
        if not _has_plan(space, np.zeros_like(typed)):
            return f"No plan meets all the constraints{even}. {mend}."
        for objective in np.flatnonzero(typed):
            if not _has_plan(space, np.arange(len(typed)) == objective):
                return (
                    f"No plan comes close enough to the goal of "
                    f"{quote(model.objective_names[objective])}. "
                    "Ease that goal or give it more tolerance."
                )
        if not _has_plan(space, typed):
            return "No plan comes close enough to all the goals at once. Ease one of them."
    except NoPlanError:
        return "No plan meets all the constraints and goals. Relax one or widen a tolerance."
    if settings.bounds == "zero":
        return "No plan keeps every objective at 0 or more, as bounds zero asks. Use bounds range."
    return "No plan keeps every objective within its tolerance at once. Widen a goal's tolerance."


def _has_plan(space: Space, goals: Bools) -> bool:
    with space.program.trial():
        space.require_goals(goals)
        try:
            space.maximise(space.x, 0.0)
        except NoPlanError as stop:
            if stop.status == "infeasible":
                return False
            raise
    return True
