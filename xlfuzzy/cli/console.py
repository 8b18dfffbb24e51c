"""Keeps solver output and control characters off the terminal, and copes with its code page."""

import codecs
import io
import os
import sys

_PLAIN = {"α": "alpha", "μ": "mu", "≤": "<=", "≥": ">=", "±": "+-", "−": "-", "×": "x"}


def reserve_stdout() -> None:
    """Keep standard output for ourselves, and let it show any text in any code page.

    Solvers write to it behind Python's back, and may do so as late as the exit.
    """
    codecs.register_error("xlfuzzy", _spell_out)
    if isinstance(sys.stderr, io.TextIOWrapper):
        sys.stderr.reconfigure(errors="xlfuzzy")
    if isinstance(sys.stdout, io.TextIOWrapper):
        ours = os.dup(1)
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        sys.stdout = os.fdopen(ours, "w", 1, encoding=sys.stdout.encoding, errors="xlfuzzy")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """An encoding error handler that writes α as alpha, and unknown characters as escapes."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text = error.object[error.start : error.end]
    spelt = (_PLAIN.get(each) or each.encode("ascii", "backslashreplace").decode() for each in text)
    return "".join(spelt), error.end


def printable(text: str) -> str:
    """The text with spaces for control characters, so that a workbook cannot steer the terminal."""
    return "".join(each if each == "\n" or not _is_control(each) else " " for each in text)


def shell_path(path: os.PathLike[str]) -> str:
    """A path as it must be typed in a command."""
    return f'"{path}"' if " " in str(path) else str(path)


def _is_control(character: str) -> bool:
    return character < " " or "\x7f" <= character <= "\x9f"
