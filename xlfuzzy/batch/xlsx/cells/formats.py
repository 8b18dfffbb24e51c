"""Finds which styles show a number as a date or a percentage. Nothing else in them matters here."""

import re

from xlfuzzy.batch.xlsx.xml.markup import MAIN, Element

PLAIN, PERCENT, DATE, DURATION = range(4)

# The formats that have a number and no code. Those from 27 to 36 and from 50 on are Asian dates.
_DATES = (*range(14, 23), *range(27, 37), 45, 47, *range(50, 59), *range(71, 79), 80, 81)
_BUILT_IN = {9: PERCENT, 10: PERCENT, 46: DURATION, 67: PERCENT, 68: PERCENT, 79: DURATION}
_LITERALS = re.compile(r'"[^"]*"|\\.|[_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]|general')


def number_format_kinds(styles: Element) -> list[int]:
    """PLAIN, PERCENT, DATE or DURATION for each cell style, in the order of cellXfs."""
    known = dict.fromkeys(_DATES, DATE) | _BUILT_IN
    for each in styles.iterfind(f"{MAIN}numFmts//{MAIN}numFmt"):
        known[_format_id(each)] = _kind_of_code(each.get("formatCode", ""))
    # A style may be wrapped in an AlternateContent element.
    listed = (next(each.iter(MAIN + "xf"), each) for each in styles.iterfind(f"{MAIN}cellXfs/*"))
    return [known.get(_format_id(style), PLAIN) for style in listed]


def _format_id(element: Element) -> int:
    text = element.get("numFmtId", "").strip()
    return int(text) if text.isdecimal() else 0


def _kind_of_code(code: str) -> int:
    """The kind of value that a number format code shows."""
    marks = _LITERALS.sub("", code.lower()).partition(";")[0]
    if "[" in marks:
        return DURATION
    # Some writers leave a unit unquoted, as in 0.0 m. In a time, 0 stands only after "s.".
    if re.search(r"[dmyhs]", marks) and not re.search(r"[0#?]", re.sub(r"s[.,]0+", "", marks)):
        return DATE
    return PERCENT if "%" in marks else PLAIN
