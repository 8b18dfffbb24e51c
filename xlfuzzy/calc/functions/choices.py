"""IF, MAX and other functions that choose: linear only if every plan gets the same choice."""

import functools

from xlfuzzy.calc.functions.arguments import Arguments, Function
from xlfuzzy.calc.functions.sums import counted_numbers
from xlfuzzy.calc.parsing.syntax import Node, Reference
from xlfuzzy.calc.parsing.unparse import negated, unparse
from xlfuzzy.calc.references.addresses import is_this_row
from xlfuzzy.calc.values import refusals
from xlfuzzy.calc.values.arithmetic import Amount, Arithmetic, amount
from xlfuzzy.calc.values.caveats import report_caveat
from xlfuzzy.calc.values.conversions import parse_number
from xlfuzzy.calc.values.linear import Linear
from xlfuzzy.calc.values.padded import Padded
from xlfuzzy.calc.values.types import (
    CalculationError,
    Error,
    RefusalError,
    Scalar,
    Value,
    as_array,
    elementwise,
)

# A refusal quotes the arguments of MAX, MIN or ABS only if they are this few and this short.
_MOST_PARTS, _LONGEST_PART = 4, 60


def _truth(arithmetic: Arithmetic, value: Scalar) -> bool | Linear:
    """A value as the test of an IF. It is a `Linear` if it depends on a binary variable."""
    if isinstance(value, str) and value.upper() in ("TRUE", "FALSE"):
        return value.upper() == "TRUE"
    if isinstance(value, bool | float):
        return bool(value)
    if isinstance(value, str):
        if parse_number(value) is not None:
            report_caveat("tests text that spells a number, which only LibreOffice takes for one")
        raise CalculationError("#VALUE!")
    truth = arithmetic.operators["<>"](amount(value), 0.0)
    return truth if isinstance(truth, bool | Linear) else bool(truth)


def _caveat_on_array(args: Arguments, value: Value) -> None:
    """Report that a function was given an array outside an array formula, if it was."""
    scope = args.scope
    if isinstance(value, list | Padded) and scope.formula.kind == "normal" and not scope.names:
        report_caveat(
            f"gives {args.name} a whole range, which Excel takes only in an array formula"
        )


def _if(args: Arguments, start: int = 0) -> Value:
    """IF, and IFS from its argument `start` on. A branch that is not taken is not looked at."""
    arithmetic, test = args.arithmetic, args.operand(start)

    def otherwise() -> Value:
        if args.name == "IFS":
            return _if(args, start + 2) if args.has(start + 2) else Error("#N/A")
        return args.value(2) if len(args) > 2 else False

    def choose(condition: Scalar, yes: Scalar, no: Scalar) -> Scalar:
        truth = _truth(arithmetic, condition)
        if isinstance(truth, bool):
            chosen = yes if truth else no
            return 0.0 if chosen is None else chosen
        return arithmetic.by_binary_cases(choose, [truth, yes, no], refusals.IF)

    if not isinstance(test, list | Padded) and isinstance(truth := _truth(arithmetic, test), bool):
        return args.value(start + 1) if truth else otherwise()
    _caveat_on_array(args, test)
    return elementwise(choose, test, args.operand(start + 1), args.to_operand(otherwise()))


def _if_error(args: Arguments) -> Value:
    """IFERROR and IFNA. Neither hides a refusal."""

    def is_caught(value: Scalar) -> bool:
        code = value.code if isinstance(value, Error) else None
        return code == "#N/A" if args.name == "IFNA" else code is not None

    value = args.operand(0)
    if isinstance(value, list | Padded):
        _caveat_on_array(args, value)
        return elementwise(
            lambda item, other: other if is_caught(item) else item, value, args.operand(1)
        )
    return args.value(1) if is_caught(value) else value


def _choose(args: Arguments) -> Value:
    place = args.integer(0)
    return args.value(place) if 0 < place < len(args) else Error("#VALUE!")


def _switch(args: Arguments) -> Value:
    value, equals = args.first(args.operand(0)), args.arithmetic.operators["="]
    for place in range(1, len(args) - 1, 2):
        is_it = _truth(args.arithmetic, equals(value, args.first(args.operand(place))))
        if isinstance(is_it, Linear):
            raise RefusalError(refusals.IF)
        if is_it:
            return args.value(place + 1)
    return Error("#N/A") if len(args) % 2 else args.value(len(args) - 1)


def extreme(args: Arguments, name: str, *amounts: Amount) -> Scalar:
    """The largest of the amounts, or for the `name` MIN the smallest.

    It is refused unless bounds show which one that is, or they hold only one binary variable.
    """
    arithmetic, side = args.arithmetic, 1 if name != "MIN" else -1
    plain = [each for each in amounts if isinstance(each, float)]
    rivals: list[Amount] = [each for each in amounts if not isinstance(each, float)]
    rivals += [max(plain, key=lambda each: side * each)] if plain else []
    if len(rivals) == 1:
        return rivals[0]
    best = max(rivals, key=lambda each: min(side * end for end in arithmetic.bounds(each)))
    if all(side * end >= 0 for each in rivals for end in arithmetic.difference_bounds(best, each)):
        return best
    if not any(isinstance(each, Linear) for each in rivals):
        raise RefusalError(refusals.non_linear(name, of_variables=False))
    again = functools.partial(extreme, args, name)
    return arithmetic.by_binary_cases(
        again, rivals, refusals.non_linear_extreme(name, _parts(args))
    )


def _parts(args: Arguments) -> list[str]:
    """The values that MAX, MIN or ABS compares, as the user would type them in a limit.

    Empty where that is not simple: for another function, inside LET, or if they are long.
    """
    nodes = [node for node in args.nodes if node]
    if args.name not in ("MAX", "MIN", "ABS") or args.scope.bound or len(nodes) > _MOST_PARTS:
        return []
    formula, resolver = args.scope.formula, args.evaluator.sheets.resolver
    shift = (0, 0) if args.scope.names else (formula.down, formula.across)

    def address(word: str) -> str:
        """A filled formula has the text of its first copy, so its addresses must be moved."""
        areas = resolver.areas(word, formula.area.sheet, *shift)
        if len(areas) != 1 or areas == resolver.areas(word, formula.area.sheet):
            return word
        return str(areas[0]) if "!" in word else areas[0].cells

    def part(node: Node) -> str:
        text = unparse(node, address)
        areas = resolver.areas(text, formula.area.sheet)
        is_range = args.name != "ABS" and any(area.size > 1 for area in areas)
        return f"each cell of {text}" if is_range and not is_this_row(text) else text

    parts = list(map(part, [nodes[0], negated(nodes[0])] if args.name == "ABS" else nodes))
    return parts if max(map(len, parts)) <= _LONGEST_PART else []


def _max_or_min(args: Arguments) -> Scalar:
    return extreme(args, args.name, *([each for _, each in counted_numbers(args)] or [0.0]))


def _absolute(args: Arguments) -> Value:
    def size(value: Scalar) -> Scalar:
        opposite = args.arithmetic.multiply(value, -1.0)
        return extreme(args, "ABS", amount(value), opposite)

    return elementwise(size, args.operand(0))


def _let(args: Arguments) -> Value:
    if len(args) % 2 == 0:
        raise CalculationError("#VALUE!")
    scope = args.scope._replace(whole_arrays=True)
    for name, node in zip(args.nodes[:-1:2], args.nodes[1::2], strict=False):
        if not isinstance(name, Reference):
            raise CalculationError("#NAME?")
        value = args.evaluator.value(node, scope)
        scope = scope._replace(bound=scope.bound | {name.word.casefold(): value})
    return args.evaluator.value(args.nodes[-1], scope)


def _filter(args: Arguments) -> Value:
    whole, test = (args.padded(args.value(place, whole=True)) for place in (0, 1))
    is_down = (test.height, test.width) == (whole.height, 1)
    if is_down and whole.width == whole.used[1] and not any(test.padding()):
        # No row of the padding is kept.
        height = max(len(whole.core), len(test.core))
        items, tests = whole.cut(height, whole.width), test.cut(height, 1)
    else:
        items, tests = as_array(whole), as_array(test)
    truths = [_truth(args.arithmetic, test) for row in tests for test in row]
    if any(isinstance(truth, Linear) for truth in truths):
        raise RefusalError(refusals.IF)
    if not any(truths):
        return args.value(2) if args.has(2) else Error("#CALC!")
    if (len(tests), len(tests[0])) == (len(items), 1):
        return [row for row, truth in zip(items, truths, strict=True) if truth]
    if (len(tests), len(tests[0])) == (1, len(items[0])):
        return [[item for item, truth in zip(row, truths, strict=True) if truth] for row in items]
    return Error("#VALUE!")


FUNCTIONS: dict[str, Function] = {
    "IF": _if,
    "IFS": _if,
    "IFERROR": _if_error,
    "IFNA": _if_error,
    "CHOOSE": _choose,
    "SWITCH": _switch,
    "MAX": _max_or_min,
    "MIN": _max_or_min,
    "ABS": _absolute,
    "LET": _let,
    "FILTER": _filter,
}
