"""Settles a plan in whole numbers that misses a limit by less than a solver can see.

1. The plan is checked at the precision that its rows were typed in. Nearly every plan passes.
2. If not, its amounts are found again in far smaller units, with the whole numbers kept.
3. If that fails or costs anything, the whole problem is solved in those units, with carries.

Where coefficients have more digits than a solver sees, step 3 also checks a verdict of infeasible,
and a plan that leaves a few cents of room. HiGHS takes these steps for every solver, as they
depend on its tolerances.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlfuzzy.lp.presolve import scaling
from xlfuzzy.lp.presolve.carries import with_carries
from xlfuzzy.lp.solvers.problem import Problem, Solver, SolverError
from xlfuzzy.lp.solvers.status import GRACE_SECONDS, Deadline, Outcome, solve_verified
from xlfuzzy.lp.typed_precision import allowed_miss, last_place
from xlfuzzy.model.arrays import Bools, Floats, Sparse

# What the allowed miss is scaled up to. Nearer its tolerance of 1e-7, HiGHS's presolve loses plans.
_VISIBLE = 2e-4


@dataclass(frozen=True, eq=False)
class NearMisses:
    """Checks and corrects the outcomes of one scaled problem.

    Attributes
    ----------
    whole
        The columns that are whole numbers, fixed ones too.
    is_typed
        The rows that are checked. The others are estimates, whose last digits mean nothing.
    required
        The rows' lower limits, without the values that earlier solves hold them to.
    factor, unit
        What the rows were multiplied by, and the columns divided by, to scale the problem.
    """

    problem: Problem
    whole: Bools
    is_typed: Bools
    required: Floats
    factor: Floats
    unit: Floats
    solver: Solver
    deadline: Deadline
    share: float

    def solve(self, usual: Callable[[], Outcome]) -> Outcome:
        """The outcome of the `usual` solve, corrected where the last digits decide it."""
        try:
            outcome = usual()
        except SolverError:
            if self._long_rows.any() and (exact := self._solve_exactly()):
                return exact
            raise
        if outcome.status == "infeasible" and self._long_rows.any():
            return self._solve_exactly() or outcome
        if outcome.values is None:
            return outcome
        if not self._holds(outcome.values):
            return self._corrected(outcome, outcome.values)
        if outcome.status == "optimal" and self._has_hidden_room(outcome.values):
            exact = self._solve_exactly(outcome.values)
            if exact and exact.values is not None and self._gains(exact.values, outcome.values):
                return exact
        return outcome

    def _corrected(self, outcome: Outcome, found: Floats) -> Outcome:
        """The outcome in place of one whose plan misses a limit."""
        repaired = self._repaired(found)
        if repaired is not None and not self._gains(found, repaired, share=1e-10):
            return replace(outcome, values=repaired, vertex=None)
        exact = self._solve_exactly(found)
        if exact and (exact.values is not None or repaired is None):
            return exact
        if repaired is None:
            raise SolverError(
                "its plans miss a limit in the last digits, and whether any plan meets it exactly "
                "could not be settled"
            )
        return Outcome("feasible", repaired)

    @cached_property
    def _typed(self) -> tuple[Sparse, Floats, Floats]:
        """The matrix, and the rows' lower and upper limits, in the caller's units."""
        matrix, factor = self.problem.matrix, self.factor
        values = matrix.values / factor[matrix.rows] / self.unit[matrix.columns]
        limits = self.required / factor, self.problem.row_upper / factor
        return replace(matrix, values=values), *limits

    @cached_property
    def _long_rows(self) -> Bools:
        """The rows in which a whole number's coefficient has more digits than a solver sees."""
        matrix, lower, upper = self._typed
        is_limited = (np.isfinite(lower) | np.isfinite(upper)) & self.is_typed
        matrix = matrix.take_entries(is_limited[matrix.rows] & self.problem.integer[matrix.columns])
        sizes = np.abs(matrix.values)
        six_digits = sizes / 10 ** np.floor(np.log10(sizes)) * 1e5
        is_long = np.abs(six_digits - np.round(six_digits)) > 1e-9
        if is_long.any():
            is_long &= sizes > 1e6 * last_place(*self._typed, self.whole)[matrix.rows]
        return np.bincount(matrix.rows, is_long, len(lower)) > 0

    def _gains(self, values: Floats, over: Floats, share: float = 1e-14) -> bool:
        """Whether one plan gains more than another, by over this share of the objective's terms."""
        cost = self.problem.cost
        return bool(cost @ (values - over) > share * (np.abs(cost) @ np.abs(values)))

    def _misses(self, values: Floats) -> Floats:
        """How far each row is past its limits. It is negative where there is room."""
        activity = self.problem.matrix.dot(values)
        misses = np.maximum(self.required - activity, activity - self.problem.row_upper)
        return np.where(self.is_typed, misses, -np.inf)

    def _has_hidden_room(self, values: Floats) -> bool:
        """Whether a row has room that the solver cannot see, and a better plan might use."""
        room = -self._misses(values)
        is_slight = (room > 1e-10 * self.factor) & (room < 1e-7 * self.problem.matrix.size(values))
        return bool(
            is_slight.any() and np.any(is_slight & self._long_rows & (room > self._allowed(values)))
        )

    def _allowed(self, values: Floats) -> Floats:
        """Each row's allowed miss at this plan, in the problem's units."""
        return self.factor * allowed_miss(*self._typed, self.whole, values * self.unit)

    def _holds(self, values: Floats) -> bool:
        miss = self._misses(values)
        return bool(np.all(miss <= 1e-10 * self.factor) or np.all(miss <= self._allowed(values)))

    def _magnified(self, near: Floats, room: Floats) -> tuple[Problem, Floats]:
        """The problem in units in which each allowed miss is visible, and each column's factor.

        Each row's limits are widened by `room` times its allowed miss.
        """
        problem, matrix, allowed = self.problem, self.problem.matrix, self._allowed(near)
        is_limited = (np.isfinite(self.required) | np.isfinite(problem.row_upper)) & self.is_typed
        rows = np.exp2(np.ceil(np.log2(np.maximum(is_limited * _VISIBLE / allowed, 1.0))))
        has_amounts = self._rows_with(~self.whole)
        rows[has_amounts] = common = rows[has_amounts].max(initial=1.0)
        columns = np.where(self.whole, 1.0, common)
        cost = problem.cost / columns
        magnified = Problem(
            cost / min(1.0, scaling.cost_unit(cost)),
            problem.lower * columns,
            problem.upper * columns,
            problem.integer,
            replace(matrix, values=matrix.values * rows[matrix.rows] / columns[matrix.columns]),
            (problem.row_lower - room * allowed) * rows,
            (problem.row_upper + room * allowed) * rows,
        )
        return magnified, columns

    def _rows_with(self, columns: Bools) -> Bools:
        """Which rows have a term in any of these columns."""
        matrix = self.problem.matrix
        return np.bincount(matrix.rows, columns[matrix.columns], matrix.shape[0]) > 0

    def _repaired(self, values: Floats) -> Floats | None:
        """The best plan with the same whole numbers that holds, if there is one."""
        if self.whole.all():
            return None
        magnified, columns = self._magnified(
            values, np.where(self._rows_with(~self.whole), 0.0, 1.0)
        )
        fixed = magnified.with_integers_at(values * columns).without_fixed_terms()
        seconds = max(self.deadline.seconds_left, GRACE_SECONDS)
        found = self.solver.fresh().solve(fixed, seconds).values
        if found is None:
            return None
        repaired = fixed.cleaned(found) / columns
        return repaired if self._holds(repaired) else None

    def _solve_exactly(self, near: Floats | None = None) -> Outcome | None:
        """The outcome of the problem with carries. None if the solver fails on it."""
        near = np.zeros(len(self.whole)) if near is None else near
        # The room is for the rounding error in the data, which no whole number can take up.
        magnified, columns = self._magnified(near, np.where(self._rows_with(self.whole), 0.25, 0.0))
        try:
            outcome = solve_verified(
                self.solver.fresh(), with_carries(magnified), self.deadline, self.share
            )
        except SolverError:
            return None
        if outcome.values is None:
            return None if outcome.status == "unbounded" else outcome
        values = outcome.values[: len(columns)] / columns
        for plan in (self._repaired(values), values):
            if plan is not None and self._holds(plan):
                return Outcome(outcome.status, plan)
        return None
