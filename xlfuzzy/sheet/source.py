"""The cells of one model, with the faults found in them."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from xlfuzzy.model.arrays import Floats
from xlfuzzy.model.errors import Fault
from xlfuzzy.sheet import cells
from xlfuzzy.sheet.area import Area
from xlfuzzy.sheet.book import Book, Cell
from xlfuzzy.sheet.names import Ranges

T = TypeVar("T")


class Source:
    def __init__(self, book: Book, ranges: Ranges) -> None:
        self.areas = ranges.areas
        self.grids = {key: book.read(area) for key, area in ranges.inputs.items()}
        self.faults = list(ranges.faults)
        self.warnings = list(ranges.warnings)

    def fault(self, place: Area | None, message: str) -> None:
        self.faults.append(Fault(message, cell=str(place) if place else None))

    def flat(self, key: str) -> list[Cell]:
        return [cell for row in self.grids.get(key, ()) for cell in row]

    def filled(self, key: str) -> list[int]:
        """The places, in reading order, that are not blank."""
        return [index for index, cell in enumerate(self.flat(key)) if not cells.is_blank(cell)]

    def parse(self, key: str, row: int, column: int, reader: Callable[[Cell], T]) -> T | None:
        """Read one cell. A bad one is noted and read as a blank, so that checking can go on."""
        try:
            return reader(self.grids[key][row][column])
        except ValueError as error:
            self.fault(self.areas[key].cell(row, column), str(error))
            return None

    def vector(self, key: str, places: list[int], reader: Callable[[Cell], T]) -> list[T | None]:
        if key not in self.grids:
            return [None] * len(places)
        width = self.areas[key].width
        return [self.parse(key, *divmod(place, width), reader) for place in places]

    def numbers(self, key: str) -> Floats:
        """A whole range, with NaN for blanks and 0 for bad cells."""
        rows = [
            [
                cell if cell is None or type(cell) is float else self._number(key, row, column)
                for column, cell in enumerate(line)
            ]
            for row, line in enumerate(self.grids[key])
        ]
        return np.array(rows, dtype=np.float64)

    def _number(self, key: str, row: int, column: int) -> float | None:
        if cells.is_blank(self.grids[key][row][column]):
            return None
        return self.parse(key, row, column, cells.number) or 0.0
