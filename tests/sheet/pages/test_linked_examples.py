"""The examples in a planner's own layout, against programs that are written out for SciPy."""

import shutil

import numpy as np
import pytest
from scipy.optimize import linprog, minimize

from tests.support.books import ROOT, load
from xlfuzzy import solve_file

NAMES = ["transport_grid", "production_stock", "feed_blend"]


@pytest.fixture
def copy(tmp_path):
    return lambda name: tmp_path / shutil.copy(ROOT / "templates" / f"{name}.xlsx", tmp_path)


def numbers(path, cells):
    return np.array([[c.value for c in row] for row in load(path, data_only=True)["Plan"][cells]])


def test_transport(copy):
    """Max-min, with the freight at its highest rates held against the budget."""
    path = copy("transport_grid")
    rates, room, orders = (
        numbers(path, cells).ravel() for cells in ("B6:E8", "G11:G13", "B15:E15")
    )
    rows = np.vstack([1.15 * rates, np.kron(np.eye(3), np.ones(4)), -np.tile(np.eye(4), 3)])
    limits, slack = np.r_[22000, room, -orders], np.r_[3000, 0.1 * room, 0.05 * orders]
    best = linprog([0] * 12 + [-1], np.c_[rows, slack], limits + slack)
    (result,) = solve_file(path)
    assert (result.alpha, result.warnings) == (pytest.approx(best.x[-1]), ())
    assert numbers(result.output, "B11:E13").ravel() == pytest.approx(best.x[:-1])
    assert numbers(result.output, "B17:B17")[0] == pytest.approx(rates @ best.x[:-1])


def drawn(likely, spread, count, seed):
    """Draws of the triangles likely ± spread, along a new first axis."""
    shape = (count, *likely.shape)
    return likely * np.random.default_rng(seed).triangular(1 - spread, 1, 1 + spread, shape)


def least_cost(cost, margins, confidence, start, bounds, *others):
    """SciPy's least cost at which every margin is 0 or more in this share of the draws."""

    def quantile(plan):
        # A mean over a narrow band of the draws is smooth enough for SLSQP.
        worst = np.sort(margins(plan).min(axis=1))
        middle, half = round((1 - confidence) * len(worst)), len(worst) // 200
        return worst[middle - half : middle + half].mean()

    rules = [{"type": "ineq", "fun": quantile}, *others]
    scale = cost(start)
    best = minimize(
        lambda plan: 100 * cost(plan) / scale, start, bounds=bounds, constraints=rules, tol=1e-5
    )
    assert best.success
    return cost(best.x)


def test_production_keeps_its_safety_stock_95_times_in_100(copy):
    (result,) = solve_file(copy("production_stock"))
    made, sales, at_hand, products = (
        numbers(result.output, cells) for cells in ("B14:E15", "B10:E11", "B23:E23", "B6:E7")
    )
    hours, making, storing, opening = products.T
    overtime = 1 + 0.1 * (1 - result.alpha)

    def stock(plan, sold):
        return opening[:, None] + np.cumsum(plan.reshape(2, 4) - sold, axis=-1)

    fresh = stock(made, drawn(sales, 0.05, 100_000, seed=1))
    holds = ((fresh >= 50).all(axis=1) & (fresh.sum(axis=1) <= 800)).all(axis=1).mean()
    assert (holds, result.warnings) == (pytest.approx(0.95, abs=0.01), ())
    assert (hours @ made <= overtime * at_hand + 1e-6).all()

    sold = drawn(sales, 0.05, 20_000, seed=2)
    best = least_cost(
        lambda x: (making @ (100 * x).reshape(2, 4) + storing @ stock(100 * x, sales)).sum(),
        lambda x: stock(100 * x, sold).reshape(-1, 8) / 100 - 0.5,
        0.95,
        1.05 * sales.ravel() / 100,
        [(0, None)] * 8,
        {"type": "ineq", "fun": lambda x: overtime * at_hand[0] / 100 - hours @ x.reshape(2, 4)},
    )
    assert result.objectives[0].value == pytest.approx(best, rel=0.002)


def test_the_blend_meets_its_label_9_times_in_10(copy):
    (result,) = solve_file(copy("feed_blend"))
    table = numbers(result.output, "B6:G10")
    prices, contents, at_hand, used = table[:, 0], table[:, 1:4], table[:, 4], table[:, 5]
    wanted, sides = np.array([3.8, 1.2, 0.56]), np.array([1, -1, 1])

    def margins(plan, loads):
        return sides * (plan @ loads / wanted - 1)

    holds = (margins(used, drawn(contents, 0.05, 100_000, seed=1)) >= 0).all(axis=1).mean()
    assert (holds, result.warnings) == (pytest.approx(0.9, abs=0.01), ())

    loads = drawn(contents, 0.05, 20_000, seed=2)
    best = least_cost(
        lambda plan: prices @ plan,
        lambda plan: 100 * margins(plan, loads),
        0.9,
        np.full(5, 4.0),
        [(0, most) for most in at_hand],
        {"type": "eq", "fun": lambda plan: plan.sum() - 20},
    )
    assert result.objectives[0].value == pytest.approx(best, rel=0.002)


def test_the_crisp_blend(copy):
    path = copy("feed_blend")
    prices, protein, fibre, fat, stock = numbers(path, "B6:F10").T
    rows, limits = [-protein, fibre, -fat], [-3.8, 1.2, -0.56]
    best = linprog(prices, rows, limits, [[1] * 5], [20], [(0, most) for most in stock])
    assert solve_file(path, method="crisp")[0].objectives[0].value == pytest.approx(best.fun)


@pytest.mark.parametrize("name", NAMES)
def test_the_stored_values_are_those_that_libreoffice_calculates(name, copy, libreoffice):
    def values(path):
        sheets = load(path, data_only=True).worksheets[:2]
        return [c.value for sheet in sheets for row in sheet for c in row if c.value is not None]

    path = copy(name)
    solve_file(path, in_place=True)
    stored = values(path)
    load(path).save(path)
    assert values(libreoffice.resave(path)) == pytest.approx(stored)
