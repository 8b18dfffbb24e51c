"""Lookups. What is sought, and where, must be plain data. What is found may be anything."""

from collections.abc import Callable

from xlfuzzy.calc.functions.arguments import Arguments, Function
from xlfuzzy.calc.functions.criteria import Keys, plain
from xlfuzzy.calc.functions.ranges import RangeOrArray, part, size, table, unwrapped
from xlfuzzy.calc.values import refusals
from xlfuzzy.calc.values.types import FailedError, Plain, RefusalError, Scalar, Value, each


def _keys(given: Arguments, line: RangeOrArray) -> Keys:
    if min(size(line)) > 1:
        raise FailedError("#N/A")
    return given.evaluator.criteria.keys(given.array(line), given.name)


def _find(keys: Keys, sought: Plain, side: float) -> int:
    """Counting from 1. A `side` of 0 asks for an exact match."""
    if side:
        place = keys.nearest(0.0 if sought is None else sought, 1 if side > 0 else -1)
    else:
        place = None if sought is None else next(iter(keys.equal_to(sought)), None)
    if place is None:
        raise FailedError("#N/A")
    return place + 1


def _for_each(given: Arguments, look_up: Callable[[Plain], Value]) -> Value:
    """A whole array may be sought at once."""
    sought = given.operand(0)
    if not isinstance(sought, list):
        return look_up(plain(sought, given.name))

    def first(item: Scalar) -> Scalar:
        return given.array(look_up(plain(item, given.name)))[0][0]

    return each(first, sought)


def _along(line: RangeOrArray, place: int, down: bool) -> Value:
    return unwrapped(part(line, place, 0) if down else part(line, 0, place))


def _match(given: Arguments) -> Value:
    keys, side = _keys(given, table(given, 1)), given.number(2, float(len(given) < 3))
    return _for_each(given, lambda sought: float(_find(keys, sought, side)))


def _in_table(given: Arguments) -> Value:
    whole, down, place = table(given, 1), given.name == "VLOOKUP", given.whole(2)
    if place < 1:
        raise FailedError("#VALUE!")
    first, line = (part(whole, 0, at) if down else part(whole, at, 0) for at in (1, place))
    keys, side = _keys(given, first), abs(given.number(3, float(len(given) < 4)))
    return _for_each(given, lambda sought: _along(line, _find(keys, sought, side), down))


def _in_vector(given: Arguments) -> Value:
    first, line = table(given, 1), table(given, len(given) - 1)
    height, width = size(first)
    if min(height, width) > 1:
        # A block is searched along its longer side, and its far edge has the answers.
        ends = [(0, 1), (0, width)] if height >= width else [(1, 0), (height, 0)]
        first, far = (part(first, *end) for end in ends)
        line = far if len(given) < 3 else line
    keys, down = _keys(given, first), size(line)[1] == 1
    return _for_each(given, lambda sought: _along(line, _find(keys, sought, 1), down))


def _across(given: Arguments) -> Value:
    """XLOOKUP. An inexact match takes the nearest key on its side, sorted or not."""
    first, lines = table(given, 1), table(given, 2)
    keys, mode, search = _keys(given, first), given.number(4), given.number(5, 1.0)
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
            return _along(lines, places[-1 if search == -1 else 0] + 1, size(first)[1] == 1)
        if given.has(3):
            return given.value(3)
        raise FailedError("#N/A")

    return _for_each(given, look_up)


FUNCTIONS: dict[str, Function] = {
    "MATCH": _match,
    "VLOOKUP": _in_table,
    "HLOOKUP": _in_table,
    "LOOKUP": _in_vector,
    "XLOOKUP": _across,
}
