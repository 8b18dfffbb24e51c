"""Functions that choose. Each is linear only where the choice is the same for every plan."""

import functools

from xlfuzzy.calc.functions.arguments import Arguments, Function
from xlfuzzy.calc.functions.sums import numbers
from xlfuzzy.calc.parsing.syntax import Node, Reference
from xlfuzzy.calc.parsing.unparse import negated, unparse
from xlfuzzy.calc.values import refusals
from xlfuzzy.calc.values.arithmetic import Amount, Arithmetic, amount
from xlfuzzy.calc.values.caveats import remark
from xlfuzzy.calc.values.conversions import spelt_number
from xlfuzzy.calc.values.linear import Linear
from xlfuzzy.calc.values.types import Error, FailedError, RefusalError, Scalar, Value, each

# A refusal quotes the arguments of MAX, MIN or ABS only if they are this few and this short.
_MOST_PARTS, _LONGEST_PART = 4, 60


def _truth(arithmetic: Arithmetic, value: Scalar) -> bool | Linear:
    if isinstance(value, str) and value.upper() in ("TRUE", "FALSE"):
        return value.upper() == "TRUE"
    if isinstance(value, bool | float):
        return bool(value)
    if isinstance(value, str):
        if spelt_number(value) is not None:
            remark("tests text that spells a number, which only LibreOffice takes for one")
        raise FailedError("#VALUE!")
    truth = arithmetic.operators["<>"](amount(value), 0.0)
    return truth if isinstance(truth, bool | Linear) else bool(truth)


def _remark_on_array(given: Arguments, value: Value) -> None:
    scope = given.scope
    if isinstance(value, list) and scope.formula.kind == "normal" and not scope.names:
        remark(f"gives {given.name} a whole range, which Excel takes only in an array formula")


def _if(given: Arguments, start: int = 0) -> Value:
    """IF, and IFS from its argument `start` on. A branch that is not taken is not looked at."""
    arithmetic, test = given.arithmetic, given.operand(start)

    def otherwise() -> Value:
        if given.name == "IFS":
            return _if(given, start + 2) if given.has(start + 2) else Error("#N/A")
        return given.value(2) if len(given) > 2 else False

    def choose(condition: Scalar, yes: Scalar, no: Scalar) -> Scalar:
        truth = _truth(arithmetic, condition)
        if isinstance(truth, bool):
            chosen = yes if truth else no
            return 0.0 if chosen is None else chosen
        return arithmetic.by_cases(choose, [truth, yes, no], refusals.IF)

    if not isinstance(test, list) and isinstance(truth := _truth(arithmetic, test), bool):
        return given.value(start + 1) if truth else otherwise()
    _remark_on_array(given, test)
    return each(choose, test, given.operand(start + 1), given.to_operand(otherwise()))


def _if_error(given: Arguments) -> Value:
    def is_caught(value: Scalar) -> bool:
        code = value.code if isinstance(value, Error) else None
        return code == "#N/A" if given.name == "IFNA" else code is not None

    value = given.operand(0)
    if isinstance(value, list):
        _remark_on_array(given, value)
        return each(lambda item, other: other if is_caught(item) else item, value, given.operand(1))
    return given.value(1) if is_caught(value) else value


def _choose(given: Arguments) -> Value:
    place = given.whole(0)
    return given.value(place) if 0 < place < len(given) else Error("#VALUE!")


def _switch(given: Arguments) -> Value:
    value, equals = given.array(given.operand(0))[0][0], given.arithmetic.operators["="]
    for place in range(1, len(given) - 1, 2):
        is_it = _truth(given.arithmetic, equals(value, given.array(given.operand(place))[0][0]))
        if isinstance(is_it, Linear):
            raise RefusalError(refusals.IF)
        if is_it:
            return given.value(place + 1)
    return Error("#N/A") if len(given) % 2 else given.value(len(given) - 1)


def extreme(given: Arguments, name: str, *amounts: Amount) -> Scalar:
    """The one that is never passed, if the bounds show that there is one."""
    arithmetic, side = given.arithmetic, 1 if name != "MIN" else -1
    plain = [each for each in amounts if isinstance(each, float)]
    rivals: list[Amount] = [each for each in amounts if not isinstance(each, float)]
    rivals += [max(plain, key=lambda each: side * each)] if plain else []
    if len(rivals) == 1:
        return rivals[0]
    best = max(rivals, key=lambda each: min(side * end for end in arithmetic.span(each)))
    if all(side * end >= 0 for each in rivals for end in arithmetic.gap(best, each)):
        return best
    if not any(isinstance(each, Linear) for each in rivals):
        raise RefusalError(refusals.non_linear(name, of_variables=False))
    again = functools.partial(extreme, given, name)
    return arithmetic.by_cases(again, rivals, refusals.non_linear_extreme(name, _parts(given)))


def _parts(given: Arguments) -> list[str]:
    """The values that MAX, MIN or ABS compares, as the user would type them in a limit.

    Empty where that is not simple: for another function, inside LET, or if they are long.
    """
    nodes = [node for node in given.nodes if node]
    if given.name not in ("MAX", "MIN", "ABS") or given.scope.bound or len(nodes) > _MOST_PARTS:
        return []
    formula, directory = given.scope.formula, given.evaluator.sheets.directory
    shift = (0, 0) if given.scope.names else (formula.down, formula.across)

    def address(word: str) -> str:
        """A filled formula has the text of its first copy, so its addresses must be moved."""
        areas = directory.areas(word, formula.area.sheet, *shift)
        if len(areas) != 1 or areas == directory.areas(word, formula.area.sheet):
            return word
        return str(areas[0]) if "!" in word else areas[0].cells

    def part(node: Node) -> str:
        text = unparse(node, address)
        areas = directory.areas(text, formula.area.sheet)
        is_range = given.name != "ABS" and any(area.size > 1 for area in areas)
        return f"each cell of {text}" if is_range and "#this row" not in text.casefold() else text

    parts = list(map(part, [nodes[0], negated(nodes[0])] if given.name == "ABS" else nodes))
    return parts if max(map(len, parts)) <= _LONGEST_PART else []


def _max_or_min(given: Arguments) -> Scalar:
    return extreme(given, given.name, *(numbers(given) or [0.0]))


def _absolute(given: Arguments) -> Value:
    def size(value: Scalar) -> Scalar:
        opposite = given.arithmetic.multiply(value, -1.0)
        return extreme(given, "ABS", amount(value), opposite)

    return each(size, given.operand(0))


def _let(given: Arguments) -> Value:
    scope = given.scope._replace(whole_arrays=True)
    for name, node in zip(given.nodes[:-1:2], given.nodes[1::2], strict=False):
        if not isinstance(name, Reference):
            raise FailedError("#NAME?")
        value = given.evaluator.value(node, scope)
        scope = scope._replace(bound=scope.bound | {name.word.casefold(): value})
    return given.evaluator.value(given.nodes[-1], scope)


def _filter(given: Arguments) -> Value:
    items, tests = (given.array(given.value(place, whole=True)) for place in (0, 1))
    truths = [_truth(given.arithmetic, test) for row in tests for test in row]
    if any(isinstance(truth, Linear) for truth in truths):
        raise RefusalError(refusals.IF)
    if not any(truths):
        return given.value(2) if given.has(2) else Error("#CALC!")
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
