"""At which end of its interval each datum makes a row with products and powers highest.

A row that rises with a datum, for every plan and all other data, is highest at its upper end. A
row may also be linear in one *carrier* of the datum, such as 1/yield, that is monotone in it. It
is then highest at one end or the other, and the plan decides which.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence

from xlfuzzy.fuzzy.expression import Atom, DataExpression, Product, products_in
from xlfuzzy.fuzzy.intervals import Interval, IntervalBox, interval_product
from xlfuzzy.reductions.extremes.forms import Form

LOW, HIGH = 0, 1
_Carriers = dict[int, Atom | None]


def first_equals(products: Sequence[Product]) -> dict[Atom, Product]:
    """For each product, the first that is built alike. Each formula makes its own 1/yield."""
    firsts: dict[Atom, Product] = {}
    by_parts: dict[Hashable, Product] = {}

    def key(part: DataExpression | float) -> Hashable:
        if isinstance(part, float):
            return part
        terms = ((firsts.get(atom, atom), factor) for atom, factor in part.terms.items())
        return part.constant, tuple(sorted(terms, key=lambda term: (hash(term[0]), term[1])))

    for product in products:
        parts = frozenset((key(product.left), key(product.right)))
        firsts[product] = by_parts.setdefault(parts, product)
    return firsts


class Directions:
    """Finds the ends to try, for data within these `spans`. `firsts` is from `first_equals`."""

    def __init__(self, spans: Sequence[Interval], firsts: Mapping[Atom, Product]) -> None:
        self._box, self._firsts = IntervalBox(spans), firsts
        self._known: dict[Atom, _Carriers] = {}

    def data_of(self, atom: Atom) -> Iterable[int]:
        """The data in one of the atoms that `ends` has been given."""
        return (atom,) if isinstance(atom, int) else self._known[atom]

    def ends(
        self, weights: Mapping[Atom, Form], bounds: Mapping[int, Interval]
    ) -> dict[int, tuple[int, ...]]:
        """For each datum of Σ atom·weight, its ends at which that may be highest.

        There are none if it may be highest in between. `bounds` are those of the weights' columns.
        """
        atoms = DataExpression(0.0, dict.fromkeys(weights, 1.0))
        for product in products_in(atoms, self._known):
            self._known[product] = self._product(product)
        slopes, found = self._slopes(weights, bounds), dict[int, tuple[int, ...]]()
        for datum, carrier in self._sum(atoms).items():
            low, high = slopes.get(datum, (0.0, 0.0))
            either = () if carrier is None else (LOW, HIGH)
            found[datum] = (HIGH,) if low >= 0 else (LOW,) if high <= 0 else either
        return found

    def _slopes(
        self, weights: Mapping[Atom, Form], bounds: Mapping[int, Interval]
    ) -> dict[int, Interval]:
        """An interval that holds the derivative by each datum, for every plan."""
        slopes: dict[int, Interval] = {}
        for column, coefficient in by_column(weights).items():
            for datum, slope in self._box.slopes(coefficient).items():
                (low, high), old = (
                    interval_product(bounds[column], slope),
                    slopes.get(datum, (0, 0)),
                )
                slopes[datum] = old[0] + low, old[1] + high
        return slopes

    def _sum(self, number: DataExpression) -> _Carriers:
        """The carrier of each datum in a sum, or None unless all its terms have the same."""
        found: _Carriers = {}
        for atom in number.terms:
            carriers: _Carriers = {atom: atom} if isinstance(atom, int) else self._known[atom]
            for datum, carrier in carriers.items():
                found[datum] = carrier if found.get(datum, carrier) == carrier else None
        return found

    def _product(self, product: Product) -> _Carriers:
        """The carriers in a product. If it is monotone, it is itself that of a datum with none."""
        left = self._sum(product.left)
        right = left if isinstance(product.right, float) else self._sum(product.right)
        found = left | right | dict.fromkeys(left.keys() & right.keys())
        if None in found.values():
            for datum, (low, high) in self._box.slopes(DataExpression(0.0, {product: 1.0})).items():
                if found[datum] is None and (low >= 0 or high <= 0):
                    found[datum] = self._firsts[product]
        return found


def by_column(weights: Mapping[Atom, Form]) -> dict[int, DataExpression]:
    """Σ atom·weight as the coefficient of each column."""
    columns: dict[int, dict[Atom, float]] = {}
    for atom, weight in weights.items():
        for column, factor in weight.items():
            columns.setdefault(column, {})[atom] = factor
    return {column: DataExpression(0.0, terms) for column, terms in columns.items()}
