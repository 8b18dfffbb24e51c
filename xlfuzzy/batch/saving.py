"""Writes a file so that it is at all times either the old one or the whole new one."""

import errno
import os
import stat
from pathlib import Path

from xlfuzzy.batch.xlsx.package import ROOT
from xlfuzzy.batch.xlsx.workbook import Workbook
from xlfuzzy.model.errors import InputError

_ELSEWHERE = "or choose another place with -o."


def save(path: Path, data: bytes) -> None:
    """Write a temporary file, and move it into place. On InputError the old file is unchanged."""
    # Write through a symbolic link, not over it.
    target = Path(os.path.realpath(path))
    draft = target.with_name(f"~$xlfuzzy-{os.urandom(6).hex()}.tmp")
    try:
        mode = _mode_to_keep(target, path)
        try:
            with draft.open("xb") as file:
                if mode is not None:
                    draft.chmod(mode)
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {_explain(error)}") from error


def check(path: Path) -> None:
    """Raise now what `save` would raise after a long solve, as far as that can be foreseen."""
    try:
        target = Path(os.path.realpath(path))
        target.parent.stat()
        _mode_to_keep(target, path)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {_explain(error)}") from error


def warnings_after_save(workbook: Workbook, path: Path) -> list[str]:
    """Warn if the saved file seems to be open in a spreadsheet, or was digitally signed."""
    warnings = []
    if any(
        os.path.exists(path.with_name(name)) for name in (f"~${path.name}", f".~lock.{path.name}#")
    ):
        warnings.append(f"{path} seems to be open. Close it without saving, and open it again.")
    if workbook.package.relationships(ROOT, "origin"):
        warnings.append(
            "The workbook's digital signature does not cover the results; sign it again."
        )
    return warnings


def _mode_to_keep(target: Path, path: Path) -> int | None:
    """The permissions of the file to be replaced, if any. Raises InputError if it may not be."""
    if not target.exists():
        return None
    if not target.is_file():
        raise InputError(f"{path} is not a file; give the name of a workbook.")
    mode = stat.S_IMODE(target.stat().st_mode)
    # Replacing a file needs only the folder's permission, so ask for the file's here.
    if not mode & 0o222 or not os.access(target, os.W_OK):
        raise InputError(f"{path} is read-only. Allow changes to it, {_ELSEWHERE}")
    return mode


def _explain(error: OSError) -> str:
    """Why a write failed, and how to mend that."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return f"the disk is full. Free some space, {_ELSEWHERE}"
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return f"its folder does not exist. Create the folder, {_ELSEWHERE}"
    if isinstance(error, PermissionError):
        return f"it is open in Excel, or its folder is read-only. Close it, {_ELSEWHERE}"
    return f"{error.strerror}. Try again, {_ELSEWHERE}"
