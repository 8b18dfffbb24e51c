"""A large array that is held as its filled part, such as A1:K1000000 with 100 rows in use."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Padded(Generic[T]):
    """An array of `height` by `width` items, in which the last row and column of `core` repeat.

    For a range, those are blank. An operator keeps the form: in (A:A="x")*2 they hold 0.

    `used` is the size at which it is written out for a function that must see every item. That is
    its whole size, except that whole rows and columns end with the used cells of their sheet.
    """

    core: list[list[T]]
    height: int
    width: int
    used: tuple[int, int]

    @classmethod
    def of(cls, grid: list[list[T]]) -> "Padded[T]":
        """A plain array, in which nothing repeats."""
        return cls(grid, len(grid), len(grid[0]), (len(grid), len(grid[0])))

    @property
    def core_size(self) -> tuple[int, int]:
        return len(self.core), len(self.core[0])

    def cut(self, height: int, width: int) -> list[list[T]]:
        """The first rows and columns, as a plain array that the caller must not change."""
        if (height, width) == self.core_size:
            return self.core
        rows = [row[:width] + row[-1:] * (width - len(row)) for row in self.core[:height]]
        return rows + rows[-1:] * (height - len(rows))

    def counted(self) -> Iterator[tuple[T, int]]:
        """Each item of the core in reading order, with the number of items that it stands for."""
        height, width = self.core_size
        across = repeats(width, self.width)
        last = [count * (self.height - height + 1) for count in across]
        items = itertools.chain.from_iterable(self.core)
        return zip(items, across * (height - 1) + last, strict=True)

    def padding(self) -> list[T]:
        """The items that repeat."""
        height, width = self.core_size
        below = self.core[-1] if height < self.height else []
        return below + ([row[-1] for row in self.core] if width < self.width else [])

    def transposed(self) -> "Padded[T]":
        core = [list(line) for line in zip(*self.core, strict=True)]
        return Padded(core, self.width, self.height, (self.used[1], self.used[0]))

    def part(self, row: int, column: int) -> "Padded[T]":
        """One row, column or item. Both count from 1, and 0 takes them all."""
        height, width = self.core_size
        rows = [self.core[min(row, height) - 1]] if row else self.core
        core = [[line[min(column, width) - 1]] for line in rows] if column else rows
        used = 1 if row else self.used[0], 1 if column else self.used[1]
        return Padded(core, 1 if row else self.height, 1 if column else self.width, used)

    def simplified(self) -> "Padded[T] | list[list[T]]":
        """The plain array if nothing repeats, and otherwise itself."""
        return self.core if self.core_size == (self.height, self.width) else self


def repeats(held: int, length: int) -> list[int]:
    """How many of `length` rows or columns each of those that are `held` stands for."""
    return [1] * (held - 1) + [length - held + 1]


def aligned(arrays: Sequence[Padded[T]]) -> list[Padded[T]]:
    """These arrays at one size, with cores of one size. A single row or column is repeated."""
    height, width = max(each.height for each in arrays), max(each.width for each in arrays)
    core = max(len(each.core) for each in arrays), max(len(each.core[0]) for each in arrays)
    used = max(each.used[0] for each in arrays), max(each.used[1] for each in arrays)
    return [Padded(each.cut(*core), height, width, used) for each in arrays]
