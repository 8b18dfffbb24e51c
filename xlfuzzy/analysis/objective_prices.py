"""What each limit is worth in the units of the one objective, with the rows' satisfactions held."""

from dataclasses import replace

import numpy as np

from xlfuzzy.compromise.feasible_set import FeasibleSet
from xlfuzzy.compromise.method import Uses
from xlfuzzy.compromise.no_plan import NoPlanError
from xlfuzzy.compromise.procedure import is_lone_objective
from xlfuzzy.compromise.satisfaction import rows_used
from xlfuzzy.compromise.search import Search
from xlfuzzy.fuzzy.number import most_likely
from xlfuzzy.lp.sensitivity import ShadowPrices
from xlfuzzy.lp.solvers.problem import SolverError
from xlfuzzy.methods.table import METHODS
from xlfuzzy.model.arrays import Bools

# A further solve with its prices can double the time, which matters beyond these sizes.
_MOST_ROWS, _MOST_COEFFICIENTS = 1000, 50_000


def is_priced_by_objective(search: Search) -> bool:
    """Whether the search's own prices are already in the objective's units."""
    method = search.settings.method
    if method in ("crisp", "sweep", "cuts", "fully-fuzzy", "jimenez"):
        return len(search.reduced.goals) == 1
    return is_lone_objective(search)


def moving_tolerances(search: Search) -> Bools:
    """The constraints whose tolerance is in use, and is a share of the limit."""
    source = search.reduced.source
    is_used = Uses.TOLERANCES in METHODS[search.settings.method].uses
    return source.tolerance_is_share & (source.tolerance > 0) & is_used


def objective_prices(search: Search) -> ShadowPrices | None:
    """The objective's prices. None with several, or where the plan is not its optimum.

    A large model has them only if its search has already found them.
    """
    reduced = search.reduced
    if is_priced_by_objective(search):
        found = search.prices
    elif reduced.objective_count == 1 and search.settings.method != "yu-li":
        found = _at_the_plan(search)
    else:
        return None
    return _with_shares(search, found) if found and moving_tolerances(search).any() else found


def _at_the_plan(search: Search) -> ShadowPrices | None:
    """Optimise the objective with the plan's satisfactions and whole numbers held, and price it."""
    pricing, reduced, solution = search.task.pricing, search.reduced, search.solution
    if pricing is None or not search.feasible.program.proved or reduced.source.integer.all():
        return None
    if len(reduced.soft) > _MOST_ROWS or len(reduced.rows.matrix.values) > _MOST_COEFFICIENTS:
        return None
    whole, gains = reduced.columns.integer, reduced.goals.gains[reduced.goals.is_core].mean(axis=0)
    if whole.any() and reduced.risks:
        return None
    feasible = _without_whole_numbers(search) if whole.any() else search.feasible
    program = feasible.program
    try:
        with program.temporary_changes():
            program.columns.hold(feasible.row_met, 1 - np.clip(rows_used(reduced, solution), 0, 1))
            gap = gains @ (feasible.maximise(feasible.x, gains * ~whole) - solution)
            is_same = abs(gap) <= 1e-7 * np.abs(gains) @ np.abs(solution)
            return pricing(feasible) if is_same else None
    except (NoPlanError, SolverError):
        return None
    finally:
        program.proved = True


def _without_whole_numbers(search: Search) -> FeasibleSet:
    """A set in which the whole numbers are constants, so that no big M upsets the scaling."""
    rows, whole = search.reduced.rows, search.reduced.columns.integer
    fixed, rest = rows.matrix.dot(search.solution * whole), ~whole[rows.matrix.columns]
    rows = replace(
        rows, matrix=rows.matrix.take_entries(rest), low=rows.low - fixed, high=rows.high - fixed
    )
    feasible = FeasibleSet(
        replace(search.reduced, rows=rows), search.feasible.program.fresh(np.inf)
    )
    columns, held = feasible.program.columns, feasible.x[whole]
    columns.lower[held] = columns.upper[held] = search.solution[whole]
    return feasible


def _with_shares(search: Search, prices: ShadowPrices) -> ShadowPrices:
    """The prices where a tolerance t is a share of its limit b.

    A row that uses the share u of it is held at b ± u·t, which moves by 1 ± u·t/b for each unit.
    """
    reduced, source = search.reduced, search.reduced.source
    limit, used = most_likely(source.stated.limits), np.zeros(len(source.rhs))
    moves = moving_tolerances(search) & (limit != 0)
    used[reduced.soft] = np.clip(rows_used(reduced, search.solution), 0, 1)
    share = np.divide(source.tolerance, limit, out=np.zeros_like(limit), where=moves)
    lower, upper = source.sides()
    is_over = np.where(lower & upper, source.matrix.dot(search.plan) > source.rhs, upper)
    factor = 1 + np.where(is_over, 1, -1) * used * share
    reach = prices.reach / (1 + np.abs(share))[:, None]
    # Past 0 the tolerance would grow again.
    towards_zero = moves[:, None] & (limit[:, None] * [1, -1] < 0)
    reach = np.where(towards_zero, np.minimum(reach, np.abs(limit)[:, None]), reach)
    is_known = (factor > 0)[:, None]
    slope = prices.slope * np.where(is_known, factor[:, None], 1.0)
    return ShadowPrices(slope, np.where(is_known, reach, 0.0), prices.exact & is_known)
