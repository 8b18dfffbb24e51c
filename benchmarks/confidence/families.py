"""Seeded, made-up problems of many kinds. Each function is given a random generator."""

from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.confidence import exact, search
from benchmarks.confidence.data import Datum, around
from benchmarks.confidence.problem import ONE, Objective, Problem, Row, middles


def _terms(numbers, first: int = 0) -> dict:
    return dict(enumerate(numbers, start=first))


def _uneven(random, likely: float) -> Datum:
    """A skewed triangle, a triangle with an upright side, a trapezoid or an interval."""
    below, above = random.uniform(0.02, 0.1), random.uniform(0.15, 0.5)
    shares = [
        (-below, 0, 0, above),
        (-above, 0, 0, 0),
        (0, 0, 0, above),
        (-above, -below, below, 2 * below),
        (-below, -below, above, above),
    ][random.integers(5)]
    return Datum(tuple(float(likely * (1 + share)) for share in shares))


def demands(random, size=12, uneven=False) -> Problem:
    """Stock for independent demands, at unit costs that differ a thousandfold."""
    costs, likely = 10 ** random.uniform(0, 3, size), random.uniform(50, 150, size)
    wanted = [_uneven(random, d) if uneven else around(d, random.uniform(0.1, 0.5)) for d in likely]
    rows = [Row({at: 1.0}, ">=", each) for at, each in enumerate(wanted)]
    return Problem([Objective(_terms(costs), "min")], rows, exact.lagrange, linked=size > 300)


def factor(random, size=20) -> Problem:
    """One market drives every demand. Each is met by a cheap, scarce source and a dear one."""
    market, likely = around(1, 0.2, 0.4), random.uniform(50, 150, size)
    rows = [Row({at: 1.0, size + at: 1.0}, ">=", market * d) for at, d in enumerate(likely)]
    rows.append(Row(_terms(random.uniform(0.5, 1.5, size)), "<=", 60.0 * size))
    costs = np.r_[random.uniform(5, 10, size), random.uniform(12, 30, size)]
    return Problem([Objective(_terms(costs), "min")], rows, exact.one_factor, linked=True)


def factor_and_noise(random, size=10) -> Problem:
    """Each demand is the market times a number of its own."""
    market, costs = around(1, 0.25), 10 ** random.uniform(0, 2, size)
    own = [around(random.uniform(50, 150), random.uniform(0.05, 0.3)) for _ in range(size)]
    rows = [Row({at: 1.0}, ">=", market * each) for at, each in enumerate(own)]
    return Problem([Objective(_terms(costs), "min")], rows, search.factor_and_noise, linked=True)


def factor_and_others(random, size=30, others=3) -> Problem:
    """Many rows that break together, and a few that break on their own."""
    shared, costs = around(100, 0.4), np.repeat([1, 10], [size, others])
    wanted = [shared] * size + [around(100, 0.4) for _ in range(others)]
    rows = [Row({at: 1.0}, ">=", each) for at, each in enumerate(wanted)]
    cost = Objective(_terms(costs * random.uniform(0.8, 1.2, len(costs))), "min")
    return Problem([cost], rows, search.sampled, linked=True)


def transport(random, plants=4, markets=8) -> Problem:
    """Vague capacities and vague orders, with little capacity to spare."""
    routes = np.arange(plants * markets).reshape(plants, markets)
    orders = random.uniform(50, 150, markets)
    sizes = 1.55 * orders.sum() * random.dirichlet(np.full(plants, 20))
    rows = [
        Row(dict.fromkeys(line, 1.0), relation, around(limit, spread))
        for lines, relation, limits, spread in (
            (routes, "<=", sizes, 0.15),
            (routes.T, ">=", orders, 0.25),
        )
        for line, limit in zip(lines.tolist(), limits, strict=True)
    ]
    costs = random.uniform(2, 30, routes.size)
    return Problem([Objective(_terms(costs), "min")], rows, exact.vague_limits)


def stock(random, products=2, months=6) -> Problem:
    """Stock may never run out. It adds up each month's vague yield and vague demand."""
    rows, costs = [], []
    for product in range(products):
        made, sold, cost = {}, 0.0, random.uniform(20, 60)
        for month in range(months):
            made[product * months + month] = around(0.9, 0.15, 0.08)
            sold = around(random.uniform(60, 140), 0.25) + sold
            rows.append(Row(made | {ONE: 30.0 - sold}, ">=", 0.0))
            costs.append(cost * random.uniform(0.9, 1.1) + 2.5 * (months - month))
    for month in range(months):
        line = dict.fromkeys(range(month, products * months, months), 1.0)
        rows.append(Row(line, "<=", 175.0 * products))
    return Problem([Objective(_terms(costs), "min")], rows, search.sampled, linked=True)


def blend(random, materials=10, contents=4) -> Problem:
    """1,000 tonnes with enough of each content, and not too much of one. Money is in millions."""
    held = random.uniform(2, 30, (contents, materials))
    prices = 400 * held[1:].sum(axis=0) * random.uniform(0.7, 1.3, materials)
    rows = [Row(_terms([1.0] * materials), "=", 1000.0)]
    for at, line in enumerate(held):
        terms = _terms(around(each, random.uniform(0.1, 0.35)) for each in line)
        relation, share = (">=", 850) if at else ("<=", 1150)
        rows.append(Row(terms, relation, share * line.mean()))
    cost = Objective(_terms(around(each, 0.05, 0.2) for each in prices), "min")
    return Problem([cost], rows, search.sampled)


def mix(random, products=10, resources=6, uneven=False) -> Problem:
    """The most profit, where every use and every capacity is vague."""
    vague = partial(_uneven, random) if uneven else partial(around, below=0.2)
    uses = random.uniform(1, 9, (resources, products))
    rows = [Row(_terms(map(vague, line)), "<=", vague(random.uniform(900, 1100))) for line in uses]
    profits = uses.sum(axis=0) * random.uniform(0.9, 1.1, products)
    return Problem([Objective(_terms(map(vague, profits)), "max")], rows, search.sampled)


def large_mix(random, size=300) -> Problem:
    """Each resource serves five of the products, which lie near each other in the list."""
    products, rows = size // 2, []
    profits = np.zeros(products)
    for at in range(size):
        others = 1 + random.choice(min(products - 1, 20), 4, replace=False)
        chosen, uses = (at + np.r_[0, others]) % products, random.uniform(1, 9, 5)
        terms = {int(j): around(use, 0.2) for j, use in zip(chosen, uses, strict=True)}
        rows.append(Row(terms, "<=", around(40 * uses.sum() * random.uniform(0.9, 1.1), 0.1)))
        profits[chosen] += uses * 10 ** random.uniform(0, 1)
    return Problem([Objective(_terms(profits), "max")], rows, search.convolved, linked=True)


def thin_margin(random) -> Problem:
    """A mix whose fixed costs take about four fifths of its earnings."""
    problem = mix(random)
    earned = -problem.costs @ exact.optimum(problem, problem.rows, _highs_and_lows(problem))
    profit = Objective(problem.objectives[0].terms | {ONE: -earned}, "max")
    return replace(problem, objectives=[profit], linked=True)


def _highs_and_lows(problem: Problem) -> dict:
    """The worst case of a mix: each use at its highest, and each capacity at its lowest."""
    uses = {datum: datum.corners[3] for datum in problem.data}
    return uses | {row.limit: row.limit.corners[0] for row in problem.rows}


def quotients(random, products=6, machines=4) -> Problem:
    """Hours are work / speed / yield, a capacity is hours × uptime, and prices are foreign."""
    yields = [around(0.85, 0.2, 0.1) for _ in range(products)]
    uptime, rate, rows = around(0.9, 0.15, 0.05), around(1.1, 0.2, 0.3), []
    work = random.uniform(1, 9, (machines, products))
    for line in work:
        speed = around(1, 0.3, 0.2)
        terms = _terms(around(w, 0.1) / speed / y for w, y in zip(line, yields, strict=True))
        rows.append(Row(terms, "<=", uptime * around(random.uniform(900, 1100), 0.05)))
    prices = 1000 * work.sum(axis=0) * random.uniform(0.9, 1.1, products)
    margins = (rate * p - around(0.4 * p, 0.1) / y for p, y in zip(prices, yields, strict=True))
    return Problem([Objective(_terms(margins), "max")], rows, search.sampled, linked=True)


def long_tails(random, products=6, machines=3) -> Problem:
    """Each speed may fall to a tenth, so that hours have a long tail."""
    rows = [
        Row(_terms(around(w, 0.1) / around(1, 0.9, 0.2) for w in line), "<=", 1000.0)
        for line in random.uniform(1, 9, (machines, products))
    ]
    return Problem([Objective(_terms([1.0] * products), "max")], rows, search.sampled, linked=True)


def staffing(random, periods=14, length=4) -> Problem:
    """Whole people on shifts that cover several periods, each with a vague need."""
    shifts = ([(at - back) % periods for back in range(length)] for at in range(periods))
    needs = (around(random.uniform(8, 40), 0.2, 0.35) for _ in range(periods))
    rows = [Row(dict.fromkeys(s, 1.0), ">=", need) for s, need in zip(shifts, needs, strict=True)]
    wages = Objective(_terms(random.integers(80, 140, periods) * 10.0), "min")
    return Problem([wages], rows, exact.vague_limits, whole=True)


def small_crew(random, periods=5) -> Problem:
    """A handful of people, so that one more is a large step, and one vague rate of attendance."""
    present = around(0.9, 0.15, 0.1)
    rows = [
        Row({at: present, (at + 1) % periods: present}, ">=", around(random.uniform(3, 8), 0.3))
        for at in range(periods)
    ]
    wages = Objective(_terms(random.integers(80, 140, periods) * 10.0), "min")
    return Problem([wages], rows, exact.enumeration, upper=9, whole=True, linked=True)


def knapsack(random, projects=15, budgets=3) -> Problem:
    """Projects to take or leave, whose costs in millions overrun more than they fall short."""
    costs = random.uniform(1e6, 9e6, (budgets, projects))
    rows = [
        Row(_terms(around(c, 0.1, random.uniform(0.1, 0.8)) for c in line), "<=", line.sum() / 2)
        for line in costs
    ]
    worth = Objective(_terms(costs.sum(axis=0) * random.uniform(0.8, 1.2, projects)), "max")
    return Problem([worth], rows, exact.enumeration, upper=1, whole=True)


def set_ups(random, plants=5, markets=8) -> Problem:
    """Transport from plants that cost money to open, each behind a big-M row."""
    problem, count = transport(random, plants, markets), plants * markets
    switches = [
        Row(row.terms | {count + at: -1e6}, "<=", 0.0)
        for at, row in enumerate(problem.rows[:plants])
    ]
    costs = problem.objectives[0].terms | _terms(random.uniform(800, 2500, plants), count)
    whole = np.arange(count + plants) >= count
    rows, upper = problem.rows[plants:] + switches, np.where(whole, 1, np.inf)
    return Problem([Objective(costs, "min")], rows, exact.vague_limits, upper=upper, whole=whole)


def suppliers(random, count=4) -> Problem:
    """Each supplier has a fee and a vague yield, so that paying for a second one spreads a risk."""
    delivered = _terms(around(0.7, random.uniform(0.4, 0.8), 0.3) for _ in range(count))
    rows = [Row(delivered, ">=", around(1000, 0.1))]
    rows += [Row({at: 1.0, count + at: -1e4}, "<=", 0.0) for at in range(count)]
    costs = _terms(np.r_[random.uniform(9, 11, count), random.uniform(500, 1500, count)])
    whole = np.arange(2 * count) >= count
    upper = np.where(whole, 1, np.inf)
    return Problem([Objective(costs, "min")], rows, search.each_switch, upper=upper, whole=whole)


def soft(random, kind=mix, typed_goal=False, **settings) -> Problem:
    """Each vague row has a tolerance of 5 to 20% of its limit."""
    problem = kind(random)
    rows = [
        replace(row, tolerance=random.uniform(0.05, 0.2) * row.limit.corners[1])
        for row in problem.rows
    ]
    (objective,) = problem.objectives
    if typed_goal:
        likely = abs(problem.costs @ exact.optimum(problem, rows, middles(problem.data)))
        objective = replace(objective, goal=likely, tolerance=0.25 * likely)
    return replace(problem, objectives=[objective], rows=rows, settings=settings)


def goals(random, **settings) -> Problem:
    """Profit against waste and output, each with a typed goal, under soft and vague rows."""
    problem = soft(random, typed_goal=True, **settings)
    plan = exact.optimum(problem, problem.rows, middles(problem.data))
    waste, count = random.uniform(1, 9, problem.width), plan.sum()
    others = [
        Objective(_terms(around(w, 0.1, 0.4) for w in waste), "min", 3 * count, 3 * count),
        Objective(_terms([1.0] * problem.width), "max", count, 0.3 * count),
    ]
    return replace(problem, objectives=problem.objectives + others)


def portfolio(random, size=20, as_goal=False) -> Problem:
    """The best mean return that is at least 2% as often as wanted, by a row or by a hard goal."""
    means = np.r_[0.03, np.sort(random.uniform(0.04, 0.14, size - 1))]
    halves = np.r_[0.005, 5 * (means[1:] - 0.02) * random.uniform(0.7, 1.3, size - 1)]
    returns = _terms(around(m, h / m, 0.8 * h / m) for m, h in zip(means, halves, strict=True))
    rows = [Row(_terms([1.0] * size), "=", 5e6)]
    if as_goal:
        rows.append(Row(_terms(around(h, 0.3) for h in halves), "<=", 1.5e6))
        return Problem([Objective(returns, "max", 1e5)], rows, search.sampled)
    rows.append(Row(returns, ">=", 1e5))
    return Problem([Objective(returns, "max")], rows, search.sampled, linked=True)


def bertsimas_sim(_random, size=150) -> Problem:
    """The portfolio of "The price of robustness" (2004) as triangles, by its net return."""
    places = np.arange(1, size + 1)
    means = 0.15 + 0.05 * places / size
    halves = 0.05 / (3 * size) * np.sqrt(2 * places * size * (size + 1))
    returns = _terms(around(m, h / m) for m, h in zip(means, halves, strict=True))
    rows, settings = [Row(_terms([1.0] * size), "=", 1.0)], {"objective_coefficients": "cautious"}
    return Problem([Objective(returns, "max")], rows, search.normal_downside, settings=settings)


FAMILIES = {
    "demands": demands,
    "demands-uneven": partial(demands, uneven=True),
    "demands-300": partial(demands, size=300),
    "demands-3000": partial(demands, size=3000),
    "factor": factor,
    "factor-300": partial(factor, size=300),
    "factor-noise": factor_and_noise,
    "factor-noise-300": partial(factor_and_noise, size=300),
    "factor-others": factor_and_others,
    "transport": transport,
    "stock": stock,
    "blend": blend,
    "mix": mix,
    "mix-uneven": partial(mix, uneven=True),
    "mix-300": large_mix,
    "thin-margin": thin_margin,
    "quotients": quotients,
    "long-tails": long_tails,
    "staffing": staffing,
    "small-crew": small_crew,
    "knapsack": knapsack,
    "set-ups": set_ups,
    "suppliers": suppliers,
    "soft-typed": partial(soft, typed_goal=True),
    "soft-computed": soft,
    "soft-demands": partial(soft, kind=transport),
    "goals": partial(goals, method="max-min"),
    "goals-weighted": partial(goals, method="weighted"),
    "hard-goal": partial(portfolio, as_goal=True),
    "portfolio": portfolio,
    "bertsimas-sim": bertsimas_sim,
}


def family(name: str, seed: int, confidence: float = 0.95) -> Problem:
    return replace(FAMILIES[name](np.random.default_rng(seed)), confidence=confidence)
