"""The layout of a model sheet."""

import math
from collections.abc import Sequence
from dataclasses import replace

from xlfuzzy.fuzzy.membership import SHAPES
from xlfuzzy.model.settings import RULES, Settings
from xlfuzzy.model.words import RELATIONS, SENSES, TYPES
from xlfuzzy.sheet import look
from xlfuzzy.sheet.area import Area
from xlfuzzy.sheet.comparison_sheet import comparison_sheet
from xlfuzzy.sheet.page import DropDown, NumberCheck, Page, Style
from xlfuzzy.sheet.template import Template

_NAMES_ROW = 4
_WORD = replace(look.TEXT_INPUT, align="center")
_HEADING = replace(look.HEADING, align="center")
_AMOUNT = replace(look.OUTPUT, number_format="#,##0.0##")
_DEGREE = replace(look.OUTPUT, number_format=look.DEGREE)
_NUMBER = replace(look.INPUT, align="right")
_CHOICES = {
    "type": TYPES.values(),
    "sense": SENSES.values(),
    "relation": RELATIONS.values(),
    "shape": SHAPES,
    "goal_shape": SHAPES,
}
_NOT_NEGATIVE = frozenset({"tolerance", "goal_tolerance", "weight", "goal_weight"})

_VARIABLE_ROWS = (
    ("type", "Type", _WORD, "Blank means continuous."),
    ("min", "Minimum", look.INPUT, "Blank means 0. Type free for no minimum."),
    ("max", "Maximum", look.INPUT, "Blank means no maximum."),
    ("solution", "Plan", replace(_AMOUNT, bold=True), "The answer appears here."),
)
_OBJECTIVE_COLUMNS = (
    ("sense", "Sense", _WORD),
    ("goal", "Goal", look.INPUT),
    ("goal_tolerance", "Tolerance", look.INPUT),
    ("goal_weight", "Weight", look.INPUT),
    ("goal_shape", "Shape", _WORD),
    ("objective_value", "Value", _AMOUNT),
    ("goal_satisfaction", "Satisfaction", _DEGREE),
)
_CONSTRAINT_COLUMNS = (
    ("relation", "Relation", _WORD),
    ("rhs", "Limit", _NUMBER),
    ("tolerance", "Tolerance", look.INPUT),
    ("weight", "Weight", look.INPUT),
    ("shape", "Shape", _WORD),
    ("usage", "Value", _AMOUNT),
    ("satisfaction", "Satisfaction", _DEGREE),
)


def lay_out(template: Template, sheet: str = "Model", second: str = "Comparisons") -> list[Page]:
    """Variables run across, and all else runs down in the same columns.

    So a row or column that is inserted inside a table stretches every range that it should.
    It would put the comparisons out of square, so they have a sheet of their own.
    """
    page = _Layout(template, sheet).page
    return [page, comparison_sheet(template, second)] if template.decision_makers else [page]


class _Layout:
    def __init__(self, template: Template, sheet: str) -> None:
        self.template, self.count = template, template.variables
        self.after = self.count + 2
        self.page = page = Page(sheet, frozen=(_NAMES_ROW, 1))
        page.widths = {1: 27} | dict.fromkeys(range(2, self.after + 7), 11.5)

        self._top()
        row = self._variables()
        note = (
            "What one unit of each variable adds. Tolerance is the shortfall at which "
            "satisfaction is 0. A blank goal is computed."
        )
        row = self._table(row, "Objectives", note, template.objectives, _OBJECTIVE_COLUMNS)
        note = (
            "What one unit of each variable uses. Tolerance is the overrun at which "
            "satisfaction is 0. With none, the limit is hard."
        )
        row = self._table(row, "Constraints", note, template.constraints, _CONSTRAINT_COLUMNS)
        note = (
            "Any coefficient or limit may be fuzzy: (8.5, 10, 11), (1, 2, 3, 4), [3, 5] or 55 ± 8."
        )
        self._note(row - 1, 1, note)
        row = self._settings(row + 1)
        if template.source:
            self._note(row, 1, template.source)

    def _top(self) -> None:
        page = self.page
        page.put(page.area(1, 1), [self.template.title], look.TITLE)
        page.heights[1] = 30
        self._note(2, 1, self.template.about)
        note = (
            "Type in the yellow cells; results go to the green. Blank rows and columns are spare."
        )
        self._note(3, 1, f"{note} For more, insert them inside a table.")
        page.heights[3] = 22

    def _variables(self) -> int:
        page, row = self.page, _NAMES_ROW
        page.put(page.area(row, 1), ["Variables"], look.HEADING)
        self._range("variables", page.area(row, 2, width=self.count), replace(_WORD, bold=True))
        for row, (key, label, style, note) in enumerate(_VARIABLE_ROWS, start=_NAMES_ROW + 1):
            page.put(page.area(row, 1), [label], replace(look.LABEL, bold=style.bold))
            self._range(key, page.area(row, 2, width=self.count), style)
            self._note(row, self.after, note, indent=1)
        outputs = (("alpha", "Overall satisfaction α", "0.000"), ("status", "Status", "General"))
        for key, label, code in outputs:
            row += 1
            page.put(page.area(row, 1), [label], replace(look.LABEL, bold=True))
            style = replace(look.OUTPUT, bold=True, align="right", number_format=code)
            self._range(key, page.area(row, 2), style)
        return row + 2

    def _table(
        self,
        row: int,
        title: str,
        note: str,
        height: int,
        columns: Sequence[tuple[str, str, Style]],
    ) -> int:
        page = self.page
        names, block = (
            ("objective_names", "objectives")
            if title == "Objectives"
            else ("constraint_names", "matrix")
        )
        page.put(page.area(row, 1), [title], look.HEADING)
        # Not merged, as a merge would be in the way of inserting and deleting columns.
        page.put(page.area(row, 2, width=self.count), [], _HEADING)
        page.put(page.area(row, 2), ["Per unit"], replace(_HEADING, align="right"))
        self._range(names, page.area(row + 1, 1, height), look.TEXT_INPUT)
        self._range(block, page.area(row + 1, 2, height, self.count), _NUMBER)
        for column, (key, label, style) in enumerate(columns, start=self.after):
            page.put(page.area(row, column), [label], _HEADING)
            area = self._range(key, page.area(row + 1, column, height), style)
            if style is _DEGREE:
                page.data_bars.append((area, "A9D3B2"))
        self._note(row + height + 1, 1, note)
        return row + height + 3

    def _settings(self, row: int) -> int:
        page, defaults = self.page, Settings()
        page.put(page.area(row, 1, width=2), ["Settings", "Value"], look.HEADING)
        page.names["fz_settings"] = page.area(row + 1, 1, len(RULES) + 2, 2)
        page.widths[2] = max(page.widths[2], 17)
        for line, (key, rule) in enumerate(RULES.items(), start=row + 1):
            page.put(page.area(line, 1), [key], look.LABEL)
            value = self.template.settings.get(key, getattr(defaults, key))
            value = value[0] if isinstance(value, tuple) else value
            cell = page.put(page.area(line, 2), [value], _NUMBER)
            self._note(line, 3, rule.note, indent=1)
            if rule.choices:
                page.drop_downs.append(DropDown(cell, rule.choices))
            elif rule.low is not None and not rule.many:
                high = rule.high if rule.high < math.inf else None
                page.number_checks.append(
                    NumberCheck(cell, rule.low, high, f"Give {rule.accepts}.")
                )
        page.put(page.area(row + len(RULES) + 1, 1, 2, 2), [], look.INPUT)
        return row + len(RULES) + 4

    def _range(self, key: str, area: Area, style: Style) -> Area:
        values = list(self.template.data.get(key, ()))
        if key in ("objectives", "matrix"):
            values = [v for line in values for v in (*line, *[None] * (self.count - len(line)))]
        self.page.names[f"fz_{key}"] = self.page.put(area, values, style)
        for place, value in enumerate(values):
            if isinstance(value, str):
                column = area.left + place % area.width
                self.page.widths[column] = max(self.page.widths[column], min(len(value) + 2, 40))
        if key in _CHOICES:
            self.page.drop_downs.append(DropDown(area, tuple(dict.fromkeys(_CHOICES[key]))))
        if key in _NOT_NEGATIVE:
            check = NumberCheck(area, 0, None, "Give 0 or more, or leave the cell blank.")
            self.page.number_checks.append(check)
        return area

    def _note(self, row: int, column: int, text: str, indent: int = 0) -> None:
        style = replace(look.NOTE, indent=indent, align="left")
        self.page.put(self.page.area(row, column), [text], style)
