"""The layout of a model sheet, with its coefficients in tables or in long form."""

from dataclasses import replace

from xlfuzzy.sheet.page import Page
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.templates.builder import (
    FUZZY_NOTE,
    GOAL_NOTE,
    HEADING,
    LIMIT_NOTE,
    NUMBER,
    OPTIONS_NOTE,
    WORD,
    Form,
)
from xlfuzzy.sheet.pages.templates.linked_sheet import linked_sheet
from xlfuzzy.sheet.pages.templates.pairwise_sheet import pairwise_sheet
from xlfuzzy.sheet.pages.templates.template import Template

_NAMES_ROW = 4
_SPARE_TERMS = 5
_VARIABLE_NOTES = {
    "type": "Blank means continuous.",
    "min": "Blank means 0. Type free for no minimum.",
    "max": "Blank means no maximum.",
    "source": "Where the setting send_plan puts each amount.",
    "solution": "The answer appears here.",
}


def lay_out(template: Template, sheet: str = "Model", second: str = "") -> list[Page]:
    """Inserting a row would put the comparisons out of square, so they get their own sheet."""
    second = second or template.second_title
    if template.own_sheet:
        own, linked = template.own_sheet(second)
        return [own, *lay_out(linked, sheet)]
    if template.link:
        return [linked_sheet(template, template.link, sheet)]
    page = _long(template, sheet) if "terms" in template.data else _wide(template, sheet)
    if "source_check" in template.data:
        row = max(block.area.bottom for block in page.blocks) + 2
        page.put(page.area(row, 1), ["Check figure of the source"], theme.NOTE)
        page.names["fz_source_check"] = page.put(
            page.area(row, 2), template.data["source_check"], theme.NOTE
        )
        page.put(
            page.area(row, 3),
            ["It tells when the source has changed. Clear it to stop that warning."],
            theme.NOTE,
        )
    return [page, pairwise_sheet(template, second)] if template.decision_makers else [page]


def _wide(template: Template, sheet: str) -> Page:
    """Variables run across, and all else runs down in the same columns.

    So a row or column that is inserted inside a table stretches every range that it should.
    """
    count, after = template.variables, template.variables + 2
    form = Form(template, sheet, after + 9)
    page, row = form.page, _NAMES_ROW
    page.frozen = (row, 1)
    page.put(page.area(row, 1), ["Variables"], theme.HEADING)
    form.range("variables", page.area(row, 2, width=count), replace(WORD, bold=True))
    for row, (key, label, style) in enumerate(form.fields("variable"), start=_NAMES_ROW + 1):
        page.put(page.area(row, 1), [label], replace(theme.LABEL, bold=style.bold))
        form.range(key, page.area(row, 2, width=count), style)
        form.note(row, after, _VARIABLE_NOTES[key], indent=1)
    row = form.verdict(row + 1)
    for title, block, noun, height, note in (
        ("Objectives", "objectives", "objective", template.objectives, f"adds. {GOAL_NOTE}"),
        ("Constraints", "matrix", "constraint", template.constraints, f"uses. {LIMIT_NOTE}"),
    ):
        # Not merged, as a merge would be in the way of inserting and deleting columns.
        page.put(page.area(row, 2, width=count), [], HEADING)
        page.put(page.area(row, 2), ["Per unit"], replace(HEADING, align="right"))
        form.range(block, page.area(row + 1, 2, height, count), NUMBER)
        row = form.table(row, title, noun, height, after, f"What one unit of each variable {note}")
    form.note(row - 1, 1, FUZZY_NOTE)
    form.note(row, 1, OPTIONS_NOTE)
    form.settings(row + 2)
    return page


def _long(template: Template, sheet: str) -> Page:
    """Every table runs down. What a user fills in comes first, and the longest list last."""
    form = Form(template, sheet, 11)
    page, row = form.page, form.verdict(_NAMES_ROW)
    row = form.table(row, "Objectives", "objective", template.objectives, 2, GOAL_NOTE)
    row = form.table(row, "Constraints", "constraint", template.constraints, 2, LIMIT_NOTE)
    form.note(row - 1, 1, OPTIONS_NOTE)
    note = "A blank minimum means 0, and a blank maximum none. Type free for no minimum."
    row = form.table(form.settings(row + 1), "Variables", "variable", template.variables, 2, note)
    form.note(row, 1, FUZZY_NOTE)
    page.put(page.area(row + 1, 1, width=3), ["Row", "Variable", "Coefficient"], theme.HEADING)
    height = len(template.data["terms"]) + _SPARE_TERMS
    form.range("terms", page.area(row + 2, 1, height, 3), theme.INPUT)
    return page
