"""Refuses a tolerance, bound or goal that depends on what the variable cells hold."""

import re
from collections.abc import Sequence

from xlfuzzy.calc.derivation import Derivation
from xlfuzzy.calc.values.linear import Linear
from xlfuzzy.calc.values.types import Error
from xlfuzzy.grid.area import Area
from xlfuzzy.sheet.names import FORMULA_RANGE, NAME_KEYS, VAGUE_DATA
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells

# These may depend on the variables, or are only names.
_MAY_DEPEND = re.compile(rf"{FORMULA_RANGE.pattern}|criteria|{'|'.join(NAME_KEYS.values())}")


def refuse_feedback(cells: ModelCells, plain: Derivation, variables: Sequence[Area]) -> None:
    """Record a fault for the first such cell of each range. `plain` has no vague data."""
    for key in cells.grids:
        if _MAY_DEPEND.fullmatch(key) or cells.is_constant(key):
            continue
        area = cells.areas[key]
        inside = [shared.cell(0, 0) for block in variables if (shared := area.overlap(block))]
        if inside and VAGUE_DATA.fullmatch(key):
            continue
        for cell in inside or plain.dependent_cells(area):
            (value,) = plain.values(cell)
            is_unsure = isinstance(value, Error) and value.code is None
            if is_unsure or (isinstance(value, Linear) and value.coefficients()):
                cells.fault(
                    cell,
                    f"this cell of fz_{key} depends on the variable cells, so each solve would "
                    "give another answer. Type a number here, or state it as a limit.",
                )
                break
