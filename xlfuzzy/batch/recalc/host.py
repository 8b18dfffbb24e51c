"""The protocols through which recalculation reads a file and calls the FUZZY_ functions."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Grid
from xlfuzzy.grid.formula import DefinedName, Fill, Formula, Table
from xlfuzzy.model.arrays import Floats, Ints


class FilledCells(Protocol):
    """The cells of a sheet that hold a value."""

    def within(self, area: Area) -> tuple[Ints, Ints, Ints]:
        """The indices of an area's values, and their row and column offsets in that area."""
        ...


class SheetFormulas(Protocol):
    """One sheet's formulas and tables, and where its values are."""

    @property
    def cells(self) -> FilledCells: ...

    @property
    def fills(self) -> list[Fill]:
        """Its formulas, with each that was filled down a column kept once."""
        ...

    @property
    def tables(self) -> list[Table]: ...

    @property
    def hides_rows(self) -> bool: ...


class WorkbookFormulas(Protocol):
    """A workbook's sheets and defined names."""

    @property
    def sheets(self) -> Mapping[str, SheetFormulas]: ...

    @property
    def never_calculated(self) -> bool:
        """Whether no spreadsheet has calculated it, so that a stored 0 may be a placeholder."""
        ...

    def names(self) -> list[DefinedName]: ...


class ValueSource(Protocol):
    """The values that the workbook held when it was opened."""

    @property
    def from_1904(self) -> bool: ...

    def extent(self, sheet: str) -> Area: ...

    def read(self, area: Area) -> Grid: ...

    def raw_values(self, area: Area) -> Grid:
        """The values as formulas see them, with a plain number for a date or a percentage."""
        ...

    def numbers(self, area: Area, blank: float = 0.0) -> Floats:
        """An area as an array, with `blank` for an empty cell and NaN for all but numbers."""
        ...


class CallFailure(NamedTuple):
    """The error that a FUZZY_ formula shows, and the reason."""

    code: str
    why: str


class AddIn(Protocol):
    """The FUZZY_ functions, which recalculation calls but knows nothing of."""

    @property
    def functions(self) -> Mapping[str, bool]:
        """Their names, each with whether the function gives an array."""
        ...

    @property
    def has_models(self) -> bool:
        """Whether the workbook's models are there for a call with no arguments to read."""
        ...

    def call(
        self, name: str, formula: Formula, arguments: Sequence[tuple[Grid, Area | None] | None]
    ) -> Grid | CallFailure:
        """Call a FUZZY_ function from a formula.

        An argument is its values, with its cells if it has any. None is one left out.
        """
        ...
