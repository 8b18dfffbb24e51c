"""Sends requests from Python to the add-in's VBA."""

import sys
from importlib import import_module
from typing import Any

from xlfuzzy.excel.connection import ADDIN_NAME
from xlfuzzy.excel.connection.busy_retry import NO_TIMEOUT

_ENTRY_MACRO = f"{ADDIN_NAME}!XlfuzzyAsk"
# COM's errors for a server that is unavailable, has failed, or is disconnected.
_DISCONNECTED_CODES = (0x800706BA, 0x800706BE, 0x80010108)


class AddinError(Exception):
    """The VBA refused a request, or failed at it."""


class VbaChannel:
    """A connection to the add-in in one running Excel.

    `app` is an xlwings App, and `key` is the secret without which the VBA does nothing.
    """

    can_cancel = True

    def __init__(self, app: Any, key: str, platform: str = sys.platform) -> None:
        self.app, self._key, self._on_mac = app, key, platform == "darwin"

    def ask(self, request: str, book: str = "", *fields: str) -> str:
        """Send a request and return the answer, or raise AddinError.

        FuzzyRequests.cls lists the requests, which take up to four fields.
        """
        arguments = [self._key, request, book, *fields, *[""] * (4 - len(fields))]
        if self._on_mac:
            named = {f"arg{number}": each for number, each in enumerate(arguments, start=1)}
            answer = str(self.app.api.run_VB_macro(_ENTRY_MACRO, timeout=NO_TIMEOUT, **named))
        else:
            answer = str(self.app.macro(_ENTRY_MACRO)(*arguments))
        if not answer.startswith("+"):
            raise AddinError(f"{request}: {answer.removeprefix('-')}")
        return answer[1:]

    def calculate(self) -> None:
        if self._on_mac:
            self.app.api.calculate(timeout=NO_TIMEOUT)
        else:
            self.app.calculate()

    def is_alive(self) -> bool:
        """Whether this Excel is still running, even if it is too busy to answer."""
        if self._on_mac:
            return bool(import_module("psutil").pid_exists(self.app.pid))
        try:
            _ = self.app.version
        except Exception as error:
            return getattr(error, "hresult", 0) & 0xFFFFFFFF not in _DISCONNECTED_CODES
        return True
