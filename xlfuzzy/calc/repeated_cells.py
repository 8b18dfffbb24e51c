"""Follows a formula that only repeats a cell, as =Plan!E4 or a lookup does, back to that cell."""

from collections.abc import Iterable

from xlfuzzy.calc.evaluator import Evaluator
from xlfuzzy.calc.functions.arguments import Scope, implicit_intersection
from xlfuzzy.calc.parsing.syntax import Chain, parse
from xlfuzzy.grid.area import Area


def repeated_cell(evaluator: Evaluator, cell: Area) -> Area:
    """The cell whose value this one only repeats, through any others; or else the cell itself."""
    seen = {cell}
    while formulas := evaluator.sheets.formulas_in(cell):
        formula, tree = formulas[0], parse(formulas[0].text)
        if isinstance(tree, Chain) or formula.area.size > 1:
            break
        found = evaluator.settled(tree, Scope(formula, formula.kind != "normal", {}))
        source = implicit_intersection(found, cell) if isinstance(found, Area) else None
        if source is None or source in seen:
            break
        seen.add(cell := source)
    return cell


def blanks_behind(evaluator: Evaluator, cells: Iterable[Area]) -> list[Area]:
    """The empty cells that these are or repeat. A variable or a vague datum is never empty."""
    sheets = evaluator.sheets
    return [
        cell
        for cell in dict.fromkeys(repeated_cell(evaluator, each) for each in cells)
        if (cell.sheet, cell.top, cell.left) not in evaluator.unknowns
        and not sheets.formulas_in(cell)
        and sheets.raw_values(cell)[0][0] is None
    ]
