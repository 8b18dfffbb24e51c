"""The crisp baseline, on the model with its tolerances and soft goals set aside.

One objective is simply optimised. Several are balanced by max-min, which is the "non-fuzzy
procedure" that Petrović-Lazarević and Abraham compare their fuzzy plan with.
"""

import numpy as np

from xlfuzzy.methods import max_min
from xlfuzzy.methods.degrees import Ends
from xlfuzzy.methods.search import Search
from xlfuzzy.methods.space import Space
from xlfuzzy.model.model import Model
from xlfuzzy.model.settings import Settings

run = max_min.run


def single_optimum(space: Space, model: Model, settings: Settings) -> Search:
    """With one objective there is nothing to balance, and one solve is enough."""
    plan = space.optimum(0)
    end = np.where(model.hard_goal, model.sign * model.goal, space.gains @ plan)
    search = Search(space, model, Ends(end, end), settings)
    search.plan = plan
    return search


def score(search: Search) -> float:
    if len(search.model.sense) == 1:
        return float(search.model.objectives[0] @ search.plan)
    return max_min.score(search)
