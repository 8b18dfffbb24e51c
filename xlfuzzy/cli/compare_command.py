"""`xlfuzzy compare`: solves by every method that applies."""

import itertools
from argparse import Namespace

from xlfuzzy.batch.compare_file import compare_into
from xlfuzzy.cli import text
from xlfuzzy.cli.run_workbooks import run_workbooks
from xlfuzzy.model.result import Result
from xlfuzzy.sheet.solving.solve import all_failed


def run(arguments: Namespace) -> int:
    """Returns the exit status, for which a model has a plan if any method finds one."""
    models = _by_model(run_workbooks(arguments, compare_into, "compared", _describe))
    if any(map(all_failed, models)):
        return 2
    return int(not all(any(result.has_plan for result in results) for results in models))


def _describe(results: list[Result], _: bool) -> list[str]:
    return [text.side_by_side(each) for each in _by_model(results)]


def _by_model(results: list[Result]) -> list[list[Result]]:
    return [list(run) for _, run in itertools.groupby(results, lambda r: (r.file, r.model))]
