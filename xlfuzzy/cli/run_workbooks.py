"""What solve and compare share: find the workbooks, run each, print, and write the summary."""

import json
import os
from argparse import Namespace
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from xlfuzzy.batch.folders import summary_file
from xlfuzzy.batch.folders.jobs import Job, canonical_path, find_workbooks, with_targets
from xlfuzzy.batch.folders.solve_files import FileAction, run_jobs
from xlfuzzy.cli import progress
from xlfuzzy.cli.console import say
from xlfuzzy.model.errors import InputError
from xlfuzzy.model.result import Result
from xlfuzzy.model.settings import Settings, standard_key
from xlfuzzy.model.words import printable

Describe = Callable[[list[Result], bool], list[str]]
"""Puts one workbook's results in words. The flag says that there are more workbooks."""


def run_workbooks(
    arguments: Namespace, work: FileAction, tag: str, describe: Describe
) -> list[Result]:
    """Run `work` on each workbook, and print its results as they come.

    Returns them without their plans and other long lists, which a long run could not keep.
    """
    settings = {standard_key(key): value for key, value in arguments.set}
    Settings.read(settings)
    jobs, kept = _jobs(arguments, tag), list[Result]()
    try:
        progress.show(0, len(jobs), "workbooks")
        with closing(run_jobs(jobs, settings, arguments.jobs, work)) as finished:
            for done, results in enumerate(finished, start=1):
                progress.clear()
                if arguments.json:
                    lines = [json.dumps(result.to_dict(), allow_nan=False) for result in results]
                else:
                    texts = describe(list(map(_without_line_breaks, results)), len(jobs) > 1)
                    lines = "\n".join(texts).split("\n")
                say(*lines)
                kept += (
                    replace(each, variables={}, constraints=(), sweep=(), sensitivity=())
                    for each in results
                )
                progress.show(done, len(jobs), "workbooks")
    finally:
        progress.clear()
    if arguments.summary:
        summary_file.write_summary(Path(arguments.summary), kept)
    return kept


def _without_line_breaks(result: Result) -> Result:
    """The result with no line break in the names of its files and sheets, wherever those stand."""
    return replace(
        result,
        file=result.file and printable(result.file),
        model=result.model and printable(result.model),
        output=result.output and printable(result.output),
        message=printable(result.message),
        warnings=tuple(map(printable, result.warnings)),
        errors=tuple(
            replace(
                fault, message=printable(fault.message), cell=fault.cell and printable(fault.cell)
            )
            for fault in result.errors
        ),
    )


def _jobs(arguments: Namespace, tag: str) -> list[Job]:
    """The workbooks with their outputs. A summary that cannot be written is refused now."""
    jobs = find_workbooks(arguments.paths)
    if not arguments.no_write:
        many = len(jobs) > 1 or os.path.isdir(arguments.paths[0])
        jobs = with_targets(jobs, arguments.output, arguments.in_place, many, tag)
    if arguments.summary:
        summary_file.check_summary(Path(arguments.summary))
        if any(
            job.target and canonical_path(job.target) == canonical_path(arguments.summary)
            for job in jobs
        ):
            raise InputError(f"{arguments.summary} cannot be both a workbook and the summary.")
    return jobs
