"""Every other function, which can be worked out provided that it is given only data."""

import functools
import math
import random
import re
from collections.abc import Callable

from xlfuzzy.calc.functions.arguments import Arguments
from xlfuzzy.calc.functions.criteria import plain
from xlfuzzy.calc.functions.formualizer_call import Scratch, knows
from xlfuzzy.calc.functions.ranges import unwrapped
from xlfuzzy.calc.functions.rounding import ROUNDING
from xlfuzzy.calc.functions.signatures import NUMBER, NUMBERS, SIGNATURES, TEXT, TEXTS
from xlfuzzy.calc.functions.sums import numbers_in
from xlfuzzy.calc.values import refusals
from xlfuzzy.calc.values.caveats import remark
from xlfuzzy.calc.values.conversions import day_in, number_in, text_of
from xlfuzzy.calc.values.linear import Linear
from xlfuzzy.calc.values.types import (
    Array,
    Error,
    FailedError,
    Refusal,
    RefusalError,
    Scalar,
    Value,
    each,
)
from xlfuzzy.grid.cell import Cell, Grid, Unreadable, error_cell

_UNSEEN = frozenset({"CELL", "INFO", "ISFORMULA", "FORMULATEXT", "SHEET", "SHEETS", "AREAS"})
_BY_CHANCE = frozenset({"RAND", "RANDBETWEEN", "RANDARRAY"})
_OF_DAYS = frozenset({"YEAR", "MONTH", "DAY", "EDATE", "EOMONTH", "WEEKNUM"})
_FROM_TEXT = frozenset({"VALUE", "DATEVALUE"})
_MARCH_1900 = 61


def is_known(name: str) -> bool:
    is_tested = name in ROUNDING or name in SIGNATURES or name in _FROM_TEXT
    return is_tested or (name not in _UNSEEN and knows(name))


class Others:
    def __init__(self, from_1904: bool) -> None:
        self._from_1904 = from_1904

    @functools.cached_property
    def _scratch(self) -> Scratch:
        return Scratch(self._from_1904)

    def __call__(self, given: Arguments) -> Value:
        name = given.name
        if not is_known(name):
            raise RefusalError(refusals.only_excel(name))
        if name in ROUNDING or name in _FROM_TEXT:
            return _item_by_item(given, self._own, [given.operand(p) for p in range(len(given))])
        if name in SIGNATURES:
            return self._tested(given)
        return self._untested(given)

    def _own(self, given: Arguments, *items: Scalar) -> Scalar:
        name = given.name
        work, fewest, most = ROUNDING.get(name, (float, 1, 1))
        if not fewest <= len(items) <= most:
            raise RefusalError(Refusal(f"gives {name} {len(items)} arguments", "Mend it."))
        if name == "DATEVALUE" and day_in(text := plain(items[0], name), self._from_1904) is None:
            raise RefusalError(refusals.ambiguous_text(str(text)))
        numbers = [self._number(item, name) for item in items]
        if name.endswith((".MATH", ".PRECISE")) and len(items) > 1 and not given.has(1):
            numbers[1] = 1.0
        try:
            return work(*numbers)
        except (ArithmeticError, ValueError):
            raise FailedError("#NUM!") from None

    def _tested(self, given: Arguments) -> Value:
        name, signature = given.name, SIGNATURES[given.name]
        letters = [signature[min(place, len(signature) - 1)] for place in range(len(given))]
        if signature == NUMBERS:
            found = [n for at in range(len(given)) for n in numbers_in(given, given.value(at))]
            if name in ("GCD", "LCM"):
                return _common(name, [self._number(number, name) for number in found])
            return self._apply(name, [[[plain(n, name)] for n in found] or [[None]]])[0][0]
        singles = [place for place, letter in enumerate(letters) if letter in (NUMBER, TEXT)]
        values = {at: given.value(at) for at in range(len(given)) if at not in singles}
        grids = {at: given.array(value) for at, value in values.items()}
        if not singles and all(len(grid) * len(grid[0]) == 1 for grid in grids.values()):
            # AND(x=1, TRUE) is linear in a binary variable.
            items = [grid[0][0] for grid in grids.values()]
            if any(isinstance(item, Linear) for item in items):
                return _item_by_item(given, self._as_given, list(items))
        ranges = {at: _range(given, letters[at], values[at], grids[at]) for at in values}

        def work(given: Arguments, *items: Scalar) -> Scalar:
            cells: dict[int, Grid] = dict(ranges)
            for at, item in zip(singles, items, strict=True):
                cells[at] = [[self._single(name, letters[at], item, at)]]
            arguments = [cells[at] if given.has(at) else None for at in range(len(given))]
            if name == "TEXT":
                return self._formatted(arguments)
            return self._apply(name, arguments)[0][0]

        return _item_by_item(given, work, list(map(given.operand, singles)))

    def _untested(self, given: Arguments) -> Value:
        name = given.name
        if name in _BY_CHANCE:
            if not remark(f"uses {name}, which gives another number each time"):
                raise RefusalError(refusals.only_excel(name))
            if name == "RAND":
                return random.random()
        grids = [given.array(given.value(place, whole=True)) for place in range(len(given))]
        items = [item for grid in grids for row in grid for item in row]
        if len(items) == len(grids) and any(isinstance(item, Linear) for item in items):
            return _item_by_item(given, self._as_given, list(items))
        if name not in _BY_CHANCE:
            remark(f"uses {name}, which has not been tested against a spreadsheet here")
        arguments = [_cells(name, grid) if given.has(p) else None for p, grid in enumerate(grids)]
        found = unwrapped(self._apply(name, arguments))
        # The library fails on many an array that Excel takes item by item, and IFERROR hides that.
        fails = isinstance(found, Error) and found.code == "#VALUE!" and len(items) > len(grids)
        if fails or (isinstance(found, list) and not given.scope.whole_arrays):
            raise RefusalError(refusals.only_excel(f"{name} on a whole range"))
        return found

    def _as_given(self, given: Arguments, *items: Scalar) -> Scalar:
        return self._apply(given.name, [_cells(given.name, [[item]]) for item in items])[0][0]

    def _single(self, name: str, letter: str, item: Scalar, place: int) -> Cell:
        if letter == TEXT:
            return text_of(plain(item, name))
        if name == "TEXT" and isinstance(item, str) and not any(map(str.isdigit, item)):
            return item
        number = self._number(item, name)
        if name in _OF_DAYS and not place and number < _MARCH_1900 and not self._from_1904:
            remark("has a date before March 1900, which Excel and LibreOffice count differently")
        if name in ("HOUR", "MINUTE") and 59.5 <= round(number * 86400 % 60, 4) < 60:
            remark("has a time just short of a minute, which Excel rounds up and LibreOffice down")
        return number

    def _number(self, item: Scalar, name: str) -> float:
        value = plain(item, name)
        if not isinstance(value, str):
            return float(value or 0)
        day = day_in(value, self._from_1904)
        return number_in(value) if day is None else day

    def _formatted(self, arguments: list[Grid | None]) -> Scalar:
        found = self._apply("TEXT", arguments)[0][0]
        number, code = (grid[0][0] if grid else None for grid in (*arguments, None, None)[:2])
        if isinstance(number, float) and re.search(r"[0#]", str(code)):
            decimals = re.search(r"\.([0#]+)", str(code))
            steps = abs(number) * 10 ** (
                (len(decimals[1]) if decimals else 0) + 2 * ("%" in str(code))
            )
            if math.isclose(steps % 1, 0.5, abs_tol=1e-9) and (number * 1024) % 1:
                remark("shows a number that ends in a half, which Excel may round the other way")
        return found

    def _apply(self, name: str, arguments: list[Grid | None]) -> Array:
        found = self._scratch.apply(name, arguments)
        if found is None:
            raise RefusalError(refusals.only_excel(name))
        return [list(map(as_scalar, row)) for row in found]


def _item_by_item(
    given: Arguments, work: Callable[..., Scalar], operands: list[Scalar | Array]
) -> Scalar | Array:
    def one(*items: Scalar) -> Scalar:
        if any(isinstance(item, Linear) for item in items):
            return given.arithmetic.by_cases(one, items, refusals.non_linear(given.name, True))
        return work(given, *items)

    return each(one, *operands)


def _common(name: str, numbers: list[float]) -> float:
    """The library takes no range here."""
    found = (math.gcd if name == "GCD" else math.lcm)(*map(int, numbers))
    if min(numbers, default=0) < 0 or found >= 2**53:
        raise FailedError("#NUM!")
    return float(found)


def _range(given: Arguments, letter: str, value: Value, grid: Array) -> Grid:
    if letter == NUMBERS:
        return [[plain(number, given.name)] for number in numbers_in(given, value)] or [[None]]
    if letter == TEXTS:
        return [[text_of(plain(item, given.name)) for item in row] for row in grid]
    return [[plain(item, given.name) for item in row] for row in grid]


def _cells(name: str, grid: Array) -> Grid:
    return [
        [error_cell(c.code) if isinstance(c, Error) and c.code else plain(c, name) for c in row]
        for row in grid
    ]


def as_scalar(cell: Cell) -> Scalar:
    if isinstance(cell, Unreadable):
        return Error(cell.code, cell_message=cell.why)
    if isinstance(cell, str | bool | None):
        return cell
    return float(cell) if isinstance(cell, float | int) else Error("#VALUE!")
