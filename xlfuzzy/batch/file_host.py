"""The host for a workbook file: opens it, changes it in memory, saves it whole or not at all."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from xlfuzzy.batch import destination, saving
from xlfuzzy.batch.file_book import FileBook
from xlfuzzy.batch.fuzzy_formulas import FuzzyFormulas
from xlfuzzy.batch.opening import load, open_workbook
from xlfuzzy.batch.recalc.calculation import Calculation
from xlfuzzy.batch.xlsx.package import reporting_damage
from xlfuzzy.batch.xlsx.values import CellValues
from xlfuzzy.calc.references.resolver import ReferenceResolver
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Grid
from xlfuzzy.model.errors import InputError
from xlfuzzy.model.result import Result, refusal, warned
from xlfuzzy.sheet.actions.host import ShowProgress
from xlfuzzy.sheet.actions.read import has_model
from xlfuzzy.sheet.reading.reader import Reading
from xlfuzzy.sheet.solving.solve import Solved

T = TypeVar("T")


class FileHost:
    """The `Host` for one workbook file. `target` is where it is saved, or None for nowhere."""

    def __init__(self, source: Path, target: Path | None) -> None:
        self._source, self.target = source, target
        self._data = load(source)
        workbook = open_workbook(self._data)
        with reporting_damage():
            resolver, values = ReferenceResolver(workbook), CellValues(workbook)
        self._formulas = FuzzyFormulas()
        self.book = FileBook(workbook, Calculation(workbook, resolver, values, self._formulas))

    @property
    def updates_fuzzy_formulas(self) -> bool:
        return bool(self.book.calculation.calls.formulas())

    @property
    def has_only_formulas(self) -> bool:
        """Whether the workbook has FUZZY_ formulas and no named model."""
        return not has_model(self.book) and self.updates_fuzzy_formulas

    def check_writable(self, sheet_stem: str = "") -> None:
        """Raise InputError if the target cannot be saved, before long work is wasted on it."""
        if self.target:
            destination.set_file_type(self.book.workbook, self.target)
            saving.check(self.target)

    def run(self, work: Callable[[ShowProgress], T]) -> T:
        return work(lambda _: None)

    def begin_writing(self) -> None:
        """Nothing to prepare: writes stay in memory until `save`."""

    def recalculate(self, readings: Sequence[Reading], solved: Sequence[Solved]) -> list[str]:
        self._formulas.set_models(readings, solved)
        return self.book.recalculate()

    def read_recalculated(self, area: Area) -> Grid:
        return self.book.read_recalculated(area)

    def save(self) -> list[str]:
        """Write the target, unless it is the source and that has changed. Returns warnings."""
        source, target = self._source, self.target
        if target is None:
            return []
        if not _is_other_file(target, source) and target.exists() and load(source) != self._data:
            raise InputError(
                "this file changed while it was being worked on, and was left alone; try again."
            )
        saving.save(target, self.book.to_bytes())
        return saving.warnings_after_save(self.book.workbook, target)

    def save_with(self, results: list[Result], warnings: Sequence[str] = ()) -> list[Result]:
        """Save, and return the results with the output file, `warnings` and those of saving."""
        warnings = [*warnings, *self.save()]
        return [replace(warned(result, warnings), output=str(self.target)) for result in results]


def run_on_file(
    source: str, target: Path | None, work: Callable[[FileHost], list[Result]]
) -> list[Result]:
    """Open a file and call `work` on it. Returns the results, each with the file's name.

    Whatever is wrong with the file comes back as a refusal. If nothing was saved over an earlier
    output, the results warn of that.
    """
    try:
        results = work(FileHost(Path(source), target))
    except InputError as error:
        results = [refusal(error.faults)]
    if target and results[0].output is None and _is_other_file(target, Path(source)):
        stale = [f"{target} is from an earlier run, and was left as it is."]
        results = [warned(result, stale) for result in results]
    return [replace(result, file=source) for result in results]


def _is_other_file(target: Path, source: Path) -> bool:
    """Whether the target exists, and is not the source under this or another name."""
    return os.path.isfile(target) and not (os.path.isfile(source) and target.samefile(source))
