"""Puts values in a sheet's cells, and leaves their formats and all around them as they are."""

import bisect
from dataclasses import dataclass

from lxml import etree

from xlfuzzy.batch.xlsx.markup import MAIN, Element, ensure, escape, is_true
from xlfuzzy.batch.xlsx.worksheet import Worksheet, numbered_cells, numbered_rows
from xlfuzzy.sheet.area import Area

_KEEP_SPACES = "{http://www.w3.org/XML/1998/namespace}space"
_BEFORE_DATA = ("sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols")


@dataclass(frozen=True)
class ErrorValue:
    code: str


Stored = float | str | bool | ErrorValue | None


class CellWriter:
    def __init__(self, sheet: Worksheet) -> None:
        self._root = sheet.package.edit(sheet.part)
        self._data = ensure(self._root, "sheetData", _BEFORE_DATA)
        self._rows = _Ordered(self._data, dict(numbered_rows(self._data.iter(MAIN + "row"))))
        self._cells: dict[int, _Ordered] = {}

    def put(self, row: int, column: int, value: Stored) -> None:
        """Set a cell's value, or its formula's last result. None clears either."""
        cell = self._cell(row, column, create=value is not None)
        if cell is None:
            return
        cell[:] = [child for child in cell if child.tag not in (MAIN + "v", MAIN + "is")]
        for attribute in ("t", "vm"):
            cell.attrib.pop(attribute, None)
        if value is None:
            return
        has_formula = cell.find(MAIN + "f") is not None
        kind, text = _encode(value)
        if kind == "str" and not has_formula:
            kind, holder = "inlineStr", etree.SubElement(cell, MAIN + "is")
            etree.SubElement(holder, MAIN + "t", {_KEEP_SPACES: "preserve"}).text = text
        else:
            holder = etree.SubElement(cell, MAIN + "v")
            holder.text = text
        cell.insert(int(has_formula), holder)
        if kind:
            cell.set("t", kind)

    def _cell(self, number: int, column: int, create: bool) -> Element | None:
        if number not in self._rows.children:
            if not create:
                return None
            self._rows.add(number, "row", str(number))
        row = self._rows.children[number]
        if number not in self._cells:
            self._cells[number] = _Ordered(row, numbered_cells(row, number))
        cells = self._cells[number]
        if create and column not in cells.children:
            cell = cells.add(column, "c", Area.at("", number, column).cells)
            if style := self._inherited_style(row, column):
                cell.set("s", style)
            row.attrib.pop("spans", None)
            self._stretch(number, column)
        return cells.children.get(column)

    def _inherited_style(self, row: Element, column: int) -> str | None:
        """An empty cell shows its row's format, or else its column's."""
        if is_true(row.get("customFormat")):
            return row.get("s")
        for group in self._root.iterchildren(MAIN + "cols"):
            for each in group.iterchildren(MAIN + "col"):
                if int(each.get("min", "0")) <= column <= int(each.get("max", "0")):
                    return each.get("style")
        return None

    def _stretch(self, row: int, column: int) -> None:
        used = next(self._root.iterchildren(MAIN + "dimension"), None)
        if used is not None and (old := Area.parse("", used.get("ref", ""))):
            corners = min(old.top, row), min(old.left, column)
            used.set("ref", Area("", *corners, max(old.bottom, row), max(old.right, column)).cells)


class _Ordered:
    """Rows in a sheet, or cells in a row, which must stay in order."""

    def __init__(self, parent: Element, children: dict[int, Element]) -> None:
        self._parent, self.children, self._numbers = parent, children, sorted(children)

    def add(self, number: int, tag: str, address: str) -> Element:
        child = etree.SubElement(self._parent, MAIN + tag, r=address)
        place = bisect.bisect(self._numbers, number)
        if place:
            self.children[self._numbers[place - 1]].addnext(child)
        else:
            self._parent.insert(0, child)
        self._numbers.insert(place, number)
        self.children[number] = child
        return child


def _encode(value: float | str | bool | ErrorValue) -> tuple[str | None, str]:
    if isinstance(value, ErrorValue):
        return "e", value.code
    if isinstance(value, bool):
        return "b", str(int(value))
    if isinstance(value, str):
        return "str", escape(value)
    return None, repr(float(value)).removesuffix(".0")
