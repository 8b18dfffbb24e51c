"""Any other solver that PuLP finds. These keep no state, so each solve is built anew.

Command-line solvers hand back their values as text, CBC with eight digits. That is too few where
a tolerance is small beside its row's terms, and the next solve may then be held to a value that no
plan reaches. So HiGHS restores the digits, keeping the whole numbers that the solver chose.
"""

import math
import time
import warnings
from dataclasses import replace
from typing import Any

import numpy as np
import pulp

from xlfuzzy.lp.solvers.highs import LiveHighs
from xlfuzzy.lp.solvers.problem import Answer, Problem, SolverError
from xlfuzzy.lp.solvers.pulp_problem import build
from xlfuzzy.lp.solvers.status import GRACE_SECONDS
from xlfuzzy.model.arrays import Floats


class OtherSolver:
    precision = LiveHighs.precision

    def __init__(self, name: str, gap: float) -> None:
        self._name, self._gap = name, gap

    def another(self) -> "OtherSolver":
        return self

    def solve(self, problem: Problem, seconds: float, *, careful: bool = False) -> Answer:
        started, answer = time.monotonic(), self._ask(problem, seconds)
        seconds = max(seconds - (time.monotonic() - started), GRACE_SECONDS)
        whole, values = bool(problem.integer.any()), answer.values
        if values is None:
            # Such a solver also gives up on a linear program whose limits only just meet.
            is_final = whole or answer.verdict == "stopped"
            return answer if is_final else LiveHighs(0.0).solve(problem, seconds, careful=careful)
        if not _came_as_text(values) or problem.integer.all():
            return answer
        refined = LiveHighs(0.0).solve(problem.with_integers_at(values), seconds, careful=careful)
        if refined.verdict == "optimal":
            return Answer(answer.verdict, refined.values)
        return answer if whole else refined

    def _ask(self, problem: Problem, seconds: float) -> Answer:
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
        program, variables = build(problem)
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


def _came_as_text(values: Floats) -> bool:
    return all(float(f"{value:.13g}") == value for value in values.tolist())
