"""The FUZZY_ formulas by name. The add-in's wrappers and its help are generated from this table."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from xlfuzzy.model.errors import InputError
from xlfuzzy.model.words import listing
from xlfuzzy.sheet.formulas import models, numbers, stress
from xlfuzzy.sheet.formulas.call import (
    Argument,
    ArgumentsByName,
    Caller,
    FormulaError,
    FormulaResult,
)


class WorksheetFunction(NamedTuple):
    """One FUZZY_ formula: its implementation, its help, and its parameters with theirs.

    The first `required` parameters must be given, unless `reads_model` and no argument is.
    """

    compute: Callable[[Caller, ArgumentsByName], FormulaResult]
    help: str
    parameters: dict[str, str]
    required: int
    reads_model: bool = False
    gives_array: bool = False


_NO_ARGUMENTS_HELP = "With no arguments, uses the model on this sheet, or else the workbook's."
_MODEL_PARAMETERS = {
    "objectives": "The coefficients of the objectives, one row for each.",
    "sense": "max or min, for each objective or for all.",
    "matrix": "The coefficients of the constraints, one row for each.",
    "relation": "<=, >= or =, for each constraint or for all.",
    "rhs": "The limit of each constraint.",
    "tolerance": "The overrun of each limit at which its satisfaction is 0. Blank means hard.",
    "goal": "The value of each objective that fully satisfies. Blank means computed.",
    "goal_tolerance": "The shortfall from each goal at which its satisfaction is 0.",
    "variable_type": "continuous, integer or binary, for each variable or for all.",
    "settings": "Two columns, of settings and their values.",
}
_NUMBER_HELP = "One cell such as (8.5, 10, 11) or 55 +- 8, or two to four cells with the corners."

FUNCTIONS = {
    "FUZZY_ALPHA": WorksheetFunction(
        models.alpha,
        f"The overall satisfaction of the best plan. {_NO_ARGUMENTS_HELP}",
        _MODEL_PARAMETERS,
        5,
        True,
    ),
    "FUZZY_SOLVE": WorksheetFunction(
        models.plan,
        f"The best plan, one amount for each variable. {_NO_ARGUMENTS_HELP}",
        _MODEL_PARAMETERS,
        5,
        True,
        True,
    ),
    "FUZZY_SWEEP": WorksheetFunction(
        models.sweep,
        f"A table of the objectives at each level of satisfaction. {_NO_ARGUMENTS_HELP}",
        _MODEL_PARAMETERS,
        5,
        True,
        True,
    ),
    "FUZZY_STRESS": WorksheetFunction(
        stress.stress,
        "How often the best plan's limits hold, and percentiles of its objectives, with the "
        "spreads read as probabilities. With a confidence, also their means and the share "
        f"reached. {_NO_ARGUMENTS_HELP}",
        _MODEL_PARAMETERS,
        5,
        True,
        True,
    ),
    "FUZZY_CUT": WorksheetFunction(
        numbers.cut,
        "The lowest and highest value whose membership in a fuzzy number is at least alpha.",
        {"number": _NUMBER_HELP, "alpha": "A level from 0 to 1."},
        2,
        gives_array=True,
    ),
    "FUZZY_MEMBERSHIP": WorksheetFunction(
        numbers.membership,
        "The membership of a value in a fuzzy number, from 0 to 1.",
        {"x": "The value.", "number": _NUMBER_HELP},
        2,
    ),
    "FUZZY_SATISFACTION": WorksheetFunction(
        numbers.satisfaction,
        "How well a value meets a goal, from 0 at worst to 1 at best.",
        {
            "value": "The value reached.",
            "best": "The value that fully satisfies.",
            "worst": "The value at which satisfaction is 0.",
            "shape": "linear (the default), s-curve, exponential or hyperbolic.",
            "vagueness": "How sharply an s-curve falls. The default is 13.81.",
        },
        3,
    ),
    "FUZZY_DEFUZZ": WorksheetFunction(
        numbers.defuzz,
        "One crisp value to stand for a fuzzy number.",
        {
            "number": _NUMBER_HELP,
            "ranking": "centroid (the default), most-likely, yager, adamo or average.",
        },
        1,
    ),
    "FUZZY_AHP": WorksheetFunction(
        numbers.weights,
        "The weights that follow from pairwise comparisons, one for each criterion.",
        {
            "pairwise": "A square of comparisons, or several one below another.",
            "method": "geometric (the default) or extent.",
            "ahp_scale": "triangular (the default) or trapezoidal.",
        },
        1,
        gives_array=True,
    ),
}


def evaluate(name: str, caller: Caller, arguments: Sequence[Argument | None]) -> FormulaResult:
    """Calculate a FUZZY_ formula. None is an argument that is left out. Raises FormulaError."""
    function = FUNCTIONS[name]
    names = list(function.parameters)
    by_name = {key: each for key, each in zip(names, arguments, strict=False) if each is not None}
    missing = [key for key in names[: function.required] if key not in by_name]
    if len(arguments) > len(names):
        raise FormulaError("#VALUE!", f"{name} takes at most {len(names)} arguments; remove some.")
    if missing and (by_name or not function.reads_model):
        raise FormulaError("#VALUE!", f"{name} needs {listing(missing)} too.")
    try:
        table = function.compute(caller, by_name)
    except InputError as error:
        more = f" ({len(error.faults) - 1} more to mend.)" if len(error.faults) > 1 else ""
        raise FormulaError("#VALUE!", f"{error.faults[0]}{more}") from None
    # Entered down a column with Ctrl+Shift+Enter, a row would show its first value in every cell.
    height, width = caller.size
    if (len(table) == width == 1 < height) or (len(table[0]) == height == 1 < width):
        return [list(line) for line in zip(*table, strict=True)]
    return table
