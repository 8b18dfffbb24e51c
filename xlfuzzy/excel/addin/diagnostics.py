"""Checks an installed add-in, part by part."""

import subprocess
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from xlfuzzy import __version__
from xlfuzzy.excel.addin import windows
from xlfuzzy.excel.addin.build import is_current, modules_in
from xlfuzzy.excel.addin.finding import Finding
from xlfuzzy.excel.addin.install import script
from xlfuzzy.excel.addin.paths import Places
from xlfuzzy.excel.connection.messages import REINSTALL

# The add-in's Python may hold another release, and all have `macros`. os._exit skips xlwings' exit
# hooks, which 0.1 leaves on.
_ASK = (
    "import xlfuzzy.excel.macros, xlwings, os; "
    "print(xlfuzzy.__version__, xlwings.__version__, flush=True); os._exit(0)"
)


def check_addin(places: Places) -> Iterator[Finding]:
    yield from windows.obstacles()
    modules = modules_in(places.addin)
    if modules is None:
        state = "damaged" if places.addin.exists() else "not there"
        yield Finding("Add-in", f"{places.addin} is {state}.", REINSTALL)
    elif is_current(modules):
        yield Finding("Add-in", str(places.addin))
    else:
        built = "was built by another version of xlfuzzy or of xlwings"
        yield Finding("Add-in", f"{places.addin} {built}.", REINSTALL)

    interpreter = places.settings().get(places.entry)
    if not interpreter or not Path(interpreter).is_file():
        problem = f"names {interpreter}, which is gone" if interpreter else "names no Python"
        yield Finding("Config", f"{places.config} {problem}.", REINSTALL)
    elif not places.key:
        yield Finding("Config", f"{places.config} has no key.", REINSTALL)
    elif (running := _versions(interpreter)) is None:
        yield Finding("Config", f"{interpreter} cannot load xlfuzzy and xlwings.", REINSTALL)
    else:
        yield Finding("Config", f"{places.config} names {interpreter}")
        if running != (__version__, metadata.version("xlwings")):
            found = "the add-in's Python has xlfuzzy {} and xlwings {}.".format(*running)
            yield Finding("Versions", found, REINSTALL)
        yield _bridge(places, interpreter, running[1])


def _bridge(places: Places, interpreter: str, version: str) -> Finding:
    """How Excel reaches Python: an AppleScript on a Mac, and on Windows a DLL beside Python."""
    if places.script:
        if places.script.is_file() and places.script.read_bytes() == script(interpreter):
            return Finding("Bridge", str(places.script))
        return Finding("Bridge", f"{places.script} is missing or has been changed.", REINSTALL)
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
    try:
        run = subprocess.run([interpreter, "-P", "-c", _ASK], capture_output=True, timeout=120)
    except (OSError, subprocess.TimeoutExpired):
        return None
    words = run.stdout.decode(errors="replace").split()
    return (words[-2], words[-1]) if run.returncode == 0 and len(words) > 1 else None
