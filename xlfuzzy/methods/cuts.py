"""The optimum as a fuzzy number (Tong; Liu and Kao).

At each level α, with every number anywhere in its α-cut, a maximum lies between

    max  c_low·x    subject to  A_high·x ≤ b_low          the worst case
    max  c_high·x   subject to  A_low·x ≤ b_high          the best case

A >= row and a minimum mirror these. Each end is reached by some choice of the numbers, in whole
numbers too. The plan is that of the most likely numbers.
"""

import numpy as np

from xlfuzzy.compromise.method import (
    OWN_OBJECTIVE,
    Method,
    UnsuitedError,
    Uses,
    check_signs,
    unsuited,
)
from xlfuzzy.compromise.no_plan import NoPlanError
from xlfuzzy.compromise.search import Search, Task
from xlfuzzy.methods import crisp
from xlfuzzy.model.details import Cut
from xlfuzzy.model.errors import Fault
from xlfuzzy.model.model import Model
from xlfuzzy.model.rounding import rounded, show
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.variants import narrowed
from xlfuzzy.model.words import quote
from xlfuzzy.reductions.extreme_case import extreme_case
from xlfuzzy.reductions.reduced import Reduced

_GAPS = {
    "infeasible": "some values of the numbers leave no plan at all",
    "unbounded": "some values of the numbers let the objective improve without end",
    "timeout": "time ran out before an end was found",
    "feasible": "an end is not proved, and may be too cautious",
}


def prepare(model: Model, settings: Settings) -> Reduced:
    """The crisp model, once it is known that every number has a worst end."""
    if not model.has_fuzzy_numbers:
        raise unsuited("cuts", "needs a fuzzy coefficient or limit; for tolerances, use sweep")
    check_signs(model, "use max-min with coefficients set to a ranking such as centroid")
    faults = [
        Fault(
            f"the method cuts cannot take {quote(model.constraint_names[row])}, an equality with "
            "fuzzy numbers, as no end of their cuts is its worst case; write <= or >=, or use "
            "jimenez.",
            field="relation",
            index=(row,),
        )
        for row in np.flatnonzero(model.fuzzy_row & np.logical_and(*model.sides())).tolist()
    ]
    if faults:
        raise UnsuitedError(faults)
    return crisp.prepare(model, settings)


def find(task: Task) -> Search:
    """Find the plan for the most likely numbers, and the table of cuts."""
    # Under a time limit the plan comes before the table.
    try:
        search = crisp.find(task, share=0.4)
    except NoPlanError as stop:
        stop.condition = " with the most likely numbers"
        _tabulate(task)
        raise
    _tabulate(task)
    return search


def verdict(search: Search) -> str:
    """The most likely optimum, and its widest range."""
    widest = search.task.details["cuts"][0]
    low, high = (None if end is None else show(end) for end in (widest.low, widest.high))
    span = f"from {low} to {high}" if low and high else f"from {low}" if low else f"up to {high}"
    name = quote(search.reduced.goal_name(0))
    text = f"for the most likely numbers puts {name} at {show(search.first_value())}."
    if low or high:
        text += f" As the numbers come out, the optimum could be anywhere {span}."
    if gaps := [_GAPS[s] for s in (widest.low_status, widest.high_status) if s != "optimal"]:
        text += f" But {' and '.join(dict.fromkeys(gaps))}."
    return text


def _tabulate(task: Task) -> None:
    """Solve the worst and the best case at each level, into the task's details."""
    source, count, cuts = task.reduced.source, task.settings.levels, []
    for place, alpha in enumerate(rounded(np.linspace(0, 1, count))):
        model, left = narrowed(source, alpha), 2 * (count - place)
        worst = _optimum(task, extreme_case(model, favourable=False), 1 / left)
        best = _optimum(task, extreme_case(model, favourable=True), 1 / (left - 1))
        low, high = (worst, best) if source.sense[0] == "max" else (best, worst)
        cuts.append(
            Cut(alpha=alpha, low=low[0], high=high[0], low_status=low[1], high_status=high[1])
        )
    task.details["cuts"] = tuple(cuts)
    for status, gap in _GAPS.items():
        if levels := [cut.alpha for cut in cuts if status in (cut.low_status, cut.high_status)]:
            span = f"levels from {levels[0]:g} to" if levels[1:] else "the level"
            task.notes.append(f"At {span} {levels[-1]:g}, {gap}.")


def _optimum(task: Task, reduced: Reduced, share: float) -> tuple[float | None, str]:
    """A case's optimal value, if it has one, and its status."""
    feasible = task.feasible.fresh(reduced)
    try:
        gains = reduced.goals.gains @ feasible.optimum(0, share)
    except NoPlanError as stop:
        return None, stop.status
    finally:
        if feasible.program.unproved_rows:
            task.feasible.inherit_unproved(feasible)
    return rounded(reduced.values(gains))[0], "optimal" if feasible.program.proved else "feasible"


METHOD = Method(
    suits="Coefficients are fuzzy, and you ask how good or bad the optimum could be.",
    prepare=prepare,
    find=find,
    score=crisp.score,
    scores=OWN_OBJECTIVE,
    verdict=verdict,
    objectives="one",
    uses=Uses.SPREADS,
    settings=("levels",),
    interpretation=(
        "Each fuzzy number may come out anywhere in its spread, and the plan is made afresh once "
        "it is known. The plan shown is for the most likely numbers. For one plan that allows for "
        "the spreads, set method to jimenez."
    ),
)
