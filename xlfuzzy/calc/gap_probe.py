"""Tests which gaps count as 0 in a model, by evaluating it again with each as an unknown datum.

A gap counts as 0 if its datum reaches a coefficient, and that coefficient at 0 is the model's own.
So one that no lookup takes is passed over, and so is one that IF(B6="n/a", 9999, B6) deals with.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from xlfuzzy.calc.evaluator import Evaluator, unplaced
from xlfuzzy.calc.functions.arguments import Scope, operand
from xlfuzzy.calc.functions.criteria import RangeIndex, RangeIndexCache
from xlfuzzy.calc.functions.rounding import ROUNDING
from xlfuzzy.calc.gap_finder import Gap
from xlfuzzy.calc.parsing.syntax import Call, Node, Reference
from xlfuzzy.calc.values.linear import Linear
from xlfuzzy.calc.values.types import Array, Error, Scalar, Value
from xlfuzzy.fuzzy.expression import DataExpression, Number, Substitution, combine, data_in
from xlfuzzy.fuzzy.intervals import IntervalBox
from xlfuzzy.grid.area import around
from xlfuzzy.grid.formula import Formula
from xlfuzzy.model.algebra import CONSTANT
from xlfuzzy.model.arrays import Floats

_ROUNDED = "(rounded)"


def effects(
    model: Evaluator, corners: Floats, gaps: Sequence[Gap], formulas: Iterable[Formula]
) -> dict[Gap, set[int]]:
    """The variables that each gap multiplies in these formulas, with CONSTANT for none.

    `corners` are those of the model's own vague data. Gaps with no effect are left out.
    """
    corners = np.vstack([corners, np.zeros((len(gaps), 4))])
    probe, first = _Probe(model, corners, gaps), len(corners) - len(gaps)
    found: dict[int, set[int]] = defaultdict(set)
    sizes: dict[int, set[float]] = defaultdict(set)
    for formula in formulas:
        rows = zip(model.evaluate(formula), probe.evaluate(formula), strict=False)
        for value, probed in (pair for row in rows for pair in zip(*row, strict=False)):
            ours = {at: probe.typed(number) for at, number in _numbers(value).items()}
            # A limit that only repeats a blank has a warning of its own.
            theirs = {} if probe.is_gap(probed) else _numbers(probed)
            for at in ours.keys() | theirs.keys():
                number, own = theirs.get(at, 0.0), ours.get(at, 0.0)
                sizes[at].add(abs(own))
                if math.isclose(probe.typed(number), own, rel_tol=1e-9, abs_tol=1e-12):
                    for datum in data_in(number):
                        found[datum - first].add(at)

    def matters(gap: Gap, at: int) -> bool:
        if at == CONSTANT:
            return not (gap.at_end or gap.in_blank_line or gap.among_many)
        # A spare variable is in no formula, or is only added up with the others.
        if gap.at_end and not gap.has_label:
            return not sizes[at] <= {0.0, 1.0}
        return not (gap.in_blank_line and sizes[at] <= {0.0})

    kept = (
        (gap, {at for at in found[place] if matters(gap, at)})
        for place, gap in enumerate(gaps)
        # Among many blanks, only one that stands for a single variable is a route.
        if not gap.among_many or len(found[place]) == 1
    )
    return {gap: places for gap, places in kept if places}


def _numbers(value: Scalar) -> Mapping[int, Number]:
    """A value's coefficients and its constant."""
    if isinstance(value, Linear):
        return value.coefficients() | {CONSTANT: value.constant}
    return {CONSTANT: value} if isinstance(value, float | DataExpression) else {}


class _Probe(Evaluator):
    """The `model`'s evaluator with a further datum for each gap, whose value is 0."""

    def __init__(self, model: Evaluator, corners: Floats, gaps: Sequence[Gap]) -> None:
        unknowns, by_grid = dict(model.unknowns), defaultdict(list)
        self._held: dict[Scalar, Scalar] = {}
        for datum, gap in enumerate(gaps, start=len(corners) - len(gaps)):
            cell, unknown = gap.cell, DataExpression(0.0, {datum: 1.0})
            unknowns[cell.sheet, cell.top, cell.left] = unknown
            self._held[unknown] = gap.text or None
            by_grid[gap.grid].append(cell)
        spans = [around(cells) for cells in by_grid.values()]
        arithmetic = model.arithmetic.with_supports(IntervalBox(corners[:, ::3].tolist()))
        super().__init__(model.sheets, [*model.sources, *spans], unknowns, arithmetic)
        self.range_indexes = _KeysAsTyped(self._held)
        self._model, self._likely = model, Substitution(corners[:, 1])

    def is_gap(self, value: Scalar) -> bool:
        return value in self._held

    def typed(self, number: Number) -> float:
        """A number with the data as typed, and each gap as 0."""
        return float(self._likely.of(number))

    def value(self, node: Node | None, scope: Scope) -> Value:
        """A rounded number keeps its data, though no spread could be followed through it."""
        if not (isinstance(node, Call) and node.name in ROUNDING and node.arguments):
            return super().value(node, scope)
        number = operand(self, self.value(node.arguments[0], scope), scope)
        typed = self.typed(number) if isinstance(number, DataExpression) else number
        # It is passed on as LET would, so that it is not evaluated twice.
        call = replace(node, arguments=(Reference(_ROUNDED), *node.arguments[1:]))
        rounded = super().value(call, scope._replace(bound=scope.bound | {_ROUNDED: typed}))
        if isinstance(number, DataExpression) and isinstance(rounded, float):
            return combine([(1.0, number), (1.0, rounded - self.typed(number))])
        return rounded

    def _formula(self, formula: Formula, is_waiting: bool = False) -> Array:
        """A formula that a datum cannot pass through has the value that it has in the model."""
        is_new, grid = formula not in self.evaluated, super()._formula(formula, is_waiting)
        is_lost = is_new and any(isinstance(i, Error) and not i.code for row in grid for i in row)
        if is_lost and formula in self.sheets.formulas_in(home := formula.area):
            grid = self._model.evaluate(unplaced(home.absolute, home.sheet))
            self.evaluated[formula] = grid
        return grid


class _KeysAsTyped(RangeIndexCache):
    """Lets a lookup search a range with gaps, by giving each its own content again."""

    def __init__(self, held: Mapping[Scalar, Scalar]) -> None:
        super().__init__()
        self._held = held

    def build(self, grid: Array, function: str) -> RangeIndex:
        return RangeIndex([[self._held.get(cell, cell) for cell in row] for row in grid], function)
