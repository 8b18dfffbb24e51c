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
    """`words` are those of FuzzyClicks, and `window` is Excel's on Windows."""
    version, key, turn, command = words.split(",")
    retry_while_busy()
    for app in _candidates(window):
        link, book = VbaChannel(app, key), ""
        with contextlib.suppress(Exception):
            book = link.ask("Begin", "", turn)
        if book:
            run(link, turn, book, command if version == __version__ else "")
            return


def run(link: VbaChannel, turn: str, book: str, command: str) -> None:
    """The solver is loaded only now, when there is a way to tell of a failure."""
    try:
        from xlfuzzy.excel.buttons.click import run_click
        from xlfuzzy.excel.buttons.commands import COMMANDS

        if command in COMMANDS:
            run_click(link, turn, book, COMMANDS[command].run)
            return
        problem = messages.OUTDATED
    except Exception as error:
        problem = f"{messages.NO_PYTHON} ({type(error).__name__}: {error})"
    link.ask("Finish", "", turn)
    link.app.alert(problem, "xlfuzzy", mode="critical")


def _candidates(window: str) -> list[Any]:
    """A Mac does not say which Excel it was, but only that one knows the turn."""
    if sys.platform == "win32":
        return [xlwings.App(impl=xlwings._xlwindows.App(xl=int(window)))]
    return list(xlwings.apps)
