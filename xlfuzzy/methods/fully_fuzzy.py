"""Fully fuzzy programs (Kumar, Kaur and Singh, 2011), whose variables are triangles too.

A fuzzy variable is (l, m, u) with 0 ≤ l ≤ m ≤ u. Its product with (a, b, d) is

    (a·l if a ≥ 0 else a·u,    b·m,    d·u if d ≥ 0 else d·l)

Each row holds corner by corner. With the objective (L, M, U), in turn:

    optimise (L + 2M + U) / 4,    optimise M,    minimise U − L

`reductions.fuzzy_variables` makes the program's columns and rows.
"""

import itertools

import numpy as np

from xlfuzzy.compromise.feasible_set import FeasibleSet
from xlfuzzy.compromise.method import Method, UnsuitedError, Uses, check_signs, unsuited
from xlfuzzy.compromise.no_plan import NoPlanError
from xlfuzzy.compromise.satisfaction import EndPoints, at_limit
from xlfuzzy.compromise.search import TIME_SHARE, Search, Task
from xlfuzzy.lp.sensitivity import ShadowPrices
from xlfuzzy.lp.solvers.problem import SolverError
from xlfuzzy.methods import crisp
from xlfuzzy.model.arrays import Bools, Floats, Sparse
from xlfuzzy.model.errors import Fault
from xlfuzzy.model.model import Model
from xlfuzzy.model.rounding import rounded, show_fuzzy
from xlfuzzy.model.settings import Settings
from xlfuzzy.model.words import quote
from xlfuzzy.reductions import fuzzy_variables
from xlfuzzy.reductions.reduced import Reduced


class _FullyFuzzySearch(Search):
    """A finished search, with the objective's three corners and the binding rows."""

    corners: Floats
    tight: Bools

    def fuzzy_values(self) -> tuple[Bools, Floats]:
        return np.array([True]), self.corners[None, [0, 1, 1, 2]]

    def binding(self) -> Bools:
        return self.tight


def prepare(model: Model, settings: Settings) -> Reduced:
    """The crisp model at the most likely corner, if all its numbers are triangles.

    `find` adds the other two corners.
    """
    if not model.fuzzy_variable.any():
        raise unsuited("fully-fuzzy", "needs a variable whose type is fuzzy; type one, or use auto")
    check_signs(model, "make the number plain")
    limits = np.flatnonzero(np.diff(model.fuzzy_rhs)[:, 1]).tolist()
    places: list[tuple[str, tuple[int, ...]]] = [("rhs", (row,)) for row in limits]
    for field, block in (("objectives", model.fuzzy_objectives), ("matrix", model.fuzzy_matrix)):
        flat = np.column_stack([block.rows, block.columns])[np.diff(block.corners)[:, 1] > 0]
        places += [(field, tuple(index)) for index in flat.tolist()]
        constants = np.flatnonzero(np.diff(block.constant_spread)[:, 1]).tolist()
        places += [(field, (row,)) for row in constants]
    if places:
        message = (
            "the method fully-fuzzy takes triangles only; write this as (lowest, most likely, "
            "highest), or make the variables continuous."
        )
        raise UnsuitedError([Fault(message, field=field, index=index) for field, index in places])
    return crisp.prepare(model, settings)


def find(task: Task) -> Search:
    """Solve the split program, check it, and map its solution back to triangles."""
    source, split = task.reduced.source, fuzzy_variables.split(task.reduced.source)
    feasible = task.feasible.fresh(split)
    objective = fuzzy_variables.objective_corners(source)
    try:
        values, prices = _lexicographic(task, feasible, objective)
    except NoPlanError as stop:
        variable = fuzzy_variables.variable_of_column(source)
        stop.unbounded_variables = np.unique(variable[stop.unbounded_variables]).tolist()
        stop.reduced, stop.condition = split, " at all three corners"
        raise
    finally:
        task.feasible.inherit_unproved(feasible)

    rows = split.rows
    overrun, size = rows.overrun(values), rows.matrix.size(values)
    for row in rows.owner[overrun > 1e-6 * size + 1e-9]:
        raise SolverError(f"the solver's plan breaks {quote(split.source.constraint_names[row])}")
    plan, triangles = fuzzy_variables.plan_and_triangles(source, values)
    task.details["fuzzy_variables"] = {
        source.variables[place]: tuple(rounded(triangle))
        for place, triangle in zip(np.flatnonzero(source.fuzzy_variable), triangles, strict=True)
    }
    goals = task.reduced.goals
    end = np.where(goals.hard, goals.target, goals.gains @ plan)
    search = _FullyFuzzySearch(task, EndPoints(end, end))
    search.solution = plan
    search.corners = objective @ values + fuzzy_variables.objective_constants(source)
    own = slice(len(source.rhs))
    search.prices = prices and ShadowPrices(prices.slope[own], prices.reach[own], prices.exact[own])
    search.tight = at_limit(split, values)[own]
    return search


def score(search: Search) -> float:
    return float(search.fuzzy_values()[1].mean())


def verdict(search: Search) -> str:
    name, corners = quote(search.reduced.goal_name(0)), search.fuzzy_values()[1][0]
    return f"puts {name} at {show_fuzzy(corners)}, and meets every limit at all three corners."


def _lexicographic(
    task: Task, feasible: FeasibleSet, objective: Floats
) -> tuple[Floats, ShadowPrices | None]:
    """Optimise the three criteria in turn. Returns the solution, and the first one's prices.

    Lastly each variable is made as narrow as can be, or an idle one could have any spread.
    """
    (low, middle, high), sign, program = objective, task.reduced.source.sign[0], feasible.program
    widths = 1.0 * (np.arange(len(low)) >= len(task.reduced.source.variables))
    criteria = np.array([sign * (low + 2 * middle + high) / 4, sign * middle, low - high, -widths])
    values = feasible.maximise(feasible.x, criteria[0], TIME_SHARE)
    prices = task.pricing(feasible) if task.pricing else None
    for earlier, later in itertools.pairwise(criteria):
        reached = program.add_rows(-np.inf, np.inf, matrix=Sparse.from_dense(earlier[None]))
        program.rows.hold(reached, earlier @ values)
        try:
            values = feasible.maximise(feasible.x, later, TIME_SHARE)
        except NoPlanError as stop:
            if stop.status == "unbounded":
                raise
            program.proved = False
            break
    return values, prices


METHOD = Method(
    suits="The amounts that you decide are triangles too: their type is fuzzy.",
    prepare=prepare,
    find=find,
    score=score,
    scores="the objective as ranked",
    verdict=verdict,
    objectives="one",
    uses=Uses.SPREADS | Uses.FUZZY_VARIABLES,
    interpretation=(
        "A variable whose type is fuzzy is a triangle, and each constraint holds at the lowest, "
        "the most likely and the highest corner of its two sides. For plain amounts, change the "
        "type to continuous."
    ),
)
