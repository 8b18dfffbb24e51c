"""Turns the arguments of `Model` into clean arrays, collecting every fault on the way."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from xlfuzzy.model.arrays import Bools, Floats, Sparse
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.words import fold, listing, quote, suggest, tidy

# Solvers take numbers from here upward for infinity.
HUGE = 1e20

Words = str | Iterable[str | None] | None


class Arguments:
    """Each method returns a usable stand-in after a fault, so that checking can go on."""

    def __init__(self) -> None:
        self.faults: list[Fault] = []

    def fault(self, field: str, message: str, *index: int) -> None:
        self.faults.append(Fault(message, field=field, index=tuple(map(int, index))))

    def refuse(self, field: str, where: Bools, message: str) -> None:
        for index in np.argwhere(where):
            self.fault(field, message, *index)

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(self.faults)

    def coefficients(self, field: str, given: Any, width: int | None = None) -> Sparse:
        """A matrix from nested lists, an array or a SciPy sparse matrix. None is 0."""
        if hasattr(given, "tocsr"):
            entries = given.tocsr().tocoo(copy=True)
            entries.sum_duplicates()
            matrix = Sparse.from_entries(entries.shape, entries.row, entries.col, entries.data)
        elif isinstance(given, Sparse):
            matrix = given
        else:
            matrix = Sparse.from_dense(self._dense(field, given, width or 0))
        if width is not None and matrix.shape[1] != width:
            message = f"has {matrix.shape[1]} columns; give one for each of the {width} variables."
            self.fault(field, message)
        for entry in np.flatnonzero(~(np.abs(matrix.values) < HUGE)):
            message = f"{matrix.values[entry]:g} cannot be a coefficient; keep it within ±1e20."
            self.fault(field, message, matrix.rows[entry], matrix.columns[entry])
        return matrix

    def _dense(self, field: str, given: Any, width: int) -> Floats:
        try:
            array = np.asarray(given)
            if array.dtype == object:
                array = np.where(np.equal(array, None), 0.0, array)  # type: ignore[call-overload]
            array = array.astype(np.float64)
        except (TypeError, ValueError):
            array = np.zeros(())
        if array.ndim not in (1, 2):
            self.fault(field, "give rows of numbers, all of one length.")
            raise InputError(self.faults)
        return np.atleast_2d(array) if len(array) else np.zeros((0, width))

    def numbers(self, field: str, given: Any, count: int) -> Floats:
        """`count` numbers, with NaN for those not given. One number stands for all."""
        try:
            array = np.array(np.nan if given is None else given, dtype=np.float64)
        except (TypeError, ValueError):
            self.fault(field, "give numbers, with None for any that are left out.")
            return np.full(count, np.nan)
        if array.ndim == 0:
            return np.full(count, array)
        return array.ravel() if self._fits(field, array.size, count) else np.full(count, np.nan)

    def finite(self, field: str, given: Any, count: int) -> Floats:
        array = self.numbers(field, given, count)
        self.refuse(field, np.abs(array) >= HUGE, "this is too large; keep it within ±1e20.")
        return array

    def words(
        self, field: str, given: Words, count: int, known: Mapping[str, str], blank: str | None
    ) -> tuple[str, ...]:
        """`count` words in their standard spelling. One word stands for all."""
        typed = [given] * count if given is None or isinstance(given, str) else list(given)
        standard = list(dict.fromkeys(known.values()))
        if not self._fits(field, len(typed), count):
            return (standard[0],) * count
        choices = listing(standard, "or")
        words = []
        for index, item in enumerate(typed):
            text = "" if item is None else fold(str(item)).replace(" ", "")
            word = known.get(text) if text else blank
            if word is None and text:
                hint = suggest(text, standard) if text.isalpha() else ""
                self.fault(field, f"{quote(item)} is not a {field}; write {choices}.{hint}", index)
            elif word is None:
                self.fault(field, f"the {field} is missing; write {choices}.", index)
            words.append(word or standard[0])
        return tuple(words)

    def names(self, field: str, given: Words, count: int, prefix: str) -> tuple[str, ...]:
        """`count` different names, numbered from `prefix` where none is given."""
        typed = [None] * count if given is None else [given] if isinstance(given, str) else given
        names = ["" if item is None else tidy(str(item)) for item in typed]
        if not self._fits(field, len(names), count):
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

    def _fits(self, field: str, found: int, count: int) -> bool:
        if found != count:
            self.fault(field, f"has {found} entries; give {count}.")
        return found == count
