"""Lays out headings, sentences, tables and charts down a page, one after another."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from xlfuzzy.grid.area import Area
from xlfuzzy.sheet.page import BarChart, LineChart, OutputValue, Page, Style
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.printing import page_breaks

_COLUMN_WIDTHS = (27, 14, 12, 11, 12, 12, 12, 11)
# Longer text wraps, so that a page stays narrow enough to print.
_MAX_NAME_WIDTH, _MAX_WIDTH = 44, 24
_MAX_ROW_HEIGHT = 409
_MOST_LINES = 200
_MOST_FORMATS = 200
_CELL = Style(rule=theme.LINE, align="right")
_CHART_FIGURE = Style(size=9, colour=theme.GREY)


class PageColumn(NamedTuple):
    """One column of a table or of a chart's figures: its heading, its values and their format.

    A "share" is shown as a percentage, and a "bar" with a data bar as well. A "chance" is a bar
    with more decimals where those tell it from 100%. "words" wrap.
    """

    name: str
    values: Sequence[OutputValue]
    kind: Literal["number", "share", "bar", "chance", "words"] = "number"


ChartFactory = Callable[[list[Area]], BarChart | LineChart]
"""Makes a chart from the areas in which its columns of figures were put."""


def number_format(places: int) -> str:
    """Excel's format code for so many decimal places; scientific beyond 8."""
    return "0.00E+00" if places > 8 else "#,##0" + ("." + "0" * places if places else "")


def wrapped_line_count(text: str, width: float) -> int:
    """How many lines text wraps to in a column this wide. Excel does not autofit a sized row."""
    lines, used = 1, -1.0
    for word in text.split():
        if used > 0 and used + 1 + len(word) > width:
            lines, used = lines + 1, -1.0
        extra, used = divmod(used + len(word), width)
        lines, used = lines + int(extra), used + 1
    return lines


class PageBuilder:
    """Builds a `Page` from the top down. `row` is the next free row, and `finish` ends it."""

    def __init__(self, title: str, widths: Sequence[float] = _COLUMN_WIDTHS) -> None:
        self.page = Page(title, widths=dict(enumerate(widths, start=1)), portrait=True)
        self._widths = widths
        self._charts: list[tuple[Sequence[PageColumn], ChartFactory]] = []
        self._section_starts: list[int] = []
        self.row = 1

    def heading(self, text: str, made_by: str = "solve") -> None:
        """Add the title, and a note that each `made_by` replaces the sheet."""
        self.page.put(self.page.area(1, 1), [text], theme.TITLE)
        self.page.heights[1] = 30
        note = f"Each {made_by} replaces this sheet. To keep it, rename it."
        self.page.put(self.page.area(2, 1), [note], theme.NOTE)
        self.page.heights[3] = 6
        self.row = 4

    def paragraph(self, value: OutputValue, style: Style, column: int = 1, pad: float = 4) -> None:
        """Add a row of text, wrapped from `column` to the edge of the page."""
        area = self.page.area(self.row, column, width=len(self._widths) - column + 1)
        self.page.put(area, [value], replace(style, wrap=True), merged=True)
        per_line = sum(self._widths[column - 1 :]) * (11 if style.bold else 12) / style.size
        lines = wrapped_line_count(value, per_line) if isinstance(value, str) else 1
        self.raise_height(self.row, lines * style.size * 1.36 + pad)
        self.row += 1

    def labelled_row(self, label: str, value: OutputValue, style: Style = theme.LABEL) -> None:
        """Add a row with a bold label, and a value or sentence beside it."""
        self.page.put(
            self.page.area(self.row, 1), [label], replace(theme.LABEL, bold=True, wrap=True)
        )
        self.raise_height(self.row, 15 * wrapped_line_count(label, self._widths[0] + 1))
        self.paragraph(value, style, column=2)

    def paragraphs(self, title: str, lines: Sequence[str], colour: str) -> None:
        """Add a section with a paragraph for each line, unless there are none."""
        if not lines:
            return
        self.section(title)
        for line in lines[:_MOST_LINES]:
            self.paragraph(line, replace(theme.LABEL, colour=colour))
        if len(lines) > _MOST_LINES:
            self.paragraph(f"There are {len(lines) - _MOST_LINES:,} more.", theme.NOTE)

    def table(self, title: str, columns: Sequence[PageColumn], note: str = "") -> list[Area]:
        """Add a section with a table unless it is empty, and return the area of each column.

        The first column holds names. Columns that do not fit across the page continue below it.
        """
        if not columns[0].values:
            return []
        self.section(title)
        step, areas = len(self._widths) - 1, list[Area]()
        for start in range(1, max(len(columns), 2), step):
            self.row += start > 1
            areas += self._table_part([columns[0], *columns[start : start + step]])[start > 1 :]
        if note:
            self.paragraph(note, theme.NOTE)
        return areas

    def put_labels(
        self, area: Area, values: Sequence[OutputValue], style: Style = theme.LABEL
    ) -> None:
        """Put text down a column, which widens to fit it up to a point. Small print only wraps."""
        texts = [value if isinstance(value, str) else "" for value in values]
        if style.size >= theme.LABEL.size:
            self.fit_width(area.left, texts)
        width = (self.page.widths[area.left] - style.indent) * 11.5 / style.size
        long = [(row, text) for row, text in enumerate(texts, area.top) if len(text) > width]
        self.page.put(area, values, replace(style, wrap=True) if long else style)
        for row, text in long:
            self.raise_height(row, wrapped_line_count(text, width) * style.size * 1.36 + 2)

    def fit_width(self, column: int, texts: Sequence[str]) -> None:
        """Widen a column to fit these texts, up to a maximum."""
        needed = min(max(map(len, texts)) + 2, _MAX_NAME_WIDTH if column == 1 else _MAX_WIDTH)
        self.page.widths[column] = max(self.page.widths.get(column, 0), needed)

    def raise_height(self, row: int, height: float) -> None:
        """Make a row at least this high, within Excel's maximum."""
        self.page.heights[row] = min(max(self.page.heights.get(row, 0), height), _MAX_ROW_HEIGHT)

    def section(self, title: str) -> None:
        """Add a section's title. A printed page may start here."""
        self._section_starts.append(self.row)
        self.page.put(self.page.area(self.row + 1, 1), [title], theme.SECTION)
        self.page.heights[self.row + 1] = 21
        self.row += 2

    def reserve_chart_area(self, height: int = 15) -> Area:
        """Reserve rows for a chart, and return their area."""
        self._section_starts.append(self.row)
        place = self.page.area(self.row + 1, 1, height, len(self._widths))
        self.row = place.bottom + 1
        return place

    def chart(self, figures: Sequence[PageColumn], make_chart: ChartFactory) -> None:
        """Queue a chart whose figures no table shows. `finish` adds both to the page."""
        self._charts.append((figures, make_chart))

    def finish(self) -> Page:
        """Return the page, with its page breaks, its charts, and their figures folded below."""
        page, top = self.page, self.row + 1
        page.breaks = page_breaks(page, self._section_starts, self.row)
        for figures, make_chart in self._charts:
            self.row += 1
            names = [f"For a chart: {figures[0].name}", *(column.name for column in figures[1:])]
            page.put(page.area(self.row, 1, width=len(names)), names, _CHART_FIGURE)
            areas = [
                page.put(
                    page.area(self.row + 1, place, len(values)),
                    values,
                    _CHART_FIGURE
                    if kind == "number"
                    else replace(_CHART_FIGURE, number_format=theme.PERCENT_FORMAT),
                )
                for place, (_, values, kind) in enumerate(figures, start=1)
            ]
            page.charts.append(make_chart(areas))
            self.row = areas[0].bottom + 1
        if self._charts:
            page.folded.append(page.area(top, 1, self.row - top))
        return page

    def _table_part(self, columns: Sequence[PageColumn]) -> list[Area]:
        """Add as much of a table as fits across the page, and return the area of each column."""
        page, count, areas = self.page, len(columns[0].values), []
        for column, (name, values, kind) in enumerate(columns, start=1):
            heading = theme.HEADING if column == 1 else replace(theme.HEADING, align="right")
            page.put(page.area(self.row, column), [name], heading)
            areas.append(area := page.area(self.row + 1, column, height=count))
            if kind in ("share", "bar", "chance"):
                style = theme.LABEL if column == 1 else _CELL
                is_near = any(isinstance(each, float) and 0.9995 <= each < 1 for each in values)
                code = "0.000%" if kind == "chance" and is_near else theme.PERCENT_FORMAT
                page.put(area, values, replace(style, number_format=code))
            elif column == 1:
                self.put_labels(area, values)
            elif kind == "words":
                self.put_labels(area, values, replace(_CELL, size=9, indent=1))
            else:
                self._put_numbers(area, values)
            if kind in ("bar", "chance"):
                page.data_bars.append((area, theme.PALE_BLUE))
            self.fit_width(column, [word[:14] for word in name.split()] or [""])
            if (lines := wrapped_line_count(name, page.widths[column])) > 1:
                self.raise_height(self.row, 15 * lines + 1)
        self.row += count + 1
        return areas

    def _put_numbers(self, area: Area, values: Sequence[OutputValue]) -> None:
        """Put a column of numbers, in one format unless that would hide a significant digit."""
        places = [0 if v is None or isinstance(v, str) else theme.decimals(v) for v in values]
        if max(places) <= 3:
            places = [max(places)] * len(places)
        shown = [
            v if isinstance(v, str) else "0.00E+00" if count > 8 else f"{v or 0:,.{count}f}"
            for v, count in set(zip(values, places, strict=True))
        ]
        # A number that does not fit is shown as ####, so this width has no maximum.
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
