"""The values that a file stores. Each sheet is read when it is first asked for."""

import math
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601, to_excel

from xlfuzzy.batch.xlsx.cells import formats, records
from xlfuzzy.batch.xlsx.cells.store import CellStore
from xlfuzzy.batch.xlsx.cells.xml_reader import text_of
from xlfuzzy.batch.xlsx.package import reading
from xlfuzzy.batch.xlsx.workbook import Workbook
from xlfuzzy.batch.xlsx.xml.markup import MAIN, elements, is_true, unescape
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Cell, Grid, Percent, Unreadable, error_cell
from xlfuzzy.model.arrays import Floats, Ints

_BROKEN = Unreadable("the file holds no valid value for this cell; type the value again.")


class Values:
    def __init__(self, workbook: Workbook) -> None:
        self._sheets, self._package = dict(workbook.sheets), workbook.package
        self._part, self.from_1904 = workbook.part, workbook.from_1904
        self._epoch = MAC_EPOCH if self.from_1904 else WINDOWS_EPOCH
        styles = self._package.target(self._part, "styles")
        shown = formats.shown_as(self._package.tree(styles)) if styles else []
        # The last stands for every style that the file does not define.
        self._shown = np.array([*shown, formats.PLAIN], dtype=np.int8)

    def extent(self, sheet: str) -> Area:
        return self._sheets[sheet].cells.extent

    def read(self, area: Area) -> Grid:
        return self._grid(area, formatted=True)

    def bare(self, area: Area) -> Grid:
        return self._grid(area, formatted=False)

    def numbers(self, area: Area, blank: float = 0.0) -> Floats:
        store = self._sheets[area.sheet].cells
        places, rows, columns = store.within(area)
        grid = np.full((area.height, area.width), blank)
        is_number = store.codes[places] & records.KIND_BITS == records.NUMBER
        grid[rows, columns] = np.where(is_number, store.numbers[places], np.nan)
        return grid

    def _grid(self, area: Area, formatted: bool) -> Grid:
        store = self._sheets[area.sheet].cells
        places, rows, columns = store.within(area)
        cells = np.empty((area.height, area.width), dtype=object)
        cells[rows, columns] = self._cells(store, places, formatted)
        grid: Grid = cells.tolist()
        return grid

    def _cells(self, store: CellStore, places: Ints, formatted: bool) -> NDArray[np.object_]:
        codes, numbers = store.codes[places], store.numbers[places]
        kinds, cells = codes & records.KIND_BITS, np.empty(len(places), dtype=object)
        shown = self._shown.take(codes >> records.STYLE_SHIFT, mode="clip") * formatted
        usual = (kinds == records.NUMBER) & (shown == formats.PLAIN) & np.isfinite(numbers)
        cells[usual] = numbers[usual]
        if usual.all():
            return cells
        if (shared := kinds == records.SHARED_TEXT).any():
            shared &= (numbers >= 0) & (numbers < len(self._texts))
            cells[shared] = self._texts[numbers[shared].astype(np.int64)]
        others = ~(usual | shared)
        entries = zip(*(each[others].tolist() for each in (kinds, shown, numbers)), strict=True)
        found = [
            self._number(number, form)
            if kind == records.NUMBER
            else _BROKEN
            if kind == records.SHARED_TEXT
            else self._word(store.texts[int(number)], kind, formatted)
            for kind, form, number in entries
        ]
        cells[others] = np.fromiter(found, object, len(found))
        return cells

    def _number(self, number: float, form: int) -> Cell:
        if not math.isfinite(number):
            return _BROKEN
        if form == formats.PERCENT:
            return Percent(number)
        try:
            date: Cell = from_excel(number, self._epoch, timedelta=form == formats.DURATION)
        except (OverflowError, ValueError):
            return number
        return date

    def _word(self, text: str, kind: int, formatted: bool) -> Cell:
        if kind == records.TEXT:
            return text
        if kind == records.ERROR:
            return error_cell(text.strip())
        if kind == records.TRUTH:
            return is_true(text.strip().lower())
        try:
            date: Cell = from_ISO8601(text.strip())
        except ValueError:
            return _BROKEN
        return date if formatted or date is None else float(to_excel(date, self._epoch))

    @cached_property
    def _texts(self) -> NDArray[np.object_]:
        """The text that cells share."""
        part = self._package.target(self._part, "sharedStrings")
        with reading():
            items = elements(self._package.blocks(part), MAIN + "si") if part else ()
            return np.array([unescape(text_of(item)) for item in items], dtype=object)
