"""Writes out a mostly blank range for formualizer, with no more padding than a function needs."""

from xlfuzzy.calc.functions.arguments import Arguments
from xlfuzzy.calc.functions.signatures import IGNORE_BLANKS, IGNORE_REPEATS
from xlfuzzy.calc.values.padded import Padded
from xlfuzzy.calc.values.types import Array, Scalar, Value, as_array


def plain_arrays(args: Arguments, values: list[Value]) -> list[Array]:
    """Arguments as plain arrays. Padding that cannot change the result is not written out."""
    arrays, name = list(map(args.padded, values)), args.name
    padding = [item for each in arrays for item in each.padding()]
    if name == "CONCAT" or (name == "TEXTJOIN" and padding and args.number(1, 1.0)):
        is_idle = all(item in (None, "") for item in padding)
    else:
        is_idle = name in IGNORE_BLANKS and all(item is None for item in padding)
    if not padding or not (is_idle or name in IGNORE_REPEATS):
        return list(map(as_array, arrays))
    ranges = [each for each in arrays if each.height * each.width > 1]
    # Ranges that are paired item by item must keep one size, or else their different sizes.
    if len({(each.height, each.width) for each in ranges}) > 1 and name in IGNORE_BLANKS:
        return list(map(as_array, arrays))
    height, width = map(max, zip(*(each.core_size for each in ranges), strict=True))
    return [each.cut(min(height, each.height), min(width, each.width)) for each in arrays]


def with_few_repeats(whole: Padded[Scalar], ranks: Padded[Scalar]) -> Value:
    """An array with only as much padding as LARGE or SMALL can reach at these ranks."""
    items = [rank for row in ranks.core for rank in row]
    if not all(isinstance(rank, float) and rank >= 0 for rank in items):
        return whole
    most = max(int(rank) for rank in items if isinstance(rank, float))
    height, width = whole.core_size
    return whole.cut(min(height + most, whole.height), min(width + most, whole.width))
