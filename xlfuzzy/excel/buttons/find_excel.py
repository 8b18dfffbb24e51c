"""Finds the Excel whose button was clicked, and runs the button's command."""

import contextlib
import sys
from typing import Any

from xlfuzzy import __version__
from xlfuzzy.excel.connection import messages
from xlfuzzy.excel.connection.busy_retry import retry_while_busy
from xlfuzzy.excel.connection.vba import VbaChannel
from xlfuzzy.excel.connection.xlwings_import import xlwings


def run_button(words: str, window: str = "") -> None:
    """Find the Excel that is waiting for this click, and run the command there.

    `words` are the version, key, click number and command that the VBA's FuzzyClicks joins with
    commas. `window` is the handle of Excel's window, on Windows.
    """
    version, key, click_id, command = words.split(",")
    retry_while_busy()
    for app in _candidates(window):
        channel, book = VbaChannel(app, key), ""
        with contextlib.suppress(Exception):
            book = channel.ask("Begin", "", click_id)
        if book:
            run(channel, click_id, book, command if version == __version__ else "")
            return


def run(channel: VbaChannel, click_id: str, book: str, command: str) -> None:
    """Run a command, or say why it cannot be run.

    The solver is loaded only now, when there is a way to report a failure.
    """
    try:
        from xlfuzzy.excel.buttons.click import run_click
        from xlfuzzy.excel.buttons.commands import COMMANDS

        if command in COMMANDS:
            run_click(channel, click_id, book, COMMANDS[command].run)
            return
        problem = messages.OUTDATED
    except Exception as error:
        problem = f"{messages.NO_PYTHON} ({type(error).__name__}: {error})"
    channel.ask("Finish", "", click_id)
    channel.app.alert(problem, "xlfuzzy", mode="critical")


def _candidates(window: str) -> list[Any]:
    """The Excel instances that the click may have come from.

    A Mac does not say which it was, but only that one knows the click's number.
    """
    if sys.platform == "win32":
        return [xlwings.App(impl=xlwings._xlwindows.App(xl=int(window)))]
    return list(xlwings.apps)
