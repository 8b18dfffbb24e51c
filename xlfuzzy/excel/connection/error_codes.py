"""VBA's numbers for Excel's error values, and the cells that stand for them."""

from xlfuzzy.grid.cell import Unreadable, error_cell

ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2045: "#SPILL!",
    2050: "#CALC!",
}
NOT_CALCULATED = Unreadable("this formula has not been calculated yet; press F9.")


def numbered_error(text: str) -> Unreadable:
    """The error cell for text such as "Error 2042", whose first word is in Excel's language."""
    number = int("".join(filter(str.isdecimal, text)) or 0)
    return error_cell(ERRORS.get(number, "#VALUE!"))
