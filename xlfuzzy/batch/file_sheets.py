"""A workbook file as the sheets whose formulas a linked model follows."""

from collections.abc import Sequence

from xlfuzzy.batch.recalc.calculation import Calculation
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Grid
from xlfuzzy.grid.formula import Formula


class FileSheets:
    """The evaluator's `Sheets`, answered from a file's formulas and values."""

    def __init__(self, calculation: Calculation) -> None:
        self._calculation, self.resolver = calculation, calculation.graph.resolver
        self.from_1904 = calculation.engine.stored.values.from_1904

    def extent(self, sheet: str) -> Area:
        return self._calculation.extent(sheet)

    def filled(self, area: Area) -> Area:
        return self._calculation.filled(area)

    def hides_rows(self, sheet: str) -> bool:
        return self._calculation.graph.hides_rows([Area.at(sheet, 1, 1)])

    def formulas_in(self, area: Area) -> list[Formula]:
        return self._calculation.graph.within(area)

    def prepare(self, areas: Sequence[Area]) -> None:
        self._calculation.prepare(areas)

    def raw_values(self, area: Area) -> Grid:
        return self._calculation.raw_values(area)
