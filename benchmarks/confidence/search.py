"""Yardsticks that search: SLSQP from several plans, on a smooth measure of a plan's risk.

A plan's *shortfall* is the s for which all rows hold, as often as wanted, when each is loosened by
s times its own spread. It must be at most 0. Unlike the chance itself, it has a slope everywhere.
"""

import itertools
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, brentq, minimize
from scipy.special import expit
from scipy.stats import norm, trapezoid

from benchmarks.confidence.data import even_draws, random_draws, shapes, value
from benchmarks.confidence.exact import optimum
from benchmarks.confidence.problem import ONE, Problem, Row, linear, middles

Shortfall = Callable[[np.ndarray], tuple[float, np.ndarray]]


def sampled(problem: Problem, starts: list[np.ndarray]) -> np.ndarray:
    """For any problem of a few dozen rows: a smoothed quantile of the worst row in each draw.

    Other draws then correct the bias of the smoothing.
    """
    starts = [*_own_starts(problem), *starts]
    rows = problem.vague_rows
    drawn = even_draws(problem.data, 16 if problem.confidence > 0.97 else 14, 1)
    spreads = [np.std(row.excess(starts[0], drawn)) or 1.0 for row in rows]
    blocks = [_block(row, drawn) / spread for row, spread in zip(rows, spreads, strict=True)]
    columns = [[*row.terms, ONE] for row in rows]

    def shortfall(plan: np.ndarray) -> tuple[float, np.ndarray]:
        amounts, slope = np.r_[plan, 1.0], np.zeros(len(plan) + 1)
        excess = np.array([amounts[at] @ each for at, each in zip(columns, blocks, strict=True)])
        worst = excess.max(axis=0)
        level = np.quantile(worst, problem.confidence)
        level = brentq(
            lambda s: expit((s - worst) / 0.03).mean() - problem.confidence, level - 1, level + 1
        )
        near = np.flatnonzero(abs(worst - level) < 0.3)
        weights = np.cosh((worst[near] - level) / 0.06) ** -2
        owners = excess[:, near].argmax(axis=0)
        for place, (at, block) in enumerate(zip(columns, blocks, strict=True)):
            own = owners == place
            np.add.at(slope, at, block[:, near[own]] @ weights[own])
        return level, slope[:-1] / weights.sum()

    def worst_row(plan: np.ndarray, fresh: dict) -> np.ndarray:
        excess = (row.excess(plan, fresh) / each for row, each in zip(rows, spreads, strict=True))
        return np.max(np.broadcast_arrays(*excess), axis=0)

    plan = _best_descent(problem, shortfall, starts)
    for count in (50_000, min(1_000_000, 20_000_000 // len(problem.data))):
        worst = np.concatenate([worst_row(plan, fresh) for fresh in problem.batches(count, 2)])
        allowed = shortfall(plan)[0] - np.quantile(worst, problem.confidence)
        plan = _best_descent(problem, shortfall, [plan], allowed)
    return plan


def each_switch(problem: Problem, _starts: list) -> np.ndarray:
    """For a few binary variables: `sampled` for each setting that could be the cheapest."""
    switches, likely, cases = np.flatnonzero(problem.whole).tolist(), middles(problem.data), []
    for setting in itertools.product((0.0, 1.0), repeat=len(switches)):
        fixed = [Row({at: 1.0}, "=", on) for at, on in zip(switches, setting, strict=True)]
        case = replace(problem, rows=problem.rows + fixed, whole=False)
        if (plan := optimum(case, case.limits, likely)) is not None:
            cases.append((problem.costs @ plan, case))
    best, least = None, np.inf
    for bound, case in sorted(cases, key=lambda each: each[0]):
        try:
            plan = sampled(case, []) if bound < least else best
        except ValueError:
            continue
        if problem.costs @ plan < least:
            best, least = plan, problem.costs @ plan
    return best


def convolved(problem: Problem, starts: list[np.ndarray]) -> np.ndarray:
    """For `<=` rows of equal length in which every number is a symmetric triangle of its own.

    A row's chance is exact: the Fourier series of the sum, whose terms are products of sinc².
    """
    columns = np.array([[*row.terms, ONE] for row in problem.rows])
    corners = np.array([[d.corners for d in row.data] for row in problem.rows])
    centres, halves = corners[..., 1].copy(), corners[..., 3] - corners[..., 1]
    centres[:, -1] *= -1
    starts = [*_own_starts(problem)[:1], *starts]
    spreads = np.linalg.norm(halves * np.r_[starts[0], 1.0][columns], axis=1)
    waves = np.arange(1, 97)

    def shortfall(plan: np.ndarray) -> tuple[float, np.ndarray]:
        amounts = np.r_[plan, 1.0][columns]
        widths, room = halves * amounts + 1e-9, -(centres * amounts).sum(axis=1)
        reach = widths.sum(axis=1)
        angles = widths[..., None] * waves * np.pi / (2 * reach[:, None, None])
        series = np.prod(np.sin(angles) / angles, axis=1) ** 2

        def chances(level: float) -> tuple[np.ndarray, np.ndarray]:
            place = np.clip((room + level * spreads) / reach, -1, 1)
            phases = np.pi * place[:, None] * waves
            held = (1 + place) / 2 + (series * np.sin(phases) / (np.pi * waves)).sum(axis=1)
            return np.clip(held, 1e-12, 1), phases

        level = brentq(
            lambda s: np.log(chances(s)[0]).sum() - np.log(problem.confidence), -1e3, 1e3
        )
        held, phases = chances(level)
        counts = (abs(room + level * spreads) < reach) / held
        density = counts * (0.5 + (series * np.cos(phases)).sum(axis=1)) / reach
        terms = (series * np.sin(phases) / (np.pi * waves))[:, None]
        by_width = (2 * terms * (angles / np.tan(angles) - 1)).sum(axis=2) / widths
        slope = np.zeros(len(plan) + 1)
        np.add.at(slope, columns, density[:, None] * centres - counts[:, None] * by_width * halves)
        return level, slope[:-1] / (density @ spreads)

    return _best_descent(problem, shortfall, starts)


def factor_and_noise(problem: Problem, starts: list[np.ndarray]) -> np.ndarray:
    """For rows xᵢ ≥ factor·dᵢ. The chance is an integral over the factor, by the midpoint rule."""
    factors = trapezoid.ppf((np.arange(400) + 0.5) / 400, *shapes([problem.rows[0].limit.left]))
    own = trapezoid(*shapes([row.limit.right for row in problem.rows]))
    spreads = own.mean() / 20

    def shortfall(plan: np.ndarray) -> tuple[float, np.ndarray]:
        def each(level: float) -> np.ndarray:
            return own.cdf((plan + level * spreads) / factors[:, None])

        level = brentq(
            lambda s: each(s).prod(axis=1).mean() - problem.confidence, -99, 99, xtol=1e-8
        )
        held = np.maximum(each(level), 1e-300)
        density = own.pdf((plan + level * spreads) / factors[:, None]) / factors[:, None]
        slope = held.prod(axis=1) @ (density / held)
        return level, -slope / (slope @ spreads)

    return _best_descent(problem, shortfall, [own.ppf(0.99) * factors[-40], *starts])


def normal_downside(problem: Problem, starts: list[np.ndarray]) -> np.ndarray:
    """For a cautious portfolio: the best, on draws, of the optima of mean − k·deviation."""
    returns = trapezoid(*shapes(list(problem.objectives[0].terms.values())))
    means, variances = returns.mean(), returns.var()
    normal = norm.pdf(norm.ppf(problem.confidence)) / (1 - problem.confidence)

    def plan(caution: float) -> np.ndarray:
        def loss(shares: np.ndarray) -> tuple[float, np.ndarray]:
            deviation = np.sqrt(variances @ shares**2)
            slope = caution * variances * shares / deviation - means
            return caution * deviation - means @ shares, slope

        even, rows = np.full(problem.width, 1 / problem.width), _crisp_rows(problem, 1.0)
        options = {"ftol": 1e-10, "maxiter": 300}
        bounds = Bounds(0, 1)
        return minimize(loss, even, jac=True, bounds=bounds, constraints=rows, options=options).x

    return max([plan(normal), plan(0.97 * normal), *starts], key=problem.worst_mean)


def _block(row: Row, drawn: dict) -> np.ndarray:
    """The row's coefficients and then its limit, in each draw, signed so that excess is above 0."""
    numbers = [*(value(each, drawn) for each in row.terms.values()), -value(row.limit, drawn)]
    return row.sign * np.array(np.broadcast_arrays(*numbers))


def _own_starts(problem: Problem) -> list[np.ndarray]:
    """The plans that hold in 30 draws, in 3, and for the most likely data, where there are any."""
    drawn = random_draws(problem.data, 30, 3)
    draws = [{datum: each[at] for datum, each in drawn.items()} for at in range(30)]
    plans = (
        optimum(problem, problem.crisp_rows + [r.at(d) for r in problem.vague_rows for d in some])
        for some in (draws, draws[:3], [middles(problem.data)])
    )
    return [plan for plan in plans if plan is not None]


def _crisp_rows(problem: Problem, units: np.ndarray | float) -> list[LinearConstraint]:
    """Equations apart from inequalities, as SLSQP wants them, and each scaled to length 1."""
    matrix, floors, ceilings = linear(problem.crisp_rows, problem.width)
    matrix = matrix.toarray() * units
    sizes = np.linalg.norm(matrix, axis=1)
    matrix, floors, ceilings = matrix / sizes[:, None], floors / sizes, ceilings / sizes
    groups = (at for at in (floors == ceilings, floors != ceilings) if at.any())
    return [LinearConstraint(matrix[at], floors[at], ceilings[at]) for at in groups]


def _best_descent(
    problem: Problem, shortfall: Shortfall, starts: list[np.ndarray], allowed: float = 0.0
) -> np.ndarray:
    """The cheapest plan that SLSQP reaches from any start. Raises ValueError if none holds."""
    units = np.max(starts, axis=0)
    units = np.minimum(np.maximum(units, units.mean() / 3), problem.upper) / 10
    costs, rows, known = problem.costs * units, _crisp_rows(problem, units), {}
    costs = costs / np.linalg.norm(costs)

    def measured(scaled: np.ndarray) -> tuple[float, np.ndarray]:
        if (key := scaled.tobytes()) not in known:
            known[key] = shortfall(np.maximum(scaled, 0) * units)
        return known[key]

    risk = {
        "type": "ineq",
        "fun": lambda scaled: allowed - measured(scaled)[0],
        "jac": lambda scaled: -measured(scaled)[1] * units,
    }
    for start in starts:
        minimize(
            lambda scaled: costs @ scaled,
            start / units,
            jac=lambda _: costs,
            method="SLSQP",
            bounds=Bounds(0, problem.upper / units),
            constraints=[risk, *rows],
            options={"maxiter": 100 + problem.width, "ftol": 1e-6},
        )
    seen = (np.frombuffer(key) for key, (level, _) in known.items() if level <= allowed + 1e-3)
    valid = (x for x in seen if all(np.min(each.residual(x)) > -1e-7 for each in rows))
    return min(valid, key=lambda scaled: costs @ scaled).clip(0) * units
