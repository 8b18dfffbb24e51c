"""The formulas that need no solver."""

import numpy as np

from xlfuzzy.fuzzy import ahp
from xlfuzzy.fuzzy.membership import Shapes
from xlfuzzy.fuzzy.number import FuzzyNumber
from xlfuzzy.fuzzy.ranking import RANKINGS, rank
from xlfuzzy.model.arguments import ArgumentChecker
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.pairwise import MOST_CRITERIA, read_judgements
from xlfuzzy.model.rule import Rule
from xlfuzzy.model.settings import Settings
from xlfuzzy.sheet.formulas.call import Argument, Caller, FormulaResult, Given
from xlfuzzy.sheet.reading.cells import cell_values


def cut(_: Caller, given: Given) -> FormulaResult:
    number, alpha = _fuzzy(given["number"]), _number(given, "alpha")
    try:
        return [list(number.cut(alpha))]
    except ValueError as error:
        raise given["alpha"].refusal(str(error)) from None


def membership(_: Caller, given: Given) -> FormulaResult:
    return [[_fuzzy(given["number"]).membership(_number(given, "x"))]]


def satisfaction(_: Caller, given: Given) -> FormulaResult:
    value, best, worst = (_number(given, name) for name in ("value", "best", "worst"))
    settings = _settings(given, shape="shape", vagueness="vagueness")
    if best == worst:
        raise given["worst"].refusal(
            "best and worst are equal, so neither side is better; part them."
        )
    shapes = Shapes(np.array([settings.shape]), settings.vagueness[0])
    return [[float(shapes.degree([(value - best) / (worst - best)])[0])]]


def defuzz(_: Caller, given: Given) -> FormulaResult:
    corners, ranking = np.array([_fuzzy(given["number"]).corners]), "centroid"
    if "ranking" in given and (word := given["ranking"].only("ranking", cell_values.text)):
        try:
            ranking = str(Rule("", RANKINGS).read("ranking", word))
        except ValueError as error:
            raise given["ranking"].refusal(str(error)) from None
    return [[float(rank(corners, ranking)[0])]]


def weights(_: Caller, given: Given) -> FormulaResult:
    """Several decision makers' matrices may stand one below another, with no gap."""
    pairwise, settings = given["pairwise"], _settings(given, ahp="method", ahp_scale="ahp_scale")
    size = len(pairwise.grid[0])
    if len(pairwise.grid) % size or size > MOST_CRITERIA:
        raise pairwise.refusal(
            f"pairwise must be a square of at most {MOST_CRITERIA} criteria, or several squares "
            "one below another; resize it."
        )
    typed = np.array(pairwise.each(cell_values.number_or_text), dtype=object).reshape(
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
            Fault(fault.message, pairwise.place(place))
            for fault, place in zip(check.faults, places, strict=True)
        )
    merged = ahp.merge(judgements.matrices[settings.ahp_scale])
    return [[weight] for weight in ahp.weights(merged, settings.ahp).tolist()]


def _number(given: Given, name: str) -> float:
    value = given[name].only(name, cell_values.number)
    if value is None:
        raise given[name].refusal(f"{name} is blank; give a number.")
    return value


def _fuzzy(argument: Argument) -> FuzzyNumber:
    if argument.size > 4:
        raise argument.refusal("a fuzzy number is one cell, or two to four cells; select fewer.")
    parts = argument.each(cell_values.coefficient if argument.size == 1 else cell_values.number)
    if isinstance(parts[0], FuzzyNumber):
        return parts[0]
    corners = [part for part in parts if isinstance(part, float)]
    if len(corners) < len(parts):
        message = "a part of the fuzzy number is blank; fill it in, or select fewer cells."
        raise InputError([Fault(message, argument.place(parts.index(None)))])
    try:
        return FuzzyNumber(*corners)
    except ValueError as error:
        raise argument.refusal(str(error)) from None


def _settings(given: Given, **names: str) -> Settings:
    """`names` says which argument holds each setting."""
    typed = {
        key: given[name].only(name, cell_values.number_or_text)
        for key, name in names.items()
        if name in given
    }
    try:
        return Settings.read(typed)
    except InputError as error:
        fault = error.faults[0]
        raise given[names[fault.field or ""]].refusal(fault.message) from None
