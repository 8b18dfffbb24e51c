"""Excel as the host of the solve and compare actions."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from xlfuzzy.excel.buttons.click import Click
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Grid
from xlfuzzy.sheet.actions.host import ShowProgress
from xlfuzzy.sheet.reading.reader import Reading
from xlfuzzy.sheet.solving.solve import Solved

T = TypeVar("T")


class ExcelHost:
    """The `Host` for the workbook in which a button was clicked.

    With `notes_active_sheet`, `active_sheet` is where the user was when writing began.
    """

    # Excel calls them itself when their inputs change.
    updates_fuzzy_formulas = False

    def __init__(self, click: Click, *, notes_active_sheet: bool = False) -> None:
        self._click, self.book = click, click.book
        self._notes_active_sheet = notes_active_sheet
        self.active_sheet: str | None = None
        self._needs_calculation = False

    def check_writable(self, sheet_stem: str) -> None:
        self.book.check_protection(sheet_stem)

    def run(self, work: Callable[[ShowProgress], T]) -> T:
        return self._click.run_in_background(work)

    def begin_writing(self) -> None:
        if self._notes_active_sheet:
            # Adding a sheet makes that one active.
            self.active_sheet = self.book.book.sheets.active.name
        self._click.progress("writing")

    def recalculate(self, readings: Sequence[Reading], solved: Sequence[Solved]) -> list[str]:
        """Put off until a value is read, because every click ends with a calculation anyway."""
        self._needs_calculation = True
        return []

    def read_recalculated(self, area: Area) -> Grid:
        if self._needs_calculation:
            self._click.recalculate()
            self._needs_calculation = False
        return self.book.read(area)
