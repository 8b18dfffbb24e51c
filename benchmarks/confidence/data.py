"""Vague data, arithmetic on them, and draws with each membership as the density."""

import operator
from dataclasses import dataclass

import numpy as np
import scipy.stats

_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


class Vague:
    """A datum, or arithmetic on data."""

    def __add__(self, other):
        return Operation("+", self, other)

    def __sub__(self, other):
        return Operation("-", self, other)

    def __mul__(self, other):
        return Operation("*", self, other)

    def __truediv__(self, other):
        return Operation("/", self, other)

    def __rsub__(self, other):
        return Operation("-", other, self)


@dataclass(frozen=True, eq=False)
class Operation(Vague):
    symbol: str
    left: Vague | float
    right: Vague | float


@dataclass(frozen=True, eq=False)
class Datum(Vague):
    corners: tuple[float, float, float, float]

    def draw(self, random: np.random.Generator, count: int) -> np.ndarray:
        low, start, end, high = self.corners
        if start == end:
            return random.triangular(low, start, high, count)
        return scipy.stats.trapezoid.ppf(random.random(count), *shapes([self]))


def around(likely: float, below: float, above: float | None = None) -> Datum:
    """A triangle that reaches these shares below and above its most likely value."""
    above = below if above is None else above
    return Datum(tuple(float(likely * share) for share in (1 - below, 1, 1, 1 + above)))


def shapes(data: list[Datum]) -> tuple[np.ndarray, ...]:
    """The arguments of `scipy.stats.trapezoid` for these data."""
    low, start, end, high = np.array([datum.corners for datum in data]).T
    return (start - low) / (high - low), (end - low) / (high - low), low, high - low


def data_in(number: Vague | float) -> list[Datum]:
    if isinstance(number, Operation):
        return data_in(number.left) + data_in(number.right)
    return [number] if isinstance(number, Datum) else []


def value(number: Vague | float, drawn: dict[Datum, np.ndarray]) -> np.ndarray | float:
    if isinstance(number, Operation):
        return _OPERATIONS[number.symbol](value(number.left, drawn), value(number.right, drawn))
    return drawn[number] if isinstance(number, Datum) else number


def formula(number: Vague | float, addresses: dict[Datum, str]) -> str:
    if isinstance(number, Operation):
        left, right = formula(number.left, addresses), formula(number.right, addresses)
        return f"({left}{number.symbol}{right})"
    return addresses[number] if isinstance(number, Datum) else f"({float(number)!r})"


def random_draws(data: list[Datum], count: int, seed: object) -> dict[Datum, np.ndarray]:
    random = np.random.default_rng(seed)
    return {datum: datum.draw(random, count) for datum in data}


def even_draws(data: list[Datum], power: int, seed: int) -> dict[Datum, np.ndarray]:
    """2 ** `power` points of a Sobol sequence, which are less noisy than random draws."""
    points = scipy.stats.qmc.Sobol(len(data), seed=seed).random_base2(power)
    return {
        datum: scipy.stats.trapezoid.ppf(column, *shapes([datum]))
        for datum, column in zip(data, points.T, strict=True)
    }


def mean(number: Vague | float) -> float:
    if isinstance(number, Operation):
        data = list(dict.fromkeys(data_in(number)))
        return float(np.mean(value(number, even_draws(data, 12, 0))))
    if isinstance(number, Datum):
        return float(scipy.stats.trapezoid.mean(*shapes([number]))[0])
    return number
