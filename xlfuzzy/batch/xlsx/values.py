"""The values that a file stores. Each sheet is read when it is first asked for."""

import datetime
import math
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601, to_excel

from xlfuzzy.batch.xlsx.cells import formats, records
from xlfuzzy.batch.xlsx.cells.store import CellStore
from xlfuzzy.batch.xlsx.cells.xml_reader import text_of
from xlfuzzy.batch.xlsx.package import reporting_damage
from xlfuzzy.batch.xlsx.workbook import Workbook
from xlfuzzy.batch.xlsx.xml.markup import MAIN, stream_elements, unescape
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Cell, Grid, Percent, Unreadable, error_cell
from xlfuzzy.grid.date_formats import with_format
from xlfuzzy.model.arrays import Floats, Ints

_INVALID = Unreadable("the file holds no valid value for this cell; type the value again.")
_BOOLEANS: dict[str, Cell] = {"0": False, "false": False, "1": True, "true": True, "-1": True}


class CellValues:
    """The stored values of a workbook's cells, as Python values."""

    def __init__(self, workbook: Workbook) -> None:
        self._sheets, self._package = dict(workbook.sheets), workbook.package
        self._part, self.from_1904 = workbook.part, workbook.from_1904
        self._epoch = MAC_EPOCH if self.from_1904 else WINDOWS_EPOCH
        styles = self._package.target(self._part, "styles")
        defined = formats.number_formats(self._package.tree(styles)) if styles else []
        # The last stands for every style that the file does not define.
        kinds, self._format_codes = zip(*defined, (formats.PLAIN, ""), strict=True)
        self._format_kinds = np.array(kinds, dtype=np.int8)

    def extent(self, sheet: str) -> Area:
        return self._sheets[sheet].cells.extent

    def read(self, area: Area) -> Grid:
        """An area's values, with dates and percentages as their number formats show them."""
        return self._grid(area, formatted=True)

    def raw_values(self, area: Area) -> Grid:
        """An area's values as formulas see them, with plain numbers for dates and percentages."""
        return self._grid(area, formatted=False)

    def numbers(self, area: Area, blank: float = 0.0) -> Floats:
        """An area as an array, with `blank` for empty cells and NaN for all that is no number."""
        store = self._sheets[area.sheet].cells
        indices, rows, columns = store.within(area)
        grid = np.full((area.height, area.width), blank)
        is_number = store.codes[indices] & records.KIND_BITS == records.NUMBER
        grid[rows, columns] = np.where(is_number, store.numbers[indices], np.nan)
        return grid

    def _grid(self, area: Area, formatted: bool) -> Grid:
        store = self._sheets[area.sheet].cells
        indices, rows, columns = store.within(area)
        cells = np.empty((area.height, area.width), dtype=object)
        cells[rows, columns] = self._cells(store, indices, formatted)
        grid: Grid = cells.tolist()
        return grid

    def _cells(self, store: CellStore, indices: Ints, formatted: bool) -> NDArray[np.object_]:
        """The Python value of each of these cells of a store."""
        codes, numbers = store.codes[indices], store.numbers[indices]
        kinds, cells = codes & records.KIND_BITS, np.empty(len(indices), dtype=object)
        format_kinds = (
            self._format_kinds.take(codes >> records.STYLE_SHIFT, mode="clip") * formatted
        )
        usual = (kinds == records.NUMBER) & (format_kinds == formats.PLAIN) & np.isfinite(numbers)
        cells[usual] = numbers[usual]
        if usual.all():
            return cells
        if (shared := kinds == records.SHARED_STRING).any():
            shared &= (numbers >= 0) & (numbers < len(self._shared_strings))
            shared &= numbers == np.floor(numbers)
            cells[shared] = self._shared_strings[numbers[shared].astype(np.int64)]
        others = ~(usual | shared)
        entries = zip(
            *(each[others].tolist() for each in (kinds, format_kinds, numbers)), strict=True
        )
        found = [
            self._formatted_number(number, format_kind)
            if kind == records.NUMBER
            else _INVALID
            if kind == records.SHARED_STRING
            else self._from_text(store.texts[int(number)], kind, formatted)
            for kind, format_kind, number in entries
        ]
        cells[others] = np.fromiter(found, object, len(found))
        for place in np.flatnonzero(format_kinds == formats.DATE).tolist():
            if isinstance(cells[place], datetime.datetime | datetime.time):
                code = self._format_codes[codes[place] >> records.STYLE_SHIFT]
                cells[place] = with_format(cells[place], code)
        return cells

    def _formatted_number(self, number: float, format_kind: int) -> Cell:
        """A number whose format is a percentage, a date or a duration, or that is not finite."""
        if not math.isfinite(number):
            return _INVALID
        if format_kind == formats.PERCENT:
            return Percent(number)
        try:
            date: Cell = from_excel(number, self._epoch, timedelta=format_kind == formats.DURATION)
        except (OverflowError, ValueError):
            return number
        return date

    def _from_text(self, text: str, kind: int, formatted: bool) -> Cell:
        """The value of a cell that is stored as text: a string, an error, a Boolean or a date."""
        if kind == records.TEXT:
            return text
        if kind == records.ERROR:
            return error_cell(text.strip())
        if kind == records.BOOLEAN:
            return _BOOLEANS.get(text.strip().lower(), _INVALID)
        try:
            date: Cell = from_ISO8601(text.strip())
        except (OverflowError, ValueError):
            return _INVALID
        return date if formatted or date is None else float(to_excel(date, self._epoch))

    @cached_property
    def _shared_strings(self) -> NDArray[np.object_]:
        """The workbook's shared strings."""
        part = self._package.target(self._part, "sharedStrings")
        with reporting_damage():
            items = stream_elements(self._package.blocks(part), MAIN + "si") if part else ()
            return np.array([unescape(text_of(item)) for item in items], dtype=object)
