"""The bar and line charts of a results sheet. A chart whose values are all alike is left out."""

import math
from collections.abc import Mapping, Sequence

from xlfuzzy.model.words import short
from xlfuzzy.sheet.page import BarChart, Curve, LineChart
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.page_builder import PageBuilder, PageColumn

MOST_BARS = 12
MOST_CHARTS = 4


def bars(sheet: PageBuilder, title: str, shares: Sequence[tuple[str, float]]) -> None:
    """Add a bar chart of shares from 0 to 1, each with its name."""
    values = [share for _, share in shares]
    if max(values) - min(values) < 0.005:
        return
    place = sheet.reserve_chart_area(len(shares) + 6)
    figures = (
        PageColumn("name", [short(name) for name, _ in shares]),
        PageColumn(title, values, "share"),
    )
    sheet.chart(figures, lambda at: BarChart(title, at[0], at[1], place, theme.PALE_BLUE))


def curves(
    sheet: PageBuilder,
    title: str,
    scale: PageColumn,
    values: Mapping[str, Sequence[float | None]],
    sideways: bool = False,
) -> None:
    """Add a line chart with a curve for each name in `values`, over a `scale` from 0 to 1."""
    known = [value for each in values.values() for value in each if value is not None]
    if not varies(known):
        return
    place = sheet.reserve_chart_area()
    sheet.chart(
        [scale, *(PageColumn(name, each) for name, each in values.items())],
        lambda at: LineChart(
            title,
            scale.name,
            tuple(Curve(name, at[0], y) for name, y in zip(values, at[1:], strict=True)),
            place,
            _axis_start(known),
            sideways,
        ),
    )


def varies(values: Sequence[float]) -> bool:
    """Whether the values differ by more than rounding noise."""
    return bool(values) and max(values) - min(values) > 1e-7 * max(map(abs, values))


def _axis_start(values: Sequence[float]) -> float:
    """A round number just under the values. On an axis from 0, a curve would look flat."""
    step = 10.0 ** math.floor(math.log10(max(values) - min(values)))
    return float(f"{math.floor(min(values) / step) * step:.12g}")
