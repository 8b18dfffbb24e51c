"""Imports xlwings with its clean-up hooks switched off. Import it from here and nowhere else.

On Windows, at exit and after `App.quit`, xlwings kills every Excel whose window it cannot reach,
such as one in Protected View. On a Mac, at exit, it runs any macro named CleanUp in every Excel.
"""

import atexit
import sys

__all__ = ["xlwings"]


def _disable_cleanup_hooks() -> None:
    for name in ("xlwings._xlwindows", "xlwings._xlmac"):
        if engine := sys.modules.get(name):
            atexit.unregister(engine.cleanup)
            engine.Apps.cleanup = staticmethod(lambda: None)


try:
    import xlwings
finally:
    # The hooks are set early, so an import that fails leaves them too.
    _disable_cleanup_hooks()
