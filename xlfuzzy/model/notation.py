"""Numbers and fuzzy numbers as people type them. Raises ValueError with the way to mend it."""

import re
import unicodedata

from xlfuzzy.fuzzy.number import FuzzyNumber
from xlfuzzy.model.words import fold, quote

DASHES = frozenset("-‐‑‒–—―−")
_PLAIN = re.compile(r"(\d+\.?\d*|\.\d+)(e[+-]?\d+)?")
_TWO_READINGS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
# The marks between thousands, and the decimal marks that go with each.
_GROUPED = [
    re.compile(rf"([1-9]\d{{0,2}}(?:{group}\d{{3}})+|\d+)(?:({point})(\d+))?")
    for group, point in ((",", r"\."), (r"\.", ","), ("[ '’]", "[.,]"))
]
_PLUS_MINUS = re.compile(r"±|\+ ?/? ?-")
_FORMS = "(lowest, most likely, highest), [lowest, highest] or 55 ± 8"


def plain_signs(typed: str) -> str:
    # Folding would turn 10² into 102, and 1½ into 11⁄2.
    if any(character.isnumeric() and not character.isdecimal() for character in typed):
        return typed
    return "".join("-" if character in DASHES else character for character in fold(typed))


def is_fuzzy(text: str) -> bool:
    """Whether text is meant as a fuzzy number, be it well written or not."""
    typed = plain_signs(text)
    return typed[:1] in ("(", "[") or bool(_PLUS_MINUS.search(typed, 1))


def number(text: str, point: str | None = None) -> float:
    """`point` is the decimal mark that the rest of the workbook uses, where that is known."""
    sign, digits, scale = _take_apart(text)
    if found := _TWO_READINGS.fullmatch(digits):
        if point is None and found[1] == ",":
            raise ValueError(
                f"the text {quote(text)} could mean {digits.replace(',', '')} or "
                f"{digits.replace(',', '.')}; type it as a number."
            )
        digits = digits.replace(found[1], "." if found[1] == (point or ".") else "")
    if not _PLAIN.fullmatch(digits):
        parts = _grouped(digits)
        if parts is None:
            raise ValueError(f"{quote(text)} is not a number; type a number or clear the cell.")
        digits = "".join(filter(str.isdecimal, parts[1])) + "." + (parts[3] or "0")
    return float(sign + digits) / scale


def decimal_mark(text: str) -> str | None:
    """The decimal mark that a number written as text gives away, if it does."""
    digits = _take_apart(text)[1]
    parts = None if _TWO_READINGS.fullmatch(digits) else _grouped(digits)
    if parts is None:
        return None
    return parts[2] or ("." if "," in parts[1] else "," if "." in parts[1] else None)


def fuzzy_number(text: str, point: str | None = None) -> FuzzyNumber:
    """Read (8.5, 10, 11), (8,5; 10; 11), (1, 2, 3, 4), [3, 5], 55 ± 8, 55 +- 10% or 55."""
    typed = plain_signs(text)
    if not is_fuzzy(text):
        return FuzzyNumber(number(text, point))
    if typed[0] not in "([":
        middle, spread = _PLUS_MINUS.split(typed[1:], 1)
        return _around(text, typed[0] + middle, spread, point)
    if typed[-1] != {"(": ")", "[": "]"}[typed[0]]:
        raise ValueError(f"{quote(text)} lacks its closing bracket; write it as {_FORMS}.")
    inner = typed[1:-1].strip()
    if ";" in inner:
        parts, point = inner.split(";"), "." if "." in inner and "," not in inner else ","
    elif re.search(r"\d,\d", inner) and inner.count(", ") > (typed[0] == "("):
        raise ValueError(
            f"{quote(text)} has commas both within and between its parts. Leave out the marks "
            "between thousands, or put semicolons between the parts to use decimal commas."
        )
    else:
        parts, point = inner.split(","), "."
    if len(parts) not in ((2, 3, 4) if typed[0] == "[" else (3, 4)):
        raise ValueError(f"{quote(text)} has the wrong number of parts; write it as {_FORMS}.")
    return FuzzyNumber(*(_part(text, part, point) for part in parts))


def _around(text: str, middle: str, spread: str, point: str | None) -> FuzzyNumber:
    centre, width = _part(text, middle, point), _part(text, spread, point)
    if spread.endswith("%"):
        if middle.rstrip().endswith("%"):
            raise ValueError(
                f"the spread in {quote(text)} could be points or a share; write it as "
                "(lowest, most likely, highest)."
            )
        width *= abs(centre)
    if width < 0:
        raise ValueError(f"the spread in {quote(text)} is negative; leave out its minus sign.")
    return FuzzyNumber(centre - width, centre, centre + width)


def _part(whole: str, part: str, point: str | None) -> float:
    try:
        return number(part, point)
    except ValueError as error:
        if "could mean" in str(error):
            raise
        raise ValueError(f"{quote(whole)} is not a fuzzy number; write it as {_FORMS}.") from None


def _take_apart(text: str) -> tuple[str, str, int]:
    """The sign, the digits with their marks, and 100 for a percentage or else 1."""
    typed = plain_signs(text)
    # One currency sign may stand at either end, or just after the minus.
    for place in (0, int(typed[:1] == "-"), len(typed) - 1):
        if 0 <= place < len(typed) and unicodedata.category(typed[place]) == "Sc":
            typed = (typed[:place] + typed[place + 1 :]).strip()
            break
    sign = typed[:1] if typed[:1] in "+-" else ""
    return sign, typed.removeprefix(sign).removesuffix("%").strip(), 100 if typed[-1:] == "%" else 1


def _grouped(digits: str) -> re.Match[str] | None:
    return next(filter(None, (form.fullmatch(digits) for form in _GROUPED)), None)
