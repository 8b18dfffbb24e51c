"""The operators, on values that may hold variables and vague data."""

import math
import operator
import unicodedata
from collections.abc import Callable, Sequence
from typing import NamedTuple

from xlfuzzy.calc.values import refusals
from xlfuzzy.calc.values.caveats import remark
from xlfuzzy.calc.values.conversions import number_in, text_of
from xlfuzzy.calc.values.linear import Flag, Linear, total
from xlfuzzy.calc.values.types import Error, FailedError, Plain, Refusal, RefusalError, Scalar
from xlfuzzy.fuzzy.expression import DataExpression, Number, combine, power
from xlfuzzy.fuzzy.intervals import Interval, IntervalBox, NoRangeError, interval_product

Amount = Number | Linear
TESTS: dict[str, Callable[[float, float], bool]] = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_TRUTH = "compares TRUE or FALSE with a number, which only LibreOffice takes it for"


class Variable(NamedTuple):
    low: float
    high: float
    is_whole: bool


def amount(value: Scalar) -> Amount:
    """As an operator reads it."""
    if isinstance(value, Flag):
        return Linear(value.constant, value.parts)
    if isinstance(value, float | Linear | DataExpression):
        return value
    if isinstance(value, Error):
        raise FailedError(value)
    return number_in(value) if isinstance(value, str) else float(value or 0)


def order(left: Plain, right: Plain) -> int:
    """−1, 0 or 1. Numbers come before text, and text before FALSE. 15 digits count."""
    left = type(right)() if left is None and right is not None else left
    right = type(left)() if right is None and left is not None else right
    if isinstance(left, float) and isinstance(right, float):
        return 0 if math.isclose(left, right, rel_tol=2e-15) else 1 if left > right else -1
    one, other = ((isinstance(v, bool), isinstance(v, str), _sorting(v)) for v in (left, right))
    return (one > other) - (one < other)


def _sorting(value: Plain) -> tuple[str, str]:
    """An accent tells two texts apart only if nothing else does."""
    text = str(value).lower()
    if text.isascii():
        return text, text
    letters = unicodedata.normalize("NFD", text)
    return "".join(each for each in letters if not unicodedata.combining(each)), text


class Arithmetic:
    """Knows the variables' bounds and the data's supports, which can settle a test for good."""

    def __init__(
        self, variables: Sequence[Variable], leaves: Sequence[Linear], supports: IntervalBox
    ) -> None:
        self._variables, self._leaves, self._supports = variables, leaves, supports
        self.operators: dict[str, Callable[[Scalar, Scalar], Scalar]] = {
            "+": lambda left, right: total([(1.0, amount(left)), (1.0, amount(right))]),
            "-": lambda left, right: total([(1.0, amount(left)), (-1.0, amount(right))]),
            "*": self.multiply,
            "/": self.divide,
            "^": self.power,
            "&": self._join,
        } | {sign: self._test(sign) for sign in TESTS}

    def multiply(self, left: Scalar, right: Scalar) -> Amount:
        one, other = amount(left), amount(right)
        if isinstance(one, float) and isinstance(other, float):
            return one * other
        if isinstance(one, Linear) and isinstance(other, Linear):
            one, other = settled(one), settled(other)
        if not isinstance(one, Linear):
            return total([(one, other)])
        if not isinstance(other, Linear):
            return total([(other, one)])
        return amount(self.by_cases(self.multiply, [one, other], refusals.PRODUCT))

    def divide(self, left: Scalar, right: Scalar) -> Amount:
        top, bottom = amount(left), settled(amount(right))
        if isinstance(bottom, Linear):
            return amount(self.by_cases(self.divide, [top, bottom], refusals.QUOTIENT))
        if bottom == 0:
            raise FailedError("#DIV/0!")
        if isinstance(top, float) and isinstance(bottom, float):
            return top / bottom
        return self.multiply(top, self.power(bottom, -1.0))

    def power(self, left: Scalar, right: Scalar) -> Amount:
        base, exponent = settled(amount(left)), settled(amount(right))
        if exponent == 1:
            return base
        if isinstance(base, Linear) or isinstance(exponent, Linear):
            return amount(self.by_cases(self.power, [base, exponent], refusals.POWER))
        if isinstance(exponent, DataExpression):
            raise RefusalError(refusals.on_vague_data("an exponent"))
        if isinstance(base, DataExpression):
            # Checked now, while the cell to blame is still known.
            try:
                self._supports.outer(result := power(base, exponent))
            except NoRangeError as error:
                raise RefusalError(refusals.undefined(error)) from None
            return result
        if base == exponent == 0:
            remark("takes 0 to the power of 0, which is an error to Excel and 1 to LibreOffice")
            raise FailedError("#NUM!")
        if base < 0 and abs(exponent) < 1 and exponent and (1 / exponent) % 2 == 1:
            return -math.pow(-base, exponent)
        try:
            return math.pow(base, exponent)
        except (ValueError, OverflowError):
            raise FailedError("#NUM!" if base else "#DIV/0!") from None

    def span(self, value: Amount) -> Interval:
        if not isinstance(value, Linear):
            return self._supports.outer(value)
        low, high = self._supports.outer(value.constant)
        for place, coefficient in value.coefficients().items():
            least, most = interval_product(
                self._supports.outer(coefficient), self._variables[place][:2]
            )
            low, high = low + least, high + most
        return low, high

    def gap(self, left: Amount, right: Amount) -> Interval:
        """The span of left − right."""
        return self.span(total([(1.0, left), (-1.0, right)]))

    def by_cases(
        self, work: Callable[..., Scalar], given: Sequence[Scalar], refusal: Refusal
    ) -> Scalar:
        """Whatever is done to a variable that takes only two values is linear in it."""
        terms = [each.coefficients() if isinstance(each, Linear) else {} for each in given]
        (place, *others) = set[int]().union(*terms) or [-1]
        low, high, is_whole = self._variables[place] if place >= 0 else (0.0, 0.0, True)
        if others or not is_whole or high - low > 1:
            raise RefusalError(refusal)

        def at(x: float) -> Scalar:
            values = list(given)
            for index, (each, own) in enumerate(zip(given, terms, strict=True)):
                if isinstance(each, Linear):
                    number = combine([(1.0, each.constant), (x, own.get(place, 0.0))])
                    values[index] = number == 1 if isinstance(each, Flag) else number
            try:
                return work(*values)
            except FailedError as failure:
                return failure.error

        off, on = at(low), at(high)
        if off == on and type(off) is type(on):
            return off
        if isinstance(off, bool) and isinstance(on, bool):
            return Flag(off - (on - off) * low, [(float(on - off), self._leaves[place])])
        if not (isinstance(off, float | DataExpression) and isinstance(on, float | DataExpression)):
            raise RefusalError(refusal)
        rise = combine([(1.0, on), (-1.0, off)])
        return total([(rise, self._leaves[place]), (1.0, off), (rise, -low)])

    def _test(self, sign: str) -> Callable[[Scalar, Scalar], Scalar]:
        def test(left: Scalar, right: Scalar) -> Scalar:
            for side in (left, right):
                if isinstance(side, Error):
                    return side
            if isinstance(left, Plain) and isinstance(right, Plain):
                if {type(left), type(right)} == {bool, float}:
                    remark(_TRUTH)
                return TESTS[sign](order(left, right), 0)
            if isinstance(left, Flag) or isinstance(right, Flag):
                return self.by_cases(test, [left, right], refusals.IF)
            # Every number lies on the same side of any text.
            if isinstance(left, str | bool) or isinstance(right, str | bool):
                return test(*(side if isinstance(side, Plain) else 0.0 for side in (left, right)))
            low, high = self.gap(amount(left), amount(right))
            outcomes = {TESTS[sign](gap, 0) for gap in (low, high, min(max(low, 0), high))}
            if len(outcomes) == 1:
                return outcomes.pop()
            if isinstance(left, Linear) or isinstance(right, Linear):
                return self.by_cases(test, [left, right], refusals.IF)
            raise RefusalError(refusals.on_vague_data("a test"))

        return test

    def _join(self, left: Scalar, right: Scalar) -> Scalar:
        texts = []
        for side in (left, right):
            if isinstance(side, Error):
                return side
            if isinstance(side, Linear | DataExpression):
                raise RefusalError(refusals.non_linear("&", isinstance(side, Linear)))
            texts.append(text_of(side))
        return "".join(texts)


def settled(value: Amount) -> Amount:
    """A plain or vague number, if its variables all cancel."""
    return value.constant if isinstance(value, Linear) and not value.coefficients() else value
