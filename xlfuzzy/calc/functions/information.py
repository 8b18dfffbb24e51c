"""Functions that ask only what kind of value a cell holds. A variable's always holds a number."""

from collections.abc import Callable

from xlfuzzy.calc.functions.arguments import Arguments, Function
from xlfuzzy.calc.functions.sums import BOOLEAN_IN_RANGE
from xlfuzzy.calc.values.caveats import report_caveat
from xlfuzzy.calc.values.conversions import parse_number
from xlfuzzy.calc.values.linear import LinearBoolean
from xlfuzzy.calc.values.types import CalculationError, Error, Scalar, Value, elementwise, is_number
from xlfuzzy.grid.area import Area


def _require_known(item: Scalar) -> Scalar:
    """The item, unless its value is unknown, which no IS function may hide."""
    if isinstance(item, Error) and not item.code:
        raise CalculationError(item)
    return item


def _is_number(item: Scalar) -> bool:
    if isinstance(item, bool):
        report_caveat(BOOLEAN_IN_RANGE)
    return is_number(item)


def _is_function(test: Callable[[Scalar], bool]) -> Function:
    """An IS function that applies this test to each item."""
    return lambda args: elementwise(lambda item: test(_require_known(item)), args.operand(0))


def _items(args: Arguments, value: Value) -> list[Scalar]:
    """The items of a value in reading order, through all the parts of a union."""
    parts = value if isinstance(value, tuple) else [value]
    return [_require_known(item) for part in parts for row in args.array(part) for item in row]


def _count(args: Arguments) -> float:
    total = 0
    for value in map(args.value, range(len(args))):
        if isinstance(value, bool | None) or (
            isinstance(value, str) and parse_number(value) is not None
        ):
            total += 1
        else:
            items = _items(args, value)
            if isinstance(value, list):
                items = [item for item in items if item is not False]
            total += sum(map(_is_number, items))
    return float(total)


def _count_filled(args: Arguments) -> float:
    values = map(args.value, range(len(args)))
    return float(sum(item is not None for value in values for item in _items(args, value)))


def _count_blank(args: Arguments) -> float:
    area = args.area(0)
    return float(area.size - sum(item not in (None, "") for item in _items(args, area)))


def _is_reference(args: Arguments) -> bool:
    value = args.value(0)
    return isinstance(value, Area | tuple) or not _items(args, value)


FUNCTIONS: dict[str, Function] = {
    "ISNUMBER": _is_function(_is_number),
    "ISBLANK": _is_function(lambda item: item is None),
    "ISTEXT": _is_function(lambda item: isinstance(item, str)),
    "ISNONTEXT": _is_function(lambda item: not isinstance(item, str)),
    "ISLOGICAL": _is_function(lambda item: isinstance(item, bool | LinearBoolean)),
    "ISERROR": _is_function(lambda item: isinstance(item, Error)),
    "ISERR": _is_function(lambda item: isinstance(item, Error) and item.code != "#N/A"),
    "ISNA": _is_function(lambda item: isinstance(item, Error) and item.code == "#N/A"),
    "ISREF": _is_reference,
    "COUNT": _count,
    "COUNTA": _count_filled,
    "COUNTBLANK": _count_blank,
}
