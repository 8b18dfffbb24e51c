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
    """`area` is None for a value that is typed in the formula or worked out in it."""

    grid: Grid
    area: Area | None = None

    @property
    def size(self) -> int:
        return len(self.grid) * len(self.grid[0])

    def place(self, index: int) -> str | None:
        return str(self.area.item(index)) if self.area else None

    def each(self, reader: Callable[[Cell], T]) -> list[T]:
        """Every cell in reading order. Raises InputError for all that cannot be read."""
        values, faults = [], []
        for index, cell in enumerate(cell for row in self.grid for cell in row):
            try:
                values.append(reader(cell))
            except ValueError as error:
                faults.append(Fault(str(error), self.place(index)))
        if faults:
            raise InputError(faults)
        return values

    def only(self, name: str, reader: Callable[[Cell], T]) -> T:
        if self.size > 1:
            raise self.refusal(f"{name} must be one cell or one value.")
        return self.each(reader)[0]

    def refusal(self, message: str) -> InputError:
        return InputError([Fault(message, str(self.area) if self.area else None)])


Given = Mapping[str, Argument]


class Caller(NamedTuple):
    """Where a formula stands, and the host's ways to get at a model.

    Attributes
    ----------
    sheet, size
        The calling sheet, and the height and width that the formula was entered over.
    model
        Reads the model of a sheet, or else the workbook's.
    solve
        Solves a model, unless the answer is already known.
    """

    sheet: str | None
    size: tuple[int, int]
    model: Callable[[str | None], Reading]
    solve: Callable[[Reading], Solved]


class FormulaError(Exception):
    """`code` is the error that the cell shows: #VALUE! for bad input, #N/A for no plan."""

    def __init__(self, code: str, why: str) -> None:
        super().__init__(why)
        self.code, self.why = code, why
