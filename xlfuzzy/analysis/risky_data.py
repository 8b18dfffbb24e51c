"""Which few data carry most of a plan's risk.

A datum's part in an expression is its share of that expression's variance: (slope)² · Var(datum)
over the sum of those. This is exact unless data are multiplied together, and then the slopes are
those at the means. Its share of the risk to the limits is its part in each limit, weighted by how
often that limit breaks.
"""

from collections import defaultdict

import numpy as np

from xlfuzzy.fuzzy.expression import Atom, DataExpression, Product, Substitution, products_in
from xlfuzzy.fuzzy.ranking import rank
from xlfuzzy.model.algebra import CONSTANT, Terms
from xlfuzzy.model.arrays import Floats, Ints, Sparse
from xlfuzzy.model.model import Model
from xlfuzzy.model.rounding import rounded
from xlfuzzy.model.stress import Part, RiskyDatum

_MOST_LISTED = 10
_LEAST_SHARE = 1e-3
# Fewer breaches than this in all would rank the data by luck.
_FEWEST_BREACHES = 10
# Products are followed for the rows that break most, as each takes a pass in Python.
_MOST_WITH_PRODUCTS = 500


class VarianceParts:
    """Shares the risk of a plan among the data.

    Its rows are the constraints and then the objectives. Its data are those of the algebra and
    then each constraint's tolerance, of which a draw may use the share `allowed`.
    """

    def __init__(self, model: Model, plan: Floats, allowed: Floats) -> None:
        algebra, count = model.algebra, len(model.rhs)
        self._model, self._first_product = model, len(algebra.corners)
        corners = np.concatenate([algebra.corners, model.fuzzy_tolerance])
        self._corners, self._variances = corners, _variances(corners)
        self._means = Substitution(rank(algebra.corners, "centroid"))
        self._allowed = allowed
        sides = algebra.left_sides.terms, algebra.limits.terms, algebra.objectives.terms
        self._terms = Terms(
            np.concatenate([sides[0].rows, sides[1].rows, sides[2].rows + count]),
            np.concatenate([each.columns for each in sides]),
            np.concatenate([each.atoms for each in sides]),
            np.concatenate(
                [sign * each.weights(plan) for sign, each in zip((1, -1, 1), sides, strict=True)]
            ),
        )

    def of_limits(self, breaches: Ints) -> tuple[RiskyDatum, ...]:
        """The data with the largest shares, given in how many trials each row breaks."""
        return self._largest(breaches) if breaches.sum() >= _FEWEST_BREACHES else ()

    def of_objective(self, place: int) -> tuple[RiskyDatum, ...]:
        """The data with the largest parts in one objective's variance."""
        count = len(self._model.rhs)
        return self._largest(1 * (np.arange(count + len(self._model.sense)) == count + place))

    def _largest(self, weights: Ints) -> tuple[RiskyDatum, ...]:
        rows, data, slopes = self._slopes(weights)
        parts = slopes**2 * self._variances[data]
        totals = np.bincount(rows, parts)[rows]
        parts = np.divide(parts, totals, out=np.zeros_like(parts), where=totals > 0)
        shares = np.round(np.bincount(data, parts * weights[rows]) / weights.sum(), 6)
        order = np.argsort(-shares, kind="stable")[:_MOST_LISTED].tolist()
        return tuple(
            self._datum(at, float(shares[at])) for at in order if shares[at] >= _LEAST_SHARE
        )

    def _slopes(self, weights: Ints) -> tuple[Ints, Ints, Floats]:
        """The slope of each row that has a weight in each datum, as rows, data and slopes."""
        terms = self._terms.take((weights[self._terms.rows] > 0) & (self._terms.factors != 0))
        is_product = terms.atoms >= self._first_product
        direct, soft = terms.take(~is_product), np.flatnonzero(weights[: len(self._allowed)])
        found = [
            (direct.rows, direct.atoms, direct.factors),
            (soft, self._first_product + soft, self._allowed[soft]),
            self._through_products(terms.take(is_product), weights),
        ]
        rows, data, slopes = map(np.concatenate, zip(*found, strict=True))
        sums = Sparse.summed((len(weights), len(self._corners)), rows, data, slopes, 1e-12)
        return sums.rows, sums.columns, sums.values

    def _through_products(self, terms: Terms, weights: Ints) -> tuple[Ints, Ints, Floats]:
        """The slopes that these terms in products of data give their rows."""
        products = self._model.algebra.products
        sums: dict[int, dict[Atom, float]] = defaultdict(lambda: defaultdict(float))
        for row, atom, factor in zip(
            terms.rows.tolist(), terms.atoms.tolist(), terms.factors.tolist(), strict=True
        ):
            sums[row][products[atom - self._first_product]] += factor
        found = [
            (row, atom, slope)
            for row in sorted(sums, key=lambda row: -weights[row])[:_MOST_WITH_PRODUCTS]
            for atom, slope in self._gradient(sums[row]).items()
            if isinstance(atom, int)
        ]
        rows, data, slopes = np.array(found).reshape(-1, 3).T
        return (
            rows.astype(np.int64),
            data.astype(np.int64),
            np.nan_to_num(slopes, posinf=0, neginf=0),
        )

    def _gradient(self, factors: dict[Atom, float]) -> dict[Atom, float]:
        """The slope of Σ factor·atom in each atom that it depends on, by the chain rule."""
        slopes = defaultdict(float, factors)
        for product in reversed(products_in(DataExpression(0.0, factors))):
            for operand, slope in self._operands(product):
                for atom, factor in operand.terms.items():
                    slopes[atom] += slopes[product] * slope * factor
        return slopes

    def _operands(self, product: Product) -> list[tuple[DataExpression, float]]:
        """The vague operands of a product or power, each with the slope in it."""
        left, right = np.float64(self._means.of(product.left)), product.right
        if isinstance(right, DataExpression):
            return [(product.left, float(self._means.of(right))), (right, float(left))]
        with np.errstate(all="ignore"):
            return [(product.left, float(right * left ** (right - 1)))]

    def _datum(self, at: int, share: float) -> RiskyDatum:
        """A named datum by its cell, or a typed number by its row and variable."""
        model, (a, b, c, d) = self._model, rounded(self._corners[at])
        cell = row = variable = None
        part: Part
        if at < len(model.algebra.names):
            part, name = "data", (cell := model.algebra.names[at])
        elif at >= self._first_product:
            row = model.constraint_names[at - self._first_product]
            part, name = "tolerance", f"Tolerance of {row}"
        else:
            term = int(np.argmax(self._terms.atoms == at))
            place, column = self._terms.rows[term], self._terms.columns[term]
            row = (model.constraint_names + model.objective_names)[place]
            part, name = "rhs", f"Limit of {row}"
            if column != CONSTANT:
                part = "matrix" if place < len(model.rhs) else "objectives"
                name = f"{(variable := model.variables[column])} in {row}"
        return RiskyDatum(
            name=name,
            share=share,
            number=(a, b, c, d),
            part=part,
            cell=cell,
            row=row,
            variable=variable,
        )


def _variances(corners: Floats) -> Floats:
    """The variance of each fuzzy number, with its membership as the density."""
    shifted = corners - corners[:, :1]
    _, b, c, d = shifted.T
    area = 6 * (c + d - b)
    moment = np.divide(
        (c + d) * (c**2 + d**2) - b**3, area, out=np.zeros_like(area), where=area > 0
    )
    variances: Floats = moment - rank(shifted, "centroid") ** 2
    return variances
