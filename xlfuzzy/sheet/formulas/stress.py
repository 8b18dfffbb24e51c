"""The formula for the stress test."""

from xlfuzzy.model.stress import Stress, StressedConstraint
from xlfuzzy.sheet.formulas.call import ArgumentsByName, Caller, FormulaError, FormulaResult
from xlfuzzy.sheet.formulas.models import require_plan, solved_model


def stress(caller: Caller, arguments: ArgumentsByName) -> FormulaResult:
    """FUZZY_STRESS: headings, then all limits together, each objective, and each limit.

    A confidence adds a last column for the means, and a last row for the share that was reached.
    Nothing else does, as a table that grew in an existing workbook might no longer spill.
    """
    solved = require_plan(solved_model(caller, arguments, with_stress=True))
    if (test := solved.result.stress) is None:
        why = (
            "The model has no fuzzy number or vague data to draw at random; tolerances stay fixed."
            if solved.reading.settings.trials
            else "The setting trials is 0, so there is no stress test; set it to 1000."
        )
        raise FormulaError("#N/A", why)
    model = solved.reading.model
    is_soft = [] if model is None else (model.tolerance > 0).tolist()
    of_goals = {goal.name: goal.holds for goal in test.goals}
    table: FormulaResult = [["Stress test", "Holds", "5%", "50%", "95%"]]
    table.append(_limit("All limits", test, any(is_soft)))
    table += ([z.name, of_goals.get(z.name, ""), z.p5, z.p50, z.p95] for z in test.objectives)
    table += (_limit(c.name, c, soft) for c, soft in zip(test.constraints, is_soft, strict=True))
    if asked := solved.result.confidence:
        means: list[float | str] = ["Mean", "", *(z.mean for z in test.objectives)]
        means += [""] * len(test.constraints)
        table = [[*row, mean] for row, mean in zip(table, means, strict=True)]
        table.append(["Confidence", test.holds_as_planned, "Wanted:", asked.wanted, "", ""])
    return table


def _limit(name: str, shares: Stress | StressedConstraint, is_soft: bool) -> list[float | str]:
    """A limit's row. Its share as stated takes spare cells, as a wider table might not spill."""
    if is_soft:
        return [name, shares.holds, "As stated:", shares.holds_as_stated, ""]
    return [name, shares.holds, "", "", ""]
