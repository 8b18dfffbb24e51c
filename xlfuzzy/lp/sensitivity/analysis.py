"""Runs the steps of the sensitivity analysis, each within a budget of work.

Work is counted and not timed, so that the same model always gives the same report. One simplex
iteration counts as the size of its problem.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from xlfuzzy.lp.presolve import scaling
from xlfuzzy.lp.presolve.implied_bounds import typical_sizes
from xlfuzzy.lp.sensitivity.cone import TangentCone
from xlfuzzy.lp.sensitivity.estimates import NOISE, PriceEstimates, ShadowPrices
from xlfuzzy.lp.sensitivity.ratio_test import RatioTest
from xlfuzzy.lp.sensitivity.widening import widen
from xlfuzzy.lp.solvers.highs_arrays import OPTIMAL, floats, load_highs
from xlfuzzy.lp.solvers.problem import Problem
from xlfuzzy.lp.solvers.status import Deadline
from xlfuzzy.model.arrays import Floats, Sparse

# A model with no more limits, and of no greater size, has its degeneracy resolved in full.
_FEW_LIMITS, _SMALL_SIZE, _AMPLE_WORK = 500, 30_000, 2e9
# Any other gets this share of the iterations that its solves took, but at least the least work.
_ITERATION_SHARE, _LEAST_WORK = 0.6, 1e7
_WIDENING_WORK = 1e5


def analyse(
    problem: Problem, values: Floats, moves: Sparse, deadline: Deadline
) -> ShadowPrices | None:
    """The shadow prices and their ranges at the optimum `values`, or None if HiGHS finds none.

    Each row of `moves` says how far a unit of one group moves each of the problem's rows.
    """
    cost_unit = 1.0
    if problem.integer.any():
        fixed = problem.with_integers_at(values).without_fixed_terms()
        problem, _, factor, cost_unit = scaling.rescaled(fixed, typical_sizes(fixed))
        moves = replace(moves, values=moves.values * factor[moves.columns])
    if not len(problem.matrix.values) or (highs := _solved_highs(problem)) is None:
        return None
    estimates = PriceEstimates(problem, moves, floats(highs.getSolution().col_value))
    estimates.record_duals(highs)
    (slope, reach, exact), basis = estimates.found, highs.getBasis()
    steepest_first = np.argsort(-np.abs(slope[:, 0]) * estimates.unit)
    estimates.record_ranges(RatioTest(estimates, highs).all_distances(steepest_first))

    most_widened = _WIDENING_WORK / (problem.size + 200) if problem.size <= _SMALL_SIZE else 0
    may_widen = not exact.all() or (most_widened >= 1 and _is_dual_degenerate(problem, highs))
    if not exact.all():
        TangentCone(estimates, highs, _iteration_budget(problem, len(slope)), deadline).resolve()
    may_be_longer = exact & np.isfinite(slope) & np.isfinite(reach)
    if may_widen and 0 < may_be_longer.sum() <= most_widened and deadline.seconds_left:
        widen(estimates, may_be_longer, basis)
    return ShadowPrices(
        slope * estimates.unit[:, None] * cost_unit, reach / estimates.unit[:, None], exact
    )


def _solved_highs(problem: Problem) -> Any:
    """A HiGHS model of the problem, solved to optimality, or None if that fails.

    A basis that is only nearly optimal has the wrong duals, so tight tolerances are tried first.
    """
    noise = float(np.clip(1e-12 * np.abs(problem.cost).max(), 1e-10, 1e-7))
    for primal, dual in ((NOISE, noise), (1e-7, 1e-7)):
        highs = load_highs(problem)
        highs.setOptionValue("simplex_scale_strategy", 0)
        highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)
        highs.setOptionValue("primal_feasibility_tolerance", primal)
        highs.setOptionValue("dual_feasibility_tolerance", dual)
        if problem.vertex:
            problem.vertex.warm_start(highs)
        highs.run()
        if highs.getModelStatus() == OPTIMAL:
            return highs
    return None


def _iteration_budget(problem: Problem, limits: int) -> float:
    """How many simplex iterations may be spent on resolving degeneracy."""
    if limits <= _FEW_LIMITS and problem.size <= _SMALL_SIZE:
        return _AMPLE_WORK / max(problem.size, 2000)
    # An integer search, or another solver, has taken long, though it counts no iterations.
    least = _LEAST_WORK / problem.size
    return (
        max(_ITERATION_SHARE * problem.vertex.iterations, least) if problem.vertex else 20 * least
    )


def _is_dual_degenerate(problem: Problem, highs: Any) -> bool:
    """Whether a nonbasic column or row could enter the basis at zero reduced cost.

    If none could, no range can be widened.
    """
    solution, basic = highs.getSolution(), highs.getBasicVariables()[1]
    free = np.append(problem.lower < problem.upper, problem.row_lower < problem.row_upper)
    free[np.where(basic < 0, len(problem.cost) - 1 - basic, basic)] = False
    return bool(np.any(free & (np.abs(solution.col_dual + solution.row_dual) <= 1e-7)))
