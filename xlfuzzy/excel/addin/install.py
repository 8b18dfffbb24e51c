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
from xlfuzzy.excel.addin.paths import Places
from xlfuzzy.model.errors import InputError

_HELD = "Excel is holding {}. Quit Excel, and run this command again."


def install(places: Places, interpreter: str = sys.executable) -> list[str]:
    """Changes every file or none. Returns what to tell the user."""
    if windows.is_store_python():
        raise InputError(f"{windows.STORE_PYTHON} {windows.OTHER_PYTHON}")
    files = {places.addin: build(), places.config: _config(places, interpreter)}
    if places.script:
        files[places.script] = script(interpreter)
    older = _older_script(places)
    with contextlib.ExitStack() as undo:
        for file, data in files.items():
            with _changing(file):
                before = file.read_bytes() if file.is_file() else None
            _put(file, data)
            undo.callback(_put, file, before)
        undo.pop_all()
    for file in older:
        with contextlib.suppress(OSError):
            file.unlink()
    step = "Excel has the old add-in open: quit it, and start" if places.is_held else "Start"
    return [f"Installed {places.addin}", f"{step} Excel, and look for the Fuzzy tab."]


def remove(places: Places) -> list[str]:
    files = [places.addin, *_older_script(places), places.script, places.config]
    lines = []
    for file in filter(Path.exists, filter(None, files)):
        _put(file, None)
        lines.append(f"Removed {file}")
    if places.config.parent.name == ".xlfuzzy":
        with contextlib.suppress(OSError):
            places.config.parent.rmdir()
    if lines and places.is_held:
        lines.append("Excel has the add-in open, and keeps the Fuzzy tab until you quit it.")
    return lines or ["The add-in is not installed, so there is nothing to remove."]


def script(interpreter: str) -> bytes:
    """The Mac's AppleScript. It is all ASCII, since a plain script does not name its encoding."""
    word = shlex.quote(interpreter)
    if not word.isascii():
        octal = "".join(f"\\{byte:03o}" for byte in os.fsencode(interpreter))
        word = f"\"$(printf '{octal}')\""
    literal = word.replace("\\", "\\\\").replace('"', '\\"')
    source = resources.files(__package__).joinpath("xlfuzzy.applescript").read_text("ascii")
    return source.replace("{python}", literal).encode("ascii")


def _older_script(places: Places) -> list[Path]:
    """xlwings' AppleScript, if xlfuzzy 0.1 placed it and not xlwings itself."""
    name = places.settings().get("XLFUZZY_SCRIPT")
    return [places.script.with_name(Path(name).name)] if places.script and name else []


def _config(places: Places, interpreter: str) -> bytes:
    """On Windows, VBA reads only the letters of the system's code page."""
    key, ending = places.key or secrets.token_hex(16), "\n" if places.script else "\r\n"
    for path in (interpreter, windows.short_path(interpreter)):
        # xlwings' DLL takes $( for the start of a setting.
        if not any(mark in path for mark in ('"', "$(", "\n")):
            with contextlib.suppress(UnicodeEncodeError):
                # The key comes first, so that a Mac's VBA need never read a path with accents.
                text = f'"KEY","{key}"{ending}"{places.entry}","{path}"{ending}'
                return text.encode(places.encoding)
    raise InputError(
        f"Excel cannot read the path of this Python, {interpreter}. Install xlfuzzy in a folder "
        "whose path has only plain letters, digits and spaces, and run this command from there."
    )


def _put(file: Path, data: bytes | None) -> None:
    """The draft is named as a lock file, so Excel would not load one that is left behind."""
    draft = file.with_name("~$xlfuzzy.tmp")
    with _changing(file):
        if data is None:
            file.unlink(missing_ok=True)
            return
        if file.is_file() and file.read_bytes() == data:
            return
        file.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(data)
            draft.replace(file)
        finally:
            draft.unlink(missing_ok=True)


@contextlib.contextmanager
def _changing(file: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if isinstance(error, PermissionError) and file.suffix == ".xlam" and file.exists():
            raise InputError(_HELD.format(file)) from None
        raise InputError(
            f"{file} cannot be changed: {error.strerror}. Check that you, and on a Mac the "
            "terminal, may write to that folder."
        ) from None
