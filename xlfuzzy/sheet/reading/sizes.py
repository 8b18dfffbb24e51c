"""Checks that a model's ranges are all there and fit one another."""

from collections import Counter
from collections.abc import Collection

from xlfuzzy.model.coefficients import TWINS
from xlfuzzy.model.notation import is_fuzzy
from xlfuzzy.model.words import listing
from xlfuzzy.sheet.names import BLOCK_DIMENSIONS, BLOCKS, RESULT_VECTORS, TWIN_BLOCKS, VECTORS
from xlfuzzy.sheet.reading.cells import cell_values
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells

_REQUIRED_CONTENTS = {
    "objectives": "the coefficients of the objectives",
    "matrix": "the coefficients of the constraints",
    "sense": "max or min for each objective",
    "relation": "<=, >= or = for each constraint",
    "rhs": "the limit of each constraint",
    "variables": "the names of the variables, which fz_terms uses",
    "objective_names": "the names of the objectives, which fz_terms uses",
    "constraint_names": "the names of the constraints, which fz_terms uses",
}


def uses_terms(cells: ModelCells) -> bool:
    """Whether the coefficients are in long form. A form that is wholly blank does not count."""
    if "terms" not in cells.areas:
        return False
    dense = [key for key in BLOCKS if cells.filled(key)]
    if dense and not all(map(cell_values.is_blank, cells.flat("terms"))):
        others = listing(f"fz_{key}" for key in dense)
        message = f"fz_terms replaces {others}, but both hold data; keep one form only."
        cells.fault(cells.areas["terms"], message)
        return True
    return not dense


def check_present(cells: ModelCells, long_form: bool, broken: set[str]) -> bool:
    """Whether all the required ranges exist. Records a fault for each that is missing."""
    needed = ["variables", "objective_names", "constraint_names"] if long_form else [*BLOCKS]
    if "terms" in broken:
        return False
    missing = [key for key in (*needed, "sense", "relation", "rhs") if key not in cells.areas]
    if _is_goal_program(cells):
        missing = [key for key in missing if key not in ("objectives", "objective_names", "sense")]
    for key in missing:
        if key not in broken:
            cells.fault(
                None,
                f"the name fz_{key} is missing. Select the cells with {_REQUIRED_CONTENTS[key]}, "
                f"and type fz_{key} in Excel's Name Box.",
            )
    for key in TWIN_BLOCKS if long_form else ():
        if filled := cells.filled(key):
            message = (
                f"fz_{key} cannot be used with fz_terms; write fuzzy numbers in fz_terms itself."
            )
            cells.fault(cells.areas[key].item(filled[0]), message)
    return not missing


def _is_goal_program(cells: ModelCells) -> bool:
    """Whether the model has no trace of an objective, and some constraint may be soft."""
    if any(map(cells.filled, ("objectives", *VECTORS["objective"]))):
        return False
    vague = any(isinstance(cell, str) and is_fuzzy(cell) for cell in cells.flat("rhs"))
    return vague or any(map(cells.filled, ("tolerance", *(f"rhs_{twin}" for twin in TWINS))))


def measure(
    cells: ModelCells, long_form: bool, skipped: Collection[str] = ()
) -> dict[str, int] | None:
    """How many variables, objectives and constraints the ranges have room for.

    Where their sizes disagree, it records faults and returns None.
    """
    areas = {key: area for key, area in cells.areas.items() if key not in skipped}
    before = len(cells.faults)
    lengths: dict[str, dict[str, int]] = {dimension: {} for dimension in VECTORS}
    if not long_form:
        for key in filter(areas.__contains__, BLOCK_DIMENSIONS):
            height, width = areas[key].height, areas[key].width
            if is_transposed(cells, key):
                height, width = width, height
            lengths[BLOCK_DIMENSIONS[key]][key], lengths["variable"][key] = height, width
    for dimension, found in lengths.items():
        for key in VECTORS[dimension] + RESULT_VECTORS[dimension]:
            if key in areas and min(areas[key].height, areas[key].width) > 1:
                cells.fault(areas[key], f"fz_{key} must be a single row or column; resize it.")
            elif key in areas:
                found[key] = areas[key].size

    room = {"objective": 0}
    for dimension, found in lengths.items():
        if not found:
            continue
        room[dimension] = count = Counter(found.values()).most_common(1)[0][0]
        usual = next(key for key, length in found.items() if length == count)
        for key, length in found.items():
            if length != count:
                cells.fault(
                    areas[key],
                    f"fz_{key} has room for {length} {dimension}{'s' * (length != 1)}, but "
                    f"fz_{usual} ({areas[usual]}) for {count}; resize one in "
                    "Formulas > Name Manager.",
                )
    for key, width in (("settings", 2), ("terms", 3)):
        if key in areas and areas[key].width != width:
            cells.fault(areas[key], f"fz_{key} must be {width} columns wide; resize it.")
    return room if len(cells.faults) == before else None


def is_transposed(cells: ModelCells, key: str) -> bool:
    """Whether a block is one objective, or one constraint, written down a column."""
    area, guide = cells.areas[key], cells.areas.get(VECTORS[BLOCK_DIMENSIONS[key]][0])
    return guide is not None and guide.size == 1 and area.width == 1 and area.height > 1
