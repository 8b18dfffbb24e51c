"""The FUZZY_ functions, as a formula in a file calls them."""

import datetime
import re

from xlfuzzy.batch.recalc.dependencies import DependencyGraph, in_order
from xlfuzzy.batch.recalc.host import AddIn, CallFailure
from xlfuzzy.batch.recalc.stored import StoredValues
from xlfuzzy.calc.functions.arguments import Arguments
from xlfuzzy.calc.functions.data_only import as_scalar
from xlfuzzy.calc.functions.ranges import unwrapped
from xlfuzzy.calc.values.types import CalculationError, Error, Plain, Scalar, Value
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Cell, Grid, error_cell
from xlfuzzy.grid.formula import Formula

_NO_ARGUMENTS = re.compile(r"FUZZY_[A-Z]+\([\s,]*\)", re.IGNORECASE)
_DATES = datetime.date | datetime.time | datetime.timedelta


class FuzzyCalls:
    """Finds and makes a workbook's calls to FUZZY_ functions.

    `notes` says, by formula, why its latest value is an error or is cut short. `failed` holds the
    formulas in which a call failed.
    """

    def __init__(self, add_in: AddIn, stored: StoredValues, graph: DependencyGraph) -> None:
        self.notes: dict[Formula, str] = {}
        self.failed: set[Formula] = set()
        self.add_in, self._stored, self._graph = add_in, stored, graph

    def formulas(self) -> list[Formula]:
        """The formulas that call a FUZZY_ function, in order."""
        fills = (fill for fill in self._graph.fills() if "FUZZY_" in fill.first.text.upper())
        return in_order(f for fill in fills if self.has_calls(fill.first) for f in fill.formulas())

    def has_calls(self, formula: Formula) -> bool:
        return not self._graph.reads(formula).functions.isdisjoint(self.add_in.functions)

    def reads_model(self, formula: Formula) -> bool:
        """Whether it has a call such as FUZZY_ALPHA(), which reads cells it does not name."""
        return bool(_NO_ARGUMENTS.search(formula.text)) and self.has_calls(formula)

    def forget(self, formula: Formula) -> None:
        """Drop a formula's note and failure, before it is evaluated again."""
        self.notes.pop(formula, None)
        self.failed.discard(formula)

    def call(self, args: Arguments) -> Value:
        """The value of one call. If it fails, the reason goes in `notes`."""
        formula, places = args.scope.formula, range(len(args))
        arguments = [self._argument(args, at) if args.has(at) else None for at in places]
        answer = self.add_in.call(args.name, formula, arguments or [None])
        if isinstance(answer, CallFailure):
            self.failed.add(formula)
            self.notes.setdefault(formula, f"{args.name} gives {answer.code}. {answer.why}")
            return Error(answer.code)
        return unwrapped([list(map(as_scalar, row)) for row in answer])

    def _argument(self, args: Arguments, place: int) -> tuple[Grid, Area | None]:
        """An argument's values, and its area if it is a reference."""
        value = args.value(place, whole=True)
        grid = [list(map(_cell, row)) for row in args.array(value)]
        if not isinstance(value, Area):
            return grid, None
        area = Area.sized(value.sheet, value.top, value.left, len(grid), len(grid[0]))
        # To a formula a date is a number, but here it is likely a fraction that Excel mistook.
        rows = zip(self._stored.values.read(area), grid, strict=True)
        seen = [[s if isinstance(s, _DATES) else c for s, c in zip(*r, strict=True)] for r in rows]
        return seen, area


def _cell(item: Scalar) -> Cell:
    if isinstance(item, Error) and item.code:
        return error_cell(item.code)
    if isinstance(item, Plain):
        return item
    raise CalculationError(item if isinstance(item, Error) else "#VALUE!")
