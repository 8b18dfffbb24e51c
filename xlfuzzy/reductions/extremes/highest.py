"""The highest value of each of some rows, as a linear form in the variables and in helpers.

Each datum d has one value in a whole row, and so one weight w(x), the sum of all it multiplies:

    the highest d·w   is   high·w if the bounds show that w ≥ 0,   low·w if that w ≤ 0,
                           and else   low·w + (high − low)·max(w, 0)

A row with a product or a power of data goes to `branching`.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from xlfuzzy.fuzzy.expression import Atom
from xlfuzzy.model.algebra import CONSTANT, Algebra, Expressions, Terms
from xlfuzzy.model.arrays import Bools, Floats, Ints, Sparse
from xlfuzzy.reductions.extremes.branching import ProductRow
from xlfuzzy.reductions.extremes.budget import protection
from xlfuzzy.reductions.extremes.directions import Directions, first_equals
from xlfuzzy.reductions.extremes.forms import (
    Entries,
    Form,
    HelperBlock,
    entries_of,
    form_sum,
    forms_of,
    matrix_sum,
    ranges_of,
)
from xlfuzzy.reductions.extremes.maxima import Maxima
from xlfuzzy.reductions.extremes.region import NoExtremeError, Region


class Highest(NamedTuple):
    """A form for each row, and the helpers in them. They stand only if there are no `failures`."""

    forms: Sparse
    helpers: list[HelperBlock]
    failures: dict[int, NoExtremeError]


class _Weights(NamedTuple):
    """The form that multiplies each atom of each row, sorted by row."""

    rows: Ints
    atoms: Ints
    forms: Sparse

    def take(self, chosen: Bools) -> "_Weights":
        return _Weights(self.rows[chosen], self.atoms[chosen], self.forms.take_rows(chosen))


def highest(
    algebra: Algebra,
    rows: Expressions,
    region: Region,
    bounds: tuple[Floats, Floats],
    *,
    is_wanted_high: bool,
) -> Highest:
    """The highest value of each row over a region of the algebra's data.

    `bounds` are those of all the columns so far. `is_wanted_high` says which way a solver will
    press the forms, since a helper is exact only against that pressure.
    """
    finder = _Finder(algebra, region, bounds, Maxima(*bounds, is_wanted_high=is_wanted_high))
    weights, count = finder.weights(rows.terms), len(rows.constant)
    has_product = np.isin(weights.rows, weights.rows[weights.atoms >= len(region.corners)])
    linear = weights.take(~has_product)
    moves = finder.harmful_moves(linear)
    is_budgeted = (np.bincount(linear.rows, moves.any(axis=1), count) > region.budget)[linear.rows]
    corners = region.corners[linear.atoms]
    spans = np.where(is_budgeted[:, None], corners[:, 1:3], corners[:, ::3])
    entries = [
        (rows.plain.rows, rows.plain.columns, rows.plain.values),
        (np.arange(count), np.full(count, CONSTANT), rows.constant),
        *finder.linear(linear, spans),
        finder.with_products(weights.take(has_product)),
    ]
    helpers = list(finder.maxima.blocks())
    width = len(bounds[0]) + sum(len(block.lower) for block in helpers)
    if region.budget and (chosen := is_budgeted & moves.any(axis=1)).any():
        part = linear.take(chosen)
        added, block = protection(part.rows, part.forms, moves[chosen], region.budget, width)
        entries.append(added)
        helpers.append(block)
        width += len(block.lower)
    return Highest(matrix_sum((count, width), entries), helpers, finder.failures)


class _Finder:
    """The steps of `highest`, and what they share."""

    def __init__(
        self, algebra: Algebra, region: Region, bounds: tuple[Floats, Floats], maxima: Maxima
    ) -> None:
        self._algebra, self._region, self._bounds, self.maxima = algebra, region, bounds, maxima
        self._firsts = first_equals(algebra.products)
        self.failures: dict[int, NoExtremeError] = {}

    def weights(self, terms: Terms) -> _Weights:
        """The weight of each atom in each row, unless it cancels. Equal products are one atom."""
        products, start = self._algebra.products, len(self._algebra.corners)
        numbers = {product: number for number, product in enumerate(products, start)}
        same = np.arange(start + len(products))
        same[start:] = [numbers[self._firsts[product]] for product in products]
        pairs, place = np.unique(terms.rows * len(same) + same[terms.atoms], return_inverse=True)
        shape = len(pairs), len(self._bounds[0])
        forms = matrix_sum(shape, [(place, terms.columns, terms.factors)])
        rows, atoms = np.divmod(pairs, max(len(same), 1))
        return _Weights(rows, atoms, forms).take(np.diff(forms.starts()) > 0)

    def harmful_moves(self, weights: _Weights) -> Floats:
        """How far each datum can fall and rise past its core. 0 where that cannot raise its row."""
        a, b, c, d = self._region.corners[weights.atoms].T
        low, high = ranges_of(weights.forms, *self._bounds)
        return np.column_stack([(a - b) * (low < 0), (d - c) * (high > 0)])

    def linear(self, weights: _Weights, spans: Floats) -> Iterator[Entries]:
        """The highest value of each datum times its weight, with the datum in its span."""
        low, high = ranges_of(weights.forms, *self._bounds)
        is_open = (low < 0) & (high > 0) & (spans[:, 0] < spans[:, 1])
        known, ends = weights.take(~is_open), np.where(low >= 0, spans[:, 1], spans[:, 0])[~is_open]
        forms = known.forms
        yield known.rows[forms.rows], forms.columns, forms.values * ends[forms.rows]

        either, found = weights.take(is_open), dict[int, list[tuple[float, Form]]]()
        listed = either.rows.tolist(), forms_of(either.forms), spans[is_open].tolist()
        for row, weight, span in zip(*listed, strict=True):
            # Weights that are multiples of one another share a helper.
            scale = weight[max(weight)]
            unit = {column: value / scale for column, value in weight.items()}
            least, most = sorted(scale * end for end in span)
            try:
                positive_part = self.maxima.largest([{}, unit])
            except NoExtremeError as error:
                self._fail(row, error)
            else:
                found.setdefault(row, []).extend([(least, unit), (most - least, positive_part)])
        yield entries_of([form_sum(parts) for parts in found.values()], found)

    def with_products(self, weights: _Weights) -> Entries:
        """The highest value of each row that has a product or a power."""
        products, start = self._algebra.products, len(self._algebra.corners)
        rows, found = dict[int, dict[Atom, Form]](), dict[int, Form]()
        listed = weights.rows.tolist(), weights.atoms.tolist(), forms_of(weights.forms)
        for row, atom, weight in zip(*listed, strict=True):
            rows.setdefault(row, {})[atom if atom < start else products[atom - start]] = weight
        spans = self._region.corners[: start if rows else 0, ::3].tolist()
        directions = Directions([(low, high) for low, high in spans], self._firsts)
        for row, terms in rows.items():
            try:
                found[row] = ProductRow(terms, self._region, directions, self.maxima).highest()
            except NoExtremeError as error:
                self._fail(row, error)
        return entries_of(list(found.values()), found)

    def _fail(self, row: int, error: NoExtremeError) -> None:
        """Note a failure. Several in one row have one cause, and all their culprits are kept."""
        self.failures.setdefault(row, NoExtremeError(error.cause, [])).culprits += error.culprits
