"""A worksheet's contents and formatting as plain data, for any host to draw."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from xlfuzzy.grid.area import Area

OutputValue = float | str | None
"""What can be written to a cell. None is a blank."""


@dataclass(frozen=True)
class Style:
    """The format of a cell. Colours are RRGGBB: `box` of its outline, `rule` of its bottom edge."""

    size: float = 11
    bold: bool = False
    italic: bool = False
    colour: str = "000000"
    fill: str | None = None
    box: str | None = None
    rule: str | None = None
    align: Literal["left", "center", "right"] | None = None
    indent: int = 0
    wrap: bool = False
    number_format: str = "General"


class StyledRange(NamedTuple):
    """Cells of one style. `values` is in reading order, and may be shorter than the area."""

    area: Area
    values: Sequence[OutputValue]
    style: Style
    merged: bool = False


class DropDown(NamedTuple):
    """A list of choices for some cells. Unless `strict`, the user may also type something else."""

    area: Area
    choices: tuple[str, ...]
    strict: bool = True

    @property
    def listed(self) -> str:
        """The choices joined by commas. One with = goes last, or Excel would see a formula."""
        return ",".join(sorted(self.choices, key=lambda choice: choice.startswith("=")))

    @property
    def message(self) -> str:
        return f"Choose one of {', '.join(self.choices)}."


class NumberCheck(NamedTuple):
    """A data validation: Excel rejects anything typed here but a number from `low` to `high`."""

    area: Area
    low: float
    high: float | None
    message: str


class BarChart(NamedTuple):
    """A chart of horizontal bars on a scale from 0 to 100%, drawn over the cells `place`."""

    title: str
    labels: Area
    values: Area
    place: Area
    colour: str


class Curve(NamedTuple):
    """One series of a line chart, with the cells that hold its points."""

    name: str
    x: Area
    y: Area


class LineChart(NamedTuple):
    """A chart of curves over a scale from 0 to 1, drawn over the cells `place`.

    A blank value leaves a gap. The value axis starts at `axis_min`. If `sideways`, the scale from
    0 to 1 is best drawn upright, with the values across.
    """

    title: str
    x_title: str
    curves: tuple[Curve, ...]
    place: Area
    axis_min: float
    sideways: bool = False


@dataclass
class Page:
    """All that a host needs to draw one worksheet. Rows and columns are numbered from 1."""

    title: str
    blocks: list[StyledRange] = field(default_factory=list)
    widths: dict[int, float] = field(default_factory=dict)
    heights: dict[int, float] = field(default_factory=dict)
    data_bars: list[tuple[Area, str]] = field(default_factory=list)
    drop_downs: list[DropDown] = field(default_factory=list)
    number_checks: list[NumberCheck] = field(default_factory=list)
    charts: list[BarChart | LineChart] = field(default_factory=list)
    names: dict[str, Area] = field(default_factory=dict)
    formulas: dict[Area, str] = field(default_factory=dict)
    """Formulas by cell. What `blocks` has for such a cell is the formula's current value."""
    frozen: tuple[int, int] = (0, 0)
    """How many rows and columns stay in view."""
    folded: list[Area] = field(default_factory=list)
    """Rows to group and collapse, where the host can. Charts still plot them."""
    portrait: bool = False
    """The orientation for printing. Either way, it is printed one page wide."""
    breaks: list[int] = field(default_factory=list)
    """The rows at which a printed page should start."""

    def area(self, row: int, column: int, height: int = 1, width: int = 1) -> Area:
        return Area.sized(self.title, row, column, height, width)

    def put(
        self, area: Area, values: Sequence[OutputValue], style: Style, merged: bool = False
    ) -> Area:
        """Add values in one style, and return their area."""
        self.blocks.append(StyledRange(area, values, style, merged and area.size > 1))
        return area
