"""Functions that ask only what kind of value a cell holds. A variable's always holds a number."""

from collections.abc import Callable

from xlfuzzy.calc.functions.arguments import Arguments, Function
from xlfuzzy.calc.functions.sums import TRUTH_IN_RANGE
from xlfuzzy.calc.values.caveats import remark
from xlfuzzy.calc.values.conversions import spelt_number
from xlfuzzy.calc.values.linear import Flag
from xlfuzzy.calc.values.types import Error, FailedError, Scalar, Value, each, is_number
from xlfuzzy.grid.area import Area


def _known(item: Scalar) -> Scalar:
    if isinstance(item, Error) and not item.code:
        raise FailedError(item)
    return item


def _is_number(item: Scalar) -> bool:
    if isinstance(item, bool):
        remark(TRUTH_IN_RANGE)
    return is_number(item)


def _asking(test: Callable[[Scalar], bool]) -> Function:
    return lambda given: each(lambda item: test(_known(item)), given.operand(0))


def _items(given: Arguments, value: Value) -> list[Scalar]:
    parts = value if isinstance(value, tuple) else [value]
    return [_known(item) for part in parts for row in given.array(part) for item in row]


def _count(given: Arguments) -> float:
    total = 0
    for value in map(given.value, range(len(given))):
        if isinstance(value, bool | None) or (
            isinstance(value, str) and spelt_number(value) is not None
        ):
            total += 1
        else:
            items = _items(given, value)
            if isinstance(value, list):
                items = [item for item in items if item is not False]
            total += sum(map(_is_number, items))
    return float(total)


def _count_filled(given: Arguments) -> float:
    values = map(given.value, range(len(given)))
    return float(sum(item is not None for value in values for item in _items(given, value)))


def _count_blank(given: Arguments) -> float:
    area = given.area(0)
    return float(area.size - sum(item not in (None, "") for item in _items(given, area)))


def _is_reference(given: Arguments) -> bool:
    value = given.value(0)
    return isinstance(value, Area | tuple) or not _items(given, value)


FUNCTIONS: dict[str, Function] = {
    "ISNUMBER": _asking(_is_number),
    "ISBLANK": _asking(lambda item: item is None),
    "ISTEXT": _asking(lambda item: isinstance(item, str)),
    "ISNONTEXT": _asking(lambda item: not isinstance(item, str)),
    "ISLOGICAL": _asking(lambda item: isinstance(item, bool | Flag)),
    "ISERROR": _asking(lambda item: isinstance(item, Error)),
    "ISERR": _asking(lambda item: isinstance(item, Error) and item.code != "#N/A"),
    "ISNA": _asking(lambda item: isinstance(item, Error) and item.code == "#N/A"),
    "ISREF": _is_reference,
    "COUNT": _count,
    "COUNTA": _count_filled,
    "COUNTBLANK": _count_blank,
}
