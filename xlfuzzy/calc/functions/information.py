"""Functions that ask only what kind of value a cell holds. A variable's always holds a number."""

from collections.abc import Callable

from xlfuzzy.calc.functions.arguments import Arguments, Function
from xlfuzzy.calc.functions.sums import BOOLEAN_IN_RANGE
from xlfuzzy.calc.values.caveats import report_caveat
from xlfuzzy.calc.values.conversions import parse_number
from xlfuzzy.calc.values.linear import LinearBoolean
from xlfuzzy.calc.values.padded import Padded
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


def _items(args: Arguments, value: Value) -> list[tuple[Scalar, int]]:
    """The items of a value, through all the parts of a union, and how many each stands for."""
    parts = map(args.padded, value if isinstance(value, tuple) else [value])
    return [(_require_known(item), count) for part in parts for item, count in part.counted()]


def _count(args: Arguments) -> float:
    total = 0
    for value in map(args.value, range(len(args))):
        if isinstance(value, bool | None) or (
            isinstance(value, str) and parse_number(value) is not None
        ):
            total += 1
        else:
            items = _items(args, value)
            if isinstance(value, list | Padded):
                items = [(item, count) for item, count in items if item is not False]
            total += sum(count for item, count in items if _is_number(item))
    return float(total)


def _count_filled(args: Arguments) -> float:
    items = (each for at in range(len(args)) for each in _items(args, args.value(at)))
    return float(sum(count for item, count in items if item is not None))


def _count_blank(args: Arguments) -> float:
    return float(sum(count for item, count in _items(args, args.area(0)) if item in (None, "")))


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
