"""What this layer needs from whatever holds the workbook."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, Protocol

from xlfuzzy.calc.references.sheets import Sheets
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Grid
from xlfuzzy.sheet.page import Page, Value


class Name(NamedTuple):
    """A defined name. `scope` is its sheet, or None if it is workbook-wide.

    `area` is None unless the name stands for one rectangle of this workbook.
    """

    name: str
    scope: str | None
    formula: str
    area: Area | None


OWNER_NAME = "xlfuzzy_results_sheet"
"""A hidden name on each sheet that we made. It holds the title that we gave the sheet, so a
sheet that the user has renamed or copied is the user's."""


def owner_mark(title: str) -> str:
    return '"' + title.replace('"', '""') + '"'


def marked_sheets(names: Iterable[Name]) -> set[str]:
    """The sheets whose mark still holds their own title."""
    return {
        name.scope
        for name in names
        if name.name == OWNER_NAME and name.scope and name.formula == owner_mark(name.scope)
    }


class Cells(Protocol):
    """All that reading a model takes."""

    def names(self) -> list[Name]: ...

    def read(self, area: Area) -> Grid: ...

    def merged(self, area: Area) -> list[Area]:
        """The merged cells that touch an area."""
        ...

    def doubts(self, areas: Sequence[Area]) -> list[str]:
        """Warnings about the values in these areas that only the host can know of."""
        ...

    def sheets(self) -> Sheets:
        """The formulas and values behind a linked model, as they are just now."""
        ...


class Book(Cells, Protocol):
    def sheet_names(self) -> list[str]: ...

    def extent(self, sheet: str) -> Area:
        """From A1 to the last row and column that hold anything."""
        ...

    def obstacles(self, area: Area) -> list[tuple[Area, str]]:
        """The places in `area` that must not be written to, each with what it is."""
        ...

    def write(self, area: Area, values: Sequence[Value]) -> None:
        """Fill an area in reading order. Text stays text, whatever it looks like."""
        ...

    def own_sheets(self) -> list[str]:
        """The sheets that `put_page` made and that still bear the name it gave them."""
        ...

    def put_page(self, title: str, page: Page) -> None:
        """Add a sheet, or replace one of `own_sheets`."""
        ...

    def add_page(self, page: Page) -> None:
        """Add a sheet that is the user's from now on."""
        ...

    def add_names(self, names: Mapping[str, Area], scope: str | None) -> None: ...
