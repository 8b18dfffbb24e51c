"""Builds the parts that every model sheet has: the tables, the status and the settings."""

import math
from dataclasses import replace

from xlfuzzy.fuzzy.membership import SHAPES
from xlfuzzy.grid.area import Area
from xlfuzzy.model.settings import RULES, Settings
from xlfuzzy.model.words import RELATIONS, SENSES, TYPES
from xlfuzzy.sheet.names import NAME_KEYS
from xlfuzzy.sheet.page import DropDown, NumberCheck, OutputValue, Page, Style
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.templates.shown_settings import visible_settings
from xlfuzzy.sheet.pages.templates.template import FormulaWithValue, Template

RangeField = tuple[str, str, Style]
"""A range's key, its heading, and its style."""

WORD = replace(theme.TEXT_INPUT, align="center")
NUMBER = replace(theme.INPUT, align="right")
HEADING = replace(theme.HEADING, align="center")
_AMOUNT = replace(theme.OUTPUT, number_format="#,##0.0##")
_SATISFACTION = replace(theme.OUTPUT, number_format=theme.PERCENT_FORMAT)
_SHARE = replace(theme.INPUT, number_format="0%")
_NOTE = replace(theme.NOTE, align="left")
_SOURCE = Style(size=9, colour=theme.GREY, box=theme.LINE, align="center")

_FIELDS: dict[str, tuple[RangeField, ...]] = {
    "variable": (
        ("type", "Type", WORD),
        ("min", "Minimum", NUMBER),
        ("max", "Maximum", NUMBER),
        ("source", "Source cell", _SOURCE),
        ("solution", "Plan", replace(_AMOUNT, bold=True)),
    ),
    "objective": (
        ("sense", "Sense", WORD),
        ("goal", "Goal", theme.INPUT),
        ("goal_tolerance", "Tolerance", theme.INPUT),
        ("objective_value", "Value", _AMOUNT),
        ("goal_satisfaction", "Satisfaction", _SATISFACTION),
        ("goal_weight", "Weight", theme.INPUT),
        ("goal_priority", "Priority", theme.INPUT),
        ("goal_floor", "Floor", _SHARE),
        ("goal_shape", "Shape", WORD),
        ("objective_constant", "Constant", theme.INPUT),
    ),
    "constraint": (
        ("relation", "Relation", WORD),
        ("rhs", "Limit", NUMBER),
        ("tolerance", "Tolerance", NUMBER),
        ("usage", "Value", _AMOUNT),
        ("satisfaction", "Satisfaction", _SATISFACTION),
        ("weight", "Weight", theme.INPUT),
        ("priority", "Priority", theme.INPUT),
        ("floor", "Floor", _SHARE),
        ("shape", "Shape", WORD),
        ("constraint_constant", "Constant", theme.INPUT),
    ),
}
_ONLY_IF_FILLED = frozenset({"source", "objective_constant", "constraint_constant"})
_CHOICES = {
    "type": TYPES.values(),
    "sense": SENSES.values(),
    "relation": RELATIONS.values(),
    "shape": SHAPES,
    "goal_shape": SHAPES,
}
# A limit's tolerance may be a fuzzy number, and so has no check.
_NUMBER_CHECKS: dict[str, tuple[float, float | None, str]] = {
    **dict.fromkeys(("goal_tolerance", "weight", "goal_weight"), (0, None, "0 or more")),
    **dict.fromkeys(("floor", "goal_floor"), (0, 1, "a satisfaction from 0% to 100%")),
    **dict.fromkeys(("priority", "goal_priority"), (1, None, "1 for the first, 2 for the next")),
}

GOAL_NOTE = "Tolerance is the shortfall at which satisfaction is 0. A blank goal is computed."
LIMIT_NOTE = "Tolerance is the overrun at which satisfaction is 0. With none, the limit is hard."
OPTIONS_NOTE = (
    "Optional: a Weight counts a row more, Priority 1 is satisfied before 2, a Floor is the least "
    "satisfaction allowed, and a Shape is how satisfaction falls."
)
FUZZY_NOTE = "Any coefficient or limit may be fuzzy: (8.5, 10, 11), (1, 2, 3, 4), [3, 5] or 55 ± 8."


class TemplateBuilder:
    """Builds the `Page` of a model sheet from a template, with its named ranges.

    `status`, `table` and `settings` each return the row at which the next part starts.
    """

    def __init__(self, template: Template, sheet: str, columns: int) -> None:
        self.template = template
        self.page = page = Page(sheet, widths={1: 27} | dict.fromkeys(range(2, columns + 1), 11.5))
        page.put(page.area(1, 1), [template.title], theme.TITLE)
        self.note(2, 1, template.about)
        note = "Type in the yellow cells; results go to the blue. Blank rows and columns are spare."
        self.note(3, 1, f"{note} For more, insert them inside a table.")
        page.heights |= {1: 30, 3: 22}

    def fields(self, dimension: str) -> list[RangeField]:
        """The ranges that this template has for a dimension, besides names and coefficients."""
        absent = _ONLY_IF_FILLED - self.template.contents.keys()
        return [each for each in _FIELDS[dimension] if each[0] not in absent]

    def status(self, row: int) -> int:
        """Add the cells for α and the status."""
        page = self.page
        outputs = (("alpha", "Least satisfaction α", "0.000"), ("status", "Status", "General"))
        for line, (key, label, code) in enumerate(outputs, start=row):
            page.put(page.area(line, 1), [label], replace(theme.LABEL, bold=True))
            style = replace(theme.OUTPUT, bold=True, align="right", number_format=code)
            self.named_range(key, page.area(line, 2), style)
        self.note(row, 3, "The results sheet says how good and how safe the plan is.", indent=1)
        return row + 3

    def table(
        self, row: int, title: str, dimension: str, height: int, start: int, note: str
    ) -> int:
        """Add a dimension's table: its names, and its other ranges from the column `start`."""
        page = self.page
        page.put(page.area(row, 1), [title], theme.HEADING)
        self.named_range(NAME_KEYS[dimension], page.area(row + 1, 1, height), theme.TEXT_INPUT)
        for column, (key, label, style) in enumerate(self.fields(dimension), start=start):
            page.put(page.area(row, column), [label], HEADING)
            area = self.named_range(key, page.area(row + 1, column, height), style)
            if style is _SATISFACTION:
                page.data_bars.append((area, theme.PALE_BLUE))
        self.note(row + height + 1, 1, note)
        return row + height + 3

    def settings(self, row: int) -> int:
        """Add the settings that matter to this template, with the rest folded away below them."""
        page, defaults, shown = self.page, Settings(), visible_settings(self.template)
        keys = [*shown, *(key for key in RULES if key not in (*shown, "send_plan"))]
        page.put(page.area(row, 1, width=2), ["Settings", "Value"], theme.HEADING)
        page.names["fz_settings"] = page.area(row + 1, 1, len(keys) + 2, 2)
        page.widths[2] = max(page.widths[2], 17)
        for line, key in enumerate(keys, start=row + 1):
            value = self.template.settings.get(key, getattr(defaults, key))
            put_setting(page, page.area(line, 1), key, value)
        spare = row + len(keys) + 1
        page.folded.append(page.area(row + len(shown) + 1, 1, len(keys) - len(shown)))
        page.put(page.area(spare, 1, 2, 2), [], theme.INPUT)
        self.note(spare, 3, f"Other methods have further settings. {theme.HOW_TO_UNFOLD}", indent=1)
        if self.template.source:
            self.note(spare + 3, 1, self.template.source)
        return spare + 5

    def named_range(self, key: str, area: Area, style: Style) -> Area:
        """Add a named range, with the template's values for it and its data validation."""
        values = list(self.template.contents.get(key, ()))
        if key in ("objectives", "matrix", "terms"):
            values = [v for line in values for v in (*line, *[None] * (area.width - len(line)))]
        if key == "source":
            values = [FormulaWithValue(address_formula(cell), str(cell)) for cell in values]
        for place, value in enumerate(values):
            if isinstance(value, FormulaWithValue):
                self.page.formulas[area.item(place)], values[place] = value
        self.page.names[f"fz_{key}"] = self.page.put(area, values, style)
        for place, value in enumerate(values):
            if isinstance(value, str):
                column = area.left + place % area.width
                self.page.widths[column] = max(self.page.widths[column], min(len(value) + 2, 40))
        if key in _CHOICES:
            # Types and relations have other spellings, such as the ribbon's "Whole numbers".
            choices, is_strict = dict.fromkeys(_CHOICES[key]), key not in ("type", "relation")
            self.page.drop_downs.append(DropDown(area, tuple(choices), strict=is_strict))
        if key in _NUMBER_CHECKS:
            low, high, wanted = _NUMBER_CHECKS[key]
            check = NumberCheck(area, low, high, f"Give {wanted}, or leave the cell blank.")
            self.page.number_checks.append(check)
        return area

    def note(self, row: int, column: int, text: str, indent: int = 0) -> None:
        self.page.put(self.page.area(row, column), [text], replace(_NOTE, indent=indent))


def put_setting(page: Page, start: Area, key: str, value: OutputValue | tuple[float, ...]) -> None:
    """Add a setting's row from the cell `start`: its name, its value with a check, and a note."""
    rule = RULES[key]
    style = replace(NUMBER, number_format=theme.PERCENT_FORMAT) if rule.share else NUMBER
    page.put(start, [key], theme.LABEL)
    cell = page.put(start.cell(0, 1), [value[0] if isinstance(value, tuple) else value], style)
    page.put(start.cell(0, 2), [rule.note], replace(_NOTE, indent=1))
    if rule.choices:
        page.drop_downs.append(DropDown(cell, rule.choices))
    elif rule.low is not None and not rule.many:
        high = rule.high if rule.high < math.inf else None
        page.number_checks.append(NumberCheck(cell, rule.low, high, f"Give {rule.accepts}."))


def address_formula(area: Area) -> str:
    """A formula that still gives the area's address after rows are inserted above it."""
    sheet = str(area).removesuffix(area.cells).replace('"', '""')
    corners = dict.fromkeys((area.item(0).absolute, area.item(area.size - 1).absolute))
    return f'="{sheet}"&' + '&":"&'.join(f"ADDRESS(ROW({c}),COLUMN({c}),4)" for c in corners)
