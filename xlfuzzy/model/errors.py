"""What is wrong with an input, where it is, and how to mend it."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """One error in the input, with its place and the way to mend it.

    Attributes
    ----------
    message
        What is wrong and how to mend it.
    cell
        The address, such as ``Model!C7``, when the input came from a workbook.
    field, index
        The argument of `Model` (or the setting) at fault, and the position within it.
    """

    message: str
    cell: str | None = None
    field: str | None = None
    index: tuple[int, ...] = ()

    def __str__(self) -> str:
        place = self.cell or self.field
        if not self.cell and self.index:
            place = f"{self.field}{list(self.index)}"
        return f"{place}: {self.message}" if place else self.message


class InputError(ValueError):
    """A model, setting or file cannot be used. `faults` lists all that was found."""

    def __init__(self, faults: Iterable[Fault] | str) -> None:
        self.faults = (Fault(faults),) if isinstance(faults, str) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


def unexpected(error: Exception) -> str:
    """The message for a failure that is no InputError."""
    if isinstance(error, MemoryError):
        return "there is not enough memory for this workbook; close other programs, or shrink it."
    return (
        f"xlfuzzy met something that it did not expect ({type(error).__name__}: {error}). Your "
        "inputs are unchanged. Save the workbook again from Excel, and if that does not help, "
        "report this."
    )
