"""The plans that a model allows, as a program that every later step shares."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from xlfuzzy.lp.program import Program
from xlfuzzy.model.arrays import Floats, Ints, Sparse
from xlfuzzy.model.model import Model


class NoPlanError(Exception):
    """A solve ended without a plan. `runaway` numbers the variables that have no limit."""

    def __init__(
        self, status: Literal["infeasible", "unbounded", "timeout"], runaway: Ints | None = None
    ) -> None:
        super().__init__(status)
        self.status = status
        self.runaway = [] if runaway is None else runaway.tolist()
        self.objective: int | None = None


class Space:
    """The variables, the hard limits, and a satisfaction μ in [0, 1] for each soft row.

        a·x + t·μ ≤ b + t    for <= and =
        a·x − t·μ ≥ b − t    for >= and =

    Objectives are kept as gains to maximise: a minimised one has its sign turned. Each also
    has a row of its own, on which goals and earlier optima put floors.
    """

    def __init__(self, model: Model, program: Program) -> None:
        self.model, self.program = model, program
        self.gains: Floats = model.sign[:, None] * model.objectives
        self.x = program.add_columns(len(model.variables), model.min, model.max, model.integer)
        self.row_satisfaction = program.add_columns(int(model.soft.sum()), 0.0, 1.0)

        low, high = model.limits()
        hard, tolerance = ~model.soft, model.tolerance
        program.add_rows(low[hard], high[hard], matrix=model.matrix.take_rows(hard))
        for side, limit in ((1.0, high), (-1.0, low)):
            rows = model.soft & np.isfinite(limit)
            edge = limit[rows] + side * tolerance[rows]
            program.add_rows(
                *((-np.inf, edge) if side > 0 else (edge, np.inf)),
                (self.row_satisfaction[rows[model.soft]], side * tolerance[rows]),
                matrix=model.matrix.take_rows(rows),
            )
        self.gain_rows = program.add_rows(-np.inf, np.inf, matrix=Sparse.from_dense(self.gains))

    def require_goals(self, which: ArrayLike) -> None:
        """Keep these objectives within the tolerance of their typed goals."""
        model, chosen = self.model, np.flatnonzero(which)
        floor = model.sign * model.goal - model.goal_tolerance
        self.program.rows.require(self.gain_rows[chosen], floor[chosen])

    def level_under(self, columns: Ints, cap: float, slope: ArrayLike = 1.0) -> Ints:
        """Add a column λ in [0, cap] with slope·λ ≤ each of `columns`."""
        level = self.program.add_columns(1, 0.0, cap)
        self.program.add_rows(-np.inf, 0.0, (level, slope), (columns, -1.0))
        return level

    def maximise(self, columns: Ints, gains: ArrayLike, share: float = 1.0) -> Floats:
        """Return the best plan, or raise NoPlanError."""
        outcome = self.program.maximise(columns, gains, share)
        if outcome.values is not None:
            return outcome.values[self.x]
        if outcome.ray is not None:
            raise NoPlanError("unbounded", np.flatnonzero(np.abs(outcome.ray[self.x]) > 1e-9))
        raise NoPlanError("infeasible" if outcome.status == "infeasible" else "timeout")

    def optimum(self, objective: int, share: float = 1.0, direction: float = 1.0) -> Floats:
        """The plan that is best for one objective, or worst with a `direction` of −1."""
        try:
            return self.maximise(self.x, direction * self.gains[objective], share)
        except NoPlanError as stop:
            stop.objective = objective
            raise

    def hold(self, objectives: ArrayLike, plan: Floats) -> None:
        """Let no later plan do worse than this one on these objectives."""
        chosen = np.asarray(objectives, dtype=np.int64)
        self.program.rows.hold(self.gain_rows[chosen], self.gains[chosen] @ plan)
