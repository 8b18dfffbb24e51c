"""The two kinds of chart on a results sheet. Neither is drawn where it would say nothing."""

import math
from collections.abc import Mapping, Sequence

from xlfuzzy.model.words import short
from xlfuzzy.sheet.page import BarChart, Curve, LineChart
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.flow import Column, Flow

MOST_BARS = 12
MOST_CHARTS = 4


def bars(sheet: Flow, title: str, shares: Sequence[tuple[str, float]]) -> None:
    """Shares from 0 to 1, by name."""
    values = [share for _, share in shares]
    if max(values) - min(values) < 0.005:
        return
    place = sheet.room_for_chart(len(shares) + 6)
    figures = Column("name", [short(name) for name, _ in shares]), Column(title, values, "share")
    sheet.chart(figures, lambda at: BarChart(title, at[0], at[1], place, theme.PALE_BLUE))


def curves(
    sheet: Flow,
    title: str,
    scale: Column,
    values: Mapping[str, Sequence[float | None]],
    sideways: bool = False,
) -> None:
    """Values by name, over a scale from 0 to 1."""
    known = [value for each in values.values() for value in each if value is not None]
    if not varies(known):
        return
    place = sheet.room_for_chart()
    sheet.chart(
        [scale, *(Column(name, each) for name, each in values.items())],
        lambda at: LineChart(
            title,
            scale.name,
            tuple(Curve(name, at[0], y) for name, y in zip(values, at[1:], strict=True)),
            place,
            _floor(known),
            sideways,
        ),
    )


def varies(values: Sequence[float]) -> bool:
    return bool(values) and max(values) - min(values) > 1e-7 * max(map(abs, values))


def _floor(values: Sequence[float]) -> float:
    """A round number just under the values. From 0, a curve would look flat."""
    step = 10.0 ** math.floor(math.log10(max(values) - min(values)))
    return float(f"{math.floor(min(values) / step) * step:.12g}")
