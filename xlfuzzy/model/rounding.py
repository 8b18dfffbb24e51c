"""Numbers as a result and its sentences give them."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from xlfuzzy.fuzzy.number import FuzzyNumber
from xlfuzzy.model.arrays import Floats


def rounded(values: Floats) -> list[float]:
    """The values to fourteen digits, so that 5 is not shown as 4.999999999999999."""
    numbers: list[float] = (values + 0.0).tolist()
    for place in np.flatnonzero(values != np.round(values)).tolist():
        numbers[place] = float(f"{numbers[place]:.14g}")
    return numbers


def rounded_up(amount: float, digits: int = 4) -> float:
    """An amount rounded away from 0, so that the figure is enough."""
    return _to_digits(amount, digits, lambda units: math.ceil(units - 1e-6))


def rounded_down(amount: float, digits: int = 4) -> float:
    """An amount rounded towards 0, so that the figure is not too much."""
    return _to_digits(amount, digits, lambda units: math.floor(units + 1e-6))


def _to_digits(amount: float, digits: int, whole: Callable[[float], int]) -> float:
    if not amount:
        return 0.0
    unit = 10.0 ** (math.floor(math.log10(abs(amount))) + 1 - digits)
    return math.copysign(float(f"{whole(abs(amount) / unit) * unit:.12g}"), amount)


def decimals(number: float) -> int:
    """Enough decimals for about four significant digits, and no more than show it exactly."""
    if not number or abs(number) >= 1e6:
        return 0
    most = max(3 - math.floor(math.log10(abs(number))), 1)
    for places in range(most):
        if abs(number - round(number, places)) <= 1e-9 * abs(number):
            return places
    return most


def show(number: float) -> str:
    """A number as a person would write it: 783.5, 26,688.7, 0.1183, 12."""
    places = decimals(number)
    return f"{number:.3g}" if places > 8 else f"{number:,.{places}f}"


def show_fuzzy(corners: Iterable[float]) -> str:
    """A fuzzy number in the notation of the cells, to about four digits."""
    return str(FuzzyNumber(*sorted(float(f"{c:.{decimals(c)}f}") + 0.0 for c in corners)))


def percent(share: float) -> str:
    """A share as a whole percentage, rounded down so that "at least" is true of it."""
    whole = math.floor(share * 100 + 1e-7)
    return "under 1%" if whole == 0 and share > 0 else f"{whole}%"


def show_share(share: float) -> str:
    """A share to a tenth of a percent. Only all is 100%, and only none is 0%."""
    tenths = min(max(round(share * 1000), share > 0), 999 + (share >= 1 - 1e-9))
    return f"{tenths / 10:g}%"
