"""What the installer does differently on Windows and on a Mac."""

import os
import subprocess
import sys
from pathlib import Path

if sys.platform == "win32":
    import ctypes
    import msvcrt

    PYTHON_IN_ENVIRONMENT, LAUNCHER = r"Scripts\python.exe", "xlfuzzy.cmd"
    _LAUNCH = '@"%~dp0{}\\Scripts\\python.exe" -P -m xlfuzzy %*\n'

    def is_excel_open() -> bool:
        """Whether Excel has a window, even a hidden one. Another user's Excel does not count."""
        return bool(ctypes.windll.user32.FindWindowW("XLMAIN", None))

    def _lock(file: int) -> None:
        msvcrt.locking(file, msvcrt.LK_NBLCK, 1)

else:
    import fcntl

    PYTHON_IN_ENVIRONMENT, LAUNCHER = "bin/python", "xlfuzzy"
    _LAUNCH = '#!/bin/sh\nexec "$(dirname "$0")/{}/bin/python" -P -m xlfuzzy "$@"\n'

    def is_excel_open() -> bool:
        command = ["pgrep", "-x", "-U", str(os.getuid()), "Microsoft Excel"]
        return subprocess.run(command, capture_output=True).returncode == 0

    def _lock(file: int) -> None:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


def lock(file: int) -> bool:
    """Lock an open file until it is closed. Returns False if another process has the lock."""
    try:
        _lock(file)
    except OSError:
        return False
    return True


def write_launcher(root: Path, environment: str) -> None:
    """Write the `xlfuzzy` command, at a path that stays the same from one install to the next."""
    (launcher := root / LAUNCHER).write_text(_LAUNCH.format(environment), "ascii")
    launcher.chmod(0o755)
