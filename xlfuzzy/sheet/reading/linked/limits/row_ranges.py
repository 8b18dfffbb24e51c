"""The hidden column that says which of the user's ranges each row of limits is part of.

A row holds a formula such as

    =MAX(3,ISREF(Plan!$F$11:$F$13),ISREF(Plan!$F$11),ISREF(Plan!$F$13))

with a number that the rows of one range share, the range, and the cells before and after the row's
own. The spreadsheet keeps those references up to date, and the formula is never an error. A cell of
the range that has no row was either inserted since, or its row was deleted on purpose. Only in the
second case do the neighbouring rows still point at it.
"""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from xlfuzzy.calc.parsing.syntax import Call, Literal, Node, Reference, parse
from xlfuzzy.calc.references.sheets import Sheets
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.formula import Formula


class Member(NamedTuple):
    """A row of limits: its place in the table, its cell, and the cells that were around that."""

    place: int
    cell: Area
    before: Area | None
    after: Area | None


@dataclass
class LimitedRange:
    """One of the user's ranges that was given a limit, and the rows that it has in the table."""

    area: Area
    members: list[Member] = field(default_factory=list)

    def unlisted(self) -> tuple[list[Area], list[Area]]:
        """The cells with no row: those that are new, and those whose row was deleted."""
        new, deleted = list[Area](), list[Area]()
        members = sorted(self.members, key=lambda each: self._index(each.cell))
        for before, after in itertools.pairwise([None, *members, None]):
            start = self._index(before.cell) + 1 if before else 0
            gap = range(start, self._index(after.cell) if after else self.area.size)
            if not gap:
                continue
            ends = (before and before.after, after and after.before)
            first, last = (self._index(each) if each else -1 for each in ends)
            if first not in gap and last not in gap:
                new += map(self.area.item, gap)
                continue
            removed = range(
                first if first in gap else gap.start, last + 1 if last in gap else gap.stop
            )
            new += (self.area.item(at) for at in gap if at not in removed)
            deleted += map(self.area.item, removed)
        return new, deleted

    def _index(self, cell: Area) -> int:
        """A cell's place in the range, in reading order. −1 if it lies outside."""
        return self.area.index(cell) if self.area.overlap(cell) else -1


def range_formulas(area: Area, number: int) -> list[str | None]:
    """The formula for the row of each cell of a range. A single cell cannot grow, and has none."""
    if area.size == 1:
        return [None]
    cells = [cell.absolute for cell in area.items()]
    around = zip([cells[0], *cells[:-1]], [*cells[1:], cells[-1]], strict=True)
    return [f"=MAX({number},ISREF({area.absolute}),ISREF({a}),ISREF({b}))" for a, b in around]


def limited_ranges(
    sheets: Sheets, formulas: Mapping[int, Formula], cells: Mapping[int, Area]
) -> tuple[list[LimitedRange], set[int]]:
    """The ranges that the hidden formulas name, and the places of the rows whose range is there.

    `formulas` has the hidden formulas, and `cells` the user's cells, both by place in the table.
    """
    found: dict[tuple[float, Area], LimitedRange] = {}
    places = set()
    for place, formula in formulas.items():
        tree = parse(formula.text)
        if not isinstance(tree, Call) or tree.name != "MAX" or len(tree.arguments) != 4:
            continue
        number, (area, before, after) = tree.arguments[0], _areas(sheets, formula, tree)
        if area and isinstance(number, Literal) and isinstance(number.value, float):
            places.add(place)
            if place in cells and area.overlap(cells[place]):
                limited = found.setdefault((number.value, area), LimitedRange(area))
                limited.members.append(Member(place, cells[place], before, after))
    return list(found.values()), places


def _areas(sheets: Sheets, formula: Formula, tree: Call) -> Iterator[Area | None]:
    """The area in each ISREF of a hidden formula, or None where its cells were deleted."""
    for call in tree.arguments[1:]:
        node: Node | None = call.arguments[0] if isinstance(call, Call) and call.arguments else None
        word = node.word if isinstance(node, Reference) else ""
        yield next(iter(sheets.resolver.areas(word, formula.area.sheet) if word else ()), None)
