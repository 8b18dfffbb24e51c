"""SUMIF and its kin. What is tested must be plain data. What is added up may be anything."""

from xlfuzzy.calc.functions.arguments import Arguments, Function
from xlfuzzy.calc.functions.choices import extreme
from xlfuzzy.calc.functions.criteria import condition_of, plain
from xlfuzzy.calc.functions.sums import mean_of, numeric_cells, sum_of
from xlfuzzy.calc.values.types import Array, CalculationError, Scalar, Value, elementwise
from xlfuzzy.grid.area import Area


def _conditional(args: Arguments) -> Value:
    """SUMIF, AVERAGEIF, COUNTIF, their plural forms, MAXIFS and MINIFS."""
    evaluator, name = args.evaluator, args.name
    is_plural, is_count = name.endswith("S"), name.startswith("COUNT")
    starts = range(0 if is_count else 1, len(args), 2) if is_plural else [0]
    tested = [args.area(place) for place in starts]
    summed = args.area(0 if is_plural or not args.has(2) else 2)
    if not tested or (is_plural and len({(a.height, a.width) for a in [summed, *tested]}) > 1):
        raise CalculationError("#VALUE!")
    filled = [
        evaluator.filled(Area.sized(a.sheet, a.top, a.left, *_size(tested[0])))
        for a in [summed, *tested]
    ]
    height, width = map(max, zip(*map(_size, filled), strict=True))

    def grid(area: Area) -> Array:
        return evaluator.grid(Area.sized(area.sheet, area.top, area.left, height, width))

    keys = [evaluator.range_indexes.of(grid(area), name) for area in tested]
    cells = [] if is_count else grid(summed)

    def result(*criteria: Scalar) -> Scalar:
        conditions = [condition_of(plain(c, name), evaluator.sheets.from_1904) for c in criteria]
        found = sorted((k.matching(c) for k, c in zip(keys, conditions, strict=True)), key=len)
        places = found[0].intersection(*found[1:])
        if is_count:
            unused = tested[0].size - height * width
            return float(len(places) + unused * all(each.takes_blanks for each in conditions))
        chosen = numeric_cells(cells[place // width][place % width] for place in sorted(places))
        if name.startswith("M"):
            return extreme(args, name[:3], *(chosen or [0.0]))
        return sum_of(chosen) if name.startswith("SUM") else mean_of(chosen)

    return elementwise(result, *(args.operand(place + 1) for place in starts))


def _size(area: Area) -> tuple[int, int]:
    return area.height, area.width


_NAMES = "SUMIF SUMIFS AVERAGEIF AVERAGEIFS COUNTIF COUNTIFS MAXIFS MINIFS"
FUNCTIONS: dict[str, Function] = dict.fromkeys(_NAMES.split(), _conditional)
