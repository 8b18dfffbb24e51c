"""Functions and operators that give a range, or measure one. They read none of its cells."""

from xlfuzzy.calc.functions.arguments import Arguments, Function, in_line
from xlfuzzy.calc.functions.criteria import plain
from xlfuzzy.calc.references.addresses import resolve
from xlfuzzy.calc.values.types import Array, Error, FailedError, Refusal, RefusalError, Value
from xlfuzzy.grid.area import LAST_COLUMN, LAST_ROW, Area

RangeOrArray = Area | Array


def table(given: Arguments, place: int) -> RangeOrArray:
    value = given.value(place, whole=True)
    if isinstance(value, Error):
        raise FailedError(value)
    return value if isinstance(value, Area) else given.array(value)


def size(whole: RangeOrArray) -> tuple[int, int]:
    return (whole.height, whole.width) if isinstance(whole, Area) else (len(whole), len(whole[0]))


def part(whole: RangeOrArray, row: int, column: int) -> RangeOrArray:
    """Both count from 1, and 0 takes them all."""
    height, width = size(whole)
    if not (0 <= row <= height and 0 <= column <= width):
        raise FailedError("#VALUE!" if min(row, column) < 0 else "#REF!")
    top, left = max(row - 1, 0), max(column - 1, 0)
    height, width = 1 if row else height, 1 if column else width
    if isinstance(whole, Area):
        return Area.sized(whole.sheet, whole.top + top, whole.left + left, height, width)
    return [line[left : left + width] for line in whole[top : top + height]]


def unwrapped(found: RangeOrArray) -> Value:
    return found[0][0] if isinstance(found, list) and size(found) == (1, 1) else found


def _index(given: Arguments) -> Value:
    whole, row, column = table(given, 0), given.whole(1), given.whole(2)
    if len(given) == 2 and size(whole)[0] == 1:
        row, column = column, row
    return unwrapped(part(whole, row, column))


def _offset(given: Arguments) -> Area:
    start = given.area(0)
    top, left = start.top + given.whole(1), start.left + given.whole(2)
    height, width = given.whole(3, start.height), given.whole(4, start.width)
    # A negative size reaches backward.
    top, left = top + min(height + 1, 0), left + min(width + 1, 0)
    area = Area.sized(start.sheet, top, left, abs(height), abs(width))
    if (
        min(top, left, area.height, area.width) < 1
        or area.bottom > LAST_ROW
        or area.right > LAST_COLUMN
    ):
        raise FailedError("#REF!")
    return area


def _indirect(given: Arguments) -> Value:
    text = plain(given.array(given.operand(0))[0][0], given.name)
    if not given.number(1, 1.0):
        raise RefusalError(Refusal("uses INDIRECT in R1C1 style", "Use INDEX instead."))
    found = resolve(given.evaluator.sheets.directory, str(text), given.scope.formula, True)
    if isinstance(found, list):
        return found[0] if len(found) == 1 else Error("#REF!")
    return given.evaluator.value(found, given.scope._replace(names=(str(text),)))


def _between(given: Arguments) -> Area:
    one, other = given.area(0), given.area(1)
    top, left = min(one.top, other.top), min(one.left, other.left)
    return Area(one.sheet, top, left, max(one.bottom, other.bottom), max(one.right, other.right))


def _union(given: Arguments) -> tuple[Area, ...]:
    parts = (given.value(place) for place in range(len(given)))
    areas = [area for each in parts for area in (each if isinstance(each, tuple) else [each])]
    if not all(isinstance(area, Area) for area in areas):
        raise FailedError("#REF!")
    return tuple(area for area in areas if isinstance(area, Area))


def _spill(given: Arguments) -> Value:
    formulas = given.evaluator.sheets.formulas_in(given.area(0))
    return formulas[0].area if formulas else Error("#REF!")


def _single(given: Arguments) -> Value:
    value = given.value(0)
    if isinstance(value, Area):
        return in_line(value, given.scope.formula.area) or Error("#VALUE!")
    return given.array(value)[0][0]


def _position(given: Arguments) -> Value:
    area = given.area(0) if given.has(0) else given.scope.formula.area
    area = area if given.scope.whole_arrays else area.cell(0, 0)
    if given.name == "ROW":
        return unwrapped([[float(row)] for row in range(area.top, area.bottom + 1)])
    return unwrapped([[float(column) for column in range(area.left, area.right + 1)]])


def _transpose(given: Arguments) -> Array:
    return [list(line) for line in zip(*given.array(given.value(0, whole=True)), strict=True)]


FUNCTIONS: dict[str, Function] = {
    "INDEX": _index,
    "OFFSET": _offset,
    "INDIRECT": _indirect,
    ":": _between,
    " ": lambda given: given.area(0).overlap(given.area(1)) or Error("#NULL!"),
    ",": _union,
    "ANCHORARRAY": _spill,
    "SINGLE": _single,
    "ROW": _position,
    "COLUMN": _position,
    "ROWS": lambda given: float(size(table(given, 0))[0]),
    "COLUMNS": lambda given: float(size(table(given, 0))[1]),
    "TRANSPOSE": _transpose,
}
