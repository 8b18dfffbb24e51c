"""A model's expressions as their means, and the terms by which they deviate from those."""

from typing import NamedTuple

import numpy as np

from xlfuzzy.chance.deviations import Atoms
from xlfuzzy.model.algebra import CONSTANT, Expressions, Terms
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse
from xlfuzzy.model.model import Model


class MeanForms(NamedTuple):
    """Expressions as their means, constant + matrix·x, and the terms that deviate from those."""

    constant: Floats
    matrix: Sparse
    terms: Terms

    @property
    def is_vague(self) -> Bools:
        return np.bincount(self.terms.rows, minlength=len(self.constant)) > 0


def mean_forms(model: Model, atoms: Atoms, *sides: tuple[Expressions, float]) -> MeanForms:
    """The sum of some sides, each times a sign. Terms that cancel or cannot vary are left out."""
    parts = [
        (side.terms.rows, side.terms.columns, side.terms.atoms, sign * side.terms.factors)
        for side, sign in sides
    ]
    rows, columns, numbers, factors = map(np.concatenate, zip(*parts, strict=True))
    height, width = sides[0][0].plain.shape
    columns, means = columns % (width + 1), factors * atoms.means[numbers]
    plain = [
        (side.plain.rows, side.plain.columns, sign * side.plain.values) for side, sign in sides
    ]
    plain += [
        (np.arange(height), np.full(height, width), sign * side.constant) for side, sign in sides
    ]
    tops, places, values = map(np.concatenate, zip(*plain, (rows, columns, means), strict=True))
    mean = Sparse.summed((height, width + 1), tops, places, values)

    merged = Sparse.summed(
        (height * (width + 1), len(atoms.means)), rows * (width + 1) + columns, numbers, factors
    )
    rows, columns = np.divmod(merged.rows, width + 1)
    is_unused = np.append((model.min == 0) & (model.max == 0), False)[columns]
    varies = atoms.varies[merged.columns] & ~is_unused
    terms = Terms(
        rows, np.where(columns == width, CONSTANT, columns), merged.columns, merged.values
    )
    constant = mean.dot(np.arange(width + 1) == float(width))
    return MeanForms(
        constant, mean.take_entries(mean.columns < width).widened(width), terms.take(varies)
    )


def picked(forms: MeanForms, rows: Ints, signs: Floats) -> MeanForms:
    """These rows in this order, each times its sign. A row may be picked twice."""

    def places(owners: Ints) -> tuple[Ints, Ints]:
        starts, ends = np.searchsorted(owners, rows), np.searchsorted(owners, rows + 1)
        new = np.repeat(np.arange(len(rows)), ends - starts)
        return new, np.arange(len(new)) - np.searchsorted(new, new) + starts[new]

    old, (new, taken) = forms.matrix, places(forms.matrix.rows)
    matrix = Sparse(
        (len(rows), old.shape[1]), new, old.columns[taken], old.values[taken] * signs[new]
    )
    new, taken = places(forms.terms.rows)
    terms = forms.terms.take(taken)
    terms = Terms(new, terms.columns, terms.atoms, terms.factors * signs[new])
    return MeanForms(forms.constant[rows] * signs, matrix, terms)
