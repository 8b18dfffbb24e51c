"""`xlfuzzy check`: finds what is wrong with the models, without solving."""

import json
from argparse import Namespace
from collections.abc import Mapping
from contextlib import closing
from functools import partial
from pathlib import Path

from xlfuzzy.batch.check_file import check_file
from xlfuzzy.batch.folders.jobs import Job, find_workbooks
from xlfuzzy.batch.folders.solve_files import run_each
from xlfuzzy.cli import text
from xlfuzzy.cli.console import say
from xlfuzzy.model.errors import Fault, unexpected
from xlfuzzy.model.settings import Settings
from xlfuzzy.sheet.solving.check import Checked


def run(arguments: Namespace) -> int:
    settings = dict(arguments.set)
    Settings.read(settings)
    status = 0
    jobs = find_workbooks(arguments.paths)
    with closing(run_each(partial(_check, settings=settings), jobs, 1)) as finished:
        for job, models in zip(jobs, finished, strict=True):
            for checked in models:
                status = 2 if checked.faults else status
                say(*_as_lines(job.source, checked, arguments.json))
    return status


def _as_lines(file: str, checked: Checked, as_json: bool) -> list[str]:
    if as_json:
        return [json.dumps(_as_json(file, checked))]
    heading = f"{text.title(file, checked.model)}: {checked.message}"
    notes = [*text.notes(checked.faults, checked.warnings), *(f"  {n}" for n in checked.notes)]
    return [heading, *notes]


def _check(job: Job, settings: Mapping[str, object]) -> list[Checked]:
    """Check one workbook. Any failure comes back as a fault."""
    try:
        if job.problem is None:
            return check_file(Path(job.source), settings)
        message = job.problem
    except Exception as error:
        message = unexpected(error)
    return [Checked(None, None, (Fault(message),))]


def _as_json(file: str, checked: Checked) -> dict[str, object]:
    return {
        "file": file,
        "model": checked.model,
        "status": "error" if checked.faults else "ok",
        "warnings": checked.warnings,
        "errors": [{"cell": fault.cell, "message": fault.message} for fault in checked.faults],
        "message": checked.message,
        "results": [
            {
                "sheet": each.sheet,
                "solved_at": each.solved_at.isoformat(),
                "changed": each.changed,
            }
            for each in checked.results
        ],
    }
