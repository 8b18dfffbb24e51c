"""The protocol through which the evaluator reads a workbook, in any host."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Protocol

from xlfuzzy.calc.references.resolver import ReferenceResolver
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Grid
from xlfuzzy.grid.formula import Formula


class Sheets(Protocol):
    """A workbook's formulas and values, as the evaluator needs them."""

    @property
    def resolver(self) -> ReferenceResolver: ...

    @property
    def from_1904(self) -> bool: ...

    def extent(self, sheet: str) -> Area: ...

    def filled(self, area: Area) -> Area:
        """The area without the rows and columns at its end that hold no value and no formula."""
        ...

    def hides_rows(self, sheet: str) -> bool: ...

    def formulas_in(self, area: Area) -> list[Formula]:
        """The formulas that fill any cell of the area. Each is the same object every time."""
        ...

    def prepare(self, areas: Sequence[Area]) -> None:
        """Calculate the formulas in these areas that have no stored value."""
        ...

    def raw_values(self, area: Area) -> Grid:
        """The values as formulas see them, with a plain number for a date or a percentage."""
        ...


def filled_part(area: Area, used: Iterable[Area]) -> Area:
    """An area from its first cell to the last row and column that it shares with any of `used`."""
    parts = [area.cell(0, 0), *filter(None, map(area.overlap, used))]
    return replace(area, bottom=max(a.bottom for a in parts), right=max(a.right for a in parts))
