"""Sums and their kin."""

import functools
from collections.abc import Iterable, Sequence

from xlfuzzy.calc.functions.arguments import Arguments, Function
from xlfuzzy.calc.values.arithmetic import Amount, amount
from xlfuzzy.calc.values.caveats import remark
from xlfuzzy.calc.values.linear import Linear, total
from xlfuzzy.calc.values.types import (
    Array,
    Error,
    FailedError,
    Scalar,
    Value,
    each,
    is_number,
)
from xlfuzzy.grid.area import Area

TRUTH_IN_RANGE = "meets TRUE or FALSE, which is no number to Excel but is one to LibreOffice"


def numbers(given: Arguments, start: int = 0) -> list[Amount]:
    return [each for at in range(start, len(given)) for each in numbers_in(given, given.value(at))]


def numbers_in(given: Arguments, value: Value) -> list[Amount]:
    """As SUM finds them: in a range or an array, text and TRUE do not count."""
    if not isinstance(value, Area | list | tuple):
        if isinstance(value, str):
            remark("adds up typed text, which Excel takes for a number and LibreOffice does not")
        return [amount(value)]
    parts = value if isinstance(value, tuple) else [value]
    cells = [cell for part in parts for row in given.array(part) for cell in row]
    # In an array, FALSE is what an IF leaves out, and there the two agree.
    if given.name != "SUM" and not isinstance(value, list) and any(c is False for c in cells):
        remark(TRUTH_IN_RANGE)
    return counted(cells)


def counted(cells: Iterable[Scalar]) -> list[Amount]:
    found: list[Amount] = []
    for cell in cells:
        if type(cell) is float:
            found.append(cell)
        elif is_number(cell) or isinstance(cell, Error):
            found.append(amount(cell))
        elif cell is True:
            remark(TRUTH_IN_RANGE)
    return found


def sum_of(amounts: Iterable[Amount]) -> Amount:
    return total((1.0, each) for each in amounts)


def mean_of(amounts: Sequence[Amount]) -> Amount:
    if not amounts:
        raise FailedError("#DIV/0!")
    whole = sum_of(amounts)
    return whole / len(amounts) if isinstance(whole, float) else total([(1 / len(amounts), whole)])


def _product(given: Arguments) -> Amount:
    return functools.reduce(given.arithmetic.multiply, numbers(given) or [0.0])


def _sum_product(given: Arguments) -> Amount:
    values = [given.value(place, whole=True) for place in range(len(given))]
    grids, products = list(map(given.array, values)), []
    if len({(len(grid), len(grid[0])) for grid in grids}) != 1:
        errors = (cell for grid in grids for row in grid for cell in row if isinstance(cell, Error))
        raise FailedError(next(errors, "#VALUE!"))
    columns = ([cell for row in grid for cell in row] for grid in grids)
    for place, cells in enumerate(zip(*columns, strict=True)):
        factors = counted(cells)
        if len(factors) == len(cells):
            products.append(functools.reduce(given.arithmetic.multiply, factors))
        elif any(isinstance(cell, Linear) for cell in cells):
            for value, cell in zip(values, cells, strict=True):
                if (
                    isinstance(value, Area)
                    and isinstance(cell, str)
                    and any(map(str.isdigit, cell))
                ):
                    given.evaluator.ignored_text[given.evaluator.clipped(value).item(place)] = cell
    return sum_of(products)


def _matrix_product(given: Arguments) -> Array:
    left, right = (given.array(given.value(place, whole=True)) for place in (0, 1))
    cells = [cell for row in (*left, *right) for cell in row]
    if len(counted(cells)) < len(cells) or len(left[0]) != len(right):
        raise FailedError("#VALUE!")
    columns, multiply = list(zip(*right, strict=True)), given.arithmetic.multiply
    return [[sum_of(map(multiply, row, column)) for column in columns] for row in left]


def _present_value(given: Arguments) -> Amount:
    arithmetic, (rate,) = given.arithmetic, given.array(given.operand(0))[0][:1]
    growth = sum_of([1.0, amount(rate)])
    return sum_of(
        arithmetic.multiply(flow, arithmetic.power(growth, -float(period)))
        for period, flow in enumerate(numbers(given, 1), start=1)
    )


def _as_number(cell: Scalar) -> Amount:
    return 0.0 if isinstance(cell, str) else amount(cell)


FUNCTIONS: dict[str, Function] = {
    "SUM": lambda given: sum_of(numbers(given)),
    "AVERAGE": lambda given: mean_of(numbers(given)),
    "PRODUCT": _product,
    "SUMPRODUCT": _sum_product,
    "MMULT": _matrix_product,
    "NPV": _present_value,
    "N": lambda given: each(_as_number, given.operand(0)),
    "POWER": lambda given: each(given.arithmetic.power, given.operand(0), given.operand(1)),
    "SQRT": lambda given: each(given.arithmetic.power, given.operand(0), 0.5),
}
