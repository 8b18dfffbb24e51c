"""What the calculator needs from whatever holds the workbook."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Grid
from xlfuzzy.grid.formula import DefinedName, Fill, Formula, Table
from xlfuzzy.model.arrays import Floats


class Worksheet(Protocol):
    @property
    def fills(self) -> list[Fill]:
        """Its formulas, with each that was filled down a column kept once."""
        ...

    @property
    def tables(self) -> list[Table]: ...

    @property
    def hides_rows(self) -> bool: ...


class Workbook(Protocol):
    @property
    def sheets(self) -> Mapping[str, Worksheet]: ...

    @property
    def never_calculated(self) -> bool:
        """Whether a stored 0 may only stand in for a value."""
        ...

    def names(self) -> list[DefinedName]: ...


class Values(Protocol):
    """The values that the workbook held when it was opened."""

    @property
    def from_1904(self) -> bool: ...

    def extent(self, sheet: str) -> Area: ...

    def read(self, area: Area) -> Grid: ...

    def bare(self, area: Area) -> Grid:
        """As formulas see the cells, with a plain number for a date or a percentage."""
        ...

    def numbers(self, area: Area, blank: float = 0.0) -> Floats:
        """With NaN for all but numbers and blanks."""
        ...


class Failure(NamedTuple):
    """The error that a FUZZY_ formula shows, and the reason."""

    code: str
    why: str


class AddIn(Protocol):
    """The FUZZY_ functions, which the calculator calls but knows nothing of."""

    @property
    def functions(self) -> Mapping[str, bool]:
        """By name, whether it gives an array."""
        ...

    @property
    def has_models(self) -> bool:
        """Whether the workbook's models are there for a call with no arguments to read."""
        ...

    def call(
        self, name: str, formula: Formula, arguments: Sequence[tuple[Grid, Area | None] | None]
    ) -> Grid | Failure:
        """An argument is its values, with its cells if it has any. None is one left out."""
        ...
