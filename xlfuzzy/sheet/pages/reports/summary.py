"""The first screen of a results sheet: what to do, how good that is, and how safe."""

from dataclasses import replace

from xlfuzzy.methods.table import describe_score
from xlfuzzy.model.cautions import is_doubtful, is_unproved, is_unsafe
from xlfuzzy.model.model import Model
from xlfuzzy.model.result import Result
from xlfuzzy.model.words import DO_NOT_RELY
from xlfuzzy.sheet.page import Style
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.page_builder import PageBuilder, number_format
from xlfuzzy.sheet.pages.reports import crisp_plan, findings, risk, stress
from xlfuzzy.sheet.pages.reports.sensitivity import what_to_loosen

# Under this, a plan is shown in amber.
_MIN_SATISFACTION = 0.5
_FILLS = {theme.GREEN: "E8F3EA", theme.AMBER: "FFF4D6", theme.RED: "FBE9E7"}
_FIGURE = Style(size=20, bold=True, colour=theme.NAVY, align="left", rule=theme.LINE)
_SATISFACTION_FORMAT = "0.000"


def summary(
    sheet: PageBuilder, model: Model | None, result: Result, baseline: Result | None
) -> None:
    """Add the banner, the main figures, and a labelled sentence for each finding."""
    _banner(sheet, result)
    if model and result.has_plan:
        _figures(sheet, result)
        sheet.labelled_row(
            "What to do", findings.what_to_do(model, result), replace(theme.LABEL, bold=True)
        )
        sheet.labelled_row("What it gives", findings.what_it_gives(result))
        sheet.labelled_row("What holds it back", findings.holding_back(model, result))
        if advice := what_to_loosen(model, result):
            sheet.labelled_row("What to loosen first", advice)
        colour = theme.AMBER if is_unsafe(result) else theme.LABEL.colour
        sheet.labelled_row(
            "How safe it is", _safety(model, result), replace(theme.LABEL, colour=colour)
        )
        if cost := crisp_plan.safety_cost(result):
            sheet.labelled_row("What safety costs", cost)
        elif baseline:
            sheet.labelled_row(
                "Against the crisp plan", crisp_plan.against_crisp(model, result, baseline)
            )
        if data := risk.what_to_find_out(result.stress):
            sheet.labelled_row("What to find out first", data)
    sheet.labelled_row("Status", result.status)
    if result.method:
        sheet.labelled_row("Method", result.method)


def _banner(sheet: PageBuilder, result: Result) -> None:
    """Add the result's message, in green only if the plan is proved best, satisfying and safe."""
    message, colour = result.message, theme.GREEN
    if not result.has_plan:
        colour = theme.RED
    elif any(DO_NOT_RELY in warning for warning in result.warnings):
        message, colour = f"{message} But see the warnings before you rely on it.", theme.AMBER
    elif is_unproved(result) or is_doubtful(result) or _is_poor(result):
        colour = theme.AMBER
    style = Style(size=13, bold=True, colour=colour, fill=_FILLS[colour])
    sheet.paragraph(message, style, pad=14)


def _figures(sheet: PageBuilder, result: Result) -> None:
    """Add the figure that the method optimised, and α.

    α is always in the same cell, as users' formulas point at it.
    """
    is_poor, figure = _is_poor(result), findings.headline(result)
    if figure is None:
        sheet.raise_height(sheet.row, 6)
        sheet.row += 1
        style = replace(_FIGURE, colour=theme.AMBER) if is_poor else _FIGURE
        sheet.labelled_row(
            "Overall satisfaction α",
            result.alpha,
            replace(style, number_format=_SATISFACTION_FORMAT),
        )
        return
    label, value = figure
    is_objective = "objective" in describe_score(result) or findings.is_lone_objective(result)
    code = number_format(theme.decimals(value)) if is_objective else _SATISFACTION_FORMAT
    sheet.labelled_row(label, value, replace(_FIGURE, number_format=code))
    colour = theme.AMBER if is_poor else theme.LABEL.colour
    style = replace(theme.LABEL, colour=colour, number_format=_SATISFACTION_FORMAT)
    sheet.labelled_row("Least satisfaction α", result.alpha, style)


def _safety(model: Model, result: Result) -> str:
    """Sentences on the tolerances that the plan uses, and on its stress test."""
    overruns = findings.tolerances_used(model, result)
    if result.stress:
        tested = stress.describe_stress(result.stress, result.confidence)
    elif result.confidence:
        tested = "The setting trials is 0, so only the confidence was measured."
    elif model.can_be_drawn:
        tested = "The vague numbers were not stress-tested, as the setting trials is 0."
    else:
        overruns = overruns or "It keeps within every limit."
        tested = "No number is given a spread, so there is no stress test."
    return f"{overruns} {tested}".strip()


def _is_poor(result: Result) -> bool:
    """Whether some goal or limit is less than half satisfied.

    An objective that is simply optimised does not count: its satisfaction is only a place in a
    range.
    """
    degrees = [row.satisfaction for row in result.constraints]
    if findings.weighs_satisfactions(result) or (
        result.method == "sweep" and result.objectives[1:]
    ):
        degrees += [goal.satisfaction for goal in result.objectives]
    # An even balance is 0.5, which the search for a confidence may miss by a little.
    return min(degrees, default=1) < _MIN_SATISFACTION - (0.01 if result.confidence else 1e-6)
