"""The interface to a workbook, which each host implements."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, Protocol

from xlfuzzy.calc.references.sheets import Sheets
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Grid
from xlfuzzy.sheet.page import OutputValue, Page


class NamedRange(NamedTuple):
    """A defined name of the workbook.

    `scope` is its sheet, or None if it is workbook-wide. `area` is None unless the name refers to
    one rectangle of this workbook.
    """

    name: str
    scope: str | None
    formula: str
    area: Area | None


MARKER_NAME = "xlfuzzy_results_sheet"
"""The hidden name that marks each sheet that xlfuzzy generated and may replace.

It holds the title that the sheet was given, so a renamed or copied sheet is the user's.
"""


def marker_formula(title: str) -> str:
    """The formula of the marker name on a sheet with this title."""
    return '"' + title.replace('"', '""') + '"'


def marked_sheets(names: Iterable[NamedRange]) -> set[str]:
    """The sheets whose marker name still holds their own title."""
    return {
        name.scope
        for name in names
        if name.name == MARKER_NAME and name.scope and name.formula == marker_formula(name.scope)
    }


class ReadableBook(Protocol):
    """The read-only part of a workbook's interface, which is all that reading a model needs."""

    def names(self) -> list[NamedRange]: ...

    def read(self, area: Area) -> Grid:
        """The values of an area, row by row."""
        ...

    def merged(self, area: Area) -> list[Area]:
        """The merged cells that touch an area."""
        ...

    def value_warnings(self, areas: Sequence[Area]) -> list[str]:
        """Warnings about the values in these areas that only the host can detect."""
        ...

    def sheets(self) -> Sheets:
        """The workbook's current formulas and values, for evaluating a linked model."""
        ...


class Book(ReadableBook, Protocol):
    """A workbook that can be read and written."""

    def sheet_names(self) -> list[str]: ...

    def extent(self, sheet: str) -> Area:
        """The area from A1 to the last row and column that hold anything."""
        ...

    def unwritable_cells(self, area: Area) -> list[tuple[Area, str]]:
        """The parts of `area` that must not be overwritten, each described, as in "a formula"."""
        ...

    def write(self, area: Area, values: Sequence[OutputValue]) -> None:
        """Fill an area in reading order. Text stays text, whatever it looks like."""
        ...

    def generated_sheets(self) -> list[str]:
        """The sheets that `put_page` made and that have not been renamed since."""
        ...

    def put_page(self, title: str, page: Page) -> None:
        """Add a generated sheet, or replace one of `generated_sheets`."""
        ...

    def add_page(self, page: Page) -> None:
        """Add a sheet that belongs to the user from now on, and is never replaced."""
        ...

    def add_names(self, names: Mapping[str, Area], scope: str | None) -> None:
        """Define names on the sheet `scope`, or workbook-wide if that is None."""
        ...
