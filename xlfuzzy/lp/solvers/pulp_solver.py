"""The adapter for any other solver that PuLP finds. These keep no state, so each solve is new.

Command-line solvers hand back their values as text, CBC with eight digits. That is too few where
a tolerance is small beside its row's terms, and the next solve may then be held to a value that no
plan reaches. So HiGHS restores the digits, keeping the integers that the solver chose.
"""

import math
import time
import warnings
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pulp

from xlfuzzy.lp.solvers.highs import HighsSolver
from xlfuzzy.lp.solvers.problem import Problem, RawOutcome, SolverError
from xlfuzzy.lp.solvers.pulp_options import gap_options, time_options
from xlfuzzy.lp.solvers.pulp_problem import build
from xlfuzzy.lp.solvers.status import GRACE_SECONDS
from xlfuzzy.model.arrays import Floats

# PuLP's statuses. The limits are known only to version 4.
_OPTIMAL, _NO_OPTIMUM, _TIME_LIMIT, _GAP_LIMIT = 1, (-1, -2, -3), -4, -7


class PulpSolver:
    """Solves through PuLP, with the solver that PuLP knows by `name`."""

    precision = HighsSolver.precision

    def __init__(self, name: str, gap: float) -> None:
        self._name, self._gap = name, gap

    def fresh(self, gap: float = 0.0) -> "PulpSolver":
        return PulpSolver(self._name, gap) if gap > self._gap else self

    def highs(self) -> HighsSolver:
        return HighsSolver(self._gap)

    def solve(self, problem: Problem, seconds: float, *, careful: bool = False) -> RawOutcome:
        started, reported = time.monotonic(), self._run(problem, seconds)
        seconds = max(seconds - (time.monotonic() - started), GRACE_SECONDS)
        is_mip, values = bool(problem.integer.any()), reported.values
        if values is None:
            # Such a solver also gives up on a linear program whose limits only just meet.
            is_final = is_mip or reported.status == "stopped"
            return (
                reported if is_final else HighsSolver(0.0).solve(problem, seconds, careful=careful)
            )
        if not _came_as_text(values) or problem.integer.all():
            return reported
        refined = HighsSolver(0.0).solve(problem.with_integers_at(values), seconds, careful=careful)
        if refined.status == "optimal":
            return RawOutcome(reported.status, refined.values)
        return reported if is_mip else refined

    def _run(self, problem: Problem, seconds: float) -> RawOutcome:
        """Run the solver once, and translate PuLP's status."""
        # Several solvers reject a row with no terms.
        filled = np.diff(problem.matrix.starts()) > 0
        if np.any(~filled & ((problem.row_lower > 0) | (problem.row_upper < 0))):
            return RawOutcome("no optimum")
        problem = replace(
            problem,
            matrix=problem.matrix.take_rows(filled),
            row_lower=problem.row_lower[filled],
            row_upper=problem.row_upper[filled],
        )
        program, variables = build(problem)
        is_mip = bool(problem.integer.any())
        started, failure = time.monotonic(), None
        try:
            with warnings.catch_warnings(action="ignore"):
                returned = program.solve(self._pulp_solver(seconds, is_mip))
        # Each solver's library has its own errors, such as for a licence.
        except Exception as error:
            failure = error
        out_of_time = time.monotonic() - started >= 0.95 * seconds
        if failure is not None:
            # PuLP cannot read all the statuses with which a solver is cut short.
            if out_of_time:
                return RawOutcome("stopped")
            raise SolverError(f"{self._name} stopped with: {failure}") from failure

        if hasattr(returned, "has_solution"):  # PuLP 4
            status, found = int(returned.status), bool(returned.has_solution)
            # A gap of 0 that is met is a proof. Any other gap is dealt with below.
            proved = status in (_OPTIMAL, _GAP_LIMIT)
            out_of_time |= status == _TIME_LIMIT
        else:
            status, found = int(returned), program.sol_status in (1, 2)
            proved = program.sol_status == 1
            # PuLP 3.3 calls Gurobi's best plan so far "not solved".
            found |= self._name == "GUROBI" and is_mip and variables[0].varValue is not None
        if not found:
            # CBC calls a search infeasible when it is cut short early.
            if out_of_time:
                return RawOutcome("stopped")
            return RawOutcome("no optimum" if status in _NO_OPTIMUM else "failed")
        if not proved and not is_mip and seconds == math.inf:
            return RawOutcome("failed")
        values = np.array([variable.varValue or 0.0 for variable in variables])
        proved = proved and not out_of_time and not (is_mip and self._gap > 0)
        return RawOutcome("optimal" if proved else "stopped", values)

    def _pulp_solver(self, seconds: float, is_mip: bool) -> Any:
        """PuLP's solver object, with the time limit and the gap set."""
        options = {"msg": False} | time_options(self._name, seconds)
        if is_mip:
            # A solver that takes no gap searches to the end.
            with suppress(TypeError):
                return pulp.getSolver(self._name, **options, **gap_options(self._name, self._gap))
        return pulp.getSolver(self._name, **options)


def _came_as_text(values: Floats) -> bool:
    """Whether no value has more than 13 digits, as when a solver has printed them."""
    return all(float(f"{value:.13g}") == value for value in values.tolist())
