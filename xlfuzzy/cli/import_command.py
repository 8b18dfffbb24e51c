"""`xlfuzzy import`: adds a copy of each Solver model. `xlfuzzy link` shares `add_models`."""

import os
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from xlfuzzy.batch.destination import output_name
from xlfuzzy.batch.import_file import Added, import_file
from xlfuzzy.cli import text
from xlfuzzy.cli.console import say, shell_path
from xlfuzzy.model.errors import Fault, InputError, unexpected


def run(arguments: Namespace) -> int:
    return add_models(
        arguments,
        lambda source, target: import_file(source, target, arguments.tolerance),
        is_fuzzy=bool(arguments.tolerance),
    )


def add_models(arguments: Namespace, add: Callable[[Path, Path], Added], is_fuzzy: bool) -> int:
    """Choose the output file, call `add` and print what it did. Returns the exit status.

    `is_fuzzy` says that the new models have tolerances or vague data, and so are ready to solve.
    """
    source = Path(arguments.file)
    target = Path(arguments.output or source.parent)
    if arguments.output is None or target.is_dir():
        target /= output_name(source, "fuzzy")
        if os.path.lexists(target):
            raise InputError(
                f"{target} already exists, and may hold tolerances that you typed. Delete it, "
                "or name the file to write with -o."
            )
    try:
        added, warnings = add(source, target)
    except InputError as error:
        raise InputError(Fault(f"{source}: {fault}") for fault in error.faults) from None
    except Exception as error:
        raise InputError(f"{source}: {unexpected(error)}") from error
    lines = []
    for each in added:
        lines += [f"{text.title(str(source), each.sheet)}: {each.message}"]
        lines += text.notes(each.faults, each.warnings)
    lines += text.notes((), warnings)
    if any(each.title for each in added):
        step = "Solve it with" if is_fuzzy else "Fill in the tolerances, save, and run"
        lines.append(f"Saved {target}. {step}: xlfuzzy solve {shell_path(target)}")
    say(*lines)
    return 2 if any(each.faults for each in added) else 0
