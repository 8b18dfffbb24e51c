"""What the installer and the uninstaller do, once their scripts have a Python.

It runs straight from the wheel, so it may load nothing but the standard library and our own code.
Each install gets a new environment, and the earlier one goes only once the add-in uses the new.
"""

import contextlib
import itertools
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from xlfuzzy.excel.addin import install as addin
from xlfuzzy.excel.addin.paths import InstallPaths, require_install_paths
from xlfuzzy.excel.installer import system
from xlfuzzy.model.errors import InputError

_TEST_SOLVE = (
    "import sys, xlfuzzy as x, xlfuzzy.excel.macros; "
    "sys.exit(not x.solve(x.Model([1], 'max', [[1]], '<=', 1)).has_plan)"
)


def main(wheel: Path, step: str, root: str, uv: str) -> int:
    """Run the step "install", or else uninstall, in the folder `root`. Returns the exit status."""
    try:
        with _installer_lock(Path(root)):
            _refuse_while_excel_is_open()
            if step == "install":
                _install(require_install_paths(), Path(root), wheel, uv)
            else:
                _uninstall(require_install_paths(), Path(root))
    except (InputError, OSError) as error:
        print(f"\n{error}", file=sys.stderr)
        return 1
    return 0


def _install(paths: InstallPaths, root: Path, wheel: Path, uv: str) -> None:
    """Make and test a new environment, point the add-in at it, and remove the older ones."""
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
            *(python, "-I", "-c", _TEST_SOLVE),
        )
        _refuse_while_excel_is_open()
        _run(
            "The add-in could not be put in place. Do as the line above says, and try again.",
            *(python, "-P", "-m", "xlfuzzy", "addin", "install"),
        )
    finally:
        if not _addin_runs_from(paths, new):
            shutil.rmtree(new, ignore_errors=True)
    system.write_launcher(root, new.name)
    for older in _environments(root):
        if older != new:
            # One that is still in use goes with the next install.
            shutil.rmtree(older, ignore_errors=True)


def _uninstall(paths: InstallPaths, root: Path) -> None:
    """Remove the add-in if this installer placed it, the environments and the launcher.

    The script then removes Python, which cannot remove itself.
    """
    if _addin_runs_from(paths, root):
        print(*addin.remove(paths), sep="\n")
    elif paths.addin.exists():
        print(f"{paths.addin} was not put there by this installer, and stays.")
    for folder in _environments(root):
        shutil.rmtree(folder)
    (root / system.LAUNCHER).unlink(missing_ok=True)


def _environments(root: Path) -> list[Path]:
    return [each for each in root.glob("env-*") if each.name[4:].isdecimal()]


def _addin_runs_from(paths: InstallPaths, folder: Path) -> bool:
    """Whether the add-in's Python is in this folder. The Python itself may be a symlink."""
    named = paths.settings().get(paths.interpreter_setting)
    return bool(named and Path(named).parent.resolve().is_relative_to(folder.resolve()))


def _refuse_while_excel_is_open() -> None:
    if system.is_excel_open():
        raise InputError("Excel is open. Save your work, quit Excel, and try again.")


def _run(failure: str, *command: str | Path) -> None:
    """Run a command, and raise InputError with the message `failure` if it fails."""
    if subprocess.run(command, stdin=subprocess.DEVNULL).returncode:
        raise InputError(failure)


@contextlib.contextmanager
def _installer_lock(root: Path) -> Iterator[None]:
    """Hold the installer's lock, since two at once would each remove the other's environment."""
    with (root / "python" / "installing").open("a") as file:
        if not system.lock(file.fileno()):
            raise InputError("The installer is running in another window. Let that one finish.")
        yield
