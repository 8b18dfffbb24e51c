"""Makes xlwings wait for a busy Excel. A call that gave up would leave a workbook half written.

The user can work in Excel while a click runs, and may be editing a cell or have a dialog open.
"""

import sys
import time
from collections.abc import Callable
from typing import Any

# COM's "retry later", and Excel's own "busy". xlwings waits only when a call is "rejected".
_BUSY_CODES = (0x8001010A, 0x800AC472)
_PAUSE_SECONDS, _TIMEOUT_SECONDS = 0.1, 600
# An Apple event gives up after a minute unless it is told otherwise.
NO_TIMEOUT = -1


def retry_while_busy() -> None:
    """Patch xlwings to wait for a busy Excel, for the rest of this process.

    Do not call it for a formula, whose Excel is itself waiting.
    """
    if windows := sys.modules.get("xlwings._xlwindows"):
        method, item = windows.COMRetryMethodWrapper, windows.COMRetryObjectWrapper
        method.__call__ = _retried(method.__call__)
        for name in ("__call__", "__getattr__", "__setattr__"):
            setattr(item, name, _retried(getattr(item, name)))
        members = item.__iter__
        item.__iter__ = _retried(lambda collection: iter(list(members(collection))))
    if mac := sys.modules.get("appscript.reference"):
        send = mac.Command.__call__
        mac.Command.__call__ = lambda *args, **kwargs: send(
            *args, **{"timeout": NO_TIMEOUT} | kwargs
        )


def _retried(call: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap a call so that it is repeated while Excel is busy.

    A busy Excel has done no part of the call, so that is safe.
    """

    def retried(*args: Any, **kwargs: Any) -> Any:
        end = time.monotonic() + _TIMEOUT_SECONDS
        while True:
            try:
                return call(*args, **kwargs)
            except Exception as error:
                if not _is_busy(error) or time.monotonic() > end:
                    raise
            time.sleep(_PAUSE_SECONDS)

    return retried


def _is_busy(error: Exception) -> bool:
    details = getattr(error, "excepinfo", None) or [0]
    codes = getattr(error, "hresult", 0), details[-1]
    return any((code or 0) & 0xFFFFFFFF in _BUSY_CODES for code in codes)
