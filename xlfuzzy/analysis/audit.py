"""The last check: a plan is shown only if it holds in the user's own rows and units."""

import numpy as np

from xlfuzzy.compromise.search import Search
from xlfuzzy.lp.solvers.problem import SolverError
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse
from xlfuzzy.model.words import listing, quote


def audit(search: Search) -> None:
    """Raise SolverError, naming what is broken, unless the plan meets every hard demand."""
    model, plan, source = search.model, search.plan, search.model.source
    rows, goals, count = model.rows, model.goals, model.objective_count
    margin = min(100 * search.feasible.program.precision, 1e-6)
    usable = search.shapes.used(search.settings.alpha_min)

    outside = ~((source.min <= plan) & (plan <= source.max))
    _refuse(source.variables, np.flatnonzero(outside | (source.integer & (plan != np.round(plan)))))

    shares = np.zeros(len(model.soft))
    shares[model.soft] = usable[count:]
    allowed = margin * (_yardstick(rows.matrix, plan, source.integer) + rows.below + rows.above)
    _refuse(source.constraint_names, rows.owner[rows.overrun(plan, shares[rows.owner]) > allowed])

    span = search.ends.best - search.ends.worst
    breach = search.ends.best - usable[goals.owner] * span - goals.gains @ plan
    allowed = margin * (_yardstick(Sparse.from_dense(goals.gains), plan, source.integer) + span)
    _refuse(source.objective_names, goals.owner[breach > allowed])


def _yardstick(matrix: Sparse, plan: Floats, integer: Bools) -> Floats:
    """The size of each row's terms, or of its smallest coefficient where they all vanish.

    A whole number is exact, so a big M that it switches excuses next to no error.
    """
    smallest = np.full(matrix.shape[0], np.inf)
    np.minimum.at(smallest, matrix.rows, np.abs(matrix.values))
    smallest[np.isinf(smallest)] = 0.0
    floor: Floats = smallest * min(1.0, float(np.abs(plan).max()))
    amounts, whole = np.maximum(matrix.size(plan * ~integer), floor), matrix.size(plan * integer)
    return amounts + np.minimum(whole, 1e4 * amounts + 1e-8 * whole)


def _refuse(names: tuple[str, ...], broken: Ints) -> None:
    if len(broken):
        culprits = listing(quote(names[index]) for index in np.unique(broken))
        raise SolverError(f"the solver's plan breaks {culprits}")
