"""The values that a workbook stores for its formulas, and whether they can be believed."""

import bisect
import functools
import math
from collections.abc import Sequence

import numpy as np

from xlfuzzy.batch.recalc.host import ValueSource, WorkbookFormulas
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Cell, ErrorValue, Grid, Stored, Unreadable
from xlfuzzy.grid.formula import Fill, Formula

_STRIP = 128


class StoredValues:
    """The values in a file, and which of its formulas have one that can be used."""

    def __init__(self, workbook: WorkbookFormulas, values: ValueSource) -> None:
        self.values, self.sheets = values, dict(workbook.sheets)
        self._zeros_are_placeholders = workbook.never_calculated
        self.outdated: set[Formula] = set()
        """Formulas whose stored value is known to be wrong."""
        self.extent = functools.cache(self._extent)
        self._zeros = functools.cache(self._find_zeros)
        self._strip = functools.lru_cache(2**12)(self._read_strip)

    def raw_values(self, area: Area) -> Grid:
        """An area's values as formulas see them.

        Formulas are copied down, so a few cells of one row are read with those below them.
        """
        if area.height > 1 or area.width > 16:
            return self.values.raw_values(area)
        strip, place = divmod(area.top - 1, _STRIP)
        columns = range(area.left, area.right + 1)
        return [[self._strip(area.sheet, strip, column)[place] for column in columns]]

    def filled(self, area: Area) -> Area:
        """An area as far as its last row and column with a stored value."""
        _, down, across = self.sheets[area.sheet].cells.within(area)
        height, width = int(down.max(initial=0)) + 1, int(across.max(initial=0)) + 1
        return Area.sized(area.sheet, area.top, area.left, height, width)

    def of(self, formula: Formula) -> list[Cell]:
        """The stored values of the cells that a formula fills, in reading order."""
        return [cell for row in self.raw_values(formula.area) for cell in row]

    def has_value(self, formula: Formula) -> bool:
        """Whether a formula has a stored value that is neither outdated nor a placeholder.

        XlsxWriter stores 0 for every formula, and leaves it to Excel to calculate them.
        """
        if formula in self.outdated:
            return False
        if formula.has_value and self._zeros_are_placeholders:
            return not self._is_zero(formula)
        return formula.has_value

    def missing(self, fill: Fill, places: range) -> Sequence[int]:
        """The places of the formulas for which the file holds no value."""
        if not fill.first.has_value:
            return places
        zeros = self._zeros(fill) if self._zeros_are_placeholders else []
        return zeros[bisect.bisect_left(zeros, places.start) : bisect.bisect(zeros, places[-1])]

    def agrees(self, formula: Formula, values: list[Stored], within: float = 1e-9) -> bool:
        """Whether the file stores these values for this formula."""
        pairs = zip(self.of(formula), values, strict=True)
        return self.has_value(formula) and all(_same(old, new, within) for old, new in pairs)

    def _extent(self, sheet: str) -> Area:
        used = [self.values.extent(sheet), *(fill.area for fill in self.sheets[sheet].fills)]
        return Area(sheet, 1, 1, max(a.bottom for a in used), max(a.right for a in used))

    def _is_zero(self, formula: Formula) -> bool:
        first = self.of(formula)[0]
        return isinstance(first, float) and first == 0

    def _find_zeros(self, fill: Fill) -> list[int]:
        if fill.count == 1:
            return [0] if self._is_zero(fill.first) else []
        places: list[int] = np.flatnonzero(self.values.numbers(fill.area, np.nan) == 0).tolist()
        return places

    def _read_strip(self, sheet: str, strip: int, column: int) -> list[Cell]:
        area = Area.sized(sheet, strip * _STRIP + 1, column, _STRIP, 1)
        return [cell for (cell,) in self.values.raw_values(area)]


def _same(stored: Cell, calculated: Stored, within: float) -> bool:
    """Whether two values agree: numbers within a tolerance, and errors by their code."""
    if isinstance(stored, Unreadable) or isinstance(calculated, ErrorValue):
        return getattr(stored, "code", None) == getattr(calculated, "code", None)
    if isinstance(stored, float) and isinstance(calculated, float):
        return math.isclose(stored, calculated, rel_tol=within, abs_tol=within)
    return stored == calculated or (stored is None and calculated == "")
