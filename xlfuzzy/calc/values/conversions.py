"""Converts text to numbers and dates, and numbers to text."""

import datetime
import math
import re
from decimal import Decimal

from xlfuzzy.calc.values import refusals
from xlfuzzy.calc.values.caveats import report_caveat
from xlfuzzy.calc.values.types import CalculationError, Plain, RefusalError

_NUMBER = re.compile(r"\s*([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?)(%?)\s*")
_THOUSANDS = re.compile(r"\s*[+-]?[1-9]\d{0,2}\.\d{3}\s*")
_DAY = re.compile(r"\s*(\d{4})-(\d\d?)-(\d\d?)\s*")
_WORDS = "calculates with words and digits, which Excel may take for a date or an amount"


def parse_number(text: Plain) -> float | None:
    """The number that text spells, with a point as the decimal mark, or None."""
    found = _NUMBER.fullmatch(text) if isinstance(text, str) else None
    if not found or math.isinf(number := float(found[1])):
        return None
    return number / (100 if found[2] else 1)


def text_to_number(text: str) -> float:
    """Text as the number that an operator takes it for.

    What most text means depends on the machine's language, and then it is refused or has a caveat.
    """
    number = parse_number(text)
    if number is not None and "." not in text:
        return number
    if not any(map(str.isdigit, text)):
        raise CalculationError("#VALUE!")
    if number is None and re.search(r"[^\W\d]{3}", text) and report_caveat(_WORDS):
        raise CalculationError("#VALUE!")
    caveat = "takes text for a number with a decimal point, which Excel does only in some languages"
    if number is None or _THOUSANDS.fullmatch(text) or not report_caveat(caveat):
        raise RefusalError(refusals.ambiguous_text(text))
    return number


def parse_iso_date(text: Plain, from_1904: bool) -> float | None:
    """The serial number of a date such as 2024-01-31, or None.

    No other way to write a date is read alike in every language.
    """
    found = _DAY.fullmatch(text) if isinstance(text, str) else None
    if not found:
        return None
    try:
        day = datetime.date(*map(int, found.groups()))
    except ValueError:
        return None
    start = datetime.date(1904, 1, 1) if from_1904 else datetime.date(1899, 12, 30)
    return float((day - start).days) if day.year >= 1904 else None


def to_text(value: Plain) -> str:
    """A value as the text that & makes of it. A number shows 15 digits at most."""
    if isinstance(value, bool):
        report_caveat("makes text of TRUE or FALSE, which LibreOffice may write as 1 or 0")
        return str(value).upper()
    if not isinstance(value, float):
        return value or ""
    text = f"{value + 0.0:.15G}"
    if "E" not in text:
        return text
    report_caveat("makes text of a very large or small number, which Excel may write another way")
    return f"{Decimal(text):f}" if 1e-10 < abs(value) < 1e20 else text
