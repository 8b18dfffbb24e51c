"""The colours and styles that templates and reports share."""

from dataclasses import replace

from xlfuzzy.model.rounding import decimals as decimals
from xlfuzzy.model.rounding import show as show
from xlfuzzy.model.rounding import show_fuzzy as show_fuzzy
from xlfuzzy.sheet.page import Style

NAVY, BLUE, PALE_BLUE = "1F3864", "5B8FD0", "9DC3E6"
GREEN, AMBER, RED, GREY = "1E6B3A", "8A5A00", "A32020", "595959"
LINE, PALE_GREY = "D0D5DD", "E9EEF6"
_CURVE_COLOURS = (NAVY, "D9822B", BLUE, "7A4FA3", "1B8A8F", "8C6D4F", GREY)

TITLE = Style(size=18, bold=True, colour=NAVY)
SECTION = Style(size=13, bold=True, colour=NAVY)
NOTE = Style(size=10, italic=True, colour=GREY)
HEADING = Style(bold=True, colour="FFFFFF", fill=NAVY, align="left", wrap=True)
LABEL = Style(rule=LINE, align="left")
INPUT = Style(colour="0000C0", fill="FFF9E5", box=LINE)
TEXT_INPUT = replace(INPUT, number_format="@")
# A result may be good or bad, so its cell is neither green nor red.
OUTPUT = Style(colour=NAVY, fill=PALE_GREY, box=LINE)
PERCENT_FORMAT = "0.0%"
HOW_TO_UNFOLD = "If they are hidden, click the + in the left margin."


def curve_colour(place: int) -> str:
    """The colour of a chart's curve, by its index."""
    return _CURVE_COLOURS[place % len(_CURVE_COLOURS)]


def show_degree(degree: float) -> str:
    """A satisfaction to three decimals, but never 1.000 for what is not fully met."""
    return f"{min(degree, 0.999) if degree < 1 else degree:.3f}"
