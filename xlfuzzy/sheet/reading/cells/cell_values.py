"""Reads one cell as a number or as text. A bad cell raises ValueError, saying how to mend it."""

import datetime
import math
import re

from xlfuzzy.fuzzy.number import FuzzyNumber
from xlfuzzy.grid.cell import Cell, Unreadable
from xlfuzzy.model import notation
from xlfuzzy.model.words import quote, tidy

_NO_BOUND = frozenset({"free", "none", "unlimited", "no limit"})
_INFINITY = re.compile(r"([+-]?) ?(inf|infinity|∞|1e\+?999)")
_HOW_TO_TYPE = "type thousands with no mark between them, and decimals with two or four places."


def is_blank(cell: Cell) -> bool:
    """Whether a cell is empty, holds only spaces, or holds a dash for "nothing"."""
    if isinstance(cell, str):
        typed = tidy(cell)
        return not typed or typed in notation.DASHES
    return cell is None


def text(cell: Cell) -> str | None:
    """Read a name or a word, or None for a blank. Numbers and dates make good names too."""
    if isinstance(cell, Unreadable):
        raise ValueError(cell.why)
    if is_blank(cell):
        return None
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return cell.date().isoformat()
    return tidy(str(cell))


def number(cell: Cell, decimal_mark: str | None = None) -> float | None:
    """Read a plain number, or None for a blank.

    `decimal_mark` is the decimal mark of the workbook's other text, where that is known.
    """
    if isinstance(cell, Unreadable):
        raise ValueError(cell.why)
    if is_blank(cell):
        return None
    if isinstance(cell, bool):
        raise ValueError(f"{str(cell).upper()} is not a number; type {int(cell)} if you mean that.")
    if isinstance(cell, str):
        if notation.is_fuzzy(cell):
            raise ValueError(
                f"{quote(cell)} looks like a fuzzy number, and only coefficients and limits can "
                "be fuzzy; type a plain number."
            )
        _refuse_ambiguous(cell, decimal_mark)
        return notation.number(cell, decimal_mark)
    if isinstance(cell, int | float):
        return float(cell)
    raise ValueError(
        "this is a date or a time, not a number (Excel turns 1/3 into a date); "
        "format the cell as General and type the number again, or =1/3 for a fraction."
    )


def coefficient(cell: Cell, decimal_mark: str | None = None) -> float | FuzzyNumber | None:
    """Read a plain or a fuzzy number, or None for a blank."""
    if isinstance(cell, str) and notation.is_fuzzy(cell):
        _refuse_ambiguous(cell, decimal_mark)
        return notation.fuzzy_number(cell, decimal_mark)
    return number(cell, decimal_mark)


def bound(cell: Cell, side: int, decimal_mark: str | None = None) -> float | None:
    """Read a minimum (`side` −1) or a maximum (+1), which may be a word for "none"."""
    if isinstance(cell, str):
        typed = notation.plain_signs(cell)
        if typed in _NO_BOUND:
            return side * math.inf
        if infinity := _INFINITY.fullmatch(typed):
            return -math.inf if infinity[1] == "-" else math.inf
    return number(cell, decimal_mark)


def number_or_text(cell: Cell) -> float | str | None:
    """Read a number, but leave text as it is, for a caller that has its own rules for text."""
    return text(cell) if isinstance(cell, str) else number(cell)


def guess_warning(cell: str, decimal_mark: str | None) -> str | None:
    """A warning if text such as 1.200 was read in the likelier of two ways, or else None."""
    if (two := notation.two_readings(cell)) is None:
        return None
    as_decimals = two.has_commas or decimal_mark in (None, two.mark)
    if as_decimals:
        # Amounts are often pasted from a place that writes numbers in another way.
        is_evident = decimal_mark == two.mark and not two.is_money
    else:
        is_evident = two.is_round or two.is_money or ";" not in cell
    if is_evident:
        return None
    taken, other = (two.as_decimals, two.as_thousands)[:: 1 if as_decimals else -1]
    how = "decimals" if as_decimals else "thousands"
    return (
        f"the text {quote(cell)} was read with {how}, as {taken}. If it means {other}, "
        f"{_HOW_TO_TYPE}"
    )


def _refuse_ambiguous(cell: str, decimal_mark: str | None) -> None:
    """Raise ValueError if a mark in the text is as likely to mean thousands as decimals.

    A wrong guess would be out by a factor of 1,000.
    """
    two = None if decimal_mark else notation.two_readings(cell)
    if two and (two.is_money or (two.is_round and not two.has_commas)):
        raise ValueError(
            f"the text {quote(cell)} could mean {two.as_thousands} or {two.as_decimals}; "
            + (_HOW_TO_TYPE if notation.is_fuzzy(cell) else "type it as a number.")
        )
