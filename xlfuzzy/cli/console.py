"""Keeps solver output and control characters off the terminal, and copes with its code page."""

import codecs
import io
import os
import sys

from xlfuzzy.model.words import printable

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


def say(*lines: str, is_error: bool = False) -> None:
    """Print these lines, so that nothing in them can steer the terminal or start another line."""
    text = "\n".join(map(printable, lines))
    print(text, file=sys.stderr if is_error else sys.stdout, flush=True)


def shell_path(path: os.PathLike[str]) -> str:
    """A path as it must be typed in a command."""
    return f'"{path}"' if " " in str(path) else str(path)
