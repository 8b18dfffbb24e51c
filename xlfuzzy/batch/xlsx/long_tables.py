"""Writes a page's long columns directly as XML text: openpyxl takes 50 µs and 1 kB for each cell.

openpyxl draws a skeleton of the page, in which one cell of each long column shows its style.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

from xlfuzzy.batch.xlsx.archive import FAST_COMPRESSION, Deflated
from xlfuzzy.batch.xlsx.worksheet import Worksheet
from xlfuzzy.batch.xlsx.xml.row_text import ROW, cell_text, cells_in, row_text
from xlfuzzy.grid.area import Area, column_letters
from xlfuzzy.sheet.page import BarChart, OutputValue, Page, StyledRange

LONG = 500
_STYLE = re.compile(r' s="(\d+)"')
_FOLDED = ' hidden="1" outlineLevel="1"'


class LongTables:
    """Splits a page into a `skeleton` for openpyxl to draw, and long columns to fill in after."""

    def __init__(self, page: Page) -> None:
        self._columns: list[tuple[StyledRange, int]] = []
        self._folded = [area for area in page.folded if area.height > LONG]
        read = [*page.formulas, *_charted(page)]
        blocks: list[StyledRange] = []
        for block in page.blocks:
            area = block.area
            is_long = area.height > LONG and area.width == 1 and not block.merged
            others = (*read, *(b.area for b in page.blocks if b is not block)) if is_long else ()
            if is_long and not any(map(area.overlap, others)):
                blocks += self._set_aside(block)
            else:
                blocks.append(block)
        folded = [a.cell(a.height - 1, 0) if a in self._folded else a for a in page.folded]
        self.skeleton = replace(page, blocks=blocks, folded=folded)

    def fill_in(self, sheet: Worksheet) -> None:
        """Add the long columns to the drawn skeleton, once that is in its final workbook."""
        if self._columns or self._folded:
            text = sheet.package.data(sheet.part).decode()
            sheet.package.put(sheet.part, Deflated.of(self._full_xml(text), FAST_COMPRESSION))

    def _set_aside(self, block: StyledRange) -> list[StyledRange]:
        """Set a long column aside, and return those of its cells that stay in the skeleton."""
        indices = [
            index for index, value in enumerate(block.values) if not _can_write_directly(value)
        ]
        sample = min(set(range(len(indices) + 1)).difference(indices))
        if sample >= len(block.values):
            return [block]
        self._columns.append((block, block.area.top + sample))
        kept = (sample, *indices)
        return [StyledRange(block.area.cell(p, 0), [block.values[p]], block.style) for p in kept]

    def _full_xml(self, text: str) -> Iterator[bytes]:
        """The sheet's full XML, in blocks, given the XML of the skeleton."""
        found = list(ROW.finditer(text))
        drawn = {int(row[1]): (row[2], cells_in(row[3])) for row in found}
        areas = [*(block.area for block, _ in self._columns), *self._folded]
        last = max(*drawn, *(area.bottom for area in areas))
        head = text[: found[0].start()]
        yield re.sub(r'(<dimension ref="\w+:[A-Z]+)\d+', rf"\g<1>{last}", head).encode()
        columns = [
            (block, _STYLE.search(drawn[sample][1][block.area.left].partition(">")[0]))
            for block, sample in self._columns
        ]
        for start in range(1, last + 1, 4096):
            span = range(start, min(start + 4096, last + 1))
            rows: dict[int, dict[int, str]] = {number: {} for number in span}
            for (area, values, *_), style in columns:
                letters, number = column_letters(area.left), style[1] if style else None
                for row in range(max(area.top, start), min(area.bottom + 1, span.stop)):
                    value = values[row - area.top] if row - area.top < len(values) else None
                    if row not in drawn or area.left not in drawn[row][1]:
                        rows[row][area.left] = cell_text(f"{letters}{row}", number, value)
            yield "".join(
                self._row(row, rows[row], *drawn.get(row, ("", {}))) for row in span
            ).encode()
        yield text[found[-1].end() :].encode()

    def _row(self, row: int, cells: dict[int, str], attributes: str, drawn: dict[int, str]) -> str:
        """One row's XML: the long columns' `cells`, merged with those that were `drawn`."""
        if any(area.top <= row < area.bottom for area in self._folded):
            attributes = re.sub(r' (hidden|outlineLevel)="\d"', "", attributes) + _FOLDED
        return row_text(row, attributes, cells | drawn) if cells or drawn or attributes else ""


def _can_write_directly(value: OutputValue) -> bool:
    """Whether a value can be written directly, in its column's style.

    Text that could pass for a formula needs a style of its own.
    """
    if isinstance(value, str):
        return value[:1].isalnum()
    return value is None or (not isinstance(value, bool) and math.isfinite(value))


def _charted(page: Page) -> Iterator[Area]:
    """The areas that charts show. They stay in the skeleton, as a chart caches their values."""
    for chart in page.charts:
        if isinstance(chart, BarChart):
            yield from (chart.labels, chart.values)
        else:
            yield from (area for curve in chart.curves for area in (curve.x, curve.y))
