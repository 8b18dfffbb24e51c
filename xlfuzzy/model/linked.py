"""Derives a linked model's numbers from its forms: their corners, and its algebra."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from xlfuzzy.fuzzy.expression import Atom, DataExpression, Number, data_in, products_in
from xlfuzzy.fuzzy.number import FuzzyNumber, most_likely
from xlfuzzy.model.algebra import Algebra, Expressions, Terms, typed_limits
from xlfuzzy.model.arrays import Bools, Floats, Sparse
from xlfuzzy.model.coefficients import FuzzyMatrix
from xlfuzzy.model.forms import CornerFinder, LinearForm, all_atoms
from xlfuzzy.model.stated import StatedRows


@dataclass(frozen=True, eq=False)
class LinkedForms:
    """What a linked model's formulas come to. `Model` takes it in place of a typed matrix.

    A method that gives corners may raise NoCornersError.

    Attributes
    ----------
    width
        The number of variables.
    data
        The corners of each datum by its name, in the order in which the forms number them.
    limits
        The constant of one counts only if it is vague. Otherwise the typed `rhs` stands for it,
        as that may be a fuzzy number.
    """

    width: int
    data: Mapping[str, tuple[float, float, float, float]]
    objectives: Sequence[LinearForm]
    left_sides: Sequence[LinearForm]
    limits: Sequence[LinearForm]

    def as_typed(self, rhs: Sequence[Any]) -> tuple[FuzzyMatrix, FuzzyMatrix, list[Any]]:
        """The objectives, the matrix and the limits, as they would be typed as fuzzy numbers."""
        finder, limits = self._finder, list(rhs)
        objectives = finder.coefficients(self.objectives, self.width)
        matrix = finder.coefficients(self._differences, self.width)
        for row in np.flatnonzero(self._vague_limit).tolist():
            limits[row] = FuzzyNumber(*finder.constants([self.limits[row]])[0])
        return (
            objectives.with_constants(finder.constants(self.objectives)),
            matrix.with_constants(self._row_constants),
            limits,
        )

    def objective_constants(self) -> Floats:
        """The most likely value of the part of each objective that no variable changes."""
        return most_likely(self._finder.constants(self.objectives))

    def rows(self, typed: StatedRows) -> tuple[StatedRows, Floats]:
        """The constraints as stated, and each limit's corners less its most likely constant."""
        stated = StatedRows(
            typed.limits,
            typed.constant + most_likely(self._finder.constants(self.left_sides)),
            self._finder.coefficients(self.limits, self.width).likely(),
            self._subtracted,
        )
        limits = np.where(self._netted[:, None], 0.0, typed.limits)
        return stated, limits - (most_likely(self._row_constants) + typed.constant)[:, None] + 0.0

    def algebra(self, limits: Floats, constants: tuple[Floats, Floats]) -> Algebra:
        """The forms as arrays, with what was typed beside them, as for `matrix_algebra`."""
        atoms = all_atoms([*self.objectives, *self.left_sides, *self.limits])
        names = tuple(self.data) if atoms.terms else ()
        own_limits = np.where(self._vague_limit[:, None], 0.0, limits)
        typed, typed_corners = typed_limits(own_limits, len(names), self.width)
        corners = np.concatenate([self._corners[: len(names)], typed_corners])

        products = tuple(products_in(atoms))
        numbers: dict[Atom, int] = {datum: datum for datum in range(len(names))}
        numbers |= {product: len(corners) + place for place, product in enumerate(products)}

        objectives, left_sides, right = (
            _expressions(each, numbers, self.width)
            for each in (self.objectives, self.left_sides, self.limits)
        )
        right_constant = np.where(self._vague_limit, right.constant, typed.constant)
        return Algebra(
            corners,
            names,
            products,
            replace(objectives, constant=objectives.constant + constants[0]),
            replace(left_sides, constant=left_sides.constant + constants[1]),
            Expressions(right_constant, right.plain, right.terms.joined(typed.terms)),
        )

    @cached_property
    def _corners(self) -> Floats:
        return np.array(list(self.data.values()), dtype=np.float64).reshape(-1, 4)

    @cached_property
    def _finder(self) -> CornerFinder:
        return CornerFinder(self._corners)

    @cached_property
    def _differences(self) -> list[LinearForm]:
        return [left.minus(right) for left, right in zip(self.left_sides, self.limits, strict=True)]

    @cached_property
    def _subtracted(self) -> Bools:
        """Which limits have a vague coefficient, or a datum that the left constant has too.

        A coefficient of the limit counts with its sign turned, so the constant beside it must too.
        With a datum in both constants, only their difference has exact corners.
        """
        found = [
            any(isinstance(each, DataExpression) for each in limit.coefficients.values())
            or bool((data := data_in(limit.constant)) and data & data_in(left.constant))
            for left, limit in zip(self.left_sides, self.limits, strict=True)
        ]
        return np.array(found, dtype=bool)

    @cached_property
    def _netted(self) -> Bools:
        """Which limits have their vague constant taken into that of the left side."""
        return self._subtracted & self._vague_limit

    @cached_property
    def _row_constants(self) -> Floats:
        """The corners of the constant that stands beside each row's coefficients."""
        sides = zip(self._netted, self._differences, self.left_sides, strict=True)
        return self._finder.constants([net if netted else left for netted, net, left in sides])

    @cached_property
    def _vague_limit(self) -> Bools:
        return np.array([isinstance(f.constant, DataExpression) for f in self.limits], dtype=bool)


def _expressions(forms: Sequence[LinearForm], atoms: Mapping[Atom, int], width: int) -> Expressions:
    """Split each number of each form into its plain part and a term for each of its atoms."""
    plain, terms = [], []
    for row, form in enumerate(forms):
        plain += [(row, column, _plain_part(each)) for column, each in form.coefficients.items()]
        for column, number in form.vague_numbers():
            terms += [(row, column, atoms[atom], factor) for atom, factor in number.terms.items()]
    *places, factors = np.array(terms).reshape(-1, 4).T
    rows, columns, numbers = (each.astype(np.int64) for each in places)
    return Expressions(
        np.array([_plain_part(form.constant) for form in forms]),
        Sparse.from_entries((len(forms), width), *np.array(plain).reshape(-1, 3).T),
        Terms(rows, columns, numbers, factors.copy()),
    )


def _plain_part(number: Number) -> float:
    return number.constant if isinstance(number, DataExpression) else number
