"""Passes a problem to HiGHS as whole arrays, checks each call, and keeps an optimal basis."""

from collections.abc import Callable
from typing import Any, NamedTuple

import highspy
import numpy as np

from xlfuzzy.lp.solvers.interrupts import interrupts_kept
from xlfuzzy.lp.solvers.problem import Problem, SolverError
from xlfuzzy.model.arrays import Floats

OPTIMAL, INFEASIBLE = highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible
UNBOUNDED = highspy.HighsModelStatus.kUnbounded
_ERROR = highspy.HighsStatus.kError
_ANSWERS = (OPTIMAL, INFEASIBLE, UNBOUNDED, highspy.HighsModelStatus.kUnboundedOrInfeasible)
_CHANGES = (
    *("setOptionValue", "passModel", "clearSolver"),
    *("addVars", "addCol", "addCols", "addRow", "addRows"),
    *("changeColBounds", "changeColsBounds", "changeColsCost", "changeColsIntegrality"),
    "changeRowsBounds",
)


class HighsVertex(NamedTuple):
    """A `Vertex` whose basis and solution stay in HiGHS's own form, as most are never read."""

    basis: Any
    solution: Any
    iterations: int

    def duals(self) -> tuple[Floats, Floats]:
        return floats(self.solution.col_dual), floats(self.solution.row_dual)

    def warm_start(self, highs: Any) -> None:
        basis = self.basis
        if highs.setBasis(basis) == _ERROR:
            # The model has grown since. HiGHS puts each new column at a bound that it has.
            columns, rows, status = basis.col_status, basis.row_status, highspy.HighsBasisStatus
            basis = highspy.HighsBasis()
            basis.col_status = columns + [status.kNonbasic] * (highs.getNumCol() - len(columns))
            basis.row_status = rows + [status.kBasic] * (highs.getNumRow() - len(rows))
            basis.alien = False
            highs.setBasis(basis)


def _checked(name: str) -> Callable[..., None]:
    """The HiGHS method of this name, raising SolverError where it would return an error."""

    def method(highs: Any, *arguments: Any) -> None:
        if getattr(highspy.Highs, name)(highs, *arguments) == _ERROR:
            if name == "setOptionValue":
                raise SolverError("HiGHS refused the option {} = {}".format(*arguments))
            raise SolverError(f"HiGHS refused the model, in {name}")

    return method


class _CheckedHighs(highspy.Highs):  # type: ignore[misc]
    """HiGHS, which otherwise carries on with the old model or option when it refuses a change.

    A basis or a plan to start from may still be refused, as no answer depends on it.
    """

    def run(self) -> None:
        """Solve. After an error, no status or plan of an earlier run is left to be read."""
        with interrupts_kept():
            status = highspy.Highs.run(self)
        if status == _ERROR and self.getModelStatus() in _ANSWERS:
            self.clearSolver()


for _name in _CHANGES:
    setattr(_CheckedHighs, _name, _checked(_name))


def load_highs(problem: Problem) -> Any:
    """A new, silent HiGHS model of the problem. It minimises the negated cost."""
    highs, matrix = _CheckedHighs(), problem.matrix
    highs.setOptionValue("output_flag", False)
    highs.passModel(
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
    return highs


def floats(numbers: list[float]) -> Floats:
    return np.fromiter(numbers, np.float64, len(numbers))
