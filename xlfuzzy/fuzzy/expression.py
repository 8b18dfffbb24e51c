"""Numbers that are worked out from vague data, kept as the sums, products and powers they are."""

import itertools
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from xlfuzzy.model.arrays import Floats

_serials = itertools.count()


@dataclass(frozen=True, eq=False, slots=True)
class Vague:
    """constant + Σ factor·atom. An atom is the number of a datum, or a `Product`."""

    constant: float
    terms: dict["Atom", float]


@dataclass(frozen=True, eq=False, slots=True)
class Product:
    """left·right, or with a plain number as `right`, left to that power."""

    left: Vague
    right: Vague | float
    serial: int = field(default_factory=_serials.__next__)


Atom: TypeAlias = int | Product
Number: TypeAlias = float | Vague


def combine(parts: Iterable[tuple[float, Number]]) -> Number:
    """Σ factor·number. What cancels to rounding noise is 0, as it is in a spreadsheet."""
    constant, size = 0.0, 0.0
    terms: dict[Atom, float] = {}
    for factor, number in parts:
        if isinstance(number, Vague):
            for atom, weight in number.terms.items():
                total = terms.get(atom, 0.0) + factor * weight
                terms[atom] = total if abs(total) > 1e-14 * abs(factor * weight) else 0.0
            number = number.constant
        constant, size = constant + factor * number, max(size, abs(factor * number))
    constant = 0.0 if abs(constant) < 2e-15 * size else constant
    terms = terms and {atom: weight for atom, weight in terms.items() if weight}
    return Vague(constant, terms) if terms else constant


def times(left: Number, right: Number) -> Number:
    if isinstance(left, float):
        return left * right if isinstance(right, float) else combine([(left, right)])
    if isinstance(right, float):
        return combine([(right, left)])
    return Vague(0.0, {Product(left, right): 1.0})


def raised(base: Vague, exponent: float) -> Number:
    if exponent in (0, 1):
        return base if exponent else 1.0
    return Vague(0.0, {Product(base, exponent): 1.0})


def products_in(number: Vague, known: Container[Atom] = ()) -> list[Product]:
    """Each after those that it is made of, so that no long chain needs recursion."""
    found, waiting = set[Product](), [number]
    while waiting:
        for atom in waiting.pop().terms:
            if isinstance(atom, Product) and atom not in found and atom not in known:
                found.add(atom)
                waiting += (each for each in (atom.left, atom.right) if isinstance(each, Vague))
    return sorted(found, key=lambda product: product.serial)


def data_in(number: Number) -> set[int]:
    if isinstance(number, float):
        return set()
    parts = (number, *(part for each in products_in(number) for part in (each.left, each.right)))
    sums = (part for part in parts if isinstance(part, Vague))
    return {atom for each in sums for atom in each.terms if isinstance(atom, int)}


class Outcomes:
    """The values that numbers take, given those of each datum."""

    def __init__(self, data: Floats | Mapping[int, Floats]) -> None:
        self._data, self._products = data, dict[Atom, Floats]()

    def of(self, number: Number) -> Floats | float:
        if isinstance(number, float):
            return number
        for each in products_in(number, self._products):
            left, right = self._sum(each.left), each.right
            self._products[each] = (
                left**right if isinstance(right, float) else left * self._sum(right)
            )
        return self._sum(number)

    def _sum(self, number: Vague) -> Floats:
        (first, *others) = (
            weight * (self._data[atom] if isinstance(atom, int) else self._products[atom])
            for atom, weight in number.terms.items()
        )
        total: Floats = sum(others, first + number.constant)
        return total
