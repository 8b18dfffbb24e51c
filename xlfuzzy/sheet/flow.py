"""Lays headings, sentences and tables down a page, one after another."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace

from xlfuzzy.sheet import look
from xlfuzzy.sheet.area import Area
from xlfuzzy.sheet.page import Page, Style, Value

Columns = dict[str, Sequence[Value]]

_WIDTHS = (26, 15, 12, 9, 12, 12, 13, 11)
_WIDEST = 50
_TALLEST = 409
_MOST_LINES = 200
_PERCENT_COLUMNS = frozenset({"Satisfaction", "Degree", "Weight"})
_CELL = Style(rule=look.LINE, align="right")


class Flow:
    def __init__(self, title: str) -> None:
        self.page = Page(title, widths=dict(enumerate(_WIDTHS, start=1)))
        self.row = 1

    def heading(self, text: str) -> None:
        self.page.put(self.page.area(1, 1), [text], look.TITLE)
        self.page.heights[1] = 30
        note = "Each solve replaces this sheet. To keep it, rename it."
        self.page.put(self.page.area(2, 1), [note], look.NOTE)
        self.row = 4

    def paragraph(self, value: Value, style: Style, column: int = 1, pad: float = 4) -> None:
        """Wrap text across the page. Excel does not fit a merged row's height, so we do."""
        area = self.page.area(self.row, column, width=len(_WIDTHS) - column + 1)
        self.page.put(area, [value], replace(style, wrap=True), merged=True)
        per_line = sum(_WIDTHS[column - 1 :]) * 11 / style.size
        lines = math.ceil(len(value) / per_line) if isinstance(value, str) else 1
        self.page.heights[self.row] = min(lines * style.size * 1.36 + pad, _TALLEST)
        self.row += 1

    def fact(self, label: str, value: Value, style: Style = look.LABEL) -> None:
        self.page.put(self.page.area(self.row, 1), [label], replace(look.LABEL, bold=True))
        self.paragraph(value, style, column=2)

    def lines(self, title: str, lines: Sequence[str], colour: str) -> None:
        if not lines:
            return
        self._section(title)
        for line in lines[:_MOST_LINES]:
            self.paragraph(line, replace(look.LABEL, colour=colour))
        if len(lines) > _MOST_LINES:
            self.paragraph(f"There are {len(lines) - _MOST_LINES:,} more.", look.NOTE)

    def table(self, title: str, columns: Columns) -> dict[str, Area]:
        """The first column holds names. Returns where each column's values went."""
        page, count, areas = self.page, len(next(iter(columns.values()))), {}
        if not count:
            return {}
        self._section(title)
        for column, (name, values) in enumerate(columns.items(), start=1):
            heading = look.HEADING if column == 1 else replace(look.HEADING, align="right")
            page.put(page.area(self.row, column), [name], heading)
            areas[name] = area = page.area(self.row + 1, column, height=count)
            if column == 1:
                page.put(area, values, look.LABEL)
            elif name in _PERCENT_COLUMNS:
                page.put(area, values, replace(_CELL, number_format=look.DEGREE))
            else:
                self._numbers(area, values)
            if name == "Satisfaction":
                page.data_bars.append((area, look.PALE_BLUE))
            shown = (v if isinstance(v, str) else look.show(v or 0) for v in values)
            needed = 9 if name in _PERCENT_COLUMNS else min(max(map(len, shown)) + 2, _WIDEST)
            page.widths[column] = max(page.widths.get(column, 0), needed)
        self.row += count + 1
        return areas

    def _numbers(self, area: Area, values: Sequence[Value]) -> None:
        """One format for a column where that hides no digit that matters, else one a cell."""
        places = [0 if v is None or isinstance(v, str) else look.decimals(v) for v in values]
        if max(places) <= 3:
            places = [max(places)] * len(places)
        start = 0
        for count, run in itertools.groupby(places):
            length = len(list(run))
            code = "0.00E+00" if count > 8 else "#,##0" + ("." + "0" * count if count else "")
            block = self.page.area(area.top + start, area.left, height=length)
            self.page.put(block, values[start : start + length], replace(_CELL, number_format=code))
            start += length

    def _section(self, title: str) -> None:
        self.page.put(self.page.area(self.row + 1, 1), [title], look.SECTION)
        self.page.heights[self.row + 1] = 21
        self.row += 2
