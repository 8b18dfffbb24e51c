"""Text as a number, and a number as text."""

import datetime
import re
from decimal import Decimal

from xlfuzzy.calc.values import refusals
from xlfuzzy.calc.values.caveats import remark
from xlfuzzy.calc.values.types import FailedError, Plain, RefusalError

_NUMBER = re.compile(r"\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)(%?)\s*")
_THOUSANDS = re.compile(r"\s*[+-]?[1-9]\d{0,2}\.\d{3}\s*")
_DAY = re.compile(r"\s*(\d{4})-(\d\d?)-(\d\d?)\s*")
_WORDS = "calculates with words and digits, which Excel may take for a date or an amount"


def spelt_number(text: Plain) -> float | None:
    """What the text stands for where the decimal mark is a point."""
    found = _NUMBER.fullmatch(text) if isinstance(text, str) else None
    return float(found[1]) / (100 if found[2] else 1) if found else None


def number_in(text: str) -> float:
    """As an operator reads it. What most text means depends on the machine's language."""
    number = spelt_number(text)
    if number is not None and "." not in text:
        return number
    if not any(map(str.isdigit, text)):
        raise FailedError("#VALUE!")
    if number is None and re.search(r"[^\W\d]{3}", text) and remark(_WORDS):
        raise FailedError("#VALUE!")
    doubt = "takes text for a number with a decimal point, which Excel does only in some languages"
    if number is None or _THOUSANDS.fullmatch(text) or not remark(doubt):
        raise RefusalError(refusals.ambiguous_text(text))
    return number


def day_in(text: Plain, from_1904: bool) -> float | None:
    """Only 2024-01-31 is read alike in every language."""
    found = _DAY.fullmatch(text) if isinstance(text, str) else None
    if not found:
        return None
    try:
        day = datetime.date(*map(int, found.groups()))
    except ValueError:
        return None
    start = datetime.date(1904, 1, 1) if from_1904 else datetime.date(1899, 12, 30)
    return float((day - start).days) if day.year >= 1904 else None


def text_of(value: Plain) -> str:
    """A number shows 15 digits at most."""
    if isinstance(value, bool):
        remark("makes text of TRUE or FALSE, which LibreOffice may write as 1 or 0")
        return str(value).upper()
    if not isinstance(value, float):
        return value or ""
    text = f"{value + 0.0:.15G}"
    if "E" not in text:
        return text
    remark("makes text of a very large or small number, which Excel may write another way")
    return f"{Decimal(text):f}" if 1e-10 < abs(value) < 1e20 else text
