"""Solves the models in a workbook file, and saves it with their results."""

import itertools
import os
from collections.abc import Mapping
from pathlib import Path

from xlfuzzy.batch.destination import output_name
from xlfuzzy.batch.file_book import FileBook
from xlfuzzy.batch.revision import Revision, revise
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.result import Result
from xlfuzzy.model.settings import Settings
from xlfuzzy.sheet.actions.read import read_models
from xlfuzzy.sheet.reading.reader import Reading
from xlfuzzy.sheet.solving.solve import Solved, solve_reading
from xlfuzzy.sheet.writing import publish, variable_cells

PathLike = str | os.PathLike[str]


def solve_file(
    path: PathLike,
    /,
    output: PathLike | None = None,
    *,
    in_place: bool = False,
    write: bool = True,
    **settings: object,
) -> list[Result]:
    """Solve each model in a workbook, and save the workbook with the results in it.

    Parameters
    ----------
    output
        The file to write. By default it is NAME.solved.xlsx beside the input.
    in_place
        Write to the input itself.
    write
        With False, nothing is saved.
    settings
        These take the place of the workbook's own.

    Returns
    -------
    One `Result` for each model. Whatever is wrong with the file comes back as a result whose
    status is ``error``. Only bad arguments raise `InputError`.
    """
    check_arguments(output, in_place, write, settings)
    source = Path(path)
    target = source if in_place else Path(output or source.parent / output_name(source, "solved"))
    return solve_into(os.fspath(path), target if write else None, settings)


def check_arguments(
    output: PathLike | None, in_place: bool, write: bool, settings: Mapping[str, object]
) -> None:
    Settings.read(settings)
    if (output is not None) + in_place + (not write) > 1:
        raise InputError("give only one of output, in_place and write=False.")


def solve_into(source: str, target: Path | None, settings: Mapping[str, object]) -> list[Result]:
    return revise(source, target, lambda revision: _solve(revision, settings))


def _solve(revision: Revision, settings: Mapping[str, object]) -> list[Result]:
    book = revision.book
    if book.has_only_formulas:
        return _only_formulas(revision)
    readings = read_models(book, settings)
    revision.check_target()
    if not book.calculation.calls.formulas():
        # Only a FUZZY_ formula looks at these cells again, and the solver needs the room.
        for reading, key in itertools.product(readings, ("terms", "matrix")):
            reading.grids.pop(key, None)
    solved = [solve_reading(reading, with_baseline=bool(revision.target)) for reading in readings]
    refused = all(each.result.status == "error" for each in solved)
    # After a refusal there is nothing to save, unless old numbers would pass for new.
    if not revision.target or (refused and not _has_earlier_results(book, readings)):
        return [each.result for each in solved]
    revision.formulas.learn(readings, solved)
    return revision.save_with(_publish(book, solved))


def _only_formulas(revision: Revision) -> list[Result]:
    """A workbook whose models, if any, are all in the arguments of its formulas."""
    book, calls = revision.book, revision.book.calculation.calls
    revision.check_target()
    revision.formulas.learn([])
    warnings, formulas = book.recalculate(), calls.formulas()
    errors = tuple(Fault(calls.notes[f], str(f.area)) for f in formulas if f in calls.failed)
    result = Result(
        status="error" if errors else "optimal",
        message=f"FUZZY_ formulas: {len(formulas) - len(errors)} of {len(formulas)} have no error.",
        errors=errors,
        warnings=tuple(warning for warning in warnings if warning not in map(str, errors)),
    )
    return revision.save_with([result]) if revision.target else [result]


def _has_earlier_results(book: FileBook, readings: list[Reading]) -> bool:
    return publish.has_earlier_results(book, readings) or bool(book.calculation.calls.formulas())


def _publish(book: FileBook, solved: list[Solved]) -> list[Result]:
    titles = publish.write_all(book, solved)
    if warnings := book.recalculate() + variable_cells.confirm(solved, book.shown):
        solved = [each.warned(warnings) for each in solved]
        publish.write_reports(book, solved, titles)
        book.recalculate()
    return [each.result for each in solved]
