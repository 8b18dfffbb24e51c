"""The best plan known for a problem, and how xlfuzzy's plan compares with it."""

from dataclasses import dataclass, replace

import numpy as np

from benchmarks.confidence.problem import ONE, Objective, Problem, Row, total


@dataclass(frozen=True)
class Best:
    """The yardstick's plan. Where satisfactions are traded off, it has three more parts.

    They are each row's μ, and each objective's best value and tolerance.
    """

    plan: np.ndarray
    satisfactions: np.ndarray | float = 1.0
    goals: np.ndarray | None = None
    tolerances: np.ndarray | None = None


def best_known(problem: Problem, starts: list[np.ndarray]) -> Best:
    if not any(each.tolerance for each in (*problem.rows, *problem.objectives)):
        return Best(problem.yardstick(problem, starts))
    goals, tolerances = np.array([_ends(problem, each, starts) for each in problem.objectives]).T
    width, count = problem.width, len(problem.rows)
    soft = [at for at, row in enumerate(problem.rows) if row.tolerance]
    soft += range(count, count + len(goals))
    # Each μ is one more variable. Under max-min they are all the same one.
    columns = {at: width + place * _adds(problem) for place, at in enumerate(soft)}
    added = sorted(set(columns.values()))
    rows = problem.rows + [
        Row(each.means, ">=" if each.sense == "max" else "<=", goal, tolerance)
        for each, goal, tolerance in zip(problem.objectives, goals, tolerances, strict=True)
    ]
    for at, column in columns.items():
        row = _loosened(rows[at], 1.0)
        rows[at] = replace(row, terms=row.terms | {column: row.sign * rows[at].tolerance})
    traded = replace(
        problem,
        objectives=[Objective(dict.fromkeys(added, 1.0), "max")],
        rows=rows,
        upper=np.r_[np.full(width, problem.upper), np.ones(len(added))],
        whole=np.r_[np.full(width, problem.whole), np.zeros(len(added), dtype=bool)],
    )
    found = problem.yardstick(traded, [np.r_[each, np.full(len(added), 0.5)] for each in starts])
    satisfactions = np.array([found[columns[at]] if at in columns else 1.0 for at in range(count)])
    return Best(found[:width], satisfactions, goals, tolerances)


def score(problem: Problem, best: Best, plan: np.ndarray, satisfactions) -> float:
    """What is to be optimised: the one objective, or the least or the mean satisfaction."""
    if problem.settings.get("objective_coefficients") == "cautious":
        return problem.worst_mean(plan)
    means = np.array([total(each.means, plan, {}) for each in problem.objectives])
    if best.goals is None:
        return float(means[0])
    signs = np.array([each.sign for each in problem.objectives])
    of_goals = np.minimum(1 - signs * (best.goals - means) / best.tolerances, 1)
    of_rows = np.array(satisfactions)[[row.tolerance > 0 for row in problem.rows]]
    return float((np.mean if _adds(problem) else np.min)(np.r_[of_goals, of_rows]))


def cost_above(problem: Problem, best: Best, plan: np.ndarray, satisfactions=1.0) -> float:
    """As a share of the yardstick's objective.

    Lost satisfaction counts as that share of an objective's tolerance, for the objective whose
    tolerance is the widest beside its goal.
    """
    ours = score(problem, best, plan, satisfactions)
    theirs = score(problem, best, best.plan, best.satisfactions)
    if best.goals is None:
        return problem.objectives[0].sign * (theirs - ours) / abs(theirs)
    return (theirs - ours) * float(np.max(best.tolerances / abs(best.goals)))


def plan_of(result) -> tuple[np.ndarray, list[float]]:
    """The variables of a result, and the satisfaction that it claims for each row."""
    return np.array([*result.variables.values()]), [c.satisfaction for c in result.constraints]


def _adds(problem: Problem) -> bool:
    return problem.settings.get("method") == "weighted"


def _loosened(row: Row, used: float) -> Row:
    """The hard row that is left when this share of the tolerance is used."""
    constant = row.terms.get(ONE, 0.0) - row.sign * used * row.tolerance
    return Row(row.terms | {ONE: constant}, row.relation, row.limit)


def _ends(problem: Problem, objective: Objective, starts: list) -> tuple[float, float]:
    """A goal and its tolerance: as typed, or from the optima with all tolerances used and none."""
    if objective.goal is not None:
        return objective.goal, objective.tolerance
    cases = (replace(problem, rows=[_loosened(r, used) for r in problem.rows]) for used in (1, 0))
    best, worst = (total(objective.means, problem.yardstick(c, starts), {}) for c in cases)
    return best, abs(best - worst)
