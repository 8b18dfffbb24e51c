"""Puts values in a sheet's cells, and leaves their formats and all around them as they are."""

import bisect
import functools
import itertools
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import cast

from lxml import etree

from xlfuzzy.batch.xlsx.archive import QUICK_PACKING, Packed
from xlfuzzy.batch.xlsx.package import reading
from xlfuzzy.batch.xlsx.worksheet import Worksheet
from xlfuzzy.batch.xlsx.xml import row_text
from xlfuzzy.batch.xlsx.xml.cell_order import position, put_in_order
from xlfuzzy.batch.xlsx.xml.chunks import CLOSE, OPEN, ROW, Chunks
from xlfuzzy.batch.xlsx.xml.markup import MAIN, Element, ensure, escape, is_true, parse, serialise
from xlfuzzy.grid.area import Area, column_letters
from xlfuzzy.grid.cell import ErrorValue, Stored

_KEEP_SPACES = "{http://www.w3.org/XML/1998/namespace}space"
_BEFORE_DATA = ("sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols")
_FIRST_ROW = re.compile(ROW + rb"(\d+)")
_BARE_CELL = re.compile(r'<c r="\w+"(?: s="(\d+)")?(?: t="n")? ?(?:/>|>(?:<v>[^<]*</v>)?</c>)')
LARGE_SHEET_CELLS = 20_000
MANY_CELLS = 100

Cells = Mapping[tuple[int, int], Stored]


def write_cells(sheet: Worksheet, cells: Cells) -> None:
    """Set values, or formulas' last results, by row and column. None clears either."""
    if sheet.is_plain and len(sheet.cells.keys) >= LARGE_SHEET_CELLS:
        edited = _edit_in_chunks(Chunks(sheet.package.blocks(sheet.part)), cells)
        sheet.package.put(sheet.part, Packed.of(edited, QUICK_PACKING))
        return
    root = sheet.package.edit(sheet.part)
    if not sheet.is_plain:
        put_in_order(ensure(root, "sheetData", _BEFORE_DATA))
    _Writer(root).put_all(sorted(cells), cells)
    _stretch(root, cells)


def _edit_in_chunks(chunks: Chunks, cells: Cells) -> Iterator[bytes]:
    """Only the chunks that have a cell to write are parsed."""

    def sheet_with(rows: bytes) -> Element:
        with reading():
            return parse(chunks.head + rows + CLOSE + b"</worksheet>")

    _stretch(outline := sheet_with(b" "), cells)
    yield serialise(outline).partition(OPEN)[0] + OPEN
    positions, start = sorted(cells), 0
    column_style = functools.cache(functools.partial(_column_style, outline))
    for rows, following in itertools.pairwise(itertools.chain(chunks, [b""])):
        next_row = _FIRST_ROW.match(following)
        stop = bisect.bisect(positions, (int(next_row[1]), 0)) if next_row else len(positions)
        others = positions[start:stop]
        if len(others) >= MANY_CELLS:
            rows, others = _put_numbers(rows, others, cells, column_style)
        if others:
            _Writer(root := sheet_with(rows)).put_all(others, cells)
            rows = serialise(root).partition(OPEN)[2].rpartition(CLOSE)[0]
        start = stop
        yield rows
    yield chunks.tail


def _put_numbers(
    rows: bytes,
    positions: list[tuple[int, int]],
    cells: Cells,
    column_style: Callable[[int], str | None],
) -> tuple[bytes, list[tuple[int, int]]]:
    """The usual case, done on the text: a number, for a cell that has at most a number.

    Returns the rows, and the positions that are still to be written.
    """
    wanted, left = defaultdict(list), dict.fromkeys(positions)
    for row, column in positions:
        if type(cells[row, column]) is float:
            wanted[row].append(column)

    def edited(found: re.Match[str]) -> str:
        number, attributes = int(found[1]), found[2]
        held = row_text.cells_in(found[3]) if number in wanted else {}
        if not held or "".join(held.values()) != found[3] or "customFormat" in attributes:
            return found[0]
        for column in wanted[number]:
            old = _BARE_CELL.fullmatch(held.get(column, ""))
            if column not in held:
                attributes = re.sub(r' spans="[^"]*"', "", attributes)
            if old or column not in held:
                address, value = f"{column_letters(column)}{number}", cells[number, column]
                style = old[1] if old else column_style(column)
                held[column] = row_text.cell_text(address, style, cast(float, value))
                del left[number, column]
        return row_text.row_text(number, attributes, held)

    return row_text.ROW.sub(edited, rows.decode()).encode(), list(left)


def _column_style(root: Element, column: int) -> str | None:
    for group in root.iterchildren(MAIN + "cols"):
        for each in group.iterchildren(MAIN + "col"):
            if int(each.get("min", "0")) <= column <= int(each.get("max", "0")):
                return each.get("style")
    return None


def _stretch(root: Element, cells: Cells) -> None:
    used = next(root.iterchildren(MAIN + "dimension"), None)
    if used is not None and (old := Area.parse("", used.get("ref", ""))):
        filled = [at for at, value in cells.items() if value is not None]
        rows, columns = zip((old.top, old.left), (old.bottom, old.right), *filled, strict=True)
        used.set("ref", Area("", min(rows), min(columns), max(rows), max(columns)).cells)


class _Writer:
    """Every row and cell must have its address, and be in order."""

    def __init__(self, root: Element) -> None:
        self._root = root
        self._data = ensure(self._root, "sheetData", _BEFORE_DATA)
        rows = list(self._data.iterchildren(MAIN + "row"))
        self._rows = _Ordered(self._data, rows, lambda row: int(row.attrib["r"]))
        self._cells: dict[int, _Ordered] = {}

    def put_all(self, positions: Iterable[tuple[int, int]], cells: Cells) -> None:
        for at in positions:
            self._put(*at, cells[at])

    def _put(self, row: int, column: int, value: Stored) -> None:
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
        row = self._rows.find(number)
        if row is None and not create:
            return None
        row = self._rows.add(number, "row", str(number)) if row is None else row
        if number not in self._cells:
            cells = list(row.iterchildren(MAIN + "c"))
            self._cells[number] = _Ordered(row, cells, lambda cell: position(cell.attrib["r"])[1])
        cell = self._cells[number].find(column)
        if cell is None and create:
            cell = self._cells[number].add(column, "c", Area.at("", number, column).cells)
            if style := self._inherited_style(row, column):
                cell.set("s", style)
            row.attrib.pop("spans", None)
        return cell

    def _inherited_style(self, row: Element, column: int) -> str | None:
        """An empty cell shows its row's format, or else its column's."""
        if is_true(row.get("customFormat")):
            return row.get("s")
        return _column_style(self._root, column)


class _Ordered:
    """Rows in a sheet, or cells in a row, which must stay in order."""

    def __init__(
        self, parent: Element, children: list[Element], number: Callable[[Element], int]
    ) -> None:
        self._parent, self._children, self._numbers = parent, children, list(map(number, children))

    def find(self, number: int) -> Element | None:
        place = bisect.bisect_left(self._numbers, number)
        return self._children[place] if number in self._numbers[place : place + 1] else None

    def add(self, number: int, tag: str, address: str) -> Element:
        place = bisect.bisect(self._numbers, number)
        child = etree.SubElement(self._parent, MAIN + tag, r=address)
        if place:
            self._children[place - 1].addnext(child)
        else:
            self._parent.insert(0, child)
        self._children.insert(place, child)
        self._numbers.insert(place, number)
        return child


def _encode(value: float | str | bool | ErrorValue) -> tuple[str | None, str]:
    if isinstance(value, ErrorValue):
        return "e", value.code
    if isinstance(value, bool):
        return "b", str(int(value))
    if isinstance(value, str):
        return "str", escape(value)
    return None, repr(float(value)).removesuffix(".0")
