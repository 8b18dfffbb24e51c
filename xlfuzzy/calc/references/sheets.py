"""What following formulas needs from whatever holds the workbook."""

from collections.abc import Sequence
from typing import Protocol

from xlfuzzy.calc.references.directory import Directory
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Grid
from xlfuzzy.grid.formula import Formula


class Sheets(Protocol):
    @property
    def directory(self) -> Directory: ...

    @property
    def from_1904(self) -> bool: ...

    def extent(self, sheet: str) -> Area: ...

    def hides_rows(self, sheet: str) -> bool: ...

    def formulas_in(self, area: Area) -> list[Formula]:
        """Those that fill any cell of the area. Each is the same object every time."""
        ...

    def prepare(self, areas: Sequence[Area]) -> None:
        """Hear which formulas' values will be read, in case they must first be worked out."""
        ...

    def bare(self, area: Area) -> Grid:
        """The values as formulas see them, with a plain number for a date or a percentage."""
        ...
