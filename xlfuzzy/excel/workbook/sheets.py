"""The formulas and values of an open workbook, for the evaluator of a linked model.

FuzzySheets.cls meets each want, on the left, with records in the format of `connection.wire`::

    outline                 outline|is the date system 1904, then for each sheet, name and table
                            used|sheet|address
                            defined|name|formula
                            table|name|sheet|address|heading rows|total rows|column...
    formulas|sheet          formulas|sheet, then for each
                            formula|sheet|address|normal, array, spill or hidden|text
    bare|sheet|address      bare|sheet|address|cell...
    hides|sheet             hides|sheet|whether any row is hidden
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from xlfuzzy.calc.references.resolver import ReferenceResolver
from xlfuzzy.calc.references.sheets import filled_part
from xlfuzzy.excel.connection.error_codes import NOT_CALCULATED
from xlfuzzy.excel.connection.wire import Record, read_cell
from xlfuzzy.excel.workbook.formula_index import FormulaIndex
from xlfuzzy.excel.workbook.formula_text import to_file_syntax
from xlfuzzy.grid.area import Area, split_sheet
from xlfuzzy.grid.cell import Cell, Grid
from xlfuzzy.grid.formula import DefinedName, Formula, Table

_RecordsByKind = dict[str, list[Record]]
"""Records by their first field, which is their kind, and without that field."""


class _SheetOutline(NamedTuple):
    extent: Area
    tables: list[Table]


class ExcelSheets:
    """The evaluator's Sheets for an open workbook, built from the records that the VBA sends.

    What has not been sent is asked of `fetch`. If that gives nothing, it reads as blank.

    `widen` says which cells to ask for, given those that are needed and the extent of their sheet.
    """

    def __init__(
        self,
        records: Iterable[Record],
        fetch: Callable[[Record], Iterable[Record]],
        widen: Callable[[Area, Area], Area] = lambda area, _: area,
    ) -> None:
        self._fetch, self._widen = fetch, widen
        self._sent: _RecordsByKind = defaultdict(list)
        self._values: dict[tuple[str, int, int], Cell] = {}
        self._areas_sent: dict[str, list[Area]] = defaultdict(list)
        self._indexes: dict[str, FormulaIndex] = {}
        self._grids_read: dict[Area, Grid] = {}
        self._filled_parts: dict[Area, Area] = {}
        self._store(records)
        self.from_1904 = self._record("outline") == ["b1"]
        self.sheets = {
            title: _SheetOutline(_extent(title, at), []) for title, at in self._sent["used"]
        }
        for name, title, address, headings, totals, *columns in self._sent["table"]:
            table = Table(name, _area(title, address), tuple(columns), int(headings), int(totals))
            self.sheets[title].tables.append(table)
        self.resolver = ReferenceResolver(self)

    def names(self) -> list[DefinedName]:
        return [
            DefinedName(
                split_sheet(name)[1],
                split_sheet(name)[0],
                to_file_syntax(formula.removeprefix("="), ""),
            )
            for name, formula in self._sent["defined"]
        ]

    def extent(self, sheet: str) -> Area:
        return self.sheets[sheet].extent

    def filled(self, area: Area) -> Area:
        """A sheet's used range includes cells that are only formatted, so the values decide."""
        parts = [formula.area for formula in self.formulas_in(area)]
        if used := self._fetch_values(area):
            columns, values = range(used.left, used.right + 1), self._values
            rows = range(used.bottom, used.top - 1, -1)
            held = (r for r in rows for c in columns if values.get((area.sheet, r, c)) is not None)
            parts.append(Area.at(area.sheet, next(held, used.top), used.right))
        self._filled_parts[area] = filled_part(area, parts)
        return self._filled_parts[area]

    def hides_rows(self, sheet: str) -> bool:
        return self._record("hides", sheet) == [sheet, "b1"]

    def formulas_in(self, area: Area) -> list[Formula]:
        if (sheet := area.sheet) not in self._indexes:
            self._record("formulas", sheet)
            entries = ((_area(sheet, at), kind, text) for at, kind, text in self._formulas(sheet))
            self._indexes[sheet] = FormulaIndex(entries, self.sheets[sheet].tables)
        return self._indexes[sheet].within(area)

    def prepare(self, areas: Sequence[Area]) -> None:
        """Nothing to do, as Excel has calculated every formula."""

    def raw_values(self, area: Area) -> Grid:
        sheet, used = area.sheet, self._fetch_values(area)
        columns, values = range(area.left, area.right + 1), self._values
        grid = [
            [values.get((sheet, r, c)) for c in columns] for r in range(area.top, area.bottom + 1)
        ]
        for formula in self.formulas_in(area) if used and self._has_values(used) else ():
            row, column = formula.area.top - area.top, formula.area.left - area.left
            if min(row, column) >= 0 and grid[row][column] is None:
                grid[row][column] = NOT_CALCULATED
        self._grids_read[area] = grid
        return [list(row) for row in grid]

    def differs_from(self, now: "ExcelSheets") -> bool:
        """Whether the names, tables, or the formulas and values read so far differ in `now`.

        A cell that was not read, such as =NOW() elsewhere on a sheet, does not count.
        """
        if any(self._sent[kind] != now._sent[kind] for kind in ("defined", "table")):
            return True
        if not self._indexes.keys() <= now.sheets.keys():
            return True
        for sheet in self._indexes:
            now._record("formulas", sheet)
            if now._formulas(sheet) != self._formulas(sheet):
                return True
        if any(now.filled(area).bottom != part.bottom for area, part in self._filled_parts.items()):
            return True
        return any(now.raw_values(area) != grid for area, grid in self._grids_read.items())

    def _fetch_values(self, area: Area) -> Area | None:
        """Ask for an area's values, unless they have been sent. Returns its used part."""
        extent = self.extent(area.sheet)
        if (used := area.overlap(extent)) and not self._has_values(used):
            self._store(self._fetch(["bare", area.sheet, self._widen(used, extent).cells]))
        return used

    def _formulas(self, sheet: str) -> list[Record]:
        return [each[1:] for each in self._sent["formula"] if each[0] == sheet]

    def _has_values(self, area: Area) -> bool:
        """Whether the values of all of an area's cells have been sent."""
        if area.size > 1 and any(
            area.overlap(each) == area for each in self._areas_sent[area.sheet]
        ):
            return True
        return all((area.sheet, *at) in self._values for at in area.positions())

    def _record(self, kind: str, *sheet: str) -> Record | None:
        """The first record of a kind, for a sheet if one is given. A missing one is fetched."""

        def find() -> Record | None:
            found = (each for each in self._sent[kind] if not sheet or each[0] == sheet[0])
            return next(found, None)

        if find() is None:
            self._store(self._fetch([kind, *sheet]))
        return find()

    def _store(self, records: Iterable[Record]) -> None:
        """Store records that the VBA has sent."""
        for kind, *fields in records:
            if kind != "bare":
                self._sent[kind].append(fields)
                continue
            self._areas_sent[fields[0]].append(area := _area(fields[0], fields[1]))
            paths = ((area.sheet, *at) for at in area.positions())
            self._values.update(zip(paths, map(_cell, fields[2:]), strict=True))


def _cell(field: str) -> Cell:
    """The cell that a field spells. Empty text stays text, as it is no blank to a formula."""
    return "" if field == "s" else read_cell(field) if field else None


def _area(sheet: str, address: str) -> Area:
    if (area := Area.parse(sheet, address)) is None:
        raise ValueError(f"Excel gave the address {address}")
    return area


def _extent(sheet: str, used: str) -> Area:
    last = _area(sheet, used)
    return Area(sheet, 1, 1, last.bottom, last.right)
