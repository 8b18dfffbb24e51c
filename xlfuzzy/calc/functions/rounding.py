"""Rounding. A spreadsheet looks at 15 digits, so to it 4.35*100 is 435 and not just below."""

import math
from collections.abc import Callable
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal

from xlfuzzy.calc.values.caveats import remark
from xlfuzzy.calc.values.types import FailedError, Refusal, RefusalError

_AT_A_STEP = (
    "{} a number that is within rounding error of a step, where Excel and LibreOffice can differ"
)


def _seen(number: float) -> float:
    return number if number.is_integer() else float(f"{number:.15g}")


def _is_nearly_whole(number: float) -> bool:
    return 0 < abs(number - round(number)) < min(1e-11 * abs(number), 1e-7)


def _to_digits(way: str) -> Callable[..., float]:
    def work(number: float, digits: float = 0.0) -> float:
        places = max(min(int(_seen(digits)), 300), -300)
        scaled = Decimal(repr(_seen(number))).scaleb(places)
        if abs(scaled) > 1e17:
            return number
        # LibreOffice looks at only 12 digits here.
        if _is_nearly_whole(float(scaled) + 0.5 * (way == ROUND_HALF_UP)):
            remark(_AT_A_STEP.format("rounds"))
        return float(scaled.to_integral_value(way).scaleb(-places)) + 0.0

    return work


def _multiple(number: float, step: float, whole: Callable[[float], int]) -> float:
    return _seen(whole(_seen(number / step)) * step) + 0.0 if step else 0.0


def _classic(whole: Callable[[float], int]) -> Callable[..., float]:
    """FLOOR and CEILING. A negative step turns them round."""

    def work(number: float, step: float) -> float:
        if number > 0 > step:
            raise FailedError("#NUM!")
        if number and not step and whole is math.floor:
            raise FailedError("#DIV/0!")
        return _multiple(number, step, whole)

    return work


def _modern(whole: Callable[[float], int]) -> Callable[..., float]:
    def work(number: float, step: float = 1.0, mode: float = 0.0) -> float:
        return _multiple(number, -abs(step) if mode and number < 0 else abs(step), whole)

    return work


def _nearest(number: float, step: float) -> float:
    if number * step < 0:
        remark("has unlike signs in MROUND, which is an error to Excel and not to LibreOffice")
        raise FailedError("#NUM!")
    if step and _is_nearly_whole(number / step + 0.5):
        remark(_AT_A_STEP.format("rounds"))
    return _multiple(number, step, lambda steps: math.floor(steps + 0.5))


def _remainder(number: float, divisor: float) -> float:
    """Excel has 0.1 for MOD(0.3, 0.1). LibreOffice has 0, as the decimals do."""
    if not divisor:
        raise FailedError("#DIV/0!")
    exact = number % divisor
    if min(abs(exact), abs(divisor - exact)) > 2e-15 * abs(number):
        return exact
    if exact and number.is_integer() and divisor.is_integer():
        return exact
    heard = not exact or remark(_AT_A_STEP.format("takes MOD of"))
    if not heard and abs(exact) > abs(divisor) / 2:
        raise RefusalError(
            Refusal(
                _AT_A_STEP.format("takes MOD of"),
                "Scale both numbers to whole ones, as in MOD(ROUND(100*A1,0),10).",
            )
        )
    return 0.0


def _cut(number: float, whole: Callable[[float], int] = math.trunc) -> int:
    if whole(number) != whole(_seen(number)):
        remark(_AT_A_STEP.format("rounds"))
    return whole(_seen(number))


def _quotient(number: float, divisor: float) -> float:
    if not divisor:
        raise FailedError("#DIV/0!")
    return float(_cut(number / divisor))


def _away_to(parity: int) -> Callable[..., float]:
    def work(number: float) -> float:
        size = _cut(abs(number), math.ceil)
        return float(size + (size - parity) % 2) * (-1 if number < 0 else 1)

    return work


ROUNDING: dict[str, tuple[Callable[..., float | bool], int, int]] = {
    "INT": (lambda number: float(math.floor(_seen(number))), 1, 1),
    "TRUNC": (_to_digits(ROUND_DOWN), 1, 2),
    "ROUND": (_to_digits(ROUND_HALF_UP), 2, 2),
    "ROUNDUP": (_to_digits(ROUND_UP), 2, 2),
    "ROUNDDOWN": (_to_digits(ROUND_DOWN), 2, 2),
    "FLOOR": (_classic(math.floor), 2, 2),
    "CEILING": (_classic(math.ceil), 2, 2),
    "FLOOR.MATH": (_modern(math.floor), 1, 3),
    "CEILING.MATH": (_modern(math.ceil), 1, 3),
    "FLOOR.PRECISE": (_modern(math.floor), 1, 2),
    "CEILING.PRECISE": (_modern(math.ceil), 1, 2),
    "MROUND": (_nearest, 2, 2),
    "MOD": (_remainder, 2, 2),
    "QUOTIENT": (_quotient, 2, 2),
    "EVEN": (_away_to(0), 1, 1),
    "ODD": (_away_to(1), 1, 1),
    "ISEVEN": (lambda number: _cut(number) % 2 == 0, 1, 1),
    "ISODD": (lambda number: _cut(number) % 2 == 1, 1, 1),
}
"""Each function of numbers, with the fewest and the most arguments that it takes."""
