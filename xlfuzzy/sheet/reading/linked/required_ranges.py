"""Checks that a linked model has the ranges it needs, and none that belong to a matrix."""

from xlfuzzy.sheet.names import COEFFICIENTS, LIMIT_RANGE, VARIABLE_CELLS, VECTORS, ModelRanges
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells
from xlfuzzy.sheet.reading.linked.limits.named_ranges import check_parts

_HOLDS = {
    "cells": "the variables",
    "objective_cells": "the formulas of the objectives",
    "sense": "max or min for each objective",
    "constraint_cells": "the formulas of the constraints' left sides",
    "relation": "<=, >= or = for each constraint, or for all",
    "rhs": "the limit of each constraint",
}
_BUTTONS = {"cells": "click Add Variables or "}
_GROUPS = {
    "objective": ("objective_cells", "sense"),
    "constraint": ("constraint_cells", "relation", "rhs"),
}


def check_present(cells: ModelCells, ranges: ModelRanges) -> bool:
    """Whether all is there. Either the objectives or the constraints may be left out."""
    known, before = {*cells.areas, *ranges.broken}, len(cells.faults)
    needed = [] if any(map(VARIABLE_CELLS.fullmatch, known)) else ["cells"]
    for dimension, keys in _GROUPS.items():
        if any(map(cells.filled, VECTORS[dimension])) or keys[0] in known:
            needed += keys
    for key in needed or ([] if ranges.numbered(LIMIT_RANGE) else ["objective_cells"]):
        if key not in known:
            cells.fault(
                None,
                f"the name fz_{key} is missing. Select the cells with {_HOLDS[key]}, and "
                f"{_BUTTONS.get(key, '')}type fz_{key} in Excel's Name Box.",
            )
    for key in filter(cells.filled, COEFFICIENTS):
        message = f"a linked model takes its coefficients from formulas; delete the name fz_{key}."
        cells.fault(cells.areas[key], message)
    check_parts(cells, ranges)
    return len(cells.faults) == before and not ranges.broken
