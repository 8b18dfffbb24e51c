"""`xlfuzzy link`: adds a linked model for each Solver model."""

from argparse import Namespace
from functools import partial

from xlfuzzy.batch.import_file import link_file
from xlfuzzy.cli.import_command import add_models


def run(arguments: Namespace) -> int:
    link = partial(
        link_file,
        tolerance=arguments.tolerance,
        vague=arguments.vague,
        confidence=arguments.confidence,
    )
    return add_models(arguments, link, is_fuzzy=bool(arguments.tolerance or arguments.vague))
