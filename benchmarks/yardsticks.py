"""The same programs, written the plain way in PuLP and the fastest way in highspy."""

import time

import highspy
import numpy as np
import pulp

from benchmarks.made_up import Packing


class ColdPulp:
    """Builds each program afresh. `solving` adds up the time inside PuLP's solve alone."""

    def __init__(self, data: Packing) -> None:
        self.data, self.tolerances, self.solving = data, data.tolerances, 0.0

    def sweep(self, levels: np.ndarray) -> list[float]:
        return [self.extreme(0, 1 - level, pulp.LpMaximize) for level in levels]

    def extreme(self, goal: int, used: float, sense: int) -> float:
        program, x, sides = self._start(sense)
        for side, limit in zip(sides, self.data.limits + used * self.tolerances, strict=True):
            program += side <= float(limit)
        return self._solve(program, _sum(x, self.data.gains[goal]))

    def max_min(self) -> tuple[float, float]:
        """α and the mean satisfaction, after the end points and the two phases."""
        goals, senses = range(len(self.data.gains)), (pulp.LpMaximize, pulp.LpMinimize)
        ends = [[self.extreme(goal, 1.0, sense) for sense in senses] for goal in goals]
        alpha = self._satisfy(ends, None)
        return alpha, self._satisfy(ends, alpha - 1e-9)

    def _satisfy(self, ends: list[list[float]], floor: float | None) -> float:
        program, x, sides = self._start(pulp.LpMaximize)
        count = len(ends) + len(sides)
        if floor is None:
            degrees = [program.add_variable("alpha", 0, 1)] * count
        else:
            degrees = [program.add_variable(f"mu{i}", floor, 1) for i in range(count)]
        for gains, (best, worst), degree in zip(self.data.gains, ends, degrees, strict=False):
            program += _sum(x, gains) - (best - worst) * degree >= worst
        limits = zip(self.data.limits.tolist(), self.tolerances.tolist(), strict=True)
        for side, (limit, tolerance), degree in zip(
            sides, limits, degrees[len(ends) :], strict=True
        ):
            program += side + tolerance * degree <= limit + tolerance
        if floor is None:
            return self._solve(program, 1 * degrees[0])
        return self._solve(program, pulp.lpSum(degrees)) / count

    def _start(self, sense: int):
        program, matrix = pulp.LpProblem("plain", sense), self.data.matrix
        x = [program.add_variable(f"x{j}", 0) for j in range(matrix.shape[1])]
        spans = map(slice, matrix.indptr, matrix.indptr[1:])
        return program, x, [_sum([x[j] for j in matrix.indices[s]], matrix.data[s]) for s in spans]

    def _solve(self, program, objective) -> float:
        program += objective
        start = time.perf_counter()
        program.solve(pulp.HiGHS(msg=False))
        self.solving += time.perf_counter() - start
        return pulp.value(program.objective)


def _sum(variables, coefficients):
    return pulp.lpSum(c * v for v, c in zip(variables, coefficients.tolist(), strict=True))


def warm_highspy(data: Packing, levels: np.ndarray, first: str = "choose") -> list[float]:
    """`first` is the solver option for the first level."""
    highs, (m, n), tolerances = highspy.Highs(), data.matrix.shape, data.tolerances
    highs.setOptionValue("output_flag", False)
    highs.addVars(n, np.zeros(n), np.full(n, np.inf))
    highs.changeColsCost(n, np.arange(n, dtype=np.int32), -data.gains[0])
    floors, rows, matrix = np.full(m, -np.inf), np.arange(m, dtype=np.int32), data.matrix
    starts, columns = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
    highs.addRows(m, floors, data.limits, matrix.nnz, starts, columns, matrix.data)
    values, plans = [], []
    for level in levels:
        highs.changeRowsBounds(m, rows, floors, data.limits + (1 - level) * tolerances)
        highs.setOptionValue("solver", "choose" if values else first)
        highs.run()
        values.append(-highs.getInfo().objective_function_value)
        plans.append(highs.getSolution().col_value)
    return values
