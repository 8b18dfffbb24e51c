"""Finds, among many areas on one sheet, those that touch a given one."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Generic, TypeVar

import numpy as np

from xlfuzzy.grid.area import Area

T = TypeVar("T")
# Up to here a loop is quicker than a call to NumPy.
_FEW = 50


class AreaIndex(Generic[T]):
    """Items that are found by their areas, all of which are on one sheet."""

    def __init__(self, pairs: Iterable[tuple[Area, T]]) -> None:
        self._items: dict[Area, list[T]] = defaultdict(list)
        for area, item in pairs:
            self._items[area].append(item)
        # Blocks come first. A single cell can be looked up, and need not be searched for.
        self._areas = sorted(self._items, key=lambda area: area.size == 1)
        self._blocks = sum(area.size > 1 for area in self._areas)
        edges = [(area.top, area.left, area.bottom, area.right) for area in self._areas]
        self._edges = np.array(edges, dtype=np.int32).reshape(-1, 4).T.copy()

    def touching(self, area: Area) -> list[T]:
        """The items whose areas share a cell with this one."""
        single = area.size == 1
        found = list(self._items.get(area, ())) if single else []
        count = self._blocks if single else len(self._areas)
        if count <= _FEW:
            for other in self._areas[:count]:
                is_level = other.top <= area.bottom and other.bottom >= area.top
                if is_level and other.left <= area.right and other.right >= area.left:
                    found += self._items[other]
        else:
            top, left, bottom, right = self._edges[:, :count]
            near = (top <= area.bottom) & (bottom >= area.top)
            near &= (left <= area.right) & (right >= area.left)
            for place in np.flatnonzero(near):
                found += self._items[self._areas[place]]
        return found
