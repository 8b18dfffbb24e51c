"""The variable cells of a linked model, with their types and bounds."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from xlfuzzy.calc.parsing.constants import is_typed_number
from xlfuzzy.calc.references.sheets import Sheets
from xlfuzzy.calc.values.arithmetic import VariableBounds
from xlfuzzy.grid.area import Area
from xlfuzzy.grid.cell import Cell
from xlfuzzy.grid.formula import Formula
from xlfuzzy.model.arguments import ArgumentChecker
from xlfuzzy.model.bounds import read_bounds
from xlfuzzy.model.words import TYPES
from xlfuzzy.sheet.names import VARIABLE_CELLS, ModelRanges
from xlfuzzy.sheet.reading.cells.model_cells import ModelCells

MOST_VARIABLES = 100_000
HOLDS_A_FORMULA = "this variable cell holds a formula, which the plan would overwrite"
KEYS = ("variables", "type", "min", "max")


@dataclass
class Variables:
    """A linked model's variable cells, as their ranges (`blocks`) and one by one (`cells`).

    `values` has an entry for each variable under each of `KEYS`, and `places` its cell.
    """

    blocks: list[Area]
    cells: list[Area]
    values: dict[str, list[object]] = field(default_factory=dict)
    places: dict[str, list[Area | None]] = field(default_factory=dict)

    def limits(self) -> list[VariableBounds]:
        """Each variable's bounds and type. A fault in them is reported when the model is made."""
        check, count = ArgumentChecker(), len(self.cells)
        types = check.words("type", map(_text, self.values["type"]), count, TYPES, "continuous")
        low, high = read_bounds(check, types, self.values["min"], self.values["max"])
        whole = np.isin(types, ("integer", "binary"))
        return list(map(VariableBounds, low.tolist(), high.tolist(), whole.tolist()))


def read_variables(cells: ModelCells, ranges: ModelRanges, sheets: Sheets) -> Variables | None:
    """The variables, or None after a fault. A range's own type or bound overrules the model's."""
    blocks, before = (
        {key: ranges.areas[key] for key in ranges.numbered(VARIABLE_CELLS)},
        len(cells.faults),
    )
    if sum(block.size for block in blocks.values()) > MOST_VARIABLES:
        largest = max(blocks.values(), key=lambda block: block.size)
        cells.fault(
            largest, f"a linked model has at most {MOST_VARIABLES:,} variables; select fewer."
        )
        return None
    _check(cells, blocks, sheets)
    found = Variables(
        list(blocks.values()), [c for block in blocks.values() for c in block.items()]
    )
    count = len(found.cells)
    for key in KEYS:
        reader = cells.reader(key)
        entries = (
            _entries(cells, key, count, reader, "the variable cells") or [(None, None)] * count
        )
        start = 0
        for name, block in blocks.items():
            own = _entries(cells, f"{name}_{key}", block.size, reader, f"fz_{name}")
            for place, entry in enumerate(own, start=start):
                entries[place] = entry if entry[0] is not None else entries[place]
            start += block.size
        found.values[key] = [value for value, _ in entries]
        found.places[key] = [place for _, place in entries]
    solution = ranges.areas.get("solution")
    if solution and solution.size != count:
        cells.fault(
            solution,
            f"fz_solution must have a cell for each of the {count:,} variables; resize it.",
        )
    return found if len(cells.faults) == before else None


def overwritten_formulas(sheets: Sheets, block: Area) -> list[Formula]:
    """The formulas in variable cells that a plan must not replace: all but those such as =5."""
    return [formula for formula in sheets.formulas_in(block) if not is_typed_number(formula)]


def _check(cells: ModelCells, blocks: dict[str, Area], sheets: Sheets) -> None:
    """Refuse ranges of variables that overlap, or that hold formulas."""
    for place, (key, block) in enumerate(blocks.items()):
        for other, area in list(blocks.items())[:place]:
            if shared := block.overlap(area):
                cells.fault(shared, f"these cells are in both fz_{other} and fz_{key}; shrink one.")
        for formula in overwritten_formulas(sheets, block)[:10]:
            cells.fault(
                (block.overlap(formula.area) or block).cell(0, 0),
                f"{HOLDS_A_FORMULA}. Type a number in it, or leave it out of fz_{key}.",
            )


def _entries(
    cells: ModelCells, key: str, count: int, reader: Callable[[Cell], object], of: str
) -> list[tuple[object, Area | None]]:
    """A value and its cell for each variable. One cell stands for all. Empty with no such range."""
    area = cells.areas.get(key)
    if area is None:
        return []
    if area.size != count and (area.size > 1 or key == "variables"):
        one = "" if key == "variables" else "be one cell, or "
        cells.fault(area, f"fz_{key} must {one}have the {count:,} cells of {of}; resize it.")
        return []
    entries = zip(cells.vector(key, list(range(area.size)), reader), area.items(), strict=True)
    return [*entries] * (count // area.size)


def _text(value: object) -> str | None:
    return None if value is None else str(value)
