"""The command line. Each command loads what it needs only when it runs."""

import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from xlfuzzy.cli import console
from xlfuzzy.cli.parser import build_parser
from xlfuzzy.model.errors import InputError


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status.

    That is 0 if every model has a plan, 1 if some model has none, and 2 for bad input.
    """
    if argv is None:
        console.reserve_stdout()
    arguments = build_parser().parse_args(argv)
    try:
        status: int = _load(arguments.command, own_process=argv is None).run(arguments)
    except InputError as error:
        for fault in error.faults:
            console.say(f"xlfuzzy: {fault.message}", is_error=True)
        return 2
    except KeyboardInterrupt:
        console.say("", "Stopped. Each file is either as it was or fully solved.", is_error=True)
        return 130
    except BrokenPipeError:
        # The reader, such as `head`, has had enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return status


def _load(command: str, own_process: bool) -> ModuleType:
    """Import a command's module, with garbage collection off if the process is ours.

    Libraries make no garbage as they load, and looking for it takes a fifth of a small solve.
    """
    if not own_process:
        return import_module(f"xlfuzzy.cli.{command}_command")
    gc.disable()
    try:
        return import_module(f"xlfuzzy.cli.{command}_command")
    finally:
        gc.freeze()
        gc.enable()
