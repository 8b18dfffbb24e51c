"""What a cell can hold, as it is read and as it is stored."""

import datetime
from dataclasses import dataclass


@dataclass(frozen=True)
class Unreadable:
    """A cell whose value is an error or is not known. It is never a blank."""

    why: str
    code: str | None = None


def error_cell(code: str) -> Unreadable:
    """The content of a cell that shows an error, such as #N/A."""
    return Unreadable(f"this cell shows the error {code}; mend its formula or type a value.", code)


class Percent(float):
    """A number that its cell shows as a percentage."""


Cell = float | str | bool | datetime.date | datetime.time | datetime.timedelta | Unreadable | None
Grid = list[list[Cell]]


@dataclass(frozen=True)
class ErrorValue:
    """An error that a formula gives, such as #N/A."""

    code: str


Stored = float | str | bool | ErrorValue | None
