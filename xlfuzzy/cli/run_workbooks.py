"""The course that solve and compare share: find the workbooks, work through them, sum up."""

import json
import os
from argparse import Namespace
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from xlfuzzy.batch.folders import summary_file
from xlfuzzy.batch.folders.jobs import Job, find_workbooks, identity, with_targets
from xlfuzzy.batch.folders.many import Work, run_jobs
from xlfuzzy.cli import progress
from xlfuzzy.cli.console import printable
from xlfuzzy.model.errors import InputError
from xlfuzzy.model.result import Result
from xlfuzzy.model.settings import Settings, standard_key

Describe = Callable[[list[Result], bool], list[str]]
"""Puts one workbook's results in words. The flag says that there are more workbooks."""


def work_through(arguments: Namespace, work: Work, tag: str, describe: Describe) -> list[Result]:
    """Returns the results without their tables, which a long run could not keep."""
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
                    lines = [printable(text) for text in describe(results, len(jobs) > 1)]
                print(*lines, sep="\n")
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


def _jobs(arguments: Namespace, tag: str) -> list[Job]:
    jobs = find_workbooks(arguments.paths)
    if not arguments.no_write:
        many = len(jobs) > 1 or os.path.isdir(arguments.paths[0])
        jobs = with_targets(jobs, arguments.output, arguments.in_place, many, tag)
    if arguments.summary:
        summary_file.check_summary(Path(arguments.summary))
        if any(job.target and identity(job.target) == identity(arguments.summary) for job in jobs):
            raise InputError(f"{arguments.summary} cannot be both a workbook and the summary.")
    return jobs
