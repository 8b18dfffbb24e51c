"""Checks an installed add-in, part by part."""

import subprocess
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from xlfuzzy import __version__
from xlfuzzy.excel.addin.build import built_with
from xlfuzzy.excel.addin.places import Places

_INSTALL = "Quit Excel, and run: xlfuzzy addin install"
_ASK = "import xlwings, xlfuzzy.excel.macros; print(xlfuzzy.__version__, xlwings.__version__)"


class Finding(NamedTuple):
    """`fix` is None where all is well."""

    part: str
    found: str
    fix: str | None = None


def check_addin(places: Places) -> Iterator[Finding]:
    built = built_with(places.addin)
    if built:
        yield Finding("Add-in", str(places.addin))
    else:
        state = "damaged" if places.addin.exists() else "not there"
        yield Finding("Add-in", f"{places.addin} is {state}.", _INSTALL)

    interpreter = places.settings().get(places.key)
    if not interpreter or not Path(interpreter).is_file():
        problem = f"names {interpreter}, which is gone" if interpreter else "names no Python"
        yield Finding("Config", f"{places.config} {problem}.", _INSTALL)
        return
    if places.config.read_bytes().replace(b"\r", b"").endswith(b"\n\n"):
        yield Finding("Config", f"{places.config} ends in a blank line.", _INSTALL)
    elif (running := _versions(interpreter)) is None:
        yield Finding("Config", f"{interpreter} cannot load xlfuzzy and xlwings.", _INSTALL)
    else:
        yield Finding("Config", f"{places.config} names {interpreter}")
        ours = __version__, metadata.version("xlwings")
        if built:
            said = "built by xlfuzzy {} for xlwings {}".format(*built)
            others = [each for each in (running, ours) if each != built]
            now = (
                ", but xlfuzzy {} and xlwings {} are installed.".format(*others[0])
                if others
                else ""
            )
            yield Finding("Versions", said + now, _INSTALL if others else None)
        yield _bridge(places, Path(interpreter), running[1])


def _bridge(places: Places, interpreter: Path, version: str) -> Finding:
    """How Excel reaches Python: an AppleScript on a Mac, and on Windows a DLL beside Python."""
    if places.script:
        if places.script.is_file():
            return Finding("Bridge", str(places.script))
        return Finding("Bridge", f"{places.script} is not there.", _INSTALL)
    name = f"xlwings64-{version}.dll"
    for folder in interpreter.parents[:2]:
        if (folder / name).is_file():
            return Finding("Bridge", str(folder / name))
    return Finding(
        "Bridge",
        f"{name} is not beside {interpreter}, so the FUZZY_ formulas cannot run.",
        "Install xlfuzzy in a virtual environment, and there run: xlfuzzy addin install",
    )


def _versions(interpreter: str) -> tuple[str, str] | None:
    try:
        run = subprocess.run([interpreter, "-P", "-c", _ASK], capture_output=True, timeout=120)
    except (OSError, subprocess.TimeoutExpired):
        return None
    words = run.stdout.decode(errors="replace").split()
    return (words[-2], words[-1]) if run.returncode == 0 and len(words) > 1 else None
