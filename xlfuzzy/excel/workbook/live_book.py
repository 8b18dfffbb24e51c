"""An open workbook as the sheet layer's Book.

Values go through xlwings, a whole range at a time. What would take a call for each cell is asked
of the add-in's VBA, so that the number of calls does not grow with the model.
"""

import datetime
import hashlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import Any

from xlfuzzy.excel.connection import wire
from xlfuzzy.excel.connection.error_codes import NOT_CALCULATED, numbered_error
from xlfuzzy.excel.connection.vba import VbaChannel
from xlfuzzy.excel.workbook import drawing
from xlfuzzy.excel.workbook.sheets import ExcelSheets
from xlfuzzy.grid.area import Area, split_sheet
from xlfuzzy.grid.cell import Cell, Grid, Percent
from xlfuzzy.grid.date_formats import with_format
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.sheet.book import MARKER_NAME, NamedRange, marked_sheets, marker_formula
from xlfuzzy.sheet.page import OutputValue, Page
from xlfuzzy.sheet.pages.templates.template import FormulaWithValue

_OBSTACLES = {"F": "a formula", "P": "a PivotTable", "H": "a table's heading"}
_NAME_PREFIXES = ("fz_", "solver_", "xlfuzzy_")
# In cells. A larger sheet is read by the columns that are needed.
_SMALL_SHEET = 50_000
_UNPROTECT = "Click Review > Unprotect Sheet on {}, and try again."


class LiveBook:
    """The Book for an xlwings workbook. It remembers what it has read, to detect later edits.

    `undrawn` collects the kinds of formatting step that the spreadsheet would not do.
    """

    def __init__(self, book: Any, channel: VbaChannel) -> None:
        self.book, self._name, self._channel = book, book.name, channel
        self.undrawn: set[str] = set()
        self._names: list[NamedRange] | None = None
        self._sheets: ExcelSheets | None = None
        self._read_digests: dict[Area, bytes] = {}
        self._obstacles_found: dict[Area, list[tuple[Area, str]]] = {}

    def ask(self, request: str, *arguments: str) -> str:
        """Send the add-in's VBA a request about this workbook, and return its answer."""
        return self._channel.ask(request, self._name, *arguments)

    def lines(self, request: str, *arguments: str) -> list[list[str]]:
        """Like `ask`, with the answer split into lines of fields."""
        return [line.split("\t") for line in self.ask(request, *arguments).split("\n") if line]

    def range(self, area: Area) -> Any:
        """The xlwings range for an area."""
        return self.book.sheets[area.sheet].range(area.cells)

    def sheet_names(self) -> list[str]:
        return [sheet.name for sheet in self.book.sheets]

    def names(self) -> list[NamedRange]:
        """The defined names, but only those that xlfuzzy or Solver gives a meaning."""
        if self._names is None:
            self._names = []
            for defined in self.book.names:
                scope, name = split_sheet(defined.name)
                if name.lower().startswith(_NAME_PREFIXES):
                    formula = defined.refers_to.removeprefix("=")
                    area = self._fixed_area(formula)
                    if not area and name.lower().startswith("fz_") and "#REF!" not in formula:
                        area = self._dynamic_area(defined)
                    self._names.append(NamedRange(name, scope, formula, area))
        return self._names

    def _fixed_area(self, reference: str) -> Area | None:
        """The area of a plain reference such as Model!$A$1:$B$2, or None for anything else."""
        sheet, cells = split_sheet(reference)
        # No sheet has a bracket in its name, and a reference to another workbook does.
        return Area.parse(sheet, cells) if sheet and not re.search(r"[\[:]", sheet) else None

    def _dynamic_area(self, defined: Any) -> Area | None:
        """The area that a name which uses OFFSET, a table or another name points to just now."""
        try:
            block = defined.refers_to_range
            is_here = block.sheet.book.name == self._name
            return Area.parse(block.sheet.name, block.address) if is_here else None
        except Exception:
            return None

    def extent(self, sheet: str) -> Area:
        last = Area.parse(sheet, self.book.sheets[sheet].used_range.address) or Area.at(sheet, 1, 1)
        return Area(sheet, 1, 1, last.bottom, last.right)

    def read(self, area: Area) -> Grid:
        # With err_to_str, xlwings fails on a block on macOS, and misses newer errors on Windows.
        grid = [list(map(as_cell, row)) for row in self.range(area).options(ndim=2).value]
        for kind, row, column, detail in self.lines("OddCells", area.sheet, area.cells):
            line, place = grid[int(row) - 1], int(column) - 1
            if kind != "D":
                line[place] = _odd_cell(kind, detail)
            elif isinstance(date := line[place], datetime.datetime):
                line[place] = with_format(date, detail)
        self._read_digests.setdefault(area, hashlib.sha256(ascii(grid).encode()).digest())
        return grid

    def merged(self, area: Area) -> list[Area]:
        addresses = dict.fromkeys(line[0] for line in self.lines("Merged", area.sheet, area.cells))
        return [found for address in addresses if (found := Area.parse(area.sheet, address))]

    def value_warnings(self, areas: Sequence[Area]) -> list[str]:
        return []

    def sheets(self) -> ExcelSheets:
        def fetch(want: wire.Record) -> list[wire.Record]:
            return wire.read_records(self.ask("Sheets", wire.write_records([want])))

        def widen(area: Area, extent: Area) -> Area:
            columns = replace(extent, left=area.left, right=area.right)
            return extent if extent.size <= _SMALL_SHEET else columns

        self._sheets = self._sheets or ExcelSheets([], fetch, widen)
        return self._sheets

    def unwritable_cells(self, area: Area) -> list[tuple[Area, str]]:
        """The places in `area` that must not be written to, each with what it is.

        Raises InputError if the cells are locked, since moving the range is not the cure.
        """
        found = []
        for kind, address in self.lines("Obstacles", area.sheet, area.cells):
            if kind == "L":
                message = f"these cells are locked, so nothing can be put in them. {_UNPROTECT}"
                raise InputError([Fault(message.format(area.sheet), str(area))])
            place = Area.parse(area.sheet, address)
            if shared := place and area.overlap(place):
                found.append((shared, _OBSTACLES[kind]))
        self._obstacles_found[area] = found
        return found

    def write(self, area: Area, values: Sequence[OutputValue]) -> None:
        self.enter(area, values)
        # Excel misplaces an array that is written over filtered rows.
        found = [cell for row in self.read(area) for cell in row] if area.height > 1 else values
        for cell, value, shown in zip(area.items(), values, found, strict=True):
            if not _same(value, shown):
                self.range(cell).value = drawing.as_typed(value)

    def enter(self, area: Area, values: Sequence[OutputValue | FormulaWithValue]) -> None:
        """Like `write`, with formulas among the values."""
        typed = [
            v.formula if isinstance(v, FormulaWithValue) else drawing.as_typed(v) for v in values
        ]
        self.range(area).value = _rows(typed, area)

    def forget_cells(self) -> None:
        """Have `sheets` fetch its formulas and values again, after some were entered."""
        self._sheets = None

    def insert_rows(self, area: Area) -> None:
        """Insert whole rows.

        They take the formats of the row above, and stretch the names that span them.
        """
        self.ask("Insert", area.sheet, area.cells)
        self._names = self._sheets = None

    def hide_columns(self, area: Area) -> None:
        self.ask("Draw", area.sheet, f"width\t{area.cells}\t0")

    def draw_over(self, page: Page) -> None:
        self.ask("Draw", page.title, drawing.format_steps_of(page))
        for block in page.blocks:
            self.enter(block.area, block.values)

    def generated_sheets(self) -> list[str]:
        marked = marked_sheets(self.names())
        titles = (title for title in self.sheet_names() if title in marked)
        return [title for title in titles if ("T", title) not in self._protections]

    def check_protection(self, stem: str | None = None) -> None:
        """Raise InputError if protection would stop a sheet from being written.

        Our own sheets whose titles start with `stem` must be replaceable. If there are none, it
        must be possible to add a sheet. Call this before any work is done.
        """
        ours = [title for title in self.generated_sheets() if stem and title.startswith(stem)]
        for title in ours:
            if ("L", title) in self._protections:
                raise InputError(f"the sheet {title} is protected. {_UNPROTECT.format('it')}")
        if not ours:
            self._check_structure()

    def put_page(self, title: str, page: Page) -> None:
        if title in self.sheet_names():
            self.ask("Wipe", title)
            self._draw(page)
        else:
            self._add_sheet(title)
            self._add_name(MARKER_NAME, title, marker_formula(title))
            self._draw(page, MARKER_NAME)

    def add_page(self, page: Page) -> None:
        self._add_sheet(page.title)
        self._draw(page)

    def add_names(self, names: Mapping[str, Area], scope: str | None) -> None:
        for name, area in names.items():
            self._add_name(name, scope, area.absolute)

    def show(self, area: Area) -> None:
        """Bring an area into view, and select it."""
        self.ask("Show", area.sheet, area.cells)

    def has_changed(self) -> bool:
        """Whether the names, protection or cells that were looked at are no longer as they were."""
        now = LiveBook(self.book, self._channel)
        if now.names() != self.names() or now._protections != self._protections:
            return True
        if not {area.sheet for area in (*self._read_digests, *self._obstacles_found)} <= set(
            now.sheet_names()
        ):
            return True
        if self._sheets and self._sheets.differs_from(now.sheets()):
            return True
        for area in self._read_digests:
            now.read(area)
        for area in self._obstacles_found:
            now.unwritable_cells(area)
        return (now._read_digests, now._obstacles_found) != (
            self._read_digests,
            self._obstacles_found,
        )

    @cached_property
    def _protections(self) -> set[tuple[str, ...]]:
        """The VBA's list of protections, as pairs of a letter and a sheet's title.

        S is the workbook's structure, L a protected sheet, and T a sheet with tables or
        PivotTables.
        """
        return set(map(tuple, self.lines("Guards")))

    def _check_structure(self) -> None:
        """Raise InputError if the workbook's structure is protected."""
        if ("S", "") in self._protections:
            raise InputError(
                "no sheet can be added to this workbook. Switch off Review > Protect Workbook, "
                "and try again."
            )

    def _add_sheet(self, title: str) -> None:
        self._check_structure()
        self.book.sheets.add(title, after=self.book.sheets[-1])
        self._sheets = None

    def _add_name(self, name: str, scope: str | None, formula: str) -> None:
        sheet = "" if scope is None else Area.at(scope, 1, 1).absolute.removesuffix("$A$1")
        self.book.names.add(sheet + name, f"={formula}")
        self._names = None

    def _draw(self, page: Page, hidden_name: str | None = None) -> None:
        self.range(page.area(1, 1)).value = drawing.grid_of(page)
        steps = drawing.steps_of(page, hidden_name)
        self.undrawn.update(line[0] for line in self.lines("Draw", page.title, steps))


def _rows(values: list[OutputValue], area: Area) -> list[list[OutputValue]]:
    return [values[start : start + area.width] for start in range(0, area.size, area.width)]


def as_cell(value: Any) -> Cell:
    """The cell for a value that xlwings has read."""
    # Windows gives an error as an int, in which the low half is the error's number.
    if type(value) is int and value >> 16 == -32758:
        return _odd_cell("E", str(value & 0xFFFF))
    cell: Cell = float(value) if type(value) in (int, Decimal) else value
    return cell


def _odd_cell(kind: str, detail: str) -> Cell:
    """The cell for a line of the VBA's answer to OddCells; see FuzzySurvey.cls."""
    if kind == "E":
        return numbered_error(detail)
    if kind == "U":
        return NOT_CALCULATED
    return Percent(detail) if kind == "P" else float(detail)


def _same(written: OutputValue, shown: Cell) -> bool:
    """Whether a cell that was read back shows the value that was written to it."""
    if isinstance(written, int | float) and isinstance(shown, float):
        return abs(written - shown) <= 1e-14 * abs(written)
    return written == shown or isinstance(shown, datetime.date)
