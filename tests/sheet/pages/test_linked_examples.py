"""The examples in a planner's own layout, against programs that are written out for SciPy."""

import shutil

import numpy as np
import pytest
from scipy.optimize import linprog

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


def test_production_keeps_its_safety_stock_when_sales_are_high(copy):
    (result,) = solve_file(copy("production_stock"))
    made, sales = (numbers(result.output, cells) for cells in ("B14:E15", "B10:E11"))
    stock = numbers(result.output, "E6:E7") + np.cumsum(made - 1.05 * sales, axis=1)
    assert (stock.min(), result.warnings) == (pytest.approx(50), ())


def test_the_crisp_blend(copy):
    path = copy("feed_blend")
    prices, protein, fibre, fat, stock = numbers(path, "B6:F10").T
    rows, limits = [-protein, fibre, -fat], [-3.8, 1.2, -0.56]
    best = linprog(prices, rows, limits, [[1] * 5], [20], [(0, most) for most in stock])
    assert solve_file(path, method="crisp")[0].objectives[0].value == pytest.approx(best.fun)
    assert solve_file(path)[0].warnings == ()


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
