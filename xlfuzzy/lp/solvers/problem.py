"""The interface between a program and a solver: the problem, the raw outcome and the protocols."""

from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, Protocol

import numpy as np

from xlfuzzy.model.arrays import Bools, Floats, Sparse


class Vertex(Protocol):
    """An optimal basic solution of a linear program, as HiGHS left it."""

    @property
    def iterations(self) -> int:
        """The simplex iterations, or their equivalent, that its solver has taken in all."""
        ...

    def duals(self) -> tuple[Floats, Floats]:
        """The reduced costs of the columns, and the duals of the rows."""
        ...

    def warm_start(self, highs: Any) -> None:
        """Give this basis to a HiGHS model, which may have gained rows and columns since."""
        ...


@dataclass(frozen=True, eq=False)
class Problem:
    """One solve: maximise cost·x with row_lower ≤ matrix·x ≤ row_upper and lower ≤ x ≤ upper.

    `start` is an earlier plan, as a warm start for a solver with no memory of it. `vertex` is an
    earlier basis, which does the same for a linear program. `skip_presolve` is a hint.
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
    skip_presolve: bool = False

    @property
    def size(self) -> int:
        """The number of its matrix entries, rows and columns together."""
        return len(self.matrix.values) + sum(self.matrix.shape)

    def row_violations(self, x: Floats) -> Floats:
        """How far each row is violated, relative to the size of its terms."""
        terms = self.matrix.values * x[self.matrix.columns]
        # Most of a plan is usually 0.
        used = np.flatnonzero(terms != 0)
        rows, terms, height = self.matrix.rows[used], terms[used], len(self.row_lower)
        value, size = np.bincount(rows, terms, height), np.bincount(rows, np.abs(terms), height)
        return np.maximum(self.row_lower - value, value - self.row_upper) / np.maximum(size, 1e-3)

    def max_violation(self, x: Floats) -> float:
        return float(np.max(self.row_violations(x), initial=0.0))

    def cleaned(self, x: Floats) -> Floats:
        """A copy of x with integers and zeros made exact, and clipped to the bounds."""
        x = np.where(self.integer | (np.abs(x) < 1e-11), np.round(x), x)
        return np.clip(x, self.lower, self.upper) + 0.0

    def with_integers_at(self, x: Floats) -> "Problem":
        """The linear program that is left with the integers fixed at their values in x."""
        whole = np.round(x)
        lower, upper = (np.where(self.integer, whole, each) for each in (self.lower, self.upper))
        return replace(self, lower=lower, upper=upper, integer=np.zeros_like(self.integer))

    def without_fixed_terms(self) -> "Problem":
        """The same problem, with the terms of fixed columns moved into the limits."""
        matrix, fixed = self.matrix, self.lower == self.upper
        amounts = np.where(fixed, self.lower, 0.0)
        shift, noise = matrix.dot(amounts), 1e-15 * matrix.size(amounts)

        def shifted(limits: Floats) -> Floats:
            return np.where(np.abs(limits - shift) > noise, limits - shift, 0.0)

        rest = matrix.take_entries(~fixed[matrix.columns])
        return replace(
            self, matrix=rest, row_lower=shifted(self.row_lower), row_upper=shifted(self.row_upper)
        )


def padded(values: Floats, length: int) -> Floats:
    """A vector extended to `length`, with 0 for each column that has been added since."""
    return np.concatenate([values, np.zeros(length - len(values))])


class RawOutcome(NamedTuple):
    """What a solver reports, before `status.solve_verified` checks it and makes an `Outcome`.

    `stopped` means a time or gap limit, with or without values. `no optimum` covers infeasible
    and unbounded alike, as solvers confuse the two. `failed` is all else.
    """

    status: Literal["optimal", "stopped", "no optimum", "failed"]
    values: Floats | None = None
    vertex: Vertex | None = None


class Solver(Protocol):
    """Solves successive states of one problem, which may gain rows and columns in between."""

    precision: float
    """The relative error to expect in its values."""

    def solve(self, problem: Problem, seconds: float, *, careful: bool = False) -> RawOutcome:
        """Solve within `seconds`. With `careful`, start afresh, at the tightest tolerances."""
        ...

    def fresh(self, gap: float = 0.0) -> "Solver":
        """A solver of the same kind, for a different problem. It may stop at this gap too."""
        ...

    def highs(self) -> "Solver":
        """A new HiGHS solver that stops at the same gap."""
        ...


class SolverError(RuntimeError):
    """The solver broke down, or gave an answer that does not hold."""
