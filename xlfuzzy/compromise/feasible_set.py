"""The plans that a model allows, as a program that every later step shares."""

import numpy as np
from numpy.typing import ArrayLike

from xlfuzzy.compromise.no_plan import NoPlanError
from xlfuzzy.lp.program import Program
from xlfuzzy.lp.sensitivity import ShadowPrices
from xlfuzzy.lp.solvers.status import Outcome
from xlfuzzy.model.arrays import Floats, Ints, Sparse
from xlfuzzy.reductions.reduced import Reduced


def add_variables(program: Program, reduced: Reduced) -> Ints:
    """Add the user's variables, the helpers and their rows to a program. Returns the columns."""
    columns, helpers = reduced.columns, reduced.helpers
    added = program.add_columns(helpers.width, columns.min, columns.max, columns.integer)
    if helpers:
        program.add_rows(helpers.low, helpers.high, matrix=helpers.matrix)
    return added


class FeasibleSet:
    """The variables, the hard limits, and for each soft constraint how far it is met, from 0 to 1.

        a·x + t·met ≤ high + t        a·x − t·met ≥ low − t

    Each goal also has a row of its own, on which typed goals and earlier optima put floors.

    Attributes
    ----------
    x
        The program's columns for the user's variables, and then for the reduction's helpers.
    rows, row_owner
        The program's rows for the constraints, and which constraint each belongs to.
    value
        The latest maximum.
    precision
        The relative error to expect in that.
    """

    def __init__(self, reduced: Reduced, program: Program) -> None:
        self.reduced, self.program, self.gains = reduced, program, reduced.goals.gains
        rows, self.x = reduced.rows, add_variables(program, reduced)
        self.row_met = program.add_columns(int(reduced.soft.sum()), 0.0, 1.0)
        self.value, self.precision = 0.0, program.precision

        low = np.where(rows.below > 0, -np.inf, rows.low)
        high = np.where(rows.above > 0, np.inf, rows.high)
        hard = np.isfinite(low) | np.isfinite(high)
        added = [program.add_rows(low[hard], high[hard], matrix=rows.matrix.take_rows(hard))]
        owners, places = [rows.owner[hard]], np.cumsum(reduced.soft) - 1
        for side, limit, tolerance in ((1, rows.high, rows.above), (-1, rows.low, rows.below)):
            soft = tolerance > 0
            edge = limit[soft] + side * tolerance[soft]
            met = self.row_met[places[rows.owner[soft]]], side * tolerance[soft]
            limits = (-np.inf, edge) if side > 0 else (edge, np.inf)
            added.append(program.add_rows(*limits, met, matrix=rows.matrix.take_rows(soft)))
            owners.append(rows.owner[soft])
        self.rows, self.row_owner = np.concatenate(added), np.concatenate(owners)
        self.gain_rows = program.add_rows(-np.inf, np.inf, matrix=Sparse.from_dense(self.gains))

    @property
    def is_proved(self) -> bool:
        """Whether every solve so far is proved best. The search for a confidence proves nothing."""
        return self.program.proved and not self.reduced.risks

    def fresh(self, reduced: Reduced) -> "FeasibleSet":
        """A new set for another reduced model, with its hard goals, under the same deadline."""
        feasible = FeasibleSet(reduced, self.program.fresh(np.inf))
        feasible.require_goals(reduced.goals.hard)
        return feasible

    def inherit_unproved(self, other: "FeasibleSet") -> None:
        """What is not proved in a set made by `fresh` is not proved here."""
        owners = other.row_owner[np.isin(other.rows, list(other.program.unproved_rows))]
        self.program.unproved_rows.update(self.rows[np.isin(self.row_owner, owners)].tolist())
        self.program.proved &= other.program.proved

    def require_goals(self, which: ArrayLike) -> None:
        """Keep these goals within the tolerance of their typed values."""
        goals, chosen = self.reduced.goals, np.flatnonzero(which)
        self.program.rows.require(self.gain_rows[chosen], (goals.target - goals.tolerance)[chosen])

    def level_under(self, columns: Ints, cap: float, slope: ArrayLike = 1.0) -> Ints:
        """Add a column λ in [0, cap] with slope·λ ≤ each of `columns`."""
        level = self.program.add_columns(1, 0.0, cap)
        self.program.add_rows(-np.inf, 0.0, (level, slope), (columns, -1.0))
        return level

    def solve(self, columns: Ints, gains: ArrayLike, share: float = 1.0) -> Floats:
        """Return every column's value at the maximum, or raise NoPlanError."""
        return self._values_of(self.program.maximise(columns, gains, share), columns, gains)

    def shadow_prices(self) -> ShadowPrices | None:
        """The price of each constraint at the latest solve."""
        return self.program.sensitivity(self.rows, self.row_owner, len(self.reduced.soft))

    def _values_of(self, outcome: Outcome, columns: Ints, gains: ArrayLike) -> Floats:
        if outcome.values is not None:
            self.value = float(np.sum(outcome.values[columns] * np.asarray(gains)))
            return outcome.values
        if outcome.ray is not None:
            ray = self.reduced.plan(outcome.ray[self.x])
            raise NoPlanError("unbounded", np.flatnonzero(np.abs(ray) > 1e-9))
        raise NoPlanError("infeasible" if outcome.status == "infeasible" else "timeout")

    def maximise(self, columns: Ints, gains: ArrayLike, share: float = 1.0) -> Floats:
        """Return the best solution, or raise NoPlanError."""
        return self.solution_in(self.solve(columns, gains, share))

    def solution_in(self, values: Floats) -> Floats:
        """The solution among the values of all columns. The plan, not the solver, sets helpers."""
        return self.reduced.solution(self.reduced.plan(values[self.x]))

    def optimum(self, goal: int, share: float = 1.0, direction: float = 1.0) -> Floats:
        """The solution that is best for one goal, or worst with a `direction` of −1."""
        try:
            return self.maximise(self.x, direction * self.gains[goal], share)
        except NoPlanError as stop:
            stop.goal = goal
            raise

    def hold(self, goals: ArrayLike, solution: Floats) -> None:
        """Let no later solution do worse than this one on these goals."""
        chosen = np.asarray(goals, dtype=np.int64)
        self.program.rows.hold(self.gain_rows[chosen], self.gains[chosen] @ solution)
