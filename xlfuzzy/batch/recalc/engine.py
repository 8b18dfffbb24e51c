"""Decides which of a file's formulas can be evaluated here, and evaluates them."""

from collections.abc import Collection, Iterable

from xlfuzzy.batch.recalc.changes import Changes
from xlfuzzy.batch.recalc.dependencies import DependencyGraph, in_order
from xlfuzzy.batch.recalc.file_evaluator import FileEvaluator
from xlfuzzy.batch.recalc.fuzzy_calls import FuzzyCalls
from xlfuzzy.batch.recalc.stored import StoredValues
from xlfuzzy.calc.functions.data_only import is_known
from xlfuzzy.calc.functions.table import FUNCTIONS
from xlfuzzy.calc.values.types import Array, Error, Plain
from xlfuzzy.grid.cell import ErrorValue, Stored
from xlfuzzy.grid.formula import Formula

FormulaValues = dict[Formula, list[Stored]]
"""The value of each cell that a formula fills, in reading order."""

_VOLATILE = frozenset({"NOW", "TODAY", "RAND", "RANDBETWEEN", "RANDARRAY"})
_SKIP_HIDDEN = frozenset({"SUBTOTAL", "AGGREGATE"})


class FormulaEngine:
    """Makes a `FileEvaluator` for each pass over a file, and knows what none can evaluate."""

    def __init__(self, graph: DependencyGraph, stored: StoredValues, calls: FuzzyCalls) -> None:
        self.graph, self.stored, self.calls = graph, stored, calls

    def evaluator(
        self, forced: Collection[Formula] = (), changes: Changes | None = None
    ) -> FileEvaluator:
        """A new pass, in which the `forced` formulas do not keep their stored values."""
        return FileEvaluator(
            self.graph, self.stored, self.calls, self.obstacle, forced, changes or Changes()
        )

    def evaluate(
        self, formulas: Iterable[Formula], changes: Changes | None = None
    ) -> FormulaValues:
        """The values of those formulas that can be evaluated. All others keep their stored ones."""
        wanted = in_order(set(formulas))
        evaluator = self.evaluator(wanted, changes)
        found = ((formula, storable(evaluator.evaluate(formula))) for formula in wanted)
        return {formula: values for formula, values in found if values}

    def is_volatile(self, formula: Formula) -> bool:
        """Whether a formula gives another value each time, as NOW and RAND do."""
        return bool(self.graph.reads(formula).functions & _VOLATILE)

    def obstacle(self, formula: Formula) -> str | None:
        """Why a formula cannot be evaluated, in words that follow "this formula", or None."""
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
    """A formula's values as a file stores them, in reading order. None if any is not known."""
    values: list[Stored] = []
    for item in (item for row in grid for item in row):
        if isinstance(item, Plain):
            values.append(item)
        elif isinstance(item, Error) and item.code:
            values.append(ErrorValue(item.code))
        else:
            return None
    return values
