"""SUM, SUMPRODUCT and the other functions that add or multiply."""

import functools
from collections.abc import Iterable, Sequence

from xlfuzzy.calc.functions.arguments import Arguments, Function
from xlfuzzy.calc.values.arithmetic import Amount, amount
from xlfuzzy.calc.values.caveats import report_caveat
from xlfuzzy.calc.values.linear import Linear, total
from xlfuzzy.calc.values.padded import Padded, aligned, repeats
from xlfuzzy.calc.values.types import (
    CalculationError,
    Error,
    Operand,
    Scalar,
    Value,
    as_array,
    check_array_size,
    elementwise,
    is_number,
)
from xlfuzzy.grid.area import Area

BOOLEAN_IN_RANGE = "meets TRUE or FALSE, which is no number to Excel but is one to LibreOffice"


def numbers(args: Arguments, start: int = 0) -> list[Amount]:
    """The numbers in all the arguments from `start` on, as SUM finds them."""
    return [each for at in range(start, len(args)) for each in numbers_in(args, args.value(at))]


def counted_numbers(args: Arguments) -> list[tuple[float, Amount]]:
    """The numbers in all the arguments, each after how often it occurs. Padding is given once."""
    found: list[tuple[float, Amount]] = []
    for value in map(args.value, range(len(args))):
        if isinstance(value, Padded):
            counted = ((n, numeric_cells([item])) for item, n in value.counted())
            found += ((float(count), each[0]) for count, each in counted if each)
        else:
            found += ((1.0, each) for each in numbers_in(args, value))
    return found


def numbers_in(args: Arguments, value: Value) -> list[Amount]:
    """The numbers that SUM finds in a value. In a range or an array, text and TRUE do not count."""
    if not isinstance(value, Area | list | tuple | Padded):
        if isinstance(value, str):
            report_caveat(
                "adds up typed text, which Excel takes for a number and LibreOffice does not"
            )
        return [amount(value)]
    parts = map(args.padded, value if isinstance(value, tuple) else [value])
    grids = (as_array(p) if any(map(is_number, p.padding())) else p.core for p in parts)
    cells = [cell for grid in grids for row in grid for cell in row]
    # In an array, FALSE is what an IF leaves out, and there the two agree.
    if args.name != "SUM" and isinstance(value, Area | tuple) and any(c is False for c in cells):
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
    return _weighted_mean([(1.0, each) for each in amounts])


def _weighted_mean(counted: Sequence[tuple[float, Amount]]) -> Amount:
    if not counted:
        raise CalculationError("#DIV/0!")
    whole, count = total(counted), sum(count for count, _ in counted)
    return whole / count if isinstance(whole, float) else total([(1 / count, whole)])


def _product(args: Arguments) -> Amount:
    factors = [args.arithmetic.power(each, count) for count, each in counted_numbers(args)]
    return functools.reduce(args.arithmetic.multiply, factors or [0.0])


def _sum_product(args: Arguments) -> Amount:
    """SUMPRODUCT. Text that would multiply a variable is recorded for a warning."""
    values = [args.value(place, whole=True) for place in range(len(args))]
    arrays, products = list(map(args.padded, values)), []
    if len({(each.height, each.width) for each in arrays}) != 1:
        items = (item for each in arrays for row in each.core for item in row)
        raise CalculationError(next((item for item in items if isinstance(item, Error)), "#VALUE!"))
    arrays = aligned(arrays)
    columns = zip(*([cell for row in each.core for cell in row] for each in arrays), strict=True)
    for place, (cells, (_, count)) in enumerate(zip(columns, arrays[0].counted(), strict=True)):
        factors = numeric_cells(cells)
        if len(factors) == len(cells):
            products.append((float(count), functools.reduce(args.arithmetic.multiply, factors)))
        elif any(isinstance(cell, Linear) for cell in cells):
            for value, cell in zip(values, cells, strict=True):
                if isinstance(value, Area) and isinstance(cell, str):
                    where = value.cell(*divmod(place, arrays[0].core_size[1]))
                    args.evaluator.ignored_text[where] = cell, value
    return total(products)


def _matrix_product(args: Arguments) -> Operand:
    left, right = (args.padded(args.value(place, whole=True)) for place in (0, 1))
    cells = [cell for row in (*left.core, *right.core) for cell in row]
    if len(numeric_cells(cells)) < len(cells) or left.width != right.height:
        raise CalculationError("#VALUE!")
    check_array_size(left.core_size[0] * right.core_size[1])
    inner, multiply = max(left.core_size[1], right.core_size[0]), args.arithmetic.multiply
    counts = list(map(float, repeats(inner, left.width)))
    columns = list(zip(*right.cut(inner, right.core_size[1]), strict=True))
    core: list[list[Scalar]] = [
        [total(zip(counts, map(multiply, row, column), strict=True)) for column in columns]
        for row in left.cut(left.core_size[0], inner)
    ]
    return Padded(core, left.height, right.width, (left.used[0], right.used[1])).simplified()


def _present_value(args: Arguments) -> Amount:
    arithmetic, rate = args.arithmetic, args.first(args.operand(0))
    growth = sum_of([1.0, amount(rate)])
    return sum_of(
        arithmetic.multiply(flow, arithmetic.power(growth, -float(period)))
        for period, flow in enumerate(numbers(args, 1), start=1)
    )


def _as_number(cell: Scalar) -> Amount:
    return 0.0 if isinstance(cell, str) else amount(cell)


FUNCTIONS: dict[str, Function] = {
    "SUM": lambda args: total(counted_numbers(args)),
    "AVERAGE": lambda args: _weighted_mean(counted_numbers(args)),
    "PRODUCT": _product,
    "SUMPRODUCT": _sum_product,
    "MMULT": _matrix_product,
    "NPV": _present_value,
    "N": lambda args: elementwise(_as_number, args.operand(0)),
    "POWER": lambda args: elementwise(args.arithmetic.power, args.operand(0), args.operand(1)),
    "SQRT": lambda args: elementwise(args.arithmetic.power, args.operand(0), 0.5),
}
