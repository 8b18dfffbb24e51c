"""The functions that are not in `table`, which can be evaluated only on plain data."""

import functools
import math
import random
import re
from collections.abc import Callable

from xlfuzzy.calc.functions.arguments import Arguments
from xlfuzzy.calc.functions.criteria import plain
from xlfuzzy.calc.functions.formualizer_call import FormualizerWorkbook, has_function
from xlfuzzy.calc.functions.padding import plain_arrays, with_few_repeats
from xlfuzzy.calc.functions.ranges import unwrapped
from xlfuzzy.calc.functions.rounding import ROUNDING
from xlfuzzy.calc.functions.signatures import (
    NUMBER,
    NUMBERS,
    SIGNATURES,
    TEXT,
    TEXTS,
)
from xlfuzzy.calc.functions.sums import numbers_in
from xlfuzzy.calc.values import refusals
from xlfuzzy.calc.values.caveats import report_caveat
from xlfuzzy.calc.values.conversions import parse_iso_date, text_to_number, to_text
from xlfuzzy.calc.values.linear import Linear
from xlfuzzy.calc.values.padded import Padded
from xlfuzzy.calc.values.types import (
    Array,
    CalculationError,
    Error,
    Operand,
    Refusal,
    RefusalError,
    Scalar,
    Value,
    check_text_length,
    elementwise,
)
from xlfuzzy.grid.cell import Cell, Grid, Unreadable, error_cell

_NEED_THE_WORKBOOK = frozenset(
    {"CELL", "INFO", "ISFORMULA", "FORMULATEXT", "SHEET", "SHEETS", "AREAS"}
)
_RANDOM = frozenset({"RAND", "RANDBETWEEN", "RANDARRAY"})
_DATE_FUNCTIONS = frozenset({"YEAR", "MONTH", "DAY", "EDATE", "EOMONTH", "WEEKNUM"})
_FROM_TEXT = frozenset({"VALUE", "DATEVALUE"})
_MARCH_1900 = 61


def is_known(name: str) -> bool:
    """Whether a function that is not in `table` can be evaluated here."""
    is_tested = name in ROUNDING or name in SIGNATURES or name in _FROM_TEXT
    return is_tested or (name not in _NEED_THE_WORKBOOK and has_function(name))


class DataOnlyFunctions:
    """Evaluates a call to any such function: rounding here, and the rest by formualizer.

    One binary variable may pass through, as both of its values can be tried.
    """

    def __init__(self, from_1904: bool) -> None:
        self._from_1904 = from_1904

    @functools.cached_property
    def _formualizer(self) -> FormualizerWorkbook:
        return FormualizerWorkbook(self._from_1904)

    def __call__(self, args: Arguments) -> Value:
        name = args.name
        if not is_known(name):
            raise RefusalError(refusals.only_excel(name))
        if name in ROUNDING or name in _FROM_TEXT:
            return _item_by_item(
                args, self._rounding_or_value, [args.operand(p) for p in range(len(args))]
            )
        if name in SIGNATURES:
            return self._tested(args)
        return self._untested(args)

    def _rounding_or_value(self, args: Arguments, *items: Scalar) -> Scalar:
        """A rounding function, VALUE or DATEVALUE, on single values."""
        name = args.name
        function, fewest, most = ROUNDING.get(name, (float, 1, 1))
        if not fewest <= len(items) <= most:
            raise RefusalError(Refusal(f"gives {name} {len(items)} arguments", "Mend it."))
        if (
            name == "DATEVALUE"
            and parse_iso_date(text := plain(items[0], name), self._from_1904) is None
        ):
            raise RefusalError(refusals.ambiguous_text(str(text)))
        numbers = [self._number(item, name) for item in items]
        if name.endswith((".MATH", ".PRECISE")) and len(items) > 1 and not args.has(1):
            numbers[1] = 1.0
        try:
            return function(*numbers)
        except (ArithmeticError, ValueError):
            raise CalculationError("#NUM!") from None

    def _tested(self, args: Arguments) -> Value:
        """Call a function of `SIGNATURES`, with each argument converted as its letter says."""
        name, signature = args.name, SIGNATURES[args.name]
        letters = [signature[min(place, len(signature) - 1)] for place in range(len(args))]
        if signature == NUMBERS:
            found = [n for at in range(len(args)) for n in numbers_in(args, args.value(at))]
            if name in ("GCD", "LCM"):
                return _gcd_or_lcm(name, [self._number(number, name) for number in found])
            return self._apply(name, [[[plain(n, name)] for n in found] or [[None]]])[0][0]
        singles = [place for place, letter in enumerate(letters) if letter in (NUMBER, TEXT)]
        values = {at: args.value(at) for at in range(len(args)) if at not in singles}
        if name in ("LARGE", "SMALL") and isinstance(whole := values.get(0), Padded):
            values[0] = with_few_repeats(whole, args.padded(args.operand(1)))
        ranged = {at: value for at, value in values.items() if letters[at] != NUMBERS}
        grids = dict(zip(ranged, plain_arrays(args, list(ranged.values())), strict=True))
        if not singles and all(len(grid) * len(grid[0]) == 1 for grid in grids.values()):
            # AND(x=1, TRUE) is linear in a binary variable.
            items = [grid[0][0] for grid in grids.values()]
            if any(isinstance(item, Linear) for item in items):
                return _item_by_item(args, self._apply_to_scalars, list(items))
        ranges = {
            at: _range_argument(args, letters[at], values[at], grids.get(at, [])) for at in values
        }

        def function(args: Arguments, *items: Scalar) -> Scalar:
            cells: dict[int, Grid] = dict(ranges)
            for at, item in zip(singles, items, strict=True):
                cells[at] = [[self._scalar_argument(name, letters[at], item, at)]]
            arguments = [cells[at] if args.has(at) else None for at in range(len(args))]
            if name == "SUBSTITUTE" and len(items) == 3:
                text, old, new = (to_text(plain(item, name)) for item in items)
                check_text_length(len(text) + bool(old) * text.count(old) * (len(new) - len(old)))
            if name == "TEXT":
                return self._text_function(arguments)
            return self._apply(name, arguments)[0][0]

        return _item_by_item(args, function, list(map(args.operand, singles)))

    def _untested(self, args: Arguments) -> Value:
        """Call any other function that formualizer has, with a caveat."""
        name = args.name
        if name in _RANDOM:
            if not report_caveat(f"uses {name}, which gives another number each time"):
                raise RefusalError(refusals.only_excel(name))
            if name == "RAND":
                return random.random()
        grids = plain_arrays(args, [args.value(place, whole=True) for place in range(len(args))])
        items = [item for grid in grids for row in grid for item in row]
        if len(items) == len(grids) and any(isinstance(item, Linear) for item in items):
            return _item_by_item(args, self._apply_to_scalars, list(items))
        if name not in _RANDOM:
            report_caveat(f"uses {name}, which has not been tested against a spreadsheet here")
        arguments = [_cells(name, grid) if args.has(p) else None for p, grid in enumerate(grids)]
        found = unwrapped(self._apply(name, arguments))
        # formualizer fails on many an array that Excel takes item by item, and IFERROR hides that.
        fails = isinstance(found, Error) and found.code == "#VALUE!" and len(items) > len(grids)
        if fails or (isinstance(found, list) and not args.scope.whole_arrays):
            raise RefusalError(refusals.only_excel(f"{name} on a whole range"))
        return found

    def _apply_to_scalars(self, args: Arguments, *items: Scalar) -> Scalar:
        return self._apply(args.name, [_cells(args.name, [[item]]) for item in items])[0][0]

    def _scalar_argument(self, name: str, letter: str, item: Scalar, place: int) -> Cell:
        """One argument as the text or number that its letter in the signature asks for."""
        if letter == TEXT:
            return to_text(plain(item, name))
        if name == "TEXT" and isinstance(item, str) and not any(map(str.isdigit, item)):
            return item
        number = self._number(item, name)
        if name in _DATE_FUNCTIONS and not place and number < _MARCH_1900 and not self._from_1904:
            report_caveat(
                "has a date before March 1900, which Excel and LibreOffice count differently"
            )
        if name in ("HOUR", "MINUTE") and 59.5 <= round(number * 86400 % 60, 4) < 60:
            report_caveat(
                "has a time just short of a minute, which Excel rounds up and LibreOffice down"
            )
        return number

    def _number(self, item: Scalar, name: str) -> float:
        value = plain(item, name)
        if not isinstance(value, str):
            return float(value or 0)
        day = parse_iso_date(value, self._from_1904)
        return text_to_number(value) if day is None else day

    def _text_function(self, arguments: list[Grid | None]) -> Scalar:
        """TEXT, with a caveat where Excel may round a half the other way."""
        found = self._apply("TEXT", arguments)[0][0]
        number, code = (grid[0][0] if grid else None for grid in (*arguments, None, None)[:2])
        if isinstance(number, float) and re.search(r"[0#]", str(code)):
            decimals = re.search(r"\.([0#]+)", str(code))
            steps = abs(number) * 10 ** (
                (min(len(decimals[1]), 30) if decimals else 0) + 2 * ("%" in str(code))
            )
            if math.isclose(steps % 1, 0.5, abs_tol=1e-9) and (number * 1024) % 1:
                report_caveat(
                    "shows a number that ends in a half, which Excel may round the other way"
                )
        return found

    def _apply(self, name: str, arguments: list[Grid | None]) -> Array:
        """Have formualizer apply a function. It is refused if that gives no answer."""
        found = self._formualizer.apply(name, arguments)
        if found is None:
            raise RefusalError(refusals.only_excel(name))
        return [list(map(as_scalar, row)) for row in found]


def _item_by_item(
    args: Arguments, function: Callable[..., Scalar], operands: list[Operand]
) -> Operand:
    """Like `elementwise`, but an item may also hold one binary variable."""

    def one(*items: Scalar) -> Scalar:
        if any(isinstance(item, Linear) for item in items):
            return args.arithmetic.by_binary_cases(one, items, refusals.non_linear(args.name, True))
        return function(args, *items)

    return elementwise(one, *operands)


def _gcd_or_lcm(name: str, numbers: list[float]) -> float:
    """GCD or LCM, for which formualizer takes no range."""
    found = (math.gcd if name == "GCD" else math.lcm)(*map(int, numbers))
    if min(numbers, default=0) < 0 or found >= 2**53:
        raise CalculationError("#NUM!")
    return float(found)


def _range_argument(args: Arguments, letter: str, value: Value, grid: Array) -> Grid:
    """A range as the numbers, texts or cells that its letter in the signature asks for."""
    if letter == NUMBERS:
        return [[plain(number, args.name)] for number in numbers_in(args, value)] or [[None]]
    if letter == TEXTS:
        return [[to_text(plain(item, args.name)) for item in row] for row in grid]
    return [[plain(item, args.name) for item in row] for row in grid]


def _cells(name: str, grid: Array) -> Grid:
    """An array as cells for formualizer, with its error values kept."""
    return [
        [error_cell(c.code) if isinstance(c, Error) and c.code else plain(c, name) for c in row]
        for row in grid
    ]


def as_scalar(cell: Cell) -> Scalar:
    """A cell's content as a value for the evaluator."""
    if isinstance(cell, Unreadable):
        return Error(cell.code, cell_message=cell.why)
    if isinstance(cell, str | bool | None):
        return cell
    return float(cell) if isinstance(cell, float | int) else Error("#VALUE!")
