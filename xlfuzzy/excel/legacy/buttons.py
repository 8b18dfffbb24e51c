"""Runs the buttons of a 0.1 add-in."""

import sys

from xlfuzzy.excel.buttons.click import Click, run_click
from xlfuzzy.excel.buttons.commands import COMMANDS
from xlfuzzy.excel.connection import messages
from xlfuzzy.excel.connection.xlwings_import import xlwings
from xlfuzzy.excel.legacy.channel import LegacyChannel


def press(command: str) -> None:
    """Run a command in the active workbook, and tell the user to replace the add-in."""
    try:
        # The caller is the add-in, which Excel for Mac does not list among its workbooks.
        app = xlwings.apps.active if sys.platform == "darwin" else xlwings.Book.caller().app
        book = app.books.active.name
    except Exception as error:
        # With no way to Excel there is no message box either, but xlwings shows this text.
        sys.exit(f"xlfuzzy cannot reach Excel ({error}). Close any dialog, and click again.")

    def work(click: Click) -> None:
        click.messages.append(messages.UNSAFE)
        COMMANDS[command].run(click)

    run_click(LegacyChannel(app), "", book, work)
