"""Lays out the results sheet, section by section."""

from xlfuzzy.model.model import Model
from xlfuzzy.model.result import Result
from xlfuzzy.sheet.page import Page, Style
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.page_builder import PageBuilder
from xlfuzzy.sheet.pages.reports import (
    charts,
    crisp_plan,
    details,
    findings,
    levels,
    risk,
    stress_tables,
    tables,
)
from xlfuzzy.sheet.pages.reports.sensitivity import sensitivity
from xlfuzzy.sheet.pages.reports.summary import summary


def report(title: str, model: Model | None, result: Result, baseline: Result | None) -> Page:
    """Lay out one model's result. `baseline` is its crisp plan, and `model` None after faults.

    The first screen says all that a manager needs.
    """
    sheet = PageBuilder(title)
    sheet.heading(f"Fuzzy results: {result.model}" if result.model else "Fuzzy results")
    summary(sheet, model, result, baseline)
    sheet.paragraphs("To mend", [str(fault) for fault in result.errors], theme.RED)
    sheet.paragraphs("Warnings", result.warnings, theme.AMBER)
    if model is None:
        return sheet.finish()
    details.conflict(sheet, result)
    levels.chart(sheet, model, result)
    crisp = baseline if baseline and baseline.has_plan else None
    short, long = tables.by_length(model) if result.has_plan else ([], [])
    for table in short:
        table(sheet, model, result, crisp)
    if result.has_plan:
        details.priorities(sheet, result)
        _satisfaction_chart(sheet, result)
        crisp_plan.cost_table(sheet, result)
        stress_tables.section(sheet, result, crisp)
        risk.data_table(sheet, result.stress)
    levels.table(sheet, model, result)
    sheet.paragraphs("How the vague numbers were read", result.interpretation, theme.GREY)
    for table in long:
        table(sheet, model, result, crisp)
    if result.has_plan:
        sensitivity(sheet, result)
        details.method_details(sheet, result)
    return sheet.finish()


def no_model_notice(title: str) -> Page:
    """The page for a results sheet whose model is gone, so that old numbers do not pass for new."""
    sheet = PageBuilder(title)
    sheet.heading("Fuzzy results")
    sheet.paragraph("No model reports to this sheet any more. You can delete it.", Style())
    return sheet.page


def _satisfaction_chart(sheet: PageBuilder, result: Result) -> None:
    """Add a chart of the least satisfied goals and soft limits, if there are enough to need one."""
    bars = [(goal.name, goal.satisfaction) for goal in result.objectives]
    bars += [(limit.name, limit.satisfaction) for limit in result.constraints if limit.soft]
    bars.sort(key=lambda bar: round(bar[1], 6))
    title, count = "Satisfaction, lowest first", len(bars)
    if count > charts.MOST_BARS:
        bars = [bar for bar in bars[: charts.MOST_BARS] if bar[1] < 1]
        title = f"The {len(bars)} lowest satisfactions of {count:,}"
    if len(bars) >= 3 and findings.weighs_satisfactions(result):
        charts.bars(sheet, title, bars)
