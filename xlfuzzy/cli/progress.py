"""A progress bar on standard error, shown only on a terminal."""

import sys

_WIDTH = 30


def show(done: int, total: int, what: str) -> None:
    if sys.stderr.isatty() and total > 1:
        bar = "#" * (_WIDTH * done // total)
        print(f"\r[{bar:.<{_WIDTH}}] {done:,} of {total:,} {what}", end="", file=sys.stderr)
        sys.stderr.flush()


def clear() -> None:
    """Overwrite the bar with spaces, as an old Windows console cannot use escape codes."""
    if sys.stderr.isatty():
        print("\r" + " " * 72 + "\r", end="", file=sys.stderr, flush=True)
