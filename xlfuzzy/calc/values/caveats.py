"""What has to be said of a value that spreadsheets do not all agree on."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_heard = ContextVar[list[str] | None]("remarks", default=None)


@contextmanager
def listening() -> Iterator[list[str]]:
    """Gathers the remarks that are made while a formula is worked out."""
    heard: list[str] = []
    token = _heard.set(heard)
    try:
        yield heard
    finally:
        _heard.reset(token)


def remark(text: str) -> bool:
    """`text` follows the words "this formula". Returns whether anything is listening."""
    heard = _heard.get()
    if heard is not None and text not in heard:
        heard.append(text)
    return heard is not None
