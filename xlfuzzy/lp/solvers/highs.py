"""The HiGHS adapter. The model is loaded once, and later solves warm-start from the last basis."""

from typing import Any

import highspy
import numpy as np

from xlfuzzy.lp.solvers.highs_arrays import HighsVertex, floats, load_highs
from xlfuzzy.lp.solvers.problem import Problem, RawOutcome, Vertex
from xlfuzzy.model.arrays import Floats, Ints

_STATUS = highspy.HighsModelStatus
_NO_OPTIMUM = (_STATUS.kInfeasible, _STATUS.kUnbounded, _STATUS.kUnboundedOrInfeasible)
_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4
_HIGHS_SCALING, _HIGHS_WEIGHTS, _DEVEX = 2, -1, 1
# Interior point pays from about this many rows, with at most so many entries in each.
_MANY_ROWS, _MOST_ENTRIES_PER_ROW = 1000, 50
# Simplex is the faster on a large model that it finishes in about this many iterations.
_FEW_ITERATIONS = 1200
# Up to this many rows, interior point gains too little to repay a discarded simplex start.
_MIDDLING_ROWS = 2500
# After a search of fewer nodes, one with the same objective ends before these heuristics help.
_FEW_NODES, _HEURISTICS = 300, ("feasibility_jump", "rins", "rens", "root_reduced_cost")


class HighsSolver:
    """Keeps one HiGHS model alive and sends it only what has changed."""

    precision = 1e-9

    def __init__(self, gap: float) -> None:
        self._gap = gap
        self._highs: Any = None
        self._loaded: Problem | None = None
        self._last_plan: Floats | None = None
        self._vertex: Vertex | None = None
        self._iterations, self._nodes = 0, _FEW_NODES

    def fresh(self, gap: float = 0.0) -> "HighsSolver":
        return HighsSolver(max(self._gap, gap))

    def highs(self) -> "HighsSolver":
        return self.fresh()

    def solve(self, problem: Problem, seconds: float, *, careful: bool = False) -> RawOutcome:
        is_mip, is_new = bool(problem.integer.any()), self._loaded is None
        if self._loaded is None:
            self._build(problem)
        else:
            if not _has_same_objective(self._loaded, problem):
                self._nodes = _FEW_NODES
            # Should HiGHS refuse a change, the next solve must not build on the rest of them.
            old, self._loaded = self._loaded, None
            self._update(old, problem)
        self._loaded, highs = problem, self._highs
        has_other_basis = not (is_mip or is_new) and problem.vertex not in (None, self._vertex)
        if is_new or has_other_basis:
            self._last_plan = problem.start
        if has_other_basis and problem.vertex:
            problem.vertex.warm_start(highs)
            self._vertex = problem.vertex
        use_primal = not (is_mip or careful or is_new) and self._still_feasible(problem)
        if careful:
            highs.clearSolver()
        elif is_mip and self._last_plan is not None:
            # A plan to fall back on, should time run out before the search finds its own.
            columns = np.flatnonzero(problem.integer[: len(self._last_plan)])
            start = self._last_plan[columns]
            fits = (problem.lower[columns] <= start) & (start <= problem.upper[columns])
            if len(columns) and fits.all():
                highs.setSolution(len(columns), _indices(columns), start)
        options = {
            # The simplex clock runs on from solve to solve; the integer search has its own.
            "time_limit": seconds + (0.0 if is_mip else highs.getRunTime()),
            "presolve": "off" if careful or problem.skip_presolve else "choose",
            "primal_feasibility_tolerance": 1e-9 if careful else 1e-7,
            "mip_feasibility_tolerance": 1e-9 if careful else 1e-7,
            # New costs leave the last basis primal feasible; new limits leave it dual feasible.
            "simplex_strategy": _PRIMAL_SIMPLEX if use_primal else _DUAL_SIMPLEX,
            # The problem comes scaled, and HiGHS would scale it again at each solve.
            "simplex_scale_strategy": _HIGHS_SCALING if careful or is_mip else 0,
            "simplex_dual_edge_weight_strategy": _HIGHS_WEIGHTS,
        }
        if is_mip:
            may_be_long = careful or self._nodes >= _FEW_NODES
            options |= {f"mip_heuristic_run_{name}": may_be_long for name in _HEURISTICS}
        for name, value in options.items():
            highs.setOptionValue(name, value)
        rows = len(problem.row_lower)
        if (
            is_mip
            or careful
            or rows < _MANY_ROWS
            or len(problem.matrix.values) > _MOST_ENTRIES_PER_ROW * rows
        ):
            highs.run()
        else:
            self._run_large(problem)
        reported = self._read_outcome(is_mip)
        if not is_mip and self._has_drifted(problem, reported):
            highs.setBasis(highs.getBasis())
            highs.run()
            reported = self._read_outcome(is_mip)
        return reported

    def _run_large(self, problem: Problem) -> None:
        """Solve a large linear program by simplex, or by interior point if that takes too long.

        From a basis nearby, simplex is the fastest by far. From far off, interior point is.
        Iterations are counted and not seconds, so that the same model always gives the same plan.
        """
        highs, is_warm = self._highs, self._highs.getBasis().valid
        if is_warm:
            # Exact edge weights take a solve for each row, whenever the basis is factored anew.
            highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        # From a cold start, each column that gains is likely to take an iteration.
        if is_warm or np.count_nonzero(problem.cost > 0) < _FEW_ITERATIONS:
            rows = len(problem.row_lower)
            cold_limit = rows * 3 // 2 if rows <= _MIDDLING_ROWS else _FEW_ITERATIONS
            highs.setOptionValue("simplex_iteration_limit", rows // 3 if is_warm else cold_limit)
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

    def _has_drifted(self, problem: Problem, reported: RawOutcome) -> bool:
        """Whether rounding error has spoilt the result, so that the basis must be factored anew.

        The error builds up from one warm start to the next.
        """
        if reported.status == "optimal" and reported.values is not None:
            return problem.max_violation(problem.cleaned(reported.values)) > self.precision
        return reported.status == "failed" and bool(self._highs.getBasis().valid)

    def _still_feasible(self, problem: Problem) -> bool:
        """Whether the last plan is feasible for this problem."""
        last = self._last_plan
        if last is None or len(last) != len(problem.cost):
            return False
        inside = np.all((problem.lower - 1e-7 <= last) & (last <= problem.upper + 1e-7))
        return bool(inside) and problem.max_violation(last) <= 1e-7

    def _build(self, problem: Problem) -> None:
        self._highs = highs = load_highs(problem)
        self._vertex = None
        highs.setOptionValue("mip_rel_gap", self._gap)
        highs.setOptionValue("mip_abs_gap", 1e-9)
        # Python notices Ctrl-C only while it runs, so give it turns during a long search.
        highs.cbMipInterrupt.subscribe(lambda event: None)

    def _update(self, old: Problem, new: Problem) -> None:
        """Send HiGHS the differences between the loaded problem and the new one."""
        highs, (rows, columns) = self._highs, old.matrix.shape
        if len(new.cost) > columns:
            highs.addVars(len(new.cost) - columns, new.lower[columns:], new.upper[columns:])
        was_integer = np.append(old.integer, np.zeros(len(new.cost) - columns, dtype=bool))
        changed = np.flatnonzero(new.integer != was_integer)
        if len(changed):
            kinds = new.integer[changed].astype(np.uint8)
            highs.changeColsIntegrality(len(changed), _indices(changed), kinds)
        if len(new.row_lower) > rows:
            added = new.matrix.take_rows(np.arange(len(new.row_lower)) >= rows)
            highs.addRows(
                added.shape[0],
                new.row_lower[rows:],
                new.row_upper[rows:],
                len(added.values),
                _indices(added.starts()[:-1]),
                _indices(added.columns),
                added.values,
            )
        changed_bounds = np.flatnonzero(
            (old.lower != new.lower[:columns]) | (old.upper != new.upper[:columns])
        )
        if len(changed_bounds):
            lower, upper = new.lower[changed_bounds], new.upper[changed_bounds]
            highs.changeColsBounds(len(changed_bounds), _indices(changed_bounds), lower, upper)
        changed_bounds = np.flatnonzero(
            (old.row_lower != new.row_lower[:rows]) | (old.row_upper != new.row_upper[:rows])
        )
        self._set_row_limits(new, changed_bounds)
        if not np.array_equal(old.cost, new.cost):
            every = _indices(np.arange(len(new.cost)))
            highs.changeColsCost(len(every), every, -new.cost)

    def _set_row_limits(self, problem: Problem, rows: Ints) -> None:
        if len(rows):
            lower, upper = problem.row_lower[rows], problem.row_upper[rows]
            self._highs.changeRowsBounds(len(rows), _indices(rows), lower, upper)

    def _read_outcome(self, is_mip: bool) -> RawOutcome:
        """Read the result of the last run, and keep its plan and basis for a warm start."""
        status, info = self._highs.getModelStatus(), self._highs.getInfo()
        # An iteration of interior point is worth about fifty of simplex.
        self._iterations += max(info.simplex_iteration_count, 0) + 50 * max(
            info.ipm_iteration_count, 0
        )
        self._nodes = info.mip_node_count if is_mip and status == _STATUS.kOptimal else _FEW_NODES
        if status in _NO_OPTIMUM:
            return RawOutcome("no optimum")
        if status not in (_STATUS.kOptimal, _STATUS.kTimeLimit):
            return RawOutcome("failed")
        timed_out = status == _STATUS.kTimeLimit
        if timed_out and info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return RawOutcome("stopped")
        solution = self._highs.getSolution()
        self._last_plan, self._vertex = floats(solution.col_value), None
        if not (is_mip or timed_out) and info.basis_validity == highspy.kBasisValidityValid:
            self._vertex = HighsVertex(self._highs.getBasis(), solution, self._iterations)
        gap_left = is_mip and self._gap > 0 and info.mip_gap > self.precision
        return RawOutcome(
            "stopped" if timed_out or gap_left else "optimal", self._last_plan, self._vertex
        )


def _has_same_objective(old: Problem, new: Problem) -> bool:
    width = len(old.cost)
    return np.array_equal(old.cost, new.cost[:width]) and not new.cost[width:].any()


def _indices(numbers: Ints) -> Any:
    return numbers.astype(np.int32)
