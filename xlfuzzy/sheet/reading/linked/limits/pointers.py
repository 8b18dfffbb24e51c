"""Finds the user's cells that the formulas of a model sheet point at."""

from xlfuzzy.calc.parsing.syntax import Literal, Reference, parse
from xlfuzzy.calc.references.sheets import Sheets
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.formula import Formula


def formulas_by_cell(sheets: Sheets, area: Area) -> dict[Area, Formula]:
    """The formulas of an area that each fill one cell, by that cell."""
    return {each.area: each for each in sheets.formulas_in(area) if each.area.size == 1}


def repeated_cell(sheets: Sheets, formula: Formula | None) -> Area | None:
    """The one cell that a formula only repeats, as =Plan!D4 does. None for any other formula."""
    if formula is None or not isinstance(tree := parse(formula.text), Reference):
        return None
    areas = sheets.resolver.areas(tree.word, formula.area.sheet, formula.down, formula.across)
    return areas[0] if len(areas) == 1 and areas[0].size == 1 else None


def origins(sheets: Sheets, area: Area) -> list[Area]:
    """For each cell of an area, the cell that it only repeats, or else itself."""
    formulas = formulas_by_cell(sheets, area)
    return [repeated_cell(sheets, formulas.get(cell)) or cell for cell in area.items()]


def repeats_deleted_cell(formula: Formula | None) -> bool:
    """Whether a formula only repeated a cell that has been deleted, as =Plan!#REF! did."""
    if formula is None or "#REF!" not in formula.text:
        return False
    return isinstance(tree := parse(formula.text), Literal) and not isinstance(tree.value, str)
