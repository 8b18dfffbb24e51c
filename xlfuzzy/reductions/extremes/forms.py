"""Linear forms, one by one or as the rows of a matrix. The column CONSTANT holds the constant."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from xlfuzzy.model.algebra import CONSTANT
from xlfuzzy.model.arrays import Floats, Ints, Sparse

Form = dict[int, float]
"""The coefficient of each column."""
Entries = tuple[Ints, Ints, Floats]
"""Rows, columns and values, in which a position may occur more than once."""

# A sum that is this small beside its terms is rounding error.
_NOISE = 1e-14


class HelperBlock(NamedTuple):
    """Helper variables, with the forms that define them by being 0 or more.

    `values` gives their own, from those of all earlier columns.
    """

    values: Callable[[Floats], Floats]
    lower: Floats
    upper: Floats
    forms: Sparse
    integer: bool = False


def form_sum(parts: Iterable[tuple[float, Form]]) -> Form:
    """Σ factor·form, without the coefficients that cancel."""
    total: Form = {}
    for factor, form in parts:
        for column, value in form.items():
            new = total.get(column, 0.0) + factor * value
            if abs(new) > _NOISE * abs(factor * value):
                total[column] = new
            else:
                total.pop(column, None)
    return total


def matrix_sum(shape: tuple[int, int], parts: Iterable[Entries]) -> Sparse:
    """The matrix in which these entries are added up, without those that cancel."""
    rows, columns, values = map(np.concatenate, zip(*parts, strict=True))
    return Sparse.summed(shape, rows, columns, values, _NOISE)


def entries_of(forms: Sequence[Form], rows: Iterable[int]) -> Entries:
    """The entries of these forms, each in its row."""
    return (
        np.repeat(np.fromiter(rows, np.int64), [len(form) for form in forms]),
        np.array([column for form in forms for column in form], dtype=np.int64),
        np.array([value for form in forms for value in form.values()], dtype=np.float64),
    )


def matrix_of(forms: Sequence[Form], width: int) -> Sparse:
    return Sparse.from_entries((len(forms), width), *entries_of(forms, range(len(forms))))


def forms_of(matrix: Sparse) -> list[Form]:
    forms: list[Form] = [{} for _ in range(matrix.shape[0])]
    entries = matrix.rows.tolist(), matrix.columns.tolist(), matrix.values.tolist()
    for row, column, value in zip(*entries, strict=True):
        forms[row][column] = value
    return forms


def values_of(forms: Sparse, solution: Floats) -> Floats:
    # CONSTANT picks the 1 at the end.
    return forms.dot(np.append(solution, 1.0))


def ranges_of(forms: Sparse, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    """The least and the greatest value of each form, with the columns within these bounds."""
    ends = [forms.values * np.append(bound, 1.0)[forms.columns] for bound in (lower, upper)]
    low, high = (
        np.bincount(forms.rows, each, forms.shape[0]).astype(np.float64)
        for each in (np.minimum(*ends), np.maximum(*ends))
    )
    return low, high


def split_constants(forms: Sparse) -> tuple[Sparse, Floats]:
    """The forms as an ordinary matrix, and their constants."""
    is_constant = forms.columns == CONSTANT
    return forms.take_entries(~is_constant), forms.take_entries(is_constant).dot(np.ones(1))
