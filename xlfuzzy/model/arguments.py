"""Turns the arguments of `Model` into clean arrays, collecting every fault on the way."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from xlfuzzy.model.arrays import Bools, Floats
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.words import fold, listing, quote, suggest, tidy

# Solvers take numbers from here upward for infinity.
HUGE = 1e20
TOO_LARGE = "this is too large; keep it within ±1e20."
MOST_RANGE_CELLS = 20_000_000
"""The most cells in a named range, and so the most entries in an argument."""

Words = str | Iterable[str | None] | None


def as_floats(given: Any) -> Floats:
    """Numbers as an array, with NaN for None. An integer beyond any float is infinite."""
    try:
        return np.array(given, dtype=np.float64)
    except OverflowError:
        cells = np.array(given, dtype=object)
        for place, cell in np.ndenumerate(cells):
            if isinstance(cell, int | Fraction) and not -HUGE < cell < HUGE:
                cells[place] = np.inf if cell > 0 else -np.inf
        return cells.astype(np.float64)


class ArgumentChecker:
    """Converts arguments to arrays, and collects the faults in them.

    Each method returns a usable stand-in after a fault, so that checking can go on.
    """

    def __init__(self) -> None:
        self.faults: list[Fault] = []

    def fault(self, field: str, message: str, *index: int) -> None:
        # Limits are read as a block of one column, but are a vector to the user.
        place = index[:1] if field.startswith("rhs") else index
        self.faults.append(Fault(message, field=field, index=tuple(map(int, place))))

    def refuse(self, field: str, where: Bools, message: str) -> None:
        """Add a fault at each place where the mask is true."""
        for index in np.argwhere(where):
            self.fault(field, message, *index)

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(self.faults)

    def limit_size(self, field: str, count: int, noun: str = "entries") -> None:
        """Raise InputError for more than a range may hold, before any memory is spent on it."""
        if count > MOST_RANGE_CELLS:
            self.fault(field, f"has {count:,} {noun}; give at most {MOST_RANGE_CELLS:,}.")
            self.raise_faults()

    def numbers(self, field: str, given: Any, count: int) -> Floats:
        """`count` numbers, with NaN for those not given. One number stands for all."""
        try:
            array = as_floats(given)
        except (TypeError, ValueError):
            self.fault(field, "give numbers, with None for any that are left out.")
            return np.full(count, np.nan)
        if array.ndim == 0:
            return np.full(count, array)
        return array.ravel() if self.fits(field, array.size, count) else np.full(count, np.nan)

    def finite(self, field: str, given: Any, count: int) -> Floats:
        """Like `numbers`, but refuses any that a solver would take for infinite."""
        array = self.numbers(field, given, count)
        self.refuse(field, np.abs(array) >= HUGE, TOO_LARGE)
        return np.clip(array, -HUGE, HUGE)

    def words(
        self, field: str, given: Words, count: int, known: Mapping[str, str], blank: str | None
    ) -> tuple[str, ...]:
        """`count` words in their standard spelling. One word stands for all."""
        typed = [given] * count if given is None or isinstance(given, str) else list(given)
        standard = list(dict.fromkeys(known.values()))
        if not self.fits(field, len(typed), count):
            return (standard[0],) * count
        choices, noun = listing(standard, "or"), field.removeprefix("goal_")
        words = []
        for index, item in enumerate(typed):
            text = "" if item is None else fold(str(item)).replace(" ", "")
            word = known.get(text) if text else blank
            if word is None and text:
                hint = suggest(text, standard) if text[0].isalpha() else ""
                self.fault(field, f"{quote(item)} is not a {noun}; write {choices}.{hint}", index)
            elif word is None:
                self.fault(field, f"the {field} is missing; write {choices}.", index)
            words.append(standard[0] if word is None else word)
        return tuple(words)

    def names(self, field: str, given: Words, count: int, prefix: str) -> tuple[str, ...]:
        """`count` different names, numbered from `prefix` where none is given."""
        typed = [None] * count if given is None else [given] if isinstance(given, str) else given
        names = ["" if item is None else tidy(str(item)) for item in typed]
        if not self.fits(field, len(names), count):
            names = [""] * count
        taken = set()
        for index, name in enumerate(names):
            if name and name in taken:
                self.fault(field, f"the name {quote(name)} is used twice; change one.", index)
            taken.add(name)
        for index, name in enumerate(names):
            if not name:
                names[index] = f"{prefix}{index + 1}"
                while names[index] in taken:
                    names[index] += "'"
        return tuple(names)

    def fits(self, field: str, found: int, count: int) -> bool:
        """Whether an argument has `count` entries. Adds a fault if not."""
        if found != count:
            self.fault(field, f"has {found} entries; give {count}.")
        return found == count
