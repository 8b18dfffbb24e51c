"""Checks an installed add-in, part by part."""

import subprocess
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from xlfuzzy import __version__
from xlfuzzy.excel.addin import windows
from xlfuzzy.excel.addin.build import is_current, modules_in
from xlfuzzy.excel.addin.finding import Finding
from xlfuzzy.excel.addin.install import applescript
from xlfuzzy.excel.addin.paths import InstallPaths
from xlfuzzy.excel.connection.messages import REINSTALL

# The add-in's Python may hold another release, and all have `macros`. os._exit skips xlwings' exit
# hooks, which 0.1 leaves on.
_PRINT_VERSIONS = (
    "import xlfuzzy.excel.macros, xlwings, os; "
    "print(xlfuzzy.__version__, xlwings.__version__, flush=True); os._exit(0)"
)


def check_addin(paths: InstallPaths) -> Iterator[Finding]:
    """Check Windows' settings, the add-in, its config, the versions and the bridge to Python."""
    yield from windows.obstacles()
    modules = modules_in(paths.addin)
    if modules is None:
        state = "damaged" if paths.addin.exists() else "not there"
        yield Finding("Add-in", f"{paths.addin} is {state}.", REINSTALL)
    elif is_current(modules):
        yield Finding("Add-in", str(paths.addin))
    else:
        built = "was built by another version of xlfuzzy or of xlwings"
        yield Finding("Add-in", f"{paths.addin} {built}.", REINSTALL)

    interpreter = paths.settings().get(paths.interpreter_setting)
    if not interpreter or not Path(interpreter).is_file():
        problem = f"names {interpreter}, which is gone" if interpreter else "names no Python"
        yield Finding("Config", f"{paths.config} {problem}.", REINSTALL)
    elif not paths.key:
        yield Finding("Config", f"{paths.config} has no key.", REINSTALL)
    elif (running := _versions(interpreter)) is None:
        yield Finding("Config", f"{interpreter} cannot load xlfuzzy and xlwings.", REINSTALL)
    else:
        yield Finding("Config", f"{paths.config} names {interpreter}")
        if running != (__version__, metadata.version("xlwings")):
            found = "the add-in's Python has xlfuzzy {} and xlwings {}.".format(*running)
            yield Finding("Versions", found, REINSTALL)
        yield _check_bridge(paths, interpreter, running[1])


def _check_bridge(paths: InstallPaths, interpreter: str, version: str) -> Finding:
    """Check how Excel reaches Python: a Mac's AppleScript, or on Windows a DLL beside Python."""
    if paths.script:
        if paths.script.is_file() and paths.script.read_bytes() == applescript(interpreter):
            return Finding("Bridge", str(paths.script))
        return Finding("Bridge", f"{paths.script} is missing or has been changed.", REINSTALL)
    name = f"xlwings64-{version}.dll"
    for folder in Path(interpreter).parents[:2]:
        if (folder / name).is_file():
            return Finding("Bridge", str(folder / name))
    return Finding(
        "Bridge",
        f"{name} is not beside {interpreter}, so the FUZZY_ formulas cannot run.",
        "Use the installer. Or install xlfuzzy in a virtual environment, and there run: "
        "xlfuzzy addin install",
    )


def _versions(interpreter: str) -> tuple[str, str] | None:
    """The versions of xlfuzzy and xlwings in that Python, or None if it cannot load them."""
    try:
        run = subprocess.run(
            [interpreter, "-P", "-c", _PRINT_VERSIONS], capture_output=True, timeout=120
        )
    except (OSError, subprocess.TimeoutExpired):
        return None
    words = run.stdout.decode(errors="replace").split()
    return (words[-2], words[-1]) if run.returncode == 0 and len(words) > 1 else None
