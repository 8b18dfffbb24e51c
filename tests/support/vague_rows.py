"""Made-up models whose formulas share vague data, and what their rows come to by definition."""

import itertools

import numpy as np

from xlfuzzy import Model
from xlfuzzy.fuzzy.expression import DataExpression, combine, power, times
from xlfuzzy.model.forms import LinearForm
from xlfuzzy.model.linked import LinkedForms

LINEAR = (
    *(lambda a, b, c: a, lambda a, b, c: b, lambda a, b, c: c),
    *(lambda a, b, c: a - b * 2.0, lambda a, b, c: c + 1.5, lambda a, b, c: 2.0),
)
PRODUCTS = (
    *(lambda a, b, c: a * b, lambda a, b, c: (a - 4.0) * b, lambda a, b, c: a * b + 1.0),
    *(lambda a, b, c: a * c**-1.0, lambda a, b, c: c**-1.0, lambda a, b, c: b, lambda *_: 2.0),
)
"""Linear in each of a, b and 1/c, so that every extreme is at a vertex."""


class _Symbol:
    """Lets a formula that takes arrays build the expression that a linked model has."""

    def __init__(self, number):
        self.number = number

    def __add__(self, other):
        return _Symbol(combine([(1.0, self.number), (1.0, _number(other))]))

    def __sub__(self, other):
        return self + other * -1.0

    def __mul__(self, other):
        return _Symbol(times(self.number, _number(other)))

    def __pow__(self, exponent):
        return _Symbol(power(self.number, exponent))


def _number(value):
    return value.number if isinstance(value, _Symbol) else float(value)


def linked_model(data, objectives, left_sides, limits, **arguments):
    """A linked model. Each row is a function of the data, to its coefficients and its constant."""
    symbols = [_Symbol(DataExpression(0.0, {datum: 1.0})) for datum in range(len(data))]

    def form(row):
        *coefficients, constant = map(_number, row(*symbols))
        return LinearForm(constant, {at: each for at, each in enumerate(coefficients) if each != 0})

    sides = [[form(row) for row in rows] for rows in (objectives, left_sides, limits)]
    names = {f"D{place}": tuple(map(float, each)) for place, each in enumerate(data, 1)}
    rhs = [each.constant if isinstance(each.constant, float) else 0 for each in sides[2]]
    width = len(objectives[0](*symbols)) - 1
    return Model(rhs=rhs, _linked=LinkedForms(width, names, *sides), **arguments)


def table(row, points):
    """A row's coefficients and constant at each of these values of the data."""
    return np.column_stack([np.broadcast_to(each, len(points)) for each in row(*points.T)])


def membership(corners, values):
    a, b, c, d = corners
    return np.interp(values, [a, b, c, d], [0, 1, 1, 0])


def grid(data, steps=4):
    """Values of the data, and the least membership in each. Those are multiples of 1 / steps."""
    axes = [
        np.unique([*np.linspace(a, b, steps + 1), *np.linspace(c, d, steps + 1)])
        for a, b, c, d in data
    ]
    points = np.array(list(itertools.product(*axes)))
    degrees = np.min([membership(*each) for each in zip(data, points.T, strict=True)], axis=0)
    return points, degrees.round(9)


def measure_of(measure, holds, degrees):
    """The measure of an event on a grid, as the sup-min of Dubois and Prade, or Liu's mean."""
    possibility = degrees[holds].max(initial=0)
    necessity = 1 - degrees[~holds].max(initial=0)
    return {"possibility": possibility, "necessity": necessity}.get(
        measure, (possibility + necessity) / 2
    )


def vertices(data, share, budget=None):
    """The vertices when data go this share of their spreads, and at most `budget` do so."""
    whole, part = divmod(len(data) if budget is None else budget, 1)
    found = set()
    for reach in itertools.product((0, 1, 2), repeat=len(data)):
        if reach.count(1) <= whole and reach.count(2) <= 1:
            steps = share * np.array([0, 1, part])[list(reach)]
            ends = [
                (b - step * (b - a), c + step * (d - c))
                for (a, b, c, d), step in zip(data, steps, strict=True)
            ]
            found.update(itertools.product(*ends))
    return np.array(sorted(found))


class Seeded:
    """Three data, three variables of mixed signs, two objectives and three soft constraints."""

    def __init__(self, seed, formulas):
        self.random = random = np.random.default_rng(seed)
        self.formulas = formulas
        steps = random.choice([0.25, 0.5, 1], (3, 4))
        steps[:, 2] *= random.random(3) < 0.4
        self.data = 1.5 + steps.cumsum(axis=1)
        self.bounds = np.array([(0, 3), (-3, 3), (-3, 0)])[random.integers(0, 3, 3)]
        self.objectives = [self._row([1, 1, 1, 1]) for _ in range(2)]
        # A difference of two products need not be monotone, and a linked model refuses that.
        both = float(formulas is LINEAR)
        self.left_sides = [self._row([both, 1, 1, 0.3 * both]) for _ in range(3)]
        self.relation = ["<=", ">=", str(random.choice(["<=", "="]))]
        middles = [{"<=": 5.0, ">=": -5.0, "=": 0.0}[each] for each in self.relation]
        self.limits = [self._row([-0.5, 0, 0, 0.3], middle) for middle in middles]
        self.sense, self.tolerance = ["max", "min"], random.integers(12, 30, 3)
        self.goal, self.goal_tolerance = np.array([40.0, -40.0]), np.array([90.0, 100.0])

    def _row(self, sizes, added=0.0):
        chosen = [self.formulas[at] for at in self.random.integers(len(self.formulas), size=4)]
        factors = (self.random.choice([-2, -1, 1, 2], 4) * sizes).tolist()

        def row(*data):
            *terms, constant = (f(*data) * k for f, k in zip(chosen, factors, strict=True))
            return [*terms, constant + added]

        return row

    def model(self, **more):
        names = "sense", "relation", "tolerance", "goal", "goal_tolerance"
        arguments = {name: getattr(self, name) for name in names}
        arguments |= {"min": self.bounds[:, 0], "max": self.bounds[:, 1]} | more
        return linked_model(self.data, self.objectives, self.left_sides, self.limits, **arguments)

    def misses(self, points):
        """For each goal and constraint, its sides: by what share of its tolerance each is missed.

        A side has a line of coefficients and a constant for each point.
        """
        found = []
        for place, sign in enumerate((1, -1)):
            shortfall = sign * ([0, 0, 0, self.goal[place]] - table(self.objectives[place], points))
            found.append([shortfall / self.goal_tolerance[place]])
        rows = zip(self.left_sides, self.limits, self.relation, self.tolerance, strict=True)
        for left, right, relation, tolerance in rows:
            over = (table(left, points) - table(right, points)) / tolerance
            found.append({"<=": [over], ">=": [-over], "=": [over, -over]}[relation])
        return found

    def satisfactions(self, plans, points, *, is_best):
        """Those of the goals and the constraints under each plan; negative past a tolerance."""
        pick, plans = np.min if is_best else np.max, np.column_stack([plans, np.ones(len(plans))])
        used = [
            np.max([pick(side @ plans.T, axis=0) for side in sides], axis=0)
            for sides in self.misses(points)
        ]
        return np.minimum(1 - np.column_stack(used), 1)
