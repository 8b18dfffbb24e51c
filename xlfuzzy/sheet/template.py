"""The layout of a model sheet."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from xlfuzzy.model.errors import InputError
from xlfuzzy.model.settings import RULES, Settings
from xlfuzzy.model.words import RELATIONS, SENSES, TYPES
from xlfuzzy.sheet import look
from xlfuzzy.sheet.area import LAST_COLUMN, LAST_ROW, Area
from xlfuzzy.sheet.page import DropDown, NumberCheck, Page, Style, Value

_MOST_CELLS = 2_000_000
_NAMES_ROW = 4
_WORD = replace(look.TEXT_INPUT, align="center")
_HEADING = replace(look.HEADING, align="center")
_AMOUNT = replace(look.OUTPUT, number_format="#,##0.0##")
_DEGREE = replace(look.OUTPUT, number_format=look.DEGREE)
_CHOICES = {"type": TYPES, "sense": SENSES, "relation": RELATIONS}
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
    ("objective_value", "Value", _AMOUNT),
    ("goal_satisfaction", "Satisfaction", _DEGREE),
)
_CONSTRAINT_COLUMNS = (
    ("relation", "Relation", _WORD),
    ("rhs", "Limit", look.INPUT),
    ("tolerance", "Tolerance", look.INPUT),
    ("weight", "Weight", look.INPUT),
    ("usage", "Value", _AMOUNT),
    ("satisfaction", "Satisfaction", _DEGREE),
)


@dataclass(frozen=True)
class Template:
    """A model sheet: how much room it has, and what is already typed in it.

    `data` holds values by range name, without ``fz_``.
    """

    variables: int = 6
    objectives: int = 4
    constraints: int = 12
    title: str = "Fuzzy model"
    about: str = "Name the variables, then fill in the objectives and the constraints."
    source: str = ""
    data: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    settings: Mapping[str, Value] = field(default_factory=dict)

    def __post_init__(self) -> None:
        rows = self.objectives + self.constraints
        if min(self.variables, self.objectives, self.constraints) < 1:
            raise InputError("a template needs at least 1 variable, objective and constraint.")
        too_wide, too_long = self.variables > LAST_COLUMN - 10, rows > LAST_ROW - 50
        if too_wide or too_long or (rows + 5) * (self.variables + 7) > _MOST_CELLS:
            raise InputError(
                f"a template has at most {_MOST_CELLS:,} cells and must fit on a sheet; "
                "ask for a smaller one, or list the coefficients in long form (fz_terms)."
            )


def lay_out(template: Template, sheet: str = "Model") -> Page:
    """Variables run across, and all else runs down in the same columns.

    So a row or column that is inserted inside a table stretches every range that it should.
    """
    return _Layout(template, sheet).page


class _Layout:
    def __init__(self, template: Template, sheet: str) -> None:
        self.template, self.count = template, template.variables
        self.after = self.count + 2
        self.page = page = Page(sheet, frozen=(_NAMES_ROW, 1))
        page.widths = {1: 27} | dict.fromkeys(range(2, self.after + 6), 11.5)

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
        row = self._settings(row)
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
        self._range(block, page.area(row + 1, 2, height, self.count), look.INPUT)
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
        shown = {key: rule for key, rule in RULES.items() if len(rule.choices) != 1}
        page.names["fz_settings"] = page.area(row + 1, 1, len(shown) + 2, 2)
        page.widths[2] = 17
        for line, (key, rule) in enumerate(shown.items(), start=row + 1):
            page.put(page.area(line, 1), [key], look.LABEL)
            value = self.template.settings.get(key, getattr(defaults, key))
            cell = page.put(page.area(line, 2), [value], replace(look.INPUT, align="right"))
            self._note(line, 3, rule.note, indent=1)
            if rule.choices:
                page.drop_downs.append(DropDown(cell, rule.choices))
            elif rule.low is not None:
                high = rule.high if rule.high < math.inf else None
                page.number_checks.append(
                    NumberCheck(cell, rule.low, high, f"Give {rule.accepts}.")
                )
        page.put(page.area(row + len(shown) + 1, 1, 2, 2), [], look.INPUT)
        return row + len(shown) + 4

    def _range(self, key: str, area: Area, style: Style) -> Area:
        values = list(self.template.data.get(key, ()))
        if key in ("objectives", "matrix"):
            values = [v for line in values for v in (*line, *[None] * (self.count - len(line)))]
        self.page.names[f"fz_{key}"] = self.page.put(area, values, style)
        if key in _CHOICES:
            self.page.drop_downs.append(
                DropDown(area, tuple(dict.fromkeys(_CHOICES[key].values())))
            )
        if key in _NOT_NEGATIVE:
            check = NumberCheck(area, 0, None, "Give 0 or more, or leave the cell blank.")
            self.page.number_checks.append(check)
        return area

    def _note(self, row: int, column: int, text: str, indent: int = 0) -> None:
        style = replace(look.NOTE, indent=indent, align="left")
        self.page.put(self.page.area(row, column), [text], style)
