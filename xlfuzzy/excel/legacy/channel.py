"""The channel to the VBA of a 0.1 add-in."""

from typing import Any

from xlfuzzy.excel.connection import ADDIN_NAME, messages
from xlfuzzy.excel.connection.vba import VbaChannel
from xlfuzzy.model.errors import InputError

_MACROS = ("OddCells", "Merged", "Obstacles", "Guards", "Wipe", "Show", "Draw", "Failures")


class LegacyChannel(VbaChannel):
    """Sends each request to the macro of that name, as a 0.1 add-in has no single entry point.

    Progress goes to the status bar. A request that it has no macro for is refused as outdated.
    """

    can_cancel = False

    def __init__(self, app: Any) -> None:
        super().__init__(app, "")

    def ask(self, request: str, book: str = "", *fields: str) -> str:
        if request in _MACROS:
            return str(self.app.macro(f"{ADDIN_NAME}!Xlfuzzy{request}")(book, *fields) or "")
        if request == "Progress":
            self.app.status_bar = f"xlfuzzy: {fields[1]}"
        elif request == "Finish":
            self.app.status_bar = False
        elif request != "Front":
            raise InputError(messages.OUTDATED)
        return "on"
