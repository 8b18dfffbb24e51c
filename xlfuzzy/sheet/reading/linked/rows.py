"""From the forms of a model's cells to the blocks and limits of a Model."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xlfuzzy.calc.derivation import CellForm, Derivation
from xlfuzzy.fuzzy.expression import DataExpression
from xlfuzzy.fuzzy.number import FuzzyNumber
from xlfuzzy.model.arguments import HUGE
from xlfuzzy.model.arrays import Sparse
from xlfuzzy.model.coefficients import Block
from xlfuzzy.model.errors import Fault, InputError


@dataclass(frozen=True)
class Row:
    """A constraint. `net` is its left side less its right."""

    left: CellForm
    relation: str
    right: CellForm
    net: CellForm

    @classmethod
    def of(cls, left: CellForm, relation: str, right: CellForm) -> "Row":
        return cls(left, relation, right, left.less(right))

    @property
    def has_no_limit(self) -> bool:
        """People type 1e30 for "none", as Solver's own reports do."""
        limit, side = self.right.constant, {"<=": 1, ">=": -1}.get(self.relation, 0)
        return isinstance(limit, float) and side * limit >= HUGE

    @property
    def always_holds(self) -> bool:
        gap = self.net.constant
        if self.net.coefficients or isinstance(gap, DataExpression):
            return False
        return {"<=": gap <= 0, ">=": gap >= 0}.get(
            self.relation, math.isclose(gap, 0, abs_tol=1e-9)
        )


def block_of(derivation: Derivation, forms: Sequence[CellForm], width: int) -> Block:
    crisp, fuzzy = [], {}
    for row, form in enumerate(forms):
        for column, term in form.coefficients.items():
            if isinstance(term, DataExpression):
                fuzzy[row, column] = _fuzzy(derivation, term, form)
            else:
                crisp.append((row, column, term))
    rows, columns, values = np.array(crisp).reshape(-1, 3).T
    return Block.of(Sparse.from_entries((len(forms), width), rows, columns, values), fuzzy)


def constant_of(derivation: Derivation, form: CellForm) -> FuzzyNumber:
    return _fuzzy(derivation, form.constant, form)


def _fuzzy(derivation: Derivation, number: DataExpression | float, form: CellForm) -> FuzzyNumber:
    corners = derivation.corners(number, form.cell)
    if not all(abs(corner) < HUGE for corner in corners):
        raise InputError(
            [
                Fault(
                    "a number in this cell's formula is too large; keep it within ±1e20.",
                    str(form.cell),
                )
            ]
        )
    return FuzzyNumber(*corners)
