"""The refusals that the evaluator gives, most of them for formulas that are not linear."""

from collections.abc import Sequence

from xlfuzzy.calc.values.types import Refusal
from xlfuzzy.fuzzy.intervals import NoRangeError, ZeroDivisorError
from xlfuzzy.model.words import listing, quote

PRODUCT = Refusal(
    "is not linear: it multiplies variables together",
    "If one is a yes-or-no choice, write amount in place of amount * choice, and add the limit "
    "amount <= 500 * choice, where 500 is the most that the amount can be. Otherwise replace one "
    "of them by a number.",
)
QUOTIENT = Refusal(
    "is not linear: it divides by a variable",
    "Multiply the ratio out: for part / whole >= 20%, write part >= 20% * whole.",
)
POWER = Refusal(
    "is not linear: it takes a power or root of a variable",
    "Split the variable into steps, each with a maximum and a rate of its own: for amount ^ 2 up "
    "to an amount of 20, write 10 * first + 30 * second, add the limits first <= 10, second <= 10 "
    "and amount = first + second, and let the objective push the result down.",
)
IF = Refusal(
    "is not linear: it tests a variable, as IF does",
    "Add a binary variable for the choice: for IF(amount > 0, 80, 0), write 80 * choice, and add "
    "the limit amount <= 500 * choice, where 500 is the most that the amount can be.",
)
CIRCULAR = Refusal(
    "depends on itself",
    "Put a new variable in place of one reference in the circle, and add the limit new = that "
    "cell.",
)
UNPARSABLE = Refusal("is written in a way that only Excel follows", "Write it more plainly.")
TOO_DEEP = Refusal("is nested too deeply", "Split it over several cells.")

_EXAMPLES = {
    "MAX": ("MAX(amount - 300, 0)", ("amount - 300", "0")),
    "MIN": ("MIN(amount, 300)", ("amount", "300")),
    "ABS": ("ABS(amount - 300)", ("amount - 300", "300 - amount")),
}
_LOOKUP = (
    "Give each choice a binary variable, add the limit SUM(choices) = 1, and write "
    "SUMPRODUCT(choices, values) in its place."
)
_ROUND_DOWN = "add the limit new <= amount / 12, and let the objective push new up"
_ROUNDING = {
    "ROUND": "for ROUND(amount, 0), add the limits new >= amount - 0.5 and new <= amount + 0.5",
    "ROUNDUP": "for ROUNDUP(amount / 12, 0), add the limit new >= amount / 12, and let the "
    "objective push new down",
    "ROUNDDOWN": f"for ROUNDDOWN(amount / 12, 0), {_ROUND_DOWN}",
    "INT": f"for INT(amount / 12), {_ROUND_DOWN}",
    "CEILING": "for CEILING(amount, 12), write 12 * new, add the limit 12 * new >= amount, and let "
    "the objective push new down",
    "FLOOR": "for FLOOR(amount, 12), write 12 * new, add the limit 12 * new <= amount, and let the "
    "objective push new up",
    "MOD": "for MOD(count, 12), write count - 12 * new, and add limits that keep that between 0 "
    "and 11",
}
_CURES = {
    **{name: f"Use a new whole-number variable: {how}." for name, how in _ROUNDING.items()},
    **dict.fromkeys(("INDEX", "MATCH", "OFFSET", "CHOOSE", "LOOKUP"), _LOOKUP),
    **dict.fromkeys(("VLOOKUP", "HLOOKUP", "XLOOKUP"), _LOOKUP),
}
_ANY_CURE = "Rewrite it as a sum of numbers times variables, such as 4 * chairs + 6 * tables."


def non_linear(function: str, of_variables: bool) -> Refusal:
    """The refusal of a function that is applied to the variables, or else to vague data."""
    if not of_variables:
        return on_vague_data(function)
    return _applied_to_variable(function, _CURES.get(function, _ANY_CURE))


def non_linear_extreme(function: str, parts: Sequence[str]) -> Refusal:
    """The refusal of MAX, MIN or ABS of the variables.

    `parts` are the formula's own words for the values that are compared. Without any, the cure
    gives an example.
    """
    example, example_parts = _EXAMPLES[function]
    sign, way = ("<=", "up") if function == "MIN" else (">=", "down")
    limits = [f"new {sign} {part}" for part in parts or example_parts]
    steps = f"add the limit{'s' * (len(limits) > 1)} {listing(limits)}"
    start = "Put a new variable in its place" + ("," if parts else f": for {example},")
    return _applied_to_variable(function, f"{start} {steps}, and let the objective push new {way}.")


def on_vague_data(what: str) -> Refusal:
    """The refusal of a function, a test or an exponent that is given vague data."""
    return Refusal(
        f"uses vague data in {what}, and spreads are followed only through sums, differences, "
        "products and quotients",
        "Give this cell's own result a spread instead.",
    )


def undefined(error: NoRangeError) -> Refusal:
    """The refusal of a quotient or a root that has no value for some of the vague data."""
    if isinstance(error, ZeroDivisorError):
        return Refusal("divides by vague data that may be 0", "Narrow its spread.")
    return Refusal("takes a root of vague data that may be negative", "Narrow its spread.")


def ambiguous_text(text: str) -> Refusal:
    """The refusal of text, such as 1.200, that is a different number in different languages."""
    return Refusal(
        f"calculates with the text {quote(text)}, whose value depends on the machine's language",
        "Type it as a number.",
    )


def only_excel(function: str) -> Refusal:
    """The refusal of a function, or a use of one, that the evaluator lacks."""
    return Refusal(
        f"uses {function}",
        "Only Excel can calculate that, and the formula may depend on the variables, so put the "
        "part that uses only data in a cell of its own.",
    )


def _applied_to_variable(function: str, cure: str) -> Refusal:
    return Refusal(f"is not linear: it applies {function} to a variable", cure)
