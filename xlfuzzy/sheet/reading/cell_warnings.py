"""Warns of cells that were read, or left out, in a way that the user may not expect."""

from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Percent
from xlfuzzy.sheet.book import ReadableBook
from xlfuzzy.sheet.names import LIMIT_RANGE
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells
from xlfuzzy.sheet.reading.stray_cells import StrayCellFinder

_TOLERANCES = {"tolerance": "rhs", "goal_tolerance": "goal"}


def percent_tolerances(cells: ModelCells) -> list[str]:
    """A warning for each tolerance in percent: 10% counts as 0.1, not as a tenth of the limit."""
    warnings = []
    ranges = {
        f"{key}_tolerance": f"{key}_rhs" for key in filter(LIMIT_RANGE.fullmatch, cells.areas)
    }
    for key, partner in (_TOLERANCES | ranges).items():
        limits = cells.flat(partner)
        cure = "use a formula such as =10%*limit"
        if key in ranges:
            cure = f"rename fz_{key} as fz_{key.removesuffix('tolerance')}share"
        for place, cell in enumerate(cells.flat(key)):
            if _is_percent(cell) and not (limits and _is_percent(limits[place % len(limits)])):
                warnings.append(
                    f"{cells.areas[key].item(place)}: a tolerance is an amount, so 10% counts as "
                    f"0.1. For a share of the limit, {cure}."
                )
    return warnings


def _is_percent(cell: object) -> bool:
    return isinstance(cell, Percent) or (isinstance(cell, str) and "%" in cell)


def numbers_outside(book: ReadableBook, cells: ModelCells, named: list[Area]) -> list[str]:
    """Warnings of rows and columns typed beyond a range's edge, which Excel does not take in."""
    return StrayCellFinder(book, cells, named).warnings()
