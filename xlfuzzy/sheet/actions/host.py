"""What the solve and compare actions need from a host, and what they give back after writing."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol, TypeVar

from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Grid
from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.reading.reader import Reading
from xlfuzzy.sheet.solving.solve import Solved

T = TypeVar("T")
ShowProgress = Callable[[str], None]


class Host(Protocol):
    """A place where a workbook is worked on, such as Excel or a file.

    To cancel, raise from `run` or `begin_writing`. Nothing has been written by then.
    """

    @property
    def book(self) -> Book: ...

    @property
    def updates_fuzzy_formulas(self) -> bool:
        """Whether there are FUZZY_ formulas whose values only `recalculate` brings up to date."""
        ...

    def check_writable(self, sheet_stem: str) -> None:
        """Raise InputError if the results cannot be kept, on sheets whose titles start so."""
        ...

    def run(self, work: Callable[[ShowProgress], T]) -> T:
        """Run long work and return its answer. It touches no cell, so any thread will do."""
        ...

    def begin_writing(self) -> None:
        """Called once before the first write, and not at all if nothing is to be written."""
        ...

    def recalculate(self, readings: Sequence[Reading], solved: Sequence[Solved]) -> list[str]:
        """Update the formulas that depend on what was written. Returns warnings.

        FUZZY_ formulas may take their models from `readings`, and ready answers from `solved`.
        """
        ...

    def read_recalculated(self, area: Area) -> Grid:
        """The values of these cells after `recalculate`. One that is not known may be blank."""
        ...


class Written(NamedTuple):
    """The titles of the report sheets that were written, and the warnings that writing added."""

    titles: list[str]
    warnings: list[str]
