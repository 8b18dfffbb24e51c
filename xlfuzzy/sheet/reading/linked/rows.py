"""One constraint of a linked or Solver model, as the forms of its two sides."""

import math
from dataclasses import dataclass

from xlfuzzy.calc.derivation import CellForm
from xlfuzzy.fuzzy.expression import DataExpression
from xlfuzzy.model.arguments import HUGE


@dataclass(frozen=True)
class Row:
    """A constraint of a linked or Solver model. `net` is its left side less its right."""

    left: CellForm
    relation: str
    right: CellForm
    net: CellForm

    @classmethod
    def of(cls, left: CellForm, relation: str, right: CellForm) -> "Row":
        return cls(left, relation, right, left.minus(right))

    @property
    def has_no_limit(self) -> bool:
        """Whether the limit is infinite. People type 1e30 for "none", as Solver's reports do."""
        limit, side = self.right.constant, {"<=": 1, ">=": -1}.get(self.relation, 0)
        return isinstance(limit, float) and side * limit >= HUGE

    @property
    def always_holds(self) -> bool:
        """Whether it holds for every plan, as no variable and no vague datum is left in it."""
        gap = self.net.constant
        if self.net.coefficients or isinstance(gap, DataExpression):
            return False
        return {"<=": gap <= 0, ">=": gap >= 0}.get(
            self.relation, math.isclose(gap, 0, abs_tol=1e-9)
        )
