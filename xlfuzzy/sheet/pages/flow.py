"""Lays headings, sentences, tables and charts down a page, one after another."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from xlfuzzy.grid.area import Area
from xlfuzzy.sheet.page import BarChart, LineChart, Page, Style, Value
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.printing import page_breaks

_WIDTHS = (27, 14, 12, 11, 12, 12, 12, 11)
# Longer text wraps, so that a page stays narrow enough to print.
_WIDEST_NAME, _WIDEST = 44, 24
_TALLEST = 409
_MOST_LINES = 200
_MOST_FORMATS = 200
_CELL = Style(rule=theme.LINE, align="right")
_FIGURE = Style(size=9, colour=theme.GREY)


class Column(NamedTuple):
    """A `share` is shown as a percentage, and a `bar` with a data bar as well. `words` wrap."""

    name: str
    values: Sequence[Value]
    kind: Literal["number", "share", "bar", "words"] = "number"


Design = Callable[[list[Area]], BarChart | LineChart]
"""Makes a chart, once it is known where its columns of figures lie."""


def number_format(places: int) -> str:
    return "0.00E+00" if places > 8 else "#,##0" + ("." + "0" * places if places else "")


def lines_of(text: str, width: float) -> int:
    """How many lines text wraps to in a column this wide. Excel does not fit rows that we size."""
    lines, used = 1, -1.0
    for word in text.split():
        if used > 0 and used + 1 + len(word) > width:
            lines, used = lines + 1, -1.0
        extra, used = divmod(used + len(word), width)
        lines, used = lines + int(extra), used + 1
    return lines


class Flow:
    def __init__(self, title: str, widths: Sequence[float] = _WIDTHS) -> None:
        self.page = Page(title, widths=dict(enumerate(widths, start=1)), portrait=True)
        self._widths = widths
        self._charts: list[tuple[Sequence[Column], Design]] = []
        self._starts: list[int] = []
        self.row = 1

    def heading(self, text: str, made_by: str = "solve") -> None:
        self.page.put(self.page.area(1, 1), [text], theme.TITLE)
        self.page.heights[1] = 30
        note = f"Each {made_by} replaces this sheet. To keep it, rename it."
        self.page.put(self.page.area(2, 1), [note], theme.NOTE)
        self.page.heights[3] = 6
        self.row = 4

    def paragraph(self, value: Value, style: Style, column: int = 1, pad: float = 4) -> None:
        """Wrap text across the page."""
        area = self.page.area(self.row, column, width=len(self._widths) - column + 1)
        self.page.put(area, [value], replace(style, wrap=True), merged=True)
        per_line = sum(self._widths[column - 1 :]) * (11 if style.bold else 12) / style.size
        lines = lines_of(value, per_line) if isinstance(value, str) else 1
        self.heighten(self.row, lines * style.size * 1.36 + pad)
        self.row += 1

    def fact(self, label: str, value: Value, style: Style = theme.LABEL) -> None:
        self.page.put(
            self.page.area(self.row, 1), [label], replace(theme.LABEL, bold=True, wrap=True)
        )
        self.heighten(self.row, 15 * lines_of(label, self._widths[0] + 1))
        self.paragraph(value, style, column=2)

    def lines(self, title: str, lines: Sequence[str], colour: str) -> None:
        if not lines:
            return
        self.section(title)
        for line in lines[:_MOST_LINES]:
            self.paragraph(line, replace(theme.LABEL, colour=colour))
        if len(lines) > _MOST_LINES:
            self.paragraph(f"There are {len(lines) - _MOST_LINES:,} more.", theme.NOTE)

    def table(self, title: str, columns: Sequence[Column], note: str = "") -> list[Area]:
        """Returns where each column's values went.

        The first column holds names. Columns that do not fit across the page go on below it.
        """
        if not columns[0].values:
            return []
        self.section(title)
        step, areas = len(self._widths) - 1, list[Area]()
        for start in range(1, max(len(columns), 2), step):
            self.row += start > 1
            areas += self._part([columns[0], *columns[start : start + step]])[start > 1 :]
        if note:
            self.paragraph(note, theme.NOTE)
        return areas

    def labels(self, area: Area, values: Sequence[Value], style: Style = theme.LABEL) -> None:
        """Text down a column, which widens to fit it up to a point. Small print only wraps."""
        texts = [value if isinstance(value, str) else "" for value in values]
        if style.size >= theme.LABEL.size:
            self.fit(area.left, texts)
        width = (self.page.widths[area.left] - style.indent) * 11.5 / style.size
        long = [(row, text) for row, text in enumerate(texts, area.top) if len(text) > width]
        self.page.put(area, values, replace(style, wrap=True) if long else style)
        for row, text in long:
            self.heighten(row, lines_of(text, width) * style.size * 1.36 + 2)

    def fit(self, column: int, texts: Sequence[str]) -> None:
        needed = min(max(map(len, texts)) + 2, _WIDEST_NAME if column == 1 else _WIDEST)
        self.page.widths[column] = max(self.page.widths.get(column, 0), needed)

    def heighten(self, row: int, height: float) -> None:
        self.page.heights[row] = min(max(self.page.heights.get(row, 0), height), _TALLEST)

    def section(self, title: str) -> None:
        self._starts.append(self.row)
        self.page.put(self.page.area(self.row + 1, 1), [title], theme.SECTION)
        self.page.heights[self.row + 1] = 21
        self.row += 2

    def room_for_chart(self, height: int = 15) -> Area:
        self._starts.append(self.row)
        place = self.page.area(self.row + 1, 1, height, len(self._widths))
        self.row = place.bottom + 1
        return place

    def chart(self, figures: Sequence[Column], design: Design) -> None:
        """A chart whose figures no table shows. `finish` draws it."""
        self._charts.append((figures, design))

    def finish(self) -> Page:
        """Choose the breaks for print, and fold the charts' figures away below all else."""
        page, top = self.page, self.row + 1
        page.breaks = page_breaks(page, self._starts, self.row)
        for figures, design in self._charts:
            self.row += 1
            names = [f"For a chart: {figures[0].name}", *(column.name for column in figures[1:])]
            page.put(page.area(self.row, 1, width=len(names)), names, _FIGURE)
            areas = [
                page.put(
                    page.area(self.row + 1, place, len(values)),
                    values,
                    _FIGURE if kind == "number" else replace(_FIGURE, number_format=theme.DEGREE),
                )
                for place, (_, values, kind) in enumerate(figures, start=1)
            ]
            page.charts.append(design(areas))
            self.row = areas[0].bottom + 1
        if self._charts:
            page.folded.append(page.area(top, 1, self.row - top))
        return page

    def _part(self, columns: Sequence[Column]) -> list[Area]:
        page, count, areas = self.page, len(columns[0].values), []
        for column, (name, values, kind) in enumerate(columns, start=1):
            heading = theme.HEADING if column == 1 else replace(theme.HEADING, align="right")
            page.put(page.area(self.row, column), [name], heading)
            areas.append(area := page.area(self.row + 1, column, height=count))
            if kind in ("share", "bar"):
                style = theme.LABEL if column == 1 else _CELL
                page.put(area, values, replace(style, number_format=theme.DEGREE))
            elif column == 1:
                self.labels(area, values)
            elif kind == "words":
                self.labels(area, values, replace(_CELL, size=9, indent=1))
            else:
                self._numbers(area, values)
            if kind == "bar":
                page.data_bars.append((area, theme.PALE_BLUE))
            self.fit(column, [word[:14] for word in name.split()] or [""])
            if (lines := lines_of(name, page.widths[column])) > 1:
                self.heighten(self.row, 15 * lines + 1)
        self.row += count + 1
        return areas

    def _numbers(self, area: Area, values: Sequence[Value]) -> None:
        """One format for a column where that hides no digit that matters, else one a cell."""
        places = [0 if v is None or isinstance(v, str) else theme.decimals(v) for v in values]
        if max(places) <= 3:
            places = [max(places)] * len(places)
        shown = [
            v if isinstance(v, str) else "0.00E+00" if count > 8 else f"{v or 0:,.{count}f}"
            for v, count in set(zip(values, places, strict=True))
        ]
        # A number that does not fit is shown as ####, so this column has no widest.
        self.page.widths[area.left] = max(self.page.widths[area.left], max(map(len, shown)) + 1)
        if len(places) > _MOST_FORMATS and max(places) > 3:
            self.page.put(area, values, _CELL)
            return
        start = 0
        for count, run in itertools.groupby(places):
            length = len(list(run))
            code = number_format(count)
            block = self.page.area(area.top + start, area.left, height=length)
            self.page.put(block, values[start : start + length], replace(_CELL, number_format=code))
            start += length
