"""Parses numbers and fuzzy numbers as people type them. Raises ValueError with the way to mend."""

import math
import re
import unicodedata
from contextlib import suppress
from typing import NamedTuple

from xlfuzzy.fuzzy.number import FuzzyNumber
from xlfuzzy.model.words import fold, quote

DASHES = frozenset("-‐‑‒–—―−")
_PLAIN = re.compile(r"(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?")
_TWO_READINGS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
# The marks between thousands, and the decimal marks that go with each.
_GROUPED = [
    re.compile(rf"([1-9]\d{{0,2}}(?:{group}\d{{3}})+|\d+)(?:({point})(\d+))?")
    for group, point in ((",", r"\."), (r"\.", ","), ("[ '’]", "[.,]"))
]
_PLUS_MINUS = re.compile(r"±|\+ ?/? ?-")
_FORMS = "(lowest, most likely, highest), [lowest, highest] or 55 ± 8"
_OTHER_MARK = {".": ",", ",": "."}


class TwoReadings(NamedTuple):
    """Text such as 1.200, whose `mark` could stand before decimals or between thousands.

    Attributes
    ----------
    is_round
        Each such number in it ends in 0, which decimals seldom do.
    has_commas
        Commas stand between its parts, and so the notation makes its mark a decimal point.
    """

    mark: str
    as_decimals: str
    as_thousands: str
    is_round: bool
    is_money: bool
    has_commas: bool


def plain_signs(typed: str) -> str:
    """The text folded, with every kind of dash as a minus sign."""
    # Folding would turn 10² into 102, and 1½ into 11⁄2.
    if any(character.isnumeric() and not character.isdecimal() for character in typed):
        return typed
    return "".join("-" if character in DASHES else character for character in fold(typed))


def is_fuzzy(text: str) -> bool:
    """Whether text is meant as a fuzzy number, be it well written or not."""
    typed = plain_signs(text)
    return typed[:1] in ("(", "[") or bool(_PLUS_MINUS.search(typed, 1))


def number(text: str, point: str | None = None) -> float:
    """Parse a number, which may have thousands separators, a currency sign or a percent sign.

    `point` is the decimal mark that the rest of the workbook uses, where that is known.
    """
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
    if math.isinf(value := float(sign + digits)):
        raise ValueError(f"{quote(text)} is too large; type a number within ±1e20.")
    return value / scale


def decimal_mark(text: str) -> str | None:
    """The decimal mark that the text of a number or a fuzzy number shows, if it shows one."""
    try:
        marks = set(map(_mark_of, _parts(text))) - {None}
    except ValueError:
        return None
    return marks.pop() if len(marks) == 1 else None


def fuzzy_number(text: str, point: str | None = None) -> FuzzyNumber:
    """Read (8.5, 10, 11), (8,5; 10; 11), (1, 2, 3, 4), [3, 5], 55 ± 8, 55 +- 10% or 55."""
    if not is_fuzzy(text):
        return FuzzyNumber(number(text, point))
    parts, typed = _parts(text), plain_signs(text)
    shown = decimal_mark(text) if _TWO_READINGS.search(typed) else None
    if typed[0] not in "([":
        return _around(text, parts[0], parts[1], shown or point)
    if ";" not in typed:
        return _corners(text, parts, shown or ".")
    if shown:
        return _corners(text, parts, shown)
    # Only one reading of (900; 1,200; 1,500) is in order.
    likely = point or ("." if "." in typed and "," not in typed else ",")
    try:
        return _corners(text, parts, likely)
    except ValueError:
        with suppress(ValueError):
            return _corners(text, parts, _OTHER_MARK[likely])
        raise


def two_readings(text: str) -> TwoReadings | None:
    """Both readings of an ambiguous text such as 1.200. None if it has one, or none."""
    typed = plain_signs(text)
    if not _TWO_READINGS.search(typed) or decimal_mark(text):
        return None
    try:
        parts = _parts(text)
        numbers = (digits for _, digits, scale in map(_take_apart, parts) if scale == 1)
        found = list(filter(None, map(_TWO_READINGS.fullmatch, numbers)))
        is_listed = typed[0] in "(["
        for point in _OTHER_MARK:
            _corners(text, parts, point) if is_listed else fuzzy_number(text, point)
    except ValueError:
        return None
    if not found:
        return None

    def reading(point: str) -> str:
        return _TWO_READINGS.sub(
            lambda each: f"{number(each[0], point):g}".replace(".", point), typed
        )

    mark = found[0][1]
    return TwoReadings(
        mark,
        reading(mark),
        reading(_OTHER_MARK[mark]),
        is_round=all(each[0].endswith("0") for each in found),
        is_money=any(unicodedata.category(character) == "Sc" for character in typed),
        has_commas=is_listed and ";" not in typed,
    )


def _parts(text: str) -> list[str]:
    """The numbers in a fuzzy number. A plain number is its own one part."""
    typed = plain_signs(text)
    if not is_fuzzy(text):
        return [typed]
    if typed[0] not in "([":
        middle, spread = _PLUS_MINUS.split(typed[1:], 1)
        return [typed[0] + middle, spread]
    if typed[-1] != {"(": ")", "[": "]"}[typed[0]]:
        raise ValueError(f"{quote(text)} lacks its closing bracket; write it as {_FORMS}.")
    inner = typed[1:-1].strip()
    is_spaced = inner.count(", ") > (typed[0] == "(")
    # No part starts as 050 does, so the comma in 1,050 lies within a number.
    if ";" not in inner and re.search(r"\d,\d" if is_spaced else r"\d,0\d", inner):
        raise ValueError(
            f"{quote(text)} has commas both within and between its parts. Leave out the marks "
            "between thousands, or put semicolons between the parts to use decimal commas."
        )
    parts = inner.split(";" if ";" in inner else ",")
    if len(parts) not in ((2, 3, 4) if typed[0] == "[" else (3, 4)):
        raise ValueError(f"{quote(text)} has the wrong number of parts; write it as {_FORMS}.")
    return parts


def _mark_of(part: str) -> str | None:
    """The decimal mark that one number shows, itself or by its thousands separator."""
    digits = _take_apart(part)[1]
    found = None if _TWO_READINGS.fullmatch(digits) else _grouped(digits)
    if found is None:
        return None
    return found[2] or ("." if "," in found[1] else "," if "." in found[1] else None)


def _corners(text: str, parts: list[str], point: str) -> FuzzyNumber:
    return FuzzyNumber(*(_part(text, part, point) for part in parts))


def _around(text: str, middle: str, spread: str, point: str | None) -> FuzzyNumber:
    """The triangle that "middle ± spread" stands for."""
    centre, width = _part(text, middle, point), _part(text, spread, point)
    # 10% ± 2 is more likely to mean 2 points than 200.
    if "%" in middle and ("%" in spread or width > abs(centre) > 0):
        other = "a share" if "%" in spread else "a plain number"
        raise ValueError(
            f"the spread in {quote(text)} could be points or {other}; write it as "
            "(lowest, most likely, highest)."
        )
    if "%" in spread:
        width *= abs(centre)
    if width < 0:
        raise ValueError(f"the spread in {quote(text)} is negative; leave out its minus sign.")
    return FuzzyNumber(centre - width, centre, centre + width)


def _part(whole: str, part: str, point: str | None) -> float:
    """Parse one number within the fuzzy number `whole`."""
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
