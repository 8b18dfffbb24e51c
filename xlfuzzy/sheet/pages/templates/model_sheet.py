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
    TemplateBuilder,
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
    """The pages of a template: its model sheet, and any planner's sheet or sheet of comparisons.

    `second` is the title of that other sheet. Comparisons get a sheet of their own because
    inserting a row in the model would put them out of square.
    """
    second = second or template.second_title
    if template.build_planner_sheet:
        own, linked = template.build_planner_sheet(second)
        return [own, *lay_out(linked, sheet)]
    if template.link:
        return [linked_sheet(template, template.link, sheet)]
    page = (
        _long_form_sheet(template, sheet)
        if "terms" in template.contents
        else _matrix_sheet(template, sheet)
    )
    if "source_check" in template.contents:
        row = max(block.area.bottom for block in page.blocks) + 2
        page.put(page.area(row, 1), ["Check figure of the source"], theme.NOTE)
        page.names["fz_source_check"] = page.put(
            page.area(row, 2), template.contents["source_check"], theme.NOTE
        )
        page.put(
            page.area(row, 3),
            ["A solve uses it to warn you if the source has changed. Clear it to stop that."],
            theme.NOTE,
        )
    return [page, pairwise_sheet(template, second)] if template.decision_makers else [page]


def _matrix_sheet(template: Template, sheet: str) -> Page:
    """Lay out a model as a matrix: variables run across, and all else down in the same columns.

    So a row or column that is inserted inside a table stretches every range that it should.
    """
    count, after = template.variables, template.variables + 2
    builder = TemplateBuilder(template, sheet, after + 9)
    page, row = builder.page, _NAMES_ROW
    page.frozen = (row, 1)
    page.put(page.area(row, 1), ["Variables"], theme.HEADING)
    builder.named_range("variables", page.area(row, 2, width=count), replace(WORD, bold=True))
    for row, (key, label, style) in enumerate(builder.fields("variable"), start=_NAMES_ROW + 1):
        page.put(page.area(row, 1), [label], replace(theme.LABEL, bold=style.bold))
        builder.named_range(key, page.area(row, 2, width=count), style)
        builder.note(row, after, _VARIABLE_NOTES[key], indent=1)
    row = builder.status(row + 1)
    for title, block, dimension, height, note in (
        ("Objectives", "objectives", "objective", template.objectives, f"adds. {GOAL_NOTE}"),
        ("Constraints", "matrix", "constraint", template.constraints, f"uses. {LIMIT_NOTE}"),
    ):
        # Not merged, as a merge would be in the way of inserting and deleting columns.
        page.put(page.area(row, 2, width=count), [], HEADING)
        page.put(page.area(row, 2), ["Per unit"], replace(HEADING, align="right"))
        builder.named_range(block, page.area(row + 1, 2, height, count), NUMBER)
        row = builder.table(
            row, title, dimension, height, after, f"What one unit of each variable {note}"
        )
    builder.note(row - 1, 1, FUZZY_NOTE)
    builder.note(row, 1, OPTIONS_NOTE)
    builder.settings(row + 2)
    return page


def _long_form_sheet(template: Template, sheet: str) -> Page:
    """Lay out a model in long form, with every table running down.

    What a user fills in comes first, and the list of coefficients, which is longest, last.
    """
    builder = TemplateBuilder(template, sheet, 11)
    page, row = builder.page, builder.status(_NAMES_ROW)
    row = builder.table(row, "Objectives", "objective", template.objectives, 2, GOAL_NOTE)
    row = builder.table(row, "Constraints", "constraint", template.constraints, 2, LIMIT_NOTE)
    builder.note(row - 1, 1, OPTIONS_NOTE)
    note = "A blank minimum means 0, and a blank maximum none. Type free for no minimum."
    row = builder.table(
        builder.settings(row + 1), "Variables", "variable", template.variables, 2, note
    )
    builder.note(row, 1, FUZZY_NOTE)
    page.put(page.area(row + 1, 1, width=3), ["Row", "Variable", "Coefficient"], theme.HEADING)
    height = len(template.contents["terms"]) + _SPARE_TERMS
    builder.named_range("terms", page.area(row + 2, 1, height, 3), theme.INPUT)
    return page
