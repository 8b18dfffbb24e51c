"""Caveats: notes that Excel may give a formula another value than the evaluator does."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_collected = ContextVar[list[str] | None]("caveats", default=None)


@contextmanager
def collecting_caveats() -> Iterator[list[str]]:
    """Collect the caveats that are reported while a formula is evaluated."""
    caveats: list[str] = []
    token = _collected.set(caveats)
    try:
        yield caveats
    finally:
        _collected.reset(token)


def report_caveat(text: str) -> bool:
    """Report a caveat, in words that follow "this formula".

    Returns whether caveats are being collected. If not, no warning can reach the user, so the
    caller may have to refuse the formula.
    """
    caveats = _collected.get()
    if caveats is not None and text not in caveats:
        caveats.append(text)
    return caveats is not None
