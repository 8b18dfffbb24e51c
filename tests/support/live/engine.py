"""An xlwings engine over LibreOffice, so that the real xlwings API has a live spreadsheet.

It has only what the add-in uses, and hands values over as Excel does.
"""

import contextlib
import datetime
import re
import secrets
from decimal import Decimal

from xlfuzzy.grid.area import Area, split_sheet

_DATE_CELLS = 2
_ERRORS = {-2146826281: "#DIV/0!", -2146826246: "#N/A", -2146826273: "#VALUE!"}
_SHEET = r"""('(?:[^']|'')+'|\w+)"""


class Engine:
    """Converts values between xlwings and the spreadsheet, as xlwings' Excel engines do."""

    name, type = "excel", "desktop"

    @staticmethod
    def prepare_xl_data_element(value, _options):
        return "" if value is None else value

    @staticmethod
    def clean_value_data(data, _dates, empty, _numbers, err_to_str):
        def clean(value):
            if type(value) is int and value in _ERRORS:
                return _ERRORS[value] if err_to_str else None
            return empty if value in ("", None) else value

        return [[clean(value) for value in row] for row in data]


class App:
    """The application. `run` runs a macro of the add-in, and `listed` returns the open books."""

    engine, pid, version = Engine(), 0, "7.0"

    def __init__(self, run, listed):
        self.run, self.books = run, Books(listed)
        self.screen_updating, self.alerts = True, []

    @property
    def calculation(self):
        is_on = self.books.active.document.isAutomaticCalculationEnabled()
        return "automatic" if is_on else "manual"

    @calculation.setter
    def calculation(self, mode):
        self.books.active.document.enableAutomaticCalculation(mode == "automatic")

    def calculate(self):
        self.books.active.document.calculateAll()

    def alert(self, prompt, *_):
        self.alerts.append(prompt)


class Books:
    def __init__(self, listed):
        self.listed, self.active = listed, None

    def __call__(self, name):
        return next(book for book in self if book.name == name)

    def __iter__(self):
        return iter(self.listed())

    def __len__(self):
        return len(self.listed())


class Book:
    def __init__(self, app, office, document):
        self.app, self.office, self.document = app, office, document
        self.name = document.Title
        self.fullname = document.URL or self.name
        self.sheets, self.names = Sheets(self), Names(self)

    def close(self):
        self.app.books.listed().remove(self)
        self.document.close(True)

    def activate(self):
        self.app.books.active = self
        self.document.CurrentController.Frame.activate()

    @contextlib.contextmanager
    def layout_deferred(self):
        """Lay the sheets out once, at the end. Doing so after each format takes seconds a page."""
        self.document.addActionLock()
        try:
            yield
        finally:
            self.document.removeActionLock()


class Sheets:
    """A book's sheets. Each is fetched from LibreOffice only once."""

    def __init__(self, book):
        self.book, self.api, self._known = book, book.document.Sheets, {}

    def __call__(self, key):
        name = key if isinstance(key, str) else self.api.ElementNames[key - 1]
        if name not in self._known:
            self._known[name] = Sheet(self.book, name)
        return self._known[name]

    def __len__(self):
        return self.api.Count

    def __iter__(self):
        return map(self, self.api.ElementNames)

    @property
    def active(self):
        return self(self.book.document.CurrentController.ActiveSheet.Name)

    def add(self, _before, after, name):
        self.api.insertNewByName(name, self.api.ElementNames.index(after.name) + 1)
        # LibreOffice can give two sheets one code name, and its VBA would then mix them up.
        self(name).api.CodeName = f"Added{secrets.token_hex(4)}"
        return self(name)

    def remove(self, name):
        self.api.removeByName(name)
        del self._known[name]


class Sheet:
    def __init__(self, book, name):
        self.book, self.name = book, name
        self.api = book.sheets.api.getByName(name)

    def range(self, first, last=None):
        if isinstance(first, str):
            return Range(self, Area.parse(self.name, first))
        a, b = first.area, last.area
        return Range(self, Area(self.name, a.top, a.left, b.bottom, b.right))

    @property
    def used_range(self):
        cursor = self.api.createCursor()
        cursor.gotoEndOfUsedArea(False)
        end = cursor.RangeAddress
        return Range(self, Area(self.name, 1, 1, end.EndRow + 1, end.EndColumn + 1))

    def delete(self):
        self.book.sheets.remove(self.name)


class Range:
    max_cells_per_read = max_cells_per_write = None

    def __init__(self, sheet, area):
        self.sheet, self.area, self.shape = sheet, area, (area.height, area.width)
        self.address = area.absolute.rpartition("!")[2]

    def __call__(self, row, column):
        return Range(self.sheet, self.area.cell(row - 1, column - 1))

    @property
    def api(self):
        return self.sheet.api.getCellRangeByName(self.area.cells)

    @property
    def raw_value(self):
        """The values, row by row. An error is None, as on a Mac.

        Currency has four decimals, as on Windows.
        """
        cells, area = self.api, self.area
        grid = cells.getDataArray()
        if not any(isinstance(value, float) for row in grid for value in row):
            return grid
        for at in cells.queryContentCells(_DATE_CELLS).RangeAddresses:
            dated = Area("", at.StartRow + 1, at.StartColumn + 1, at.EndRow + 1, at.EndColumn + 1)
            for row, column in dated.positions():
                line, place = grid[row - area.top], column - area.left
                line[place] = datetime.datetime(1899, 12, 30) + datetime.timedelta(line[place])
        if self.area.size == 1 and isinstance(grid[0][0], float) and "$" in cells.String:
            return [[Decimal(f"{grid[0][0]:.4f}")]]
        return grid

    @raw_value.setter
    def raw_value(self, data):
        """Text without an apostrophe in front is read as if it were typed."""
        grid = data if isinstance(data, list) else [[data]]
        plain = [[v[1:] if isinstance(v, str) else float(v) for v in row] for row in grid]
        self.api.setDataArray(plain)
        values = (value for row in grid for value in row)
        for cell, value in zip(self.area.items(), values, strict=True):
            if isinstance(value, str) and value[:1] not in ("", "'"):
                self.sheet.api.getCellRangeByName(cell.cells).Formula = to_office(value)


class Names:
    def __init__(self, book):
        self.book = book

    def snapshot(self):
        """(name, `Name`) for each defined name, with a sheet's own names prefixed by the sheet."""
        scopes = {"": self.book.document.NamedRanges}
        for sheet in self.book.sheets:
            scopes[Area.at(sheet.name, 1, 1).absolute[:-4]] = sheet.api.NamedRanges
        return [
            (prefix + name, Name(self.book, prefix + name, names.getByName(name)))
            for prefix, names in scopes.items()
            for name in names.ElementNames
        ]

    def add(self, name, formula):
        scope, name = split_sheet(name)
        owner = self.book.sheets(scope).api if scope else self.book.document
        origin = self.book.office.struct("table.CellAddress", 0, 0, 0)
        owner.NamedRanges.addNewByName(name, to_office(formula)[1:], origin, 0)


class Name:
    def __init__(self, book, name, api):
        self.book, self.name, self.api = book, name, api

    @property
    def refers_to(self):
        content = re.sub(rf"\${_SHEET}\.", r"\1!", self.api.Content)
        return "=" + content.replace(";", ",").replace("~", ",")

    @property
    def refers_to_range(self):
        at = self.api.getReferredCells().RangeAddress
        sheet = self.book.sheets(at.Sheet + 1)
        corners = at.StartRow + 1, at.StartColumn + 1, at.EndRow + 1, at.EndColumn + 1
        return Range(sheet, Area(sheet.name, *corners))


def to_office(formula):
    """An Excel formula in LibreOffice's syntax."""

    def translate(found):
        return found[1] or (f"${found[2]}." if found[2] else ";")

    return re.sub(rf"""("(?:[^"]|"")*")|{_SHEET}!|,""", translate, formula)
