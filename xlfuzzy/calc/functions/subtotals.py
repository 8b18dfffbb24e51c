"""SUBTOTAL and AGGREGATE, as the total row of a table has them."""

import math
import statistics
from collections.abc import Callable

from xlfuzzy.calc.functions.arguments import Arguments, Function
from xlfuzzy.calc.functions.choices import extreme
from xlfuzzy.calc.functions.criteria import plain
from xlfuzzy.calc.functions.sums import mean_of, numeric_cells, sum_of
from xlfuzzy.calc.values import refusals
from xlfuzzy.calc.values.types import (
    CalculationError,
    Error,
    Refusal,
    RefusalError,
    Scalar,
    is_number,
)

_OF_DATA: dict[int, Callable[[list[float]], float]] = {
    6: lambda numbers: math.prod(numbers or [0.0]),
    7: statistics.stdev,
    8: statistics.pstdev,
    10: statistics.variance,
    11: statistics.pvariance,
}


def _cells(args: Arguments, start: int, skipped: tuple[str, ...]) -> list[Scalar]:
    """The cells of the arguments from `start` on, but for formulas with a `skipped` call."""
    sheets, found = args.evaluator.sheets, list[Scalar]()
    for area in (args.evaluator.filled(args.area(place)) for place in range(start, len(args))):
        if sheets.hides_rows(area.sheet):
            raise RefusalError(
                Refusal(
                    f"has {args.name} over a sheet with hidden rows",
                    "Write it with SUM or the like, so that a filter cannot change the model.",
                )
            )
        formulas = sheets.formulas_in(area)
        inner = (f.area for f in formulas if any(call in f.text.upper() for call in skipped))
        left_out = {(each.top, each.left) for each in inner}
        cells = zip(
            area.positions(), (c for row in args.evaluator.grid(area) for c in row), strict=True
        )
        found += (cell for place, cell in cells if place not in left_out)
    return found


def _total(args: Arguments, kind: int, cells: list[Scalar]) -> Scalar:
    """Apply the function that SUBTOTAL and AGGREGATE number `kind`: 9 is SUM."""
    if unknown := next((c for c in cells if isinstance(c, Error) and not c.code), None):
        return unknown
    if kind in (2, 3):
        return float(sum(is_number(cell) if kind == 2 else cell is not None for cell in cells))
    amounts = numeric_cells(cells)
    if kind in (1, 9):
        return sum_of(amounts) if kind == 9 else mean_of(amounts)
    if kind in (4, 5):
        return extreme(args, "MAX" if kind == 4 else "MIN", *(amounts or [0.0]))
    if kind not in _OF_DATA:
        raise CalculationError("#VALUE!")
    try:
        return _OF_DATA[kind]([float(plain(each, args.name) or 0) for each in amounts])
    except statistics.StatisticsError:
        raise CalculationError("#DIV/0!") from None


def _subtotal(args: Arguments) -> Scalar:
    return _total(args, int(args.number(0)) % 100, _cells(args, 1, ("SUBTOTAL(",)))


def _aggregate(args: Arguments) -> Scalar:
    kind, options = int(args.number(0)), int(args.number(1))
    if kind > 11:
        raise RefusalError(refusals.only_excel(f"AGGREGATE of kind {kind}"))
    cells = _cells(args, 2, ("SUBTOTAL(", "AGGREGATE(") if options < 4 else ())
    if options & 2:
        cells = [cell for cell in cells if not (isinstance(cell, Error) and cell.code)]
    return _total(args, kind, cells)


FUNCTIONS: dict[str, Function] = {"SUBTOTAL": _subtotal, "AGGREGATE": _aggregate}
