"""The array types that the layers hand to one another."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Sparse:
    """A matrix as its non-zero entries, sorted by row."""

    shape: tuple[int, int]
    rows: Ints
    columns: Ints
    values: Floats

    @classmethod
    def from_entries(
        cls, shape: tuple[int, int], rows: ArrayLike, columns: ArrayLike, values: ArrayLike
    ) -> Self:
        """Build from entries in any order. No position may occur twice."""
        row = np.asarray(rows, dtype=np.int64)
        column = np.asarray(columns, dtype=np.int64)
        value = np.asarray(values, dtype=np.float64)
        order = np.lexsort((column, row))
        order = order[value[order] != 0]
        return cls(shape, row[order], column[order], value[order])

    @classmethod
    def summed(
        cls, shape: tuple[int, int], rows: Ints, columns: Ints, values: Floats, noise: float = 1e-13
    ) -> Self:
        """Build from entries that may share a position. A column may be −1, as a constant's is.

        A sum that is at most `noise` times the size of its terms has cancelled, and is left out.
        """
        places, place = np.unique(rows * (shape[1] + 1) + columns + 1, return_inverse=True)
        sums = np.bincount(place, values, len(places)).astype(np.float64)
        kept = np.abs(sums) > noise * np.bincount(place, np.abs(values), len(places))
        rows, columns = np.divmod(places[kept], shape[1] + 1)
        return cls(shape, rows, columns - 1, sums[kept])

    @classmethod
    def zeros(cls, shape: tuple[int, int]) -> Self:
        return cls.from_entries(shape, [], [], [])

    @classmethod
    def from_dense(cls, matrix: Floats) -> Self:
        rows, columns = np.nonzero(matrix)
        return cls((matrix.shape[0], matrix.shape[1]), rows, columns, matrix[rows, columns])

    def plus(self, rows: Ints, columns: Ints, values: Floats) -> "Sparse":
        """A copy with more entries, at positions that are free."""
        old, new = (self.rows, self.columns, self.values), (rows, columns, values)
        return Sparse.from_entries(self.shape, *map(np.append, old, new))

    @classmethod
    def stack(cls, parts: Sequence["Sparse"]) -> "Sparse":
        """The parts one above another, as wide as the widest."""
        if len(parts) == 1:
            return parts[0]
        tops = np.cumsum([0, *(part.shape[0] for part in parts)])
        return cls(
            (int(tops[-1]), max(part.shape[1] for part in parts)),
            np.concatenate([part.rows + top for part, top in zip(parts, tops, strict=False)]),
            np.concatenate([part.columns for part in parts]),
            np.concatenate([part.values for part in parts]),
        )

    def widened(self, width: int) -> "Sparse":
        """The same entries, with empty columns added up to this width."""
        return Sparse((self.shape[0], width), self.rows, self.columns, self.values)

    def to_dense(self) -> Floats:
        matrix = np.zeros(self.shape)
        matrix[self.rows, self.columns] = self.values
        return matrix

    def starts(self) -> Ints:
        """Where each row's entries begin, and lastly where they all end."""
        return np.searchsorted(self.rows, np.arange(self.shape[0] + 1))

    def take_rows(self, chosen: Bools) -> "Sparse":
        """The rows where the mask is true, numbered afresh."""
        keep = chosen[self.rows]
        rows = (np.cumsum(chosen) - 1)[self.rows[keep]]
        shape = (int(chosen.sum()), self.shape[1])
        return Sparse(shape, rows, self.columns[keep], self.values[keep])

    def take_entries(self, chosen: Bools) -> "Sparse":
        return Sparse(self.shape, self.rows[chosen], self.columns[chosen], self.values[chosen])

    def dot(self, x: Floats) -> Floats:
        return self._row_sums(self.values * x[self.columns])

    def size(self, x: Floats) -> Floats:
        """Σ|a·x| of each row, which is the scale of the rounding error in `dot`."""
        return self._row_sums(np.abs(self.values * x[self.columns]))

    def _row_sums(self, terms: Floats) -> Floats:
        return np.bincount(self.rows, terms, minlength=self.shape[0]).astype(np.float64)
