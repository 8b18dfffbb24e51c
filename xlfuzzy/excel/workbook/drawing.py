"""Turns a page into its values, and into the formatting steps that FuzzyDrawing.cls runs."""

from collections.abc import Iterable, Iterator
from dataclasses import astuple

from xlfuzzy.grid.area import Area
from xlfuzzy.sheet.page import BarChart, LineChart, OutputValue, Page
from xlfuzzy.sheet.pages import theme

DrawingStep = tuple[object, ...]


def as_typed(value: OutputValue) -> OutputValue:
    """A value as it must be written to Excel, with an apostrophe before any text.

    Without that, Excel would parse the text as if it were typed.
    """
    return f"'{value}" if isinstance(value, str) and value else value


def grid_of(page: Page) -> list[list[OutputValue]]:
    """The page's values and formulas as one grid from A1, to be written at once."""
    areas = [block.area for block in page.blocks]
    width, height = max(area.right for area in areas), max(area.bottom for area in areas)
    grid: list[list[OutputValue]] = [[None] * width for _ in range(height)]
    for block in page.blocks:
        for (row, column), value in zip(block.area.positions(), block.values, strict=False):
            grid[row - 1][column - 1] = as_typed(value)
    for cell, formula in page.formulas.items():
        grid[cell.top - 1][cell.left - 1] = formula
    return grid


def steps_of(page: Page, hidden_name: str | None = None) -> str:
    """The steps that format a page, as lines of tab-separated fields.

    `hidden_name` is a defined name of the sheet that is to be hidden.
    """
    steps = [*_formats(page), *map(_chart, page.charts)]
    steps += (("fold", rows) for rows in page.folded)
    steps.append(("print", "A1", page.portrait))
    steps += (("break", page.area(row, 1)) for row in page.breaks)
    steps.append(("view", page.area(page.frozen[0] + 1, page.frozen[1] + 1)))
    if hidden_name:
        steps.append(("hide", "A1", hidden_name))
    return _lines(steps)


def format_steps_of(page: Page) -> str:
    """The steps that format a page's cells, and leave the rest of its sheet as it is."""
    return _lines(_formats(page))


def _lines(steps: Iterable[DrawingStep]) -> str:
    return "\n".join("\t".join(map(_field, step)) for step in steps)


def _formats(page: Page) -> Iterator[DrawingStep]:
    """The steps for styles, merged cells, sizes, data bars and data validation."""
    for block in page.blocks:
        size, bold, italic, *others = astuple(block.style)
        yield "style", block.area, size, bold, italic, *map(_colour, others[:4]), *others[4:]
    yield from (("merge", block.area) for block in page.blocks if block.merged)
    yield from (("width", page.area(1, column), width) for column, width in page.widths.items())
    yield from (("height", page.area(row, 1), height) for row, height in page.heights.items())
    yield from (("bar", area, _colour(colour)) for area, colour in page.data_bars)
    for drop in page.drop_downs:
        yield "list", drop.area, drop.message, drop.strict, drop.listed
    for check in page.number_checks:
        yield "number", check.area, check.message, True, check.low, check.high


def _chart(chart: BarChart | LineChart) -> DrawingStep:
    """The step that draws a chart. FuzzyCharts.cls describes its fields."""
    if isinstance(chart, BarChart):
        return "bars", chart.place, chart.title, chart.labels, chart.values, _colour(chart.colour)
    curves = [
        field
        for place, curve in enumerate(chart.curves)
        for field in (_chart_text(curve.name), curve.x, curve.y, _colour(theme.curve_colour(place)))
    ]
    kind = "sideways" if chart.sideways else "lines"
    return kind, chart.place, _chart_text(chart.title), chart.x_title, chart.axis_min, *curves


def _chart_text(text: str) -> str:
    """Text for a chart, which would take text that starts with = for a cell reference."""
    return f" {text}" if text.startswith("=") else text


def _colour(rgb: str | None) -> int | None:
    """A hexadecimal RRGGBB colour as VBA's number for it."""
    return None if rgb is None else int.from_bytes(bytes.fromhex(rgb), "little")


def _field(value: object) -> str:
    if isinstance(value, Area):
        return value.cells
    if isinstance(value, bool | float):
        return f"{value:.15g}"
    return "" if value is None else str(value).replace("\t", " ").replace("\n", " ")
