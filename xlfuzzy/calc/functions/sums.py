"""SUM, SUMPRODUCT and the other functions that add or multiply."""

import functools
from collections.abc import Iterable, Sequence

from xlfuzzy.calc.functions.arguments import Arguments, Function
from xlfuzzy.calc.values.arithmetic import Amount, amount
from xlfuzzy.calc.values.caveats import report_caveat
from xlfuzzy.calc.values.linear import Linear, total
from xlfuzzy.calc.values.types import (
    Array,
    CalculationError,
    Error,
    Scalar,
    Value,
    elementwise,
    is_number,
)
from xlfuzzy.grid.area import Area

BOOLEAN_IN_RANGE = "meets TRUE or FALSE, which is no number to Excel but is one to LibreOffice"


def numbers(args: Arguments, start: int = 0) -> list[Amount]:
    """The numbers in all the arguments from `start` on, as SUM finds them."""
    return [each for at in range(start, len(args)) for each in numbers_in(args, args.value(at))]


def numbers_in(args: Arguments, value: Value) -> list[Amount]:
    """The numbers that SUM finds in a value. In a range or an array, text and TRUE do not count."""
    if not isinstance(value, Area | list | tuple):
        if isinstance(value, str):
            report_caveat(
                "adds up typed text, which Excel takes for a number and LibreOffice does not"
            )
        return [amount(value)]
    parts = value if isinstance(value, tuple) else [value]
    cells = [cell for part in parts for row in args.array(part) for cell in row]
    # In an array, FALSE is what an IF leaves out, and there the two agree.
    if args.name != "SUM" and not isinstance(value, list) and any(c is False for c in cells):
        report_caveat(BOOLEAN_IN_RANGE)
    return numeric_cells(cells)


def numeric_cells(cells: Iterable[Scalar]) -> list[Amount]:
    """The numbers among these cells. Raises at an error."""
    found: list[Amount] = []
    for cell in cells:
        if type(cell) is float:
            found.append(cell)
        elif is_number(cell) or isinstance(cell, Error):
            found.append(amount(cell))
        elif cell is True:
            report_caveat(BOOLEAN_IN_RANGE)
    return found


def sum_of(amounts: Iterable[Amount]) -> Amount:
    return total((1.0, each) for each in amounts)


def mean_of(amounts: Sequence[Amount]) -> Amount:
    if not amounts:
        raise CalculationError("#DIV/0!")
    whole = sum_of(amounts)
    return whole / len(amounts) if isinstance(whole, float) else total([(1 / len(amounts), whole)])


def _product(args: Arguments) -> Amount:
    return functools.reduce(args.arithmetic.multiply, numbers(args) or [0.0])


def _sum_product(args: Arguments) -> Amount:
    """SUMPRODUCT. Text with digits that would multiply a variable is recorded for a warning."""
    values = [args.value(place, whole=True) for place in range(len(args))]
    grids, products = list(map(args.array, values)), []
    if len({(len(grid), len(grid[0])) for grid in grids}) != 1:
        errors = (cell for grid in grids for row in grid for cell in row if isinstance(cell, Error))
        raise CalculationError(next(errors, "#VALUE!"))
    columns = ([cell for row in grid for cell in row] for grid in grids)
    for place, cells in enumerate(zip(*columns, strict=True)):
        factors = numeric_cells(cells)
        if len(factors) == len(cells):
            products.append(functools.reduce(args.arithmetic.multiply, factors))
        elif any(isinstance(cell, Linear) for cell in cells):
            for value, cell in zip(values, cells, strict=True):
                if (
                    isinstance(value, Area)
                    and isinstance(cell, str)
                    and any(map(str.isdigit, cell))
                ):
                    args.evaluator.ignored_text[args.evaluator.clipped(value).item(place)] = cell
    return sum_of(products)


def _matrix_product(args: Arguments) -> Array:
    left, right = (args.array(args.value(place, whole=True)) for place in (0, 1))
    cells = [cell for row in (*left, *right) for cell in row]
    if len(numeric_cells(cells)) < len(cells) or len(left[0]) != len(right):
        raise CalculationError("#VALUE!")
    columns, multiply = list(zip(*right, strict=True)), args.arithmetic.multiply
    return [[sum_of(map(multiply, row, column)) for column in columns] for row in left]


def _present_value(args: Arguments) -> Amount:
    arithmetic, (rate,) = args.arithmetic, args.array(args.operand(0))[0][:1]
    growth = sum_of([1.0, amount(rate)])
    return sum_of(
        arithmetic.multiply(flow, arithmetic.power(growth, -float(period)))
        for period, flow in enumerate(numbers(args, 1), start=1)
    )


def _as_number(cell: Scalar) -> Amount:
    return 0.0 if isinstance(cell, str) else amount(cell)


FUNCTIONS: dict[str, Function] = {
    "SUM": lambda args: sum_of(numbers(args)),
    "AVERAGE": lambda args: mean_of(numbers(args)),
    "PRODUCT": _product,
    "SUMPRODUCT": _sum_product,
    "MMULT": _matrix_product,
    "NPV": _present_value,
    "N": lambda args: elementwise(_as_number, args.operand(0)),
    "POWER": lambda args: elementwise(args.arithmetic.power, args.operand(0), args.operand(1)),
    "SQRT": lambda args: elementwise(args.arithmetic.power, args.operand(0), 0.5),
}
