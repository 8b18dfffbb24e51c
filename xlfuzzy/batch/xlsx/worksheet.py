"""What a sheet holds besides values: formulas, merged cells and tables."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from xlfuzzy.batch.xlsx.markup import MAIN, Element, is_true, unescape
from xlfuzzy.batch.xlsx.package import Package
from xlfuzzy.sheet.area import Area, column_number


@dataclass(frozen=True, eq=False)
class Formula:
    """`area` is all that it fills. Its relative references move by `down` and `across`.

    `kind` is ``normal``, ``array``, ``spill`` or ``dataTable``.
    """

    area: Area
    text: str
    kind: str
    has_value: bool
    down: int = 0
    across: int = 0


@dataclass(frozen=True)
class Table:
    name: str
    area: Area
    columns: tuple[str, ...]
    heading_rows: int
    total_rows: int

    @property
    def body(self) -> Area:
        top, bottom = self.area.top + self.heading_rows, self.area.bottom - self.total_rows
        return replace(self.area, top=top, bottom=bottom)


class Worksheet:
    """A sheet's XML is parsed only if a quick search finds what is asked for."""

    def __init__(self, package: Package, part: str, title: str) -> None:
        self.package, self.part, self.title = package, part, title

    @cached_property
    def formulas(self) -> list[Formula]:
        found: list[Formula] = []
        shared: dict[str | None, Formula] = {}
        for element in self._elements("f"):
            cell = element.getparent()
            if cell is None or cell.tag != MAIN + "c":
                continue
            area, kind = Area.at(self.title, *position(cell)), element.get("t", "normal")
            stored = cell.findtext(MAIN + "v")
            has_value = bool(stored) or (stored is not None and cell.get("t") == "str")
            formula = Formula(area, unescape(element.text or ""), "normal", has_value)
            if kind == "shared" and formula.text:
                shared[element.get("si")] = formula
            elif kind == "shared" and (first := shared.get(element.get("si"))):
                down, across = area.top - first.area.top, area.left - first.area.left
                formula = replace(formula, text=first.text, down=down, across=across)
            elif kind in ("array", "dataTable"):
                area = Area.parse(self.title, element.get("ref", "")) or area
                formula = replace(formula, area=area, kind="spill" if cell.get("cm") else kind)
            elif not formula.text:
                continue
            found.append(formula)
        return found

    @cached_property
    def merged(self) -> list[Area]:
        areas = (
            Area.parse(self.title, each.get("ref", "")) for each in self._elements("mergeCell")
        )
        return [area for area in areas if area]

    @cached_property
    def tables(self) -> list[Table]:
        found = []
        for link in self.package.links(self.part, "table"):
            table = self.package.tree(link.target)
            columns = (unescape(c.get("name", "")) for c in table.iter(MAIN + "tableColumn"))
            if area := Area.parse(self.title, table.get("ref", "")):
                rows = int(table.get("headerRowCount", "1")), int(table.get("totalsRowCount", "0"))
                found.append(Table(table.get("displayName", ""), area, tuple(columns), *rows))
        return found

    @cached_property
    def pivots(self) -> list[Area]:
        places = (
            place.get("ref", "")
            for link in self.package.links(self.part, "pivotTable")
            for place in self.package.tree(link.target).iter(MAIN + "location")
        )
        return [area for place in places if (area := Area.parse(self.title, place))]

    @cached_property
    def hides_rows(self) -> bool:
        return any(is_true(row.get("hidden")) for row in self._elements("row"))

    def _elements(self, tag: str) -> Iterator[Element]:
        data = self.package.data(self.part)
        wide = b"\0" in data[:4]
        if wide or re.search(rb"[<:]" + tag.encode() + rb"[\s>/]", data):
            yield from self.package.tree(self.part).iter(MAIN + tag)


def position(cell: Element) -> tuple[int, int]:
    """A cell's row and column."""
    if cell.get("r") is None:
        _number_cells(cell)
    address = cell.attrib["r"].replace("$", "")
    letters = address.rstrip("0123456789")
    return int(address[len(letters) :]), column_number(letters)


def _number_cells(cell: Element) -> None:
    rows = cell.getroottree().iter(MAIN + "row")
    for number, row in numbered_rows(rows):
        numbered_cells(row, number)


def numbered_rows(rows: Iterator[Element]) -> Iterator[tuple[int, Element]]:
    """Some writers leave the numbers out, which means "the next"."""
    number = 0
    for row in rows:
        if row.get("r") is None:
            row.set("r", str(number + 1))
        number = int(row.attrib["r"])
        yield number, row


def numbered_cells(row: Element, number: int) -> dict[int, Element]:
    cells, column = {}, 0
    for cell in row.iterchildren(MAIN + "c"):
        if cell.get("r") is None:
            cell.set("r", Area.at("", number, column + 1).cells)
        column = position(cell)[1]
        cells[column] = cell
    return cells
