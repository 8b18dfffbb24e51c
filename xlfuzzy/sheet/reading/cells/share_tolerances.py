"""Finds the tolerances that are formulas for a share of their own limit, as in =10%*ABS(D7)."""

from collections.abc import Iterator

from xlfuzzy.calc.parsing.syntax import Call, Chain, Node, Reference, parse
from xlfuzzy.calc.references.sheets import Sheets
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.formula import Formula
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells


def shares_in(sheets: Sheets, cells: ModelCells, tolerance: str, limit: str) -> set[int]:
    """`share_tolerances` for the ranges with these keys. None where either has no cells."""
    if tolerance not in cells.areas or cells.is_constant(tolerance) or cells.is_constant(limit):
        return set()
    return share_tolerances(sheets, cells.areas[tolerance], cells.areas[limit])


def share_tolerances(sheets: Sheets, tolerances: Area, limits: Area) -> set[int]:
    """The places at which a tolerance is a multiple of its limit's cell, or of the one it shows."""
    formulas = {formula.area: formula for formula in sheets.formulas_in(tolerances)}
    if not formulas:
        return set()
    shown = {formula.area: formula for formula in sheets.formulas_in(limits)}
    return {
        place
        for place, (cell, limit) in enumerate(zip(tolerances.items(), limits.items(), strict=False))
        if (factors := _factors(sheets, formulas.get(cell)))
        and (limit in factors or _shown_cell(sheets, shown.get(limit)) in factors)
    }


def _shown_cell(sheets: Sheets, formula: Formula | None) -> Area | None:
    """The cell that a formula such as =Plan!E4 shows."""
    is_plain = formula is not None and isinstance(parse(formula.text), Reference)
    return next(iter(_factors(sheets, formula)), None) if is_plain else None


def _factors(sheets: Sheets, formula: Formula | None) -> list[Area]:
    """The cells of which a formula is a multiple."""
    if formula is None or (tree := parse(formula.text)) is None:
        return []
    where = formula.area.sheet, formula.down, formula.across
    found: list[Area] = []
    for word in _references(tree):
        name = sheets.resolver.name(word, formula.area.sheet)
        area = name and sheets.resolver.fixed_area(name)
        found += [area] if area else sheets.resolver.areas(word, *where)
    return found


def _references(node: Node | None) -> Iterator[str]:
    if isinstance(node, Reference):
        yield node.word
    elif isinstance(node, Call) and node.name == "ABS" and node.arguments:
        yield from _references(node.arguments[0])
    elif isinstance(node, Chain) and node.rest[0][0] in "*/":
        for operator, operand in (("*", node.first), *node.rest):
            yield from _references(operand if operator == "*" else None)
