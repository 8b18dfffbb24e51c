"""The crisp baseline: the most likely numbers, with tolerances and soft goals set aside.

One objective is simply optimised. Several are balanced by max-min, which is the "non-fuzzy
procedure" that Petrović-Lazarević and Abraham compare their fuzzy plan with.
"""

from dataclasses import replace

import numpy as np

from xlfuzzy.compromise import phrases
from xlfuzzy.compromise.method import OWN_OBJECTIVE, Method, Uses
from xlfuzzy.compromise.procedure import compromise
from xlfuzzy.compromise.satisfaction import EndPoints
from xlfuzzy.compromise.search import Search, Task
from xlfuzzy.methods import max_min
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings
from xlfuzzy.reductions.reduced import Reduced
from xlfuzzy.reductions.table import reduce


def prepare(model: Model, settings: Settings) -> Reduced:
    """The model at its most likely numbers, with no tolerance."""
    likely = replace(settings, coefficients="most-likely", objective_coefficients="auto")
    return replace(reduce(model, likely), source=model).without_tolerances()


def find(task: Task, share: float = 1.0) -> Search:
    """Optimise one objective, or balance several. It may take `share` of the time left."""
    feasible, goals = task.feasible, task.reduced.goals
    if len(goals) > 1:
        return compromise(max_min.run, task)
    solution = feasible.optimum(0, share)
    found = task.pricing(feasible) if task.pricing else None
    end = np.where(goals.hard, goals.target, goals.gains @ solution)
    search = Search(task, EndPoints(end, end))
    search.solution, search.prices = solution, found
    return search


def score(search: Search) -> float:
    if len(search.reduced.goals) == 1:
        return search.first_value()
    return max_min.score(search)


def verdict(search: Search) -> str:
    if len(search.reduced.goals) > 1:
        return phrases.least_satisfaction(search)
    return f"puts {phrases.objective_value(search)}, and meets every limit in full."


METHOD = Method(
    suits="The ordinary linear program, with no tolerance used.",
    prepare=prepare,
    find=find,
    score=score,
    scores=OWN_OBJECTIVE,
    verdict=verdict,
    objectives="some",
    uses=Uses.SHAPES | Uses.BOUNDS | Uses.FLOORS | Uses.ALPHA_MAX,
    interpretation=(
        "Each fuzzy number is taken at its most likely value. Any other method uses its spread."
    ),
)
