"""Passes a problem to HiGHS as whole arrays, and keeps an optimal basis in HiGHS's own form."""

from typing import Any, NamedTuple

import highspy
import numpy as np

from xlfuzzy.lp.solvers.problem import Problem, SolverError
from xlfuzzy.model.arrays import Floats

OPTIMAL, INFEASIBLE = highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible
UNBOUNDED = highspy.HighsModelStatus.kUnbounded


class HighsVertex(NamedTuple):
    """A `Vertex` whose basis and solution stay in HiGHS's own form, as most are never read."""

    basis: Any
    solution: Any
    iterations: int

    def duals(self) -> tuple[Floats, Floats]:
        return floats(self.solution.col_dual), floats(self.solution.row_dual)

    def warm_start(self, highs: Any) -> None:
        basis = self.basis
        if highs.setBasis(basis) == highspy.HighsStatus.kError:
            # The model has grown since. HiGHS puts each new column at a bound that it has.
            columns, rows, status = basis.col_status, basis.row_status, highspy.HighsBasisStatus
            basis = highspy.HighsBasis()
            basis.col_status = columns + [status.kNonbasic] * (highs.getNumCol() - len(columns))
            basis.row_status = rows + [status.kBasic] * (highs.getNumRow() - len(rows))
            basis.alien = False
            highs.setBasis(basis)


def load_highs(problem: Problem) -> Any:
    """A new, silent HiGHS model of the problem. It minimises the negated cost."""
    highs, matrix = highspy.Highs(), problem.matrix
    highs.setOptionValue("output_flag", False)
    status = highs.passModel(
        *matrix.shape[::-1],
        len(matrix.values),
        int(highspy.MatrixFormat.kRowwise),
        int(highspy.ObjSense.kMinimize),
        0.0,
        -problem.cost,
        problem.lower,
        problem.upper,
        problem.row_lower,
        problem.row_upper,
        matrix.starts()[:-1].astype(np.int32),
        matrix.columns.astype(np.int32),
        matrix.values,
        problem.integer.astype(np.int32),
    )
    check(status)
    return highs


def floats(numbers: list[float]) -> Floats:
    return np.fromiter(numbers, np.float64, len(numbers))


def check(status: Any) -> None:
    """Raise SolverError if a call to HiGHS failed."""
    if status == highspy.HighsStatus.kError:
        raise SolverError("HiGHS refused a number in the model")
