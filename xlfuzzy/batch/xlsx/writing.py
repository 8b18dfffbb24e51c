"""Puts values in a sheet's cells, and leaves their formats and all around them as they are."""

import bisect
import functools
import itertools
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import cast

from lxml import etree

from xlfuzzy.batch.xlsx.archive import FAST_COMPRESSION, Deflated
from xlfuzzy.batch.xlsx.package import reporting_damage
from xlfuzzy.batch.xlsx.worksheet import Worksheet
from xlfuzzy.batch.xlsx.xml import row_text
from xlfuzzy.batch.xlsx.xml.cell_order import position, put_in_order
from xlfuzzy.batch.xlsx.xml.chunks import CLOSE, OPEN, ROW, Chunks
from xlfuzzy.batch.xlsx.xml.markup import (
    MAIN,
    Element,
    ensure_child,
    escape,
    is_true,
    parse,
    serialise,
)
from xlfuzzy.grid.area import Area, column_letters
from xlfuzzy.grid.cell import ErrorValue, Stored

_KEEP_SPACES = "{http://www.w3.org/XML/1998/namespace}space"
_BEFORE_DATA = ("sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols")
_FIRST_ROW = re.compile(ROW + rb"(\d+)")
_NUMBER_CELL = re.compile(r'<c r="\w+"(?: s="(\d+)")?(?: t="n")? ?(?:/>|>(?:<v>[^<]*</v>)?</c>)')
LARGE_SHEET_CELLS = 20_000
MANY_CELLS = 100

ValuesByPosition = Mapping[tuple[int, int], Stored]


def write_cells(sheet: Worksheet, cells: ValuesByPosition) -> None:
    """Set values, or formulas' stored values, by row and column. None clears either."""
    if sheet.is_plain and len(sheet.cells.keys) >= LARGE_SHEET_CELLS:
        edited = _edit_in_chunks(Chunks(sheet.package.blocks(sheet.part)), cells)
        sheet.package.put(sheet.part, Deflated.of(edited, FAST_COMPRESSION))
        return
    root = sheet.package.edit(sheet.part)
    if not sheet.is_plain:
        put_in_order(ensure_child(root, "sheetData", _BEFORE_DATA))
    _CellWriter(root).put_all(sorted(cells), cells)
    _extend_dimension(root, cells)


def _edit_in_chunks(chunks: Chunks, cells: ValuesByPosition) -> Iterator[bytes]:
    """A large sheet's XML with these cells written. Only the chunks that change are parsed."""

    def sheet_with(rows: bytes) -> Element:
        with reporting_damage():
            return parse(chunks.head + rows + CLOSE + b"</worksheet>")

    _extend_dimension(without_rows := sheet_with(b" "), cells)
    yield serialise(without_rows).partition(OPEN)[0] + OPEN
    positions, start = sorted(cells), 0
    column_style = functools.cache(functools.partial(_column_style, without_rows))
    for rows, following in itertools.pairwise(itertools.chain(chunks, [b""])):
        next_row = _FIRST_ROW.match(following)
        stop = bisect.bisect(positions, (int(next_row[1]), 0)) if next_row else len(positions)
        others = positions[start:stop]
        if len(others) >= MANY_CELLS:
            rows, others = _put_numbers(rows, others, cells, column_style)
        if others:
            _CellWriter(root := sheet_with(rows)).put_all(others, cells)
            rows = serialise(root).partition(OPEN)[2].rpartition(CLOSE)[0]
        start = stop
        yield rows
    yield chunks.tail


def _put_numbers(
    rows: bytes,
    positions: list[tuple[int, int]],
    cells: ValuesByPosition,
    column_style: Callable[[int], str | None],
) -> tuple[bytes, list[tuple[int, int]]]:
    """Write numbers into cells that hold at most a number, on the XML text. That is most writes.

    Returns the rows, and the positions that are still to be written.
    """
    wanted, remaining = defaultdict(list), dict.fromkeys(positions)
    for row, column in positions:
        if type(cells[row, column]) is float:
            wanted[row].append(column)

    def edited(found: re.Match[str]) -> str:
        number, attributes = int(found[1]), found[2]
        cell_texts = row_text.cells_in(found[3]) if number in wanted else {}
        if (
            not cell_texts
            or "".join(cell_texts.values()) != found[3]
            or "customFormat" in attributes
        ):
            return found[0]
        for column in wanted[number]:
            old = _NUMBER_CELL.fullmatch(cell_texts.get(column, ""))
            if column not in cell_texts:
                attributes = re.sub(r' spans="[^"]*"', "", attributes)
            if old or column not in cell_texts:
                address, value = f"{column_letters(column)}{number}", cells[number, column]
                style = old[1] if old else column_style(column)
                cell_texts[column] = row_text.cell_text(address, style, cast(float, value))
                del remaining[number, column]
        return row_text.row_text(number, attributes, cell_texts)

    return row_text.ROW.sub(edited, rows.decode()).encode(), list(remaining)


def _column_style(root: Element, column: int) -> str | None:
    """The style index of a whole column, if it has one."""
    for group in root.iterchildren(MAIN + "cols"):
        for each in group.iterchildren(MAIN + "col"):
            if int(each.get("min", "0")) <= column <= int(each.get("max", "0")):
                return each.get("style")
    return None


def _extend_dimension(root: Element, cells: ValuesByPosition) -> None:
    """Extend the sheet's dimension element to cover the cells that are written."""
    used = next(root.iterchildren(MAIN + "dimension"), None)
    if used is not None and (old := Area.parse("", used.get("ref", ""))):
        filled = [at for at, value in cells.items() if value is not None]
        rows, columns = zip((old.top, old.left), (old.bottom, old.right), *filled, strict=True)
        used.set("ref", Area("", min(rows), min(columns), max(rows), max(columns)).cells)


class _CellWriter:
    """Writes values into a parsed sheet, whose rows and cells have addresses and are in order."""

    def __init__(self, root: Element) -> None:
        self._root = root
        self._data = ensure_child(self._root, "sheetData", _BEFORE_DATA)
        rows = list(self._data.iterchildren(MAIN + "row"))
        self._rows = _SortedChildren(self._data, rows, lambda row: int(row.attrib["r"]))
        self._cells: dict[int, _SortedChildren] = {}

    def put_all(self, positions: Iterable[tuple[int, int]], cells: ValuesByPosition) -> None:
        for at in positions:
            self._put(*at, cells[at])

    def _put(self, row: int, column: int, value: Stored) -> None:
        """Set or clear one cell's value, keeping its style and any formula."""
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
        """A cell's element. If there is none, it is added with `create`, and is otherwise None."""
        row = self._rows.find(number)
        if row is None and not create:
            return None
        row = self._rows.add(number, "row", str(number)) if row is None else row
        if number not in self._cells:
            cells = list(row.iterchildren(MAIN + "c"))
            self._cells[number] = _SortedChildren(
                row, cells, lambda cell: position(cell.attrib["r"])[1]
            )
        cell = self._cells[number].find(column)
        if cell is None and create:
            cell = self._cells[number].add(column, "c", Area.at("", number, column).cells)
            if style := self._inherited_style(row, column):
                cell.set("s", style)
            row.attrib.pop("spans", None)
        return cell

    def _inherited_style(self, row: Element, column: int) -> str | None:
        """The style that an empty cell shows: its row's, or else its column's."""
        if is_true(row.get("customFormat")):
            return row.get("s")
        return _column_style(self._root, column)


class _SortedChildren:
    """The rows of a sheet, or the cells of a row, found and inserted by their numbers."""

    def __init__(
        self, parent: Element, children: list[Element], number: Callable[[Element], int]
    ) -> None:
        self._parent, self._children, self._numbers = parent, children, list(map(number, children))

    def find(self, number: int) -> Element | None:
        index = bisect.bisect_left(self._numbers, number)
        return self._children[index] if number in self._numbers[index : index + 1] else None

    def add(self, number: int, tag: str, address: str) -> Element:
        index = bisect.bisect(self._numbers, number)
        child = etree.SubElement(self._parent, MAIN + tag, r=address)
        if index:
            self._children[index - 1].addnext(child)
        else:
            self._parent.insert(0, child)
        self._children.insert(index, child)
        self._numbers.insert(index, number)
        return child


def _encode(value: float | str | bool | ErrorValue) -> tuple[str | None, str]:
    """A value's cell type, which is None for a number, and its text."""
    if isinstance(value, ErrorValue):
        return "e", value.code
    if isinstance(value, bool):
        return "b", str(int(value))
    if isinstance(value, str):
        return "str", escape(value)
    return None, repr(float(value)).removesuffix(".0")
