"""Linear forms whose numbers are expressions in vague data, and the corners of those numbers."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from xlfuzzy.fuzzy.expression import DataExpression, Number, combine
from xlfuzzy.fuzzy.intervals import IntervalBox, NoRangeError
from xlfuzzy.fuzzy.number import FuzzyNumber
from xlfuzzy.model.algebra import CONSTANT
from xlfuzzy.model.arguments import HUGE
from xlfuzzy.model.arrays import Floats, Sparse
from xlfuzzy.model.coefficients import FuzzyMatrix


@dataclass(frozen=True)
class LinearForm:
    """constant + Σ coefficient·variable. `coefficients` is keyed by the variable's number."""

    constant: Number
    coefficients: Mapping[int, Number]

    def minus(self, other: "LinearForm") -> Self:
        """The difference, without the coefficients that cancel."""
        terms = dict(self.coefficients)
        for place, coefficient in other.coefficients.items():
            terms[place] = combine([(1.0, terms.get(place, 0.0)), (-1.0, coefficient)])
        return replace(
            self,
            constant=combine([(1.0, self.constant), (-1.0, other.constant)]),
            coefficients={place: term for place, term in terms.items() if term != 0},
        )

    def vague_numbers(self) -> Iterator[tuple[int, DataExpression]]:
        """Each number that depends on data, after its column."""
        for column, number in ((CONSTANT, self.constant), *self.coefficients.items()):
            if isinstance(number, DataExpression):
                yield column, number


def all_atoms(forms: Iterable[LinearForm]) -> DataExpression:
    """The sum of the atoms in these forms, in which to look for their data and products."""
    numbers = (number for form in forms for _, number in form.vague_numbers())
    return DataExpression(0.0, {atom: 1.0 for number in numbers for atom in number.terms})


class NoCornersError(Exception):
    """A number in `form` has no corners, for this `cause`. With none, it is too large."""

    def __init__(self, form: LinearForm, cause: NoRangeError | None) -> None:
        self.form, self.cause = form, cause


class CornerFinder:
    """Gives each number in a form its four corners, from those of the `data`.

    They are its exact range over the data's supports, and over their cores. Each method may raise
    NoCornersError.
    """

    def __init__(self, data: Floats) -> None:
        self._supports = IntervalBox([(a, d) for a, _, _, d in data.tolist()])
        self._cores = IntervalBox([(b, c) for _, b, c, _ in data.tolist()])

    def constants(self, forms: Sequence[LinearForm]) -> Floats:
        """The corners of each form's constant."""
        return np.array([self._fuzzy(each.constant, each).corners for each in forms]).reshape(-1, 4)

    def coefficients(self, forms: Sequence[LinearForm], width: int) -> FuzzyMatrix:
        """A matrix with a row for each form."""
        crisp, fuzzy = [], {}
        for row, form in enumerate(forms):
            for column, term in form.coefficients.items():
                if isinstance(term, DataExpression):
                    fuzzy[row, column] = self._fuzzy(term, form)
                else:
                    crisp.append((row, column, term))
        rows, columns, values = np.array(crisp).reshape(-1, 3).T
        return FuzzyMatrix.of(
            Sparse.from_entries((len(forms), width), rows, columns, values), fuzzy
        )

    def _fuzzy(self, number: Number, form: LinearForm) -> FuzzyNumber:
        """One number of a form as a fuzzy number."""
        if isinstance(number, DataExpression):
            try:
                (a, d), (b, c) = self._supports.exact(number), self._cores.exact(number)
            except NoRangeError as error:
                raise NoCornersError(form, error) from None
            corners = min(a, b), b, c, max(c, d)
        else:
            corners = number, number, number, number
        if not all(abs(corner) < HUGE for corner in corners):
            raise NoCornersError(form, None)
        return FuzzyNumber(*corners)
