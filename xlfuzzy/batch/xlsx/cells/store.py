"""Holds all the cells of a sheet in arrays, at 20 bytes each."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import compress

import numpy as np

from xlfuzzy.batch.xlsx.cells import records
from xlfuzzy.batch.xlsx.cells.fills import FillFinder
from xlfuzzy.batch.xlsx.cells.records import ROW_STEP
from xlfuzzy.batch.xlsx.xml.markup import unescape
from xlfuzzy.grid.area import LAST_COLUMN, LAST_ROW, Area
from xlfuzzy.model.arrays import Floats, Ints


class CellStore:
    """The cells that hold a value, in reading order.

    Attributes
    ----------
    keys, codes
        Each cell's position and type, from `records.key_of` and `records.code_of`.
    numbers
        A number itself, or NaN if it cannot be read. For a shared string its index in the
        workbook's list, and for any other kind its index in `texts`.
    """

    def __init__(self, sheet: str, batches: Iterable[records.CellRecords]) -> None:
        self.texts: list[str] = []
        self.hides_rows = False
        keys, codes, numbers = [np.empty(0, np.int64)], [np.empty(0, np.int32)], [np.empty(0)]
        finder, right = FillFinder(sheet), 1
        for batch in batches:
            finder.add(batch)
            self.hides_rows |= batch.hides_rows
            values = list(filter(None, batch.values))
            filled = np.fromiter(map(bool, batch.values), bool, len(batch.values))
            keys.append(records.key_of(batch.rows, batch.columns)[filled])
            codes.append(batch.codes[filled].astype(np.int32))
            numbers.append(self._numbers(batch.codes[filled] & records.KIND_BITS, values))
            right = max(right, int(batch.columns[filled].max(initial=1)))
        self.fills = finder.fills()
        self.keys, self.codes, self.numbers = _join(keys), _join(codes), _join(numbers)
        self.extent = Area(
            sheet, 1, 1, int(self.keys[-1]) // ROW_STEP if len(self.keys) else 1, right
        )
        used = (self.extent, *(fill.area for fill in self.fills))
        if any(area.right > LAST_COLUMN or area.bottom > LAST_ROW for area in used):
            raise ValueError("a cell lies outside the sheet")

    def within(self, area: Area) -> tuple[Ints, Ints, Ints]:
        """The indices of an area's values, and their row and column offsets in that area."""
        corner = area.top * ROW_STEP + area.left
        start, stop = self.keys.searchsorted([corner, area.bottom * ROW_STEP + area.right + 1])
        if stop - start > 8 * area.size:
            down, across = np.divmod(np.arange(area.size), area.width)
            wanted = corner + down * ROW_STEP + across
            indices = np.minimum(self.keys.searchsorted(wanted), stop - 1)
            inside = self.keys[indices] == wanted
            return indices[inside], down[inside], across[inside]
        # A cell to the left of the area comes out far to the right of it, in the row above.
        down, across = np.divmod(self.keys[start:stop] - corner, ROW_STEP)
        inside = across < area.width
        return np.flatnonzero(inside) + start, down[inside], across[inside]

    def _numbers(self, kinds: Ints, values: list[str]) -> Floats:
        """The entries of `numbers` for these values. Any that are text are added to `texts`."""
        if len(textual := np.flatnonzero(kinds > records.SHARED_STRING)):
            numbers, numeric = np.empty(len(values)), kinds <= records.SHARED_STRING
            numbers[numeric] = _floats(list(compress(values, numeric.tolist())))
            numbers[textual] = np.arange(len(textual)) + len(self.texts)
            # A name that a long list repeats is kept once in each batch.
            known: dict[str, str] = {}
            texts = (values[index] for index in textual.tolist())
            self.texts += [known.get(t) or known.setdefault(t, unescape(t)) for t in texts]
            return numbers
        return _floats(values)


def _join(arrays: list[np.ndarray]) -> np.ndarray:
    """Concatenate the arrays, and empty the list to free their memory."""
    whole = np.concatenate(arrays)
    arrays.clear()
    return whole


def _floats(texts: list[str]) -> Floats:
    """The numbers that these texts spell, with NaN for any that is no number."""
    # Python reads 1_0 as 10.
    if "_" not in "".join(texts):
        with suppress(ValueError):
            return np.fromiter(map(float, texts), np.float64, len(texts))
    return np.fromiter(map(_float, texts), np.float64, len(texts))


def _float(text: str) -> float:
    try:
        return np.nan if "_" in text else float(text)
    except ValueError:
        return np.nan
