"""How far some rows may come out from their means, as that depends on the plan.

A plan is given here as a point: its variables, then how far each soft constraint is met, then a 1
that the constants multiply.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from xlfuzzy.chance.draws import Draws, Fit, Singles, fit_products
from xlfuzzy.chance.tails import Tails
from xlfuzzy.fuzzy.number import has_spread
from xlfuzzy.fuzzy.ranking import rank
from xlfuzzy.model.algebra import Algebra, Terms
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse

# Values in one simulation, and the range of its draws. The fewest are for thousands of rows.
_VALUES, _MOST_VALUES, _DRAWS, _FEWEST_DRAWS = 8_000_000, 54_000_000, (18_000, 150_000), 6000
_ROWS_AT_ONCE, _ATOMS_AT_ONCE = 16, 200


@dataclass(frozen=True, eq=False)
class Atoms:
    """All that is drawn: an algebra's data, its products, and then any further fuzzy numbers.

    The `corners` of a product are those of a triangle with the spread of its fit's rest.
    """

    algebra: Algebra
    corners: Floats
    means: Floats
    fits: dict[int, Fit]

    @classmethod
    def of(cls, algebra: Algebra, further: Floats) -> Self:
        first, sides = (
            len(algebra.corners),
            (algebra.objectives, algebra.left_sides, algebra.limits),
        )
        used = np.unique(np.concatenate([side.terms.atoms for side in sides]))
        by_place = fit_products(algebra, (used[used >= first] - first).tolist())
        corners = np.concatenate([algebra.corners, np.zeros((len(algebra.products), 4)), further])
        means, fits = (
            rank(corners, "centroid"),
            {first + place: fit for place, fit in by_place.items()},
        )
        for atom, fit in fits.items():
            means[atom], corners[atom] = fit.mean, np.array([-1, 0, 0, 1]) * fit.rest * 6**0.5
        return cls(algebra, corners, means, fits)

    @property
    def varies(self) -> Bools:
        found = has_spread(self.corners)
        found[list(self.fits)] = True
        return found


@dataclass(frozen=True, eq=False)
class Exposures:
    """Each row's weight on each of its atoms, sorted by row. `weights` multiplies a point."""

    rows: Ints
    atoms: Ints
    weights: Sparse

    @classmethod
    def of(cls, terms: Terms, width: int) -> Self:
        """Gather terms, leaving out what cancels."""
        count = int(terms.atoms.max(initial=0)) + 1
        pairs, pair = np.unique(terms.rows * count + terms.atoms, return_inverse=True)
        weights = Sparse.summed((len(pairs), width), pair, terms.columns % width, terms.factors)
        is_left = np.diff(weights.starts()) > 0
        rows, atoms = np.divmod(pairs[is_left], count)
        return cls(rows, atoms, weights.take_rows(is_left))

    def at(self, point: Floats) -> Floats:
        """The weights at a point. What cancels to a solver's rounding error is 0."""
        weights = self.weights.dot(point)
        return np.where(np.abs(weights) > 1e-9 * self.weights.size(point), weights, 0.0)


class Deviations:
    """The deviations of `count` rows, as tails and by simulation.

    Attributes
    ----------
    exact, linear
        The exposures to atoms; and to independent data alone, with each product's fit in its place.
    is_curved
        The rows with a product of data, whose tails are therefore only a guide.
    is_simulated
        Those, and with `jointly`, the rows that share a datum.
    """

    def __init__(self, atoms: Atoms, terms: Terms, shape: tuple[int, int], jointly: bool) -> None:
        self.atoms, (self.count, self.width) = atoms, shape
        self.exact = Exposures.of(terms, self.width)
        self.linear = Exposures.of(_linearised(terms, atoms.fits), self.width)
        self.corners = atoms.corners[self.linear.atoms]
        self.is_curved = self._any(self.exact, np.isin(self.exact.atoms, list(atoms.fits)))
        is_shared = np.bincount(self.linear.atoms)[self.linear.atoms] > 1
        self.is_simulated = self.is_curved | (self._any(self.linear, is_shared) & jointly)
        self._latest: tuple[Floats, Singles] | None = None

    def tails(self, point: Floats) -> Tails:
        return Tails(self.count, self.linear.rows, self.corners, self.linear.at(point))

    def simulated(self, point: Floats) -> Singles:
        """The deviations of the simulated rows, as rows × draws. The next call overwrites them."""
        (rows, atoms, terms), draws = self._simulated_terms, self._draws
        weights = self.exact.at(point)[terms]
        count = int(self.is_simulated.sum())
        old, table = self._latest or (0 * weights, np.zeros((count, draws.count), np.float32))
        changed = np.unique(rows[np.abs(weights - old) > 1e-7 * np.abs(weights)])
        for start in range(0, len(changed), _ROWS_AT_ONCE):
            chunk = changed[start : start + _ROWS_AT_ONCE]
            chosen = np.isin(rows, chunk) & (weights != 0)
            needed, place = np.unique(atoms[chosen], return_inverse=True)
            matrix = np.zeros((len(chunk), len(needed)), np.float32)
            matrix[np.searchsorted(chunk, rows[chosen]), place] = weights[chosen]
            parts = (slice(at, at + _ATOMS_AT_ONCE) for at in range(0, len(needed), _ATOMS_AT_ONCE))
            table[chunk] = sum(matrix[:, part] @ draws.of(needed[part]) for part in parts)
        self._latest = np.where(np.isin(rows, changed), weights, old), table
        return table

    def sampling_error(self, hazard: float) -> float:
        """The standard error of a hazard that is counted in the simulation. 0 if there is none."""
        return float(np.sqrt(hazard / self._draws.count)) if self.is_simulated.any() else 0.0

    def simulated_tail_mean(self, point: Floats, share: float) -> Floats:
        """The mean of the highest `share` of each curved row's draws."""
        table = self.simulated(point)
        first = table.shape[1] - max(round(share * table.shape[1]), 1)
        rows = np.flatnonzero(self.is_curved[self.is_simulated])
        return np.array([np.partition(table[row], first)[first:].mean() for row in rows], float)

    def tail_mean(self, point: Floats, share: float) -> Floats:
        """The mean of the highest `share` of each row's deviations."""
        mean = self.tails(point).tail_mean(share)
        if self.is_curved.any():
            mean[self.is_curved] = self.simulated_tail_mean(point, share)
        return mean

    @cached_property
    def _simulated_terms(self) -> tuple[Ints, Ints, Bools]:
        """For the exposures of simulated rows: their places among those rows, atoms, and mask."""
        terms = self.is_simulated[self.exact.rows]
        places = np.cumsum(self.is_simulated) - 1
        return places[self.exact.rows[terms]], self.exact.atoms[terms], terms

    @cached_property
    def _draws(self) -> Draws:
        # While a product is drawn, its data and the products within it are held too.
        inside = 4 * max((len(fit.data) for fit in self.atoms.fits.values()), default=1)
        size = max(int(self.is_simulated.sum()), len(np.unique(self._simulated_terms[1])), inside)
        count = min(int(np.clip(_VALUES // size, *_DRAWS)), _MOST_VALUES // size)
        atoms = self.atoms
        return Draws(atoms.algebra, atoms.corners, atoms.means, max(count, _FEWEST_DRAWS))

    def _any(self, exposures: Exposures, chosen: Bools) -> Bools:
        return np.bincount(exposures.rows[chosen], minlength=self.count) > 0


def _linearised(terms: Terms, fits: dict[int, Fit]) -> Terms:
    """The terms, and for each one in a product a further term in each datum of that product."""
    places = np.flatnonzero(np.isin(terms.atoms, list(fits)))
    if not len(places):
        return terms
    found = [fits[atom] for atom in terms.atoms[places].tolist()]
    repeated = terms.take(np.repeat(places, [len(fit.data) for fit in found]))
    data = np.concatenate([fit.data for fit in found])
    factors = repeated.factors * np.concatenate([fit.slopes for fit in found])
    has_rest = ~np.isin(terms.atoms, [atom for atom, fit in fits.items() if not fit.rest])
    return terms.take(has_rest).joined(Terms(repeated.rows, repeated.columns, data, factors))
