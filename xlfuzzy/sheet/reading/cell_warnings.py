"""Warns of cells that were read, or left out, in a way that the user may not expect."""

from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Percent
from xlfuzzy.sheet.book import Cells
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells
from xlfuzzy.sheet.reading.stray_cells import Surroundings

_TOLERANCES = {"tolerance": "rhs", "goal_tolerance": "goal"}


def percent_tolerances(given: ModelCells) -> list[str]:
    """10% in a cell is 0.1, and not a tenth of the limit."""
    warnings = []
    for key, partner in _TOLERANCES.items():
        limits = given.flat(partner)
        for place, cell in enumerate(given.flat(key)):
            if _is_percent(cell) and not (limits and _is_percent(limits[place])):
                warnings.append(
                    f"{given.areas[key].item(place)}: a tolerance is an amount, so 10% counts as "
                    "0.1. For a share of the limit, use a formula such as =10%*limit."
                )
    return warnings


def _is_percent(cell: object) -> bool:
    return isinstance(cell, Percent) or (isinstance(cell, str) and "%" in cell)


def numbers_outside(book: Cells, given: ModelCells, named: list[Area]) -> list[str]:
    """A row or column that is typed beyond a range's edge is not taken into it by Excel."""
    return Surroundings(book, given, named).warnings()
