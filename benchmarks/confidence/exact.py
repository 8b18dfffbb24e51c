"""Yardsticks that find the best plan of all, each for problems of one form."""

import itertools

import numpy as np
import scipy.sparse
from scipy.optimize import Bounds, LinearConstraint, brentq, milp
from scipy.stats import trapezoid

from benchmarks.confidence.data import even_draws, shapes, value
from benchmarks.confidence.problem import Problem, Row, linear, middles


def optimum(problem: Problem, rows: list[Row], drawn: dict | None = None) -> np.ndarray | None:
    """The best plan under these rows alone, or None."""
    return milp(
        problem.costs,
        constraints=LinearConstraint(*linear(rows, problem.width, drawn)),
        integrality=problem.whole,
        bounds=Bounds(0, problem.upper),
        options={"mip_rel_gap": 0},
    ).x


def lagrange(problem: Problem, _starts: list) -> np.ndarray:
    """For rows xᵢ ≥ dᵢ with independent demands, where costᵢ = λ·fᵢ(xᵢ)/Fᵢ(xᵢ) and ∏F = p."""
    demands = trapezoid(*shapes([row.limit for row in problem.rows]))

    def plan(log_price: float) -> np.ndarray:
        low, high = demands.support()
        for _ in range(40):
            middle = (low + high) / 2
            more = np.exp(log_price) * demands.pdf(middle) > problem.costs * demands.cdf(middle)
            low, high = np.where(more, middle, low), np.where(more, high, middle)
        return high

    def surplus(log_price: float) -> float:
        return demands.logcdf(plan(log_price)).sum() - np.log(problem.confidence)

    return plan(brentq(surplus, -10, 40, xtol=1e-6))


def one_factor(problem: Problem, _starts: list) -> np.ndarray:
    """Where one datum tightens every row as it rises, the plan for that datum's quantile."""
    (factor,) = problem.data
    quantile = trapezoid.ppf(problem.confidence, *shapes([factor]))[0]
    return optimum(problem, problem.limits, {factor: quantile})


def vague_limits(problem: Problem, _starts: list) -> np.ndarray:
    """Where only limits are vague, each by a datum of its own. Variables may be whole.

    The logarithm of a row's chance is concave in its left side, so chords on a fine grid state it.
    """
    rows, width = problem.vague_rows, problem.width
    left, floors, ceilings = linear(rows, width, dict.fromkeys(problem.data, 0.0))
    constants = -np.where(np.isfinite(floors), floors, ceilings)
    eye, blocks, tops = scipy.sparse.eye_array(len(rows), format="csr"), [], []
    risks = np.linspace(0, np.sqrt(1 - problem.confidence), 60) ** 2
    for at, row in enumerate(rows):
        limit = trapezoid(*shapes([row.limit]))
        grid = row.sign * (limit.ppf(risks) if row.sign > 0 else limit.isf(risks))
        logs = -np.log1p(-risks)
        slopes = np.diff(logs) / np.diff(grid)
        uses = scipy.sparse.kron(row.sign * slopes[:, None], left[[at]])
        blocks.append([uses, scipy.sparse.kron(-np.ones((len(slopes), 1)), eye[[at]])])
        tops.append(slopes * (grid[:-1] - row.sign * constants[at]) - logs[:-1])
    added = np.zeros(len(rows))
    in_all = np.r_[np.zeros(width), added + 1]
    return milp(
        np.r_[problem.costs, added],
        constraints=[
            LinearConstraint(scipy.sparse.bmat(blocks), ub=np.concatenate(tops)),
            LinearConstraint(in_all, ub=-np.log(problem.confidence)),
            LinearConstraint(*linear(problem.crisp_rows, width + len(rows))),
        ],
        integrality=np.r_[np.full(width, problem.whole), added],
        bounds=Bounds(0, np.r_[np.full(width, problem.upper), added + np.inf]),
        options={"mip_rel_gap": 1e-5},
    ).x[:width]


def enumeration(problem: Problem, _starts: list) -> np.ndarray:
    """For a few bounded whole numbers: the cheapest of all plans that holds often enough."""
    ranges = (range(int(most) + 1) for most in np.full(problem.width, problem.upper))
    plans = np.array(list(itertools.product(*ranges)), dtype=float)
    matrix, floors, ceilings = linear(problem.limits, problem.width, middles(problem.data))
    sides = plans @ matrix.T
    plans = plans[((sides >= floors) & (sides <= ceilings)).all(axis=1)]
    plans = plans[np.argsort(plans @ problem.costs, kind="stable")]
    few, many = even_draws(problem.data, 10, 1), even_draws(problem.data, 16, 2)

    def shares(chosen: np.ndarray, drawn: dict) -> np.ndarray:
        holds = True
        for row in problem.vague_rows:
            terms = (chosen[:, [at]] * value(each, drawn) for at, each in row.terms.items())
            holds = holds & (row.sign * (sum(terms) - value(row.limit, drawn)) <= 0)
        return np.mean(holds, axis=1)

    for chosen in np.array_split(plans, 1 + len(plans) // 200):
        for plan in chosen[shares(chosen, few) >= problem.confidence - 0.04]:
            if shares(plan[None], many)[0] >= problem.confidence:
                return plan
    raise ValueError("No plan holds often enough.")
