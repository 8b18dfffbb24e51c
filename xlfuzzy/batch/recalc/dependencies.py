"""Which formulas depend on which cells. One that was filled down a column is looked at once."""

import functools
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from xlfuzzy.batch.recalc.host import WorkbookFormulas
from xlfuzzy.calc.references.formula_reads import FormulaReads, reads_of
from xlfuzzy.calc.references.resolver import ReferenceResolver
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.formula import Fill, Formula
from xlfuzzy.grid.index import AreaIndex

Run = tuple[Fill, range]
"""Some of a fill's formulas, by their places."""


class FilledReference(NamedTuple):
    """One reference of a fill, as its first and its last formula have it.

    An edge that shifts for only a part of the way is taken to stand at its furthest.
    """

    fill: Fill
    first: Area
    last: Area

    @property
    def edges_shift(self) -> tuple[bool, bool]:
        """Whether the top and the bottom go down with the formula."""
        steps = self.fill.count - 1
        return (
            self.last.top - self.first.top == steps,
            self.last.bottom - self.first.bottom == steps,
        )

    def area_read_by(self, places: range) -> Area:
        """All the cells that the formulas at these places read through this reference."""
        (top_shifts, bottom_shifts), first = self.edges_shift, self.first
        bottom = first.bottom + places[-1] if bottom_shifts else self.last.bottom
        return Area(
            first.sheet, first.top + places[0] * top_shifts, first.left, bottom, first.right
        )

    def places_reading(self, area: Area) -> range:
        """The places of the formulas that read an area, which this reference must touch."""
        (top_shifts, bottom_shifts), count = self.edges_shift, self.fill.count
        start = max(area.top - self.first.bottom, 0) if bottom_shifts else 0
        return range(start, min(area.bottom - self.first.top + 1, count) if top_shifts else count)


class DependencyGraph:
    """The dependencies of a workbook as it was opened. Each sheet is indexed when needed.

    `reads(formula)` gives what a formula reads, and `references(fill)` a fill's references.
    """

    def __init__(self, workbook: WorkbookFormulas, resolver: ReferenceResolver) -> None:
        self._sheets, self.resolver = dict(workbook.sheets), resolver
        self._homes: dict[str, AreaIndex[Fill]] = {}
        self.reads = functools.lru_cache(2**15)(self._reads)
        self.references = functools.cache(self._references)

    def fills(self) -> Iterator[Fill]:
        return (fill for sheet in self._sheets.values() for fill in sheet.fills)

    def runs_in(self, area: Area) -> list[Run]:
        """The formulas that fill any cell of an area, as runs of their fills."""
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
        """The formulas that may read cells that they do not name."""
        fills = (fill for fill in self.fills() if self.reads(fill.first).has_dynamic_references)
        return [formula for fill in fills for formula in fill.formulas()]

    def dependents(self, areas: Iterable[Area]) -> list[Formula]:
        """The formulas that read these areas, directly or through others."""
        found, waiting = _FormulaSet(), list(areas)
        while waiting:
            area = waiting.pop()
            for reference in self._readers[area.sheet].touching(area):
                if places := found.add(reference.fill, reference.places_reading(area)):
                    waiting.append(reference.fill.part(places))
        return in_order(fill.formula(place) for fill, places in found.runs() for place in places)

    def precedents(self, areas: Iterable[Area]) -> list[Run]:
        """The formulas in these areas, and all that they read, directly or through others."""
        found, waiting = _FormulaSet(), list(areas)
        seen = set(waiting)
        while waiting:
            for fill, places in self.runs_in(waiting.pop()):
                references = self.references(fill)
                # A running total would otherwise be followed up its column a cell at a time.
                if any(
                    s.first.bottom < fill.area.top and s.last.overlap(fill.area) for s in references
                ):
                    places = range(places.stop)
                if places := found.add(fill, places):
                    fresh = dict.fromkeys(
                        reference.area_read_by(places) for reference in references
                    )
                    waiting += (area for area in fresh if area not in seen)
                    seen.update(fresh)
        return list(found.runs())

    @functools.cached_property
    def _readers(self) -> dict[str, AreaIndex[FilledReference]]:
        """By sheet, an index of the references to it, by the cells that they read."""
        by_sheet = defaultdict(list)
        for fill in self.fills():
            for reference in self.references(fill):
                by_sheet[reference.first.sheet].append(
                    (reference.area_read_by(range(fill.count)), reference)
                )
        indexes = {sheet: AreaIndex(pairs) for sheet, pairs in by_sheet.items()}
        return defaultdict(lambda: AreaIndex(()), indexes)

    def _reads(self, formula: Formula) -> FormulaReads:
        return reads_of(formula, self.resolver)

    def _references(self, fill: Fill) -> list[FilledReference]:
        firsts, lasts = (self.reads(fill.formula(at)).areas for at in (0, fill.count - 1))
        if len(firsts) != len(lasts):
            # A reference runs off the foot of the sheet.
            lasts = [replace(area, bottom=area.bottom + fill.count) for area in firsts]
        return [
            FilledReference(fill, *pair) for pair in dict.fromkeys(zip(firsts, lasts, strict=True))
        ]


def in_order(formulas: Iterable[Formula]) -> list[Formula]:
    """Formulas sorted by sheet, row and column."""
    return sorted(formulas, key=lambda each: (each.area.sheet, each.area.top, each.area.left))


class _FormulaSet:
    """A set of formulas, at a byte each."""

    def __init__(self) -> None:
        self._marks: dict[Fill, bytearray] = {}

    def add(self, fill: Fill, places: range) -> range:
        """Add a fill's formulas. Returns the places from the first that is new to the last."""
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
