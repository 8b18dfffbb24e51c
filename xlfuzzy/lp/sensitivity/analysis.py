"""The steps of the analysis, and how much work each may take.

Work is counted and not timed, so that the same model always gives the same report. One simplex
step counts as the size of its problem.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from xlfuzzy.lp.presolve import scaling
from xlfuzzy.lp.presolve.implied_bounds import typical_sizes
from xlfuzzy.lp.sensitivity.cone import Cone
from xlfuzzy.lp.sensitivity.estimates import NOISE, ShadowPrices, Sides
from xlfuzzy.lp.sensitivity.ratio_test import RatioTest
from xlfuzzy.lp.sensitivity.widening import widen
from xlfuzzy.lp.solvers.highs_arrays import OPTIMAL, bare_highs, floats
from xlfuzzy.lp.solvers.problem import Problem
from xlfuzzy.lp.solvers.status import Clock
from xlfuzzy.model.arrays import Floats, Sparse

# A model with no more limits, and of no greater size, has its ties settled in full.
_FEW_LIMITS, _SMALL, _AMPLE_WORK = 500, 30_000, 2e9
# Any other gets this share of the steps that its solves took, and never less than the least work.
_SHARE, _LEAST_WORK = 0.6, 1e7
_WIDENING_WORK = 1e5


def analyse(problem: Problem, values: Floats, moves: Sparse, clock: Clock) -> ShadowPrices | None:
    """Each row of `moves` says how far a unit of one group moves each of the problem's rows."""
    worth = 1.0
    if problem.integer.any():
        fixed = problem.with_integers_at(values).without_fixed_terms()
        problem, _, factor, worth = scaling.rescaled(fixed, typical_sizes(fixed))
        moves = replace(moves, values=moves.values * factor[moves.columns])
    if not len(problem.matrix.values) or (highs := _at_optimum(problem)) is None:
        return None
    sides = Sides(problem, moves, floats(highs.getSolution().col_value))
    sides.bound(highs)
    (slope, reach, exact), basis = sides.found, highs.getBasis()
    sides.settle(RatioTest(sides, highs).of_all(np.argsort(-np.abs(slope[:, 0]) * sides.unit)))

    most_widened = _WIDENING_WORK / (problem.size + 200) if problem.size <= _SMALL else 0
    may_widen = not exact.all() or (most_widened >= 1 and _has_rivals(problem, highs))
    if not exact.all():
        Cone(sides, highs, _steps(problem, len(slope)), clock).settle()
    short = exact & np.isfinite(slope) & np.isfinite(reach)
    if may_widen and 0 < short.sum() <= most_widened and clock.left:
        widen(sides, short, basis)
    return ShadowPrices(slope * sides.unit[:, None] * worth, reach / sides.unit[:, None], exact)


def _at_optimum(problem: Problem) -> Any:
    """A basis that is only nearly optimal has the wrong duals, so the tolerances are tight."""
    noise = float(np.clip(1e-12 * np.abs(problem.cost).max(), 1e-10, 1e-7))
    for primal, dual in ((NOISE, noise), (1e-7, 1e-7)):
        highs = bare_highs(problem)
        highs.setOptionValue("simplex_scale_strategy", 0)
        highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)
        highs.setOptionValue("primal_feasibility_tolerance", primal)
        highs.setOptionValue("dual_feasibility_tolerance", dual)
        if problem.vertex:
            problem.vertex.start(highs)
        highs.run()
        if highs.getModelStatus() == OPTIMAL:
            return highs
    return None


def _steps(problem: Problem, limits: int) -> float:
    if limits <= _FEW_LIMITS and problem.size <= _SMALL:
        return _AMPLE_WORK / max(problem.size, 2000)
    # An integer search, or another solver, has taken long, though it counts no steps.
    least = _LEAST_WORK / problem.size
    return max(_SHARE * problem.vertex.steps, least) if problem.vertex else 20 * least


def _has_rivals(problem: Problem, highs: Any) -> bool:
    """Whether something outside the basis could enter at no cost. If not, each range is whole."""
    solution, basic = highs.getSolution(), highs.getBasicVariables()[1]
    free = np.append(problem.lower < problem.upper, problem.row_lower < problem.row_upper)
    free[np.where(basic < 0, len(problem.cost) - 1 - basic, basic)] = False
    return bool(np.any(free & (np.abs(solution.col_dual + solution.row_dual) <= 1e-7)))
