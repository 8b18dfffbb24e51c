"""Builds the examples that are laid out as a planner would, with grids and formulas."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from xlfuzzy.grid.area import Area, column_letters
from xlfuzzy.sheet.names import ROW_RANGES
from xlfuzzy.sheet.page import OutputValue, Page, Style
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.templates.linked_sheet import range_formulas
from xlfuzzy.sheet.pages.templates.template import (
    FormulaWithValue,
    LinkedRanges,
    Template,
    VagueRange,
    VariableRange,
)

INPUT = replace(theme.INPUT, number_format="#,##0")
VARIABLE = replace(theme.OUTPUT, bold=True, number_format="#,##0.0;-#,##0.0;–", align="right")
CALCULATED = Style(rule=theme.LINE, number_format="#,##0.0")
TOTAL = replace(CALCULATED, bold=True, number_format="#,##0")
_COLUMN_HEADING = replace(theme.HEADING, align="right")
_SPARE_LIMITS = 3


class PlannerSheetBuilder:
    """Builds a planner's sheet, and collects the limits of the model that is linked to it."""

    def __init__(self, sheet: str, title: str, about: str) -> None:
        self.page = Page(sheet, widths={1: 25} | dict.fromkeys(range(2, 10), 11.5), heights={1: 30})
        self._title, self._limits = title, list[tuple[Any, ...]]()
        self.put("A1", [title], theme.TITLE)
        self.put("A2", [about], theme.NOTE)
        self.put("A3", ["The data is made up. Solve Fuzzy fills the blue cells."], theme.NOTE)

    def at(self, cells: str) -> Area:
        """The area at an address such as "B6:E8"."""
        area = Area.parse(self.page.title, cells)
        assert area
        return area

    def put(self, cells: str, values: Sequence[OutputValue], style: Style = theme.LABEL) -> Area:
        return self.page.put(self.at(cells), values, style)

    def heading(self, row: int, title: str, labels: Sequence[str]) -> None:
        """Add a table's heading row: its title, then a label for each column."""
        self.page.put(self.page.area(row, 1), [title], theme.HEADING)
        self.page.put(self.page.area(row, 2, width=len(labels)), labels, _COLUMN_HEADING)

    def formulas(self, cells: str, texts: Sequence[str], style: Style = CALCULATED) -> Area:
        """Put a formula in each of the cells, in reading order."""
        area = self.put(cells, [], style)
        self.page.formulas |= zip(area.items(), texts, strict=True)
        return area

    def limits(self, name: str, values: str, relation: str, limits: str, share: float = 0) -> None:
        """Add a constraint for each cell of `values`, with a tolerance of `share` of its limit.

        `limits` has a cell for each, or one cell for all. In `name`, {A} stands for the label in
        column A of the cell's row, and {5} for the one in row 5 of its column.
        """
        area, bounds = self.at(values), self.at(limits).items()
        ranges = range_formulas(area, len(self._limits) + 1)
        for place, cell in enumerate(area.items()):
            formulas = (
                FormulaWithValue(f"={each}") for each in (cell, bounds[place % len(bounds)])
            )
            self._limits.append((self._name(name, cell), *formulas, relation, share, ranges[place]))

    def _name(self, pattern: str, cell: Area) -> FormulaWithValue:
        """A formula for a limit's name, so that the name follows the labels."""
        parts = re.split(r"\{(\w+)\}", pattern)
        parts[::2] = [f'"{text}"' if text else "" for text in parts[::2]]
        column = column_letters(cell.left)
        parts[1::2] = [
            str(self.at(f"{line}{cell.top}" if line.isalpha() else f"{column}{line}"))
            for line in parts[1::2]
        ]
        return FormulaWithValue("=" + "&".join(filter(None, parts)))

    def linked(
        self,
        cost: tuple[str, str],
        variables: tuple[str, str],
        vague: Sequence[tuple[str, str, float]],
        more: Mapping[str, Sequence[Any]] = {},
        **settings: OutputValue,
    ) -> tuple[Page, Template]:
        """The finished sheet, and the template of the model that is linked to it.

        The cost to minimise and the variables each come as a name and an address, and each vague
        range with its spread too. `more` has the values of further ranges, by key.
        """
        names, values, limits, relations, shares, ranges = zip(*self._limits, strict=True)
        contents = {
            **more,
            "objective_names": [cost[0]],
            "objective_cells": [FormulaWithValue(f"={self.at(cost[1])}")],
            "sense": ["min"],
            "constraint_names": names,
            "constraint_cells": values,
            "relation": relations,
            "rhs": limits,
            ROW_RANGES: ranges,
        }
        link = LinkedRanges(
            [VariableRange(variables[0], self.at(variables[1]))],
            [VagueRange(name, self.at(cells), spread) for name, cells, spread in vague],
            shares,
        )
        return self.page, Template(
            objectives=2,
            constraints=len(names) + _SPARE_LIMITS,
            title=f"{self._title}: what may bend",
            about=f"Each solve reads the formulas on {self.page.title}, and puts the plan there.",
            contents=contents,
            settings=settings,
            link=link,
        )
