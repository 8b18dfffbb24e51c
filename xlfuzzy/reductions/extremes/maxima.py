"""Helper variables that each stand for the largest of some linear forms.

    where a low value is wanted     t ≥ every form
    where a high value is wanted    t ≤ form_k + M_k·(1 − z_k),   Σ z_k ≥ 1,   z binary

The second is not convex. Its M_k is the most by which another form can exceed form_k.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from xlfuzzy.fuzzy.intervals import Interval
from xlfuzzy.model.algebra import CONSTANT
from xlfuzzy.model.arrays import Floats
from xlfuzzy.reductions.extremes.forms import Form, HelperBlock, form_sum, matrix_of, values_of
from xlfuzzy.reductions.extremes.region import NoExtremeError


class _Option(NamedTuple):
    """One of the forms of the helper in `column`, and its M."""

    column: int
    form: Form
    lag: float


class Maxima:
    """Collects the helpers, whose columns follow those that have the bounds given.

    Attributes
    ----------
    bounds
        Those of each column, CONSTANT and the helpers included.
    """

    def __init__(self, lower: Floats, upper: Floats, *, is_wanted_high: bool) -> None:
        self._first, self._is_wanted_high = len(lower), is_wanted_high
        self.bounds: dict[int, Interval] = {CONSTANT: (1.0, 1.0)}
        self.bounds |= enumerate(zip(lower.tolist(), upper.tolist(), strict=True))
        self._options: list[_Option] = []
        self._depths: dict[int, int] = {}
        self._known: dict[frozenset[frozenset[tuple[int, float]]], int] = {}

    def largest(self, forms: Sequence[Form]) -> Form:
        """The largest of these forms. It needs no helper if the bounds show which that is."""
        if len(forms) == 1:
            return forms[0]
        # A helper may be slack, so one is never subtracted unless every form has it.
        shared = {
            column: value
            for column, value in forms[0].items()
            if column < self._first or all(form.get(column) == value for form in forms)
        }
        kept: list[Form] = []
        for form in (_minus(form, shared) for form in forms):
            if all(self._lead(form, other) > 0 for other in kept):
                kept = [*(other for other in kept if self._lead(other, form) > 0), form]
        return form_sum([(1.0, shared), (1.0, {self._helper(kept): 1.0} if kept[1:] else kept[0])])

    def blocks(self) -> Iterator[HelperBlock]:
        """The helpers so far, and then their binary variables if they have any."""
        if not self._options:
            return
        first, width = self._first, self._first + len(self._depths)
        owners = np.array([each.column for each in self._options])
        options = matrix_of([each.form for each in self._options], width)
        depths = np.array([self._depths[column] for column in owners.tolist()])
        layers = [(owners[depths == d], options.take_rows(depths == d)) for d in np.unique(depths)]

        def values(earlier: Floats) -> Floats:
            solution = np.append(earlier, np.full(width - first, -np.inf))
            for columns, forms in layers:
                np.maximum.at(solution, columns, values_of(forms, solution))
            return solution[first:]

        def choices(earlier: Floats) -> Floats:
            order = np.lexsort((-values_of(options, earlier), owners))
            is_chosen = np.zeros(len(owners))
            is_chosen[order[np.diff(owners, prepend=0) > 0]] = 1.0
            return is_chosen

        lower, upper = np.array([self.bounds[column] for column in self._depths]).T
        if not self._is_wanted_high:
            above = [_minus({each.column: 1.0}, each.form) for each in self._options if each.form]
            yield HelperBlock(values, lower, upper, matrix_of(above, width))
            return
        yield HelperBlock(values, lower, upper, matrix_of([], width))
        below, some = [], {column: {CONSTANT: -1.0} for column in self._depths}
        for switch, (column, form, lag) in enumerate(self._options, width):
            below.append(_minus(form, {column: 1.0, switch: lag, CONSTANT: -lag}))
            some[column][switch] = 1.0
        rows = matrix_of([*below, *some.values()], width + len(owners))
        yield HelperBlock(choices, np.zeros(len(owners)), np.ones(len(owners)), rows, integer=True)

    def _helper(self, forms: list[Form]) -> int:
        """The column that stands for the largest of these forms."""
        key = frozenset(frozenset(form.items()) for form in forms)
        if key not in self._known:
            lags = [self._lag(form, forms) if self._is_wanted_high else 0.0 for form in forms]
            column = self._known[key] = self._first + len(self._depths)
            self._options += [_Option(column, *each) for each in zip(forms, lags, strict=True)]
            inner = (self._depths.get(each, 0) for form in forms for each in form)
            self._depths[column] = 1 + max(inner)
            self.bounds[column] = (
                max(-self._lead({}, form) for form in forms),
                max(self._lead(form, {}) for form in forms),
            )
        return self._known[key]

    def _lag(self, form: Form, forms: list[Form]) -> float:
        """The most by which a form can fall short of the largest."""
        lag = max(self._lead(other, form) for other in forms)
        if math.isinf(lag):
            columns = sorted({column for other in forms for column in other})
            loose = [each for each in columns if not all(map(math.isfinite, self.bounds[each]))]
            raise NoExtremeError("unbounded", loose)
        return lag

    def _lead(self, form: Form, other: Form) -> float:
        """The most by which one form can exceed another within the bounds."""
        terms = _minus(form, other).items()
        return sum(value * self.bounds[column][value > 0] for column, value in terms)


def _minus(form: Form, other: Form) -> Form:
    return form_sum([(1.0, form), (-1.0, other)])
