"""Which formulas depend on which cells. One that was filled down a column is looked at once."""

import functools
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from xlfuzzy.batch.recalc.host import Workbook
from xlfuzzy.calc.references.directory import Directory
from xlfuzzy.calc.references.formula_reads import FormulaReads, reads_of
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.formula import Fill, Formula
from xlfuzzy.grid.index import AreaIndex

Run = tuple[Fill, range]
"""Some of a fill's formulas, by their places."""


class FilledReference(NamedTuple):
    """One reference of a fill, as its first and its last formula have it.

    An edge that moves for only a part of the way is taken to stand at its furthest.
    """

    fill: Fill
    first: Area
    last: Area

    @property
    def moves(self) -> tuple[bool, bool]:
        """Whether the top and the bottom go down with the formula."""
        steps = self.fill.count - 1
        return (
            self.last.top - self.first.top == steps,
            self.last.bottom - self.first.bottom == steps,
        )

    def over(self, places: range) -> Area:
        """All that the formulas at these places read."""
        (top_moves, bottom_moves), first = self.moves, self.first
        bottom = first.bottom + places[-1] if bottom_moves else self.last.bottom
        return Area(first.sheet, first.top + places[0] * top_moves, first.left, bottom, first.right)

    def reading(self, area: Area) -> range:
        """The places of the formulas that read an area which the sweep touches."""
        (top_moves, bottom_moves), count = self.moves, self.fill.count
        start = max(area.top - self.first.bottom, 0) if bottom_moves else 0
        return range(start, min(area.bottom - self.first.top + 1, count) if top_moves else count)


class Graph:
    """A picture of the workbook as it was opened. Each sheet is looked at only when needed."""

    def __init__(self, workbook: Workbook, directory: Directory) -> None:
        self._sheets, self.directory = dict(workbook.sheets), directory
        self._homes: dict[str, AreaIndex[Fill]] = {}
        self.reads = functools.lru_cache(2**15)(self._reads)
        self.sweeps = functools.cache(self._sweeps)

    def fills(self) -> Iterator[Fill]:
        return (fill for sheet in self._sheets.values() for fill in sheet.fills)

    def runs_in(self, area: Area) -> list[Run]:
        if area.sheet not in self._homes:
            fills = self._sheets[area.sheet].fills if area.sheet in self._sheets else []
            self._homes[area.sheet] = AreaIndex((fill.area, fill) for fill in fills)
        return [(fill, fill.places(area)) for fill in self._homes[area.sheet].touching(area)]

    def within(self, area: Area) -> list[Formula]:
        """The formulas that fill any cell of an area."""
        return in_order(fill.formula(at) for fill, places in self.runs_in(area) for at in places)

    def forget(self, sheet: str) -> None:
        """Leave out the formulas of a sheet that is being replaced."""
        self._homes.pop(sheet, None)
        if (gone := self._sheets.pop(sheet, None)) and gone.fills:
            vars(self).pop("_readers", None)

    def hides_rows(self, areas: Iterable[Area]) -> bool:
        titles = {area.sheet for area in areas} & self._sheets.keys()
        return any(self._sheets[title].hides_rows for title in titles)

    def dynamic_formulas(self) -> list[Formula]:
        fills = (fill for fill in self.fills() if self.reads(fill.first).has_dynamic_references)
        return [formula for fill in fills for formula in fill.formulas()]

    def dependents(self, areas: Iterable[Area]) -> list[Formula]:
        """The formulas that read these areas, at first hand or through others."""
        found, waiting = _Marks(), list(areas)
        while waiting:
            area = waiting.pop()
            for sweep in self._readers[area.sheet].touching(area):
                if places := found.add(sweep.fill, sweep.reading(area)):
                    waiting.append(sweep.fill.part(places))
        return in_order(fill.formula(place) for fill, places in found.runs() for place in places)

    def behind(self, areas: Iterable[Area]) -> list[Run]:
        """The formulas in these areas, and all that they read, at first hand or not."""
        found, waiting = _Marks(), list(areas)
        seen = set(waiting)
        while waiting:
            for fill, places in self.runs_in(waiting.pop()):
                sweeps = self.sweeps(fill)
                # A running total would else be followed up its column a cell at a time.
                if any(
                    s.first.bottom < fill.area.top and s.last.overlap(fill.area) for s in sweeps
                ):
                    places = range(places.stop)
                if places := found.add(fill, places):
                    fresh = dict.fromkeys(sweep.over(places) for sweep in sweeps)
                    waiting += (area for area in fresh if area not in seen)
                    seen.update(fresh)
        return list(found.runs())

    @functools.cached_property
    def _readers(self) -> dict[str, AreaIndex[FilledReference]]:
        by_sheet = defaultdict(list)
        for fill in self.fills():
            for sweep in self.sweeps(fill):
                by_sheet[sweep.first.sheet].append((sweep.over(range(fill.count)), sweep))
        indexes = {sheet: AreaIndex(pairs) for sheet, pairs in by_sheet.items()}
        return defaultdict(lambda: AreaIndex(()), indexes)

    def _reads(self, formula: Formula) -> FormulaReads:
        return reads_of(formula, self.directory)

    def _sweeps(self, fill: Fill) -> list[FilledReference]:
        firsts, lasts = (self.reads(fill.formula(at)).areas for at in (0, fill.count - 1))
        if len(firsts) != len(lasts):
            # A reference runs off the foot of the sheet.
            lasts = [replace(area, bottom=area.bottom + fill.count) for area in firsts]
        return [
            FilledReference(fill, *pair) for pair in dict.fromkeys(zip(firsts, lasts, strict=True))
        ]


def in_order(formulas: Iterable[Formula]) -> list[Formula]:
    return sorted(formulas, key=lambda each: (each.area.sheet, each.area.top, each.area.left))


class _Marks:
    """A set of formulas, at a byte each."""

    def __init__(self) -> None:
        self._marks: dict[Fill, bytearray] = {}

    def add(self, fill: Fill, places: range) -> range:
        """Returns the places from the first that is new to the last."""
        if fill not in self._marks:
            self._marks[fill] = bytearray(fill.count)
        marks = self._marks[fill]
        if (start := marks.find(0, places.start, places.stop)) < 0:
            return range(0)
        stop = marks.rfind(0, start, places.stop) + 1
        marks[start:stop] = b"\1" * (stop - start)
        return range(start, stop)

    def runs(self) -> Iterator[Run]:
        for fill, marks in self._marks.items():
            stop = 0
            while (start := marks.find(1, stop)) >= 0:
                stop = end if (end := marks.find(0, start)) >= 0 else fill.count
                yield fill, range(start, stop)
