"""xlfuzzy solve"""

import json
import os
from argparse import Namespace
from collections import Counter

from xlfuzzy.batch.finding import find_workbooks, with_targets
from xlfuzzy.batch.many import run_jobs
from xlfuzzy.cli import summary
from xlfuzzy.cli.console import printable
from xlfuzzy.model.settings import Settings, standard_key


def run(arguments: Namespace) -> int:
    settings = {standard_key(key): value for key, value in arguments.set}
    Settings.read(settings)
    jobs = find_workbooks(arguments.paths)
    if not arguments.no_write:
        many = len(jobs) > 1 or os.path.isdir(arguments.paths[0])
        jobs = with_targets(jobs, arguments.output, arguments.in_place, many)

    statuses: Counter[str] = Counter()
    for results in run_jobs(jobs, settings, arguments.jobs):
        for result in results:
            statuses[result.status] += 1
            if arguments.json:
                print(json.dumps(result.to_dict(), allow_nan=False))
            else:
                print(printable(summary.describe(result, brief=len(jobs) > 1)))
    if statuses.total() > 1 and not arguments.json:
        print(summary.tally(statuses))
    if statuses["error"]:
        return 2
    return int(statuses.total() > statuses["optimal"] + statuses["feasible"])
