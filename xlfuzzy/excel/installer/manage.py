"""What the installer and the uninstaller do, once their scripts have a Python.

It runs straight from the wheel, so it may load nothing but the standard library and our own code.
Each install gets a new environment, and the earlier one goes only when Excel has been led to it.
"""

import contextlib
import itertools
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from xlfuzzy.excel.addin import install as addin
from xlfuzzy.excel.addin.paths import Places, required_places
from xlfuzzy.excel.installer import system
from xlfuzzy.model.errors import InputError

_TRIAL = (
    "import sys, xlfuzzy as x, xlfuzzy.excel.macros; "
    "sys.exit(not x.solve(x.Model([1], 'max', [[1]], '<=', 1)).has_plan)"
)


def main(wheel: Path, step: str, root: str, uv: str) -> int:
    try:
        with _alone(Path(root)):
            _refuse_while_excel_is_open()
            if step == "install":
                _install(required_places(), Path(root), wheel, uv)
            else:
                _uninstall(required_places(), Path(root))
    except (InputError, OSError) as error:
        print(f"\n{error}", file=sys.stderr)
        return 1
    return 0


def _install(places: Places, root: Path, wheel: Path, uv: str) -> None:
    folders = (root / f"env-{number}" for number in itertools.count(1))
    new = next(folder for folder in folders if not folder.exists())
    python = new / system.PYTHON_IN_ENVIRONMENT
    try:
        print("Downloading the solver and the other libraries.", flush=True)
        _run(
            "Python could not be set up. Check that the disk has room, and try again.",
            *(uv, "venv", "--quiet", "--no-project", "--python", sys.executable, new),
        )
        _run(
            "The download failed. Check your internet connection, and try again.",
            *(uv, "pip", "install", "--only-binary", ":all:", "--python", python, wheel),
        )
        print("Solving a test model.", flush=True)
        _run(
            "The solver does not work on this computer. Report this, with the lines above.",
            *(python, "-I", "-c", _TRIAL),
        )
        _refuse_while_excel_is_open()
        _run(
            "The add-in could not be put in place. Do as the line above says, and try again.",
            *(python, "-P", "-m", "xlfuzzy", "addin", "install"),
        )
    finally:
        if not _leads_to(places, new):
            shutil.rmtree(new, ignore_errors=True)
    system.write_launcher(root, new.name)
    for older in _environments(root):
        if older != new:
            # One that is still in use goes with the next install.
            shutil.rmtree(older, ignore_errors=True)


def _uninstall(places: Places, root: Path) -> None:
    """The script then removes Python, which cannot remove itself."""
    if _leads_to(places, root):
        print(*addin.remove(places), sep="\n")
    elif places.addin.exists():
        print(f"{places.addin} was not put there by this installer, and stays.")
    for folder in _environments(root):
        shutil.rmtree(folder)
    (root / system.LAUNCHER).unlink(missing_ok=True)


def _environments(root: Path) -> list[Path]:
    return [each for each in root.glob("env-*") if each.name[4:].isdecimal()]


def _leads_to(places: Places, folder: Path) -> bool:
    """Whether the add-in's Python is in this folder. The Python itself may be a link."""
    named = places.settings().get(places.entry)
    return bool(named and Path(named).parent.resolve().is_relative_to(folder.resolve()))


def _refuse_while_excel_is_open() -> None:
    if system.is_excel_open():
        raise InputError("Excel is open. Save your work, quit Excel, and try again.")


def _run(failure: str, *command: str | Path) -> None:
    if subprocess.run(command, stdin=subprocess.DEVNULL).returncode:
        raise InputError(failure)


@contextlib.contextmanager
def _alone(root: Path) -> Iterator[None]:
    """Two installers at once would each remove the other's environment."""
    with (root / "python" / "installing").open("a") as file:
        if not system.lock(file.fileno()):
            raise InputError("The installer is running in another window. Let that one finish.")
        yield
