"""Solves a problem with big-M rows without showing the solver any huge M.

A solver counts a switch at 0.0000001 as off, though an M of 1e9 then lets 100 through, and beside
such an M it takes real amounts for rounding. So, stopping at the first step that proves a plan:

1. Each M is cut to what the other rows allow its row to reach, or could ever ask of it.
2. Any that is still huge is cut further, which gives a plan. What a plan that is as good could
   reach then says how much of M is needed.
3. The switches whose M is needed, and is still huge, are branched on here and not in the solver.

The plan is confirmed against the rows as they were typed, with its whole numbers fixed.
"""

from dataclasses import replace

import numpy as np

from xlfuzzy.lp.presolve import scaling
from xlfuzzy.lp.presolve.big_m_rows import Switches, find_switches
from xlfuzzy.lp.presolve.implied_bounds import typical_sizes, without_excess
from xlfuzzy.lp.solvers.problem import Problem, Solver, SolverError
from xlfuzzy.lp.solvers.status import GRACE_SECONDS, Clock, Outcome, decide, is_worse
from xlfuzzy.model.arrays import Bools, Floats, Sparse

# In multiples of a row's usual size: the M that is tried first, and the most that is trusted.
_FIRST_CAP, _TRUSTED = 1e4, 1e5
_MOST_BRANCHES = 400


def solve_switched(solver: Solver, problem: Problem, clock: Clock, share: float) -> Outcome | None:
    """None if the problem has no big-M row."""
    if not problem.integer.any():
        return None
    plain = problem.without_fixed_terms()
    sizes = typical_sizes(plain)
    switches = find_switches(plain, sizes)
    return _Search(solver, switches, sizes, clock, share).run() if switches else None


def solve_fixed(solver: Solver, problem: Problem, values: Floats, clock: Clock) -> Outcome:
    """The best plan with these whole numbers. It has no M in it, only limits."""
    fixed = problem.with_integers_at(values).without_fixed_terms()
    scaled, unit, *_ = scaling.rescaled(fixed, typical_sizes(fixed))
    grace = Clock(max(clock.left, GRACE_SECONDS))
    return _in_units(decide(solver.another(), scaled, grace, 1.0), unit)


def _in_units(outcome: Outcome, unit: Floats) -> Outcome:
    return outcome if outcome.values is None else replace(outcome, values=outcome.values * unit)


class _Search:
    def __init__(
        self, solver: Solver, switches: Switches, sizes: Floats, clock: Clock, share: float
    ) -> None:
        self._solver, self._clock, self._share = solver, clock, share
        self._switches, self._problem, self._sizes = switches, switches.problem, sizes
        self._best: Floats | None = None

    def run(self) -> Outcome:
        switches, problem = self._switches, self._problem
        needed = switches.needed(without_excess(problem))
        caps, none = np.minimum(needed, _FIRST_CAP * switches.size), np.zeros(len(needed), bool)
        try:
            first = self._solve(switches.capped(caps, none, problem.lower, problem.upper))
        except SolverError:
            return self._branch(needed, ~none)
        if first.status in ("unbounded", "timeout"):
            return first
        holds = first.values is None or (self._keep(first.values) and not first.doubts)
        if not holds:
            return self._branch(needed, ~none)
        if first.status == "feasible" or (first.values is not None and not problem.cost.any()):
            return replace(first, values=self._best)
        if self._best is not None and np.any(needed > caps):
            needed = self._needed_to_match(self._best, needed, caps)
        if np.all(needed <= caps):
            return replace(first, values=self._best)
        return self._branch(needed, needed > _TRUSTED * switches.size)

    def _solve(self, problem: Problem) -> Outcome:
        start = self._problem.start if self._best is None else self._best
        scaled, unit, *_ = scaling.rescaled(replace(problem, start=start), self._sizes)
        return _in_units(decide(self._solver.another(), scaled, self._clock, self._share), unit)

    def _keep(self, values: Floats) -> bool:
        """Keep the confirmed plan if it is the best so far. Returns whether it is as good."""
        found = solve_fixed(self._solver, self._problem, values, self._clock).values
        if found is None:
            return False
        if self._best is None or self._problem.cost @ (found - self._best) > 0:
            self._best = found
        return not is_worse(self._problem, found, values)

    def _needed_to_match(self, plan: Floats, needed: Floats, caps: Floats) -> Floats:
        """The M that is enough for every plan that is at least as good as this one."""
        switches, cost, old = self._switches, self._problem.cost, self._problem
        wide = needed > caps
        relaxed = switches.capped(np.where(wide, np.inf, needed), wide, old.lower, old.upper)
        floor = cost @ plan - 1e-6 * np.abs(cost) @ np.abs(plan)
        relaxed = replace(
            relaxed,
            integer=np.zeros_like(relaxed.integer),
            matrix=Sparse.stack([relaxed.matrix, Sparse.from_dense(cost[None])]),
            row_lower=np.append(relaxed.row_lower, floor),
            row_upper=np.append(relaxed.row_upper, np.inf),
        )
        needed = np.minimum(needed, switches.needed(relaxed))

        most, solver = np.full(len(needed), np.inf), self._solver.another()
        scaled, unit, *_ = scaling.rescaled(relaxed, self._sizes)
        for row in np.flatnonzero(needed > caps):
            gains = switches.rest.take_rows(np.arange(len(needed)) == row).to_dense()[0]
            aimed = replace(scaled, cost=gains * unit / scaling.cost_unit(gains * unit))
            answer = solver.solve(aimed, self._clock.left) if self._clock.left else None
            if answer and answer.verdict == "optimal" and answer.values is not None:
                most[row] = gains @ (answer.values * unit)
        return np.minimum(needed, switches.enough_for(most))

    def _branch(self, caps: Floats, hidden: Bools) -> Outcome:
        """Depth first. Hiding its switches only loosens a row, so each solve gives a bound."""
        switches, problem = self._switches, self._problem
        waiting, proved = [(problem.lower, problem.upper)], True
        doubts = tuple(switches.rows[hidden].tolist()) or tuple(switches.rows.tolist())
        for _ in range(_MOST_BRANCHES):
            if not waiting:
                break
            lower, upper = waiting.pop()
            outcome = self._solve(switches.capped(caps, hidden, lower, upper))
            open_entries = hidden[switches.big.rows] & (lower < upper)[switches.big.columns]
            if outcome.status == "timeout":
                return self._ending(proved=False, doubts=())
            if outcome.status == "unbounded":
                if not open_entries.any():
                    return outcome
                waiting += self._halves(lower, upper, int(np.argmax(open_entries)))
            if outcome.values is None:
                continue
            if outcome.status == "feasible" and not outcome.doubts:
                proved, doubts = False, ()
            if self._best is not None and not self._is_beaten_by(outcome.values, self._best):
                continue
            overruns = np.where(
                open_entries, switches.overruns(outcome.values)[switches.big.rows], 0
            )
            if overruns.max() > 1e-9:
                waiting += self._halves(lower, upper, int(overruns.argmax()))
            elif not self._keep(outcome.values) or outcome.doubts:
                proved = False
        return self._ending(proved and not waiting, doubts)

    def _is_beaten_by(self, values: Floats, best: Floats) -> bool:
        cost = self._problem.cost
        return bool(cost @ (values - best) > 1e-9 * np.abs(cost) @ np.abs(best))

    def _halves(self, lower: Floats, upper: Floats, entry: int) -> list[tuple[Floats, Floats]]:
        """A switch at its tightest, and anywhere else."""
        big = self._switches.big
        column, left, right = big.columns[entry], upper.copy(), lower.copy()
        left[column] = upper[column] - 1 if big.values[entry] > 0 else lower[column]
        right[column] = left[column] + 1
        return [(lower, left), (right, upper)]

    def _ending(self, proved: bool, doubts: tuple[int, ...]) -> Outcome:
        if proved:
            return Outcome("infeasible" if self._best is None else "optimal", self._best)
        if self._best is None:
            return Outcome("infeasible" if doubts else "timeout", doubts=doubts)
        return Outcome("feasible", self._best, doubts=doubts)
