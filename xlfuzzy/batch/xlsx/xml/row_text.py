"""Rows and cells as text, for where there are too many to make an element of each.

The XML must be plain: in order, with every address, and with no comment or prefix.
"""

import re

from xlfuzzy.batch.xlsx.xml.markup import escape
from xlfuzzy.grid.area import column_number

ROW = re.compile(r'<row r="(\d+)"([^>]*?)(?:/>|>(.*?)</row>)', re.DOTALL)
"""Matches a row. The groups are its number, its other attributes and its cells."""
_CELL = re.compile(r'(<c r="([A-Z]+)\d+"[^>]*?(?:/>|>.*?</c>))', re.DOTALL)


def cells_in(row: str | None) -> dict[int, str]:
    """The XML of each cell in a row's content, by column."""
    return {column_number(letters): text for text, letters in _CELL.findall(row or "")}


def row_text(number: int, attributes: str, cells: dict[int, str]) -> str:
    """The XML of a row, given that of its cells by column."""
    return f'<row r="{number}"{attributes}>{"".join(map(cells.__getitem__, sorted(cells)))}</row>'


def cell_text(address: str, style: str | None, value: float | str | None) -> str:
    """The XML of a cell that holds a number, an inline string or nothing."""
    start = f'<c r="{address}" s="{style}"' if style else f'<c r="{address}"'
    if value is None:
        return f"{start}/>"
    if not isinstance(value, str):
        return f"{start}><v>{repr(float(value)).removesuffix('.0')}</v></c>"
    text = escape(value).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return f'{start} t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
