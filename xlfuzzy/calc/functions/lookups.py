"""Lookups. What is sought, and where, must be plain data. What is found may be anything."""

from collections.abc import Callable

from xlfuzzy.calc.functions.arguments import Arguments, Function
from xlfuzzy.calc.functions.criteria import RangeIndex, plain
from xlfuzzy.calc.functions.ranges import RangeOrArray, part, range_or_array, size, unwrapped
from xlfuzzy.calc.values import refusals
from xlfuzzy.calc.values.padded import Padded
from xlfuzzy.calc.values.types import (
    CalculationError,
    Error,
    Plain,
    RefusalError,
    Scalar,
    Value,
    as_array,
    elementwise,
)


def _range_index(args: Arguments, line: RangeOrArray, takes_first: bool) -> RangeIndex:
    """The index of the single row or column that a lookup searches.

    Its padding is left out if that cannot match, or if the search `takes_first` of equal items.
    """
    if min(size(line)) > 1:
        raise CalculationError("#N/A")
    keys = args.padded(line)
    is_enough = takes_first or all(isinstance(key, Error | None) for key in keys.padding())
    return args.evaluator.range_indexes.of(keys.core if is_enough else as_array(keys), args.name)


def _find(keys: RangeIndex, sought: Plain, side: float) -> int:
    """The position of a match, from 1. A `side` of 0 is exact, and 1 or −1 the nearest."""
    if side:
        place = keys.nearest(0.0 if sought is None else sought, 1 if side > 0 else -1)
    else:
        place = None if sought is None else next(iter(keys.equal_to(sought)), None)
    if place is None:
        raise CalculationError("#N/A")
    return place + 1


def _for_each(args: Arguments, look_up: Callable[[Plain], Value]) -> Value:
    """Look up the first argument, item by item if it is an array."""
    sought = args.operand(0)
    if not isinstance(sought, list | Padded):
        return look_up(plain(sought, args.name))

    def first(item: Scalar) -> Scalar:
        return args.first(look_up(plain(item, args.name)))

    return elementwise(first, sought)


def _row_or_column(line: RangeOrArray, place: int, down: bool) -> Value:
    """The row at this place, from 1, or the column if not `down`."""
    return unwrapped(part(line, place, 0) if down else part(line, 0, place))


def _match(args: Arguments) -> Value:
    line, side = range_or_array(args, 1), args.number(2, float(len(args) < 3))
    keys = _range_index(args, line, not side)
    return _for_each(args, lambda sought: float(_find(keys, sought, side)))


def _vlookup_or_hlookup(args: Arguments) -> Value:
    whole, down, place = range_or_array(args, 1), args.name == "VLOOKUP", args.integer(2)
    if place < 1:
        raise CalculationError("#VALUE!")
    first, line = (part(whole, 0, at) if down else part(whole, at, 0) for at in (1, place))
    side = abs(args.number(3, float(len(args) < 4)))
    keys = _range_index(args, first, not side)
    return _for_each(args, lambda sought: _row_or_column(line, _find(keys, sought, side), down))


def _lookup(args: Arguments) -> Value:
    """LOOKUP, in its vector and array forms."""
    first, line = range_or_array(args, 1), range_or_array(args, len(args) - 1)
    height, width = size(first)
    if min(height, width) > 1:
        # A block is searched along its longer side, and its far edge has the answers.
        ends = [(0, 1), (0, width)] if height >= width else [(1, 0), (height, 0)]
        first, far = (part(first, *end) for end in ends)
        line = far if len(args) < 3 else line
    keys, down = _range_index(args, first, False), size(line)[1] == 1
    return _for_each(args, lambda sought: _row_or_column(line, _find(keys, sought, 1), down))


def _xlookup(args: Arguments) -> Value:
    """XLOOKUP. An inexact match takes the nearest key on its side, sorted or not."""
    first, lines = range_or_array(args, 1), range_or_array(args, 2)
    mode, search = args.number(4), args.number(5, 1.0)
    keys = _range_index(args, first, True)
    if mode not in (-1, 0, 1, 2):
        raise RefusalError(refusals.only_excel(f"XLOOKUP in mode {mode:g}"))

    def look_up(sought: Plain) -> Value:
        places = keys.equal_to(sought, wildcards=mode == 2)
        if not places and abs(mode) == 1 and isinstance(sought, float):
            near = [
                key for key in keys.cells if isinstance(key, float) and (key - sought) * mode > 0
            ]
            places = keys.equal_to(min(near, key=lambda key: key * mode)) if near else []
        if places:
            place = places[-1 if search == -1 else 0] + 1
            # The last key stands for all the padding.
            place = max(size(first)) if search == -1 and place == len(keys.cells) else place
            return _row_or_column(lines, place, size(first)[1] == 1)
        if args.has(3):
            return args.value(3)
        raise CalculationError("#N/A")

    return _for_each(args, look_up)


FUNCTIONS: dict[str, Function] = {
    "MATCH": _match,
    "VLOOKUP": _vlookup_or_hlookup,
    "HLOOKUP": _vlookup_or_hlookup,
    "LOOKUP": _lookup,
    "XLOOKUP": _xlookup,
}
