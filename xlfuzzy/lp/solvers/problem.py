"""What passes between a program and a solver."""

from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, Protocol

import numpy as np

from xlfuzzy.model.arrays import Bools, Floats, Sparse


class Vertex(Protocol):
    """The optimum of a linear program, as HiGHS left it."""

    @property
    def steps(self) -> int:
        """The simplex steps, or their like, that its solver has taken in all."""
        ...

    def duals(self) -> tuple[Floats, Floats]:
        """Those of the columns, and those of the rows."""
        ...

    def start(self, highs: Any) -> None:
        """Have a HiGHS model start here. It may have gained rows and columns."""
        ...


@dataclass(frozen=True, eq=False)
class Problem:
    """Maximise cost·x with row_lower ≤ matrix·x ≤ row_upper and lower ≤ x ≤ upper.

    `start` is an earlier plan, which a solver with no memory of it may begin from. `vertex` is
    the same for a linear program.
    """

    cost: Floats
    lower: Floats
    upper: Floats
    integer: Bools
    matrix: Sparse
    row_lower: Floats
    row_upper: Floats
    start: Floats | None = None
    vertex: Vertex | None = None

    @property
    def size(self) -> int:
        """Its entries, rows and columns together."""
        return len(self.matrix.values) + sum(self.matrix.shape)

    def breaches(self, x: Floats) -> Floats:
        """How far each row is broken, relative to the size of its terms."""
        terms = self.matrix.values * x[self.matrix.columns]
        # Most of a plan is usually 0.
        used = np.flatnonzero(terms != 0)
        rows, terms, height = self.matrix.rows[used], terms[used], len(self.row_lower)
        value, size = np.bincount(rows, terms, height), np.bincount(rows, np.abs(terms), height)
        return np.maximum(self.row_lower - value, value - self.row_upper) / np.maximum(size, 1e-3)

    def violation(self, x: Floats) -> float:
        return float(np.max(self.breaches(x), initial=0.0))

    def tidied(self, x: Floats) -> Floats:
        """With whole numbers and zeros made exact, and within the bounds."""
        x = np.where(self.integer | (np.abs(x) < 1e-11), np.round(x), x)
        return np.clip(x, self.lower, self.upper) + 0.0

    def with_integers_at(self, x: Floats) -> "Problem":
        """The linear program that is left once the whole numbers are chosen."""
        whole = np.round(x)
        lower, upper = (np.where(self.integer, whole, each) for each in (self.lower, self.upper))
        return replace(self, lower=lower, upper=upper, integer=np.zeros_like(self.integer))

    def without_fixed_terms(self) -> "Problem":
        """The same problem, with the terms of fixed columns moved into the limits."""
        matrix, fixed = self.matrix, self.lower == self.upper
        amounts = np.where(fixed, self.lower, 0.0)
        moved, noise = matrix.dot(amounts), 1e-15 * matrix.size(amounts)

        def less(limits: Floats) -> Floats:
            return np.where(np.abs(limits - moved) > noise, limits - moved, 0.0)

        rest = matrix.take_entries(~fixed[matrix.columns])
        return replace(
            self, matrix=rest, row_lower=less(self.row_lower), row_upper=less(self.row_upper)
        )


def padded(values: Floats, length: int) -> Floats:
    """With 0 for each column that has been added since."""
    return np.concatenate([values, np.zeros(length - len(values))])


class Answer(NamedTuple):
    """A solver's word on a problem.

    `stopped` means a time or gap limit, with or without values. `no optimum` covers infeasible
    and unbounded alike, as solvers confuse the two. `failed` is all else.
    """

    verdict: Literal["optimal", "stopped", "no optimum", "failed"]
    values: Floats | None = None
    vertex: Vertex | None = None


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
