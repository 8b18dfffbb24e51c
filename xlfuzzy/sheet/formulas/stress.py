"""The formula for the stress test."""

from xlfuzzy.sheet.formulas.call import ArgumentsByName, Caller, FormulaError, FormulaResult
from xlfuzzy.sheet.formulas.models import require_plan, solved_model
from xlfuzzy.sheet.solving.solve import stress_of


def stress(caller: Caller, arguments: ArgumentsByName) -> FormulaResult:
    """FUZZY_STRESS: headings, then all limits together, each objective, and each limit."""
    solved = require_plan(solved_model(caller, arguments))
    if (test := stress_of(solved)) is None:
        why = (
            "The model has no fuzzy number or vague data to draw at random; tolerances stay fixed."
            if solved.reading.settings.trials
            else "The setting trials is 0, so there is no stress test; set it to 1000."
        )
        raise FormulaError("#N/A", why)
    table: FormulaResult = [["Stress test", "Holds", "5%", "50%", "95%"]]
    table.append(["All limits", test.holds, "", "", ""])
    table += ([goal.name, "", goal.p5, goal.p50, goal.p95] for goal in test.objectives)
    table += ([row.name, row.holds, "", "", ""] for row in test.constraints)
    return table
