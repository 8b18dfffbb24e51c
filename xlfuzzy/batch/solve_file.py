"""Solves the models in a workbook file, and saves it with their results."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from xlfuzzy.batch import destination, saving
from xlfuzzy.batch.file_book import FileBook
from xlfuzzy.batch.opening import load
from xlfuzzy.model.errors import InputError
from xlfuzzy.model.result import Result, refusal
from xlfuzzy.model.settings import Settings
from xlfuzzy.sheet import publish
from xlfuzzy.sheet.solving import Solved, solve_reading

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
    target = source if in_place else Path(output or source.parent / destination.solved_name(source))
    try:
        results = _solve(source, target if write else None, settings)
    except InputError as error:
        results = [refusal(error.faults)]
    if write and results[0].output is None and _is_other_file(target, source):
        results = _warn(results, [f"{target} is from an earlier run, and was left as it is."])
    return [replace(result, file=os.fspath(path)) for result in results]


def check_arguments(
    output: PathLike | None, in_place: bool, write: bool, settings: Mapping[str, object]
) -> None:
    Settings.read(settings)
    if (output is not None) + in_place + (not write) > 1:
        raise InputError("give only one of output, in_place and write=False.")


def _solve(source: Path, target: Path | None, settings: Mapping[str, object]) -> list[Result]:
    data = load(source)
    book = FileBook(data)
    readings = publish.read_models(book, settings)
    if target:
        destination.suit(book.workbook, target)
        saving.check(target)
    solved = [solve_reading(reading, with_baseline=bool(target)) for reading in readings]
    refused = all(each.result.status == "error" for each in solved)
    # After a refusal there is nothing to save, unless old numbers would pass for new.
    if target is None or (refused and not publish.has_earlier_results(book, readings)):
        return [each.result for each in solved]

    results = _publish(book, solved)
    if not _is_other_file(target, source) and target.exists() and load(source) != data:
        raise InputError(
            "this file changed while it was being solved, and was left alone; solve again."
        )
    saving.save(target, book.to_bytes())
    results = _warn(results, saving.cautions(book.workbook, target))
    return [replace(result, output=str(target)) for result in results]


def _publish(book: FileBook, solved: list[Solved]) -> list[Result]:
    titles = publish.write_all(book, solved)
    if warnings := book.settle_formulas():
        solved = [each.warned(warnings) for each in solved]
        publish.write_reports(book, solved, titles)
        book.settle_formulas()
    return [each.result for each in solved]


def _is_other_file(target: Path, source: Path) -> bool:
    return os.path.isfile(target) and not (os.path.isfile(source) and target.samefile(source))


def _warn(results: list[Result], warnings: list[str]) -> list[Result]:
    return [replace(result, warnings=(*result.warnings, *warnings)) for result in results]
