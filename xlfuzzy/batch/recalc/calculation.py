"""The entry to recalculation: one workbook's formulas, from its opening to its saving."""

from collections.abc import Sequence

from xlfuzzy.batch.recalc.changes import ChangedSheets, Changes
from xlfuzzy.batch.recalc.dependencies import DependencyGraph
from xlfuzzy.batch.recalc.dynamic_names import dynamic_area
from xlfuzzy.batch.recalc.engine import FormulaEngine, FormulaValues
from xlfuzzy.batch.recalc.fuzzy_calls import FuzzyCalls
from xlfuzzy.batch.recalc.host import AddIn, ValueSource, WorkbookFormulas
from xlfuzzy.batch.recalc.inputs import InputFormulas
from xlfuzzy.batch.recalc.refresh import RefreshOutcome, refresh
from xlfuzzy.batch.recalc.stored import StoredValues
from xlfuzzy.calc.references.resolver import ReferenceResolver
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Cell, Grid
from xlfuzzy.grid.formula import DefinedName, Formula


class Calculation:
    """Reads a workbook with its formulas calculated, and refreshes them after writes.

    Reads show the workbook as it was opened, with values for the formulas that lacked them.
    """

    def __init__(
        self,
        workbook: WorkbookFormulas,
        resolver: ReferenceResolver,
        values: ValueSource,
        add_in: AddIn,
    ) -> None:
        self.graph = DependencyGraph(workbook, resolver)
        self._stored = StoredValues(workbook, values)
        self.calls = FuzzyCalls(add_in, self._stored, self.graph)
        self.engine = FormulaEngine(self.graph, self._stored, self.calls)
        self._inputs = InputFormulas(self.engine)
        self._changes = Changes()
        self._replaced: set[Formula] = set()

    def dynamic_area(self, name: DefinedName) -> Area | None:
        """The cells of a name that is defined by OFFSET or INDEX, if they can be found."""
        return dynamic_area(name, self.engine)

    def extent(self, sheet: str) -> Area:
        return self._stored.extent(sheet)

    def filled(self, area: Area) -> Area:
        return ChangedSheets(self.graph, self._stored, Changes()).filled(area)

    def prepare(self, areas: Sequence[Area]) -> None:
        """Calculate the values that these areas lack, to be stored even if they are never read."""
        self._inputs.prepare(areas)

    def read(self, area: Area) -> Grid:
        grid = self._stored.values.read(area)
        self._inputs.fill(area, grid)
        return grid

    def raw_values(self, area: Area) -> Grid:
        """The values as formulas see them, with dates and percentages as plain numbers."""
        grid = self._stored.raw_values(area)
        self._inputs.fill(area, grid)
        return grid

    def value_warnings(self, areas: Sequence[Area], results: Sequence[Area]) -> list[str]:
        """Warnings about the formulas behind the input `areas`."""
        return self._inputs.value_warnings(areas, results)

    def write(self, area: Area, values: Sequence[Cell]) -> None:
        self._changes.write(area, values)

    def put_sheet(self, title: str, cells: dict[tuple[int, int], Cell], *, replaces: bool) -> None:
        """Record a sheet that was added, or that `replaces` one of the file's."""
        if replaces:
            self.graph.forget(title)
        self._changes.put_sheet(title, cells, replaces=replaces)

    def refresh(self) -> RefreshOutcome:
        """The values to store after all that was written. One that still holds is left out."""
        outcome = refresh(self.engine, self._changes)
        fresh: FormulaValues = {}
        # A value with a caveat is not stored, or the next run would use it with no warning.
        with_caveats = self._inputs.with_caveats - self._stored.outdated
        for formula, values in (self._inputs.evaluated | outcome.values).items():
            if formula in with_caveats and not self._stored.has_value(formula):
                continue
            holds = None not in values and self._stored.agrees(formula, values, 1e-14)
            if formula in self._replaced or not holds:
                self._replaced.add(formula)
                fresh[formula] = values
        outcome.values = fresh
        return outcome
