"""Makes xlwings wait for a busy Excel. A call that gave up would leave a workbook half written.

The user has Excel while a click runs, and may be editing a cell or have a dialog open.
"""

import sys
import time
from collections.abc import Callable
from typing import Any

# COM's "retry later", and Excel's own refusal. xlwings waits only when a call is "rejected".
_BUSY = (0x8001010A, 0x800AC472)
_PAUSE, _SECONDS = 0.1, 600
# An Apple event gives up after a minute unless it is told otherwise.
NO_TIMEOUT = -1


def retry_while_busy() -> None:
    """For the rest of this process. Not for a formula, whose Excel is itself waiting."""
    if windows := sys.modules.get("xlwings._xlwindows"):
        method, item = windows.COMRetryMethodWrapper, windows.COMRetryObjectWrapper
        method.__call__ = _retried(method.__call__)
        for name in ("__call__", "__getattr__", "__setattr__"):
            setattr(item, name, _retried(getattr(item, name)))
        members = item.__iter__
        item.__iter__ = _retried(lambda collection: iter(list(members(collection))))
    if mac := sys.modules.get("appscript.reference"):
        send = mac.Command.__call__
        mac.Command.__call__ = lambda *given, **named: send(
            *given, **{"timeout": NO_TIMEOUT} | named
        )


def _retried(call: Callable[..., Any]) -> Callable[..., Any]:
    """A busy Excel has done no part of the call, so it is safe to repeat."""

    def retried(*given: Any, **named: Any) -> Any:
        end = time.monotonic() + _SECONDS
        while True:
            try:
                return call(*given, **named)
            except Exception as error:
                if not _is_busy(error) or time.monotonic() > end:
                    raise
            time.sleep(_PAUSE)

    return retried


def _is_busy(error: Exception) -> bool:
    details = getattr(error, "excepinfo", None) or [0]
    codes = getattr(error, "hresult", 0), details[-1]
    return any((code or 0) & 0xFFFFFFFF in _BUSY for code in codes)
