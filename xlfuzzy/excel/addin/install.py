"""Installs and removes the add-in. Both are safe to repeat."""

import contextlib
import os
import secrets
import shlex
import sys
from collections.abc import Iterator
from importlib import resources
from pathlib import Path

from xlfuzzy.excel.addin import windows
from xlfuzzy.excel.addin.build import build
from xlfuzzy.excel.addin.paths import InstallPaths
from xlfuzzy.model.errors import InputError

_IN_USE = "Excel is holding {}. Quit Excel, and run this command again."


def install(paths: InstallPaths, interpreter: str = sys.executable) -> list[str]:
    """Write the add-in, its config and a Mac's AppleScript. Returns lines to show the user.

    It changes every file or none.
    """
    if windows.is_store_python():
        raise InputError(f"{windows.STORE_PYTHON} {windows.OTHER_PYTHON}")
    files = {paths.addin: build(), paths.config: _config(paths, interpreter)}
    if paths.script:
        files[paths.script] = applescript(interpreter)
    older = _older_script(paths)
    with contextlib.ExitStack() as undo:
        for file, data in files.items():
            with _reporting_os_errors(file):
                before = file.read_bytes() if file.is_file() else None
            _write_or_delete(file, data)
            undo.callback(_write_or_delete, file, before)
        undo.pop_all()
    for file in older:
        with contextlib.suppress(OSError):
            file.unlink()
    step = (
        "Excel has the old add-in open: quit it, and start" if paths.is_open_in_excel else "Start"
    )
    return [f"Installed {paths.addin}", f"{step} Excel, and look for the Fuzzy tab."]


def remove(paths: InstallPaths) -> list[str]:
    """Delete the files that `install` wrote. Returns lines to show the user."""
    files = [paths.addin, *_older_script(paths), paths.script, paths.config]
    lines = []
    for file in filter(Path.exists, filter(None, files)):
        _write_or_delete(file, None)
        lines.append(f"Removed {file}")
    if paths.config.parent.name == ".xlfuzzy":
        with contextlib.suppress(OSError):
            paths.config.parent.rmdir()
    if lines and paths.is_open_in_excel:
        lines.append("Excel has the add-in open, and keeps the Fuzzy tab until you quit it.")
    return lines or ["The add-in is not installed, so there is nothing to remove."]


def applescript(interpreter: str) -> bytes:
    """The Mac's AppleScript, which runs this Python.

    It is all ASCII, since a plain script does not name its encoding.
    """
    word = shlex.quote(interpreter)
    if not word.isascii():
        octal = "".join(f"\\{byte:03o}" for byte in os.fsencode(interpreter))
        word = f"\"$(printf '{octal}')\""
    literal = word.replace("\\", "\\\\").replace('"', '\\"')
    source = resources.files(__package__).joinpath("xlfuzzy.applescript").read_text("ascii")
    return source.replace("{python}", literal).encode("ascii")


def _older_script(paths: InstallPaths) -> list[Path]:
    """xlwings' AppleScript, if xlfuzzy 0.1 placed it and not xlwings itself."""
    name = paths.settings().get("XLFUZZY_SCRIPT")
    return [paths.script.with_name(Path(name).name)] if paths.script and name else []


def _config(paths: InstallPaths, interpreter: str) -> bytes:
    """The config file's bytes: the key, and the path of Python.

    On Windows, VBA reads only the letters of the system's code page, so the short path may be used.
    """
    key, ending = paths.key or secrets.token_hex(16), "\n" if paths.script else "\r\n"
    for path in (interpreter, windows.short_path(interpreter)):
        # xlwings' DLL takes $( for the start of a setting.
        if not any(mark in path for mark in ('"', "$(", "\n")):
            with contextlib.suppress(UnicodeEncodeError):
                # The key comes first, so that a Mac's VBA need never read a path with accents.
                text = f'"KEY","{key}"{ending}"{paths.interpreter_setting}","{path}"{ending}'
                return text.encode(paths.encoding)
    raise InputError(
        f"Excel cannot read the path of this Python, {interpreter}. Install xlfuzzy in a folder "
        "whose path has only plain letters, digits and spaces, and run this command from there."
    )


def _write_or_delete(file: Path, data: bytes | None) -> None:
    """Replace a file atomically, or delete it if `data` is None.

    The temporary file is named as a lock file, so Excel would not load one that is left behind.
    """
    temporary = file.with_name("~$xlfuzzy.tmp")
    with _reporting_os_errors(file):
        if data is None:
            file.unlink(missing_ok=True)
            return
        if file.is_file() and file.read_bytes() == data:
            return
        file.parent.mkdir(parents=True, exist_ok=True)
        try:
            temporary.write_bytes(data)
            temporary.replace(file)
        finally:
            temporary.unlink(missing_ok=True)


@contextlib.contextmanager
def _reporting_os_errors(file: Path) -> Iterator[None]:
    """Turn a failure to change this file into an InputError that says what to do."""
    try:
        yield
    except OSError as error:
        if isinstance(error, PermissionError) and file.suffix == ".xlam" and file.exists():
            raise InputError(_IN_USE.format(file)) from None
        raise InputError(
            f"{file} cannot be changed: {error.strerror}. Check that you, and on a Mac the "
            "terminal, may write to that folder."
        ) from None
