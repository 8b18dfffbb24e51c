"""Decides which formulas can be worked out here, and gets their values."""

from collections.abc import Collection, Iterable

from xlfuzzy.batch.recalc.changes import Changes
from xlfuzzy.batch.recalc.dependencies import Graph, in_order
from xlfuzzy.batch.recalc.file_evaluator import FileEvaluator
from xlfuzzy.batch.recalc.fuzzy_calls import FuzzyCalls
from xlfuzzy.batch.recalc.stored import StoredValues
from xlfuzzy.calc.functions.data_only import is_known
from xlfuzzy.calc.functions.table import FUNCTIONS
from xlfuzzy.calc.values.types import Array, Error, Plain
from xlfuzzy.grid.cell import ErrorValue, Stored
from xlfuzzy.grid.formula import Formula

Worked = dict[Formula, list[Stored]]
"""The value of each cell that a formula fills, in reading order."""

_CHANGEABLE = frozenset({"NOW", "TODAY", "RAND", "RANDBETWEEN", "RANDARRAY"})
_SKIP_HIDDEN = frozenset({"SUBTOTAL", "AGGREGATE"})


class Calculator:
    def __init__(self, graph: Graph, stored: StoredValues, calls: FuzzyCalls) -> None:
        self.graph, self.stored, self.calls = graph, stored, calls

    def working(
        self, afresh: Collection[Formula] = (), changes: Changes | None = None
    ) -> FileEvaluator:
        return FileEvaluator(
            self.graph, self.stored, self.calls, self.lacking, afresh, changes or Changes()
        )

    def work_out(self, formulas: Iterable[Formula], changes: Changes | None = None) -> Worked:
        """Values for as many of these as can be had. Every other formula keeps its stored value."""
        wanted = in_order(set(formulas))
        working = self.working(wanted, changes)
        found = ((formula, storable(working.work_out(formula))) for formula in wanted)
        return {formula: values for formula, values in found if values}

    def is_changeable(self, formula: Formula) -> bool:
        return bool(self.graph.reads(formula).functions & _CHANGEABLE)

    def lacking(self, formula: Formula) -> str | None:
        """What stops this formula from being worked out."""
        reads = self.graph.reads(formula)
        others = reads.functions - self.calls.add_in.functions.keys() - FUNCTIONS.keys()
        if unknown := sorted(name for name in others if not is_known(name)):
            return f"uses {unknown[0]}"
        if reads.functions & _SKIP_HIDDEN and self.graph.hides_rows(reads.areas):
            return "may leave out hidden rows"
        if self.calls.reads_model(formula) and not self.calls.add_in.has_models:
            return "needs the solved model, so it cannot be an input"
        return reads.obstacle


def storable(grid: Array) -> list[Stored] | None:
    """None if any of the values is not known."""
    values: list[Stored] = []
    for item in (item for row in grid for item in row):
        if isinstance(item, Plain):
            values.append(item)
        elif isinstance(item, Error) and item.code:
            values.append(ErrorValue(item.code))
        else:
            return None
    return values
