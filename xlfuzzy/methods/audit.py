"""The last check: a plan is shown only if it holds in the user's own rows and units."""

import numpy as np

from xlfuzzy.lp.problem import SolverError
from xlfuzzy.methods.degrees import overrun
from xlfuzzy.methods.search import Search
from xlfuzzy.model.arrays import Bools, Floats, Sparse
from xlfuzzy.model.words import listing, quote


def audit(search: Search) -> None:
    """Raise SolverError, naming what is broken, unless the plan meets every hard demand."""
    model, plan, floor = search.model, search.plan, search.settings.alpha_min
    margin = min(100 * search.space.program.precision, 1e-6)

    outside = ~((model.min <= plan) & (plan <= model.max))
    _refuse(model.variables, outside | (model.integer & (plan != np.round(plan))))

    breach = overrun(model, plan) - (1 - floor) * model.tolerance
    allowed = margin * (_yardstick(model.matrix, plan) + model.tolerance)
    _refuse(model.constraint_names, breach > allowed)

    span = search.ends.best - search.ends.worst
    breach = search.ends.worst + floor * span - model.sign * (model.objectives @ plan)
    allowed = margin * (_yardstick(Sparse.from_dense(model.objectives), plan) + span)
    _refuse(model.objective_names, breach > allowed)


def _yardstick(matrix: Sparse, plan: Floats) -> Floats:
    """The size of each row's terms, or of its smallest coefficient where they all vanish."""
    smallest = np.full(matrix.shape[0], np.inf)
    np.minimum.at(smallest, matrix.rows, np.abs(matrix.values))
    smallest[np.isinf(smallest)] = 0.0
    floor: Floats = smallest * min(1.0, float(np.abs(plan).max()))
    return np.maximum(matrix.size(plan), floor)


def _refuse(names: tuple[str, ...], broken: Bools) -> None:
    if broken.any():
        culprits = listing(quote(names[index]) for index in np.flatnonzero(broken))
        raise SolverError(f"the solver's plan breaks {culprits}")
