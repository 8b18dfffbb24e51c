"""A scenario program in bare HiGHS: the best plan that holds in each of the first K draws.

K grows by a quarter until the plan holds often enough in other draws. To be quick, the program is
kept warm, and a draw becomes a row only once a plan has broken it.
"""

import highspy
import numpy as np

from benchmarks.confidence.data import random_draws
from benchmarks.confidence.problem import Problem, linear, middles


def scenario_plan(problem: Problem) -> np.ndarray:
    highs, rows = _program(problem), problem.vague_rows
    test, drawn, count = random_draws(problem.data, 10_000, 4), {}, 0
    while True:
        more = random_draws(problem.data, max(1, count // 4), [5, count])
        drawn = {datum: np.r_[drawn.get(datum, []), each] for datum, each in more.items()}
        count += max(1, count // 4)
        while True:
            highs.run()
            if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                raise ValueError(f"No plan holds in {count} draws.")
            plan, broken = np.array(highs.getSolution().col_value), []
            for row in rows:
                excess = np.atleast_1d(row.excess(plan, drawn))
                if excess[worst := excess.argmax()] > 1e-5:
                    broken.append(row.at({datum: drawn[datum][worst] for datum in row.data}))
            if not broken:
                break
            _add(highs, problem, broken, {})
        holds = True
        for row in rows:
            holds = holds & (row.excess(plan, test) <= 1e-5)
        if np.mean(holds) >= problem.confidence:
            return plan


def _program(problem: Problem) -> highspy.Highs:
    """With the rows for the most likely data."""
    highs, width = highspy.Highs(), problem.width
    highs.setOptionValue("output_flag", False)
    columns = np.arange(width, dtype=np.int32)
    highs.addVars(width, np.zeros(width), np.full(width, problem.upper, dtype=float))
    highs.changeColsCost(width, columns, problem.costs)
    highs.changeColsIntegrality(width, columns, np.full(width, problem.whole, dtype=np.uint8))
    _add(highs, problem, problem.limits, middles(problem.data))
    return highs


def _add(highs: highspy.Highs, problem: Problem, rows: list, drawn: dict) -> None:
    matrix, floors, ceilings = linear(rows, problem.width, drawn)
    highs.addRows(
        len(rows), floors, ceilings, matrix.nnz, matrix.indptr, matrix.indices, matrix.data
    )
