"""Finds which styles show a number as a date or a percentage, and their number formats."""

import re

from xlfuzzy.batch.xlsx.xml.markup import MAIN, Element

PLAIN, PERCENT, DATE, DURATION = range(4)

# The formats that have a number and no code. Those from 27 to 36 and from 50 on are Asian dates.
_DATES = (*range(14, 23), *range(27, 37), 45, 47, *range(50, 59), *range(71, 79), 80, 81)
_BUILT_IN = {9: PERCENT, 10: PERCENT, 46: DURATION, 67: PERCENT, 68: PERCENT, 79: DURATION}
_BUILT_IN_CODES = {
    15: "d-mmm-yy",
    16: "d-mmm",
    17: "mmm-yy",
    18: "h:mm AM/PM",
    19: "h:mm:ss AM/PM",
    20: "h:mm",
    21: "h:mm:ss",
    45: "mm:ss",
}
_LITERALS = re.compile(r'"[^"]*"|\\.|[_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]|general')


def number_formats(styles: Element) -> list[tuple[int, str]]:
    """The kind and the code of each cell style's number format, in the order of cellXfs.

    The kind is PLAIN, PERCENT, DATE or DURATION. The code is "" where it is not known.
    """
    kinds, codes = dict.fromkeys(_DATES, DATE) | _BUILT_IN, dict(_BUILT_IN_CODES)
    for each in styles.iterfind(f"{MAIN}numFmts//{MAIN}numFmt"):
        number, code = _format_id(each), each.get("formatCode", "")
        kinds[number], codes[number] = _kind_of_code(code), code
    # A style may be wrapped in an AlternateContent element.
    listed = (next(each.iter(MAIN + "xf"), each) for each in styles.iterfind(f"{MAIN}cellXfs/*"))
    return [(kinds.get(number, PLAIN), codes.get(number, "")) for number in map(_format_id, listed)]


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
