"""Gets a status that can be trusted from solvers whose own statuses cannot."""

import math
import time
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from xlfuzzy.lp.solvers.problem import Answer, Problem, Solver, SolverError, Vertex
from xlfuzzy.model.arrays import Floats

# Tidying up a plan found at the last moment is worth a short overrun.
GRACE_SECONDS = 1.0


@dataclass(frozen=True, eq=False)
class Outcome:
    """`values` is there for optimal and feasible. For unbounded, `ray` is the way out.

    `doubts` has the rows whose huge coefficients stood in the way of a proof.
    """

    status: Literal["optimal", "feasible", "infeasible", "unbounded", "timeout"]
    values: Floats | None = None
    ray: Floats | None = None
    doubts: tuple[int, ...] = ()
    vertex: Vertex | None = None


class Clock:
    """The time left for a whole solve."""

    def __init__(self, seconds: float | None) -> None:
        self._end = time.monotonic() + (math.inf if seconds is None else seconds)

    @property
    def left(self) -> float:
        return max(self._end - time.monotonic(), 0.0)


def decide(solver: Solver, problem: Problem, clock: Clock, share: float) -> Outcome:
    """Solve. An integer search that has a plan stops after `share` of the time left."""
    whole = bool(problem.integer.any())
    # The tightest tolerances can fail where the usual ones, from a clean start, do not.
    for careful, last_try in ((False, False), (True, True), (False, True)):
        solver = solver.another() if last_try and not careful else solver
        answer = _ask(solver, problem, clock.left * (share if whole else 1), careful)
        if answer.verdict == "stopped" and answer.values is None and whole and share < 1:
            answer = _ask(solver, problem, clock.left, careful)
        if answer.values is not None:
            outcome = _confirm(solver, problem, answer, answer.values, clock, last_try=last_try)
        elif answer.verdict == "stopped":
            outcome = Outcome("timeout")
        else:
            outcome = _diagnose(solver, problem, answer, clock, careful)
        if outcome is not None:
            return outcome
    raise SolverError("the solver gave no answer that holds")


def _ask(solver: Solver, problem: Problem, seconds: float, careful: bool = False) -> Answer:
    return solver.solve(problem, seconds, careful=careful) if seconds > 0 else Answer("stopped")


def _confirm(
    solver: Solver, problem: Problem, answer: Answer, raw: Floats, clock: Clock, *, last_try: bool
) -> Outcome | None:
    """Accept values only if they still hold with whole numbers made exact."""
    values, proved = problem.tidied(raw), answer.verdict == "optimal"
    doubts: tuple[int, ...] = ()
    if problem.integer.any() and problem.violation(values) > solver.precision:
        # A switch at 0.0000001 counts as off, yet lets a big coefficient through.
        leaking = np.flatnonzero(problem.breaches(values) > solver.precision)
        fixed = replace(problem.with_integers_at(values), integer=problem.integer)
        polished = solver.solve(fixed, max(clock.left, GRACE_SECONDS), careful=last_try).values
        if polished is not None:
            values = problem.tidied(polished)
        if proved and is_worse(problem, values, raw):
            if not last_try:
                return None
            proved, doubts = False, tuple(leaking.tolist())
    if problem.violation(values) > (100 if last_try else 10) * solver.precision:
        return None if proved or clock.left else Outcome("timeout")
    return Outcome("optimal" if proved else "feasible", values, None, doubts, answer.vertex)


def is_worse(problem: Problem, values: Floats, than: Floats) -> bool:
    """Whether one plan gains less than another, by more than a solver's tolerances explain."""
    size = max(float(np.abs(problem.cost) @ np.abs(than)), 1)
    return bool(problem.cost @ (than - values) > 1e-6 * size)


def _diagnose(
    solver: Solver, problem: Problem, answer: Answer, clock: Clock, careful: bool
) -> Outcome | None:
    """With no costs nothing is unbounded, so any plan at all tells the two cases apart."""
    if problem.cost.any():
        aimless = replace(problem, cost=np.zeros_like(problem.cost))
        answer = _ask(solver, aimless, clock.left, careful)
    if answer.verdict == "no optimum":
        return Outcome("infeasible")
    if answer.values is not None:
        answer = _ask(solver.another(), _directions(problem), clock.left)
        if answer.values is not None and problem.cost @ answer.values > 1e-7:
            return Outcome("unbounded", ray=answer.values)
    return Outcome("timeout") if answer.verdict == "stopped" else None


def _directions(problem: Problem) -> Problem:
    """The directions in which a plan can move for ever, cut off at length 1."""
    return replace(
        problem,
        lower=np.where(np.isinf(problem.lower), -1.0, 0.0),
        upper=np.where(np.isinf(problem.upper), 1.0, 0.0),
        integer=np.zeros_like(problem.integer),
        row_lower=np.where(np.isinf(problem.row_lower), -np.inf, 0.0),
        row_upper=np.where(np.isinf(problem.row_upper), np.inf, 0.0),
    )
