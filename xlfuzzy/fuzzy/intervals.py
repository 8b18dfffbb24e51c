"""The least and greatest values of a vague number, over its data's supports and their cores.

Interval arithmetic is exact unless one datum pulls two parts of a formula in different ways, as in
price·yield − cost·yield. Such a datum is put at its own ends, once its derivative is shown to keep
one sign. If it does not, there may be an extreme in between, and no corners are given.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlfuzzy.calc.values.types import RefusalError
from xlfuzzy.fuzzy.expression import Atom, Number, Product, Vague, products_in

Span = tuple[float, float]
_MOST_BOXES = 200


class TwoWaysError(Exception):
    """This datum raises the number for some values of the data, and lowers it for others."""

    def __init__(self, datum: int) -> None:
        self.datum = datum


class _Range(NamedTuple):
    """`slopes` has the span of the derivative by each datum. `torn` data make `span` too wide."""

    span: Span
    slopes: dict[int, Span]
    torn: frozenset[int] = frozenset()


class Box:
    """A span for each datum."""

    def __init__(self, spans: Sequence[Span], changed: Mapping[int, Span] = {}) -> None:
        self._spans, self._changed = spans, changed
        self._known: dict[Atom, _Range] = {}

    def outer(self, number: Number) -> Span:
        """A span that holds every value, and perhaps more."""
        return (number, number) if isinstance(number, float) else self._range(number).span

    def exact(self, number: Vague) -> Span:
        found = self._range(number)
        if not found.torn:
            return found.span
        rising = {datum: self._rises(number, datum, found) for datum in sorted(found.torn)}
        low, high = (
            self._with({datum: (self._span(datum)[up == end],) * 2 for datum, up in rising.items()})
            for end in (False, True)
        )
        return low.exact(number)[0], high.exact(number)[1]

    def _span(self, datum: int) -> Span:
        return self._changed.get(datum) or self._spans[datum]

    def _with(self, changed: Mapping[int, Span]) -> "Box":
        return Box(self._spans, {**self._changed, **changed})

    def _rises(self, number: Vague, datum: int, whole: _Range) -> bool:
        """A derivative's span is too wide as well, but less so over a smaller box."""
        signs, boxes = set[int](), [self]
        for box in boxes:
            low, high = box._range(number).slopes[datum]
            if low >= 0 or high <= 0:
                signs.add((high > 0) - (low < 0))
            elif len(boxes) < _MOST_BOXES:
                widest = max(whole.slopes, key=lambda each: box._width(each) / self._width(each))
                start, end = box._span(widest)
                halves = (start, (start + end) / 2), ((start + end) / 2, end)
                boxes += (box._with({widest: half}) for half in halves)
            else:
                raise TwoWaysError(datum)
        if signs >= {1, -1}:
            raise TwoWaysError(datum)
        return 1 in signs

    def _width(self, datum: int) -> float:
        low, high = self._span(datum)
        return high - low

    def _range(self, number: Vague) -> _Range:
        for product in products_in(number, self._known):
            self._known[product] = self._product(product)
        return self._sum(number)

    def _sum(self, number: Vague) -> _Range:
        low = high = number.constant
        parts = []
        for atom, weight in number.terms.items():
            if isinstance(atom, int):
                span = self._span(atom)
                part = _Range(span, {atom: (1.0, 1.0)} if span[0] < span[1] else {})
            else:
                part = self._known[atom]
            least, most = product_of((weight, weight), part.span)
            low, high = low + least, high + most
            parts.append(((weight, weight), part))
        return _joined((low, high), parts)

    def _product(self, product: Product) -> _Range:
        left, right = self._sum(product.left), product.right
        if isinstance(right, float):
            span = _power(left.span, right)
            if left.span[0] == 0 and right < 1:
                return _joined(span, [((0.0, float("inf")), left)])
            return _joined(span, [(product_of((right, right), _power(left.span, right - 1)), left)])
        other = self._sum(right)
        return _joined(product_of(left.span, other.span), [(other.span, left), (left.span, other)])


def _joined(span: Span, parts: list[tuple[Span, _Range]]) -> _Range:
    """By the chain rule. Each part comes with the span of the derivative by that part."""
    slopes, torn = dict[int, Span](), set[int]()
    for factor, part in parts:
        torn |= part.torn
        for datum, slope in part.slopes.items():
            low, high = product_of(factor, slope)
            if old := slopes.get(datum):
                if min(low, old[0]) < 0 < max(high, old[1]):
                    torn.add(datum)
                low, high = low + old[0], high + old[1]
            slopes[datum] = low, high
    return _Range(span, slopes, frozenset(torn))


def product_of(one: Span, other: Span) -> Span:
    ends = [a * b if a and b else 0.0 for a in one for b in other]
    return min(ends), max(ends)


def _power(base: Span, exponent: float) -> Span:
    low, high = base
    if exponent < 0 and low <= 0 <= high:
        raise RefusalError("this formula divides by vague data that may be 0. Narrow its spread.")
    if low < 0 and exponent % 1:
        raise RefusalError(
            "this takes a root of vague data that may be negative. Narrow its spread."
        )
    ends = [low**exponent, high**exponent, *([0.0] if low < 0 < high and exponent else [])]
    return min(ends), max(ends)
