"""Rounding. A spreadsheet looks at 15 digits, so to it 4.35*100 is 435 and not just below."""

import math
from collections.abc import Callable
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal

from xlfuzzy.calc.values.caveats import report_caveat
from xlfuzzy.calc.values.types import CalculationError, Refusal, RefusalError

_AT_A_STEP = (
    "{} a number that is within rounding error of a step, where Excel and LibreOffice can differ"
)


def _to_15_digits(number: float) -> float:
    return number if number.is_integer() else float(f"{number:.15g}")


def _is_nearly_whole(number: float) -> bool:
    """Whether a number is not whole, but is within rounding error of a whole one."""
    return 0 < abs(number - round(number)) < min(1e-11 * abs(number), 1e-7)


def _to_digits(way: str) -> Callable[..., float]:
    """The function that rounds to a number of decimals, in this mode of `decimal`."""

    def function(number: float, digits: float = 0.0) -> float:
        places = max(min(int(_to_15_digits(digits)), 300), -300)
        scaled = Decimal(repr(_to_15_digits(number))).scaleb(places)
        if abs(scaled) > 1e17:
            return number
        # LibreOffice looks at only 12 digits here.
        if _is_nearly_whole(float(scaled) + 0.5 * (way == ROUND_HALF_UP)):
            report_caveat(_AT_A_STEP.format("rounds"))
        return float(scaled.to_integral_value(way).scaleb(-places)) + 0.0

    return function


def _multiple(number: float, step: float, to_integer: Callable[[float], int]) -> float:
    return _to_15_digits(to_integer(_to_15_digits(number / step)) * step) + 0.0 if step else 0.0


def _floor_or_ceiling(to_integer: Callable[[float], int]) -> Callable[..., float]:
    """FLOOR or CEILING. A negative step reverses the direction."""

    def function(number: float, step: float) -> float:
        if number > 0 > step:
            raise CalculationError("#NUM!")
        if number and not step and to_integer is math.floor:
            raise CalculationError("#DIV/0!")
        return _multiple(number, step, to_integer)

    return function


def _floor_or_ceiling_math(to_integer: Callable[[float], int]) -> Callable[..., float]:
    """The .MATH or .PRECISE form of FLOOR or CEILING, which ignores the step's sign."""

    def function(number: float, step: float = 1.0, mode: float = 0.0) -> float:
        return _multiple(number, -abs(step) if mode and number < 0 else abs(step), to_integer)

    return function


def _mround(number: float, step: float) -> float:
    if number * step < 0:
        report_caveat(
            "has unlike signs in MROUND, which is an error to Excel and not to LibreOffice"
        )
        raise CalculationError("#NUM!")
    if step and _is_nearly_whole(number / step + 0.5):
        report_caveat(_AT_A_STEP.format("rounds"))
    return _multiple(number, step, lambda steps: math.floor(steps + 0.5))


def _mod(number: float, divisor: float) -> float:
    """MOD. Excel has 0.1 for MOD(0.3, 0.1). LibreOffice has 0, as the decimals do."""
    if not divisor:
        raise CalculationError("#DIV/0!")
    exact = number % divisor
    if min(abs(exact), abs(divisor - exact)) > 2e-15 * abs(number):
        return exact
    if exact and number.is_integer() and divisor.is_integer():
        return exact
    is_reported = not exact or report_caveat(_AT_A_STEP.format("takes MOD of"))
    if not is_reported and abs(exact) > abs(divisor) / 2:
        raise RefusalError(
            Refusal(
                _AT_A_STEP.format("takes MOD of"),
                "Scale both numbers to whole ones, as in MOD(ROUND(100*A1,0),10).",
            )
        )
    return 0.0


def _to_integer(number: float, to_integer: Callable[[float], int] = math.trunc) -> int:
    """A number rounded as its 15 digits are, with a caveat if all its digits give another."""
    if to_integer(number) != to_integer(_to_15_digits(number)):
        report_caveat(_AT_A_STEP.format("rounds"))
    return to_integer(_to_15_digits(number))


def _quotient(number: float, divisor: float) -> float:
    if not divisor:
        raise CalculationError("#DIV/0!")
    return float(_to_integer(number / divisor))


def _even_or_odd(parity: int) -> Callable[..., float]:
    """EVEN or ODD, which round away from 0."""

    def function(number: float) -> float:
        size = _to_integer(abs(number), math.ceil)
        return float(size + (size - parity) % 2) * (-1 if number < 0 else 1)

    return function


ROUNDING: dict[str, tuple[Callable[..., float | bool], int, int]] = {
    "INT": (lambda number: float(math.floor(_to_15_digits(number))), 1, 1),
    "TRUNC": (_to_digits(ROUND_DOWN), 1, 2),
    "ROUND": (_to_digits(ROUND_HALF_UP), 2, 2),
    "ROUNDUP": (_to_digits(ROUND_UP), 2, 2),
    "ROUNDDOWN": (_to_digits(ROUND_DOWN), 2, 2),
    "FLOOR": (_floor_or_ceiling(math.floor), 2, 2),
    "CEILING": (_floor_or_ceiling(math.ceil), 2, 2),
    "FLOOR.MATH": (_floor_or_ceiling_math(math.floor), 1, 3),
    "CEILING.MATH": (_floor_or_ceiling_math(math.ceil), 1, 3),
    "FLOOR.PRECISE": (_floor_or_ceiling_math(math.floor), 1, 2),
    "CEILING.PRECISE": (_floor_or_ceiling_math(math.ceil), 1, 2),
    "MROUND": (_mround, 2, 2),
    "MOD": (_mod, 2, 2),
    "QUOTIENT": (_quotient, 2, 2),
    "EVEN": (_even_or_odd(0), 1, 1),
    "ODD": (_even_or_odd(1), 1, 1),
    "ISEVEN": (lambda number: _to_integer(number) % 2 == 0, 1, 1),
    "ISODD": (lambda number: _to_integer(number) % 2 == 1, 1, 1),
}
"""Each function of numbers, with the fewest and the most arguments that it takes."""
