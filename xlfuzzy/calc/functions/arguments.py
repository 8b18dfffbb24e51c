"""A function's arguments, evaluated only when the function asks for them."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, Protocol

from xlfuzzy.calc.functions.criteria import RangeIndexCache
from xlfuzzy.calc.parsing.syntax import Call, Node
from xlfuzzy.calc.references.sheets import Sheets
from xlfuzzy.calc.values import refusals
from xlfuzzy.calc.values.arithmetic import Arithmetic, amount, without_cancelled_variables
from xlfuzzy.calc.values.linear import Linear
from xlfuzzy.calc.values.padded import Padded
from xlfuzzy.calc.values.types import (
    Array,
    CalculationError,
    Error,
    Operand,
    Refusal,
    RefusalError,
    Scalar,
    Value,
    as_array,
    as_padded,
)
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.formula import Formula


class Scope(NamedTuple):
    """The context in which a part of a formula is evaluated.

    Attributes
    ----------
    whole_arrays
        If False, a range that meets an operator gives only the cell in line with the formula.
    bound, names
        What LET has named, and the defined names that this part lies within.
    named
        Within a defined name, the values of those that it has used so far.
    """

    formula: Formula
    whole_arrays: bool
    bound: dict[str, Value]
    names: tuple[str, ...] = ()
    named: dict[str, Value] | None = None


class EvaluatorProtocol(Protocol):
    """The part of the evaluator that functions may use."""

    sheets: Sheets
    arithmetic: Arithmetic
    range_indexes: RangeIndexCache
    ignored_text: dict[Area, tuple[str, Area]]

    def value(self, node: Node | None, scope: Scope) -> Value: ...

    def grid(self, area: Area) -> Array: ...

    def read(self, area: Area) -> Array | Padded[Scalar]: ...

    def filled(self, area: Area) -> Area: ...


class Arguments:
    """The arguments of one call, by their places from 0, in the forms that functions need."""

    def __init__(self, evaluator: EvaluatorProtocol, call: Call, scope: Scope) -> None:
        self.evaluator, self.arithmetic, self.scope = evaluator, evaluator.arithmetic, scope
        self.name, self.nodes = call.name, call.arguments
        # To evaluate an argument twice would double the time at each level of nesting.
        self._values: dict[tuple[int, bool], Value] = {}

    def __len__(self) -> int:
        return len(self.nodes)

    def has(self, place: int) -> bool:
        """Whether this argument is given, and not left out."""
        return place < len(self.nodes) and self.nodes[place] is not None

    def value(self, place: int, *, whole: bool = False) -> Value:
        """An argument's value, which is an area for a reference.

        With `whole`, operators within it work on whole ranges.
        """
        if place >= len(self.nodes):
            raise CalculationError("#VALUE!")
        if (place, whole) not in self._values:
            scope = self.scope._replace(whole_arrays=True) if whole else self.scope
            self._values[place, whole] = self.evaluator.value(self.nodes[place], scope)
        return self._values[place, whole]

    def operand(self, place: int) -> Operand:
        """An argument as an operator would take it, with any reference read."""
        return self.to_operand(self.value(place))

    def to_operand(self, value: Value) -> Operand:
        return operand(self.evaluator, value, self.scope)

    def array(self, value: Value) -> Array:
        """Any value as a plain array, which costs its whole size. `padded` does not."""
        return as_array(self.padded(value))

    def padded(self, value: Value) -> Padded[Scalar]:
        """Any value as an array, with a reference read as far as it is filled."""
        return as_padded(operand(self.evaluator, value, self.scope._replace(whole_arrays=True)))

    def first(self, value: Value) -> Scalar:
        """The first item of any value."""
        return self.padded(value).core[0][0]

    def area(self, place: int) -> Area:
        """An argument that must be a reference."""
        value = self.value(place)
        if not isinstance(value, Area):
            raise CalculationError(value if isinstance(value, Error) else "#VALUE!")
        return value

    def number(self, place: int, default: float = 0.0) -> float:
        """An argument that must be one number, free of the variables and of vague data."""
        if not self.has(place):
            return default
        value = self.operand(place)
        if isinstance(value, list) and len(value) * len(value[0]) == 1:
            value = value[0][0]
        if isinstance(value, list | Padded):
            raise RefusalError(
                Refusal(
                    f"gives {self.name} a whole array where it takes one number",
                    "Only Excel follows that, so give each item a cell of its own.",
                )
            )
        number = without_cancelled_variables(amount(value))
        if not isinstance(number, float):
            raise RefusalError(refusals.non_linear(self.name, isinstance(number, Linear)))
        return number

    def integer(self, place: int, default: int = 0) -> int:
        """Such a number cut to an integer, as for a row to take. 0.3/0.1 is 3."""
        return int(float(f"{self.number(place, default):.15g}"))


Function = Callable[[Arguments], Value]


def operand(evaluator: EvaluatorProtocol, value: Value, scope: Scope) -> Operand:
    """A value as an operator takes it: a reference is read, in full or by implicit intersection."""
    if isinstance(value, tuple):
        return Error("#VALUE!")
    if not isinstance(value, Area):
        return value
    if value.size > 1 and scope.whole_arrays:
        return evaluator.read(value)
    cell = implicit_intersection(value, scope.formula.area)
    return evaluator.grid(cell)[0][0] if cell else Error("#VALUE!")


def implicit_intersection(area: Area, home: Area) -> Area | None:
    """The cell of an area in the row or column of `home`, as a plain =A1:A9*2 takes it."""
    if area.size == 1:
        return area
    row = area.top if area.height == 1 else home.top
    column = area.left if area.width == 1 else home.left
    return area.overlap(replace(area, top=row, bottom=row, left=column, right=column))
