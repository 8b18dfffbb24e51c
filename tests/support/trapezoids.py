"""Seeded made-up models whose numbers are all fuzzy, and SciPy to solve their crisp programs."""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from xlfuzzy import FuzzyNumber, Model


def numbers(corners):
    """An array whose last axis holds corners, as nested lists of FuzzyNumber."""
    return FuzzyNumber(*corners) if corners.ndim == 1 else [numbers(each) for each in corners]


def plan_of(result):
    return np.array(list(result.variables.values()))


class Fuzzy:
    """A seeded model with three variables and trapezoids throughout, as arrays of corners.

    Two rows <= and one >=. Some coefficients are negative, and some models in millions.
    """

    def __init__(self, seed, triangles=False):
        random = np.random.default_rng(seed)

        def drawn(low, high, shape, spread):
            steps = random.uniform(0, spread, (*shape, 3)) * (random.random((*shape, 1)) < 0.8)
            steps[..., 1] *= not triangles
            starts = random.uniform(low, high, (*shape, 1))
            return np.concatenate([starts, starts + steps.cumsum(axis=-1)], axis=-1)

        self.money = 1e6 if seed % 5 == 0 else 1.0
        self.c, self.a = self.money * drawn(-2, 9, (3,), 1.5), drawn(-1, 6, (3, 3), 0.8)
        self.b = drawn(30, 50, (3,), 4) * np.array([[1], [1], [0.3]])
        self.sign, self.sides = (1, -1)[seed % 2], np.array([1, 1, -1])
        self.whole, self.constant, self.top = seed % 3 == 0, seed % 4 * 7 * self.money, 12

    def model(self, **extra):
        return Model(
            [numbers(self.c)],
            "max" if self.sign > 0 else "min",
            numbers(self.a),
            ["<=", "<=", ">="],
            numbers(self.b),
            objective_constant=self.constant,
            **{"max": self.top, "type": "integer" if self.whole else None} | extra,
        )

    def best(self, objective, matrix, limits):
        """The optimal plan of a crisp program of this form, or None."""
        rows = LinearConstraint(self.sides[:, None] * matrix, ub=self.sides * limits)
        return highest(self.sign * objective / self.money, [rows], self.top, self.whole)


def highest(gain, rows, top, whole=False):
    """SciPy's plan for max gain·x over the rows with 0 <= x <= top, or None."""
    options = {"mip_rel_gap": 0}
    return milp(
        -gain, constraints=rows, bounds=Bounds(0, top), integrality=whole, options=options
    ).x
