"""Verifies what a solver reports, since solvers' own statuses cannot be trusted."""

import math
import time
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from xlfuzzy.lp.solvers.problem import Problem, RawOutcome, Solver, SolverError, Vertex
from xlfuzzy.model.arrays import Floats

# Tidying up a plan found at the last moment is worth a short overrun.
GRACE_SECONDS = 1.0


@dataclass(frozen=True, eq=False)
class Outcome:
    """The verified result of one solve.

    `values` is set for optimal and feasible. For unbounded, `ray` is a direction that improves
    without end. `unproved_rows` has the big-M rows whose huge coefficients prevented a proof.
    """

    status: Literal["optimal", "feasible", "infeasible", "unbounded", "timeout"]
    values: Floats | None = None
    ray: Floats | None = None
    unproved_rows: tuple[int, ...] = ()
    vertex: Vertex | None = None


class Deadline:
    """A time limit that all the solves for one model share. None seconds means no limit."""

    def __init__(self, seconds: float | None) -> None:
        self._end = time.monotonic() + (math.inf if seconds is None else seconds)

    @property
    def seconds_left(self) -> float:
        return max(self._end - time.monotonic(), 0.0)


def solve_verified(solver: Solver, problem: Problem, deadline: Deadline, share: float) -> Outcome:
    """Solve and verify the result, trying up to three ways before raising SolverError.

    An integer search that has a plan stops after `share` of the time left.
    """
    is_mip = bool(problem.integer.any())
    # The tightest tolerances can fail where the usual ones, from a clean start, do not.
    for careful, last_try in ((False, False), (True, True), (False, True)):
        solver = solver.fresh() if last_try and not careful else solver
        reported = _run(solver, problem, deadline.seconds_left * (share if is_mip else 1), careful)
        if reported.status == "stopped" and reported.values is None and is_mip and share < 1:
            reported = _run(solver, problem, deadline.seconds_left, careful)
        if reported.values is not None:
            outcome = _confirm(
                solver, problem, reported, reported.values, deadline, last_try=last_try
            )
        elif reported.status == "stopped":
            outcome = Outcome("timeout")
        else:
            outcome = _diagnose(solver, problem, reported, deadline, careful)
        if outcome is not None:
            return outcome
    raise SolverError("the solver gave no answer that holds")


def _run(solver: Solver, problem: Problem, seconds: float, careful: bool = False) -> RawOutcome:
    return solver.solve(problem, seconds, careful=careful) if seconds > 0 else RawOutcome("stopped")


def _confirm(
    solver: Solver,
    problem: Problem,
    reported: RawOutcome,
    raw: Floats,
    deadline: Deadline,
    *,
    last_try: bool,
) -> Outcome | None:
    """The outcome for a plan, if it is still feasible with its integers made exact.

    Returns None if the problem should be solved again.
    """
    values, proved = problem.cleaned(raw), reported.status == "optimal"
    unproved_rows: tuple[int, ...] = ()
    if problem.integer.any() and problem.max_violation(values) > solver.precision:
        # An indicator at 0.0000001 counts as 0, yet lets a big coefficient through.
        violated = np.flatnonzero(problem.row_violations(values) > solver.precision)
        fixed = replace(problem.with_integers_at(values), integer=problem.integer)
        polished = solver.solve(
            fixed, max(deadline.seconds_left, GRACE_SECONDS), careful=last_try
        ).values
        if polished is not None:
            values = problem.cleaned(polished)
        if proved and is_worse(problem, values, raw):
            if not last_try:
                return None
            proved, unproved_rows = False, tuple(violated.tolist())
    if problem.max_violation(values) > (100 if last_try else 10) * solver.precision:
        return None if proved or deadline.seconds_left else Outcome("timeout")
    return Outcome(
        "optimal" if proved else "feasible", values, None, unproved_rows, reported.vertex
    )


def is_worse(problem: Problem, values: Floats, than: Floats) -> bool:
    """Whether one plan gains less than another, by more than a solver's tolerances explain."""
    size = max(float(np.abs(problem.cost) @ np.abs(than)), 1)
    return bool(problem.cost @ (than - values) > 1e-6 * size)


def _diagnose(
    solver: Solver, problem: Problem, reported: RawOutcome, deadline: Deadline, careful: bool
) -> Outcome | None:
    """Decide whether a problem with no optimum is infeasible or unbounded. None if unclear.

    With no costs nothing is unbounded, so any plan at all tells the two cases apart.
    """
    if problem.cost.any():
        feasibility = replace(problem, cost=np.zeros_like(problem.cost))
        reported = _run(solver, feasibility, deadline.seconds_left, careful)
    if reported.status == "no optimum":
        return Outcome("infeasible")
    if reported.values is not None:
        reported = _run(solver.fresh(), _recession_cone(problem), deadline.seconds_left)
        if reported.values is not None and problem.cost @ reported.values > 1e-7:
            return Outcome("unbounded", ray=reported.values)
    return Outcome("timeout") if reported.status == "stopped" else None


def _recession_cone(problem: Problem) -> Problem:
    """The recession cone: the directions in which a plan can move for ever, each within ±1."""
    return replace(
        problem,
        lower=np.where(np.isinf(problem.lower), -1.0, 0.0),
        upper=np.where(np.isinf(problem.upper), 1.0, 0.0),
        integer=np.zeros_like(problem.integer),
        row_lower=np.where(np.isinf(problem.row_lower), -np.inf, 0.0),
        row_upper=np.where(np.isinf(problem.row_upper), np.inf, 0.0),
    )
