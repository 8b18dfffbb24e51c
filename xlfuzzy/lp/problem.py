"""What passes between a program and a solver."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

import numpy as np

from xlfuzzy.model.arrays import Bools, Floats, Sparse


@dataclass(frozen=True, eq=False)
class Problem:
    """Maximise cost·x with row_lower ≤ matrix·x ≤ row_upper and lower ≤ x ≤ upper."""

    cost: Floats
    lower: Floats
    upper: Floats
    integer: Bools
    matrix: Sparse
    row_lower: Floats
    row_upper: Floats

    def violation(self, x: Floats) -> float:
        """The worst breach of a row, relative to the size of its terms."""
        value = self.matrix.dot(x)
        breach = np.maximum(self.row_lower - value, value - self.row_upper)
        return float(np.max(breach / np.maximum(self.matrix.size(x), 1e-3), initial=0.0))


class Answer(NamedTuple):
    """A solver's word on a problem.

    `stopped` means a time or gap limit, with or without values. `no optimum` covers infeasible
    and unbounded alike, as solvers confuse the two. `failed` is all else.
    """

    verdict: Literal["optimal", "stopped", "no optimum", "failed"]
    values: Floats | None = None
    duals: Floats | None = None


class Solver(Protocol):
    """Solves successive states of one problem, which may gain rows and columns in between."""

    precision: float
    """The relative error to expect in its values."""

    def solve(self, problem: Problem, seconds: float, *, careful: bool = False) -> Answer:
        """With `careful`, start afresh and use the tightest tolerances."""
        ...

    def another(self) -> "Solver":
        """A solver of the same kind, for a different problem."""
        ...


class SolverError(RuntimeError):
    """The solver broke down, or gave an answer that does not hold."""
