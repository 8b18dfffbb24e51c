"""Dates and times that know their cell's number format, and the text that such a cell shows.

Months and days are spelled in English, so that a workbook gives the same text on every machine.
"""

import datetime
import functools
import re

_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_TOKEN = re.compile(
    r'"[^"]*"|\[[^\]]*\]|[\\_*].|am/pm|a/p|y+|m+|d+|h+|s+(?:\.0+)?|.', re.IGNORECASE | re.DOTALL
)
# Excel shows the first two as the machine's settings say. Programs write the others by default.
_NOT_CHOSEN = ("m/d/yyyy", "m/d/yyyy h:mm", "yyyy-mm-dd h:mm:ss", "yyyy-mm-dd hh:mm:ss")
# The machine's own long date and time, other digits and calendars, and spans and parts of seconds.
_NOT_FOLLOWED = re.compile(
    r"\[(\$-(f[48]00|x-sys\w+|[0-9a-f]{5,}|.*,.*)|dbnum\d|[hms]+)\]|[abeg]|s+\.0+"
)


class FormattedDate(datetime.datetime):
    """A date with its cell's number format, in English codes such as mmm-yy."""

    number_format = ""


class FormattedTime(datetime.time):
    """A time of day with its cell's number format."""

    number_format = ""


def with_format(
    value: datetime.datetime | datetime.time, number_format: str
) -> FormattedDate | FormattedTime:
    """An equal value that carries the number format."""
    formatted: FormattedDate | FormattedTime
    if isinstance(value, datetime.datetime):
        formatted = FormattedDate.combine(value.date(), value.time())
    else:
        formatted = FormattedTime(value.hour, value.minute, value.second, value.microsecond)
    formatted.number_format = number_format
    return formatted


def shown_text(value: FormattedDate | FormattedTime) -> str:
    """The text that the cell shows, or "" if that depends on the machine or is not known."""
    tokens = _tokens(value.number_format)
    if isinstance(value, FormattedTime):
        if any(code[:1] in ("y", "m", "d") for code, _ in tokens):
            return ""
        moment = datetime.datetime.combine(datetime.date.min, value)
    else:
        moment = value
    # A time is stored as a fraction of a day, which may fall just short of its second.
    if moment.microsecond >= 500_000 and moment.year < datetime.MAXYEAR:
        moment += datetime.timedelta(microseconds=500_000)
    has_half_days = any("/" in code for code, _ in tokens)
    return "".join(_field(code, moment, has_half_days) if code else text for code, text in tokens)


@functools.lru_cache(maxsize=256)
def _tokens(number_format: str) -> tuple[tuple[str, str], ...]:
    """The format's first section as pairs of a code, with n for minutes, or else literal text.

    It is empty if the format cannot be followed.
    """
    if number_format.lower().replace("\\", "").removesuffix(";@") in _NOT_CHOSEN:
        return ()
    tokens = []
    for token in _TOKEN.findall(number_format):
        code = token.lower()
        if code == ";":
            break
        if _NOT_FOLLOWED.fullmatch(code):
            return ()
        if code[0] in "ymdhsa":
            tokens.append((code, ""))
        elif code[0] not in "[*":
            literal = {'"': token[1:-1], "\\": token[1:], "_": " "}.get(code[0], token)
            tokens.append(("", literal))
    places = [place for place, (code, _) in enumerate(tokens) if code]
    letters = ["", *(tokens[place][0][0] for place in places), ""]
    for place, before, after in zip(places, letters, letters[2:], strict=False):
        if tokens[place][0] in ("m", "mm") and (before == "h" or after == "s"):
            tokens[place] = ("n" * len(tokens[place][0]), "")
    return tuple(tokens) if places else ()


def _field(code: str, moment: datetime.datetime, has_half_days: bool) -> str:
    """What one code of a format, such as mmm, shows."""
    letter, length = code[0], len(code)
    if letter == "a":
        return ("AM", "PM")[moment.hour >= 12][: length // 2]
    if letter == "y":
        return f"{moment.year}" if length > 2 else f"{moment.year % 100:02}"
    if length > 2 and letter in "md":
        word = _MONTHS[moment.month - 1] if letter == "m" else _DAYS[moment.weekday()]
        return word[:3] if length == 3 else word[0] if code == "mmmmm" else word
    hour = (moment.hour - 1) % 12 + 1 if has_half_days else moment.hour
    numbers = {"m": moment.month, "d": moment.day, "h": hour, "n": moment.minute}
    return f"{numbers.get(letter, moment.second):0{min(length, 2)}}"
