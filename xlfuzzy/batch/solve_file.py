"""Solves the models in a workbook file, and saves it with their results."""

import os
from collections.abc import Mapping
from pathlib import Path

from xlfuzzy.batch.destination import output_name
from xlfuzzy.batch.file_host import FileHost, run_on_file
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.result import Result
from xlfuzzy.model.settings import Settings
from xlfuzzy.sheet.actions.solve import solve_models, write_results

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
    """Raise InputError for a bad setting, or for more than one choice of where to write."""
    Settings.read(settings)
    if (output is not None) + in_place + (not write) > 1:
        raise InputError("give only one of output, in_place and write=False.")


def solve_into(source: str, target: Path | None, settings: Mapping[str, object]) -> list[Result]:
    """Solve one file and save it as `target`, or with None only return the results."""
    return run_on_file(source, target, lambda host: _solve(host, settings))


def _solve(host: FileHost, settings: Mapping[str, object]) -> list[Result]:
    """Solve an opened file, and save it if it has a target and anything was written."""
    if host.has_only_formulas:
        return _calculate_formulas(host)
    solved = solve_models(host, settings, with_baseline=bool(host.target))
    results = [each.result for each in solved]
    if host.target and (written := write_results(host, solved)):
        return host.save_with(results, written.warnings)
    return results


def _calculate_formulas(host: FileHost) -> list[Result]:
    """Calculate a workbook that has FUZZY_ formulas and no named model. One result covers all."""
    calls = host.book.calculation.calls
    host.check_writable()
    warnings, formulas = host.recalculate([], []), calls.formulas()
    errors = tuple(Fault(calls.notes[f], str(f.area)) for f in formulas if f in calls.failed)
    result = Result(
        status="error" if errors else "optimal",
        message=f"FUZZY_ formulas: {len(formulas) - len(errors)} of {len(formulas)} have no error.",
        errors=errors,
        warnings=tuple(warning for warning in warnings if warning not in map(str, errors)),
    )
    return host.save_with([result]) if host.target else [result]
