"""Formulas, and the tables and names that they can refer to."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from xlfuzzy.grid.area import Area


@dataclass(frozen=True, eq=False)
class Formula:
    """A formula in a workbook. It equals only itself.

    `area` is all the cells that it fills. `text` has no "=", and may be that of the formula that it
    was copied from: its relative references are then shifted by `down` and `across`. `kind` is
    ``normal``, ``array``, ``spill`` or ``dataTable``. `has_value` says whether a value is stored.
    """

    area: Area
    text: str
    kind: str
    has_value: bool
    down: int = 0
    across: int = 0


class Fill:
    """A formula and its copies filled down the cells below it.

    A place counts the copies from 0. Each copy is made when first asked for.
    """

    def __init__(self, first: Formula, count: int = 1) -> None:
        self.first, self.count = first, count
        self.area = self.part(range(count))
        self._made = {0: first}

    def formula(self, place: int) -> Formula:
        if place not in self._made:
            first, area = self.first, self.first.area.cell(place, 0)
            self._made[place] = Formula(
                area, first.text, first.kind, first.has_value, first.down + place, first.across
            )
        return self._made[place]

    def formulas(self) -> list[Formula]:
        return [self.formula(place) for place in range(self.count)]

    def places(self, area: Area) -> range:
        """The places of the formulas in an area that touches this fill."""
        if self.count == 1:
            return range(1)
        top = self.area.top
        return range(max(area.top - top, 0), min(area.bottom - top + 1, self.count))

    def part(self, places: range) -> Area:
        """The cells that the formulas at these places fill."""
        area = self.first.area
        if self.count == 1:
            return area
        return Area(area.sheet, area.top + places[0], area.left, area.top + places[-1], area.left)


class Table(NamedTuple):
    """An Excel table. `area` includes its heading and total rows, and `body` does not."""

    name: str
    area: Area
    columns: tuple[str, ...]
    heading_rows: int
    total_rows: int

    @property
    def body(self) -> Area:
        top, bottom = self.area.top + self.heading_rows, self.area.bottom - self.total_rows
        return replace(self.area, top=top, bottom=bottom)


class DefinedName(NamedTuple):
    """A name in the Name Manager. `scope` is its sheet, or None for the whole workbook."""

    name: str
    scope: str | None
    formula: str
