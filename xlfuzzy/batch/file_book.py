"""A workbook file as the sheet layer's Book."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from xlfuzzy.batch.file_sheets import FileSheets
from xlfuzzy.batch.recalc.calculation import Calculation
from xlfuzzy.batch.xlsx.copy_sheet import copy_sheet
from xlfuzzy.batch.xlsx.draw import draw
from xlfuzzy.batch.xlsx.formula_removal import remove_formulas
from xlfuzzy.batch.xlsx.long_tables import LongTables
from xlfuzzy.batch.xlsx.workbook import Workbook
from xlfuzzy.batch.xlsx.writing import write_cells
from xlfuzzy.calc.parsing.constants import is_typed_number
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Cell, Grid, Stored
from xlfuzzy.grid.formula import DefinedName
from xlfuzzy.sheet.book import MARKER_NAME, NamedRange, marked_sheets, marker_formula
from xlfuzzy.sheet.names import RESULTS, range_key
from xlfuzzy.sheet.page import OutputValue, Page


class FileBook:
    """A `Book` over an opened file, held in memory.

    Reads show the file as it was opened. Writes go to the copy that `to_bytes` gives.
    """

    def __init__(self, workbook: Workbook, calculation: Calculation) -> None:
        self.workbook, self.calculation = workbook, calculation
        self._names = [NamedRange(*name, self._area_of(name)) for name in workbook.names()]
        ours = [(key, n.area) for n in self._names if n.area and (key := range_key(n.name))]
        self._results = [area for key, area in ours if key in RESULTS]
        calculation.prepare([area for _, area in ours])
        self._written: dict[str, dict[tuple[int, int], Stored]] = defaultdict(dict)
        self._overwritten: dict[str, set[tuple[int, int]]] = defaultdict(set)

    def sheet_names(self) -> list[str]:
        return list(self.workbook.titles)

    def names(self) -> list[NamedRange]:
        return self._names

    def extent(self, sheet: str) -> Area:
        return self.calculation.extent(sheet)

    def read(self, area: Area) -> Grid:
        return self.calculation.read(area)

    def merged(self, area: Area) -> list[Area]:
        return [
            merged for merged in self.workbook.sheets[area.sheet].merged if area.overlap(merged)
        ]

    def value_warnings(self, areas: Sequence[Area]) -> list[str]:
        return self.calculation.value_warnings(areas, self._results)

    def sheets(self) -> FileSheets:
        return FileSheets(self.calculation)

    def unwritable_cells(self, area: Area) -> list[tuple[Area, str]]:
        sheet = self.workbook.sheets[area.sheet]
        places = [(formula.area, "a formula") for formula in self.calculation.graph.within(area)]
        places += [(pivot, "a PivotTable") for pivot in sheet.pivots]
        places += [
            (replace(table.area, bottom=table.area.top), "a table's heading")
            for table in sheet.tables
            if table.heading_rows
        ]
        return [(shared, what) for place, what in places if (shared := area.overlap(place))]

    def write(self, area: Area, values: Sequence[OutputValue]) -> None:
        self._written[area.sheet].update(zip(area.positions(), values, strict=True))
        self.calculation.write(area, values)
        for formula in filter(is_typed_number, self.calculation.graph.within(area)):
            self._overwritten[area.sheet].update(formula.area.positions())

    def generated_sheets(self) -> list[str]:
        marked = marked_sheets(self._names)
        return [
            title
            for title, sheet in self.workbook.sheets.items()
            if title in marked and not sheet.tables and not sheet.pivots
        ]

    def put_page(self, title: str, page: Page) -> None:
        is_new = title not in self.workbook.sheets
        self._written.pop(title, None)
        cells: dict[tuple[int, int], Cell] = {}
        # No formula can read a sheet that the file did not have.
        for block in () if is_new else page.blocks:
            cells.update(zip(block.area.positions(), block.values, strict=False))
        self.calculation.put_sheet(title, cells, replaces=not is_new)
        self._draw(page, title)
        if is_new:
            self.workbook.add_name(
                DefinedName(MARKER_NAME, title, marker_formula(title)), hidden=True
            )

    def add_page(self, page: Page) -> None:
        self._draw(replace(page, names={}), page.title)

    def add_names(self, names: Mapping[str, Area], scope: str | None) -> None:
        for name, area in names.items():
            self.workbook.add_name(DefinedName(name, scope, area.absolute))

    def recalculate(self) -> list[str]:
        """Recalculate the formulas that depend on anything written. Returns warnings."""
        outcome = self.calculation.refresh()
        for formula, (first, *others) in outcome.values.items():
            if (formula.area.top, formula.area.left) in self._overwritten[formula.area.sheet]:
                continue
            shown = [first, *(None if value == "" else value for value in others)]
            self._written[formula.area.sheet].update(
                zip(formula.area.positions(), shown, strict=True)
            )
        # On a machine without the add-in, calculating would replace our values by #NAME?.
        if outcome.not_refreshed or (outcome.values and not self.calculation.calls.formulas()):
            self.workbook.ask_for_calculation()
        return outcome.warnings

    def read_recalculated(self, area: Area) -> Grid:
        """The numbers that `recalculate` has given to these cells. All else is left blank."""
        written, columns = self._written.get(area.sheet, {}), range(area.left, area.right + 1)
        rows = ([written.get((r, c)) for c in columns] for r in range(area.top, area.bottom + 1))
        return [[value if isinstance(value, float) else None for value in row] for row in rows]

    def to_bytes(self) -> bytes:
        """The whole file, with all that was written."""
        while self._written:
            title, cells = self._written.popitem()
            if overwritten := self._overwritten.pop(title, None):
                remove_formulas(self.workbook.sheets[title], overwritten)
                self.workbook.drop_calculation_chain()
            write_cells(self.workbook.sheets[title], cells)
        return self.workbook.package.to_bytes()

    def _draw(self, page: Page, title: str) -> None:
        """Draw a page in a workbook of its own, and copy that sheet into this one."""
        tables = LongTables(page)
        copy_sheet(draw(tables.skeleton), self.workbook, title)
        tables.fill_in(self.workbook.sheets[title])

    def _area_of(self, name: DefinedName) -> Area | None:
        """The cells that a name stands for. Only a model's names may be dynamic references."""
        area = self.calculation.graph.resolver.fixed_area(name)
        return area or (self.calculation.dynamic_area(name) if range_key(name.name) else None)
