"""A worksheet part: its cells, formulas, merged cells, tables and PivotTables."""

import re
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from xlfuzzy.batch.xlsx.cells.fast_reader import read_plain_xml
from xlfuzzy.batch.xlsx.cells.store import CellStore
from xlfuzzy.batch.xlsx.cells.xml_reader import OutOfOrderError, read_row_elements
from xlfuzzy.batch.xlsx.package import Package, reporting_damage
from xlfuzzy.batch.xlsx.xml.cell_order import put_in_order
from xlfuzzy.batch.xlsx.xml.chunks import Chunks, NotPlainXmlError
from xlfuzzy.batch.xlsx.xml.markup import MAIN, Element, parse, stream_elements, unescape
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.formula import Fill, Table

_FORMULA = re.compile(rb"f(?<=[<:]f)[\s>/]")


class _Contents(NamedTuple):
    """What is read from a sheet's XML.

    A sheet `is_plain` if it is written as Excel writes one, with every cell in order.
    """

    cells: CellStore
    merged: list[Area]
    is_plain: bool


class Worksheet:
    """One worksheet. Its cells are read once, and only if something in them is asked for."""

    def __init__(self, package: Package, part: str, title: str) -> None:
        self.package, self.part, self.title = package, part, title

    @property
    def cells(self) -> CellStore:
        return self._contents.cells

    @property
    def merged(self) -> list[Area]:
        return self._contents.merged

    @property
    def is_plain(self) -> bool:
        return self._contents.is_plain

    @property
    def hides_rows(self) -> bool:
        return self.cells.hides_rows

    @cached_property
    def fills(self) -> list[Fill]:
        """Its formulas, with each that was filled down a column kept once."""
        return self.cells.fills if "_contents" in vars(self) or self._may_have_formulas() else []

    @cached_property
    def tables(self) -> list[Table]:
        found = []
        for rel in self.package.relationships(self.part, "table"):
            table = self.package.tree(rel.target)
            columns = (unescape(c.get("name", "")) for c in table.iter(MAIN + "tableColumn"))
            if area := Area.parse(self.title, table.get("ref", "")):
                rows = int(table.get("headerRowCount", "1")), int(table.get("totalsRowCount", "0"))
                found.append(Table(table.get("displayName", ""), area, tuple(columns), *rows))
        return found

    @cached_property
    def pivots(self) -> list[Area]:
        """The areas that its PivotTables cover."""
        addresses = (
            place.get("ref", "")
            for rel in self.package.relationships(self.part, "pivotTable")
            for place in self.package.tree(rel.target).iter(MAIN + "location")
        )
        return [area for place in addresses if (area := Area.parse(self.title, place))]

    def _may_have_formulas(self) -> bool:
        """Whether its bytes hold anything like an <f> tag. This is quicker than reading cells."""
        overlap = b""
        with reporting_damage():
            for block in self.package.blocks(self.part):
                # In UTF-16 every other byte is zero, and the search would find nothing.
                if b"\0" in block[:4] or _FORMULA.search(overlap + block):
                    return True
                overlap = block[-2:]
        return False

    @cached_property
    def _contents(self) -> _Contents:
        """Read the sheet in the first of three ways that works.

        Each is slower than the one before, and takes more kinds of sheet.
        """
        with reporting_damage():
            with suppress(NotPlainXmlError):
                chunks = Chunks(self.package.blocks(self.part))
                cells = CellStore(self.title, read_plain_xml(chunks))
                return _Contents(cells, self._merged(parse(chunks.head + chunks.tail)), True)
            with suppress(OutOfOrderError):
                roots: list[Element] = []
                rows = stream_elements(self.package.blocks(self.part), MAIN + "row", roots.append)
                cells = CellStore(self.title, read_row_elements(rows))
                return _Contents(cells, self._merged(roots[0]), False)
            root = parse(self.package.data(self.part))
            for data in root.iterchildren(MAIN + "sheetData"):
                put_in_order(data)
            cells = CellStore(self.title, read_row_elements(root.iter(MAIN + "row")))
            return _Contents(cells, self._merged(root), False)

    def _merged(self, root: Element) -> list[Area]:
        if root.tag != MAIN + "worksheet":
            raise ValueError("the part is no worksheet")
        addresses = (each.get("ref", "") for each in root.iter(MAIN + "mergeCell"))
        return [area for place in addresses if (area := Area.parse(self.title, place))]
