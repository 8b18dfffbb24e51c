"""Reads one cell as a number or as text. Raises ValueError with the way to mend it."""

import datetime
import math
import re
import unicodedata

from xlfuzzy.model.words import fold, quote, tidy
from xlfuzzy.sheet.book import Cell, Unreadable

_DASHES = frozenset("-‐‑‒–—―−")
_PLAIN = re.compile(r"(\d+\.?\d*|\.\d+)(e[+-]?\d+)?")
_TWO_READINGS = re.compile(r"[1-9]\d{0,2},\d{3}")
_FUZZY = re.compile(r"[(\[].*\d.*[,;].*\d.*[)\]]|.*\d\s*(±|\+/?-)\s*\.?\d.*")
# The marks between thousands, and the decimal marks that go with each.
_GROUPED = [
    re.compile(rf"([1-9]\d{{0,2}}(?:{group}\d{{3}})+|\d+)(?:{point}(\d+))?")
    for group, point in ((",", r"\."), (r"\.", ","), ("[ '’]", "[.,]"))
]
_NO_BOUND = frozenset({"free", "none", "unlimited", "no limit"})
_INFINITY = re.compile(r"([+-]?) ?(inf|infinity|∞)")


def is_blank(cell: Cell) -> bool:
    """Empty, only spaces, or a dash for "nothing"."""
    if isinstance(cell, str):
        typed = tidy(cell)
        return not typed or typed in _DASHES
    return cell is None


def text(cell: Cell) -> str | None:
    """A name or a word. Numbers and dates make good names too."""
    if isinstance(cell, Unreadable):
        raise ValueError(cell.why)
    if is_blank(cell):
        return None
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return cell.date().isoformat()
    return tidy(str(cell))


def number(cell: Cell) -> float | None:
    if isinstance(cell, Unreadable):
        raise ValueError(cell.why)
    if is_blank(cell):
        return None
    if isinstance(cell, bool):
        raise ValueError(f"{str(cell).upper()} is not a number; type {int(cell)} if you mean that.")
    if isinstance(cell, str):
        return _from_text(cell)
    if isinstance(cell, int | float):
        return float(cell)
    raise ValueError(
        "this is a date or a time, not a number (Excel turns 1/3 into a date); "
        "format the cell as General and type the number again, or =1/3 for a fraction."
    )


def bound(cell: Cell, side: int) -> float | None:
    """A minimum (`side` −1) or a maximum (+1), which may be a word for "none"."""
    if isinstance(cell, str):
        typed = _plain_signs(cell)
        if typed in _NO_BOUND:
            return side * math.inf
        if infinity := _INFINITY.fullmatch(typed):
            return -math.inf if infinity[1] == "-" else math.inf
    return number(cell)


def _plain_signs(typed: str) -> str:
    # Folding would turn 10² into 102.
    if any(character.isdigit() and not character.isdecimal() for character in typed):
        return typed
    return "".join("-" if character in _DASHES else character for character in fold(typed))


def _from_text(cell: str) -> float:
    typed = _plain_signs(cell)
    if _FUZZY.fullmatch(typed):
        raise ValueError(
            f"{quote(cell)} is a fuzzy number, which this version does not read; "
            "type its most likely value, and put any spread of a limit in its tolerance."
        )
    typed = _without_currency(typed)
    sign, percent = typed[:1] if typed[:1] in "+-" else "", typed.endswith("%")
    digits = typed.removeprefix(sign).removesuffix("%").strip()
    if _TWO_READINGS.fullmatch(digits):
        raise ValueError(
            f"the text {quote(cell)} could mean {digits.replace(',', '')} or "
            f"{digits.replace(',', '.')}; type it as a number."
        )
    if not _PLAIN.fullmatch(digits):
        parts = next(filter(None, (form.fullmatch(digits) for form in _GROUPED)), None)
        if parts is None:
            raise ValueError(f"{quote(cell)} is not a number; type a number or clear the cell.")
        digits = "".join(filter(str.isdecimal, parts[1])) + "." + (parts[2] or "0")
    return float(sign + digits) / (100 if percent else 1)


def _without_currency(typed: str) -> str:
    """Drop one currency sign from either end, or from just after the minus."""
    for place in (0, int(typed[:1] == "-"), len(typed) - 1):
        if place < len(typed) and unicodedata.category(typed[place]) == "Sc":
            return (typed[:place] + typed[place + 1 :]).strip()
    return typed
