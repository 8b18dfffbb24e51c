"""The exact range of an expression in vague data, by interval arithmetic.

Interval arithmetic is exact unless a datum raises one part of the expression and lowers another, as
in price·yield − cost·yield. Such a datum is fixed at the ends of its interval, once the derivative
by it is shown to keep one sign. If it does not, there may be an extreme in between, and no range
is given.
"""

import contextlib
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlfuzzy.fuzzy.expression import Atom, DataExpression, Number, Product, products_in

Interval = tuple[float, float]
_MOST_BOXES = 200


class NoRangeError(ArithmeticError):
    """An expression has no exact, finite range."""


class ZeroDivisorError(NoRangeError):
    """It divides by data that may be 0."""


class NegativeRootError(NoRangeError):
    """It takes a root of data that may be negative."""


class NonMonotoneError(NoRangeError):
    """`datum` raises it for some values of the data, and lowers it for others."""

    def __init__(self, datum: int) -> None:
        self.datum = datum


class _Range(NamedTuple):
    """Intervals that hold an expression's values (`span`) and its derivative by each datum.

    `span` is exact unless some data are `non_monotone`: they raise one term and lower another.
    """

    span: Interval
    slopes: dict[int, Interval]
    non_monotone: frozenset[int] = frozenset()


class IntervalBox:
    """An interval for each datum: those of `spans`, except where `changed` has another."""

    def __init__(self, spans: Sequence[Interval], changed: Mapping[int, Interval] = {}) -> None:
        self._spans, self._changed = spans, changed
        self._known: dict[Atom, _Range] = {}

    def outer(self, number: Number) -> Interval:
        """An interval that holds every value of the number, and may be wider."""
        return (number, number) if isinstance(number, float) else self._range(number).span

    def exact(self, number: DataExpression) -> Interval:
        """The least and the greatest value of the number. Raises NoRangeError."""
        found = self._range(number)
        if not found.non_monotone:
            return found.span
        rising = {datum: self._rises(number, datum, found) for datum in sorted(found.non_monotone)}
        low, high = (
            self._with({datum: (self._span(datum)[up == end],) * 2 for datum, up in rising.items()})
            for end in (False, True)
        )
        return low.exact(number)[0], high.exact(number)[1]

    def slopes(self, number: DataExpression) -> dict[int, Interval]:
        """An interval that holds the derivative by each datum, of one sign if that can be shown."""
        found = self._range(number)
        slopes = dict(found.slopes)
        for datum in found.non_monotone:
            low, high = slopes[datum]
            if low < 0 < high:
                with contextlib.suppress(NonMonotoneError):
                    slopes[datum] = (0.0, high) if self._rises(number, datum, found) else (low, 0.0)
        return slopes

    def _span(self, datum: int) -> Interval:
        return self._changed.get(datum) or self._spans[datum]

    def _with(self, changed: Mapping[int, Interval]) -> "IntervalBox":
        return IntervalBox(self._spans, {**self._changed, **changed})

    def _rises(self, number: DataExpression, datum: int, whole: _Range) -> bool:
        """Whether the number rises with this datum everywhere, or else falls everywhere.

        The derivative's interval is too wide as well, so the box is halved until its sign is clear.
        """
        signs, boxes = set[int](), [self]
        for box in boxes:
            # Halving may have left the datum a single value.
            low, high = box._range(number).slopes.get(datum, (0.0, 0.0))
            if low >= 0 or high <= 0:
                signs.add((high > 0) - (low < 0))
            elif len(boxes) < _MOST_BOXES:
                widest = max(whole.slopes, key=lambda each: box._width(each) / self._width(each))
                start, end = box._span(widest)
                halves = (start, (start + end) / 2), ((start + end) / 2, end)
                boxes += (box._with({widest: half}) for half in halves)
            else:
                raise NonMonotoneError(datum)
        if signs >= {1, -1}:
            raise NonMonotoneError(datum)
        return 1 in signs

    def _width(self, datum: int) -> float:
        low, high = self._span(datum)
        return high - low

    def _range(self, number: DataExpression) -> _Range:
        for product in products_in(number, self._known):
            self._known[product] = self._product(product)
        return self._sum(number)

    def _sum(self, number: DataExpression) -> _Range:
        """The range of a sum whose products are already known."""
        low = high = number.constant
        parts = []
        for atom, weight in number.terms.items():
            if isinstance(atom, int):
                span = self._span(atom)
                part = _Range(span, {atom: (1.0, 1.0)} if span[0] < span[1] else {})
            else:
                part = self._known[atom]
            least, most = interval_product((weight, weight), part.span)
            low, high = low + least, high + most
            parts.append(((weight, weight), part))
        return _chain_rule((low, high), parts)

    def _product(self, product: Product) -> _Range:
        """The range of a product or a power whose own products are already known."""
        left, right = self._sum(product.left), product.right
        if isinstance(right, float):
            span = _power(left.span, right)
            if left.span[0] == 0 and right < 1:
                return _chain_rule(span, [((0.0, float("inf")), left)])
            return _chain_rule(
                span, [(interval_product((right, right), _power(left.span, right - 1)), left)]
            )
        other = self._sum(right)
        return _chain_rule(
            interval_product(left.span, other.span), [(other.span, left), (left.span, other)]
        )


def _chain_rule(span: Interval, parts: list[tuple[Interval, _Range]]) -> _Range:
    """Apply the chain rule. Each part comes with the interval of the derivative by that part."""
    slopes, non_monotone = dict[int, Interval](), set[int]()
    for factor, part in parts:
        non_monotone |= part.non_monotone
        for datum, slope in part.slopes.items():
            low, high = interval_product(factor, slope)
            if old := slopes.get(datum):
                if min(low, old[0]) < 0 < max(high, old[1]):
                    non_monotone.add(datum)
                low, high = low + old[0], high + old[1]
            slopes[datum] = low, high
    return _Range(span, slopes, frozenset(non_monotone))


def interval_product(one: Interval, other: Interval) -> Interval:
    """The range of a product, in which 0 times infinity is 0."""
    ends = [a * b if a and b else 0.0 for a in one for b in other]
    return min(ends), max(ends)


def _power(base: Interval, exponent: float) -> Interval:
    """The range of a power. Raises NoRangeError where part of it has no value."""
    low, high = base
    if exponent < 0 and low <= 0 <= high:
        raise ZeroDivisorError
    if low < 0 and exponent % 1:
        raise NegativeRootError
    ends = [low**exponent, high**exponent, *([0.0] if low < 0 < high and exponent else [])]
    return min(ends), max(ends)
