"""HiGHS in this process. It is loaded once, and each later solve starts from the last basis."""

from typing import Any

import highspy
import numpy as np

from xlfuzzy.lp.solvers.highs_arrays import HighsVertex, bare_highs, check, floats
from xlfuzzy.lp.solvers.problem import Answer, Problem, Vertex
from xlfuzzy.model.arrays import Floats, Ints

_STATUS = highspy.HighsModelStatus
_NO_OPTIMUM = (_STATUS.kInfeasible, _STATUS.kUnbounded, _STATUS.kUnboundedOrInfeasible)
_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4
_OWN_SCALING, _OWN_WEIGHTS, _DEVEX = 2, -1, 1
# Interior point pays from about this many rows, with at most so many entries in each.
_MANY_ROWS, _SPARSE = 1000, 50
# Simplex is the faster on a large model that it finishes in about this many steps.
_FEW_STEPS = 1200
# Up to this many rows, interior point gains too little to repay a start that is thrown away.
_MIDDLING_ROWS = 2500
# After a search of fewer nodes, one for the same aim is over before these could help it.
_FEW_NODES, _HEURISTICS = 300, ("feasibility_jump", "rins", "rens", "root_reduced_cost")


class LiveHighs:
    """Keeps one HiGHS model alive and sends it only what has changed."""

    precision = 1e-9

    def __init__(self, gap: float) -> None:
        self._gap = gap
        self._highs: Any = None
        self._loaded: Problem | None = None
        self._last: Floats | None = None
        self._vertex: Vertex | None = None
        self._steps, self._nodes = 0, _FEW_NODES

    def another(self) -> "LiveHighs":
        return LiveHighs(self._gap)

    def solve(self, problem: Problem, seconds: float, *, careful: bool = False) -> Answer:
        whole, is_new = bool(problem.integer.any()), self._loaded is None
        if self._loaded is None:
            self._build(problem)
        else:
            if not _has_same_aim(self._loaded, problem):
                self._nodes = _FEW_NODES
            self._update(self._loaded, problem)
        self._loaded, highs = problem, self._highs
        elsewhere = not (whole or is_new) and problem.vertex not in (None, self._vertex)
        if is_new or elsewhere:
            self._last = problem.start
        if elsewhere and problem.vertex:
            problem.vertex.start(highs)
            self._vertex = problem.vertex
        use_primal = not (whole or careful or is_new) and self._still_feasible(problem)
        if careful:
            highs.clearSolver()
        elif whole and self._last is not None:
            # A plan to fall back on, should time run out before the search finds its own.
            columns = np.flatnonzero(problem.integer[: len(self._last)])
            start = self._last[columns]
            fits = (problem.lower[columns] <= start) & (start <= problem.upper[columns])
            if len(columns) and fits.all():
                highs.setSolution(len(columns), _indices(columns), start)
        options = {
            # The simplex clock runs on from solve to solve; the integer search has its own.
            "time_limit": seconds + (0.0 if whole else highs.getRunTime()),
            "presolve": "off" if careful else "choose",
            "primal_feasibility_tolerance": 1e-9 if careful else 1e-7,
            "mip_feasibility_tolerance": 1e-9 if careful else 1e-7,
            # New costs leave the last basis primal feasible; new limits leave it dual feasible.
            "simplex_strategy": _PRIMAL_SIMPLEX if use_primal else _DUAL_SIMPLEX,
            # The problem comes scaled, and HiGHS would scale it again at each solve.
            "simplex_scale_strategy": _OWN_SCALING if careful or whole else 0,
            "simplex_dual_edge_weight_strategy": _OWN_WEIGHTS,
        }
        if whole:
            may_be_long = careful or self._nodes >= _FEW_NODES
            options |= {f"mip_heuristic_run_{name}": may_be_long for name in _HEURISTICS}
        for name, value in options.items():
            highs.setOptionValue(name, value)
        rows = len(problem.row_lower)
        if whole or careful or rows < _MANY_ROWS or len(problem.matrix.values) > _SPARSE * rows:
            highs.run()
        else:
            self._run_large(problem)
        answer = self._answer(whole)
        if not whole and self._has_drifted(problem, answer):
            highs.setBasis(highs.getBasis())
            highs.run()
            answer = self._answer(whole)
        return answer

    def _run_large(self, problem: Problem) -> None:
        """From a basis nearby, simplex is the fastest by far. From far off, interior point is.

        Steps are counted and not seconds, so that the same model always gives the same plan.
        """
        highs, is_warm = self._highs, self._highs.getBasis().valid
        if is_warm:
            # Exact edge weights take a solve for each row, whenever the basis is factored anew.
            highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        # From nothing, each column that gains is likely to take a step.
        if is_warm or np.count_nonzero(problem.cost > 0) < _FEW_STEPS:
            rows = len(problem.row_lower)
            from_nothing = rows * 3 // 2 if rows <= _MIDDLING_ROWS else _FEW_STEPS
            highs.setOptionValue("simplex_iteration_limit", rows // 3 if is_warm else from_nothing)
            highs.run()
            highs.setOptionValue("simplex_iteration_limit", highspy.kHighsIInf)
            if highs.getModelStatus() != _STATUS.kIterationLimit:
                return
            highs.clearSolver()
        # HiGHS reads this only when simplex first starts, which is at the end of this run.
        highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        highs.setOptionValue("solver", "ipm")
        highs.run()
        highs.setOptionValue("solver", "choose")

    def _has_drifted(self, problem: Problem, answer: Answer) -> bool:
        """Rounding builds up from one warm solve to the next, until the basis is factored anew."""
        if answer.verdict == "optimal" and answer.values is not None:
            return problem.violation(problem.tidied(answer.values)) > self.precision
        return answer.verdict == "failed" and bool(self._highs.getBasis().valid)

    def _still_feasible(self, problem: Problem) -> bool:
        last = self._last
        if last is None or len(last) != len(problem.cost):
            return False
        inside = np.all((problem.lower - 1e-7 <= last) & (last <= problem.upper + 1e-7))
        return bool(inside) and problem.violation(last) <= 1e-7

    def _build(self, problem: Problem) -> None:
        self._highs = highs = bare_highs(problem)
        highs.setOptionValue("mip_rel_gap", self._gap)
        highs.setOptionValue("mip_abs_gap", 1e-9)
        # Python notices Ctrl-C only while it runs, so give it turns during a long search.
        highs.cbMipInterrupt.subscribe(lambda event: None)

    def _update(self, old: Problem, new: Problem) -> None:
        highs, (rows, columns) = self._highs, old.matrix.shape
        if len(new.cost) > columns:
            check(highs.addVars(len(new.cost) - columns, new.lower[columns:], new.upper[columns:]))
        was_integer = np.append(old.integer, np.zeros(len(new.cost) - columns, dtype=bool))
        changed = np.flatnonzero(new.integer != was_integer)
        if len(changed):
            kinds = new.integer[changed].astype(np.uint8)
            check(highs.changeColsIntegrality(len(changed), _indices(changed), kinds))
        if len(new.row_lower) > rows:
            added = new.matrix.take_rows(np.arange(len(new.row_lower)) >= rows)
            check(
                highs.addRows(
                    added.shape[0],
                    new.row_lower[rows:],
                    new.row_upper[rows:],
                    len(added.values),
                    _indices(added.starts()[:-1]),
                    _indices(added.columns),
                    added.values,
                )
            )
        moved = np.flatnonzero(
            (old.lower != new.lower[:columns]) | (old.upper != new.upper[:columns])
        )
        if len(moved):
            lower, upper = new.lower[moved], new.upper[moved]
            check(highs.changeColsBounds(len(moved), _indices(moved), lower, upper))
        moved = np.flatnonzero(
            (old.row_lower != new.row_lower[:rows]) | (old.row_upper != new.row_upper[:rows])
        )
        self._set_row_limits(new, moved)
        if not np.array_equal(old.cost, new.cost):
            every = _indices(np.arange(len(new.cost)))
            check(highs.changeColsCost(len(every), every, -new.cost))

    def _set_row_limits(self, problem: Problem, rows: Ints) -> None:
        if len(rows):
            lower, upper = problem.row_lower[rows], problem.row_upper[rows]
            check(self._highs.changeRowsBounds(len(rows), _indices(rows), lower, upper))

    def _answer(self, whole: bool) -> Answer:
        status, info = self._highs.getModelStatus(), self._highs.getInfo()
        # A step of interior point is worth about fifty of simplex.
        self._steps += max(info.simplex_iteration_count, 0) + 50 * max(info.ipm_iteration_count, 0)
        self._nodes = info.mip_node_count if whole and status == _STATUS.kOptimal else _FEW_NODES
        if status in _NO_OPTIMUM:
            return Answer("no optimum")
        if status not in (_STATUS.kOptimal, _STATUS.kTimeLimit):
            return Answer("failed")
        timed_out = status == _STATUS.kTimeLimit
        if timed_out and info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return Answer("stopped")
        solution = self._highs.getSolution()
        self._last, self._vertex = floats(solution.col_value), None
        if not (whole or timed_out) and info.basis_validity == highspy.kBasisValidityValid:
            self._vertex = HighsVertex(self._highs.getBasis(), solution, self._steps)
        gap_left = whole and self._gap > 0 and info.mip_gap > self.precision
        return Answer("stopped" if timed_out or gap_left else "optimal", self._last, self._vertex)


def _has_same_aim(old: Problem, new: Problem) -> bool:
    width = len(old.cost)
    return np.array_equal(old.cost, new.cost[:width]) and not new.cost[width:].any()


def _indices(numbers: Ints) -> Any:
    return numbers.astype(np.int32)
