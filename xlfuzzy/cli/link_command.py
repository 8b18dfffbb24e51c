"""`xlfuzzy link`: adds a linked model for each Solver model."""

from argparse import Namespace

from xlfuzzy.batch.import_file import link_file
from xlfuzzy.cli.import_command import add_models


def run(arguments: Namespace) -> int:
    return add_models(
        arguments,
        lambda source, target: link_file(source, target, arguments.tolerance, arguments.vague),
        is_fuzzy=bool(arguments.tolerance or arguments.vague),
    )
