"""Finds the cells that match a criterion, for SUMIF and the lookups. Ranges are indexed once."""

import functools
import itertools
import re
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from xlfuzzy.calc.values import refusals
from xlfuzzy.calc.values.arithmetic import COMPARISONS, order
from xlfuzzy.calc.values.caveats import report_caveat
from xlfuzzy.calc.values.conversions import parse_iso_date, parse_number
from xlfuzzy.calc.values.linear import Linear
from xlfuzzy.calc.values.types import (
    Array,
    CalculationError,
    Error,
    Plain,
    Refusal,
    RefusalError,
    Scalar,
)
from xlfuzzy.fuzzy.expression import DataExpression

_CRITERION = re.compile(r"(<=|>=|<>|<|>|=|)(.*)", re.DOTALL)
# Excel may take this for a date or for a number, in the machine's language.
_LOCALE_DEPENDENT = re.compile(r"\s*\d+([-/,:]\d+|\.\d+\.\d+)+\s*")
_MIXED = "matches numbers with text or with TRUE, which Excel and LibreOffice do differently"
_KEPT_CELLS = 3_000_000
_Key = tuple[type, Plain]


class Condition(NamedTuple):
    """A parsed criterion, such as ">=5". `text` is what followed the sign, if it is a date."""

    sign: str
    wanted: float | str | bool
    text: str | None = None

    @property
    def takes_blanks(self) -> bool:
        return self.sign in ("", "=") if self.wanted == "" else self.sign == "<>"


def condition_of(criterion: Plain, from_1904: bool) -> Condition:
    """Parse a criterion as SUMIF reads it."""
    if not isinstance(criterion, str):
        return Condition("", 0.0 if criterion is None else criterion)
    sign, text = _CRITERION.findall(criterion)[0]
    if (day := parse_iso_date(text, from_1904)) is not None:
        return Condition(sign, day, text)
    if _LOCALE_DEPENDENT.fullmatch(text):
        if sign not in ("", "=", "<>") or not report_caveat(
            "seeks text that Excel may take for a date or a number, in the machine's language"
        ):
            raise RefusalError(refusals.ambiguous_text(text))
        return Condition(sign, text)
    number, word = parse_number(text), {"true": True, "false": False}.get(text.lower(), text)
    return Condition(sign, word if number is None else number)


class _CellsOfType(NamedTuple):
    """A range's cells of one type: their places, how each compares with the next, the extremes."""

    places: list[int]
    orderings: set[int]
    ends: tuple[Plain, Plain]


class RangeIndex:
    """An index of the values in a range or an array. Places count in reading order."""

    def __init__(self, grid: Array, function: str) -> None:
        self.cells = [cell for row in grid for cell in row]
        exact: dict[tuple[type, Scalar], list[int]] = defaultdict(list)
        for place, cell in enumerate(self.cells):
            exact[type(cell), cell].append(place)
        self._places: dict[_Key, list[int]] = {}
        for (_, cell), places in exact.items():
            if not (isinstance(cell, Error) and cell.code):
                others = self._places.get(key := _key(plain(cell, function)))
                self._places[key] = sorted(others + places) if others else places
        self._kinds = {kind for kind, _ in self._places}
        self._matches: dict[tuple[type, Condition], tuple[frozenset[int], bool]] = {}
        self._by_type: dict[type, _CellsOfType] = {}

    def equal_to(self, wanted: Plain, *, wildcards: bool = True) -> list[int]:
        """The places of the cells that an exact lookup matches."""
        if self._is_mixed(wanted):
            report_caveat(_MIXED)
        return self._equal_to(wanted, wildcards)

    def matching(self, condition: Condition) -> frozenset[int]:
        """The places of the cells that SUMIF would count."""
        if (key := (type(condition.wanted), condition)) not in self._matches:
            if sum(len(places) + 10 for places, _ in self._matches.values()) > 4 * len(self.cells):
                self._matches.clear()
            self._matches[key] = (
                frozenset(self._matching(condition)),
                self._is_mixed(condition.wanted),
            )
        places, is_mixed = self._matches[key]
        if is_mixed:
            report_caveat(_MIXED)
        return places

    def nearest(self, wanted: Plain, side: int) -> int | None:
        """The place that a binary search finds, which takes the cells to be sorted.

        That is the last cell that is at most `wanted`, or with a `side` of −1 at least.
        """
        places, orderings, ends = self._cells_of_type(type(wanted))
        # Beyond every cell, as in MATCH(1E+99, A:A), any search ends at the last.
        if side in orderings and side * order(ends[side > 0], wanted) >= 0:
            report_caveat("looks up the nearest match in cells that are not in order")
        low, high = 0, len(places) - 1
        while low <= high:
            middle = (low + high) // 2
            if side * order(plain(self.cells[places[middle]], ""), wanted) <= 0:
                low = middle + 1
            else:
                high = middle - 1
        return places[high] if high >= 0 else None

    def _matching(self, condition: Condition) -> list[int] | set[int]:
        sign, wanted, text = condition
        if sign not in ("", "=", "<>"):
            test = COMPARISONS[sign]
            return self._where(lambda c: type(c) is type(wanted) and test(order(c, wanted), 0))
        if wanted == "":
            equal = self._equal_to(None) + (self._equal_to("") if not sign else [])
        else:
            equal = self._equal_to(wanted) + (self._equal_to(text) if text else [])
        if sign == "<>":
            return set(range(len(self.cells))).difference(equal)
        return equal + (self._numeric_text.get(wanted, []) if isinstance(wanted, float) else [])

    def _equal_to(self, wanted: Plain, wildcards: bool = True) -> list[int]:
        if wildcards and isinstance(wanted, str) and re.search(r"[*?~]", wanted):
            pattern = _pattern(wanted)
            return self._where(lambda cell: isinstance(cell, str) and bool(pattern.fullmatch(cell)))
        return self._places.get(_key(wanted), [])

    def _is_mixed(self, wanted: Plain) -> bool:
        """Whether a cell of another kind might be taken to match."""
        if isinstance(wanted, bool):
            return (float, float(wanted)) in self._places
        if isinstance(wanted, float):
            return wanted in self._numeric_text or bool in self._kinds
        if not wanted or float not in self._kinds:
            return False
        has_wildcards = bool(re.fullmatch(r"[\d.]*[*?][\d.*?]*", wanted))
        return has_wildcards or (float, parse_number(wanted)) in self._places

    @functools.cached_property
    def _numeric_text(self) -> dict[float, list[int]]:
        """The places of text that spells a number."""
        found: dict[float, list[int]] = defaultdict(list)
        for (kind, cell), places in self._places.items():
            if kind is str and (number := parse_number(cell)) is not None:
                found[number] += places
        return found

    def _cells_of_type(self, kind: type) -> _CellsOfType:
        if kind not in self._by_type:
            places = self._where(lambda cell: type(cell) is kind)
            cells = [plain(self.cells[place], "") for place in places]
            orderings = set(itertools.starmap(order, itertools.pairwise(cells)))
            key = functools.cmp_to_key(order)
            ends = min(cells, key=key, default=None), max(cells, key=key, default=None)
            self._by_type[kind] = _CellsOfType(places, orderings, ends)
        return self._by_type[kind]

    def _where(self, test: Callable[[Plain], bool]) -> list[int]:
        """The places of the cells that pass a test, which is made once for each distinct value."""
        return sorted(p for (_, cell), places in self._places.items() if test(cell) for p in places)


class RangeIndexCache:
    """Keeps the index of each range that has been searched, up to a total size."""

    def __init__(self) -> None:
        self._indexes: dict[int, tuple[Array, RangeIndex]] = {}
        self._kept = 0

    def of(self, grid: Array, function: str) -> RangeIndex:
        """A grid's index. A range's grid is the same object each time, and this keeps it alive."""
        if id(grid) not in self._indexes:
            if self._kept > _KEPT_CELLS:
                self._indexes, self._kept = {}, 0
            self._indexes[id(grid)] = grid, self.build(grid, function)
            self._kept += len(grid) * len(grid[0]) + 50
        return self._indexes[id(grid)][1]

    def build(self, grid: Array, function: str) -> RangeIndex:
        return RangeIndex(grid, function)


def plain(value: Scalar, function: str) -> Plain:
    """A value that must be plain data. Raises for an error, a variable or vague data."""
    if isinstance(value, Error):
        raise CalculationError(value)
    if isinstance(value, Linear | DataExpression):
        raise RefusalError(refusals.non_linear(function, isinstance(value, Linear)))
    return value


def _key(cell: Plain) -> _Key:
    """The form in which cells are equal: numbers to 15 digits, and text in any letter case."""
    if isinstance(cell, float):
        return float, cell if cell.is_integer() else float(f"{cell:.15g}")
    return type(cell), cell.lower() if isinstance(cell, str) else cell


def _pattern(text: str) -> re.Pattern[str]:
    """The regular expression for text with the wildcards * and ?, which ~ escapes."""
    if len(text) > 255:
        raise RefusalError(Refusal("seeks over 255 characters with wildcards", "Shorten that."))
    runs = [""]
    for part in re.findall(r"~[*?~]|.", text, re.DOTALL):
        if part == "*":
            runs.append("")
        else:
            runs[-1] += "." if part == "?" else re.escape(part[-1])
    # A run between stars is taken where it first fits. To try later places is exponential.
    later = [f"(?>.*?{run})" for run in runs[1:-1]] + [f".*{run}" for run in runs[1:][-1:]]
    return re.compile(runs[0] + "".join(later), re.IGNORECASE | re.DOTALL)
