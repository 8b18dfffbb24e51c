"""The way from Python to the add-in's VBA."""

import sys
from importlib import import_module
from typing import Any

from xlfuzzy.excel.connection import ADDIN_NAME
from xlfuzzy.excel.connection.busy_retry import NO_TIMEOUT

_GATE = f"{ADDIN_NAME}!XlfuzzyAsk"
# COM's errors for a server that is unavailable, has failed, or is disconnected.
_GONE = (0x800706BA, 0x800706BE, 0x80010108)


class AddinError(Exception):
    """The VBA refused a request, or failed at it."""


class VbaChannel:
    """`app` is an xlwings App, and `key` is the secret without which the VBA does nothing."""

    can_cancel = True

    def __init__(self, app: Any, key: str, platform: str = sys.platform) -> None:
        self.app, self._key, self._on_mac = app, key, platform == "darwin"

    def ask(self, request: str, book: str = "", *fields: str) -> str:
        """FuzzyRequests lists the requests, which take up to four fields."""
        given = [self._key, request, book, *fields, *[""] * (4 - len(fields))]
        if self._on_mac:
            named = {f"arg{place}": each for place, each in enumerate(given, start=1)}
            answer = str(self.app.api.run_VB_macro(_GATE, timeout=NO_TIMEOUT, **named))
        else:
            answer = str(self.app.macro(_GATE)(*given))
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
            return getattr(error, "hresult", 0) & 0xFFFFFFFF not in _GONE
        return True
