"""The last check: a plan is shown only if it holds in the user's own rows and units."""

import numpy as np

from xlfuzzy.compromise.satisfaction import allowed_goal_misses, allowed_row_misses
from xlfuzzy.compromise.search import Search
from xlfuzzy.lp.solvers.problem import SolverError
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse
from xlfuzzy.model.words import listing, quote

# The search has already checked the last digits, but it added up the terms in another way.
_ROOM = 3.0


def audit(search: Search) -> None:
    """Raise SolverError, naming what is broken, unless the plan meets every hard demand."""
    reduced, source, integer = search.reduced, search.reduced.source, search.reduced.columns.integer
    plan, solution = search.plan, search.solution
    rows, goals, count = reduced.rows, reduced.goals, reduced.objective_count
    margin = min(100 * search.feasible.program.precision, 1e-6)
    usable = search.shapes.used(search.settings.alpha_min)

    outside = ~((source.min <= plan) & (plan <= source.max))
    _refuse(source.variables, np.flatnonzero(outside | (source.integer & (plan != np.round(plan)))))

    shares = np.zeros(len(reduced.soft))
    shares[reduced.soft] = usable[count:]
    allowed = margin * (_error_scale(rows.matrix, solution, integer) + rows.below + rows.above)
    allowed = np.minimum(allowed, _ROOM * allowed_row_misses(reduced, solution))
    broken = rows.overrun(solution, shares[rows.owner]) > allowed
    _refuse(source.constraint_names, rows.owner[broken])

    span = search.ends.best - search.ends.worst
    breach = search.ends.best - usable[goals.owner] * span - goals.gains @ solution
    allowed = margin * (_error_scale(Sparse.from_dense(goals.gains), solution, integer) + span)
    allowed = np.minimum(allowed, _ROOM * allowed_goal_misses(reduced, solution))
    _refuse(source.objective_names, goals.owner[breach > allowed])


def _error_scale(matrix: Sparse, solution: Floats, integer: Bools) -> Floats:
    """The scale against which each row's rounding error is measured.

    That is the size of its terms, or of its smallest coefficient where they all vanish.
    A whole number is exact, so a big M that it switches excuses next to no error.
    """
    smallest = np.full(matrix.shape[0], np.inf)
    np.minimum.at(smallest, matrix.rows, np.abs(matrix.values))
    smallest[np.isinf(smallest)] = 0.0
    floor: Floats = smallest * min(1.0, float(np.abs(solution).max()))
    amounts = np.maximum(matrix.size(solution * ~integer), floor)
    whole = matrix.size(solution * integer)
    return amounts + np.minimum(whole, 1e4 * amounts + 1e-8 * whole)


def _refuse(names: tuple[str, ...], broken: Ints) -> None:
    """Raise SolverError, naming those that are broken, if any is."""
    if len(broken):
        culprits = listing(quote(names[index]) for index in np.unique(broken))
        raise SolverError(f"the solver's plan breaks {culprits}")
