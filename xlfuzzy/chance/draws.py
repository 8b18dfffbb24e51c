"""The search's own draws of the vague data and of their products."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlfuzzy.fuzzy.expression import DataExpression, Substitution, data_in
from xlfuzzy.fuzzy.ranking import rank
from xlfuzzy.fuzzy.sampling import draw
from xlfuzzy.model.algebra import Algebra
from xlfuzzy.model.arrays import Floats, Ints

Singles = NDArray[np.float32]

# The stress test has another, so that a plan is judged on draws that it was not chosen for.
_SEED = 1959
_MOST_KEPT, _FIT_DRAWS, _FEW_STRATIFIED, _PRODUCTS_AT_ONCE = 60_000_000, 4096, 40, 100


class Fit(NamedTuple):
    """A product as  mean + Σ slope·(datum − its mean) + a rest with this standard deviation."""

    mean: float
    data: Ints
    slopes: Floats
    rest: float


class Draws:
    """`count` draws of each atom, less its mean. The same atom always gets the same values."""

    def __init__(self, algebra: Algebra, corners: Floats, means: Floats, count: int) -> None:
        self._algebra, self._corners, self._means, self.count = algebra, corners, means, count
        self._kept: dict[int, Singles] = {}

    def of(self, atoms: Ints) -> Singles:
        """The deviations of some atoms, as atoms × draws."""
        table, first = np.empty((len(atoms), self.count), np.float32), len(self._algebra.corners)
        products = range(first, first + len(self._algebra.products))
        given = _LazyData(self._corners, self.count)
        values = Substitution(given)
        for place, atom in enumerate(atoms.tolist()):
            if atom in self._kept:
                table[place] = self._kept[atom]
                continue
            if atom in products:
                drawn = values.of(DataExpression(0.0, {self._algebra.products[atom - first]: 1.0}))
            else:
                drawn = given.drawn(atom)
            table[place] = drawn - self._means[atom]
            if len(self._kept) * self.count < _MOST_KEPT:
                self._kept[atom] = table[place].copy()
        return table


def fit_products(algebra: Algebra, chosen: list[int]) -> dict[int, Fit]:
    """The linear part of each chosen product, by its place, from a regression on draws."""
    fits, means = {}, rank(algebra.corners, "centroid")
    for start in range(0, len(chosen), _PRODUCTS_AT_ONCE):
        given = _LazyData(algebra.corners, _FIT_DRAWS, stratified=True)
        values = Substitution(given)
        for place in chosen[start : start + _PRODUCTS_AT_ONCE]:
            product = DataExpression(0.0, {algebra.products[place]: 1.0})
            data = np.array(sorted(data_in(product)), dtype=np.int64)
            shifts = np.array([given[datum] - means[datum] for datum in data.tolist()])
            scales = np.abs(shifts).max(axis=1) + 1e-300
            table = np.vstack([np.ones(_FIT_DRAWS), shifts / scales[:, None]])
            drawn = np.asarray(values.of(product))
            found = np.linalg.lstsq(table @ table.T, table @ drawn, rcond=None)[0]
            rest = float(np.std(drawn - found @ table))
            fits[place] = Fit(float(found[0]), data, found[1:] / scales, rest)
    return fits


class _LazyData(dict[int, Floats]):
    """Draws each datum when it is first asked for, from a stream of its own."""

    def __init__(self, corners: Floats, count: int, *, stratified: bool = False) -> None:
        self._corners, self._count = corners, count
        self._stratified = stratified or len(corners) <= _FEW_STRATIFIED

    def __missing__(self, datum: int) -> Floats:
        self[datum] = self.drawn(datum)
        return self[datum]

    def drawn(self, datum: int) -> Floats:
        """The same values, without keeping them."""
        random = np.random.default_rng([_SEED, datum])
        return draw(self._corners[[datum]], random, self._count, stratified=self._stratified)[:, 0]
