"""Expressions in vague data: sums, products and powers of numbered data, kept symbolic."""

import itertools
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_serials = itertools.count()


@dataclass(frozen=True, eq=False, slots=True)
class DataExpression:
    """constant + Σ factor·atom. An atom is the number of a datum, or a `Product`."""

    constant: float
    terms: Mapping["Atom", float]


@dataclass(frozen=True, eq=False, slots=True)
class Product:
    """left·right, or left to the power of `right` if that is a plain number.

    `serial` rises with each new product, so it orders a product after those that it contains.
    """

    left: DataExpression
    right: DataExpression | float
    serial: int = field(default_factory=_serials.__next__)


Atom: TypeAlias = int | Product
Number: TypeAlias = float | DataExpression


def combine(parts: Iterable[tuple[float, Number]]) -> Number:
    """Σ factor·number. What cancels to rounding noise is 0, as it is in a spreadsheet."""
    constant, size = 0.0, 0.0
    terms: dict[Atom, float] = {}
    for factor, number in parts:
        if isinstance(number, DataExpression):
            for atom, weight in number.terms.items():
                total = terms.get(atom, 0.0) + factor * weight
                terms[atom] = total if abs(total) > 1e-14 * abs(factor * weight) else 0.0
            number = number.constant
        constant, size = constant + factor * number, max(size, abs(factor * number))
    constant = 0.0 if abs(constant) < 2e-15 * size else constant
    terms = terms and {atom: weight for atom, weight in terms.items() if weight}
    return DataExpression(constant, terms) if terms else constant


def times(left: Number, right: Number) -> Number:
    """left·right. Only a product of two expressions makes a new atom."""
    if isinstance(left, float):
        return left * right if isinstance(right, float) else combine([(left, right)])
    if isinstance(right, float):
        return combine([(right, left)])
    return DataExpression(0.0, {Product(left, right): 1.0})


def power(base: DataExpression, exponent: float) -> Number:
    """base to a plain exponent."""
    if exponent in (0, 1):
        return base if exponent else 1.0
    return DataExpression(0.0, {Product(base, exponent): 1.0})


def products_in(number: DataExpression, known: Container[Atom] = ()) -> list[Product]:
    """The products in an expression, but for those `known`, each after those that it contains.

    A loop over them takes the place of recursion, for which a long chain would be too deep.
    """
    found, waiting = set[Product](), [number]
    while waiting:
        for atom in waiting.pop().terms:
            if isinstance(atom, Product) and atom not in found and atom not in known:
                found.add(atom)
                waiting += (
                    each for each in (atom.left, atom.right) if isinstance(each, DataExpression)
                )
    return sorted(found, key=lambda product: product.serial)


def data_in(number: Number) -> set[int]:
    """The data that a number depends on."""
    if isinstance(number, float):
        return set()
    parts = (number, *(part for each in products_in(number) for part in (each.left, each.right)))
    sums = (part for part in parts if isinstance(part, DataExpression))
    return {atom for each in sums for atom in each.terms if isinstance(atom, int)}


class Substitution:
    """Evaluates expressions, given a value or an array of values for each datum."""

    def __init__(self, data: Floats | Mapping[int, Floats]) -> None:
        self._data, self._products = data, dict[Atom, Floats]()

    def of(self, number: Number) -> Floats | float:
        """The number's values. Each product is evaluated once, however many numbers share it."""
        if isinstance(number, float):
            return number
        for each in products_in(number, self._products):
            left, right = self._sum(each.left), each.right
            self._products[each] = (
                left**right if isinstance(right, float) else left * self._sum(right)
            )
        return self._sum(number)

    def _sum(self, number: DataExpression) -> Floats:
        (first, *others) = (
            weight * (self._data[atom] if isinstance(atom, int) else self._products[atom])
            for atom, weight in number.terms.items()
        )
        total: Floats = sum(others, first + number.constant)
        return total
