"""What a plan comes to when the vague data are drawn at random, each once in a trial.

The order of the draws and the size of the chunks decide the figures of a stress test, and
tests/released holds those.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from xlfuzzy.fuzzy.expression import DataExpression, Substitution, data_in
from xlfuzzy.fuzzy.number import has_spread
from xlfuzzy.fuzzy.sampling import draw
from xlfuzzy.model.algebra import CONSTANT, Algebra, Terms
from xlfuzzy.model.arrays import Floats, Ints, Sparse

# Values held at once, and values worked on at once, which should fit the processor's cache.
_CHUNK, _BATCH = 2**20, 2**15
# Up to this many numbers are stratified, and are all drawn, so that two plans meet the same trials.
_FEW = 200


class Trials(NamedTuple):
    """Some trials, a row for each: the k objectives, and the m left sides and their limits.

    A left side's plain constant is taken from both sides, as a large one would cost digits.
    """

    objectives: Floats
    left_sides: Floats
    limits: Floats


def draw_trials(
    algebra: Algebra, plan: Floats, random: "np.random.Generator", count: int
) -> Iterator[Trials]:
    """`count` trials of a plan, in chunks that bound the memory used."""
    sides = objectives, left, right = algebra.objectives, algebra.left_sides, algebra.limits
    plain = (
        objectives.plain.dot(plan) + objectives.constant,
        left.plain.dot(plan),
        right.plain.dot(plan) + (right.constant - left.constant),
    )
    typed = [side.terms.take(algebra.is_typed(side.terms.atoms)) for side in sides]
    named = [_named_terms(algebra, side.terms, plan) for side in sides]
    data = _NamedData(algebra, np.concatenate([terms.atoms for terms in named]))
    width = len(plain[0]) + len(plain[1]) + (len(plain[2]) + len(data.drawn)) * bool(algebra.names)

    for size in _chunk_sizes(count, width):
        tables, values = [np.tile(each, (size, 1)) for each in plain], data.draw(random, size)
        for table, terms in zip(tables, named, strict=True):
            _add_terms(table, terms.rows, terms.atoms, terms.factors, values)
        for table, terms in zip(tables[:2], typed, strict=False):
            _add_typed(table, algebra.corners, terms, plan, random)
        tables[2][:, typed[2].rows] += drawn_values(algebra.corners[typed[2].atoms], random, size)
        yield Trials(*tables)


def drawn_values(corners: Floats, random: "np.random.Generator", trials: int) -> Floats:
    """Values of numbers of which any may be plain, as trials × numbers."""
    values, fuzzy = np.repeat(corners[None, :, 0], trials, axis=0), has_spread(corners)
    values[:, fuzzy] = draw(corners[fuzzy], random, trials, stratified=int(fuzzy.sum()) <= _FEW)
    return values


class _NamedData:
    """Draws the named data that some `atoms` need, and evaluates the products among those."""

    def __init__(self, algebra: Algebra, atoms: Ints) -> None:
        count, self._corners = len(algebra.corners), algebra.corners
        self._atoms = np.unique(atoms)
        self._products = [algebra.products[at - count] for at in self._atoms[self._atoms >= count]]
        self.drawn = np.arange(len(algebra.names))
        if len(self.drawn) > _FEW:
            inside = data_in(DataExpression(0.0, dict.fromkeys(self._products, 1.0)))
            needed = sorted(inside.union(self._atoms[self._atoms < count].tolist()))
            self.drawn = np.array(needed, dtype=np.int64)

    def draw(self, random: "np.random.Generator", trials: int) -> Callable[[Ints], Floats]:
        """Draw once. Returns what looks up the values of atoms, as trials × atoms."""
        data = np.ascontiguousarray(drawn_values(self._corners[self.drawn], random, trials).T)
        given = Substitution(dict(zip(self.drawn.tolist(), data, strict=True)))
        products = [given.of(DataExpression(0.0, {each: 1.0})) for each in self._products]
        values = np.vstack([data, *products])
        known = np.append(self.drawn, self._atoms[len(self._atoms) - len(products) :])
        return lambda atoms: values[np.searchsorted(known, atoms)].T


def _named_terms(algebra: Algebra, terms: Terms, plan: Floats) -> Terms:
    """The terms in named data under a plan: one for each row and atom that does not cancel."""
    terms = terms.take(~algebra.is_typed(terms.atoms))
    shape = int(terms.rows.max(initial=0)) + 1, len(algebra.corners) + len(algebra.products)
    sums = Sparse.summed(shape, terms.rows, terms.atoms, terms.weights(plan), 5e-15)
    return Terms(sums.rows, np.full(len(sums.rows), CONSTANT), sums.columns, sums.values)


def _add_typed(
    table: Floats, corners: Floats, terms: Terms, plan: Floats, random: "np.random.Generator"
) -> None:
    """Add typed coefficients times the plan. Each feeds one term, so no value need be kept."""
    weights, few = terms.weights(plan), len(terms) <= _FEW
    counted = (weights != 0) | few
    _add_terms(
        table,
        terms.rows[counted],
        terms.atoms[counted],
        weights[counted],
        lambda atoms: draw(corners[atoms], random, len(table), stratified=few),
    )


def _add_terms(
    table: Floats, rows: Ints, atoms: Ints, weights: Floats, values_of: Callable[[Ints], Floats]
) -> None:
    """Add weight·atom to each term's column of a trials × rows table, a batch at a time."""
    step = max(_BATCH // len(table), 1)
    for batch in (slice(start, start + step) for start in range(0, len(rows), step)):
        values = values_of(atoms[batch])
        values *= weights[batch]
        firsts = np.flatnonzero(np.diff(rows[batch], prepend=-1))
        table[:, rows[batch][firsts]] += np.add.reduceat(values, firsts, axis=1)


def _chunk_sizes(trials: int, width: int) -> Iterator[int]:
    """How many trials to take at a time, if each needs `width` values."""
    size = max(_CHUNK // max(width, 1), 1)
    return (min(size, trials - start) for start in range(0, trials, size))
