"""Independent answers to compare with. Shares no code with xlfuzzy.

Models are dicts of `Model` arguments. Continuous ones go to SciPy in the textbook form, with no
scaling and a cold start. Small integer ones are enumerated.
"""

import itertools

import numpy as np
from scipy.optimize import linprog


def random_model(seed, whole=False):
    """A small made-up model in which x = `inside` nearly fits, so that most have a plan."""
    rng = np.random.default_rng(seed)
    n, m, k = rng.integers(2, 5), rng.integers(1, 6), rng.integers(1, 4)
    top = rng.integers(1, 5, n) if whole else rng.integers(5, 30, n)
    bottom = np.where(rng.random(n) < 0.2, -2, 0)
    inside = np.round(rng.random(n) * top)
    matrix = rng.integers(-2, 7, (m, n)).astype(float)
    relation = rng.choice(["<=", ">=", "="], m, p=[0.6, 0.25, 0.15])
    room = np.select([relation == "<=", relation == ">="], [1, -1], 0) * rng.integers(-2, 8, m)
    objectives = rng.integers(-3, 8, (k, n)).astype(float)
    sense = rng.choice(["max", "min"], k)
    kind = rng.choice(["computed", "soft", "hard", "tolerance"], k, p=[0.55, 0.3, 0.08, 0.07])
    reach = np.where(sense == "max", 1, -1) * rng.integers(-6, 10, k)
    tolerance = np.where(rng.random(m) < 0.7, rng.integers(2, 9, m), 0).astype(float)
    return {
        "objectives": objectives,
        "sense": sense.tolist(),
        "matrix": matrix,
        "relation": relation.tolist(),
        "rhs": matrix @ inside + room,
        "tolerance": tolerance,
        "goal": np.where(np.isin(kind, ["soft", "hard"]), objectives @ inside + reach, np.nan),
        "goal_tolerance": np.isin(kind, ["soft", "tolerance"]) * rng.integers(8, 30, k) * 1.0,
        "min": bottom.astype(float),
        "max": top.astype(float),
        "type": "integer" if whole else "continuous",
        "goal_weight": rng.integers(1, 5, k).astype(float),
        "weight": np.where(tolerance > 0, rng.integers(0, 4, m), np.nan),
    }


class Oracle:
    """Solves one model from `random_model` by the textbook. Objectives are gains, to maximise."""

    def __init__(self, model):
        self.model = model
        self.sign = np.where(np.array(model["sense"]) == "max", 1.0, -1.0)
        self.gains = self.sign[:, None] * model["objectives"]
        self.goal = self.sign * model["goal"]
        self.k, self.n = self.gains.shape
        self.bounds = list(zip(model["min"], model["max"], strict=True))
        self.soft = np.flatnonzero(model["tolerance"] > 0)
        # Every row as one or two of a·x ≤ b, with its tolerance and its number.
        self.sides = [
            (side * a, side * b, t, i)
            for i, (a, b, t, relation) in enumerate(
                zip(
                    *(model[key] for key in ("matrix", "rhs", "tolerance", "relation")), strict=True
                )
            )
            for side in {"<=": [1], ">=": [-1], "=": [1, -1]}[relation]
        ]
        hard_goal = ~np.isnan(self.goal) & (model["goal_tolerance"] == 0)
        self.firm = [(-self.gains[i], -self.goal[i]) for i in np.flatnonzero(hard_goal)]
        self.points = None
        if model["type"] == "integer":
            values = [range(int(low), int(high) + 1) for low, high in self.bounds]
            self.points = np.array(list(itertools.product(*values)), dtype=float)
        raw = np.concatenate([model["goal_weight"], model["weight"][self.soft]])
        self.weights = raw / raw.sum()

    def region(self, level):
        """The rows (a, b) of a·x ≤ b that hold when each soft row is satisfied to `level`."""
        return [(a, b + (1 - level) * t) for a, b, t, _ in self.sides] + self.firm

    def within(self, rows):
        """The integer points that meet the rows."""
        keep = np.ones(len(self.points), bool)
        for a, b in rows:
            keep &= self.points @ a <= b + 1e-9
        return self.points[keep]

    def highest(self, gain, rows):
        """max gain·x over the rows, or None if they leave no plan."""
        if self.points is not None:
            points = self.within(rows)
            return (points @ gain).max() if len(points) else None
        a, b = zip(*rows, strict=True)
        found = linprog(-gain, a, b, bounds=self.bounds)
        return -found.fun if found.status == 0 else None

    def strictest_level(self):
        """The highest satisfaction that all the soft rows can reach together."""
        if self.highest(np.zeros(self.n), self.region(1.0)) is not None:
            return 1.0
        if self.points is not None:
            return max(self.row_degrees(x).min() for x in self.within(self.region(0)))
        rows = [([*a, t], b + t) for a, b, t, _ in self.sides]
        a, b = zip(*rows, *(([*a, 0], b) for a, b in self.firm), strict=True)
        return linprog([0] * self.n + [-1], a, b, bounds=[*self.bounds, (0, 1)]).x[-1]

    def payoff_worst(self):
        """Each objective's worst value in the lexicographic payoff table."""
        table = []
        for level, first in itertools.product((0.0, self.strictest_level()), range(self.k)):
            rows, values = self.region(level), np.zeros(self.k)
            for i in [first, *(i for i in range(self.k) if i != first)]:
                values[i] = self.highest(self.gains[i], rows)
                rows = [*rows, (-self.gains[i], -values[i] + 1e-11)]
            table.append(values)
        return np.min(table, axis=0)

    def ends(self, rule):
        """(best, worst) as gains, or None if the constraints leave no plan."""
        rows = self.region(0)
        if self.highest(np.zeros(self.n), rows) is None:
            return None
        best = np.array([self.highest(gain, rows) for gain in self.gains])
        if rule == "payoff":
            worst = self.payoff_worst()
        else:
            worst = np.array([-self.highest(-gain, rows) for gain in self.gains])
        typed, tolerance = ~np.isnan(self.goal), self.model["goal_tolerance"]
        best = np.where(typed, self.goal, best)
        worst = np.where(typed | (tolerance > 0), best - tolerance, worst)
        return best, np.where(best - worst < 1e-7, best, worst)

    def row_degrees(self, x):
        """The satisfaction of each soft row at x."""
        found = dict.fromkeys(self.soft, 1.0)
        for a, b, t, i in self.sides:
            if t:
                found[i] = min(found[i], 1 - (a @ x - b) / t)
        return np.array(list(found.values()))

    def degrees(self, x, best, worst):
        """The satisfaction of each goal at x, and then of each soft row."""
        goals = [
            min(1, (gain @ x - low) / (high - low)) if high > low else 1.0
            for gain, high, low in zip(self.gains, best, worst, strict=True)
        ]
        return np.array([*goals, *self.row_degrees(x)])

    def formula(self, method, mu):
        """What the method maximises, at the satisfactions `mu`."""
        alpha, mean, counted = mu.min(), self.weights @ mu, self.weights > 0
        return {
            "max-min": alpha,
            "augmented": alpha + 0.001 * mean,
            "weighted": mean,
            "weighted-max-min": (mu[counted] / self.weights[counted]).min(),
            "torabi-hassini": 0.5 * alpha + 0.5 * mean,
        }[method]

    def score(self, method, best, worst, floor):
        """The method's optimum, or None if there is no plan."""
        if self.points is not None:
            rows = self.region(0) + [(-g, -low) for g, low in zip(self.gains, worst, strict=True)]
            found = [self.degrees(x, best, worst) for x in self.within(rows)]
            scores = [self.formula(method, mu) for mu in found if mu.min() >= floor - 1e-9]
            return max(scores, default=None)
        # Columns: x, then each μ, then α (or λ).
        count = len(self.weights)
        unit, none = np.eye(count), np.zeros(count)
        column = {row: self.k + place for place, row in enumerate(self.soft)}
        rows = [
            ([*a, *(t * unit[column[i]] if t else none), 0], b + t) for a, b, t, i in self.sides
        ]
        for i in range(self.k):
            rows.append(([*-self.gains[i], *(best[i] - worst[i]) * unit[i], 0], -worst[i] + 1e-10))
        slopes = self.weights if method == "weighted-max-min" else np.ones(count)
        rows += [([*np.zeros(self.n), *-unit[j], slopes[j]], 0) for j in range(count)]
        on_alpha, on_mean = {
            "augmented": (1, 0.001),
            "weighted": (0, 1),
            "torabi-hassini": (0.5, 0.5),
        }.get(method, (1, 0))
        gain = np.array([*np.zeros(self.n), *on_mean * self.weights, on_alpha])
        a, b = zip(*rows, strict=True)
        bounds = [*self.bounds, *[(floor, 1)] * count, (0, None)]
        found = linprog(-1e4 * gain, a, b, bounds=bounds)
        return -found.fun / 1e4 if found.status == 0 else None

    def improvement(self, x):
        """How much a plan that is nowhere worse than x can gain on one objective or soft row."""
        degree = dict(zip(self.soft, self.row_degrees(x), strict=True))
        rows = [(a, b + (1 - degree.get(i, 1)) * t + 1e-11) for a, b, t, i in self.sides]
        rows += [(-gain, -gain @ x + 1e-11) for gain in self.gains]
        gains = [self.highest(gain, rows) - gain @ x for gain in self.gains]
        for a, b, t, _ in self.sides:
            if t and a @ x > b:
                gains.append(min(self.highest(-a, rows) + a @ x, a @ x - b))
        return max(gains)
