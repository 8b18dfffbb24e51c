"""The layout of the sheet on which decision makers compare the criteria."""

from dataclasses import replace

from xlfuzzy.model.pairwise import CHOICES
from xlfuzzy.sheet.page import DropDown, Page, Style
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.templates.template import Template

_SPARE_CRITERIA = 2
_WORD = replace(theme.TEXT_INPUT, align="center", size=10)
_RECIPROCAL = Style(fill="F2F2F2", box=theme.LINE, align="center", size=10, number_format="@")
_NOTES = (
    "List the objectives and soft constraints to weigh, by their names in the model. Then say how "
    "much more important each row is than each column.",
    "Choose a word, or type a number. 1/ in front means that the column is the more important. "
    "The grey cells follow from the yellow, and a blank table is spare.",
)


def pairwise_sheet(template: Template, title: str) -> Page:
    """Lay out the criteria, and a square of comparisons for each decision maker."""
    criteria = template.contents.get("criteria", ())
    size = len(criteria) or min(template.objectives + _SPARE_CRITERIA, 20)
    page = Page(title, widths={1: 24} | dict.fromkeys(range(2, size + 2), 22), heights={1: 30})
    page.put(page.area(1, 1), ["What matters most?"], theme.TITLE)
    for row, note in enumerate(_NOTES, start=2):
        page.put(page.area(row, 1), [note], theme.NOTE)
    page.put(page.area(5, 1), ["Criteria"], theme.HEADING)
    names = page.put(page.area(5, 2, width=size), criteria, replace(_WORD, bold=True))
    page.names["fz_criteria"] = names

    for person in range(1, template.decision_makers + 1):
        top = 7 + (person - 1) * (size + 2)
        page.put(page.area(top, 1), [f"Decision maker {person}"], theme.HEADING)
        across = page.put(
            page.area(top, 2, width=size), criteria, replace(theme.HEADING, align="center")
        )
        down = page.put(page.area(top + 1, 1, size), criteria, theme.LABEL)
        page.names[f"fz_pairwise_{person}"] = page.area(top + 1, 2, size, size)
        typed = iter(template.contents.get(f"pairwise_{person}", ()))
        for row in range(size):
            name_formula = f'={names.item(row).cells}&""'
            page.formulas |= dict.fromkeys((across.item(row), down.item(row)), name_formula)
            page.put(page.area(top + 1 + row, 2, width=row + 1), [], _RECIPROCAL)
            if width := size - row - 1:
                cells = page.put(
                    page.area(top + 1 + row, row + 3, width=width), next(typed, ()), _WORD
                )
                page.drop_downs.append(DropDown(cells, CHOICES, strict=False))
    return page
