"""What a setting accepts."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from xlfuzzy.model import notation
from xlfuzzy.model.words import fold, listing, quote, suggest, tidy

MOST_IN_A_LIST = 20
# As in 13,81 or 1,5 2,5, where each comma could be a decimal mark.
_DECIMAL_COMMAS = re.compile(r"(?=.*\d,\d)\d+(,\d+)?(,? \d+(,\d+)?)*")


@dataclass(frozen=True)
class SettingRule:
    """What one setting accepts, with its `note` for the user.

    One of `choices`, a number from `low` to `high` (or a list of them), or any word. A `share` is
    spoken of in percent, and 95 is read as 95%. `beyond` is the way to get more than it accepts.
    """

    note: str
    choices: tuple[str, ...] = ()
    low: float | None = None
    high: float = math.inf
    above_low: bool = False
    whole: bool = False
    many: bool = False
    share: bool = False
    beyond: str = ""

    @property
    def accepts(self) -> str:
        """What it accepts, in words."""
        if self.choices:
            return listing(self.choices, "or", len(self.choices))
        if self.low is None:
            return "a name"
        if self.share:
            return f"a share from {100 * self.low:g}% to {100 * self.high:g}%"
        noun = "a whole number" if self.whole else "a number"
        if self.high == math.inf:
            return f"{noun} above {self.low:g}" if self.above_low else f"{self.low:g} or more"
        start = f"above {self.low:g} and up" if self.above_low else f"from {self.low:g}"
        return f"{noun} {start} to {self.high:g}" + (", or a list of them" if self.many else "")

    def read(self, key: str, value: object) -> str | float | tuple[float, ...]:
        """Return the value in its standard form, or raise ValueError with the way to mend it."""
        if self.low is not None and self.many:
            if isinstance(value, str) and _DECIMAL_COMMAS.fullmatch(fold(value)):
                raise ValueError(
                    f"{quote(value)} could be one {key} or two; write one with a decimal point, "
                    "or two with a semicolon between them."
                )
            items = _items(value)
            if not 0 < len(items) <= MOST_IN_A_LIST:
                raise ValueError(f"{key} lists {len(items)} values; give 1 to {MOST_IN_A_LIST}.")
            return tuple(dict.fromkeys(self._number(key, item, self.low) for item in items))
        if self.low is not None:
            return self._number(key, value, self.low)
        if not self.choices:
            return tidy(str(value))
        for choice in self.choices:
            if _letters(choice) == _letters(str(value)):
                return choice
        raise ValueError(
            f"{quote(value)} is not a known value of {key}; use {self.accepts}."
            + suggest(str(value), self.choices)
        )

    def _number(self, key: str, value: Any, low: float) -> float:
        """One value as a number within the range, or ValueError."""
        try:
            number = notation.number(value) if isinstance(value, str) else float(value)
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        # Nobody writes a count of 1 as 1.000.
        two = notation.two_readings(value) if self.whole and isinstance(value, str) else None
        if two and low <= 1000 * number <= self.high:
            raise ValueError(
                f"{key} cannot be {quote(value)}; type {two.as_thousands} with no mark in it."
            )
        if self.share and not isinstance(value, bool):
            is_in_percent = number >= 100 * low and "%" not in str(value)
            # 99.9 / 100 is a little more than 0.999.
            number = round(number / 100 if is_in_percent else number, 12)
            if self.high < number <= 1:
                raise ValueError(
                    f"{key} cannot be {100 * number:.12g}%; give {self.accepts}. {self.beyond}"
                )
        within = (
            math.isfinite(number) and low <= number <= self.high and not isinstance(value, bool)
        )
        if not within or (self.above_low and number == low) or (self.whole and number % 1):
            raise ValueError(f"{key} cannot be {quote(value)}; give {self.accepts}.")
        return int(number) if self.whole else number


def _items(value: object) -> list[object]:
    """The items of a list. With semicolons between them, commas are decimal marks."""
    if isinstance(value, str):
        text = tidy(value).strip("()[]")
        return list(filter(None, re.split("[; ]+" if ";" in text else "[, ]+", text)))
    return list(value) if isinstance(value, Iterable) else [value]


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, fold(text)))
