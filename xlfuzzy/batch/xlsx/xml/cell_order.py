"""Gives a sheet's rows and cells their addresses, and puts them in order."""

import re
from collections.abc import Iterable, Iterator

from lxml import etree

from xlfuzzy.batch.xlsx.xml.markup import MAIN, Element
from xlfuzzy.grid.area import column_letters, column_number

_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]+)")


def position(address: str) -> tuple[int, int]:
    """The row and the column of an address such as B7. Raises ValueError if it is none."""
    if not (found := _ADDRESS.fullmatch(address)):
        raise ValueError("a cell has no valid address")
    return int(found[2]), column_number(found[1])


def numbered_rows(rows: Iterable[Element]) -> Iterator[tuple[int, Element]]:
    """Each row with its number. Some writers leave the number out, which means "the next"."""
    number = 0
    for row in rows:
        number = int(float(row.get("r") or number + 1))
        yield number, row


def positioned_cells(row: Element, number: int) -> Iterator[tuple[int, int, Element]]:
    """A row's cells, each with its own row and column. One with no address follows the last."""
    column = 0
    for cell in row.iterchildren(MAIN + "c"):
        address = cell.get("r")
        cell_row, column = position(address) if address else (number, column + 1)
        yield cell_row, column, cell


def put_in_order(data: Element) -> None:
    """Give every row and cell of a sheetData element its address, and sort them.

    Excel calls a sheet corrupt unless each row and cell comes once, and after the one before.

    Of two cells with one address the later holds, as in other programs that read such a file.
    """
    rows: dict[int, Element] = {}
    cells: dict[tuple[int, int], Element] = {}
    for number, row in numbered_rows(data.findall(MAIN + "row")):
        rows.setdefault(number, row).attrib.update({**row.attrib, "r": str(number)})
        for cell_row, column, cell in list(positioned_cells(row, number)):
            cells[cell_row, column] = cell
            cell.set("r", f"{column_letters(column)}{cell_row}")
            row.remove(cell)
    for cell_row, column in sorted(cells, reverse=True):
        if cell_row not in rows:
            rows[cell_row] = etree.SubElement(data, MAIN + "row", r=str(cell_row))
        rows[cell_row].insert(0, cells[cell_row, column])
        rows[cell_row].attrib.pop("spans", None)
    data[:] = [rows[number] for number in sorted(rows)]
