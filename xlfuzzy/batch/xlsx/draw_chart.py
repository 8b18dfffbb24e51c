"""Draws a page's charts as native Excel charts, with openpyxl."""

from typing import Any

from openpyxl import chart as charts
from openpyxl.chart import data_source as data
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import CharacterProperties

from xlfuzzy.batch.xlsx.xml.markup import escape
from xlfuzzy.grid.area import Area
from xlfuzzy.sheet.page import BarChart, LineChart
from xlfuzzy.sheet.pages import theme


def draw_chart(sheet: Any, design: BarChart | LineChart) -> None:
    if isinstance(design, BarChart):
        _draw_bar_chart(sheet, design)
    else:
        _draw_line_chart(sheet, design)


def _draw_line_chart(sheet: Any, design: LineChart) -> None:
    """Add a scatter chart with lines, in which one axis runs from 0% to 100%."""
    chart: Any = charts.ScatterChart(scatterStyle="lineMarker", varyColors=False)
    for place, curve in enumerate(design.curves):
        colour = theme.curve_colour(place)
        across, up = (curve.y, curve.x) if design.sideways else (curve.x, curve.y)
        x = data.AxDataSource(numRef=_number_source(sheet, across).numRef)
        series: Any = XYSeries(place, place, xVal=x, yVal=_number_source(sheet, up), smooth=False)
        series.tx = SeriesLabel(v=escape(curve.name))
        series.graphicalProperties = GraphicalProperties(
            ln=LineProperties(w=22000, solidFill=colour)
        )
        series.marker = Marker("circle", 5, GraphicalProperties(solidFill=colour))
        series.marker.spPr.ln = LineProperties(solidFill=colour)
        chart.series.append(series)
    if len(design.curves) == 1:
        chart.legend = None
    else:
        chart.legend.overlay, chart.legend.position = False, "b"
    chart.display_blanks = "gap"
    axes = chart.x_axis, chart.y_axis
    scale, values = axes[::-1] if design.sideways else axes
    scale.title = design.x_title
    scale.title.overlay = False
    scale.scaling.min, scale.scaling.max, scale.majorUnit = 0, 1, 0.2 if design.sideways else 0.1
    shown = [value for curve in design.curves for _, value in _points(sheet, curve.y)]
    values.scaling.min = design.axis_min
    values.number_format = "#,##0" if max(shown) - design.axis_min >= 10 else "General"
    scale.number_format = "0%"
    scale.numFmt.sourceLinked = values.numFmt.sourceLinked = False
    chart.x_axis.axPos, chart.x_axis.majorGridlines = "b", None
    chart.x_axis.tickLblPos = chart.y_axis.tickLblPos = "low"
    _finish(sheet, chart, design.title, design.place)


def _draw_bar_chart(sheet: Any, design: BarChart) -> None:
    """Add a chart of horizontal bars, on a scale from 0% to 100%."""
    chart: Any = charts.BarChart(barDir="bar", gapWidth=60, varyColors=False)
    series = Series(
        cat=_label_source(sheet, design.labels), val=_number_source(sheet, design.values)
    )
    series.graphicalProperties = GraphicalProperties(solidFill=design.colour)
    hidden = ("showSerName", "showCatName", "showLegendKey", "showPercent", "showBubbleSize")
    series.dLbls = DataLabelList(showVal=True, dLblPos="inEnd", **dict.fromkeys(hidden, False))
    chart.series.append(series)
    chart.legend = None
    chart.x_axis.scaling.orientation = "maxMin"
    chart.x_axis.axPos, chart.y_axis.axPos = "l", "b"
    chart.y_axis.scaling.min, chart.y_axis.scaling.max, chart.y_axis.majorUnit = 0, 1, 0.25
    chart.y_axis.number_format, chart.y_axis.crosses = "0%", "max"
    _finish(sheet, chart, design.title, design.place)


def _finish(sheet: Any, chart: Any, title: str, place: Area) -> None:
    """Give a chart its title and the common styling, and anchor it over `place`."""
    chart.title, chart.roundedCorners = escape(title), False
    chart.title.overlay = chart.visible_cells_only = False
    lettering = CharacterProperties(sz=1200, b=True, solidFill=theme.NAVY)
    chart.title.tx.rich.p[0].r[0].rPr = lettering
    # Excel hides the axes unless told outright to keep them.
    chart.x_axis.delete = chart.y_axis.delete = False
    chart.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill=theme.LINE))
    chart.graphical_properties = GraphicalProperties(ln=LineProperties(solidFill=theme.LINE))
    chart.anchor = TwoCellAnchor(
        _from=AnchorMarker(col=place.left - 1, row=place.top - 1),
        to=AnchorMarker(col=place.right, row=place.bottom),
    )
    sheet.add_chart(chart)


# The values are stored in the chart too, for viewers that do not read them from the cells.
def _label_source(sheet: Any, area: Area) -> Any:
    points = [data.StrVal(i, str(value)) for i, value in _points(sheet, area)]
    cache = data.StrData(area.size, points)
    return data.AxDataSource(strRef=data.StrRef(area.absolute, cache))


def _number_source(sheet: Any, area: Area) -> Any:
    points = [data.NumVal(i, v=value) for i, value in _points(sheet, area)]
    cache = data.NumData(sheet.cell(area.top, area.left).number_format, area.size, points)
    return data.NumDataSource(numRef=data.NumRef(area.absolute, cache))


def _points(sheet: Any, area: Area) -> list[tuple[int, Any]]:
    """The index and the value of each cell in an area that is not empty."""
    values = (sheet.cell(*position).value for position in area.positions())
    return [(i, value) for i, value in enumerate(values) if value is not None]
