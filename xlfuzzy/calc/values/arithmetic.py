"""The operators, on values that may hold variables and vague data."""

import math
import operator
import unicodedata
from collections.abc import Callable, Sequence
from typing import NamedTuple

from xlfuzzy.calc.values import refusals
from xlfuzzy.calc.values.caveats import report_caveat
from xlfuzzy.calc.values.conversions import text_to_number, to_text
from xlfuzzy.calc.values.linear import Linear, LinearBoolean, total
from xlfuzzy.calc.values.types import (
    CalculationError,
    Error,
    Plain,
    Refusal,
    RefusalError,
    Scalar,
    check_text_length,
)
from xlfuzzy.fuzzy.expression import DataExpression, Number, combine, power
from xlfuzzy.fuzzy.intervals import Interval, IntervalBox, NoRangeError, interval_product

Amount = Number | Linear
COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_BOOLEAN_AS_NUMBER = "compares TRUE or FALSE with a number, which only LibreOffice takes it for"


class VariableBounds(NamedTuple):
    """A decision variable's bounds, and whether it must be a whole number."""

    low: float
    high: float
    is_whole: bool


def amount(value: Scalar) -> Amount:
    """A value as the number that an operator takes it for. Raises for an error or for words."""
    if isinstance(value, LinearBoolean):
        return Linear(value.constant, value.parts)
    if isinstance(value, float | Linear | DataExpression):
        return value
    if isinstance(value, Error):
        raise CalculationError(value)
    return text_to_number(value) if isinstance(value, str) else float(value or 0)


def order(left: Plain, right: Plain) -> int:
    """Compare two values as a spreadsheet does, to 15 digits, giving −1, 0 or 1.

    Numbers come before text, and text before FALSE.
    """
    left = type(right)() if left is None and right is not None else left
    right = type(left)() if right is None and left is not None else right
    if isinstance(left, float) and isinstance(right, float):
        return 0 if math.isclose(left, right, rel_tol=2e-15) else 1 if left > right else -1
    one, other = ((isinstance(v, bool), isinstance(v, str), _sort_key(v)) for v in (left, right))
    return (one > other) - (one < other)


def _sort_key(value: Plain) -> tuple[str, str]:
    """The key that orders text. An accent tells two texts apart only if nothing else does."""
    text = str(value).lower()
    if text.isascii():
        return text, text
    letters = unicodedata.normalize("NFD", text)
    return "".join(each for each in letters if not unicodedata.combining(each)), text


class Arithmetic:
    """The formula operators, on numbers, vague data and linear expressions.

    It knows the variables' bounds and the data's supports, which can decide a comparison for every
    plan. `leaves` has each variable as a `Linear`.
    """

    def __init__(
        self, variables: Sequence[VariableBounds], leaves: Sequence[Linear], supports: IntervalBox
    ) -> None:
        self._variables, self._leaves, self._supports = variables, leaves, supports
        self.operators: dict[str, Callable[[Scalar, Scalar], Scalar]] = {
            "+": lambda left, right: total([(1.0, amount(left)), (1.0, amount(right))]),
            "-": lambda left, right: total([(1.0, amount(left)), (-1.0, amount(right))]),
            "*": self.multiply,
            "/": self.divide,
            "^": self.power,
            "&": self._join,
        } | {sign: self._comparison(sign) for sign in COMPARISONS}

    def with_supports(self, supports: IntervalBox) -> "Arithmetic":
        """The same for the same variables, and other data."""
        return Arithmetic(self._variables, self._leaves, supports)

    def multiply(self, left: Scalar, right: Scalar) -> Amount:
        one, other = amount(left), amount(right)
        if isinstance(one, float) and isinstance(other, float):
            return one * other
        if isinstance(one, Linear) and isinstance(other, Linear):
            one, other = without_cancelled_variables(one), without_cancelled_variables(other)
        if not isinstance(one, Linear):
            return total([(one, other)])
        if not isinstance(other, Linear):
            return total([(other, one)])
        return amount(self.by_binary_cases(self.multiply, [one, other], refusals.PRODUCT))

    def divide(self, left: Scalar, right: Scalar) -> Amount:
        top, bottom = amount(left), without_cancelled_variables(amount(right))
        if isinstance(bottom, Linear):
            return amount(self.by_binary_cases(self.divide, [top, bottom], refusals.QUOTIENT))
        if bottom == 0:
            raise CalculationError("#DIV/0!")
        if isinstance(top, float) and isinstance(bottom, float):
            return top / bottom
        return self.multiply(top, self.power(bottom, -1.0))

    def power(self, left: Scalar, right: Scalar) -> Amount:
        """left^right. Only data may be raised to a power, unless a variable is binary."""
        base, exponent = (
            without_cancelled_variables(amount(left)),
            without_cancelled_variables(amount(right)),
        )
        if exponent == 1:
            return base
        if isinstance(base, Linear) or isinstance(exponent, Linear):
            return amount(self.by_binary_cases(self.power, [base, exponent], refusals.POWER))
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
            report_caveat(
                "takes 0 to the power of 0, which is an error to Excel and 1 to LibreOffice"
            )
            raise CalculationError("#NUM!")
        if base < 0 and abs(exponent) < 1 and exponent and (1 / exponent) % 2 == 1:
            return -math.pow(-base, exponent)
        try:
            return math.pow(base, exponent)
        except (ValueError, OverflowError):
            raise CalculationError("#NUM!" if base else "#DIV/0!") from None

    def bounds(self, value: Amount) -> Interval:
        """An interval that holds the value for every plan and all values of the vague data."""
        if not isinstance(value, Linear):
            return self._supports.outer(value)
        low, high = self._supports.outer(value.constant)
        for place, coefficient in value.coefficients().items():
            least, most = interval_product(
                self._supports.outer(coefficient), self._variables[place][:2]
            )
            low, high = low + least, high + most
        return low, high

    def difference_bounds(self, left: Amount, right: Amount) -> Interval:
        """The bounds of left − right."""
        return self.bounds(total([(1.0, left), (-1.0, right)]))

    def by_binary_cases(
        self, function: Callable[..., Scalar], given: Sequence[Scalar], refusal: Refusal
    ) -> Scalar:
        """Apply a function to values that hold one two-valued variable, by trying both cases.

        Any function of such a variable is linear in it. Raises RefusalError with `refusal` if the
        values hold any other variable, or the two results cannot be joined by a line.
        """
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
                    values[index] = number == 1 if isinstance(each, LinearBoolean) else number
            try:
                return function(*values)
            except CalculationError as failure:
                return failure.error

        off, on = at(low), at(high)
        if off == on and type(off) is type(on):
            return off
        if isinstance(off, bool) and isinstance(on, bool):
            return LinearBoolean(off - (on - off) * low, [(float(on - off), self._leaves[place])])
        if not (isinstance(off, float | DataExpression) and isinstance(on, float | DataExpression)):
            raise RefusalError(refusal)
        rise = combine([(1.0, on), (-1.0, off)])
        return total([(rise, self._leaves[place]), (1.0, off), (rise, -low)])

    def _comparison(self, sign: str) -> Callable[[Scalar, Scalar], Scalar]:
        """The operator for a sign such as <=. It refuses a test that bounds cannot decide."""

        def test(left: Scalar, right: Scalar) -> Scalar:
            for side in (left, right):
                if isinstance(side, Error):
                    return side
            if isinstance(left, Plain) and isinstance(right, Plain):
                if {type(left), type(right)} == {bool, float}:
                    report_caveat(_BOOLEAN_AS_NUMBER)
                return COMPARISONS[sign](order(left, right), 0)
            if isinstance(left, LinearBoolean) or isinstance(right, LinearBoolean):
                return self.by_binary_cases(test, [left, right], refusals.IF)
            # Every number lies on the same side of any text.
            if isinstance(left, str | bool) or isinstance(right, str | bool):
                return test(*(side if isinstance(side, Plain) else 0.0 for side in (left, right)))
            low, high = self.difference_bounds(amount(left), amount(right))
            outcomes = {
                COMPARISONS[sign](difference_bounds, 0)
                for difference_bounds in (low, high, min(max(low, 0), high))
            }
            if len(outcomes) == 1:
                return outcomes.pop()
            if isinstance(left, Linear) or isinstance(right, Linear):
                return self.by_binary_cases(test, [left, right], refusals.IF)
            raise RefusalError(refusals.on_vague_data("a test"))

        return test

    def _join(self, left: Scalar, right: Scalar) -> Scalar:
        """The & operator."""
        texts = []
        for side in (left, right):
            if isinstance(side, Error):
                return side
            if isinstance(side, Linear | DataExpression):
                raise RefusalError(refusals.non_linear("&", isinstance(side, Linear)))
            texts.append(to_text(side))
        check_text_length(sum(map(len, texts)))
        return "".join(texts)


def without_cancelled_variables(value: Amount) -> Amount:
    """The value's constant if its variables all cancel, and otherwise the value."""
    return value.constant if isinstance(value, Linear) and not value.coefficients() else value
