"""What a host hands to a formula, and what it gets back."""

from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeVar

from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Cell, Grid
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.sheet.reading.reader import Reading
from xlfuzzy.sheet.solving.solve import Solved

T = TypeVar("T")
FormulaResult = list[list[float | str]]


class Argument(NamedTuple):
    """One argument of a formula. `area` is None for a value that is typed or calculated in it."""

    grid: Grid
    area: Area | None = None

    @property
    def size(self) -> int:
        return len(self.grid) * len(self.grid[0])

    def address(self, index: int) -> str | None:
        """The address of a cell, by its index in reading order, if the argument is a range."""
        return str(self.area.item(index)) if self.area else None

    def read_all(self, reader: Callable[[Cell], T]) -> list[T]:
        """Read every cell in reading order. Raises InputError for all that cannot be read."""
        values, faults = [], []
        for index, cell in enumerate(cell for row in self.grid for cell in row):
            try:
                values.append(reader(cell))
            except ValueError as error:
                faults.append(Fault(str(error), self.address(index)))
        if faults:
            raise InputError(faults)
        return values

    def read_one(self, name: str, reader: Callable[[Cell], T]) -> T:
        """Read an argument that must be a single cell or value."""
        if self.size > 1:
            raise self.refusal(f"{name} must be one cell or one value.")
        return self.read_all(reader)[0]

    def refusal(self, message: str) -> InputError:
        """An InputError with this message, at the argument's address."""
        return InputError([Fault(message, str(self.area) if self.area else None)])


ArgumentsByName = Mapping[str, Argument]
"""The arguments that were not left out, by parameter name."""


class Caller(NamedTuple):
    """The cells that a formula is in, and the host's functions for reading and solving a model.

    Attributes
    ----------
    sheet, size
        The calling sheet, and the height and width that the formula was entered over.
    model
        Reads the model of a sheet, or else the workbook's.
    solve
        Solves a model, with its stress test if the flag is set, unless the answer is known.
    """

    sheet: str | None
    size: tuple[int, int]
    model: Callable[[str | None], Reading]
    solve: Callable[[Reading, bool], Solved]


class FormulaError(Exception):
    """A failed formula. Its cell shows `code`: #VALUE! for bad input, #N/A for no plan."""

    def __init__(self, code: str, why: str) -> None:
        super().__init__(why)
        self.code, self.why = code, why
