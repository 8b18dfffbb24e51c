"""Installs and removes the add-in. Both are safe to repeat."""

import contextlib
import sys
from collections.abc import Iterator
from pathlib import Path

from xlfuzzy.excel.addin.build import build, xlwings_file
from xlfuzzy.excel.addin.places import Places
from xlfuzzy.model.errors import InputError

_HELD = "Excel is holding {}. Quit Excel, and run this command again."
_OUR_SCRIPT = "XLFUZZY_SCRIPT"


def install(places: Places, interpreter: str = sys.executable) -> list[str]:
    """Returns what to tell the user."""
    addin, settings = build(), places.settings() | {places.key: interpreter}
    if places.script and not places.script.exists():
        # xlwings' own add-in may use the same script, so `remove` takes only one that we placed.
        settings[_OUR_SCRIPT] = places.script.name
    config = _config(places, settings, interpreter)
    _put(places.addin, addin)
    _put(places.config, config)
    if places.script:
        _put(places.script, xlwings_file(places.script.name).read_bytes())
    step = "Excel has the old add-in open: quit it, and start" if places.is_held else "Start"
    return [f"Installed {places.addin}", f"{step} Excel, and look for the Fuzzy tab."]


def remove(places: Places) -> list[str]:
    files = [places.addin, places.config]
    if places.script and (name := places.settings().get(_OUR_SCRIPT)):
        files.append(places.script.with_name(Path(name).name))
    lines = []
    for file in filter(Path.exists, files):
        with _changing(file):
            file.unlink()
        lines.append(f"Removed {file}")
    if places.config.parent.name == ".xlfuzzy":
        with contextlib.suppress(OSError):
            places.config.parent.rmdir()
    if lines and places.is_held:
        lines.append("Excel has the add-in open, and keeps the Fuzzy tab until you quit it.")
    return lines or ["The add-in is not installed, so there is nothing to remove."]


def _config(places: Places, settings: dict[str, str], interpreter: str) -> bytes:
    # VBA fails on a blank last line.
    ending = "\n" if places.script else "\r\n"
    text = "".join(f'"{key}","{value}"{ending}' for key, value in settings.items())
    with contextlib.suppress(UnicodeEncodeError):
        if not any(mark in interpreter for mark in '"|'):
            return text.encode(places.encoding)
    raise InputError(
        f"Excel cannot read the path of this Python, {interpreter}. Install xlfuzzy in a folder "
        "whose path has only plain letters, digits and spaces, and run this command from there."
    )


def _put(file: Path, data: bytes) -> None:
    """The draft is named as a lock file, so Excel would not load one that is left behind."""
    draft = file.with_name("~$xlfuzzy.tmp")
    with _changing(file):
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
