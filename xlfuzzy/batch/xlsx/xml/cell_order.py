"""Gives a sheet's rows and cells their addresses, and puts them in order."""

from collections.abc import Iterable, Iterator

from lxml import etree

from xlfuzzy.batch.xlsx.xml.markup import MAIN, Element
from xlfuzzy.grid.area import column_letters, column_number


def position(address: str) -> tuple[int, int]:
    """The row and the column of B7."""
    address = address.replace("$", "")
    letters = address.rstrip("0123456789")
    return int(address[len(letters) :]), column_number(letters)


def numbered(rows: Iterable[Element]) -> Iterator[tuple[int, Element]]:
    """Some writers leave the numbers out, which means "the next"."""
    number = 0
    for row in rows:
        number = int(float(row.get("r") or number + 1))
        yield number, row


def placed(row: Element, number: int) -> Iterator[tuple[int, int, Element]]:
    """A row's cells, each with its own row and column."""
    column = 0
    for cell in row.iterchildren(MAIN + "c"):
        address = cell.get("r")
        line, column = position(address) if address else (number, column + 1)
        yield line, column, cell


def put_in_order(data: Element) -> None:
    """Excel calls a sheet corrupt unless each row and cell comes once, and after the one before.

    Of two cells with one address the later holds, as in other programs that read such a file.
    """
    rows: dict[int, Element] = {}
    cells: dict[tuple[int, int], Element] = {}
    for number, row in numbered(data.findall(MAIN + "row")):
        rows.setdefault(number, row).attrib.update({**row.attrib, "r": str(number)})
        for line, column, cell in list(placed(row, number)):
            cells[line, column] = cell
            cell.set("r", f"{column_letters(column)}{line}")
            row.remove(cell)
    for line, column in sorted(cells, reverse=True):
        if line not in rows:
            rows[line] = etree.SubElement(data, MAIN + "row", r=str(line))
        rows[line].insert(0, cells[line, column])
        rows[line].attrib.pop("spans", None)
    data[:] = [rows[number] for number in sorted(rows)]
