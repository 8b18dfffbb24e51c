"""`xlfuzzy solve`: solves the models in workbooks."""

from argparse import Namespace
from collections import Counter

from xlfuzzy.batch.solve_file import solve_into
from xlfuzzy.cli import text
from xlfuzzy.cli.console import say
from xlfuzzy.cli.run_workbooks import run_workbooks
from xlfuzzy.model.result import Result


def run(arguments: Namespace) -> int:
    results = run_workbooks(arguments, solve_into, "solved", _describe)
    statuses = Counter[str](result.status for result in results)
    if len(results) > 1 and not arguments.json:
        say(text.tally(statuses))
    return 2 if statuses["error"] else int(not all(result.has_plan for result in results))


def _describe(results: list[Result], brief: bool) -> list[str]:
    return [text.describe(result, brief) for result in results]
