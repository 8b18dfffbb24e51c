"""The formulas that need no solver."""

import numpy as np

from xlfuzzy.fuzzy import ahp
from xlfuzzy.fuzzy.membership import Shapes
from xlfuzzy.fuzzy.number import FuzzyNumber
from xlfuzzy.fuzzy.ranking import RANKINGS, rank
from xlfuzzy.model.arguments import ArgumentChecker
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.pairwise import MOST_CRITERIA, read_judgements
from xlfuzzy.model.rule import SettingRule
from xlfuzzy.model.settings import Settings
from xlfuzzy.sheet.formulas.call import Argument, ArgumentsByName, Caller, FormulaResult
from xlfuzzy.sheet.reading.cells import cell_values


def cut(_: Caller, arguments: ArgumentsByName) -> FormulaResult:
    """FUZZY_CUT: the two ends of a fuzzy number's α-cut."""
    number, alpha = _fuzzy(arguments["number"]), _number(arguments, "alpha")
    try:
        return [list(number.cut(alpha))]
    except ValueError as error:
        raise arguments["alpha"].refusal(str(error)) from None


def membership(_: Caller, arguments: ArgumentsByName) -> FormulaResult:
    """FUZZY_MEMBERSHIP: the membership of a value in a fuzzy number."""
    return [[_fuzzy(arguments["number"]).membership(_number(arguments, "x"))]]


def satisfaction(_: Caller, arguments: ArgumentsByName) -> FormulaResult:
    """FUZZY_SATISFACTION: how well a value meets a goal, from 0 to 1."""
    value, best, worst = (_number(arguments, name) for name in ("value", "best", "worst"))
    settings = _settings(arguments, shape="shape", vagueness="vagueness")
    if best == worst:
        raise arguments["worst"].refusal(
            "best and worst are equal, so neither side is better; change one of them."
        )
    shapes = Shapes(np.array([settings.shape]), settings.vagueness[0])
    return [[float(shapes.degree([(value - best) / (worst - best)])[0])]]


def defuzz(_: Caller, arguments: ArgumentsByName) -> FormulaResult:
    """FUZZY_DEFUZZ: the crisp value of a fuzzy number, by a ranking."""
    corners, ranking = np.array([_fuzzy(arguments["number"]).corners]), "centroid"
    if "ranking" in arguments and (
        word := arguments["ranking"].read_one("ranking", cell_values.text)
    ):
        try:
            ranking = str(SettingRule("", RANKINGS).read("ranking", word))
        except ValueError as error:
            raise arguments["ranking"].refusal(str(error)) from None
    return [[float(rank(corners, ranking)[0])]]


def weights(_: Caller, arguments: ArgumentsByName) -> FormulaResult:
    """FUZZY_AHP: a column of weights from pairwise comparisons.

    Several decision makers' matrices may stand one below another, with no gap.
    """
    pairwise, settings = (
        arguments["pairwise"],
        _settings(arguments, ahp="method", ahp_scale="ahp_scale"),
    )
    size = len(pairwise.grid[0])
    if len(pairwise.grid) % size or size > MOST_CRITERIA:
        raise pairwise.refusal(
            f"pairwise must be a square of at most {MOST_CRITERIA} criteria, or several squares "
            "one below another; resize it."
        )
    typed = np.array(pairwise.read_all(cell_values.number_or_text), dtype=object).reshape(
        -1, size, size
    )
    # Rows and columns at the end with nothing in them are spare, as in the templates.
    filled = np.not_equal(typed, np.array(None)).any(axis=0)
    count = int(np.argwhere(filled).max(initial=0)) + 1
    if not filled.any():
        raise pairwise.refusal(
            "there are no comparisons here; fill in the cells above the diagonal."
        )
    check = ArgumentChecker()
    judgements = read_judgements(check, typed[:, :count, :count])
    if judgements is None:
        places = (int(np.ravel_multi_index(fault.index, typed.shape)) for fault in check.faults)
        raise InputError(
            Fault(fault.message, pairwise.address(place))
            for fault, place in zip(check.faults, places, strict=True)
        )
    merged = ahp.merge(judgements.matrices[settings.ahp_scale])
    return [[weight] for weight in ahp.weights(merged, settings.ahp).tolist()]


def _number(arguments: ArgumentsByName, name: str) -> float:
    value = arguments[name].read_one(name, cell_values.number)
    if value is None:
        raise arguments[name].refusal(f"{name} is blank; give a number.")
    return value


def _fuzzy(argument: Argument) -> FuzzyNumber:
    """Read a fuzzy number from one cell, or from two to four cells with its corners."""
    if argument.size > 4:
        raise argument.refusal("a fuzzy number is one cell, or two to four cells; select fewer.")
    parts = argument.read_all(cell_values.coefficient if argument.size == 1 else cell_values.number)
    if isinstance(parts[0], FuzzyNumber):
        return parts[0]
    corners = [part for part in parts if isinstance(part, float)]
    if len(corners) < len(parts):
        message = "a part of the fuzzy number is blank; fill it in, or select fewer cells."
        raise InputError([Fault(message, argument.address(parts.index(None)))])
    try:
        return FuzzyNumber(*corners)
    except ValueError as error:
        raise argument.refusal(str(error)) from None


def _settings(arguments: ArgumentsByName, **names: str) -> Settings:
    """Read settings from the arguments. `names` says which argument holds each setting."""
    typed = {
        key: arguments[name].read_one(name, cell_values.number_or_text)
        for key, name in names.items()
        if name in arguments
    }
    try:
        return Settings.read(typed)
    except InputError as error:
        fault = error.faults[0]
        raise arguments[names[fault.field or ""]].refusal(fault.message) from None
