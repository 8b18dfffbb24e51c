"""Functions and operators that give a range, or measure one. They read none of its cells."""

from xlfuzzy.calc.functions.arguments import Arguments, Function, implicit_intersection
from xlfuzzy.calc.functions.criteria import plain
from xlfuzzy.calc.references.addresses import resolve
from xlfuzzy.calc.values.padded import Padded
from xlfuzzy.calc.values.types import (
    Array,
    CalculationError,
    Error,
    Refusal,
    RefusalError,
    Scalar,
    Value,
)
from xlfuzzy.grid.area import LAST_COLUMN, LAST_ROW, Area

RangeOrArray = Area | Padded[Scalar]


def range_or_array(args: Arguments, place: int) -> RangeOrArray:
    """An argument as an area, which is not read, or else as an array."""
    value = args.value(place, whole=True)
    if isinstance(value, Error):
        raise CalculationError(value)
    return value if isinstance(value, Area) else args.padded(value)


def size(whole: RangeOrArray) -> tuple[int, int]:
    return whole.height, whole.width


def part(whole: RangeOrArray, row: int, column: int) -> RangeOrArray:
    """One row, column or cell, as INDEX takes it. Both count from 1, and 0 takes them all."""
    height, width = size(whole)
    if not (0 <= row <= height and 0 <= column <= width):
        raise CalculationError("#VALUE!" if min(row, column) < 0 else "#REF!")
    if isinstance(whole, Padded):
        return whole.part(row, column)
    top, left = max(row - 1, 0), max(column - 1, 0)
    height, width = 1 if row else height, 1 if column else width
    return Area.sized(whole.sheet, whole.top + top, whole.left + left, height, width)


def unwrapped(found: RangeOrArray | Array) -> Value:
    """The item of a 1 by 1 array. Anything else is returned as it is."""
    found = found.simplified() if isinstance(found, Padded) else found
    return found[0][0] if isinstance(found, list) and len(found) == len(found[0]) == 1 else found


def _index(args: Arguments) -> Value:
    whole, row, column = range_or_array(args, 0), args.integer(1), args.integer(2)
    if len(args) == 2 and size(whole)[0] == 1:
        row, column = column, row
    return unwrapped(part(whole, row, column))


def _offset(args: Arguments) -> Area:
    start = args.area(0)
    top, left = start.top + args.integer(1), start.left + args.integer(2)
    height, width = args.integer(3, start.height), args.integer(4, start.width)
    # A negative size reaches backward.
    top, left = top + min(height + 1, 0), left + min(width + 1, 0)
    area = Area.sized(start.sheet, top, left, abs(height), abs(width))
    if (
        min(top, left, area.height, area.width) < 1
        or area.bottom > LAST_ROW
        or area.right > LAST_COLUMN
    ):
        raise CalculationError("#REF!")
    return area


def _indirect(args: Arguments) -> Value:
    text = plain(args.first(args.operand(0)), args.name)
    if not args.number(1, 1.0):
        raise RefusalError(Refusal("uses INDIRECT in R1C1 style", "Use INDEX instead."))
    found = resolve(args.evaluator.sheets.resolver, str(text), args.scope.formula, True)
    if isinstance(found, list):
        return found[0] if len(found) == 1 else Error("#REF!")
    return args.evaluator.value(found, args.scope._replace(names=(str(text),)))


def _range_operator(args: Arguments) -> Area:
    """The colon: the smallest area that holds both references."""
    one, other = args.area(0), args.area(1)
    if one.sheet != other.sheet:
        raise CalculationError("#VALUE!")
    top, left = min(one.top, other.top), min(one.left, other.left)
    return Area(one.sheet, top, left, max(one.bottom, other.bottom), max(one.right, other.right))


def _union(args: Arguments) -> tuple[Area, ...]:
    parts = (args.value(place) for place in range(len(args)))
    areas = [area for each in parts for area in (each if isinstance(each, tuple) else [each])]
    if not all(isinstance(area, Area) for area in areas):
        raise CalculationError("#REF!")
    return tuple(area for area in areas if isinstance(area, Area))


def _spill(args: Arguments) -> Value:
    """ANCHORARRAY, as a file writes A1#: all the cells that the formula in A1 fills."""
    formulas = args.evaluator.sheets.formulas_in(args.area(0))
    return formulas[0].area if formulas else Error("#REF!")


def _single(args: Arguments) -> Value:
    """SINGLE, as a file writes the @ operator."""
    value = args.value(0)
    if isinstance(value, Area):
        return implicit_intersection(value, args.scope.formula.area) or Error("#VALUE!")
    return args.first(value)


def _position(args: Arguments) -> Value:
    """ROW and COLUMN."""
    area = args.area(0) if args.has(0) else args.scope.formula.area
    area = area if args.scope.whole_arrays else area.cell(0, 0)
    if args.name == "ROW":
        return unwrapped([[float(row)] for row in range(area.top, area.bottom + 1)])
    return unwrapped([[float(column) for column in range(area.left, area.right + 1)]])


def _transpose(args: Arguments) -> Value:
    return args.padded(args.value(0, whole=True)).transposed().simplified()


FUNCTIONS: dict[str, Function] = {
    "INDEX": _index,
    "OFFSET": _offset,
    "INDIRECT": _indirect,
    ":": _range_operator,
    " ": lambda args: args.area(0).overlap(args.area(1)) or Error("#NULL!"),
    ",": _union,
    "ANCHORARRAY": _spill,
    "SINGLE": _single,
    "ROW": _position,
    "COLUMN": _position,
    "ROWS": lambda args: float(size(range_or_array(args, 0))[0]),
    "COLUMNS": lambda args: float(size(range_or_array(args, 0))[1]),
    "TRANSPOSE": _transpose,
}
