"""The formulas that solve a model."""

from dataclasses import replace

from xlfuzzy.model.errors import InputError
from xlfuzzy.sheet.formulas.argument_model import read_argument_model, without_range_names
from xlfuzzy.sheet.formulas.call import ArgumentsByName, Caller, FormulaError, FormulaResult
from xlfuzzy.sheet.pages.reports.details import sweep_columns
from xlfuzzy.sheet.solving.solve import Solved


def alpha(caller: Caller, arguments: ArgumentsByName) -> FormulaResult:
    """FUZZY_ALPHA: the overall satisfaction of the best plan."""
    return [[require_plan(solved_model(caller, arguments)).result.alpha or 0.0]]


def plan(caller: Caller, arguments: ArgumentsByName) -> FormulaResult:
    """FUZZY_SOLVE: the plan, in the shape of the variables' range, with gaps for spare ones."""
    solved = require_plan(solved_model(caller, arguments))
    if link := solved.reading.link:
        amounts, (block, *others) = [*solved.result.variables.values()], link.variables.blocks
        width = 1 if others else block.width
        return [[*amounts[start : start + width]] for start in range(0, len(amounts), width)]
    areas, used = solved.reading.ranges.areas, solved.reading.used["variable"]
    by_place = dict(zip(used, solved.result.variables.values(), strict=True))
    row: list[float | str] = [by_place.get(place, "") for place in range(used[-1] + 1)]
    guide = areas.get("solution") or areas.get("variables") or areas["objectives"]
    return [[each] for each in row] if guide.width == 1 else [row]


def sweep(caller: Caller, arguments: ArgumentsByName) -> FormulaResult:
    """FUZZY_SWEEP: headings, then a row for each level. A level with no plan shows its status."""
    solved = solved_model(caller, arguments, "sweep")
    model, points = solved.reading.model, solved.result.sweep
    if model is None or not points:
        raise FormulaError("#N/A", solved.result.message)
    columns = sweep_columns(model, solved.result)
    rows: FormulaResult = [
        [point.status if value is None else value for value in values]
        for point, *values in zip(points, *(column.values for column in columns), strict=True)
    ]
    return [[column.name for column in columns], *rows]


def solved_model(
    caller: Caller,
    arguments: ArgumentsByName,
    method: str | None = None,
    *,
    with_stress: bool = False,
) -> Solved:
    """Solve the model in the arguments, or else the caller's. Raises InputError for its faults."""
    reading = read_argument_model(arguments) if arguments else caller.model(caller.sheet)
    if method:
        reading = replace(reading, settings=replace(reading.settings, method=method))
    solved = caller.solve(reading, with_stress)
    if solved.result.status == "error":
        errors = solved.result.errors
        raise InputError(map(without_range_names, errors) if arguments else errors)
    return solved


def require_plan(solved: Solved) -> Solved:
    """Return `solved`, or raise #N/A if it has no plan."""
    if not solved.result.has_plan:
        raise FormulaError("#N/A", solved.result.message)
    return solved
