"""What has been written to a workbook since it was opened, and a view of it with those writes."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from xlfuzzy.batch.recalc.dependencies import DependencyGraph
from xlfuzzy.batch.recalc.stored import StoredValues
from xlfuzzy.calc.references.sheets import filled_part
from xlfuzzy.grid.area import LAST_COLUMN, LAST_ROW, Area
from xlfuzzy.grid.cell import Cell, Grid
from xlfuzzy.grid.formula import Formula


@dataclass
class Changes:
    """The cells written so far, by sheet, and the `areas` whose readers must be refreshed."""

    areas: list[Area] = field(default_factory=list)
    cells: dict[str, dict[tuple[int, int], Cell]] = field(default_factory=dict)
    new_sheets: set[str] = field(default_factory=set)
    """Sheets on which nothing that the file held is left."""

    def write(self, area: Area, values: Sequence[Cell]) -> None:
        self.areas.append(area)
        self.cells.setdefault(area.sheet, {}).update(zip(area.positions(), values, strict=True))

    def put_sheet(self, title: str, cells: dict[tuple[int, int], Cell], *, replaces: bool) -> None:
        self.new_sheets.add(title)
        self.cells[title] = cells
        if replaces:
            self.areas.append(Area(title, 1, 1, LAST_ROW, LAST_COLUMN))


class ChangedSheets:
    """The evaluator's `Sheets` for a file with its changes, good until the next change.

    Formulas show the values that the file stores.
    """

    def __init__(self, graph: DependencyGraph, stored: StoredValues, changes: Changes) -> None:
        self._graph, self._stored, self._changes = graph, stored, changes
        self.resolver, self.from_1904 = graph.resolver, stored.values.from_1904
        self._extents: dict[str, Area] = {}

    def extent(self, sheet: str) -> Area:
        if sheet not in self._extents:
            is_new = sheet in self._changes.new_sheets
            old = Area.at(sheet, 1, 1) if is_new else self._stored.extent(sheet)
            corners = [(old.bottom, old.right), *self._changes.cells.get(sheet, ())]
            self._extents[sheet] = Area(sheet, 1, 1, *map(max, zip(*corners, strict=True)))
        return self._extents[sheet]

    def filled(self, area: Area) -> Area:
        if area.sheet in self._changes.new_sheets:
            return filled_part(area, [self.extent(area.sheet)])
        formulas = (fill.area for fill, _ in self._graph.runs_in(area))
        return filled_part(area, [self._stored.filled(area), *formulas, *self._changes.areas])

    def hides_rows(self, sheet: str) -> bool:
        return self._graph.hides_rows([Area.at(sheet, 1, 1)])

    def formulas_in(self, area: Area) -> list[Formula]:
        return self._graph.within(area)

    def prepare(self, areas: Sequence[Area]) -> None:
        """Does nothing, as `FileEvaluator` calculates each formula when it is read."""

    def raw_values(self, area: Area) -> Grid:
        if area.sheet in self._changes.new_sheets:
            grid: Grid = [[None] * area.width for _ in range(area.height)]
        else:
            grid = self._stored.raw_values(area)
        written = self._changes.cells.get(area.sheet, {})
        for row, column in area.positions() if area.size < len(written) else written:
            is_inside = area.top <= row <= area.bottom and area.left <= column <= area.right
            if is_inside and (row, column) in written:
                grid[row - area.top][column - area.left] = written[row, column]
        return grid
