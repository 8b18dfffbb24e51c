"""Vague data give what the same fuzzy numbers give when they are typed into a matrix."""

import itertools

import numpy as np
import pytest

from tests.support.linked_books import bakery
from xlfuzzy import solve_file
from xlfuzzy.batch.file_host import FileHost
from xlfuzzy.sheet.actions.read import read_models

SPREADS = {
    "names": {"data_1": "B3:C4", "data_2": "B6:C6", "data_3": "E7"},
    "data_1_spread": 0.1,
    "data_2_low": [[1.8, None]],
    "data_2_high": [[2.4, 1.1]],
    "data_3_low": 11,
    "data_3_core_end": 12.5,
    "data_3_high": 14,
    "tolerance": [2, None],
}
# The low price goes with the high cost: 8.1 − 4.4, and 6.3 − 3.3.
TYPED = {
    "objectives": [["(3.7, 5, 6.3)", "(3, 4, 5)"]],
    "sense": "max",
    "matrix": [["(1.8, 2, 2.4)", "(1, 1, 1.1)"], [1, 1]],
    "relation": ["<=", "<="],
    "rhs": [20, "(11, 12, 12.5, 14)"],
    "tolerance": [2, None],
}


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"coefficients": "expected"},
        {"coefficients": "lai-hwang"},
        {"coefficients": "centroid", "method": "weighted"},
        {"method": "sweep"},
        {"method": "jimenez"},
        {"method": "cuts"},
        {"method": "crisp"},
    ],
    ids=str,
)
def test_as_if_typed(settings, baked, solved):
    settings = {"method": "auto"} | settings
    linked, typed = baked(**SPREADS, settings=settings), solved(TYPED | {"settings": settings})
    assert (linked.status, typed.status) == ("optimal", "optimal")
    figures = [
        [each.alpha, *each.variables.values(), *(row.satisfaction for row in each.constraints)]
        for each in (linked, typed)
    ]
    assert figures[0] == pytest.approx(figures[1])


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("=(G1-G2)*G3", lambda a, b, c: (a - b) * c),
        ("=G1*G3-G2*G3", lambda a, b, c: (a - b) * c),
        ("=G2*G3-G1*G3", lambda a, b, c: (b - a) * c),
        ("=G1/G3-G2", lambda a, b, c: a / c - b),
        ("=G1/(G1+G2)", lambda a, b, c: a / (a + b)),
        ("=G1-G1*G3+G2", lambda a, b, c: a - a * c + b),
        ("=G1/(1+G3)^3", lambda a, b, c: a / (1 + c) ** 3),
        ("=G1-G1+G2", lambda a, b, c: b),
        ("=MAX(G1,G2)", lambda a, b, c: a),
    ],
)
def test_corners_are_the_extremes_over_a_grid_of_the_data(formula, value, tmp_path):
    cells = {"G1": 10, "G2": 4, "G3": 0.5, "B5": formula}
    path = bakery(tmp_path / "b.xlsx", cells, {"data_1": "G1:G3"}, data_1_spread=0.2)
    (reading,) = read_models(FileHost(path, None).book, {})
    spans = [np.linspace(0.8 * mid, 1.2 * mid, 7) for mid in (10, 4, 0.5)]
    values = list(itertools.starmap(value, itertools.product(*spans)))
    likely = value(10, 4, 0.5)
    (corners,) = reading.model.fuzzy_objectives.corners
    assert corners == pytest.approx([min(values), likely, likely, max(values)])


@pytest.mark.parametrize(
    ("formula", "why"),
    [
        ("=G1*(20-G1)", "up for some values and down for others"),
        ("=1/(G1-9)", "may be 0"),
        ("=ROUND(G1,0)", "vague data in ROUND"),
        ("=IF(G1>11,1,2)", "vague data in a test"),
        ("=2^G1", "an exponent"),
    ],
)
def test_what_cannot_be_followed_exactly_is_refused(formula, why, baked):
    result = baked({"G1": 10, "G2": formula, "B5": "=G2"}, {"data_1": "G1"}, data_1_spread=0.2)
    (fault,) = result.errors
    assert (fault.cell, why in fault.message) == ("Plan!G2", True)


@pytest.mark.parametrize(
    ("options", "cell", "why"),
    [
        ({"data_1_low": [[10, 1]]}, "Model!B14", "this is above Plan!B3"),
        ({"data_1_spread": -0.1}, "Model!B14", "cannot be negative"),
        ({"data_1_high": [[10, 9, 8]]}, "Model!B14:D14", "resize it"),
        ({"data_1_spread": 0.1, "cells": {"B3": "9 €"}}, "Plan!B3", "this is text"),
        ({"data_1_spread": 0.1, "names": {"data_1": "B2:C3"}}, "Plan!B2:C2", "variable cells"),
    ],
)
def test_bad_spreads(options, cell, why, baked):
    fault = baked(**{"names": {"data_1": "B3:C3"}} | options).errors[0]
    assert (fault.cell, why in fault.message) == (cell, True)


def test_data_that_feed_nothing_are_noticed(baked):
    (warning,) = baked({"G1": 5}, {"data_1": "G1"}, data_1_spread=0.1).warnings
    assert warning.startswith("Plan!G1: this vague data feeds no objective or limit")


def test_the_stress_test_draws_each_datum_once(tmp_path):
    """One factor scales the whole margin of 56, and both sides of the flour limit.

    Below its mode, a triangle of ± s has its p-quantile at 1 − s + s·√(2p).
    """
    cells = {"G1": 1, "B5": "=5*G1", "C5": "=4*G1", "D7": "=G1*(B2+C2)", "E7": "=12*G1"}
    path = bakery(tmp_path / "b.xlsx", cells, {"data_1": "G1"}, data_1_spread=0.3)
    (result,) = solve_file(path, method="crisp", trials=20_000)
    low = 1 - 0.3 + 0.3 * 0.1**0.5
    (margin,) = result.stress.objectives
    assert [margin.p5, margin.p50, margin.p95] == pytest.approx(
        [56 * low, 56, 56 * (2 - low)], rel=2e-3
    )
    assert result.stress.holds == 1


def test_the_stress_test_draws_typed_limits_too(tmp_path):
    """The crisp plan uses 12 of flour, and (10, 12, 18) is below that a quarter of the time."""
    path = bakery(
        tmp_path / "b.xlsx",
        {"D7": "=100+B2+C2"},
        {"data_1": "B3"},
        data_1_spread=0.1,
        rhs=["=Plan!E6", "(110, 112, 118)"],
    )
    (result,) = solve_file(path, method="crisp", trials=20_000)
    assert [each.holds for each in result.stress.constraints] == pytest.approx([1, 0.75], abs=0.005)
