"""The installed add-in in Excel itself, with the same interface as `InLibreOffice`."""

import sys
import time
from unittest import mock

import pytest

from xlfuzzy.excel.addin.paths import require_install_paths
from xlfuzzy.excel.buttons import find_excel
from xlfuzzy.excel.buttons.commands import COMMANDS
from xlfuzzy.excel.connection.vba import VbaChannel
from xlfuzzy.excel.connection.xlwings_import import xlwings
from xlfuzzy.excel.workbook.live_book import LiveBook
from xlfuzzy.grid.area import Area


class InExcel:
    """The `live` fixture when XLFUZZY_TEST_IN_EXCEL is set."""

    is_excel = True

    def __init__(self, _folder):
        addin, key = require_install_paths().addin, require_install_paths().key
        assert addin.exists(), "first run: xlfuzzy addin install"
        assert not xlwings.apps, "first quit Excel"
        self.app = xlwings.App(visible=True, add_book=True)
        self.channel = VbaChannel(self.app, key)
        # Started by a program, Excel for Windows does not load its start-up folder.
        if sys.platform == "win32":
            self.app.api.Workbooks.Open(str(addin))

    def reset(self):
        for book in list(self.app.books)[1:]:
            book.close()
        self.app.calculation = "automatic"

    def close(self):
        self.app.quit()

    def open(self, path):
        return self.app.books.open(path)

    @property
    def active(self):
        return self.app.books.active

    @property
    def status(self):
        return self.app.status_bar

    def live_book(self, book):
        return LiveBook(book, self.channel)

    def run_through_vba(self, tag):
        """Press a button, so that the VBA starts Python, and wait until the click has ended."""
        self.channel.ask("Press", "", tag)
        end = time.monotonic() + 120
        while self.channel.ask("Turn") != "0" and time.monotonic() < end:
            time.sleep(0.5)

    def click(self, tag):
        """Run a button's command, and return the messages that it shows.

        Python runs in this process, where its messages can be caught. Turn 0 is no click's.
        """
        if COMMANDS[tag].workbook == "new":
            self.app.books.add()
        said = []
        with (
            mock.patch.object(xlwings.App, "alert", lambda _, text, *a, **k: said.append(text)),
            mock.patch("xlfuzzy.excel.buttons.click.Click.progress"),
        ):
            find_excel.run(self.channel, "0", self.active.name, tag)
        return said

    def selected(self):
        chosen = self.app.selection
        return str(Area.parse(chosen.sheet.name, chosen.address))

    def save(self, path):
        self.active.save(path)
        return path

    def protect(self, sheet=None):
        if sys.platform != "win32":
            pytest.skip("the test protects sheets through COM")
        if sheet:
            self.active.sheets[sheet].api.Protect()
        else:
            self.active.api.Protect(Structure=True)

    def formula(self, text, sheet="Model"):
        """Enter a formula in N1, and return its spilled rows. `reason` says why it failed."""
        cell = self.active.sheets[sheet].range("N1")
        if cell.formula2 != f"={text}":
            cell.formula2 = f"={text}"
        failures = self.live_book(self.active).lines("Failures")
        self.reason = failures[0][2] if failures else None
        block = self.live_book(self.active).read(Area.parse(sheet, "N1:Z40"))
        rows = [[getattr(v, "code", v) for v in row if v is not None] for row in block]
        return [row for row in rows if row]
