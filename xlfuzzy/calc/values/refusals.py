"""Why a formula is not linear, and how to write it so that it is."""

from xlfuzzy.fuzzy.intervals import NoRangeError, ZeroDivisorError
from xlfuzzy.model.words import quote

_START = "this formula is not linear: it"
PRODUCT = (
    f"{_START} multiplies variables together. If one is a yes-or-no choice, use the amount alone, "
    "and add the limit amount <= most * choice. Otherwise make one of them plain data."
)
QUOTIENT = (
    f"{_START} divides by a variable. Multiply the ratio out: for part / whole >= 20%, write "
    "part >= 20% * whole."
)
POWER = (
    f"{_START} takes a power or root of a variable. Split the variable into steps, each with a "
    "maximum and a rate of its own."
)
IF = (
    f"{_START} tests a variable, as IF does. Add a binary variable for the choice, use that here, "
    "and tie the two together with the limit amount <= most * choice."
)
_EXTREME = (
    "Put a new variable in its place, add a limit that holds that {} each of the parts, and let "
    "the objective push it {}."
)
_LOOKUP = "Give each choice a binary variable, make them add up to 1, and use SUMPRODUCT."
_WHOLE = "Put a whole-number variable in its place, with a limit such as amount <= size * lots."
_CURES = {
    "MAX": _EXTREME.format("at or above", "down"),
    "MIN": _EXTREME.format("at or below", "up"),
    "ABS": "Put a new variable in its place, with the limits new >= value and new >= -value.",
    **dict.fromkeys(("ROUND", "ROUNDUP", "ROUNDDOWN", "INT", "CEILING", "FLOOR", "MOD"), _WHOLE),
    **dict.fromkeys(("INDEX", "MATCH", "OFFSET", "CHOOSE", "LOOKUP"), _LOOKUP),
    **dict.fromkeys(("VLOOKUP", "HLOOKUP", "XLOOKUP"), _LOOKUP),
}


def bend(function: str, of_variables: bool) -> str:
    if not of_variables:
        return on_vague_data(function)
    cure = _CURES.get(function, "Restate it as a sum of data times variables.")
    return f"{_START} applies {function} to a variable. {cure}"


def on_vague_data(what: str) -> str:
    return (
        f"this formula uses vague data in {what}, and spreads are followed only through sums, "
        "differences, products and quotients. Give this cell's own result a spread instead."
    )


def undefined(error: NoRangeError) -> str:
    """For a quotient or a root that has no value for some of the vague data."""
    if isinstance(error, ZeroDivisorError):
        return "this formula divides by vague data that may be 0. Narrow its spread."
    return "this takes a root of vague data that may be negative. Narrow its spread."


def text_in_sum(text: str) -> str:
    return (
        f"this formula calculates with the text {quote(text)}, whose value depends on the "
        "machine's language. Type it as a number."
    )


def only_excel(function: str) -> str:
    return (
        f"this formula uses {function}, which only Excel can work out. It may depend on the "
        "variables, so put the part that uses only data in a cell of its own."
    )
