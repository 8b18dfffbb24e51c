"""Solves a problem with big-M rows without passing any huge M to the solver.

A solver counts an indicator variable at 0.0000001 as 0, though an M of 1e9 then lets 100 through,
and beside such an M it takes real amounts for rounding error. So these steps are taken, until one
proves a plan optimal:

1. Each M is tightened to what the other rows allow its row to reach, or could ever ask of it.
2. Any M that is still huge is capped, which gives a feasible plan. What a plan that is at least as
   good could reach then says how much of M is needed.
3. The indicators whose M is needed, and is still huge, are branched on here and not in the solver.

The plan is confirmed against the original rows, with its integers fixed.
"""

from dataclasses import replace

import numpy as np

from xlfuzzy.lp.presolve import scaling
from xlfuzzy.lp.presolve.big_m_rows import BigMRows, find_big_m_rows
from xlfuzzy.lp.presolve.implied_bounds import typical_sizes, without_dominated_values
from xlfuzzy.lp.solvers.problem import Problem, Solver, SolverError
from xlfuzzy.lp.solvers.status import GRACE_SECONDS, Deadline, Outcome, is_worse, solve_verified
from xlfuzzy.model.arrays import Bools, Floats, Sparse

# In multiples of a row's usual size: the M that is tried first, and the most that is trusted.
_INITIAL_M, _LARGEST_SAFE_M = 1e4, 1e5
_MOST_BRANCHES = 400


def solve_big_m(
    solver: Solver, problem: Problem, deadline: Deadline, share: float
) -> Outcome | None:
    """Solve a problem that has big-M rows. Returns None if it has none."""
    if not problem.integer.any():
        return None
    plain = problem.without_fixed_terms()
    sizes = typical_sizes(plain)
    big_m = find_big_m_rows(plain, sizes)
    return _Search(solver, big_m, sizes, deadline, share).run() if big_m else None


def solve_with_integers_fixed(
    solver: Solver, problem: Problem, values: Floats, deadline: Deadline
) -> Outcome:
    """Solve the linear program that is left with the integers fixed at `values`.

    Each M moves into its row's limit, so none is left in the matrix.
    """
    fixed = problem.with_integers_at(values).without_fixed_terms()
    scaled, unit, *_ = scaling.rescaled(fixed, typical_sizes(fixed))
    grace = Deadline(max(deadline.seconds_left, GRACE_SECONDS))
    return _unscaled(solve_verified(solver.fresh(), scaled, grace, 1.0), unit)


def _unscaled(outcome: Outcome, unit: Floats) -> Outcome:
    return outcome if outcome.values is None else replace(outcome, values=outcome.values * unit)


class _Search:
    """The three steps above, for one problem. It keeps the incumbent: the best confirmed plan."""

    def __init__(
        self, solver: Solver, big_m: BigMRows, sizes: Floats, deadline: Deadline, share: float
    ) -> None:
        self._solver, self._deadline, self._share = solver, deadline, share
        self._big_m, self._problem, self._sizes = big_m, big_m.problem, sizes
        self._incumbent: Floats | None = None

    def run(self) -> Outcome:
        """Solve with each M capped, and branch only if that does not prove the plan optimal."""
        big_m, problem = self._big_m, self._problem
        needed = big_m.sufficient_m(without_dominated_values(problem))
        caps, none = np.minimum(needed, _INITIAL_M * big_m.size), np.zeros(len(needed), bool)
        try:
            first = self._solve(big_m.capped(caps, none, problem.lower, problem.upper))
        except SolverError:
            return self._branch(needed, ~none)
        if first.status in ("unbounded", "timeout"):
            return first
        is_confirmed = first.values is None or (
            self._update_incumbent(first.values) and not first.unproved_rows
        )
        if not is_confirmed:
            return self._branch(needed, ~none)
        if first.status == "feasible" or (first.values is not None and not problem.cost.any()):
            return replace(first, values=self._incumbent)
        if self._incumbent is not None and np.any(needed > caps):
            needed = self._sufficient_m_to_match(self._incumbent, needed, caps)
        if np.all(needed <= caps):
            return replace(first, values=self._incumbent)
        return self._branch(needed, needed > _LARGEST_SAFE_M * big_m.size)

    def _solve(self, problem: Problem) -> Outcome:
        """Solve a variant of the problem with a new solver, warm-started from the incumbent."""
        start = self._problem.start if self._incumbent is None else self._incumbent
        scaled, unit, *_ = scaling.rescaled(replace(problem, start=start), self._sizes)
        return _unscaled(
            solve_verified(self._solver.fresh(), scaled, self._deadline, self._share), unit
        )

    def _update_incumbent(self, values: Floats) -> bool:
        """Confirm a plan with its integers fixed, and make it the incumbent if it is the best.

        Returns whether the confirmed plan is as good as `values` seemed.
        """
        found = solve_with_integers_fixed(
            self._solver, self._problem, values, self._deadline
        ).values
        if found is None:
            return False
        if self._incumbent is None or self._problem.cost @ (found - self._incumbent) > 0:
            self._incumbent = found
        return not is_worse(self._problem, found, values)

    def _sufficient_m_to_match(self, plan: Floats, needed: Floats, caps: Floats) -> Floats:
        """Each row's M that is enough for every plan at least as good as `plan`."""
        big_m, cost, old = self._big_m, self._problem.cost, self._problem
        wide = needed > caps
        relaxed = big_m.capped(np.where(wide, np.inf, needed), wide, old.lower, old.upper)
        floor = cost @ plan - 1e-6 * np.abs(cost) @ np.abs(plan)
        relaxed = replace(
            relaxed,
            integer=np.zeros_like(relaxed.integer),
            matrix=Sparse.stack([relaxed.matrix, Sparse.from_dense(cost[None])]),
            row_lower=np.append(relaxed.row_lower, floor),
            row_upper=np.append(relaxed.row_upper, np.inf),
        )
        needed = np.minimum(needed, big_m.sufficient_m(relaxed))

        most, solver = np.full(len(needed), np.inf), self._solver.fresh()
        scaled, unit, *_ = scaling.rescaled(relaxed, self._sizes)
        for row in np.flatnonzero(needed > caps):
            gains = big_m.rest.take_rows(np.arange(len(needed)) == row).to_dense()[0]
            row_problem = replace(scaled, cost=gains * unit / scaling.cost_unit(gains * unit))
            reported = (
                solver.solve(row_problem, self._deadline.seconds_left)
                if self._deadline.seconds_left
                else None
            )
            if reported and reported.status == "optimal" and reported.values is not None:
                most[row] = gains @ (reported.values * unit)
        return np.minimum(needed, big_m.m_for_activity(most))

    def _branch(self, caps: Floats, relaxed_rows: Bools) -> Outcome:
        """Branch and bound, depth first, on the indicators of the `relaxed_rows`.

        The solver sees those rows without their indicators. That only loosens them, so each solve
        gives a bound.
        """
        big_m, problem = self._big_m, self._problem
        nodes, proved = [(problem.lower, problem.upper)], True
        unproved_rows = tuple(big_m.rows[relaxed_rows].tolist()) or tuple(big_m.rows.tolist())
        for _ in range(_MOST_BRANCHES):
            if not nodes:
                break
            lower, upper = nodes.pop()
            outcome = self._solve(big_m.capped(caps, relaxed_rows, lower, upper))
            open_entries = (
                relaxed_rows[big_m.indicators.rows] & (lower < upper)[big_m.indicators.columns]
            )
            if outcome.status == "timeout":
                return self._final_outcome(proved=False, unproved_rows=())
            if outcome.status == "unbounded":
                if not open_entries.any():
                    return outcome
                nodes += self._children(lower, upper, int(np.argmax(open_entries)))
            if outcome.values is None:
                continue
            if outcome.status == "feasible" and not outcome.unproved_rows:
                proved, unproved_rows = False, ()
            if self._incumbent is not None and not self._is_beaten_by(
                outcome.values, self._incumbent
            ):
                continue
            violations = np.where(
                open_entries, big_m.violations(outcome.values)[big_m.indicators.rows], 0
            )
            if violations.max() > 1e-9:
                nodes += self._children(lower, upper, int(violations.argmax()))
            elif not self._update_incumbent(outcome.values) or outcome.unproved_rows:
                proved = False
        return self._final_outcome(proved and not nodes, unproved_rows)

    def _is_beaten_by(self, values: Floats, best: Floats) -> bool:
        cost = self._problem.cost
        return bool(cost @ (values - best) > 1e-9 * np.abs(cost) @ np.abs(best))

    def _children(self, lower: Floats, upper: Floats, entry: int) -> list[tuple[Floats, Floats]]:
        """The bounds of two child nodes: an indicator at its tightest value, and at any other."""
        big = self._big_m.indicators
        column, left_upper, right_lower = big.columns[entry], upper.copy(), lower.copy()
        left_upper[column] = upper[column] - 1 if big.values[entry] > 0 else lower[column]
        right_lower[column] = left_upper[column] + 1
        return [(lower, left_upper), (right_lower, upper)]

    def _final_outcome(self, proved: bool, unproved_rows: tuple[int, ...]) -> Outcome:
        """The outcome of the branching, from the incumbent and whether it is proved optimal."""
        if proved:
            return Outcome("infeasible" if self._incumbent is None else "optimal", self._incumbent)
        if self._incumbent is None:
            return Outcome(
                "infeasible" if unproved_rows else "timeout", unproved_rows=unproved_rows
            )
        return Outcome("feasible", self._incumbent, unproved_rows=unproved_rows)
