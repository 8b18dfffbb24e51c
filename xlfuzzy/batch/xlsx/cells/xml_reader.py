"""Reads a sheet with an XML parser, however it is written."""

from collections.abc import Iterable, Iterator

import numpy as np

from xlfuzzy.batch.xlsx.cells.records import CellRecords, FormulaRecord, code_of
from xlfuzzy.batch.xlsx.xml.cell_order import numbered_rows, positioned_cells
from xlfuzzy.batch.xlsx.xml.markup import MAIN, Element, is_true

_BATCH = 20_000
_VALUE, _FORMULA, _INLINE, _TEXT, _RUN = (MAIN + tag for tag in ("v", "f", "is", "t", "r"))


class OutOfOrderError(Exception):
    """A row or a cell comes twice, or before one that it should follow."""


def read_row_elements(rows: Iterable[Element]) -> Iterator[CellRecords]:
    """The cells of these <row> elements, in batches. Raises OutOfOrderError unless in order."""
    cells: list[tuple[int, int, int]] = []
    values: list[str | None] = []
    formulas: list[FormulaRecord] = []
    last, hides_rows = (0, 0), False
    for number, row in numbered_rows(rows):
        if number <= last[0]:
            raise OutOfOrderError
        last, hides_rows = (number, 0), hides_rows or is_true(row.get("hidden"))
        for cell_row, column, cell in positioned_cells(row, number):
            if cell_row != number or column <= last[1]:
                raise OutOfOrderError
            last, value = (cell_row, column), None
            for child in cell:
                if (tag := child.tag) == _VALUE and value is None:
                    value = _inner(child)
                elif tag == _INLINE:
                    value = text_of(child)
                elif tag == _FORMULA:
                    formulas.append((len(cells), dict(child.items()), _inner(child)))
            cells.append((cell_row, column, code_of(dict(cell.items()))))
            values.append(value)
        if len(cells) >= _BATCH:
            yield _records(cells, values, formulas, hides_rows)
            cells, values, formulas = [], [], []
    yield _records(cells, values, formulas, hides_rows)


def text_of(item: Element) -> str:
    """The text of a plain or rich string, without any phonetic runs."""
    return "".join(
        _inner(child) if child.tag == _TEXT else text_of(child)
        for child in item
        if child.tag in (_TEXT, _RUN)
    )


def _inner(element: Element) -> str:
    """An element's text, including any that follows an XML comment in the middle of it."""
    text = element.text or ""
    return text + "".join(each.tail or "" for each in element) if len(element) else text


def _records(
    cells: list[tuple[int, int, int]],
    values: list[str | None],
    formulas: list[FormulaRecord],
    hides_rows: bool,
) -> CellRecords:
    rows, columns, codes = np.array(cells, dtype=np.int64).reshape(-1, 3).T
    return CellRecords(rows, columns, codes, values, formulas, hides_rows)
