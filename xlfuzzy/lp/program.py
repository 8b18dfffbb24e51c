"""One linear program that is built once, then adjusted and solved many times."""

import copy
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from xlfuzzy.lp.big_m import solve_big_m
from xlfuzzy.lp.bounds import Bounds
from xlfuzzy.lp.near_misses import NearMisses
from xlfuzzy.lp.optimum_cache import OptimumCache
from xlfuzzy.lp.presolve import scaling
from xlfuzzy.lp.sensitivity import ShadowPrices, analyse
from xlfuzzy.lp.solvers.problem import Problem, Solver, SolverError, Vertex, padded
from xlfuzzy.lp.solvers.status import Deadline, Outcome, solve_verified
from xlfuzzy.lp.typed_precision import largest_cost_unit
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse

# How far held values are relaxed, in turn, when rounding has put them just out of reach.
# In multiples of the solver's precision.
_HOLD_RELAXATIONS = (0.0, 0.01, 1.0, 10.0, 100.0)
# On a sum of more columns, the presolve of HiGHS can take fifty times as long as the solve.
_LONG_SUM = 2500


class Program:
    """A linear or mixed-integer program in the caller's own units, scaled only for the solver.

    Rows and columns are known by their indices.
    """

    def __init__(self, solver: Solver, deadline: Deadline) -> None:
        self.columns, self.rows = Bounds(), Bounds()
        self.deadline = deadline
        self.precision = solver.precision
        self.proved = True
        """False once any solve has ended without proving its status."""
        self.unproved_rows: set[int] = set()
        """The big-M rows that have prevented such a proof."""
        self.estimated_rows: list[int] = []
        """The rows that need not hold to the last digit, as their numbers were never typed."""
        self.start: Floats | None = None
        """Values of the first columns, from which the first solve may start."""
        self._latest: tuple[Problem, Floats, float] | None = None
        self._vertex: Vertex | None = None
        self._solver, self._optima = solver, OptimumCache()
        self._integer = np.zeros(0, dtype=bool)
        self._has_long_sum = False
        self._pending: list[Sparse] = []
        self._matrix = Sparse.zeros((0, 0))
        self._unit: Floats = np.zeros(0)
        self._row_factor: Floats = np.zeros(0)

    def fresh(self, seconds: float) -> "Program":
        """An empty program for the same kind of solver, whose deadline is no later than ours."""
        return Program(self._solver.fresh(), Deadline(min(seconds, self.deadline.seconds_left)))

    def copy(
        self, *, relaxed: bool = False, gap: float = 0.0, seconds: float | None = None
    ) -> "Program":
        """The same rows and columns, for a new solver.

        If `relaxed`, no column is an integer. The solver may stop at `gap`, or at its own if that
        is wider. With `seconds`, the copy has a deadline of its own.
        """
        self._append_pending()
        twin = Program(
            self._solver.fresh(gap), self.deadline if seconds is None else Deadline(seconds)
        )
        twin.columns, twin.rows = copy.deepcopy(self.columns), copy.deepcopy(self.rows)
        twin._integer, twin._matrix = self._integer & (not relaxed), self._matrix
        twin._unit, twin._row_factor = self._unit, self._row_factor
        twin.estimated_rows, twin.start = self.estimated_rows.copy(), self.start
        return twin

    @property
    def integer(self) -> Bools:
        """Which columns are integers that are not fixed."""
        return self._integer & (self.columns.lower < self.columns.upper)

    @property
    def is_mixed(self) -> bool:
        """Whether any integer column is not fixed."""
        return bool(self.integer.any())

    def fix(self, columns: Ints, values: Floats) -> None:
        """Fix some columns at their values among those of all columns, as far as bounds allow."""
        bounds = self.columns
        at = np.clip(values[columns], bounds.lower[columns], bounds.upper[columns])
        bounds.lower[columns] = bounds.upper[columns] = at

    def direction(self, ray: Floats) -> Floats:
        """An outcome's ray in the caller's units."""
        return ray * self._unit

    def add_columns(
        self, count: int, lower: ArrayLike, upper: ArrayLike, integer: ArrayLike = False
    ) -> Ints:
        """Add columns, and return their indices. Only rows added after them can use them."""
        self._integer = np.append(self._integer, np.broadcast_to(integer, count))
        return self.columns.add(count, lower, upper)

    def add_rows(
        self,
        lower: ArrayLike,
        upper: ArrayLike,
        *terms: tuple[Ints, ArrayLike],
        matrix: Sparse | None = None,
    ) -> Ints:
        """Add rows lower ≤ matrix·x + Σ terms ≤ upper, and return their indices.

        A term is a column and a coefficient for each row; one of either stands for all.
        """
        count = matrix.shape[0] if matrix else max(len(columns) for columns, _ in terms)
        added = self.rows.add(count, lower, upper)
        shape = (len(self.rows), len(self.columns))
        if matrix:
            self._pending.append(Sparse(shape, added[matrix.rows], matrix.columns, matrix.values))
        for columns, coefficients in terms:
            spread = np.broadcast_to(columns, count), np.broadcast_to(coefficients, count)
            self._pending.append(Sparse.from_entries(shape, added, *spread))
        return added

    def add_sum(self, columns: Ints, coefficients: Floats, upper: float) -> None:
        """Add the one row  Σ coefficients·columns ≤ upper."""
        shape = 1, len(self.columns)
        self._has_long_sum |= len(columns) > _LONG_SUM
        self.add_rows(
            -np.inf, upper, matrix=Sparse.from_entries(shape, 0 * columns, columns, coefficients)
        )

    @contextmanager
    def temporary_changes(self) -> Iterator[None]:
        """A block whose changes to the program are undone on leaving.

        All bounds are put back. Columns added within are fixed at 0, and rows added within are
        freed.
        """
        saved = [
            (bounds, bounds.lower.copy(), bounds.upper.copy(), bounds.held.copy(), off)
            for bounds, off in ((self.columns, 0.0), (self.rows, np.inf))
        ]
        try:
            yield
        finally:
            for bounds, lower, upper, held, off in saved:
                added = len(bounds) - len(lower)
                bounds.lower, bounds.upper, bounds.held = lower, upper, held
                if added:
                    bounds.add(added, -off, off)

    def maximise(self, columns: Ints, gains: ArrayLike, share: float = 1.0) -> Outcome:
        """Maximise Σ gains·columns. An integer search may take `share` of the time left."""
        self._append_pending()
        cost = np.zeros(len(self.columns))
        cost[columns] = gains
        cost_unit = scaling.cost_unit(cost * self._unit)
        cost_unit = min(cost_unit, largest_cost_unit(cost[self._integer]))
        cost *= self._unit / cost_unit
        integer = self.integer
        holding = np.isfinite(self.columns.held).any() or np.isfinite(self.rows.held).any()
        relaxations = [self.precision * step for step in _HOLD_RELAXATIONS] if holding else [0.0]
        for relaxation in relaxations:
            lower, upper = self.columns.scaled(1 / self._unit, relaxation)
            row_limits = self.rows.scaled(self._row_factor, relaxation)
            starts = self._warm_start(), None if integer.any() else self._vertex
            problem = Problem(
                cost, lower, upper, integer, self._matrix, *row_limits, *starts, self._has_long_sum
            )
            try:
                outcome = self._optima.lookup(problem) or self._solve(problem, share)
            except SolverError:
                if relaxation == relaxations[-1]:
                    raise
                continue
            if outcome.status != "infeasible":
                break
        if outcome.status in ("feasible", "timeout") or outcome.unproved_rows:
            self.proved = False
        self.unproved_rows.update(outcome.unproved_rows)
        if outcome.values is None:
            return outcome
        self._latest = problem, outcome.values, cost_unit
        self._vertex = outcome.vertex
        return replace(outcome, values=outcome.values * self._unit)

    def sensitivity(self, rows: Ints, groups: Ints, count: int) -> ShadowPrices | None:
        """Shadow prices at the latest optimum, for groups of rows whose limits move together.

        `groups` gives the group of each of `rows`, out of `count`. Integers keep their values.
        Returns None if the prices cannot be found.
        """
        if self._latest is None:
            return None
        problem, values, cost_unit = self._latest
        shape = count, len(problem.row_lower)
        moves = Sparse.from_entries(shape, groups, rows, self._row_factor[rows])
        try:
            found = analyse(replace(problem, vertex=self._vertex), values, moves, self.deadline)
        except SolverError:
            return None
        return found and found._replace(slope=found.slope * cost_unit)

    def _solve(self, problem: Problem, share: float) -> Outcome:
        """Solve on an earlier optimal face if there is one, and otherwise the whole problem."""
        optima = self._optima
        if not problem.integer.any() and (face := optima.restrict_to_face(problem)) is not problem:
            # Should rounding have left no plan on the face, the whole problem is solved.
            with suppress(SolverError):
                if (outcome := self._solve_exactly(face, share)).status == "optimal":
                    optima.add(problem, outcome, on_face=True)
                    return outcome
        outcome = self._solve_exactly(problem, share)
        optima.add(problem, outcome, on_face=False)
        return outcome

    def _solve_exactly(self, problem: Problem, share: float) -> Outcome:
        """Solve, so that whole numbers get past no limit by a big M or in the last digits."""
        solver, deadline = self._solver, self.deadline

        def usual() -> Outcome:
            with_big_m = solve_big_m(solver, problem, deadline, share)
            return with_big_m or solve_verified(solver, problem, deadline, share)

        if not self._integer.any():
            return usual()
        scales = self.rows.lower * self._row_factor, self._row_factor, self._unit
        is_typed = np.ones(len(self.rows), dtype=bool)
        is_typed[self.estimated_rows] = False
        check = NearMisses(
            problem, self._integer, is_typed, *scales, solver.highs(), deadline, share
        )
        return check.solve(usual)

    def _warm_start(self) -> Floats | None:
        """The latest plan, or else `start`, as a warm start."""
        if self._latest:
            return padded(self._latest[1], len(self.columns))
        return None if self.start is None else padded(self.start, len(self.columns)) / self._unit

    def _append_pending(self) -> None:
        """Scale what was added since the last solve, and append it to the matrix."""
        old, shape = self._matrix, (len(self.rows), len(self.columns))
        if old.shape == shape:
            return
        height, width = old.shape
        new = Sparse.from_entries(
            (shape[0] - height, shape[1]),
            np.concatenate([part.rows for part in self._pending]) - height,
            np.concatenate([part.columns for part in self._pending]),
            np.concatenate([part.values for part in self._pending]),
        )
        adjustable = (np.arange(shape[1]) >= width) & ~self._integer
        unit = np.append(self._unit, np.ones(shape[1] - width))
        factor, unit = scaling.balance(new, unit, adjustable)
        if adjustable.all():
            limits = [self.rows.lower * factor, self.rows.upper * factor]
            limits += [self.columns.lower / unit, self.columns.upper / unit]
            common = scaling.magnitude(np.concatenate(limits))
            factor, unit = factor / common, unit * common
        self._matrix = Sparse(
            shape,
            np.append(old.rows, new.rows + height),
            np.append(old.columns, new.columns),
            np.append(old.values, new.values * factor[new.rows] * unit[new.columns]),
        )
        self._unit, self._row_factor = unit, np.append(self._row_factor, factor)
        self._pending = []
