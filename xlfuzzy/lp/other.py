"""Any other solver that PuLP finds. These keep no state, so each solve is built anew."""

import math
import time
import warnings
from dataclasses import replace
from typing import Any

import numpy as np
import pulp

from xlfuzzy.lp.build import build
from xlfuzzy.lp.problem import Answer, Problem, SolverError


class OtherSolver:
    # Command-line solvers hand back their values as text, CBC with eight digits.
    precision = 1e-7

    def __init__(self, name: str, gap: float) -> None:
        self._name, self._gap = name, gap

    def another(self) -> "OtherSolver":
        return self

    def solve(self, problem: Problem, seconds: float, *, careful: bool = False) -> Answer:
        # Several solvers reject a row with no terms.
        filled = np.diff(problem.matrix.starts()) > 0
        if np.any(~filled & ((problem.row_lower > 0) | (problem.row_upper < 0))):
            return Answer("no optimum")
        problem = replace(
            problem,
            matrix=problem.matrix.take_rows(filled),
            row_lower=problem.row_lower[filled],
            row_upper=problem.row_upper[filled],
        )
        program, variables = build(problem, one_to_one=False)
        whole = bool(problem.integer.any())
        started = time.monotonic()
        try:
            with warnings.catch_warnings(action="ignore"):
                outcome = program.solve(self._adapter(seconds, whole))
        except pulp.PulpError as error:
            raise SolverError(f"{self._name} stopped with: {error}") from error
        out_of_time = time.monotonic() - started >= 0.95 * seconds

        if hasattr(outcome, "has_solution"):  # PuLP 4
            status, found = int(outcome.status), bool(outcome.has_solution)
            proved = status == 1
        else:
            status, found = int(outcome), program.sol_status in (1, 2)
            proved = program.sol_status == 1
        if not found:
            # CBC calls a search infeasible when it is cut short early.
            if out_of_time:
                return Answer("stopped")
            return Answer("no optimum" if status in (-1, -2, -3) else "failed")
        if not proved and not whole and seconds == math.inf:
            return Answer("failed")
        values = np.array([variable.varValue or 0.0 for variable in variables])
        proved = proved and not out_of_time and not (whole and self._gap > 0)
        return Answer("optimal" if proved else "stopped", values)

    def _adapter(self, seconds: float, whole: bool) -> Any:
        options: dict[str, object] = {"msg": False}
        if seconds < math.inf:
            options["timeLimit"] = math.ceil(seconds) if "GLPK" in self._name else seconds
        if whole:
            try:
                return pulp.getSolver(self._name, gapRel=self._gap, **options)
            except TypeError:  # GLPK takes no gap; it searches to the end.
                pass
        return pulp.getSolver(self._name, **options)
