"""The cells of one model, with the faults found in them."""

from collections.abc import Callable
from functools import cached_property
from typing import TypeVar

import numpy as np

from xlfuzzy.fuzzy.number import FuzzyNumber
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Cell, Grid
from xlfuzzy.model import notation
from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.errors import Fault
from xlfuzzy.sheet.book import ReadableBook
from xlfuzzy.sheet.names import CHOICE_KEYS, NAME_KEYS, ConstantName, ModelRanges
from xlfuzzy.sheet.reading.cells import cell_values

T = TypeVar("T")
FuzzyEntries = dict[tuple[int, int], FuzzyNumber]
"""Fuzzy numbers by row and column."""
_TEXT_KEYS = frozenset({*CHOICE_KEYS, *NAME_KEYS.values(), "settings", "criteria", "source"})
_MOST_GUESSES = 5


class ModelCells:
    """The values in one model's input ranges, by key, with the faults and warnings found so far."""

    def __init__(self, book: ReadableBook, ranges: ModelRanges) -> None:
        self.areas = ranges.areas
        self.grids: dict[str, Grid] = {
            key: [[area.value]] if isinstance(area, ConstantName) else book.read(area)
            for key, area in ranges.inputs.items()
        }
        self.faults = list(ranges.faults)
        self.warnings = list(ranges.warnings)
        self._guesses = 0

    def fault(self, place: Area | None, message: str) -> None:
        """Record a fault."""
        self.faults.append(Fault(message, cell=str(place) if place else None))

    def is_constant(self, key: str) -> bool:
        """Whether a name holds a constant, and so has no cells to look at."""
        return isinstance(self.areas.get(key), ConstantName)

    def flat(self, key: str) -> list[Cell]:
        """A range's cells in reading order. Empty if the model has no such range."""
        return [cell for row in self.grids.get(key, ()) for cell in row]

    def filled(self, key: str) -> list[int]:
        """The indices, in reading order, of a range's cells that are not blank."""
        return [
            index for index, cell in enumerate(self.flat(key)) if not cell_values.is_blank(cell)
        ]

    def parse(self, key: str, row: int, column: int, reader: Callable[[Cell], T]) -> T | None:
        """Read one cell. A bad one becomes a fault and reads as blank, so that checking goes on."""
        cell, area = self.grids[key][row][column], self.areas[key]
        return self._parsed(cell, lambda: area.cell(row, column), key, reader)

    def read(self, cell: Cell, place: Area, key: str) -> object:
        """Like `parse`, for a value that belongs in the range `key` but comes from `place`."""
        return self._parsed(cell, lambda: place, key, self.reader(key))

    def reader(self, key: str) -> Callable[[Cell], object]:
        """The function that reads one cell of this range."""
        if key in CHOICE_KEYS or key in NAME_KEYS.values():
            return cell_values.text
        if key in ("min", "max"):
            side = -1 if key == "min" else 1
            return lambda cell: cell_values.bound(cell, side, self.decimal_mark)
        return self.coefficient if key in ("rhs", "tolerance") else self.number

    def _parsed(
        self, cell: Cell, place: Callable[[], Area], key: str, reader: Callable[[Cell], T]
    ) -> T | None:
        try:
            value = reader(cell)
        except ValueError as error:
            self.fault(place(), str(error))
            return None
        is_typed_number = isinstance(cell, str) and isinstance(value, float | FuzzyNumber)
        if is_typed_number and key not in _TEXT_KEYS:
            self._warn_of_guess(str(cell), place())
        return value

    def _warn_of_guess(self, cell: str, place: Area) -> None:
        """Warn if the text's decimal mark had to be guessed, for the first few such cells."""
        if self._guesses < _MOST_GUESSES and (
            guess := cell_values.guess_warning(cell, self.decimal_mark)
        ):
            self._guesses += 1
            more = " Further cells like it are not listed." * (self._guesses == _MOST_GUESSES)
            self.warnings.append(f"{place}: {guess}{more}")

    def vector(self, key: str, places: list[int], reader: Callable[[Cell], T]) -> list[T | None]:
        """Read the cells at these indices. All are None if the model has no such range."""
        if key not in self.grids:
            return [None] * len(places)
        width = self.areas[key].width
        return [self.parse(key, *divmod(place, width), reader) for place in places]

    @cached_property
    def decimal_mark(self) -> str | None:
        """The decimal mark, if the numbers that are stored as text agree on one.

        Fuzzy numbers count only if no plain one shows it, as their notation invites a point.
        """
        texts = {
            cell
            for key in self.grids.keys() - _TEXT_KEYS
            for row in self.grids[key]
            for cell in (row[2:] if key == "terms" else row)
            if type(cell) is str
        }
        plain = {text for text in texts if not notation.is_fuzzy(text)}
        marks = set(map(notation.decimal_mark, plain)) - {None}
        marks = marks or set(map(notation.decimal_mark, texts - plain)) - {None}
        return marks.pop() if len(marks) == 1 else None

    def number(self, cell: Cell) -> float | None:
        return cell_values.number(cell, self.decimal_mark if isinstance(cell, str) else None)

    def coefficient(self, cell: Cell) -> float | FuzzyNumber | None:
        return cell_values.coefficient(cell, self.decimal_mark if isinstance(cell, str) else None)

    def numbers(self, key: str, fuzzy: FuzzyEntries | None = None) -> Floats:
        """Read a whole range, with NaN for blanks and 0 for bad cells.

        Fuzzy numbers are taken only where `fuzzy` is there to receive them, and leave a 0.
        """

        def read(row: int, column: int) -> float | None:
            if cell_values.is_blank(self.grids[key][row][column]):
                return None
            if fuzzy is None:
                return self.parse(key, row, column, self.number) or 0.0
            value = self.parse(key, row, column, self.coefficient)
            if isinstance(value, FuzzyNumber):
                fuzzy[row, column] = value
                return 0.0
            return value or 0.0

        rows = [
            [
                cell if cell is None or type(cell) is float else read(row, column)
                for column, cell in enumerate(line)
            ]
            for row, line in enumerate(self.grids[key])
        ]
        return np.array(rows, dtype=np.float64)
